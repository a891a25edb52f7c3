// Hashing, dictionaries whose keys compare as `=` does, and property lists.

import { $Cons, $describe, $equal, $list, $mismatch, $nameOf, $number } from "../../klambda/runtime/data.js";
import { $missing } from "./values.js";

/** Equal values hash alike. Only the first parts of a value count, so cycles do no harm. @param {unknown} value */
function $hashOf(value) {
  let hash = 0;
  const pending = [value];
  for (let parts = 0; parts < 256 && pending.length > 0; parts++) {
    const part = pending.pop();
    if (part instanceof $Cons) pending.push(part.tail, part.head);
    else if (Array.isArray(part)) pending.push(...part.slice(0, 16));
    else if (typeof part !== "object" && typeof part !== "function") {
      const text = typeof part === "symbol" ? $nameOf(part) : String(part);
      for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 16777619);
    }
    hash = (hash + parts + 1) | 0;
  }
  return hash >>> 0;
}

/** Never 0, so that the result can index a vector. @param {unknown} value @param {unknown} limit */
export function $hash(value, limit) {
  return $hashOf(value) % $number(limit) || 1;
}

class $Dictionary {
  constructor() {
    /** @type {Map<unknown, any>} */
    this.entries = new Map();
    /** The keys that are lists or vectors, by hash. @type {Map<number, unknown[]>} */
    this.compounds = new Map();
  }

  /** The one key in `entries` that equals this one. @param {unknown} key @param {boolean} adds */
  own(key, adds) {
    if (typeof key !== "object" || key === null) return key;
    const hash = $hashOf(key);
    const alike = this.compounds.get(hash) ?? [];
    const found = alike.find((other) => $equal(key, other));
    if (!found && adds) this.compounds.set(hash, [...alike, key]);
    return found ?? key;
  }

  /** @param {unknown} key */
  get(key) {
    return this.entries.get(this.own(key, false));
  }

  /** @param {unknown} key */
  has(key) {
    return this.entries.has(this.own(key, false));
  }

  /** @template T @param {unknown} key @param {T} value */
  set(key, value) {
    this.entries.set(this.own(key, true), value);
    return value;
  }

  /** @param {unknown} key */
  delete(key) {
    this.entries.delete(this.own(key, false));
  }

  toString() {
    return `<Dict ${this.entries.size}>`;
  }
}

export const $properties = new $Dictionary();

/** @param {unknown} value */
function $dictionary(value) {
  if (!(value instanceof $Dictionary)) throw $mismatch(value, "a dictionary");
  return value;
}

/** @param {unknown} size It grows as needed. */
export function $newDictionary(size) {
  $number(size);
  return new $Dictionary();
}

/** @param {unknown} value */
export function $isDictionary(value) {
  return value instanceof $Dictionary;
}

/** @param {unknown} dictionary @param {unknown} key @param {unknown} value */
export function $setKey(dictionary, key, value) {
  return $dictionary(dictionary).set(key, value);
}

/** @param {unknown} dictionary @param {unknown} key */
export function $seekKey(dictionary, key) {
  const value = $dictionary(dictionary).get(key);
  return value !== undefined || $dictionary(dictionary).has(key) ? value : $missing;
}

/** @param {unknown} dictionary @param {unknown} key */
export function $keyValue(dictionary, key) {
  const value = $seekKey(dictionary, key);
  if (value === $missing) throw new Error(`${$describe(key)} is not in this dictionary`);
  return value;
}

/** @param {unknown} dictionary @param {unknown} key */
export function $removeKey(dictionary, key) {
  $dictionary(dictionary).delete(key);
  return key;
}

/** @param {unknown} dictionary */
export function $keyCount(dictionary) {
  return $dictionary(dictionary).entries.size;
}

/** @param {unknown} dictionary */
export function $keyList(dictionary) {
  return $list([...$dictionary(dictionary).entries.keys()]);
}

/**
 * A store has a dictionary for each attribute, since attributes are few and subjects many.
 * @param {unknown} subject @param {unknown} attribute @param {unknown} value @param {unknown} store
 */
export function $putProperty(subject, attribute, value, store) {
  const attributes = $dictionary(store);
  return $dictionary(attributes.get(attribute) ?? attributes.set(attribute, new $Dictionary())).set(subject, value);
}

/** @param {unknown} subject @param {unknown} attribute @param {unknown} store */
export function $seekProperty(subject, attribute, store) {
  const subjects = $dictionary(store).get(attribute);
  return subjects ? $seekKey(subjects, subject) : $missing;
}

/** @param {unknown} subject @param {unknown} attribute @param {unknown} store */
export function $getProperty(subject, attribute, store) {
  const value = $seekProperty(subject, attribute, store);
  if (value === $missing) throw new Error(`${$describe(subject)} has no attribute ${$describe(attribute)}`);
  return value;
}

/** @param {unknown} subject @param {unknown} attribute @param {unknown} store */
export function $removeProperty(subject, attribute, store) {
  const subjects = $dictionary(store).get(attribute);
  if (subjects) $dictionary(subjects).delete(subject);
  return subject;
}
