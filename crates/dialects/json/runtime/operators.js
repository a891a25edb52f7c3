// The operators as values. A call of one by name is compiled to JavaScript's own operator.

import { $variadic, $weighed } from "./functions.js";

/**
 * @param {string} name
 * @param {(a: any, b: any) => unknown} combine
 * @param {number} [none] The result for no operands, if there is one.
 */
function $fold(name, combine, none) {
  return $variadic((operands) => {
    if (operands.length > 0) return operands.reduce((a, b) => combine($weighed(a), $weighed(b)));
    if (none === undefined) throw new Error(`\`${name}\` needs at least one operand`);
    return none;
  });
}

export const $add = $fold("+", (a, b) => a + b, 0);
export const $subtract = $fold("-", (a, b) => a - b);
export const $multiply = $fold("*", (a, b) => a * b, 1);
export const $divide = $fold("/", (a, b) => a / b);
export const $and = $fold("and", (a, b) => a && b);
export const $or = $fold("or", (a, b) => a || b);
export const $equal = $variadic((operands) => operands.every((each) => each === operands[0]));

/** @param {any} a @param {any} b */
export function $less(a, b) {
  return $weighed(a) < $weighed(b);
}

/** @param {any} a @param {any} b */
export function $atMost(a, b) {
  return $weighed(a) <= $weighed(b);
}

/** @param {any} a @param {any} b */
export function $greater(a, b) {
  return $weighed(a) > $weighed(b);
}

/** @param {any} a @param {any} b */
export function $atLeast(a, b) {
  return $weighed(a) >= $weighed(b);
}

/** @param {unknown} value */
export function $not(value) {
  return !value;
}
