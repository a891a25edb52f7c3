// Teaches Node's two module systems to load Lisp.

import { existsSync, readFileSync, realpathSync } from "node:fs";
import Module from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CompileError, REPORT } from "../compiler/errors.js";
import { connected } from "../connection.js";
import { languageOf, languages } from "../languages.js";
import { compileModule, inlineMap } from "./module.js";

/** @typedef {import("../index.js").Settings} Settings */

/** Node documents little of its CommonJS loader. @type {any} */
const commonJs = Module;

/** @param {string} path @param {Settings} settings @param {"esm" | "cjs"} format */
function compileFile(path, settings, format) {
  const language = /** @type {import("../languages.js").Language} */ (languageOf(path));
  const { value, diagnostics } = compileModule(language, path, settings, { format });
  if (!value) {
    // Node shows the stack, and little else comes back from the thread of the hooks.
    const error = new CompileError(diagnostics);
    error.stack = `${error}\n\n${Reflect.get(error, REPORT)}`;
    throw error;
  }
  const map = JSON.parse(value.map);
  map.sources = map.sources.map((/** @type {string} */ source) => pathToFileURL(source).href);
  return { ...value, comment: inlineMap(JSON.stringify(map)) };
}

/**
 * What a `load` hook gives for a file of ours; `undefined` for any other.
 * @param {string} url @param {import("node:module").LoadHookContext} context @param {Settings} settings
 * @returns {import("node:module").LoadFnOutput | undefined}
 */
export function loadForImport(url, context, settings) {
  if (!url.startsWith("file:") || context.importAttributes?.type) return;
  const path = fileURLToPath(url);
  if (!languageOf(path)) return;
  const text = /\.json$/i.test(path) ? readFileSync(path, "utf8").trim() : "";
  if (text.startsWith("{")) {
    const source = `export default JSON.parse(${JSON.stringify(text)});`;
    return { format: "module", source, shortCircuit: true };
  }
  const { code, comment, usesBridge } = compileFile(path, settings, "esm");
  // Imports are hoisted, so one at the end runs first and moves no position.
  const connection = `import ${JSON.stringify(new URL("connect.js", import.meta.url))};\n`;
  return { format: "module", source: code + (usesBridge ? connection : "") + comment, shortCircuit: true };
}

/** These hooks run on a thread of their own, which takes time to start. @param {Settings} settings */
export function hookImport(settings) {
  process.setSourceMapsEnabled(true);
  Module.register("./hooks.js", import.meta.url, { data: settings });
}

/** @param {Settings} settings */
export function hookRequire(settings) {
  const all = languages().flatMap((language) => language.extensions);
  const extensions = all.filter((extension) => extension !== "json").map((extension) => `.${extension}`);
  /** @param {any} module @param {string} path */
  function load(module, path) {
    const { code, comment, usesBridge } = compileFile(path, settings, "cjs");
    process.setSourceMapsEnabled(true);
    if (usesBridge) connected();
    module._compile(code + comment, path);
  }
  for (const extension of extensions) commonJs._extensions[extension] = load;

  // Hot Cocoa Lisp requires a source under the name of its output.
  const resolveFilename = commonJs._resolveFilename;
  /** @param {string} request @param {any} parent @param {unknown[]} rest */
  commonJs._resolveFilename = function (request, parent, ...rest) {
    if (/^\.{0,2}\/.*\.js$/s.test(request) && parent?.filename) {
      const path = resolve(dirname(parent.filename), request);
      const sources = existsSync(path) ? [] : extensions.map((extension) => path.slice(0, -3) + extension);
      const source = sources.find((source) => existsSync(source));
      if (source) return realpathSync(source);
    }
    return resolveFilename.call(this, request, parent, ...rest);
  };
}
