export type Language = "hcl" | "dax" | "shen" | "pocket" | "json";

/** The options that change what a program means. A language ignores those that are not its own. */
export interface Settings {
  /** Shen: check types. */
  typeCheck?: boolean;
  /** Hot Cocoa Lisp: the functions of the `underscore` package are global. */
  underscore?: boolean;
  /** Pocket Lisp and JSON Lisp: stop the program after this many steps. */
  stepBudget?: number;
}

export interface Options extends Settings {
  /** By default, the language that the extension of `filename` names. */
  lang?: Language;
  /** The name in errors and source maps. Relative imports start from it. */
  filename?: string;
  /** Gives another Lisp file that the source needs, or throws. By default, Node reads the disk. */
  readFile?(path: string): string | Uint8Array;
}

export interface CompileOptions extends Options {
  /** By default `"esm"`. An IIFE holds all the Lisp files that the source imports. */
  format?: "esm" | "cjs" | "iife";
}

export interface RunOptions extends Options {
  /** Variables that the program sees in place of the globals of the same names, such as `console`. */
  globals?: Record<string, unknown>;
  /** Gives the namespace of an import that is not a Lisp file. By default, `import()` does. */
  importModule?(specifier: string, importer: string): object | Promise<object>;
}

/** Lines and columns count from 1, in characters. They are missing if no place is to blame. */
export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  notes: string[];
  /** The fix. */
  help?: string;
  file?: string;
  line?: number;
  column?: number;
  endLine?: number;
  /** Just past the last character. */
  endColumn?: number;
  /** The text of `line`. */
  lineText?: string;
  /** All of this, laid out as the command line shows it. */
  report: string;
}

export interface Compiled {
  /** Empty after an error. */
  code: string;
  /** The source map, as JSON text. Empty after an error. */
  map: string;
  /** Errors, then warnings. */
  diagnostics: Diagnostic[];
  /** The code compiles more code as it runs, and so imports this package. */
  needsCompiler: boolean;
}

export class CompileError extends Error {
  constructor(diagnostics: Diagnostic[]);
  readonly diagnostics: Diagnostic[];
}

/** Compiles a source to JavaScript. A mistake in the source is a diagnostic, never an exception. */
export function compile(source: string, options?: CompileOptions): Compiled;

/**
 * Runs a source with a runtime of its own, and gives its exports. It rejects with a
 * {@link CompileError}, or with what the program threw. The program can do all that the caller can.
 */
export function run(source: string, options?: RunOptions): Promise<Record<string, any>>;

/** Offers the compiler to built code that calls `eval`. Only an IIFE needs this done for it. */
export function connect(): void;
