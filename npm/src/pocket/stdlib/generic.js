// The functions that work on any value that has the right method, such as one of the host's own.

import { $toJson, $write } from "../../../dist/crates/dialects/pocket/runtime/text.js";
import { Just, PLHashMap, Sequence, copyOf, describe, jsonOf, textOf } from "./collections.js";
import { Ordering, PLBool, PLString, Scalar } from "./scalars.js";
import { areAlike, areEqual, having, refuse, typeName } from "./types.js";

/**
 * @typedef {(a: any) => any} Unary
 * @typedef {(a: any, b: any) => any} Binary
 * @typedef {{ evalFn(f: unknown, values: unknown[]): unknown }} Interpreter
 */

// Each calls its method itself, and not through a shared function, so that an engine inlines it.

/** @type {Binary} */
export const add = (a, b) => (a?.add && areAlike(a, b) ? a.add(b) : refuse("+", a, b));
/** @type {Binary} */
export const subtract = (a, b) => (a?.subtract && areAlike(a, b) ? a.subtract(b) : refuse("-", a, b));
/** @type {Binary} */
export const multiple = (a, b) => (a?.multiple && areAlike(a, b) ? a.multiple(b) : refuse("*", a, b));
/** @type {Binary} */
export const divide = (a, b) => (a?.divide && areAlike(a, b) ? a.divide(b) : refuse("/", a, b));
/** @type {Unary} */
export const negate = (a) => having(a, "negate", "negate").negate();
/** @type {Unary} */
export const not = (a) => having(a, "not", "not").not();
/** @type {Binary} */
export const and = (a, b) => having(a, "and", "and").and(b);
/** @type {Binary} */
export const or = (a, b) => having(a, "or", "or").or(b);

/** @type {Binary} */
export const equals = (a, b) => (a?.equals && areAlike(a, b) ? a.equals(b) : refuse("==", a, b));
/** @type {Binary} */
export const notEquals = (a, b) => (a?.equals && areAlike(a, b) ? a.equals(b).not() : refuse("!=", a, b));
/** @type {Binary} */
export const lessThen = (a, b) => (a?.lt && areAlike(a, b) ? a.lt(b) : new PLBool(order(a, b, "<") === Ordering.Less));
/** @type {Binary} */
export const greaterThen = (a, b) => (a?.gt && areAlike(a, b) ? a.gt(b) : new PLBool(order(a, b, ">") === Ordering.Greater));
/** @type {Binary} */
export const lessOrEqual = (a, b) => new PLBool(areEqual(a, b, "<=") || lessThen(a, b).value);
/** @type {Binary} */
export const greaterOrEqual = (a, b) => new PLBool(areEqual(a, b, ">=") || greaterThen(a, b).value);

/** @param {any} a @param {any} b @param {string} name */
const order = (a, b, name) => (a?.partialCmp && areAlike(a, b) ? a.partialCmp(b) : refuse(name, a, b));

/** @type {Unary} */
export const count = (collection) => having(collection, "count", "count").count();
/** @type {Binary} */
export const contains = (item, collection) => having(collection, "contains", "contains").contains(item);
/** @type {Binary} */
export const get = (collection, key) => having(collection, "index", "get").index(key);
/** @param {unknown} from @param {unknown} to @param {unknown} collection */
export const slice = (from, to, collection) => having(collection, "slice", "slice").slice(from, to);

/** @this {Interpreter} @param {unknown} f @param {unknown} collection */
export function map(f, collection) {
  return having(collection, "map", "map").map((/** @type {unknown} */ item) => this.evalFn(f, [item]));
}

/** @this {Interpreter} @param {unknown} f @param {unknown} collection */
export function filter(f, collection) {
  return having(collection, "filter", "filter").filter((/** @type {unknown} */ item) => this.evalFn(f, [item]));
}

/** @this {Interpreter} @param {unknown} start @param {unknown} f @param {unknown} collection */
export function reduce(start, f, collection) {
  return having(collection, "reduce", "reduce").reduce(start, /** @type {Binary} */ (total, item) => this.evalFn(f, [total, item]));
}

/** @type {Unary} */
export const copy = (value) => copyOf(value);
/** @type {Unary} */
export const deepCopy = (value) => (value?.deepCopy ? value.deepCopy() : copyOf(value));
/** @type {Unary} */
export const str = (value) => new PLString(textOf(value));

/** @type {Unary} */
export function debugTypeOf(value) {
  const name = typeName(value);
  const type = value?.debugTypeOf?.() ?? (name === "Nothing" || name === "Function" ? name : "<unknown>");
  return typeof type === "string" ? new PLString(type) : type;
}

/** A Number keeps all its digits, and a HashMap the order of its keys. @type {typeof describe} */
function describeAsJson(value) {
  while (value instanceof Just) value = value.value;
  if (value instanceof Scalar) return $toJson(value.plain);
  if (value instanceof Sequence) return describe(value);
  if (!(value instanceof PLHashMap)) return JSON.stringify(typeof value === "function" ? textOf(value) : jsonOf(value)) ?? "null";
  const labels = Array.from(value.entries.keys(), (key) => `${JSON.stringify(key)}:`);
  return { open: "{", close: "}", between: ",", items: [...value.entries.values()], labels };
}

/** @type {Unary} */
export const toJSON = (value) => new PLString($write(value, describeAsJson));
