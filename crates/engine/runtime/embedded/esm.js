// Finds and loads what a program imports. A file's module is named `file://` and its path, and one
// of Node's is named `node:` and its name. Anything that is not an ES module gets one as a front.
import * as commonjs from "./commonjs.js";
import { handedOn } from "./loop.js";
import { isSandboxed, lazy, native, system } from "./native.js";

const FILE = "file://";
const DATA = "data:";
const { stringify } = JSON;

/** What the resolver knew of each file's kind. @type {Map<string, boolean | undefined>} */
const kinds = new Map();
/** The names that each module imports. @type {Map<string, Set<string>>} */
const graph = new Map();
/** The fronts whose CommonJS module is running. @type {Set<string>} */
const running = new Set();

/** @param {string} base @param {string} specifier @param {string} [type] */
export function resolve(base, specifier, type) {
  if (isSandboxed) throw new Error(`cannot import '${specifier}': the sandbox has no modules`);
  const from = base.startsWith(FILE) ? base.slice(FILE.length) : base;
  const importer = from.startsWith("/") ? from : commonjs.basePath();
  const isUrl = specifier.startsWith(FILE);
  const wanted = isUrl ? decodeURIComponent(specifier.slice(FILE.length)) : specifier;
  const found = system().resolve(commonjs.folderOf(importer), wanted, true);
  if (found.builtin !== undefined) return `node:${found.builtin}`;
  if (found.path === undefined) {
    const message = found.problem ?? `Cannot find module '${specifier}' imported from ${importer}`;
    throw Object.assign(new Error(message), { code: "ERR_MODULE_NOT_FOUND" });
  }
  const name = (type === "json" ? DATA : FILE) + found.path;
  kinds.set(found.path, found.isEsm);
  graph.set(base, (graph.get(base) ?? new Set()).add(name));
  return name;
}

/** @param {string} name @returns {{ code: string, describe(meta: object): void }} */
export function load(name) {
  if (name.startsWith("node:")) {
    const exports = lazy("builtins").builtin(name.slice("node:".length));
    return front(Object.getOwnPropertyNames(exports), () => exports);
  }
  const path = name.slice(name.indexOf("/")).replace(/^\/\//, "");
  if (path === commonjs.mainEsm?.path) return plain(path, commonjs.mainEsm.code);
  const isJson = commonjs.extensionOf(path) === ".json";
  const isProgram = !name.startsWith(DATA) && (isJson || commonjs.isLisp(path));
  const unit = isProgram && commonjs.compile("import", path);
  if (unit) return plain(path, unit.code);
  if (isJson) return front([], () => commonjs.requireFile(path, false));
  const text = commonjs.readText(path);
  if (kinds.get(path) ?? commonjs.hasModuleSyntax(path, text)) return plain(path, text);
  return front(exportedNames(path, text, new Set()), () => {
    running.add(name);
    try {
      return commonjs.requireFile(path, false);
    } finally {
      running.delete(name);
    }
  });
}

/** @param {string} path */
const urlOf = (path) => FILE + encodeURI(path).replace(/[?#]/g, encodeURIComponent);

/** @param {string} path @param {string} code */
function plain(path, code) {
  /** @param {string} specifier */
  function resolveToUrl(specifier) {
    const name = resolve(FILE + path, specifier);
    return name.startsWith(FILE) ? urlOf(name.slice(FILE.length)) : name;
  }
  const place = { dirname: commonjs.folderOf(path), filename: path, resolve: resolveToUrl };
  /** @param {object} meta */
  const describe = (meta) => void Object.assign(meta, place, { url: urlOf(path) });
  return { code, describe };
}

/**
 * A module whose default export is what `run` gives, and whose others are its properties.
 * @param {Iterable<string>} names @param {() => unknown} run
 */
function front(names, run) {
  const lines = [...new Set(names)]
    .filter((name) => name !== "default")
    .map((name) => stringify(name))
    .map((name, index) => `const _${index} = all?.[${name}]; export { _${index} as ${name} };`);
  const code = ["const all = import.meta.run(); export default all;", ...lines].join("\n");
  return { code, describe: (/** @type {object} */ meta) => void Object.assign(meta, { run }) };
}

const ASSIGNED = /\bexports(?:\.([\w$]+)|\[\s*["']([^"'\\]+)["']\s*\])\s*=[^=]/g;
const DEFINED = /\bdefineProperty\(\s*(?:module\.)?exports\s*,\s*["']([^"'\\]+)["']/g;
const PASSED_ON = /(?:\bmodule\.exports\s*=|__export(?:Star)?\(|\.\.\.)\s*require\(\s*["']([^"']+)["']/g;
const LITERAL = /\bmodule\.exports\s*=\s*\{/g;
const LITERAL_PART = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w$]+|\S/g;

/**
 * The names that a CommonJS file seems to export. ES modules are linked before any code runs, so
 * this reads the text, as Node does.
 * @param {string} path @param {string} text @param {Set<string>} seen @returns {string[]}
 */
function exportedNames(path, text, seen) {
  seen.add(path);
  const direct = [...text.matchAll(ASSIGNED), ...text.matchAll(DEFINED)];
  const literals = [...text.matchAll(LITERAL)].map((it) => text.slice(it.index + it[0].length));
  const passedOn = [...text.matchAll(PASSED_ON)].flatMap(([, specifier]) => {
    const other = system().resolve(commonjs.folderOf(path), specifier, false).path;
    return other && !seen.has(other) ? exportedNames(other, commonjs.readText(other), seen) : [];
  });
  return [...direct.map((it) => it[1] ?? it[2]), ...literals.flatMap(literalKeys), ...passedOn];
}

/** The keys of an object literal. @param {string} text What follows its opening brace. */
function literalKeys(text) {
  const keys = [];
  let depth = 0;
  let expectsKey = true;
  for (const [part] of text.matchAll(LITERAL_PART)) {
    if (/^\/[/*]/.test(part)) continue;
    if (expectsKey && /^[\w$"']/.test(part)) keys.push(part.replace(/^["']|["']$/g, ""));
    if ("([{".includes(part)) depth++;
    if (")]}".includes(part) && depth-- === 0) break;
    expectsKey = depth === 0 && (part === "," || (expectsKey && part === "async"));
  }
  return keys;
}

/** `require` of an ES module. @param {string} path */
export function requireModule(path) {
  kinds.set(path, true);
  const { promise, namespace } = native.importNow(stringify(FILE + path), () => refuseCycle(path));
  const [state, reason] = native.promiseState(promise) ?? [];
  if (state === "fulfilled") return "module.exports" in namespace ? namespace["module.exports"] : namespace;
  if (state === "pending") {
    const error = new Error(`cannot require ${path}, which awaits at top level: import it`);
    throw Object.assign(error, { code: "ERR_REQUIRE_ASYNC_MODULE" });
  }
  handedOn.add(reason);
  throw reason;
}

/**
 * QuickJS aborts if it is made to link a module whose top-level code is running.
 * @param {string} path
 */
function refuseCycle(path) {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = Infinity;
  const stack = String(new Error().stack);
  Error.stackTraceLimit = limit;
  const reached = new Set([FILE + path]);
  for (const name of reached) {
    if (running.has(name) || stack.includes(`at <anonymous> (${name}:`)) {
      const error = new Error(`cannot require the ES module ${path} in a cycle`);
      throw Object.assign(error, { code: "ERR_REQUIRE_CYCLE_MODULE" });
    }
    for (const imported of graph.get(name) ?? []) reached.add(imported);
  }
}
