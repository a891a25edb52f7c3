// Bools, Strings, Numbers and Fractions. Each holds the value that compiled programs use, so the
// arithmetic is the runtime's.

import { Decimal } from "decimal.js";
import { $spend } from "../../../dist/crates/dialect/runtime/hosted.js";
import * as decimal from "../../../dist/crates/dialects/pocket/runtime/decimal.js";
import { $FractionNumber } from "../../../dist/crates/dialects/pocket/runtime/fractions.js";
import * as operators from "../../../dist/crates/dialects/pocket/runtime/operators.js";
import { $counted } from "../../../dist/crates/dialects/pocket/runtime/values.js";
import { expect } from "./types.js";

const { $Decimal, $exponent, $fromDouble, $isFinite, $number, $toDouble } = decimal;
const { $add, $divide, $equal, $multiply, $negate, $order, $subtract } = operators;

export const Ordering = Object.freeze({ Less: 0, Equal: 1, Greater: 2, 0: "Less", 1: "Equal", 2: "Greater" });

/** @param {number} order Negative, zero or positive. */
const ordering = (order) => (order < 0 ? Ordering.Less : order > 0 ? Ordering.Greater : Ordering.Equal);

export class Value {
  static kind = "";

  /** @returns {unknown} */
  toJS() {
    return undefined;
  }

  toJSON() {
    return this.toJS();
  }

  /** @returns {PLString} */
  debugTypeOf() {
    return new PLString(Reflect.get(this.constructor, "kind"));
  }
}

export class Scalar extends Value {
  /** @param {any} plain */
  constructor(plain) {
    super();
    this.plain = plain;
  }

  /** @param {Scalar} other */
  equals(other) {
    return new PLBool($equal(this.plain, other.plain));
  }

  /** @param {Scalar} other */
  partialCmp(other) {
    const [a, b] = [this.plain, other.plain];
    return ordering(typeof a === "number" && typeof b === "number" ? a - b : $order(a, b, "partialCmp"));
  }

  copy() {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
  }

  toJS() {
    return this.plain;
  }

  toString() {
    return `${this.plain}`;
  }
}

export class PLBool extends Scalar {
  static kind = "Bool";

  /** @param {boolean} value */
  static fromJS(value) {
    return new PLBool(value);
  }

  /** @param {PLString} text */
  static fromStr({ value }) {
    if (value === "true" || value === "false") return new PLBool(value === "true");
    throw new Error(`\`${value}\` is not a Bool`);
  }

  /** @returns {boolean} */
  get value() {
    return this.plain;
  }

  not() {
    return new PLBool(!this.plain);
  }

  /** @param {PLBool} other */
  and(other) {
    return new PLBool(expect(other, PLBool, "and").value && this.value);
  }

  /** @param {PLBool} other */
  or(other) {
    return new PLBool(expect(other, PLBool, "or").value || this.value);
  }
}

export class PLString extends Scalar {
  static kind = "String";

  /** @param {string} value */
  static fromJS(value) {
    return new PLString(value);
  }

  /** @param {PLString} text */
  static fromStr(text) {
    return text.copy();
  }

  /** @returns {string} */
  get value() {
    return this.plain;
  }

  /** @param {PLString} other */
  add(other) {
    return new PLString($counted(this.value + other.value));
  }

  /** @param {PLNumber} position */
  index(position) {
    return new PLString(position instanceof PLNumber ? (this.value[position.value] ?? "") : "");
  }

  /** @param {PLNumber} from @param {PLNumber} to */
  slice(from, to) {
    return new PLString(this.value.slice(from.value, to.value));
  }

  /** @param {PLString} part */
  contains(part) {
    return new PLBool($counted(this.value).includes(expect(part, PLString, "contains").value));
  }

  count() {
    return new PLNumber(this.value.length);
  }

  toString() {
    $spend(this.plain.length >> 6);
    return `${this.plain}`;
  }
}

/** What Numbers and Fractions share. */
class Quantity extends Scalar {
  /** @param {any} plain @returns {any} A value of this type. */
  like(plain) {
    return this instanceof PLNumber ? new PLNumber(plain) : fractionOf(plain);
  }

  negate() {
    return this.like($negate(this.plain));
  }

  /** @param {Quantity} other */
  add(other) {
    return this.like($add(this.plain, other.plain));
  }

  /** @param {Quantity} other */
  subtract(other) {
    return this.like($subtract(this.plain, other.plain));
  }

  /** @param {Quantity} other */
  multiple(other) {
    return this.like($multiply(this.plain, other.plain));
  }

  /** @param {Quantity} other */
  divide(other) {
    return this.like($divide(this.plain, other.plain));
  }
}

/** @type {typeof Decimal | undefined} */
let Decimal16;

/** @param {any} given A number, a text, a Decimal, or a Number of the runtime. */
function numeric(given) {
  if (typeof given === "number") return $fromDouble(given);
  if (given instanceof $Decimal) return given;
  if (typeof given === "string" && /^-?\d+(\.\d+)?$/.test(given)) return given.length < 16 && !given.includes(".") ? Number(given) : $number(given);
  let parsed;
  try {
    parsed = new Decimal(given);
  } catch {
    throw new Error(`\`${String(given)}\` is not a number`);
  }
  return parsed.isFinite() ? $number(parsed.toExponential()) : parsed.toNumber();
}

export class PLNumber extends Quantity {
  static kind = "Number";

  /** @param {unknown} given */
  constructor(given) {
    super(Number.isSafeInteger(given) ? given : numeric(given));
  }

  get value() {
    return $toDouble(this.plain);
  }

  /** For the host's own arithmetic, with Pocket's precision. */
  get data() {
    Decimal16 ??= Decimal.clone({ defaults: true, precision: 16 });
    return new Decimal16(this.toString());
  }

  isInteger() {
    return new PLBool($isFinite(this.plain) && $exponent(this.plain) >= 0);
  }

  toJS() {
    return this.value + 0;
  }
}

export class PLFractionNumber extends Quantity {
  static kind = "Fraction";

  /** @param {number} numerator @param {number} denominator */
  constructor(numerator, denominator) {
    if (typeof numerator !== "number" || typeof denominator !== "number") throw new Error("a Fraction is made of two numbers");
    super($FractionNumber($fromDouble(numerator), $fromDouble(denominator)));
  }

  get numerator() {
    return Number(this.plain.numerator);
  }

  get denominator() {
    return Number(this.plain.denominator);
  }

  toJS() {
    return { numerator: this.numerator, denominator: this.denominator };
  }
}

/** @param {unknown} plain A Fraction of the runtime. @returns {PLFractionNumber} */
export function fractionOf(plain) {
  const fraction = Object.create(PLFractionNumber.prototype);
  fraction.plain = plain;
  return fraction;
}
