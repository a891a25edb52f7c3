// The plugin for bundlers. A language whose files share state has one virtual module with its whole
// runtime, of which the bundler keeps what is reached.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createUnplugin } from "unplugin";
import { isError } from "../compiler/errors.js";
import { once } from "../languages.js";
import { compileModule, inlineMap, loadable } from "./module.js";

/**
 * @typedef {import("../index.js").Diagnostic} Diagnostic
 * @typedef {import("../index.js").Settings} Settings
 */

/** `polylisp-runtime:LANGUAGE`, and `polylisp-compiler:LANGUAGE` if it shares state, else with no name. */
const VIRTUAL = /^\0?polylisp-(runtime|compiler):(\w*)$/;

/** @param {string} relative */
const ownFile = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const BINARY_HOLDERS = ["../compiler/whole.js", "../compiler/shen.js"].map(ownFile);

/** @param {string} id @param {string} entry The specifier of this package. */
function virtualModule(id, entry) {
  const [, kind, lang] = VIRTUAL.exec(id) ?? [];
  if (kind === "runtime") {
    const runtime = once({}, (session) => session.command("runtime", { lang }));
    return runtime.replace(/\bimport\((?=\w)/g, "import(/* @vite-ignore */ ");
  }
  const connection = `import { connect } from ${JSON.stringify(entry)};\nconnect();\n`;
  if (!lang) return connection;
  // What `eval` compiles must share the runtime that is in the bundle.
  return `${connection}import * as runtime from "polylisp-runtime:${lang}";
Object.assign(globalThis[Symbol.for("polylisp")].link("${lang}", []), runtime);\n`;
}

/** @param {string} path @param {Settings} settings @param {string} [source] */
function compileFile(path, settings, source) {
  const language = /** @type {import("../languages.js").Language} */ (loadable(path));
  const runtime = `polylisp-runtime:${language.name}`;
  const { value, diagnostics } = compileModule(language, path, settings, { source, runtime });
  // Imports are hoisted, so one at the end runs first and moves no position.
  if (value?.needsCompiler) value.code += `import "polylisp-compiler:${language.sharesState ? language.name : ""}";\n`;
  return { value, errors: diagnostics.filter(isError), warnings: diagnostics.filter((it) => !isError(it)) };
}

/** The line up to a column. @param {Diagnostic} diagnostic @param {number} [column] From 1. */
const before = ({ lineText = "" }, column = Infinity) => [...lineText].slice(0, column - 1).join("");

/** @param {Diagnostic} diagnostic */
function forVite(diagnostic) {
  const { message, file, line, column, report } = diagnostic;
  const loc = line === undefined ? undefined : { file, line, column: before(diagnostic, column).length };
  // The first two lines of a report are the message and the place.
  return { message, id: file, loc, frame: loc && report.split("\n").slice(2).join("\n") };
}

/** @param {Diagnostic} diagnostic @returns {import("esbuild").PartialMessage} */
function forEsbuild(diagnostic) {
  const { message, file, line, column, endLine, endColumn, lineText, notes, help } = diagnostic;
  const start = Buffer.byteLength(before(diagnostic, column));
  const end = Buffer.byteLength(before(diagnostic, endLine === line ? endColumn : undefined));
  return {
    text: message,
    location: line === undefined ? null : { file, line, lineText, column: start, length: end - start },
    notes: [...notes, ...(help ? [help] : [])].map((text) => ({ text })),
  };
}

/** @param {Settings} settings @returns {Partial<import("vite").Plugin>} */
const viteHooks = (settings) => ({
  // Bundled ahead for the development server, the package would lose its WebAssembly file.
  config: () => ({ optimizeDeps: { exclude: ["polylisp"] } }),
  transform(source, id) {
    const [path, query = ""] = id.split("?");
    if (id.startsWith("\0") || !loadable(path) || /(^|&)(raw|url|(shared)?worker)(&|$)/.test(query)) return;
    const { value, errors, warnings } = compileFile(path, settings, source);
    if (!value) return this.error(forVite(errors[0]));
    for (const warning of warnings) this.warn(forVite(warning));
    for (const input of value.inputs) this.addWatchFile(input);
    return { code: value.code, map: value.map, moduleType: "js" };
  },
});

/**
 * unplugin's own messages have no room for the source line, so Lisp files take esbuild's own hook.
 * @param {import("esbuild").PluginBuild} build @param {Settings} settings
 */
function setUpEsbuild(build, settings) {
  build.onLoad({ filter: /\.\w+$/, namespace: "file" }, ({ path }) => {
    if (BINARY_HOLDERS.includes(path)) return { contents: withBinaryEmbedded(path) };
    if (!loadable(path)) return;
    const { value, errors, warnings } = compileFile(path, settings);
    return {
      contents: value ? value.code + inlineMap(value.map) : "",
      errors: errors.map(forEsbuild),
      warnings: warnings.map(forEsbuild),
      watchFiles: value?.inputs ?? errors.map(({ file = path }) => file),
    };
  });
}

/** esbuild does not follow `new URL`, so the WebAssembly goes in the bundle. @param {string} path */
function withBinaryEmbedded(path) {
  return readFileSync(path, "utf8").replace(/new URL\("(.*)", import.meta.url\)/, (_, binary) => {
    const base64 = readFileSync(ownFile(binary), "base64");
    return `() => Uint8Array.from(atob("${base64}"), (byte) => byte.charCodeAt(0))`;
  });
}

export const plugin = createUnplugin((/** @type {Settings | undefined} */ settings = {}, { framework }) => ({
  name: "polylisp",
  resolveId: (id) => (!VIRTUAL.test(id) ? undefined : framework === "esbuild" ? id : `\0${id}`),
  load: {
    filter: { id: VIRTUAL },
    // For esbuild, the entry that does not await, so that any output format will do.
    handler: (id) => virtualModule(id, framework === "esbuild" ? ownFile("../index.js") : "polylisp"),
  },
  vite: viteHooks(settings),
  esbuild: {
    onResolveFilter: /^polylisp-/,
    onLoadFilter: /^polylisp-/,
    loader: "js",
    setup: (build) => setUpEsbuild(build, settings),
  },
}));
