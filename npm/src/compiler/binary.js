// The compiled WebAssembly module. The esbuild plugin replaces this file, since esbuild does not
// follow `new URL`.

import { nodeModule } from "./platform.js";

const url = new URL("../../dist/polylisp.wasm", import.meta.url);

/** @type {WebAssembly.Module | undefined} */
let compiled;

/** Outside Node, this must finish before the first call of `binary`. */
export async function prepare() {
  if (compiled || nodeModule("fs")) return;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot fetch ${url}: status ${response.status}`);
  // Streaming is refused unless the server names the type.
  const canStream = response.headers.get("content-type") === "application/wasm";
  compiled = await (canStream
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer()));
}

export function binary() {
  const fs = nodeModule("fs");
  if (fs) compiled ??= new WebAssembly.Module(fs.readFileSync(url));
  if (!compiled) throw new Error("polylisp needs Node 20.19 or later, or a browser");
  return compiled;
}
