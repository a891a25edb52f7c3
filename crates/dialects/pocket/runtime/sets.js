import { $items, $joinVectors } from "./collections.js";
import { $same } from "./operators.js";
import { $expect } from "./values.js";

/** @typedef {import("./values.js").Value} Value */

/** @param {Value} item Equal Numbers have equal texts, and so have equal Fractions. */
function $setKey(item) {
  return typeof item === "object" && !Array.isArray(item) && item.kind ? `${item}` : item;
}

class $ItemSet {
  /** @param {Value[]} items They have one type. */
  constructor(items) {
    if (items.length > 1) $same(items[0], items[1], "Set");
    const keys = (this.keys = new Set());
    this.items = items.filter((item) => keys.size < keys.add($setKey(item)).size);
  }

  get kind() {
    return "Set";
  }

  /** @param {Value} item */
  has(item) {
    if (this.items.length > 0) $same(this.items[0], item, "contains");
    return this.keys.has($setKey(item));
  }

  /** @param {Value[]} items */
  with(items) {
    return new $ItemSet(items);
  }
}

/** @param {Value} collection */
export function $Set(collection) {
  return new $ItemSet($items(collection, "Set"));
}

/** @param {Value} set */
export function $setToList(set) {
  return $items(set, "set-2-list");
}

/**
 * The items of `a` and then of `b`, as far as `keeps` wants them.
 * @param {Value} a @param {Value} b @param {string} name
 * @param {(isInA: boolean, isInB: boolean) => boolean} keeps
 */
function $combine(a, b, name, keeps) {
  const other = new $ItemSet($items(b, name));
  const all = $joinVectors($items($expect(a, "Set", name), name), other.items);
  return new $ItemSet(all.filter((item) => keeps(a.has(item), other.has(item))));
}

/** @param {Value} a @param {Value} b */
export function $union(a, b) {
  return $combine(a, b, "set-union", () => true);
}

/** @param {Value} a @param {Value} b */
export function $difference(a, b) {
  return $combine(a, b, "set-diff", (_, isInB) => !isInB);
}

/** @param {Value} a @param {Value} b */
export function $intersection(a, b) {
  return $combine(a, b, "set-intersection", (isInA, isInB) => isInA && isInB);
}

/** @param {Value} a @param {Value} b */
export function $symmetricDifference(a, b) {
  return $combine(a, b, "set-symmetric-difference", (isInA, isInB) => isInA !== isInB);
}
