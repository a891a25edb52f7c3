import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build } from "esbuild";
import polylisp from "polylisp/esbuild";
import { node, printed, project } from "./support/folder.js";
import { EVALUATING, EVAL_RESULT, FIVE, FIVE_RESULT, USES_EVAL, USES_FIVE } from "./support/programs.js";

async function bundle(source, files, options) {
  const folder = project({ ...FIVE, ...EVALUATING, ...files, "main.js": source }, null);
  const fixed = { entryPoints: ["main.js"], outfile: "out.mjs", format: "esm", bundle: true, logLevel: "silent" };
  await build({ absWorkingDir: folder, plugins: [polylisp()], ...fixed, ...options });
  return folder;
}

test("bundles all five languages, with no eval and only the helpers in use", async () => {
  const folder = await bundle(`${USES_FIVE}console.log(result);`, {}, { sourcemap: true });
  assert.deepEqual(await node(folder, "--disallow-code-generation-from-strings", "out.mjs"), printed(`${FIVE_RESULT}\n`));
  assert.ok(readFileSync(join(folder, "out.mjs")).length < 60_000);
  const { sources, sourcesContent } = JSON.parse(readFileSync(join(folder, "out.mjs.map")));
  assert.equal(sourcesContent[sources.findIndex((path) => path.endsWith("b.dax"))], FIVE["b.dax"]);
});

test("bundles the compiler for eval", async () => {
  const folder = await bundle(`${USES_EVAL}console.log(result);`);
  assert.deepEqual(await node(folder, "out.mjs"), printed(`${EVAL_RESULT}\n`));
});

test("reports an error as esbuild's own", async () => {
  const { errors } = await bundle('import "./x.dax";', { "x.dax": '\n"é" (print' }).catch((failure) => failure);
  const [{ text, location }] = errors;
  assert.equal(text, "this `(` is never closed");
  assert.match(location.file, /x\.dax$/);
  assert.deepEqual([location.line, location.column, location.length, location.lineText], [2, 5, 1, '"é" (print']);
});
