// Exports cross to JavaScript as plain data, and so do the arguments and results of their calls.

import { $vector } from "./collections.js";
import { $exact, $fromDouble, $toDouble } from "./decimal.js";
import { $arity, $callee, $lambda } from "./functions.js";
import { $NOTHING, $typeof } from "./values.js";

/** @typedef {import("./values.js").Value} Value */

// A function or a Fraction that crosses and comes back is what it was before.
const $outside = new WeakMap();
const $inside = new WeakMap();

/** @param {Value} value @param {object} plain */
function $pair(value, plain) {
  $outside.set(value, plain);
  $inside.set(plain, value);
}

/** @param {Value} f */
function $exportFunction(f) {
  const arity = $arity(f);
  /** @param {unknown[]} given As in JavaScript, surplus arguments are ignored. */
  const exported = (...given) => {
    const values = (arity < 0 ? given : given.slice(0, arity)).map((item) => $import(item));
    return $export($callee(f, values.length)(...values));
  };
  Object.defineProperty(exported, "name", { value: f.name });
  return Object.defineProperty(exported, "length", { value: Math.max(0, arity) });
}

/** @param {Value} root @returns {any} */
export function $export(root) {
  if (typeof root === "number") return root + 0;
  if (typeof root === "string" || typeof root === "boolean") return root;
  /** Each collection and its copy, which the loop below fills. @type {Map<Value, any>} */
  const copies = new Map();
  /** @param {Value} value */
  const convert = (value) => {
    while ($typeof(value) === "Just") value = value.value;
    const type = $typeof(value);
    if (type === "Number") return $toDouble(value) + 0;
    if (type === "Nothing") return undefined;
    if (type === "String" || type === "Bool") return value;
    if (type === "Function" || type === "Fraction") {
      if (!$outside.has(value)) $pair(value, $exportOpaque(value));
      return $outside.get(value);
    }
    if (!copies.has(value)) copies.set(value, type === "HashMap" ? {} : []);
    return copies.get(value);
  };
  const plain = convert(root);
  for (const [collection, copy] of copies) {
    if (Array.isArray(copy)) {
      for (const item of collection.items ?? collection) copy.push(convert(item));
      continue;
    }
    for (const [key, item] of Object.entries(collection)) {
      // Assigning to `__proto__` would set the prototype.
      const field = { value: convert(item), enumerable: true, writable: true, configurable: true };
      Object.defineProperty(copy, key.slice(1), field);
    }
  }
  return plain;
}

/** @param {Value} value A function or a Fraction. */
function $exportOpaque(value) {
  if (typeof value === "function") return $exportFunction(value);
  const { numerator, denominator } = value;
  return Object.freeze({ numerator: Number(numerator), denominator: Number(denominator) });
}

/**
 * @param {any} plain
 * @param {Map<object, Value>} [copies] Holds `undefined` for those that are under way.
 * @returns {Value}
 */
function $import(plain, copies) {
  if (typeof plain === "number") return $fromDouble(plain);
  if (typeof plain === "string" || typeof plain === "boolean") return plain;
  if (typeof plain === "bigint") return $exact(plain, 0);
  if (typeof plain === "symbol") throw new TypeError("a symbol cannot be passed to Pocket Lisp");
  if (plain === null || plain === undefined) return $NOTHING;
  if (typeof plain === "function" && !$inside.has(plain)) {
    /** @param {Value[]} values */
    const imported = (...values) => $import(plain(...values.map($export)));
    $pair($lambda(plain.length || -1, imported), plain);
  }
  if ($inside.has(plain)) return $inside.get(plain);

  copies ??= new Map();
  if (!copies.has(plain)) {
    copies.set(plain, undefined);
    copies.set(plain, $importCollection(plain, copies));
  }
  const copy = copies.get(plain);
  if (!copy) throw new TypeError("data that holds itself cannot be passed to Pocket Lisp");
  return copy;
}

/** @param {any} plain @param {Map<object, Value>} copies */
function $importCollection(plain, copies) {
  if (Array.isArray(plain) || plain instanceof Set) {
    return $vector(Array.from(plain, (item) => $import(item, copies)));
  }
  const entries = plain instanceof Map ? [...plain] : Object.entries(plain);
  return Object.fromEntries(entries.map(([key, item]) => [`$${key}`, $import(item, copies)]));
}
