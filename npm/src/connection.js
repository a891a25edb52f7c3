import { Session } from "./compiler/whole.js";

/** Where built modules look for the compiler. */
const GLOBAL = Symbol.for("polylisp");

/**
 * The one compiler that all built modules of this realm share.
 * @param {() => Session} [open] Gives its session, if there is none yet.
 * @returns {import("./compiler/session.js").Compiler}
 */
export function connected(open = () => new Session()) {
  if (!(GLOBAL in globalThis)) Object.defineProperty(globalThis, GLOBAL, { value: open().compiler });
  return Reflect.get(globalThis, GLOBAL);
}
