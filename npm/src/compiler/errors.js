/** @typedef {import("../index.js").Diagnostic} Diagnostic */

/** The key under which an error carries its text for a terminal, as in the bridge. */
export const REPORT = Symbol.for("polylisp.report");

/** @param {Diagnostic} diagnostic */
export const isError = (diagnostic) => diagnostic.severity === "error";

/** A diagnostic about no particular place. @param {string} message @returns {Diagnostic} */
export function unplaced(message, file = "") {
  const report = `error: ${file && `${file}: `}${message}\n`;
  return { severity: "error", message, notes: [], report };
}

export class CompileError extends Error {
  name = "CompileError";

  /** @param {Diagnostic[]} diagnostics At least one is an error. */
  constructor(diagnostics) {
    const errors = diagnostics.filter(isError);
    const [{ file, line, column, message }] = errors;
    super(line === undefined ? message : `${file}:${line}:${column}: ${message}`);
    Object.defineProperty(this, "diagnostics", { value: errors });
    Object.defineProperty(this, REPORT, { value: errors.map((error) => error.report).join("\n") });
  }
}
