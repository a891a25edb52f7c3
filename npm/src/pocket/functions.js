// Functions as values, and what calling one means.

import { $tailCall } from "../../dist/crates/dialect/runtime/hosted.js";
import { $at, running } from "../embedded/running.js";

/** @typedef {import("../../dist/crates/dialect/runtime/hosted.js").Callable} Callable */

/** The interpreter that is at work, which the host's functions get as `this`. */
export const current = { interpreter: /** @type {any} */ (undefined), globals: /** @type {unknown} */ (undefined) };

/** The key of a function's code, which takes exactly as many arguments as the function does. */
const CODE = Symbol("code");

export class PLFunction {
  static kind = "Function";

  /** @param {number} arity -1 for any. @param {Callable} code */
  constructor(arity, code, name = "lambda") {
    this.arity = arity;
    this.name = name;
    this[CODE] = code;
  }

  /** @param {{ evalFn: Function }} interpreter @param {unknown} _ @param {unknown[]} operands */
  call(interpreter, _, operands) {
    return interpreter.evalFn(this, operands);
  }

  toString() {
    return `<${this.name} function>`;
  }

  toJS() {
    return this.toString();
  }

  debugTypeOf() {
    return PLFunction.kind;
  }
}

/** @param {any} value A function, or an object with a `call` as ours have. */
export const isFunction = (value) => typeof value?.call === "function";

/**
 * The code that does what calling `value` with so many arguments means.
 * @param {any} value @param {number} count @param {unknown} node @returns {Callable}
 */
export function $callee(value, count, node) {
  return value instanceof PLFunction && value.arity === count ? value[CODE] : adapt($at(node, value), count);
}

/** A function that the host gave otherwise than as a global. @param {any} value */
function adopt(value) {
  if (!isFunction(value)) throw new Error(`only a function can be called, but this is \`${textOf(value)}\``);
  const { interpreter, globals } = current;
  if (typeof value === "function") return new PLFunction(value.length || -1, value.bind(interpreter));
  return new PLFunction(-1, (...values) => value.call(interpreter, globals, values));
}

/** @param {unknown} value @param {number} count @returns {Callable} */
function adapt(value, count) {
  const { arity, name, [CODE]: code } = value instanceof PLFunction ? value : adopt(value);
  if (arity === count || arity < 0) return code;
  if (count < arity) return (...given) => new PLFunction(arity - count, partial(code, given), name);
  return function overfull(...given) {
    const { node } = running;
    const result = $at(node, code(...given.slice(0, arity)));
    if (isFunction(result)) return $tailCall(this, overfull, $callee(result, count - arity, node), given.slice(arity));
    throw new Error(`this function takes ${arity} argument${arity === 1 ? "" : "s"}, but got ${count}`);
  };
}

/** @param {Callable} whole @param {unknown[]} given @returns {Callable} */
function partial(whole, given) {
  return function curried(...rest) {
    return $tailCall(this, curried, whole, [...given, ...rest]);
  };
}

/** A value as `print` writes it. @param {any} value */
export function textOf(value) {
  if (value === undefined) return "Nothing";
  if (typeof value === "function") return "<lambda function>";
  return typeof value === "object" && value !== null && !value.toString ? "[object Object]" : String(value);
}
