import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { PACKAGE, execute, node, polylisp, printed, project } from "./support/folder.js";
import { EVALUATING, FIVE } from "./support/programs.js";

const MAIN = `(import (nine-times) "./a.hcl") (import (bump) "./c.shen") (import (bump-twice) "./d.shen")
(console.log (nine-times 2) (bump) (bump-twice))`;

describe("run", { concurrency: 2 }, () => {
  test("follows imports across languages", async () => {
    assert.deepEqual(await polylisp(project({ ...FIVE, "main.hcl": MAIN }), "run", "main.hcl"), printed("18 1 3\n"));
  });

  test("gives a script its arguments, and require", async () => {
    const folder = project({
      "main.hcl": '(compile "./lib.hcl") (console.log (process.argv.slice 2) (get (require "./lib.js") "n"))',
      "lib.hcl": "(set exports.n 7)",
    });
    assert.deepEqual(await polylisp(folder, "run", "main.hcl", "--tc", "x"), printed("[ '--tc', 'x' ] 7\n"));
  });

  test("reads standard input", async () => {
    const words = [join(PACKAGE, "bin/polylisp.js"), "run", "--lang", "shen", "-"];
    assert.deepEqual(await execute(project({}), process.execPath, words, "(print (eval [+ 1 2]))"), printed("3"));
  });

  const failures = {
    "a syntax error": [{ "main.dax": "\n  (print" }, /never closed\n --> main\.dax:2:3/],
    "an error in an import": [{ "main.dax": '(import (x) "./x.hcl")', "x.hcl": "\n(" }, /^error: .*\n --> .*x\.hcl:2:1/],
    "a missing import": [{ "main.dax": '\n(import (x) "./x.hcl")' }, /cannot import `\.\/x\.hcl`.*\n --> main\.dax:2:/],
    "an error in a timer": [{ "main.dax": '(setTimeout (fn ()\n  (error "late")) 1)' }, /^error: late\n --> main\.dax:2:3/],
    "a missing file": [{}, /cannot read main\.dax: no such file or directory/],
  };
  for (const [name, [files, expected]] of Object.entries(failures)) {
    test(`places ${name}`, async () => {
      const { status, stderr } = await polylisp(project(files), "run", "main.dax");
      assert.match(stderr, expected);
      assert.equal(status, 1);
    });
  }
});

describe("build", { concurrency: 2 }, () => {
  const inSource = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`src/${path}`, text]));

  test("writes a folder that runs with nothing installed", async () => {
    const folder = project(inSource({ ...FIVE, "main.hcl": MAIN }), null);
    assert.deepEqual(await polylisp(folder, "build", "src", "-o", "out"), printed(""));
    assert.deepEqual(await node(folder, "--disallow-code-generation-from-strings", "out/main.mjs"), printed("18 1 3\n"));
    assert.deepEqual(JSON.parse(readFileSync(join(folder, "out/b.mjs.map"))).sources, ["../src/b.dax"]);
  });

  for (const [output, ...options] of [["one.mjs"], ["one.cjs"], ["one.js", "--format", "iife"]]) {
    test(`writes all in ${output}`, async () => {
      const folder = project(inSource({ ...FIVE, "main.hcl": MAIN }), null);
      await polylisp(folder, "build", "src/main.hcl", "-o", output, "--no-source-map", ...options);
      assert.deepEqual(readdirSync(folder).sort(), [output, "src"]);
      assert.deepEqual(await node(folder, output), printed("18 1 3\n"));
    });
  }

  for (const [out, main] of [["one.mjs"], ["one.cjs"], ["out/", "out/main.mjs"]]) {
    test(`gives the compiler to eval in ${out}`, async () => {
      const source = `(import (bump) "./c.shen") (import (evaluate) "./g.shen") (import (scale) "./h.dax")
        (console.log (bump) (evaluate 10) (scale 21))`;
      const folder = project({ ...FIVE, ...EVALUATING, "main.hcl": source });
      assert.match((await polylisp(folder, "build", "main.hcl", "-o", out)).stderr, /compiles code as it runs/);
      assert.deepEqual(await node(folder, main ?? out), printed("1 12 42\n"));
    });
  }

  test("writes nothing after an error, and never over a source", async () => {
    const folder = project({ ...FIVE, "main.hcl": '(import (nine-tims) "./a.hcl")' });
    const wrong = await polylisp(folder, "build", "main.hcl");
    assert.match(wrong.stderr, /does not export `nine-tims`\n --> main\.hcl:1:10/);
    assert.deepEqual([wrong.status, existsSync(join(folder, "a.mjs"))], [1, false]);
    assert.match((await polylisp(folder, "build", "a.hcl", "-o", "b.dax")).stderr, /b\.dax is an input/);
    assert.equal(readFileSync(join(folder, "b.dax"), "utf8"), FIVE["b.dax"]);
  });
});

test("check shows warnings", async () => {
  const { status, stderr } = await polylisp(project({ "x.pocket": "(print totl)" }), "check", "x.pocket");
  assert.match(stderr, /^warning: `totl`/);
  assert.equal(status, 0);
});

test("wrong usage has status 2", async () => {
  const folder = project({});
  for (const words of [[], ["build", "x.hcl", "--format", "amd"], ["run", "--fast", "x.hcl"]]) {
    assert.equal((await polylisp(folder, ...words)).status, 2, words.join(" "));
  }
});
