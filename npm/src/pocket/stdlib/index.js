// The JavaScript API of the package `pocket-lisp-stdlib`. It needs no compiler.

import { $FractionNumber, $fraction } from "../../../dist/crates/dialects/pocket/runtime/fractions.js";
import { $Int } from "../../../dist/crates/dialects/pocket/runtime/values.js";
import { PLHashMap, PLVector, plainOf } from "./collections.js";
import { Ordering, PLBool, PLFractionNumber, PLNumber, PLString, fractionOf } from "./scalars.js";
import { expect } from "./types.js";

export * from "./generic.js";
export { runtime } from "./names.js";
export { Ordering, PLBool, PLFractionNumber, PLHashMap, PLNumber, PLString, PLVector };

/** @template T @param {T} value */
export const identity = (value) => value;

/** @param {boolean} value */
export const plBool = (value) => new PLBool(value);

/** @param {unknown} value */
export const plNumber = (value) => new PLNumber(value);

export const plString = (value = "") => new PLString(value);

/** @param {number} numerator @param {number} denominator */
export const plFractionNumber = (numerator, denominator) => new PLFractionNumber(numerator, denominator);

/** @param {unknown[]} items */
export const plVector = (...items) => new PLVector(items);

/** @param {unknown[]} items Keys and values in turn. */
export const plHashMap = (...items) => new PLHashMap(items);

/** @type {Record<string, { parser: (text: string) => unknown, factory: (...values: any[]) => unknown }>} */
export const literals = {
  Bool: { parser: (text) => PLBool.fromStr(plString(text)), factory: (value) => expect(value, PLBool, "Bool") },
  Int: { parser: plNumber, factory: (value) => plNumber($Int(expect(value, PLNumber, "Int").plain)) },
  Float: { parser: plNumber, factory: (value) => expect(value, PLNumber, "Float") },
  FractionNumber: {
    parser: (text) => fractionOf($fraction(text)),
    factory: (top, bottom) =>
      fractionOf($FractionNumber(expect(top, PLNumber, "FractionNumber").plain, expect(bottom, PLNumber, "FractionNumber").plain)),
  },
  String: { parser: plString, factory: (value) => expect(value, PLString, "String") },
  Vector: { parser: identity, factory: plVector },
  HashMap: { parser: identity, factory: plHashMap },
};

export const utils = { unboxing: plainOf };
