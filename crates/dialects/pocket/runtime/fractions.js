import { $spend } from "../../../dialect/runtime/hosted.js";
import { $exact, $isSafe, $magnitude, $over, $tenTo, $toDouble } from "./decimal.js";
import { $toFixed } from "./series.js";
import { $expect, $numeric, $wholeNumber } from "./values.js";

/**
 * A number if it is a safe integer, and otherwise a bigint.
 * @typedef {number | bigint} Whole
 * @typedef {import("./decimal.js").Numeric} Numeric
 */

/** In lowest terms, with the sign on top. */
export class $Fraction {
  /** @param {Whole} numerator @param {Whole} denominator */
  constructor(numerator, denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  get kind() {
    return "Fraction";
  }

  toString() {
    return `${this.numerator}/${this.denominator}`;
  }

  negated() {
    return this.numerator === 0 ? this : new $Fraction(-this.numerator, this.denominator);
  }

  /** @param {$Fraction} other */
  plus({ numerator, denominator }) {
    const top = $wholeSum(
      $wholeProduct(this.numerator, denominator),
      $wholeProduct(numerator, this.denominator),
    );
    return $lowestTerms(top, $wholeProduct(this.denominator, denominator));
  }

  /** @param {{ numerator: Whole, denominator: Whole }} other */
  times({ numerator, denominator }) {
    const top = $wholeProduct(this.numerator, numerator);
    return $lowestTerms(top, $wholeProduct(this.denominator, denominator));
  }

  /** @param {$Fraction} other */
  over({ numerator, denominator }) {
    return this.times({ numerator: denominator, denominator: numerator });
  }

  /** @param {$Fraction} other */
  order({ numerator, denominator }) {
    const left = $wholeProduct(this.numerator, denominator);
    return Number($wholeSum(left, -$wholeProduct(numerator, this.denominator)));
  }
}

/** @param {Whole} a @param {Whole} b */
function $wholeSum(a, b) {
  const isSmall = typeof a === "number" && typeof b === "number" && $isSafe(a + b);
  return isSmall ? a + b : BigInt(a) + BigInt(b);
}

/** @param {Whole} a @param {Whole} b */
function $wholeProduct(a, b) {
  const isSmall = typeof a === "number" && typeof b === "number" && $isSafe(a * b);
  return isSmall ? a * b : BigInt(a) * BigInt(b);
}

/** @param {Whole} numerator @param {Whole} denominator @returns {$Fraction} */
function $lowestTerms(numerator, denominator) {
  if (!denominator) throw new Error("cannot divide by zero");
  if (!numerator) return new $Fraction(0, 1);
  if (denominator < 0) return $lowestTerms(-numerator, -denominator);
  if (typeof numerator !== "number" || typeof denominator !== "number") {
    return $lowestBigTerms(BigInt(numerator), BigInt(denominator));
  }
  let divisor = denominator;
  for (let rest = Math.abs(numerator); rest !== 0; ) {
    const next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  return new $Fraction(numerator / divisor, denominator / divisor);
}

/** @param {bigint} numerator @param {bigint} denominator */
function $lowestBigTerms(numerator, denominator) {
  const words = (numerator.toString(16).length + denominator.toString(16).length) >> 4;
  $spend(words + ((words * words) >>> 6));
  let divisor = denominator;
  for (let rest = numerator < 0n ? -numerator : numerator; rest !== 0n; ) {
    const next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  const [top, bottom] = [numerator / divisor, denominator / divisor].map((whole) =>
    $isSafe(Number(whole)) ? Number(whole) : whole,
  );
  return new $Fraction(top, bottom);
}

/** @param {string} text A literal such as `-6/8`. */
export function $fraction(text) {
  const [numerator, denominator] = text.split("/");
  return $lowestBigTerms(BigInt(numerator), BigInt(denominator));
}

const $MAX_FRACTION_DIGITS = 10000;

/** @param {Numeric} x @param {number} places */
function $allDigits(x, places) {
  if (Math.max(0, $magnitude(x)) + places <= $MAX_FRACTION_DIGITS) return $toFixed(x, places);
  throw new Error(`this Fraction would have more than ${$MAX_FRACTION_DIGITS} digits`);
}

/** @param {Numeric} numerator @param {Numeric} denominator */
export function $FractionNumber(numerator, denominator) {
  const [top, bottom] = [numerator, denominator].map((part) =>
    typeof $wholeNumber(part, "FractionNumber") === "number" ? Number(part) : $allDigits(part, 0),
  );
  return $lowestTerms(top, bottom);
}

/** @param {$Fraction} fraction */
export function $reciprocal(fraction) {
  const { numerator, denominator } = $expect(fraction, "Fraction", "reciprocal");
  return $lowestTerms(denominator, numerator);
}

/** @param {$Fraction} fraction */
export function $fractionToNumber(fraction) {
  const { numerator, denominator } = $expect(fraction, "Fraction", "fraction-2-number");
  return $over($exact(BigInt(numerator), 0), $exact(BigInt(denominator), 0));
}

/** @param {Numeric} accuracy @param {Numeric} x */
export function $numberToFraction(accuracy, x) {
  const name = "number-2-fraction";
  const places = $toDouble($wholeNumber(accuracy, name));
  if (places < 1) throw new Error(`\`${name}\` needs at least 1 place, but got ${accuracy}`);
  if (typeof $numeric(x, name) === "number") $wholeNumber(x, name);
  // As in the original, doubles decide the last place wherever they can hold the result.
  const scale = Number(`1e${places}`);
  const scaled = Math.round($toDouble(x) * scale);
  if ($isSafe(scale) && $isSafe(scaled)) return $lowestTerms(scaled, scale);
  const tenths = $allDigits(x, places + 1);
  return $lowestTerms((tenths + (tenths < 0n ? -4n : 5n)) / 10n, $tenTo(places));
}
