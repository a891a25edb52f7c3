// A list is an array, and no native changes one. Those that only cut or join take strings too.

import { $spend } from "../../../dialect/runtime/hosted.js";
import { $callable, $items, $variadic, $weighed } from "./functions.js";

export const $list = $variadic((items) => items.slice());

// A program reads only what data itself holds, so nothing leads to a prototype or a constructor.
// Compiled code does the read itself, after one of these checks, so that an engine can tune each.

const $EMPTY = Object.freeze(Object.create(null));
const $ABSENT = Symbol("absent");

/** @param {any} object For a read by number, which finds nothing inherited. */
export const $data = (object) => object ?? $unreadable(object);

/** @param {unknown} object @returns {never} */
function $unreadable(object) {
  throw new Error(`${object} has no items or properties to read`);
}

/** @param {any} object @param {string} name */
function $owns(object, name) {
  return typeof object !== "function" && Object.prototype.hasOwnProperty.call($data(object), name);
}

/** @param {any} object For a read of `length`. */
export const $sized = (object) =>
  Array.isArray(object) || typeof object === "string" || $owns(object, "length") ? object : $EMPTY;

/** @param {any} object @param {string} name For a read of a name that plain objects do not inherit. */
export const $record = (object, name) => $isPlain(object) || $owns(object, name) ? object : $EMPTY;

/** @param {any} object Reading `constructor` shows the engine its shape, and so its prototype. */
const $isPlain = (object) =>
  $data(object).constructor === Object && Object.getPrototypeOf(object) === Object.prototype;

/** @param {any} object @param {unknown} key Gives a key that is safe to read from the object. */
export const $key = (object, key) =>
  typeof key === "number" && object !== null && object !== undefined ? key : $ownKey(object, key);

/** @param {any} object @param {unknown} key */
const $ownKey = (object, key) => {
  const name = typeof key === "string" ? key : String($weighed(key));
  // No name that a plain object inherits is shorter than `valueOf`.
  return (name.length < 7 && $isPlain(object)) || $owns(object, name) ? name : $ABSENT;
};

/** @param {any} object @param {unknown} key */
export function $property(object, key) {
  return $data(object)[$key(object, key)];
}

/** @param {unknown} list @param {unknown} index */
export function $nth(list, index) {
  return $property(list, index);
}

/** @param {unknown} list */
export function $head(list) {
  return $data(list)[0];
}

/** @param {any} list */
export function $last(list) {
  const index = $sized(list).length - 1;
  return list[index];
}

/** @param {unknown} list @param {string} name */
function $sequence(list, name) {
  return typeof list === "string" ? $weighed(list) : $items(list, name);
}

/** @param {unknown} list */
export function $tail(list) {
  return $sequence(list, "tail").slice(1);
}

/** @param {unknown} list */
export function $init(list) {
  return $sequence(list, "init").slice(0, -1);
}

/** @param {unknown} list */
export function $reverse(list) {
  return $items(typeof list === "string" ? list.split("") : list, "reverse").slice().reverse();
}

/** @param {unknown} list @param {unknown} item */
export function $conj(list, item) {
  return typeof list === "string" ? $concat(list, [item]) : [...$items(list, "conj"), item];
}

/** @param {unknown} list @param {any} more */
export function $concat(list, more) {
  if (typeof list === "string") return $weighed(list) + $weighed(more);
  if (Array.isArray(more)) $spend(more.length);
  return $items(list, "concat").concat(more);
}

/** @param {unknown} f @param {unknown} list */
export function $map(f, list) {
  const convert = $callable(f);
  return $items(list, "map").map((item) => convert(item));
}

/** @param {unknown} f @param {unknown} list */
export function $filter(f, list) {
  const accepts = $callable(f);
  return $items(list, "filter").filter((item) => accepts(item));
}

/** @param {unknown} f @param {unknown} start @param {unknown} list */
export function $reduce(f, start, list) {
  const combine = $callable(f);
  return $items(list, "reduce").reduce((result, item) => combine(result, item), start);
}

/** @param {unknown} list @param {unknown} f It is called for every item. */
export function $any(list, f) {
  return $filter(f, $items(list, "any")).length > 0;
}

/** @param {unknown} list @param {unknown} f It is called for every item. */
export function $every(list, f) {
  const items = $items(list, "every");
  return $filter(f, items).length === items.length;
}
