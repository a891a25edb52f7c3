// A function has a fixed arity, which is its `length`, unless its `arity` is -1 for any.
// Reading `length` is slow, so `arity` keeps it.

import { $tailCall } from "../../../dialect/runtime/hosted.js";
import { $str } from "./text.js";
import { $aType, $expect, $test } from "./values.js";

/**
 * @typedef {import("./values.js").Value} Value
 * @typedef {import("../../../dialect/runtime/hosted.js").Callable & { arity?: number }} Callable
 */

/** @param {number} arity @param {Callable} code */
export function $lambda(arity, code) {
  code.arity = arity;
  return code;
}

/** @param {Value} value @returns {number} */
export function $arity(value) {
  if (typeof value === "function") return (value.arity ??= value.length);
  throw new Error(`only a function can be called, but this is ${$aType(value)}`);
}

/**
 * A function that does what calling `value` with so many arguments means.
 * @param {Value} value @param {number} count @returns {Callable}
 */
export function $callee(value, count) {
  return value?.arity === count ? value : $adapt(value, count);
}

/** @param {Value} value @param {number} count @returns {Callable} */
function $adapt(value, count) {
  const arity = $arity(value);
  if (arity === count || arity < 0) return value;
  if (count < arity) return (...given) => $partial(value, given);
  return function overfull(...given) {
    const result = value(...given.slice(0, arity));
    if (typeof result === "function") {
      return $tailCall(this, overfull, $callee(result, count - arity), given.slice(arity));
    }
    const wanted = `${arity} argument${arity === 1 ? "" : "s"}`;
    throw new Error(`this function takes ${wanted}, but got ${count}`);
  };
}

/** @param {Callable} whole @param {Value[]} given */
function $partial(whole, given) {
  return $lambda($arity(whole) - given.length, function curried(...rest) {
    return $tailCall(this, curried, whole, [...given, ...rest]);
  });
}

/** @param {Value} value */
export function $const(value) {
  return $lambda(-1, () => value);
}

/**
 * @param {Value} effect
 * @param {() => Value[]} operands Evaluates the arguments anew.
 */
export function $sideEffect(effect, operands) {
  $expect(effect, "Function", "side-effect");
  return $lambda(-1, function perform() {
    const values = operands();
    return $tailCall(this, perform, $callee(effect, values.length), values);
  });
}

/** @param {Value} test The test of a clause of `case`. @param {Value} subject */
export function $matches(test, subject) {
  if (typeof test === "function") return $test($callee(test, 1)(subject));
  if (test === "else") return true;
  throw new Error(`a test of \`case\` must be a function or \`:else\`, but this is ${$aType(test)}`);
}

/** @param {Value} subject @returns {never} */
export function $unmatched(subject) {
  throw new Error(`no clause of \`case\` matches ${$str(subject)}`);
}

/** @param {string} name A core form that needs its operands as they were written, as a value. */
export function $coreForm(name) {
  return $lambda(-1, () => {
    throw new Error(`\`${name}\` can be used only by name, at the start of a list`);
  });
}
