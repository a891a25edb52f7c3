// An instance of the WebAssembly module, which holds any number of compilers. crates/wasm is the
// other end.

import { reason } from "./platform.js";

/**
 * What one compiler needs of JavaScript. Either function may throw.
 * @typedef {object} Client
 * @property {(path: string) => Uint8Array | string} readFile
 * @property {(message: string, realm: number, serve: number) => string} exchange
 */

/** An instance never gives memory back, so one that has grown to this takes no new compilers. */
const LARGEST_MEMORY = 256 * 2 ** 20;

/** What an `exchange` throws after it has cut a macro short. */
export const TOO_SLOW = "too slow";

/** The compiler could not finish a call. */
export class Crash extends Error {}

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const NOTHING = new Uint8Array();

/** @type {Map<WebAssembly.Module, Machine>} */
const shared = new Map();

export class Machine {
  /** @type {any} */
  #exports;
  /** The one whose compiler is at work. @type {Client | undefined} */
  #client;
  /** @type {Uint8Array} */
  #offered = NOTHING;
  #given = "";
  /** A call was cut short, so what it was changing may be in any state. */
  #isDamaged = false;

  /**
   * The instance for a new compiler. Each reserves gigabytes of address space, so they share.
   * @param {WebAssembly.Module} module
   */
  static current(module) {
    let machine = shared.get(module);
    if (!machine || machine.#isDamaged || machine.#memory().length >= LARGEST_MEMORY) {
      shared.set(module, (machine = new Machine(module)));
    }
    return machine;
  }

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    /** @type {Record<string, (...numbers: number[]) => number | void>} */
    const host = {
      take: (at) => {
        this.#memory().set(this.#offered, at >>> 0);
        this.#offered = NOTHING;
      },
      give: (at, length) => void (this.#given = this.#text(at, length)),
      read_file: (at, length) => this.#ask((client) => client.readFile(this.#text(at, length))),
      exchange: (at, length, realm, serve) =>
        this.#ask((client) => client.exchange(this.#text(at, length), realm, serve)),
    };
    this.#exports = new WebAssembly.Instance(module, { host }).exports;
  }

  /** @param {string} settings @returns {number} The new compiler. */
  open(settings) {
    return this.#exports.compiler_open(this.#offer(settings));
  }

  /** @param {number} compiler */
  close(compiler) {
    if (!this.#isDamaged) this.#exports.compiler_close(compiler);
  }

  /**
   * @param {"compiler_command" | "compiler_send"} name
   * @param {Client} client @param {number} compiler @param {string} text
   */
  call(name, client, compiler, text, serve = 0) {
    const [outer, stackTop] = [this.#client, this.#exports.__stack_pointer.value];
    this.#client = client;
    try {
      this.#exports[name](compiler, this.#offer(text), serve);
      return this.#given;
    } catch (/** @type {any} */ cause) {
      this.#isDamaged = true;
      this.#exports.__stack_pointer.value = stackTop;
      // Firefox calls a stack overflow an InternalError.
      const isOverflow = cause instanceof RangeError || cause?.name === "InternalError";
      const message = isOverflow
        ? "this is nested too deeply for the stack of the JavaScript engine"
        : `the compiler failed, which is a bug: ${this.#given || cause}`;
      throw new Crash(message, { cause });
    } finally {
      this.#client = outer;
      this.#given = "";
    }
  }

  /** @param {(client: Client) => Uint8Array | string} question */
  #ask(question) {
    const client = /** @type {Client} */ (this.#client);
    const stackTop = this.#exports.__stack_pointer.value;
    try {
      return this.#offer(question(client));
    } catch (error) {
      this.#isDamaged ||= error === TOO_SLOW;
      // A time limit ends nested calls without running their `finally`.
      this.#client = client;
      this.#exports.__stack_pointer.value = stackTop;
      return ~this.#offer(reason(error));
    }
  }

  /** @param {Uint8Array | string} data */
  #offer(data) {
    this.#offered = typeof data === "string" ? encoder.encode(data) : data;
    return this.#offered.length;
  }

  #memory() {
    return new Uint8Array(this.#exports.memory.buffer);
  }

  /** @param {number} at @param {number} length */
  #text(at, length) {
    return decoder.decode(new Uint8Array(this.#exports.memory.buffer, at >>> 0, length));
  }
}
