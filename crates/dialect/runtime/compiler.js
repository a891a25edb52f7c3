/**
 * A module compiled for a running program. Only `run` looks inside.
 * @typedef {{ name: string, language: string, helpers: string[], code: string }} Chunk
 */

/**
 * @typedef {object} Compiler
 * @property {(language: string, message: unknown) => any} request
 *   Sends JSON to the dialect's session and gives its answer. Throws a compile error.
 * @property {(chunk: Chunk, ...parameters: unknown[]) => any} run
 *   Gives the chunk's value, or a promise of it if the chunk awaits.
 * @property {(language: string, names: string[]) => Record<string, any>} link
 *   Gives the program's one copy of a runtime, with at least the named helpers.
 */

/**
 * For code that can do without the compiler, and so must not make a built program need it.
 * @returns {Compiler | undefined}
 */
export function $compilerIfAny() {
  return Reflect.get(globalThis, Symbol.for("polylisp"));
}

export function $compiler() {
  return /** @type {Compiler} */ ($compilerIfAny());
}

/**
 * How a module that shares its runtime with the compiler's chunks gets it.
 * @param {string} language
 * @param {string[]} names
 */
export function $link(language, names) {
  const compiler = Reflect.get(globalThis, Symbol.for("polylisp"));
  if (!compiler) throw new Error("this program compiles code as it runs: first call `connect()` of the npm package polylisp");
  return compiler.link(language, names);
}

/**
 * Runs a user's macro, and throws if it does not finish in time. While a file is compiled the
 * engine sees to that by itself; this is for a running program's `eval` and for the REPL.
 * @template T
 * @param {() => T} work
 * @returns {T}
 */
export function $timed(work) {
  const timed = Reflect.get(globalThis, Symbol.for("polylisp.timed"));
  return timed ? timed(work) : work();
}
