// The transcendental functions in fixed point: a bigint that counts units of 10^-places.

import { $coefficient, $digitCount, $dropDigits, $exponent, $magnitude } from "./decimal.js";
import { $rounded, $shift, $tenTo } from "./decimal.js";

/** @typedef {import("./decimal.js").Numeric} Numeric */

/** The places that are computed, for a result of 16 digits. */
export const $PLACES = 48;

/** @param {Numeric} x @param {number} places */
export function $toFixed(x, places) {
  return $shift(BigInt($coefficient(x)), $exponent(x) + places);
}

/** @param {bigint} fixed @param {number} places */
export function $fromFixed(fixed, places) {
  return $rounded(fixed, -places);
}

/** @param {Numeric} x Enough places to keep all its digits, and those of a result near zero. */
export function $placesFor(x) {
  return $PLACES + $digitCount($coefficient(x)) + Math.max(0, -$magnitude(x));
}

/**
 * The whole part of a square or cube root, by Newton's method from above.
 * @param {bigint} whole @param {2 | 3} degree
 */
export function $wholeRoot(whole, degree) {
  if (whole === 0n) return 0n;
  const skipped = Math.max(0, Math.floor($digitCount(whole) / degree) - 14);
  const leading = Number($shift(whole, -skipped * degree)) ** (1 / degree);
  const n = BigInt(degree);
  let root = $shift(BigInt(Math.ceil(leading * (1 + 1e-13)) + 1), skipped);
  for (;;) {
    const next = ((n - 1n) * root + whole / (degree === 2 ? root : root * root)) / n;
    if (next >= root) return root;
    root = next;
  }
}

/**
 * z + z³/3 + z⁵/5 + …, which is atanh, or with a `sign` of -1 the alternating sum, which is atan.
 * @param {bigint} z @param {bigint} sign @param {bigint} one
 */
function $oddSeries(z, sign, one) {
  const step = (sign * z * z) / one;
  let sum = 0n;
  for (let power = z, n = 1n; power !== 0n; power = (power * step) / one, n += 2n) sum += power / n;
  return sum;
}

/**
 * Keeps the most precise value of a constant so far.
 * @param {(one: bigint) => bigint} compute
 * @returns {(places: number) => bigint}
 */
function $constant(compute) {
  let known = 0;
  let value = 0n;
  return (places) => {
    if (places + 8 > known) value = compute($tenTo((known = places + 40)));
    return $shift(value, places - known);
  };
}

export const $fixedPi = $constant(
  (one) => 16n * $oddSeries(one / 5n, -1n, one) - 4n * $oddSeries(one / 239n, -1n, one),
);

export const $fixedLn2 = $constant((one) => 2n * $oddSeries(one / 3n, 1n, one));

export const $fixedLn10 = $constant(
  (one) => 6n * $oddSeries(one / 3n, 1n, one) + 2n * $oddSeries(one / 9n, 1n, one),
);

/** @param {bigint} x A few units at most. @param {bigint} one */
function $smallExp(x, one) {
  let sum = one;
  for (let term = x / 64n, n = 2n; term !== 0n; term = (term * x) / (one * 64n * n++)) sum += term;
  for (let squarings = 0; squarings < 6; squarings++) sum = (sum * sum) / one;
  return sum;
}

/** @param {bigint} x @param {number} places @returns {Numeric} */
export function $fixedExp(x, places) {
  const tens = x / $fixedLn10(places);
  if (Math.abs(Number(tens)) > 9e15) return tens > 0n ? Infinity : 0;
  const rest = x - $shift(tens * $fixedLn10(places + 16), -16);
  // The noise goes first, so that a power which ends in exactly a half is rounded as one.
  const noise = places - 32;
  return $fromFixed($dropDigits($smallExp(rest, $tenTo(places)), noise), 32 - Number(tens));
}

/**
 * The natural logarithm of coefficient × 10^exponent, which is positive.
 * @param {bigint} coefficient @param {number} exponent @param {number} places
 */
export function $fixedLn(coefficient, exponent, places) {
  const one = $tenTo(places);
  const scale = $digitCount(coefficient) - 1;
  const leading = $shift(coefficient, places - scale);
  // A double gives the first digits, which leaves the series only a few terms.
  const estimate = Math.log(Number($shift(coefficient, 15 - scale)) / 1e15);
  const guess = $shift(BigInt(Math.round(estimate * 1e15)), places - 15);
  const reached = $smallExp(guess, one);
  const correction = 2n * $oddSeries(((leading - reached) * one) / (leading + reached), 1n, one);
  return guess + correction + $shift(BigInt(exponent + scale) * $fixedLn10(places + 16), -16);
}

/**
 * The sine of x plus so many quarter turns.
 * @param {bigint} x @param {bigint} quarters @param {number} places
 */
export function $fixedSin(x, quarters, places) {
  const one = $tenTo(places);
  const pi = $fixedPi(places);
  const turned = x + (quarters * pi) / 2n;
  const angle = turned % pi;
  const step = -(angle * angle) / one;
  let sum = 0n;
  for (let term = angle, n = 2n; term !== 0n; term = (term * step) / (one * n * (n + 1n)), n += 2n) {
    sum += term;
  }
  return (turned / pi) % 2n === 0n ? sum : -sum;
}

/**
 * The angle of the point (x, y), which is not the origin. A `y` of zero counts as positive.
 * @param {bigint} y @param {bigint} x @param {number} places @returns {bigint}
 */
export function $fixedAngle(y, x, places) {
  if (y < 0n) return -$fixedAngle(-y, x, places);
  if (x < 0n) return $fixedPi(places) - $fixedAngle(y, -x, places);
  if (y > x) return $fixedPi(places) / 2n - $fixedAngle(x, y, places);
  const one = $tenTo(places);
  let slope = (y * one) / x;
  for (let halvings = 0; halvings < 2; halvings++) {
    slope = (slope * one) / (one + $wholeRoot(one * one + slope * slope, 2));
  }
  return 4n * $oddSeries(slope, -1n, one);
}
