// What macros use to make forms, and names as JavaScript spells them (as src/names.rs does).

import { $hasHead, $isNumeric, $join, $map } from "./lists.js";
import { $escape, $inner } from "./text.js";
import { $isObject } from "./values.js";

/** @param {unknown} form */
export function $isStringLiteral(form) {
  return typeof form === "string" && form.startsWith('"');
}

/** @param {unknown} form */
export function $isRawLiteral(form) {
  return typeof form === "string" && form.startsWith("|");
}

export const $reserved = new Set(
  `= == + - % * / < > <= >= and break case catch class const continue debugger default delete do
  else elseif end enum eval export extends false finally for function if import in instanceof let
  load local new nil not or repeat return switch then throw true try typeof until var void while
  with`.split(/\s+/),
);

/** @param {string} name */
export function $isReserved(name) {
  return $reserved.has(name);
}

/** @param {string} name */
export function $identifier(name) {
  if (name === "-") return "_45";
  const spelt = name.replace(/\W/g, (mark) => (mark === "-" ? "_" : String(mark.charCodeAt(0))));
  return /^[A-Za-z_-]/.test(name) && !$reserved.has(name) ? spelt : `_${spelt}`;
}

/** @param {string} name */
export function $isValidId(name) {
  return name === $identifier(name);
}

/** How many times each stem has been asked for. @type {Map<string, number>} */
export const $stems = new Map();

/** @param {string} [name] */
export function $unique(name = "x") {
  // A stem that ended in a digit could run into another stem's count.
  const stem = $identifier(String(name)).replace(/\d$/, (digit) => `${digit}_`);
  const count = $stems.get(stem) ?? 0;
  $stems.set(stem, count + 1);
  return `__${stem}${count || ""}`;
}

/** Whether a value is a list or a plain object, as opposed to a date, say. @param {any} value */
export function $isCompound(value) {
  if (!$isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || prototype === Object.prototype;
}

/** @param {any} value @returns {any} */
export function $quoted(value) {
  if (typeof value === "string") return $escape(value);
  return $isCompound(value) ? $join(["list"], $map($quoted, value)) : value;
}

/** @param {string} literal */
export function $key(literal) {
  return $isValidId($inner(literal)) ? $inner(literal) : literal;
}

/** @param {(value: any) => any} change @param {any} list */
export function $mapo(change, list) {
  const entries = [];
  for (const key in list) {
    const result = change(list[key]);
    const literal = $isNumeric(key) ? Number(key) : $isStringLiteral(key) ? key : $escape(key);
    if (result != null) entries.push(literal, result);
  }
  return entries;
}

/** @param {any} pattern @param {unknown} form @returns {any[]} */
export function $bind(pattern, form) {
  if (!$isObject(pattern)) return [pattern, form];
  const whole = $unique("id");
  const parts = Object.entries(pattern).flatMap(([key, part]) => {
    const quoted = ["quote", $isNumeric(key) ? Number(key) : key];
    const value = key === "rest" ? ["cut", whole, pattern.length] : ["get", whole, quoted];
    return $bind(part === true ? key : part, value);
  });
  return [whole, form, ...parts];
}

/** `%function` takes any parameters that `fn` does. @param {unknown} parameters @param {any} body */
export function $bindAll(parameters, body) {
  return [parameters, $join(["do"], body)];
}

/** @param {any[]} branches */
export function $expandIf(branches) {
  const odd = branches.length % 2;
  let otherwise = odd ? branches.slice(-1) : [];
  for (let i = branches.length - odd - 2; i >= 0; i -= 2) {
    otherwise = [["%if", branches[i], branches[i + 1], ...otherwise]];
  }
  return otherwise;
}

/** @param {unknown} form */
export function $lower(form) {
  return form;
}

/** @param {unknown} form */
export function $isInfix(form) {
  const operators = ["not", "and", "or", "cat", "+", "-", "*", "/", "%", "=", "<", ">", "<=", ">="];
  return $isObject(form) && operators.includes(form[0]);
}

/** @param {unknown} form */
export function $isImmediateCall(form) {
  return $isObject(form) && $hasHead(form[0], "%function");
}
