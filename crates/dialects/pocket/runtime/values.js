// Bools, Strings and functions are JavaScript's own, and a Vector is an array. A HashMap is an
// object with `$` before each key, which keeps the keys in order and away from all that objects
// inherit. Every other value has a `kind`. What gives no value, as `print` does, gives `undefined`.

import { $spend } from "../../../dialect/runtime/hosted.js";
import { $exponent, $isFinite, $isNumber } from "./decimal.js";

/** @typedef {any} Value */

export const $NOTHING = Object.freeze({ kind: "Nothing" });

class $Just {
  /** @param {Value} value */
  constructor(value) {
    this.value = value;
  }

  get kind() {
    return "Just";
  }
}

/** @param {Value} value */
export function $maybe(value) {
  return $typeof(value) === "Nothing" ? $NOTHING : new $Just(value);
}

/** @param {Value} value @returns {string} */
export function $typeof(value) {
  if (typeof value === "number") return "Number";
  if (typeof value === "string") return "String";
  if (typeof value === "boolean") return "Bool";
  if (typeof value === "function") return "Function";
  if (value === undefined) return "Nothing";
  return Array.isArray(value) ? "Vector" : (value.kind ?? "HashMap");
}

/** @param {Value} value Its type, as a message names it. */
export function $aType(value) {
  const type = $typeof(value);
  return type === "Nothing" ? type : `a ${type}`;
}

/** @param {string} name @param {string} wanted @param {Value[]} found @returns {never} */
export function $wrongType(name, wanted, ...found) {
  throw new Error(`\`${name}\` needs ${wanted}, but got ${found.map($aType).join(" and ")}`);
}

/** @param {Value} value @param {string} type @param {string} name */
export function $expect(value, type, name) {
  return $typeof(value) === type ? value : $wrongType(name, `a ${type}`, value);
}

/** @param {Value} value @param {string} name @returns {import("./decimal.js").Numeric} */
export function $numeric(value, name) {
  return $isNumber(value) ? value : $wrongType(name, "a Number", value);
}

/** @param {Value} value @param {string} name */
export function $wholeNumber(value, name) {
  if ($isFinite($numeric(value, name)) && $exponent(value) >= 0) return value;
  throw new Error(`\`${name}\` needs a whole number, but got ${value}`);
}

/** @param {Value} value */
export function $test(value) {
  return typeof value === "boolean" ? value : $notCondition(value);
}

/** @param {Value} value @returns {never} */
function $notCondition(value) {
  throw new Error(`a condition must be a Bool, but this is ${$aType(value)}`);
}

/** @param {string} text Counts making or reading it against the budget. */
export function $counted(text) {
  $spend(text.length >> 6);
  return text;
}

/** @param {string} name @returns {never} */
export function $unbound(name) {
  throw new Error(`\`${name}\` is not defined`);
}

/** @param {string} name @returns {never} */
export function $locked(name) {
  throw new Error(`\`${name}\` is a standard name, so it cannot be defined at the top level`);
}

/** @param {Value} value */
export function $Bool(value) {
  return $expect(value, "Bool", "Bool");
}

/** @param {Value} value */
export function $Int(value) {
  return $wholeNumber(value, "Int");
}

/** @param {Value} value */
export function $Float(value) {
  return $numeric(value, "Float");
}

/** @param {Value} value */
export function $String(value) {
  return $expect(value, "String", "String");
}

/** @param {Value} value No value ever changes, so each is its own copy. */
export function $copy(value) {
  if (["Number", "Fraction", "String", "Bool", "Vector", "Set"].includes($typeof(value))) {
    return value;
  }
  throw new Error(`${$aType(value)} cannot be copied`);
}

/** @param {Value} value */
export function $deepCopy(value) {
  const items = Array.isArray($copy(value)) ? value : (value.items ?? []);
  if (items.length > 0) $copy(items[0]);
  return value;
}
