// What the loaders have in common: a Lisp file as one module among the tool's others.

import { languageOf, once, portable } from "../languages.js";

/** The language of a file that a loader takes. A `.json` file is the tool's own. @param {string} path */
export function loadable(path) {
  return /\.json$/i.test(path) ? undefined : languageOf(path);
}

/**
 * @param {import("../languages.js").Language} language
 * @param {string} path
 * @param {import("../index.js").Settings} settings
 * @param {object} how
 * @param {string} [how.source] Else the file is read.
 * @param {"esm" | "cjs"} [how.format]
 * @param {string} [how.runtime] The module that has the runtime, if files must share it. Else they
 *   share the compiler's.
 * @returns {{
 *   value: { code: string, map: string, needsCompiler: boolean, usesBridge: boolean, inputs: string[] } | null,
 *   diagnostics: import("../index.js").Diagnostic[],
 * }}
 */
export function compileModule(language, path, settings, how) {
  const linkage = !language.sharesState ? "connected" : how.runtime ? "file" : "bridge";
  const request = { ...how, lang: language.name, path: portable(path), linkage };
  return once({ ...settings, filename: path }, (session) => session.attempt("compile", request));
}

/** The comment that carries a source map in the code itself. @param {string} map */
export function inlineMap(map) {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}
