// `require`, and starting a main module of either kind.
import { isSandboxed, lazy, native, system } from "./native.js";

/** @typedef {import("./natives.js").Unit} Unit */

/** `src/trace/stack.rs` knows how long this is. */
const WRAPPER = "(function (exports, require, module, __filename, __dirname) { ";

/** @type {Record<string, Module>} */
const cache = Object.create(null);
/** From the `.js` path that a program asks for to the Lisp file that stands for it. */
const companions = new Map();
/** @type {Module | undefined} */
let mainModule;
/** The main module if it is an ES module. @type {{ path: string, code: string } | undefined} */
export let mainEsm;
/** @type {string | undefined} */
let mainPath;

/** @param {string} path */
export const folderOf = (path) => path.slice(0, path.lastIndexOf("/")) || "/";

/** The file that code with no file of its own is taken to be in. */
export const basePath = () => mainPath ?? `${system().locate("getcwd", "")}/[eval]`;

/** @param {string} path */
export const extensionOf = (path) => /\.[^./]*$/.exec(path)?.[0].toLowerCase() ?? "";

/** @param {string} path */
export const isLisp = (path) => system().extensions.includes(extensionOf(path));

/** @param {string} path @returns {string} */
export const readText = (path) =>
  lazy("fs")
    .readFileSync(path, "utf8")
    .replace(/^\uFEFF/, "");

/** @param {string} path @param {string} extension */
const withExtension = (path, extension) => path.replace(/\.[^./]*$/, () => extension);

export class Module {
  static Module = Module;
  static createRequire = createRequire;

  /** @param {string} filename @param {Module} [parent] */
  constructor(filename, parent) {
    this.id = filename;
    this.path = folderOf(filename);
    /** @type {any} */
    this.exports = {};
    this.filename = filename;
    this.loaded = false;
    Object.defineProperty(this, "parent", { value: parent ?? null, writable: true });
  }

  /** @param {string} specifier @returns {any} */
  require(specifier) {
    const { builtin, path = "", isEsm } = find(specifier, this.path);
    if (builtin !== undefined) return lazy("builtins").builtin(builtin);
    return requireFile(path, isEsm, this);
  }
}

/** @param {string} specifier @param {string} folder */
function find(specifier, folder) {
  if (typeof specifier !== "string")
    throw new TypeError('The "id" argument must be of type string');
  const isScript = /^\.{0,2}\/.*\.js$/s.test(specifier);
  const companion = isScript && companions.get(lazy("path").resolve(folder, specifier));
  const sources = isScript ? system().extensions.map((end) => withExtension(specifier, end)) : [];
  for (const candidate of [companion || specifier, ...sources]) {
    const found = system().resolve(folder, candidate, false);
    if (found.problem) throw new Error(found.problem);
    if (found.path ?? found.builtin) return found;
  }
  const error = new Error(`Cannot find module '${specifier}'`);
  throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
}

/** @param {Unit | null} unit */
function adopt(unit) {
  for (const source of unit?.companions ?? []) {
    companions.set(withExtension(lazy("path").resolve(source), ".js"), source);
  }
  return unit;
}

/** @param {"import" | "require"} how @param {string} path */
export function compile(how, path) {
  const { value, error, report } = JSON.parse(native.send(JSON.stringify({ [how]: path })));
  if (error === undefined) return adopt(value);
  throw Object.defineProperty(new Error(error), Symbol.for("polylisp.report"), { value: report });
}

/** @param {string} path @param {string} code @returns {Function} */
const wrap = (path, code) => native.evaluate(path, `${WRAPPER}${code.replace(/^#!/, "//")}\n})`);

/**
 * Whether a file that nothing marks as either kind is an ES module. As on Node, it is if it uses
 * their syntax.
 * @param {string} path @param {string} text
 */
export function hasModuleSyntax(path, text) {
  if (!/\b(import|export|await)\b/.test(text)) return false;
  try {
    return !wrap(path, text);
  } catch (error) {
    return error instanceof SyntaxError;
  }
}

/** @param {Module} module @param {string} code */
function run(module, code) {
  const { exports, filename, path } = module;
  const body = wrap(filename, code);
  const result = isSandboxed
    ? body.call(exports, exports, undefined, { exports })
    : body.call(exports, exports, requireFor(module), module, filename, path);
  module.loaded = true;
  return result;
}

/** @param {string} path @param {boolean | undefined} isEsm @param {Module} [parent] */
export function requireFile(path, isEsm, parent) {
  if (path in cache) return cache[path].exports;
  const module = (cache[path] = new Module(path, parent));
  try {
    if (isLisp(path)) {
      run(module, compile("require", path)?.code ?? "");
    } else if (extensionOf(path) === ".json") {
      module.exports = parseData(path);
    } else {
      const text = readText(path);
      if (!(isEsm ?? hasModuleSyntax(path, text))) run(module, text);
      else module.exports = lazy("esm").requireModule(path);
    }
  } catch (error) {
    delete cache[path];
    throw error;
  }
  return module.exports;
}

/** @param {string} path */
function parseData(path) {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`${path}: ${/** @type {Error} */ (error).message}`, { cause: error });
  }
}

/** @param {Module} module */
function requireFor(module) {
  /** @param {string} specifier */
  const require = (specifier) => module.require(specifier);
  /** @param {string} specifier */
  const resolve = (specifier) => find(specifier, module.path).path ?? specifier;
  return Object.assign(require, { resolve, main: mainModule, cache });
}

/** @param {string} path Or a `file:` URL. */
function createRequire(path) {
  const text = String(path);
  return requireFor(
    new Module(text.startsWith("file:") ? decodeURIComponent(text.slice(7)) : text),
  );
}

/** The global `require`. @param {string} specifier */
export const require = (specifier) => new Module(basePath()).require(specifier);
require.resolve = (/** @type {string} */ name) => createRequire(basePath()).resolve(name);
require.cache = cache;

/** Gives a promise if the module awaits at top level. @param {string} path @param {Unit} unit */
export function runMain(path, unit) {
  mainPath = path;
  if (!isSandboxed) adopt(unit);
  if (unit.isEsm) {
    mainEsm = { path, code: unit.code };
    return native.importNow(JSON.stringify(`file://${path}`)).promise;
  }
  mainModule = cache[path] = Object.assign(new Module(path), { id: "." });
  const result = run(mainModule, unit.code);
  return result instanceof Promise ? result : undefined;
}

/** @param {string} path @param {string} code */
export function runScript(path, code) {
  const byName = { ".mjs": true, ".cjs": false }[extensionOf(path)];
  const marked = byName ?? (isSandboxed ? undefined : system().resolve("/", path, true).isEsm);
  return runMain(path, { code, isEsm: marked ?? hasModuleSyntax(path, code), companions: [] });
}
