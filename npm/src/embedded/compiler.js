// The one compiler behind the Pocket and JSON Lisp APIs, and the code that it has made.
// crates/dialect/src/hosted/embedded.rs is the other end.

import { Session } from "../compiler/hosted.js";
import { Crash } from "../compiler/machine.js";

/** The reader's own limit. A tree that holds itself reaches it too. */
const MOST_DEPTH = 2000;

/** How many characters of code a cache keeps for each of its two generations. */
const GENERATION_SIZE = 2 ** 19;

/** @type {Session | undefined} */
let session;

/** @param {string} language @param {object} message */
export function request(language, message) {
  try {
    return (session ??= new Session()).request(language, message);
  } catch (error) {
    if (error instanceof Crash) session = undefined;
    throw error;
  }
}

/** @param {number} depth */
export function checkDepth(depth) {
  if (depth > MOST_DEPTH) throw new RangeError(`forms are nested more than ${MOST_DEPTH} deep here`);
}

/** Compiled code by the request that gives it. What is not used for a generation is dropped. */
export class Codes {
  #language;
  #helpers;
  /** @type {Map<string, { code: any, size: number }>} */
  #recent = new Map();
  /** @type {Map<string, { code: any, size: number }>} */
  #older = new Map();
  #size = 0;

  /** @param {string} language @param {object} helpers What the code calls. */
  constructor(language, helpers) {
    this.#language = language;
    this.#helpers = helpers;
  }

  /** @param {string} key Tells this request from all others. @param {() => object} message */
  get(key, message) {
    let entry = this.#recent.get(key);
    if (entry) return entry.code;
    entry = this.#older.get(key) ?? this.#compile(message(), key.length);
    if (this.#size > GENERATION_SIZE) [this.#older, this.#recent, this.#size] = [this.#recent, new Map(), 0];
    this.#recent.set(key, entry);
    this.#size += entry.size;
    return entry.code;
  }

  /** @param {object} message @param {number} keySize */
  #compile(message, keySize) {
    const { code } = request(this.#language, message);
    const make = globalThis.eval(`${code}\n//# sourceURL=polylisp:${this.#language}`);
    return { code: make(this.#helpers), size: code.length + keySize };
  }
}
