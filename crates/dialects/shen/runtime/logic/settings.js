// The switches and counters of Prolog and of the type checker.

import { $boolean, $describe, $number, $raise } from "../../../klambda/runtime/data.js";
import { $checker } from "./datatypes.js";
import { $logic } from "./terms.js";

/**
 * @param {string} name
 * @param {unknown} sign
 */
function $isPlus(name, sign) {
  if (sign !== Symbol.for("+") && sign !== Symbol.for("-")) $raise(`${name} expects a + or a -`);
  return sign === Symbol.for("+");
}

/** @param {unknown} sign */
export function $setOccursCheck(sign) {
  return $boolean(($logic.occursCheck = $isPlus("occurs-check", sign)));
}

export function $hasOccursCheck() {
  return $logic.occursCheck;
}

/** @param {unknown} sign */
export function $setSpy(sign) {
  return $boolean(($checker.spies = $isPlus("spy", sign)));
}

export function $isSpying() {
  return $checker.spies;
}

/** @param {unknown} sign */
export function $setTypeTheory(sign) {
  return $boolean(($checker.usesTheory = $isPlus("enable-type-theory", sign)));
}

export function $hasTypeTheory() {
  return $checker.usesTheory;
}

/**
 * A negative number asks for the limit as it is.
 * @param {string} name
 * @param {unknown} wanted
 * @param {number} current
 */
function $newLimit(name, wanted, current) {
  const limit = $number(wanted);
  if (limit < 0) return current;
  return Number.isInteger(limit) ? limit : $raise(`${name} expects an integer, not ${$describe(wanted)}`);
}

/** @param {unknown} count */
export function $maxInferences(count) {
  return ($checker.maxInferences = $newLimit("maxinferences", count, $checker.maxInferences));
}

/** @param {unknown} size */
export function $prologMemory(size) {
  return ($logic.memory = $newLimit("prolog-memory", size, $logic.memory));
}

export function $inferences() {
  return $logic.inferences;
}

export function $resetInferences() {
  return ($logic.inferences = 0);
}

/** @param {unknown} value */
export function $received(value) {
  return value;
}
