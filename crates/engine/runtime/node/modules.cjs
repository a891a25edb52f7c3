// Teaches Node's two module systems to load Lisp. Hooks for `import` are slow to set up before
// Node 22, so they are set only for programs that need them; `linker.cjs` runs the others.
"use strict";
const { existsSync, realpathSync } = require("node:fs");
const paths = require("node:path");
const { fileURLToPath, pathToFileURL } = require("node:url");
const vm = require("node:vm");
/** Node documents little of its CommonJS loader. @type {any} */
const Module = require("node:module");

/**
 * @typedef {{ code: string, isEsm: boolean, companions: string[] }} Unit
 * @typedef {object} Compiler
 * @property {string[]} extensions Those of Lisp files, with their dots.
 * @property {string} hooks The text of `hooks.js`.
 * @property {(request: object) => { value: Unit | null, error?: string, report?: string }} ask
 */

const DYNAMIC_IMPORT = /\bimport\s*\(/;
const LOCAL_IMPORT = /\b(from|import)\s*["'](\.{0,2}\/|#|file:)/;
const compileScript = Module.prototype._compile;

/** @type {Compiler} */
let compiler;
/** From the `.js` path that a program asks for to the Lisp file that stands for it. */
const companions = new Map();
/** Compile errors by message, since only the message comes back from the hooks' thread. */
const refusals = new Map();
/** @type {{ path: string, unit: Unit } | undefined} */
let main;
let base = paths.resolve("[eval]");
let hasHooks = false;
/** @type {typeof import("./linker.cjs") | undefined} */
let linker;

/** @param {string} path @param {string} extension */
const withExtension = (path, extension) => path.replace(/\.[^./]*$/, () => extension);

/** @param {Unit | null} unit */
function adopt(unit) {
  for (const source of unit?.companions ?? []) {
    companions.set(withExtension(paths.resolve(source), ".js"), source);
  }
  return unit;
}

/** @param {"import" | "require"} how @param {string} path */
function compile(how, path) {
  if (how === "import" && path === main?.path && main.unit.isEsm) return main.unit;
  const { value, error, report } = compiler.ask({ [how]: path });
  if (error === undefined) return adopt(value);
  const refusal = new Error(error);
  refusals.set(error, refusal);
  throw Object.defineProperty(refusal, Symbol.for("polylisp.report"), { value: report });
}

/** What a `load` hook gives for a Lisp file. @param {string} path */
function loadForImport(path) {
  const source = linker?.standIn(path) ?? compile("import", path)?.code;
  if (source !== undefined) return { format: "module", source, shortCircuit: true };
  const text = JSON.stringify(require("node:fs").readFileSync(path, "utf8").trim());
  return { format: "module", source: `export default JSON.parse(${text});`, shortCircuit: true };
}

function setHooks() {
  if (hasHooks) return;
  hasHooks = true;
  const extensions = [...compiler.extensions, ".json"];
  // A main module from standard input has no file for Node to find.
  const mainUrl = main && pathToFileURL(main.path).href;
  if (Module.registerHooks) {
    /** @param {string} url @param {any} context @param {Function} next */
    function load(url, context, next) {
      const path = url.startsWith("file:") ? fileURLToPath(url) : "";
      const isOurs = url === mainUrl || extensions.includes(paths.extname(path).toLowerCase());
      const isImport = [...(context.conditions ?? [])].includes("import");
      if (!isOurs || !isImport || context.importAttributes?.type) return next(url, context);
      return loadForImport(path);
    }
    /** @param {string} url @param {any} context @param {Function} next */
    const resolve = (url, context, next) =>
      url === mainUrl ? { url, shortCircuit: true } : next(url, context);
    Module.registerHooks({ load, resolve });
    return;
  }
  if (!Module.register) throw new Error("importing Lisp modules needs Node 20.6 or later");
  const { port1, port2 } = new MessageChannel();
  port1.on("message", (path) => {
    try {
      port1.postMessage({ path, loaded: loadForImport(path) });
    } catch (error) {
      port1.postMessage({ path, error: /** @type {Error} */ (error).message });
    }
  });
  port1.unref();
  const data = { port: port2, extensions, mainUrl };
  const text = Buffer.from(`${compiler.hooks}//# sourceURL=polylisp:node/hooks`).toString("base64");
  Module.register(`data:text/javascript;base64,${text}`, { data, transferList: [port2] });
}

/** @param {string} path */
function newModule(path) {
  const module = new Module(path, null);
  module.filename = path;
  module.paths = Module._nodeModulePaths(paths.dirname(path));
  return module;
}

/**
 * Node's own `import()`, as if it were written in a file.
 * @param {string} path @param {string} specifier @returns {Promise<any>}
 */
function importFrom(path, specifier) {
  if (!Module.isBuiltin(specifier)) setHooks();
  const module = newModule(path);
  const code =
    "exports.load = (specifier) => import(specifier); //# sourceURL=polylisp:node/import";
  compileScript.call(module, code, path);
  return module.exports.load(specifier);
}

/** @param {string} path */
function setBase(path) {
  base = path;
  const descriptor = { value: Module.createRequire(path), writable: true, configurable: true };
  Object.defineProperty(globalThis, "require", { ...descriptor, enumerable: false });
}

/** @param {Compiler} given */
exports.install = (given) => {
  compiler = given;
  setBase(base);
  /** @param {any} module @param {string} path */
  const loadLisp = (module, path) => module._compile(compile("require", path)?.code, path);
  for (const extension of compiler.extensions) {
    Module._extensions[extension] = loadLisp;
    const upper = { value: loadLisp, writable: true, configurable: true };
    Object.defineProperty(Module._extensions, extension.toUpperCase(), upper);
  }

  const resolve = Module._resolveFilename;
  /** @param {string} request @param {any} parent @param {unknown[]} rest */
  Module._resolveFilename = function (request, parent, ...rest) {
    if (/^\.{0,2}\/.*\.js$/s.test(request) && parent?.filename) {
      const path = paths.resolve(paths.dirname(parent.filename), request);
      const sources = existsSync(path) ? [] : compiler.extensions;
      const source =
        companions.get(path) ?? sources.map((end) => withExtension(path, end)).find(existsSync);
      if (source) return realpathSync(source);
    }
    return resolve.call(this, request, parent, ...rest);
  };

  /** @param {string} code @param {string} path @param {unknown[]} rest */
  Module.prototype._compile = function (code, path, ...rest) {
    if (!path.includes("/node_modules/") && DYNAMIC_IMPORT.test(code)) setHooks();
    return compileScript.call(this, code, path, ...rest);
  };
};

/** @param {string} name @param {string} code */
exports.evaluate = (name, code) => {
  const load = (/** @type {string} */ specifier) => importFrom(base, specifier);
  const importModuleDynamically = DYNAMIC_IMPORT.test(code) ? load : undefined;
  return vm.runInThisContext(code, {
    filename: name,
    displayErrors: false,
    importModuleDynamically,
  });
};

/** @param {string} path @param {Unit} unit @param {boolean} importsOthers */
exports.runMain = (path, unit, importsOthers) => {
  main = { path, unit };
  adopt(unit);
  if (!unit.isEsm) {
    const module = Object.assign(newModule(path), { id: "." });
    process.mainModule = Module._cache[path] = module;
    setBase(path);
    const result = module._compile(unit.code, path);
    module.loaded = true;
    return result instanceof Promise ? result : undefined;
  }
  setBase(path);
  if (importsOthers) return importFrom(path, pathToFileURL(path).href);
  linker = require("./linker.cjs");
  return linker.run(path, (file) => compile("import", file)?.code ?? "", importFrom);
};

/** Runs a JavaScript file as `node` would. @param {string} path @param {string} text */
exports.runScript = (path, text) => {
  setBase(path);
  if (LOCAL_IMPORT.test(text) || DYNAMIC_IMPORT.test(text)) setHooks();
  Module.runMain(path);
};

/** The error as it was thrown, if it has come back from the hooks' thread. @param {unknown} error */
exports.original = (error) => (error instanceof Error && refusals.get(error.message)) || error;
