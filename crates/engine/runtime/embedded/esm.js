// Finds and loads what a program imports. An ES module is named `file://` and its path. Anything
// else gets an ES module as a front, named `front://` and its path, or `node:` and its name.
import * as commonjs from "./commonjs.js";
import { handedOn } from "./loop.js";
import { isSandboxed, lazy, native, system } from "./native.js";

const FILE = "file://";
const FRONT = "front://";
const { stringify } = JSON;

/** @type {Map<string, string>} */
const schemes = new Map();
/** The names that each module imports. @type {Map<string, Set<string>>} */
const graph = new Map();
/** The fronts whose CommonJS module is running. @type {Set<string>} */
const running = new Set();

/** @param {string} base @param {string} specifier @param {string} [type] */
export function resolve(base, specifier, type) {
  if (isSandboxed) throw new Error(`cannot import '${specifier}': the sandbox has no modules`);
  const from = pathOf(base);
  const importer = from.startsWith("/") ? from : commonjs.basePath();
  const place = specifier.startsWith(FILE) ? specifier.slice(FILE.length) : specifier;
  // A path in an `import` is a URL, which may have a query and a fragment.
  const isUrl = /^\.{0,2}\//.test(place);
  const wanted = isUrl ? decodeURIComponent(place.replace(/[?#].*/s, "")) : specifier;
  const found = system().resolve(commonjs.folderOf(importer), wanted, true);
  if (found.builtin !== undefined) return `node:${found.builtin}`;
  if (found.path === undefined) {
    const message = found.problem ?? `Cannot find module '${specifier}' imported from ${importer}`;
    throw Object.assign(new Error(message), { code: "ERR_MODULE_NOT_FOUND" });
  }
  const name = schemeOf(found.path, found.isEsm, type) + found.path;
  graph.set(base, (graph.get(base) ?? new Set()).add(name));
  return name;
}

/** The start of a file's module name. @param {string} path @param {boolean} [isEsm] @param {string} [type] */
function schemeOf(path, isEsm, type) {
  if (type === "json") return FRONT;
  const isJson = commonjs.extensionOf(path) === ".json";
  if (isJson || commonjs.isLisp(path) || path === commonjs.mainEsm?.path) return FILE;
  if (!schemes.has(path)) {
    const isModule = isEsm ?? commonjs.hasModuleSyntax(path, commonjs.readText(path));
    schemes.set(path, isModule ? FILE : FRONT);
  }
  return schemes.get(path);
}

/** @param {string} name @returns {{ code: string, describe(meta: object): void }} */
export function load(name) {
  if (name.startsWith("node:")) {
    const exports = lazy("builtins").builtin(name.slice("node:".length));
    return front(Object.getOwnPropertyNames(exports), () => exports);
  }
  const path = pathOf(name);
  if (path === commonjs.mainEsm?.path) return plain(path, commonjs.mainEsm.code);
  const isJson = commonjs.extensionOf(path) === ".json";
  if (name.startsWith(FILE)) {
    if (!isJson && !commonjs.isLisp(path)) return plain(path, commonjs.readText(path));
    const unit = commonjs.compile("import", path);
    if (unit) return plain(path, unit.code);
  }
  return front(isJson ? [] : exportedNames(path, commonjs.readText(path), new Set()), () => {
    running.add(name);
    try {
      return commonjs.requireFile(path, false);
    } finally {
      running.delete(name);
    }
  });
}

/** @param {string} name */
const pathOf = (name) => name.replace(/^(file|front):\/\//, "");

/** @param {string} path */
const urlOf = (path) => FILE + encodeURI(path).replace(/[?#]/g, encodeURIComponent);

/** @param {string} path @param {string} code */
function plain(path, code) {
  /** @param {string} specifier */
  function resolveToUrl(specifier) {
    const name = resolve(FILE + path, specifier);
    return name.startsWith("node:") ? name : urlOf(pathOf(name));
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
const PASSED_ON =
  /(?:\bmodule\.exports\s*=|__export(?:Star)?\(|\.\.\.)\s*require\(\s*["']([^"']+)["']/g;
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
  const { promise, namespace } = native.importNow(stringify(FILE + path), () => refuseCycle(path));
  const [state, reason] = native.promiseState(promise) ?? [];
  if (state === "fulfilled")
    return "module.exports" in namespace ? namespace["module.exports"] : namespace;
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
