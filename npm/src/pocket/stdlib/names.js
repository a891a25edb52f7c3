// The 87 standard names.

import { $shuffle } from "../../../dist/crates/dialects/pocket/runtime/collections.js";
import * as fractions from "../../../dist/crates/dialects/pocket/runtime/fractions.js";
import * as maths from "../../../dist/crates/dialects/pocket/runtime/maths.js";
import { Just, NOTHING, PLHashMap, PLSet, PLVector, textOf } from "./collections.js";
import * as generic from "./generic.js";
import { PLFractionNumber, PLNumber, PLString, fractionOf } from "./scalars.js";
import { expect, having, typeName } from "./types.js";

/** @typedef {(...values: any[]) => unknown} Standard */

/** @param {string} names @param {(name: string, declared: any) => unknown} lift Makes each from the runtime's own. */
function fromMaths(names, lift) {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, lift(name, Reflect.get(maths, `$${name}`))]));
}

/** @param {unknown} value @param {string} name */
const numeric = (value, name) => expect(value, PLNumber, name).plain;

const NUMBERS = {
  ...fromMaths("E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2", (_, constant) => new PLNumber(constant)),
  ...fromMaths(
    `abs sign floor ceil round trunc sqrt cbrt exp log log2 log10
     deg2rad rad2deg sin cos tan asin acos atan asinh acosh atanh`,
    (name, f) => (/** @type {unknown} */ x) => new PLNumber(f(numeric(x, name))),
  ),
  ...fromMaths(
    "min max pow atan2 modulo randomInt",
    (name, f) => (/** @type {unknown} */ a, /** @type {unknown} */ b) => new PLNumber(f(numeric(a, name), numeric(b, name))),
  ),
  random: () => new PLNumber(maths.$random()),
};

/** @type {Record<string, Standard>} */
const FRACTIONS = {
  "number-2-fraction": (places, x) =>
    fractionOf(fractions.$numberToFraction(numeric(places, "number-2-fraction"), numeric(x, "number-2-fraction"))),
  "fraction-2-number": (q) => new PLNumber(fractions.$fractionToNumber(expect(q, PLFractionNumber, "fraction-2-number").plain)),
  reciprocal: (q) => fractionOf(fractions.$reciprocal(expect(q, PLFractionNumber, "reciprocal").plain)),
};

/** @param {PLVector} texts @param {string} name */
function joined(texts, name) {
  return new PLString(texts.walk().map((text) => expect(text, PLString, name).toString()).join(""));
}

/** @type {Record<string, Standard>} */
const COLLECTIONS = {
  head(vector) {
    const { items } = expect(vector, PLVector, "head");
    if (items.length === 0) throw new Error("an empty Vector has no head");
    return items[0];
  },
  tail: (vector) => new PLVector(expect(vector, PLVector, "tail").walk().slice(1)),
  slice: (vector, from, to) => expect(vector, PLVector, "slice").slice(from, to),
  reverse: (vector) => expect(vector, PLVector, "reverse").reverse(),
  shuffle: (collection) => new PLVector($shuffle(having(collection, "walk", "shuffle").items)),
  sum: (vector) => expect(vector, PLVector, "sum").reduce(new PLNumber(0), (a, b) => a.add(expect(b, PLNumber, "sum"))),
  prod: (vector) => expect(vector, PLVector, "prod").reduce(new PLNumber(1), (a, b) => a.multiple(expect(b, PLNumber, "prod"))),
  intersperse: (separator, vector) => expect(vector, PLVector, "intersperse").intersperse(separator),
  join: (vector) => joined(expect(vector, PLVector, "join"), "join"),
  "join-with": (separator, vector) => joined(expect(vector, PLVector, "join-with").intersperse(separator), "join-with"),
  "num-list": (separator, vector) =>
    joined(expect(vector, PLVector, "num-list").map((/** @type {unknown} */ item) => new PLString(textOf(item))).intersperse(separator), "num-list"),

  keys: (map) => new PLVector(expect(map, PLHashMap, "keys").pairs().map(([key]) => new PLString(key))),
  values: (map) => new PLVector(expect(map, PLHashMap, "values").pairs().map(([, item]) => item)),

  Set: (collection) => new PLSet(collection),
  "set-2-list": (set) => new PLVector(having(set, "walk", "set-2-list").walk().slice()),
  "set-union": (a, b) => expect(a, PLSet, "set-union").union(b),
  "set-diff": (a, b) => expect(a, PLSet, "set-diff").difference(b),
  "set-intersection": (a, b) => expect(a, PLSet, "set-intersection").intersection(b),
  "set-symmetric-difference": (a, b) => expect(a, PLSet, "set-symmetric-difference").symmetricDifference(b),
};

/** @type {Record<string, any>} */
export const runtime = {
  "+": generic.add,
  "-": generic.subtract,
  "*": generic.multiple,
  "/": generic.divide,
  "==": generic.equals,
  "!=": generic.notEquals,
  "<": generic.lessThen,
  "<=": generic.lessOrEqual,
  ">": generic.greaterThen,
  ">=": generic.greaterOrEqual,
  negate: generic.negate,
  not: generic.not,
  and: generic.and,
  or: generic.or,
  count: generic.count,
  contains: generic.contains,
  get: generic.get,
  map: generic.map,
  filter: generic.filter,
  reduce: generic.reduce,
  str: generic.str,
  copy: generic.copy,
  "deep-copy": generic.deepCopy,
  "to-json": generic.toJSON,
  typeof: generic.debugTypeOf,
  const: (/** @type {unknown} */ value) => () => value,
  maybe: (/** @type {unknown} */ value) => (typeName(value) === "Nothing" ? NOTHING : new Just(value)),
  ...NUMBERS,
  ...FRACTIONS,
  ...COLLECTIONS,
};
