// Nothing that this file imports awaits at top level, so that CommonJS can `require` it.

import { Session } from "./compiler/whole.js";
import { connected } from "./connection.js";
import { identify, once } from "./languages.js";
import { Program } from "./program.js";

export { CompileError } from "./compiler/errors.js";

const FORMATS = ["esm", "cjs", "iife"];

/** @param {unknown} source @param {import("./index.js").Options} options */
function check(source, { stepBudget = 0 }) {
  if (typeof source !== "string") throw new TypeError(`the source must be a string, not ${typeof source}`);
  if (!Number.isSafeInteger(stepBudget) || stepBudget < 0) {
    throw new TypeError("stepBudget must be a whole number that is not negative");
  }
}

/** @type {typeof import("./index.js").compile} */
export function compile(source, options = {}) {
  check(source, options);
  const { format = "esm" } = options;
  if (!FORMATS.includes(format)) throw new TypeError(`format must be one of ${FORMATS.join(", ")}`);
  const { language, path } = identify(options);
  const folder = format === "iife" ? path.replace(/\/?[^/]*$/, "") : undefined;
  const request = { lang: language.name, path, source, format, folder, bundle: format === "iife" };
  const { value, diagnostics } = once(options, (session) => session.attempt("compile", request));
  const { code = "", map = "", needsCompiler = false } = value ?? {};
  return { code, map, diagnostics, needsCompiler };
}

/** @type {typeof import("./index.js").run} */
export async function run(source, options = {}) {
  check(source, options);
  const { language, path } = identify(options);
  const odd = Object.keys(options.globals ?? {}).find((name) => !/^[\p{IDS}$_][\p{IDC}$]*$/u.test(name));
  if (odd !== undefined) throw new TypeError(`globals must have JavaScript's names, not "${odd}"`);
  const program = new Program(new Session(options), { importModule: options.importModule });
  try {
    return (await program.run(language.name, path, source)).exports;
  } catch (error) {
    throw program.retrace(error);
  }
}

/** @type {typeof import("./index.js").connect} */
export function connect() {
  connected();
}
