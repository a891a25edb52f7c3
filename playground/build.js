// Writes the static site to `dist/`. `cargo xtask playground` builds the compiler first.

import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** @param {string} path */
const here = (path) => join(import.meta.dirname, path);

/** The files of the package and of the embedded engine that the worker has its own versions of. */
const REPLACED = new Map([
  [here("../npm/src/compiler/whole.js"), here("src/worker/whole.js")],
  [here("../crates/engine/runtime/embedded/native.js"), here("src/worker/native.js")],
]);

rmSync(here("dist"), { recursive: true, force: true });
await build({
  entryPoints: { page: here("src/page.js"), worker: here("src/worker/main.js"), style: here("style.css") },
  outdir: here("dist"),
  bundle: true,
  minify: true,
  // Values are printed with the names of their classes.
  keepNames: true,
  loader: Object.fromEntries([".hcl", ".dax", ".shen", ".pocket", ".ljsp"].map((it) => [it, "text"])),
  plugins: [
    {
      name: "replace",
      setup: ({ onResolve }) =>
        onResolve({ filter: /\/(whole|native)\.js$/ }, ({ resolveDir, path }) => ({
          path: REPLACED.get(join(resolveDir, path)),
        })),
    },
  ],
});
copyFileSync(here("index.html"), here("dist/index.html"));
copyFileSync(here("../npm/dist/polylisp.wasm"), here("dist/polylisp.wasm"));
