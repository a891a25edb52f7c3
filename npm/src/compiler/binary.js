import { nodeModule } from "./platform.js";

/** A WebAssembly file, which is compiled when it is first needed. */
export class Binary {
  #source;
  /** @type {WebAssembly.Module | undefined} */
  #module;

  /** @param {URL | (() => BufferSource)} source Where it is, or a function that gives it. */
  constructor(source) {
    this.#source = source;
  }

  /** Outside Node, this must finish before `module` is read. */
  async prepare() {
    if (this.#module || typeof this.#source === "function" || nodeModule("fs")) return;
    const response = await fetch(this.#source);
    if (!response.ok) throw new Error(`cannot fetch ${this.#source}: status ${response.status}`);
    // Streaming is refused unless the server names the type.
    const canStream = response.headers.get("content-type") === "application/wasm";
    this.#module = await (canStream
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer()));
  }

  get module() {
    if (this.#module) return this.#module;
    const source = this.#source;
    const bytes = typeof source === "function" ? source() : nodeModule("fs")?.readFileSync(source);
    if (!bytes) throw new Error("polylisp needs Node 20.19 or later, or a browser");
    return (this.#module = new WebAssembly.Module(bytes));
  }
}
