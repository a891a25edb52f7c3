import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { node, printed, project } from "./support/folder.js";
import { EVALUATING, EVAL_RESULT, FIVE, FIVE_RESULT, USES_EVAL, USES_FIVE } from "./support/programs.js";

const start = (main, source, files) =>
  node(project({ ...FIVE, ...EVALUATING, ...files, [main]: source }), "--import", "polylisp/register", main);

describe("polylisp/register", { concurrency: 2 }, () => {
  test("imports all five languages", async () => {
    assert.deepEqual(await start("main.mjs", `${USES_FIVE}console.log(result);`), printed(`${FIVE_RESULT}\n`));
  });

  test("gives eval the compiler", async () => {
    assert.deepEqual(await start("main.mjs", `${USES_EVAL}console.log(result);`), printed(`${EVAL_RESULT}\n`));
  });

  test("serves require, and leaves JSON data alone", async () => {
    const source = 'console.log(require("./a.hcl").nineTimes(1), require("./c.shen").bump(), require("./x.json"));';
    assert.deepEqual(await start("main.cjs", source, { "x.json": "[1]" }), printed("9 1 [ 1 ]\n"));
  });

  test("starts a Lisp file, and maps its stack", async () => {
    const { stderr } = await start("main.hcl", "(def f (# (x)\n  (x.y.z)))\n(f 1) (export f)");
    assert.match(stderr, /at f \(.*main\.hcl:2:\d+\)/);
  });

  test("throws a compile error with its place", async () => {
    const { status, stderr } = await start("main.mjs", 'import "./x.dax";', { "x.dax": "\n  (print" });
    assert.match(stderr, /CompileError.*x\.dax:2:3: this `\(` is never closed/);
    assert.equal(status, 1);
  });
});
