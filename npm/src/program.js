// Runs a source and the Lisp files that it imports, with no help from the platform's modules.

import { CompileError, REPORT } from "./compiler/errors.js";
import { nodeModule } from "./compiler/platform.js";
import { programRealm, requireFrom } from "./compiler/realms.js";
import { languageOf } from "./languages.js";

/**
 * @typedef {import("./compiler/session.js").Session} Session
 * @typedef {{ specifier: string, at: number[], names: { name: string, at: number[] }[] }} Dependency
 * @typedef {{ imports: Dependency[], companions: Dependency[], exports: string[] | null }} Outline
 * @typedef {{ exports: any, isScript?: boolean }} Module
 *
 * @typedef {object} Surroundings
 * @property {(specifier: string, importer: string) => any} [importModule] Gives a namespace.
 * @property {boolean} [importsLisp] The platform's `import()` takes Lisp files too.
 * @property {(outline: Outline, code: string) => void} [onCompiled] Called before a file runs.
 */

/** @param {string} specifier */
export const isRelative = (specifier) => /^\.{0,2}\//.test(specifier);

/** @param {string} importer @param {string} specifier */
export function resolve(importer, specifier) {
  const parts = specifier.startsWith("/") ? [] : importer.split("/").slice(0, -1);
  for (const part of specifier.split("/")) {
    if (part === ".." && !["..", ".", undefined].includes(parts.at(-1))) parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** @param {string} specifier @param {string} importer */
function importFrom(specifier, importer) {
  return programRealm(importer).evaluate("(specifier) => import(specifier)")(specifier);
}

/** The variables that Node gives a CommonJS file. @param {string} path @param {Module} module */
function commonScope(path, module) {
  const scope = { module, exports: module.exports };
  const paths = nodeModule("path");
  if (!paths) return scope;
  const __filename = paths.resolve(path);
  return { ...scope, require: requireFrom(path), __filename, __dirname: paths.dirname(__filename) };
}

export class Program {
  #session;
  #surroundings;
  /** By path. A module is here from the moment it starts, for those in a cycle with it. @type {Map<string, Module>} */
  #modules = new Map();
  /** @type {WeakSet<Module>} */
  #finished = new WeakSet();

  /** @param {Session} session @param {Surroundings} [surroundings] */
  constructor(session, surroundings = {}) {
    this.#session = session;
    this.#surroundings = surroundings;
  }

  /**
   * The first file that is run is the main one.
   * @param {string} lang @param {string} path @param {string} [source] Else the file is read.
   * @returns {Promise<Module>} Not the exports themselves, which may have a `then`.
   */
  async run(lang, path, source) {
    const isMain = this.#modules.size === 0;
    /** @type {{ chunk: import("./compiler/session.js").Chunk, outline: Outline }} */
    const { chunk, outline } = this.#session.command("chunk", { lang, path, source, isMain });
    const module = { exports: {}, isScript: outline.exports === null };
    this.#modules.set(resolve("", path), module);
    this.#surroundings.onCompiled?.(outline, chunk.code);

    const namespaces = [];
    for (const dependency of outline.imports) namespaces.push((await this.#import(dependency, path)).exports);
    await this.#session.runWithin(commonScope(path, module), chunk, [...namespaces, module.exports]);
    this.#finished.add(module);
    return module;
  }

  /** @param {Dependency} dependency @param {string} importer @returns {Promise<Module>} */
  async #import({ specifier, at, names }, importer) {
    const { importModule = importFrom, importsLisp } = this.#surroundings;
    const language = isRelative(specifier) && !importsLisp && languageOf(specifier);
    const path = resolve(importer, specifier);
    let module = language ? this.#modules.get(path) : undefined;
    if (module && !this.#finished.has(module)) return module;
    try {
      module ??= language
        ? await this.run(language.name, path)
        : { exports: await importModule(specifier, importer) };
    } catch (/** @type {any} */ error) {
      const isMissing = error?.code === "ERR_MODULE_NOT_FOUND" && error.message.includes(importer);
      if (isMissing) throw this.#refusal(at, `cannot import \`${specifier}\`: it is not found`);
      throw error;
    }
    const exports = module.isScript ? { ...module.exports, default: module.exports } : module.exports;
    const missing = names.find(({ name }) => !(name in Object(exports)));
    if (missing) throw this.#refusal(missing.at, `\`${specifier}\` does not export \`${missing.name}\``);
    return { exports };
  }

  /** @param {number[]} at @param {string} message */
  #refusal(at, message) {
    return new CompileError([this.#session.command("report", { at, message })]);
  }

  /**
   * What a program threw, as an error at the innermost place in its Lisp.
   * @param {any} thrown @returns {import("./index.js").Diagnostic}
   */
  diagnose(thrown) {
    if (thrown instanceof CompileError) return Reflect.get(thrown, "diagnostics")[0];
    const isPlain = thrown instanceof Error && thrown.name === "Error";
    const message = isPlain ? thrown.message : shown(thrown);
    const frames = thrown instanceof Error ? String(thrown.stack).split("\n") : [];
    const at = frames.map((frame) => this.#session.locate(frame)).find(Boolean)?.at;
    const diagnostic = this.#session.command("report", { at, message });
    return { ...diagnostic, report: thrown?.[REPORT] || diagnostic.report };
  }

  /**
   * Puts Lisp's places in an error's stack, and takes out the runtime's frames.
   * @template T @param {T} thrown
   */
  retrace(thrown) {
    if (!(thrown instanceof Error) || typeof thrown.stack !== "string") return thrown;
    const lines = thrown.stack.split("\n").flatMap((line) => {
      if (!/^\s+at .*\bpolylisp:|@polylisp:/.test(line)) return [line];
      const { name, place } = this.#session.locate(line) ?? {};
      return place ? [`    at ${name ? `${name} (${place})` : place}`] : [];
    });
    Reflect.set(thrown, "stack", lines.join("\n"));
    return thrown;
  }
}

/** @param {unknown} thrown */
function shown(thrown) {
  try {
    const isData = typeof thrown === "object" && !(thrown instanceof Error);
    return (isData && JSON.stringify(thrown)) || String(thrown);
  } catch {
    return "a value that cannot be shown";
  }
}
