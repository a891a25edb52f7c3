// A process that compiles script after script must not keep them.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { node, project } from "./support/folder.js";

/** Each defines `script(n)`, whose text and shape are new for each `n`. */
const SCRIPTS = {
  "compile and run": `import { compile, run } from "polylisp";
    const SOURCES = { hcl: "(def fN (# (x) (* x 2)))", dax: "(define fN (x) (* x 2))", shen: "(define fN X -> X)", pocket: "(def fN 2)", json: '["def", "fN"' };
    async function script(n) {
      const [lang, source] = Object.entries(SOURCES)[n % 5];
      compile(source.replace("N", n), { lang });
      if (n % 50 === 0) await run(source.replace("N", n) + " ".repeat(50_000), { lang });
    }`,
  Pocket: `import { PocketLisp } from "polylisp/pocket";
    import { literals, runtime, utils } from "polylisp/pocket/stdlib";
    const lisp = new PocketLisp({ globals: runtime, utils }, literals);
    const script = (n) => lisp.execute("(defn f [xN] (* xN 2)) (f N)".replaceAll("N", n));`,
  "JSON Lisp": `import { interpret } from "polylisp/json";
    const script = (n) => interpret('[["fn", ["xN"], ["*", "xN", 2]], N]'.replaceAll("N", n));`,
  Shen: `import shen from "polylisp/shen";
    const $ = await shen();
    const script = (n) => $.exec("(define f X -> (* X N)) (f 2)".replace("N", n) + " ".repeat(1000));`,
};

const MEASURE = `
  const memories = [];
  const { Instance } = WebAssembly;
  WebAssembly.Instance = function (...all) {
    const instance = new Instance(...all);
    memories.push(instance.exports.memory);
    return instance;
  };
  globalThis.used = async (script, from, to) => {
    for (let n = from; n < to; n++) {
      await script(n);
      if (n % 1000 === 0) await new Promise((resolve) => setTimeout(resolve, 1, gc()));
    }
    gc();
    return memories.reduce((sum, { buffer }) => sum + buffer.byteLength, process.memoryUsage().heapUsed);
  };`;

describe("10,000 scripts do not make memory grow", () => {
  for (const [name, start] of Object.entries(SCRIPTS)) {
    test(name, async () => {
      const main = `import "./measure.mjs";\n${start}
        const before = await used(script, 0, 3000);
        console.log((await used(script, 3000, 10_000)) - before);`;
      // The engine's own cache of evaluated code empties by age, which a test cannot wait for.
      const { stdout, stderr } = await node(project({ "main.mjs": main, "measure.mjs": MEASURE }), "--expose-gc", "--no-compilation-cache", "main.mjs");
      assert.equal(stderr, "");
      assert.ok(Number.parseInt(stdout) < 3e6, `it grew by ${stdout.trim()} bytes`);
    });
  }
});
