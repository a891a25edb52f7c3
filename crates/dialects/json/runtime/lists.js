// A list is an array, and no native changes one. Those that only cut or join take strings too.

import { $spend } from "../../../dialect/runtime/hosted.js";
import { $callable, $describe, $items, $variadic, $weighed } from "./functions.js";

export const $list = $variadic((items) => items.slice());

/**
 * Reads only what data itself holds, so nothing leads to a prototype or a constructor.
 * @param {any} object @param {any} key
 */
export function $property(object, key) {
  if (object === null || object === undefined) {
    throw new Error(`cannot read ${$describe(key)} of ${object}`);
  }
  const name = typeof key === "number" ? key : String($weighed(key));
  return typeof object !== "function" && Object.hasOwn(object, name) ? object[name] : undefined;
}

/** @param {unknown} list */
export function $length(list) {
  return Array.isArray(list) || typeof list === "string" ? list.length : $property(list, "length");
}

/** @param {any} list @param {unknown} index */
export function $nth(list, index) {
  const isPlain = typeof index === "number" && (Array.isArray(list) || typeof list === "string");
  return isPlain ? list[index] : $property(list, index);
}

/** @param {unknown} list */
export function $head(list) {
  return Array.isArray(list) ? list[0] : $property(list, 0);
}

/** @param {unknown} list */
export function $last(list) {
  return Array.isArray(list) ? list[list.length - 1] : $property(list, $length(list) - 1);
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
