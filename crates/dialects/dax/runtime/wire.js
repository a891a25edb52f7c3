// Forms as JSON, for the compiler. src/wire.rs is the other end.

import { $isCompound } from "./forms.js";
import { $isNumeric, $isPlain } from "./lists.js";
import { $setKey } from "./values.js";

/** Values that the compiler knows only by their positions here. @type {any[]} */
export const $held = [];

/** @type {Map<unknown, number>} */
export const $heldAt = new Map();

/** @param {unknown} value */
export function $hold(value) {
  if (!$heldAt.has(value)) $heldAt.set(value, $held.push(value) - 1);
  return $heldAt.get(value);
}

/**
 * For each list from a source: its span, and the keys that an array cannot have, such as `length`.
 * @type {WeakMap<object, [start: number, end: number, keys: unknown[]]>}
 */
export const $origins = new WeakMap();

/** @param {any} json @returns {any} */
export function $decode(json) {
  if (typeof json !== "object") return json;
  if (json === null) return undefined;
  if (!Array.isArray(json)) return "held" in json ? $held[json.held] : Number(json.number);
  /** @type {any} */
  const list = [];
  for (let i = 3; i < json.length; i++) list.push($decode(json[i]));
  const keys = json[2];
  const awkward = [];
  for (let i = 0; i < keys.length; i += 2) {
    const key = keys[i];
    if (key === "length" || $isNumeric(key)) awkward.push(key, keys[i + 1]);
    else $setKey(list, key, $decode(keys[i + 1]));
  }
  $origins.set(list, [json[0], json[1], awkward]);
  return list;
}

/** @param {unknown} form */
export function $encode(form) {
  const deepest = 2100;
  let room = 2_000_000;

  /** @param {any} value @param {number} depth @returns {unknown} */
  function encode(value, depth) {
    if (--room < 0) throw new RangeError("this form is too large");
    if (value == null) return null;
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (Object.is(value, -0)) return { number: "-0" };
    if (typeof value === "number") return Number.isFinite(value) ? value : { number: `${value}` };
    if (!$isCompound(value)) return { held: $hold(value) };
    if (depth > deepest) throw new RangeError("this form is nested too deeply, or contains itself");
    const [start, end, awkward] = $origins.get(value) ?? [0, 0, []];
    const keys = [...awkward];
    /** @type {unknown[]} */
    const json = [start, end, keys];
    const isArray = Array.isArray(value);
    for (let i = 0; isArray && i < value.length; i++) json.push(encode(value[i], depth + 1));
    for (const key of $isPlain(value) ? [] : Object.keys(value)) {
      if (!isArray || !$isNumeric(key)) keys.push(key, encode(value[key], depth + 1));
    }
    return json;
  }

  return encode(form, 0);
}
