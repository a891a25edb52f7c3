// One compiler, with the program that it serves and that program's one copy of each runtime.

import { CompileError, isError, unplaced } from "./errors.js";
import { Crash, Machine } from "./machine.js";
import { readFromDisk } from "./platform.js";
import { macroRealm, programRealm, requireFrom } from "./realms.js";

/**
 * @typedef {import("../../../crates/dialect/runtime/compiler.js").Chunk} Chunk
 * @typedef {import("../../../crates/dialect/runtime/compiler.js").Compiler} Compiler
 * @typedef {import("../index.js").Diagnostic} Diagnostic
 * @typedef {import("./realms.js").Reply} Reply
 *
 * @typedef {object} SessionOptions
 * @property {boolean} [typeCheck]
 * @property {boolean} [underscore]
 * @property {number} [stepBudget]
 * @property {string} [filename] In Node, `require` and `import()` start from this file.
 * @property {(path: string) => Uint8Array | string} [readFile]
 * @property {Record<string, unknown>} [globals] Seen by the program's code, the runtime's included,
 *   in place of the globals of the same names.
 *
 * @typedef {object} Bridge The bridge, connected in one realm.
 * @property {Compiler} compiler
 * @property {(message: string, serve: number) => Reply} handle
 */

/** The numbers of `Realm` in crates/wasm. */
const [PROGRAM, MACROS] = [0, 1];

/** @type {FinalizationRegistry<[Machine, number]>} */
const dropped = new FinalizationRegistry(([machine, compiler]) => machine.close(compiler));

let sessions = 0;

/** It is freed by `close`, or once neither it nor any code that it has linked can be reached. */
export class Session {
  /** Each subclass has its own. @type {import("./binary.js").Binary} */
  static binary;

  #machine;
  #compiler;
  #options;
  /** @type {import("./machine.js").Client} */
  #client;
  /** @type {Bridge[]} */
  #bridges = [];
  /** The variables around the chunk that is about to run. @type {Map<string, object>} */
  #scopes = new Map();
  #openCalls = 0;
  /** Tells this session's chunks from others' in a stack trace. */
  #tag = `#${++sessions}`;

  /** @param {SessionOptions} [options] */
  constructor(options = {}) {
    const { typeCheck, underscore, stepBudget, readFile = readFromDisk } = options;
    this.#machine = Machine.current(new.target.binary.module);
    this.#options = options;
    this.#client = { readFile, exchange: (...all) => this.#exchange(...all) };
    this.#compiler = this.#machine.open(JSON.stringify({ typeCheck, underscore, stepBudget }));
    dropped.register(this, [this.#machine, this.#compiler], this);
  }

  /** Frees the compiler. Code that it has linked goes on working, unless that needs the compiler. */
  close() {
    // A compiler that is at work is left to the garbage collector.
    if (this.#compiler === 0 || this.#openCalls > 0) return;
    dropped.unregister(this);
    this.#machine.close(this.#compiler);
    this.#compiler = 0;
  }

  /** What the program's code knows as `$compiler()`. */
  get compiler() {
    return this.#bridge(PROGRAM).compiler;
  }

  /**
   * Carries out one of the commands in crates/wasm. After an error the value is `null`.
   * @param {string} command @param {Record<string, any>} [details]
   * @returns {{ value: any, diagnostics: Diagnostic[] }}
   */
  attempt(command, details = {}) {
    const source = details.source?.toWellFormed?.() ?? details.source;
    try {
      return JSON.parse(this.#call("compiler_command", JSON.stringify({ ...details, source, command })));
    } catch (error) {
      if (!(error instanceof Crash)) throw error;
      return { value: null, diagnostics: [unplaced(error.message, details.path)] };
    }
  }

  /**
   * Like `attempt`, but gives only the value, and throws a `CompileError`.
   * @param {string} command @param {Record<string, any>} [details]
   */
  command(command, details) {
    const { value, diagnostics } = this.attempt(command, details);
    if (diagnostics.some(isError)) throw new CompileError(diagnostics);
    return value;
  }

  /**
   * As `compiler.request`, for a request that runs nothing and so needs no bridge.
   * @param {string} language @param {unknown} message
   */
  request(language, message) {
    const { value, error } = JSON.parse(this.#call("compiler_send", JSON.stringify(["serve", language, message])));
    if (error !== undefined) throw new Error(error);
    return value;
  }

  /**
   * Runs a chunk with more variables around it than the session's globals.
   * @param {object} scope @param {Chunk} chunk @param {unknown[]} parameters
   */
  runWithin(scope, chunk, parameters) {
    this.#scopes.set(chunk.name, scope);
    return this.compiler.run(chunk, ...parameters);
  }

  /**
   * Where in the Lisp a line of a stack trace is, if it is in this session's code.
   * @param {string} frame
   * @returns {{ at: number[], place: string, name: string | null } | null}
   */
  locate(frame) {
    const [, script, tag, line, column] = /(polylisp:chunk\/\d+)(#\d+):(\d+):(\d+)/.exec(frame) ?? [];
    if (tag !== this.#tag) return null;
    return this.attempt("locate", { script, line: Number(line) - 1, column: Number(column) - 1 }).value;
  }

  /** @param {"compiler_command" | "compiler_send"} name @param {string} text */
  #call(name, text, serve = 0) {
    if (this.#compiler === 0) throw new Error("this compiler has been closed");
    const outer = this.#openCalls++;
    try {
      return this.#machine.call(name, this.#client, this.#compiler, text, serve);
    } finally {
      this.#openCalls = outer;
    }
  }

  /** @param {string} message @param {number} realm @param {number} serve */
  #exchange(message, realm, serve) {
    const reply = this.#bridge(realm).handle(message, serve);
    if (typeof reply === "string") return reply;
    throw new Error("code that runs while the compiler waits for it cannot await");
  }

  /** @param {number} realm */
  #bridge(realm) {
    return (this.#bridges[realm] ??= this.#connect(realm));
  }

  /** @param {number} kind @returns {Bridge} */
  #connect(kind) {
    const { filename = "[eval]" } = this.#options;
    const realm = kind === MACROS ? macroRealm(filename) : programRealm(filename);
    const require = requireFrom(filename);
    const globals = kind === MACROS ? {} : { ...(require && { require }), ...this.#options.globals };
    /** Answers requests during the innermost open exchange. */
    let serving = 0;
    /** @type {any} */
    let compiler;

    const connect = realm.evaluate(`(() => {${this.command("bridge")}\nreturn connect;})()\n//# sourceURL=polylisp:bridge`);
    const handle = connect({
      send: (/** @type {string} */ request) => {
        if (kind === MACROS && serving === 0) throw new Error("the file has already been compiled");
        return this.#call("compiler_send", request, serving);
      },
      evaluate: (/** @type {string} */ name, /** @type {string} */ code) => {
        const scope = { ...globals, ...this.#scopes.get(name) };
        this.#scopes.delete(name);
        const url = name.startsWith("polylisp:chunk/") ? name + this.#tag : name;
        // On one line with the code's own header, so that positions stay as they are.
        const wrapped = `(function (${Object.keys(scope)}) { return ${code}\n})\n//# sourceURL=${url}`;
        return realm.evaluate(wrapped)(...Object.values(scope));
      },
      publish: (/** @type {Compiler} */ connected) => (compiler = connected),
    });

    return {
      compiler,
      handle(message, serve) {
        const outer = serving;
        serving = serve;
        try {
          return outer === 0 ? realm.outermost(() => handle(message)) : handle(message);
        } finally {
          serving = outer;
        }
      },
    };
  }
}
