// Runs a program whose imports are all Lisp files or Node's own modules. That needs no hooks,
// which before Node 22 take several times as long to set up as Node takes to start.
"use strict";
const { realpathSync } = require("node:fs");
const { isBuiltin } = require("node:module");
const { dirname } = require("node:path");
const { fileURLToPath, pathToFileURL } = require("node:url");
const vm = require("node:vm");

/** By path, or by the name of one of Node's. @type {Map<string, vm.Module>} */
const modules = new Map();

/**
 * Makes a module without the warning that `vm` gives about its modules being experimental.
 * @param {string} key @param {() => vm.Module} make
 */
function once(key, make) {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    const module = modules.get(key) ?? make();
    modules.set(key, module);
    return module;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** @param {string} name */
function builtin(name) {
  const all = require(name);
  const names = [...new Set(["default", ...Object.keys(all)])];
  return new vm.SyntheticModule(names, function () {
    for (const key of names) this.setExport(key, key === "default" ? all : all[key]);
  });
}

/**
 * @param {string} main
 * @param {(path: string) => string} compile
 * @param {(path: string, specifier: string) => Promise<any>} importFrom Node's own `import()`.
 */
exports.run = async (main, compile, importFrom) => {
  /** @param {string} path */
  function lisp(path) {
    const url = pathToFileURL(path).href;
    const place = { dirname: dirname(path), filename: path, url };
    return new vm.SourceTextModule(compile(path), {
      identifier: url,
      initializeImportMeta: (meta) => Object.assign(meta, place),
      importModuleDynamically: (specifier) => importFrom(path, specifier),
    });
  }

  const root = once(main, () => lisp(main));
  await root.link((specifier, importer) => {
    if (isBuiltin(specifier)) return once(specifier, () => builtin(specifier));
    const path = realpathSync(fileURLToPath(new URL(specifier, importer.identifier)));
    return once(path, () => lisp(path));
  });
  await root.evaluate();
};

/**
 * If Node's own loader later asks for one of these modules, it must not run again. This gives the
 * text of a module that passes on its exports.
 * @param {string} path
 */
exports.standIn = (path) => {
  const namespace = modules.get(path)?.namespace;
  if (!namespace) return undefined;
  const key = `polylisp.module:${path}`;
  Object.defineProperty(globalThis, Symbol.for(key), { value: namespace });
  const all = `globalThis[Symbol.for(${JSON.stringify(key)})]`;
  const names = Object.getOwnPropertyNames(namespace).map((name) => JSON.stringify(name));
  const pass = (/** @type {string} */ name, /** @type {number} */ index) =>
    `let _${index}; try { _${index} = ${all}[${name}]; } catch {} export { _${index} as ${name} };`;
  return names.map(pass).join("\n");
};
