// Each operator settles small whole numbers at once, and is short enough for an engine to inline.
// Asking first whether a result fits 32 bits lets the engine keep to integer instructions.

import { $orderStrings } from "./collation.js";
import { $joinVectors } from "./collections.js";
import { $isNumber, $isSafe, $negated, $orderNumbers, $over, $plus, $times } from "./decimal.js";
import { $counted, $expect, $typeof, $wrongType } from "./values.js";

/** @typedef {import("./values.js").Value} Value */

/** @param {Value} a @param {Value} b @returns {Value} */
export const $add = (a, b) => {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if ((sum | 0) === sum || $isSafe(sum)) return sum;
  }
  return $addOthers(a, b);
};

/** @param {Value} a @param {Value} b @returns {Value} */
export const $subtract = (a, b) => {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if ((difference | 0) === difference || $isSafe(difference)) return difference;
  }
  return $subtractOthers(a, b);
};

/** @param {Value} a @param {Value} b @returns {Value} */
export const $multiply = (a, b) => {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b;
    if ((product | 0) === product || $isSafe(product)) return product;
  }
  return $multiplyOthers(a, b);
};

/** @param {Value} a @param {Value} b @returns {Value} */
export function $divide(a, b) {
  if (typeof a === "number" && typeof b === "number" && a % b === 0) return a / b;
  if (!$areNumbers(a, b, "/")) return a.over(b);
  if (b === 0) throw new Error("cannot divide by zero");
  return $over(a, b);
}

/** @param {Value} a @param {Value} b */
export function $addOthers(a, b) {
  if (typeof a === "string" && typeof b === "string") return $counted(a + b);
  if (Array.isArray(a) && Array.isArray(b)) return $joinVectors(a, b);
  return $areNumbers(a, b, "+") ? $plus(a, b) : a.plus(b);
}

/** @param {Value} a @param {Value} b */
export function $subtractOthers(a, b) {
  return $areNumbers(a, b, "-") ? $plus(a, $negated(b)) : a.plus(b.negated());
}

/** @param {Value} a @param {Value} b */
export function $multiplyOthers(a, b) {
  return $areNumbers(a, b, "*") ? $times(a, b) : a.times(b);
}

/**
 * True for two Numbers, and false for two Fractions.
 * @param {Value} a @param {Value} b @param {string} name
 */
function $areNumbers(a, b, name) {
  if ($isNumber(a) && $isNumber(b)) return true;
  if ($typeof(a) === "Fraction" && $typeof(b) === "Fraction") return false;
  const kinds = name === "+" ? "Numbers, Fractions, Strings or Vectors" : "Numbers or Fractions";
  return $wrongType(name, `two ${kinds}`, a, b);
}

/** @param {Value} x */
export function $negate(x) {
  const type = $typeof(x);
  if (type === "Number") return $negated(x);
  return type === "Fraction" ? x.negated() : $wrongType("negate", "a Number or a Fraction", x);
}

/**
 * Negative, zero or positive as `a` is less than, equal to or more than `b`.
 * @param {Value} a @param {Value} b @param {string} name @returns {number}
 */
export function $order(a, b, name) {
  if ($isNumber(a) && $isNumber(b)) return $orderNumbers(a, b);
  const type = $typeof(a);
  if (type === $typeof(b)) {
    if (type === "String") return $orderStrings($counted(a), $counted(b));
    if (type === "Fraction") return a.order(b);
    if (type === "Bool") return a - b;
  }
  return $wrongType(name, "two Numbers, Fractions, Strings or Bools", a, b);
}

/** @param {Value} a @param {Value} b @param {string} name */
export function $same(a, b, name) {
  return typeof a === "string" && typeof b === "string" ? a === b : $order(a, b, name) === 0;
}

/** @param {Value} a @param {Value} b */
export const $equal = (a, b) => {
  if (typeof a === "number" && typeof b === "number") return a === b;
  return $same(a, b, "==");
};

/** @param {Value} a @param {Value} b */
export function $unequal(a, b) {
  if (typeof a === "number" && typeof b === "number") return a !== b;
  return !$same(a, b, "!=");
}

/** @param {Value} a @param {Value} b */
export const $less = (a, b) => {
  if (typeof a === "number" && typeof b === "number") return a < b;
  return $order(a, b, "<") < 0;
};

/** @param {Value} a @param {Value} b */
export const $atMost = (a, b) => {
  if (typeof a === "number" && typeof b === "number") return a <= b;
  return $order(a, b, "<=") <= 0;
};

/** @param {Value} a @param {Value} b */
export const $greater = (a, b) => {
  if (typeof a === "number" && typeof b === "number") return a > b;
  return $order(a, b, ">") > 0;
};

/** @param {Value} a @param {Value} b */
export const $atLeast = (a, b) => {
  if (typeof a === "number" && typeof b === "number") return a >= b;
  return $order(a, b, ">=") >= 0;
};

/** @param {Value} a */
export function $not(a) {
  return !(typeof a === "boolean" ? a : $expect(a, "Bool", "not"));
}

/** @param {Value} a @param {Value} b */
export function $and(a, b) {
  const areBools = typeof a === "boolean" && typeof b === "boolean";
  return areBools ? a && b : $wrongType("and", "two Bools", a, b);
}

/** @param {Value} a @param {Value} b */
export function $or(a, b) {
  const areBools = typeof a === "boolean" && typeof b === "boolean";
  return areBools ? a || b : $wrongType("or", "two Bools", a, b);
}
