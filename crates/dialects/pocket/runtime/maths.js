// The standard functions of Numbers. Each result is the true value, rounded to 16 digits.

import { $asResult, $coefficient, $digitCount, $exponent, $fromDouble } from "./decimal.js";
import { $isFinite, $isSafe, $magnitude, $negated, $number, $orderNumbers } from "./decimal.js";
import { $over, $remainder, $roughly, $rounded, $shift, $tenTo } from "./decimal.js";
import { $times, $toDouble, $whole } from "./decimal.js";
import { $divide } from "./operators.js";
import { $PLACES, $fixedAngle, $fixedExp, $fixedLn, $fixedLn10, $fixedLn2 } from "./series.js";
import { $fixedPi, $fixedSin, $fromFixed, $placesFor, $toFixed, $wholeRoot } from "./series.js";
import { $numeric } from "./values.js";

/** @typedef {import("./decimal.js").Numeric} Numeric */

export const $E = $fromDouble(Math.E);
export const $LN2 = $fromDouble(Math.LN2);
export const $LN10 = $fromDouble(Math.LN10);
export const $LOG2E = $fromDouble(Math.LOG2E);
export const $LOG10E = $fromDouble(Math.LOG10E);
export const $PI = $fromDouble(Math.PI);
export const $SQRT1_2 = $fromDouble(Math.SQRT1_2);
export const $SQRT2 = $fromDouble(Math.SQRT2);
const $DEGREE = $number("0.01745329251994329");

/** @param {Numeric} x */
export function $abs(x) {
  if (typeof x === "number") return Math.abs(x);
  return $roughly($numeric(x, "abs")) < 0 ? $negated(x) : x;
}

/** @param {Numeric} x */
export function $sign(x) {
  return Math.sign($roughly($numeric(x, "sign")));
}

/** @param {Numeric} a @param {Numeric} b */
export function $min(a, b) {
  if (typeof a === "number" && typeof b === "number") return a > b ? b : a;
  return $orderNumbers($numeric(a, "min"), $numeric(b, "min")) > 0 ? b : a;
}

/** @param {Numeric} a @param {Numeric} b */
export function $max(a, b) {
  if (typeof a === "number" && typeof b === "number") return a > b ? a : b;
  return $orderNumbers($numeric(a, "max"), $numeric(b, "max")) > 0 ? a : b;
}

/** @param {Numeric} a @param {Numeric} b */
export const $modulo = (a, b) => {
  if (typeof a === "number" && typeof b === "number") return a % b;
  return $remainder($numeric(a, "modulo"), $numeric(b, "modulo"));
};

/** @param {Numeric} x */
export function $floor(x) {
  return $whole($numeric(x, "floor"), Math.floor);
}

/** @param {Numeric} x */
export function $ceil(x) {
  return $whole($numeric(x, "ceil"), Math.ceil);
}

/** @param {Numeric} x */
export function $round(x) {
  return $whole($numeric(x, "round"), $roundHalfAway);
}

/** @param {number} double */
function $roundHalfAway(double) {
  return double < 0 ? -Math.round(-double) : Math.round(double);
}

/** @param {Numeric} x */
export function $trunc(x) {
  return $whole($numeric(x, "trunc"), Math.trunc);
}

/**
 * `(floor (/ a b))`. Below 10^15, rounding the quotient cannot carry it to a whole number.
 * @param {Numeric} a @param {Numeric} b
 */
export function $floorDivide(a, b) {
  const isSmall = typeof a === "number" && typeof b === "number" && b !== 0 && Math.abs(a) < 1e15;
  return isSmall ? Math.floor(a / b) : $floor($divide(a, b));
}

/** @param {Numeric} x Finite and not zero. @param {2 | 3} degree */
function $root(x, degree) {
  const coefficient = BigInt($coefficient(x));
  const sign = coefficient < 0n ? -1n : 1n;
  const exponent = Math.floor($exponent(x) / degree) - 17;
  const scaled = $shift(sign * coefficient, $exponent(x) - exponent * degree);
  return $rounded(sign * $wholeRoot(scaled, degree), exponent);
}

/** @param {Numeric} x */
export function $sqrt(x) {
  const rough = Math.sqrt($roughly($numeric(x, "sqrt")));
  if (!Number.isFinite(rough) || Math.floor(rough) ** 2 === x) return rough;
  return $root(x, 2);
}

/** @param {Numeric} x */
export function $cbrt(x) {
  return $isFinite($numeric(x, "cbrt")) && x !== 0 ? $root(x, 3) : x;
}

/** @param {Numeric} x */
export function $exp(x) {
  if (!$isFinite($numeric(x, "exp")) || $magnitude(x) > 17) return Math.exp($roughly(x) * Infinity);
  return $fixedExp($toFixed(x, $PLACES), $PLACES);
}

/** @param {Numeric} x @param {(places: number) => bigint} logOfBase */
function $logarithm(x, logOfBase) {
  if (x === 1 || !$isFinite(x) || $roughly(x) <= 0) return Math.log($roughly(x));
  const places = $PLACES + $digitCount($coefficient(x));
  const natural = $fixedLn(BigInt($coefficient(x)), $exponent(x), places);
  return $fromFixed($shift(natural, places) / logOfBase(places), places);
}

/** @param {Numeric} x */
export function $log(x) {
  return $logarithm($numeric(x, "log"), $fixedLn10);
}

/** @param {Numeric} x */
export function $log10(x) {
  return $logarithm($numeric(x, "log10"), $fixedLn10);
}

/** @param {Numeric} x */
export function $log2(x) {
  return $logarithm($numeric(x, "log2"), $fixedLn2);
}

/** @param {Numeric} base @param {Numeric} power @returns {Numeric} */
export function $pow(base, power) {
  $numeric(base, "pow");
  $numeric(power, "pow");
  if (typeof base === "number" && typeof power === "number" && power >= 0 && power < 54) {
    let product = 1;
    for (let left = power; left > 0; left--) product *= base;
    if ($isSafe(product)) return product;
  }
  if (base === 0 || power === 0 || !$isFinite(base) || !$isFinite(power)) {
    return $toDouble(base) ** $toDouble(power);
  }
  if ($roughly(base) < 0) {
    if ($exponent(power) < 0) return NaN;
    const size = $pow($negated(base), power);
    return $remainder(power, 2) === 0 ? size : $negated(size);
  }
  return base === 1 ? 1 : $positivePower(base, power);
}

/** @param {Numeric} base @param {Numeric} power */
function $positivePower(base, power) {
  const coefficient = BigInt($coefficient(base));
  const digits = $digitCount(coefficient);
  if (typeof power === "number" && Math.abs(power) * digits < 350) {
    const raised = coefficient ** BigInt(Math.abs(power));
    const exponent = $exponent(base) * power;
    if (power > 0) return $rounded(raised, exponent);
    const places = $digitCount(raised) + 17;
    return $rounded($tenTo(places) / raised, exponent - places);
  }
  const size = Math.max(0, $magnitude(power));
  if (size > digits + 20) return $orderNumbers(base, 1) > 0 === $roughly(power) > 0 ? Infinity : 0;
  const places = $PLACES + size;
  const product = $fixedLn(coefficient, $exponent(base), places) * BigInt($coefficient(power));
  return $fixedExp($shift(product, $exponent(power)), places);
}

/** @param {Numeric} x */
export function $deg2rad(x) {
  return $times($numeric(x, "deg2rad"), $DEGREE);
}

/** @param {Numeric} x */
export function $rad2deg(x) {
  return $over($numeric(x, "rad2deg"), $DEGREE);
}

/** @param {Numeric} x So near zero that an odd function such as the sine leaves it as it is. */
function $isTiny(x) {
  return x === 0 || ($isFinite(x) && $magnitude(x) < -$PLACES);
}

/** @param {Numeric} angle */
function $placesForAngle(angle) {
  if ($magnitude(angle) > 1000) throw new RangeError(`the angle ${angle} is too large`);
  return $placesFor(angle) + Math.max(0, $magnitude(angle));
}

/** @param {Numeric} angle @param {bigint} quarters */
function $sinusoid(angle, quarters) {
  if (!$isFinite(angle)) return NaN;
  if ($isTiny(angle)) return quarters === 0n ? $asResult(angle) : 1;
  const places = $placesForAngle(angle);
  const fixed = $toFixed(angle, places);
  // PI stands for π, so its multiples give exact results.
  const halfTurn = $toFixed($PI, places);
  if (fixed % halfTurn !== 0n) return $fromFixed($fixedSin(fixed, quarters, places), places);
  if (quarters === 0n) return 0;
  return (fixed / halfTurn) % 2n === 0n ? 1 : -1;
}

/** @param {Numeric} x */
export function $sin(x) {
  return $sinusoid($numeric(x, "sin"), 0n);
}

/** @param {Numeric} x */
export function $cos(x) {
  return $sinusoid($numeric(x, "cos"), 1n);
}

/** @param {Numeric} x */
export function $tan(x) {
  if ($isTiny($numeric(x, "tan"))) return $asResult(x);
  if (!$isFinite(x)) return NaN;
  const places = $placesForAngle(x);
  const fixed = $toFixed(x, places);
  const sine = $fixedSin(fixed, 0n, places);
  return $fromFixed($shift(sine, places) / $fixedSin(fixed, 1n, places), places);
}

/** @param {Numeric} y @param {Numeric} x */
export function $atan2(y, x) {
  $numeric(y, "atan2");
  $numeric(x, "atan2");
  if (y === 0 || x === 0 || !$isFinite(y) || !$isFinite(x)) {
    const eighths = Math.round(Math.atan2($roughly(y), $roughly(x)) / (Math.PI / 4));
    return eighths ? $fromFixed((BigInt(eighths) * $fixedPi($PLACES)) / 4n, $PLACES) : eighths;
  }
  const flatness = $magnitude(x) - $magnitude(y);
  if (flatness > $PLACES && $roughly(x) > 0) return $over(y, x);
  const places = 2 * $PLACES;
  const scale = places - Math.max($magnitude(x), $magnitude(y));
  const rise = $toFixed(y, scale) || BigInt(Math.sign($roughly(y)));
  return $fromFixed($fixedAngle(rise, $toFixed(x, scale), places), places);
}

/** @param {Numeric} x */
export function $atan(x) {
  return $atan2($numeric(x, "atan"), 1);
}

/**
 * Applies a function of fixed-point values to an `x` from -1 to 1.
 * @param {Numeric} x
 * @param {(x: bigint, one: bigint, places: number) => bigint} compute
 */
function $withinOne(x, compute) {
  if (!($orderNumbers($abs(x), 1) <= 0)) return NaN;
  const places = $isTiny(x) ? $PLACES : $placesFor(x);
  return $fromFixed(compute($toFixed(x, places), $tenTo(places), places), places);
}

/** @param {Numeric} x */
export function $asin(x) {
  if ($isTiny($numeric(x, "asin"))) return $asResult(x);
  return $withinOne(x, (sine, one, places) =>
    $fixedAngle(sine, $wholeRoot(one * one - sine * sine, 2), places),
  );
}

/** @param {Numeric} x */
export function $acos(x) {
  return $withinOne($numeric(x, "acos"), (cosine, one, places) =>
    $fixedAngle($wholeRoot(one * one - cosine * cosine, 2), cosine, places),
  );
}

/** @param {Numeric} x */
export function $atanh(x) {
  if ($isTiny($numeric(x, "atanh"))) return $asResult(x);
  if (x === 1 || x === -1) return x * Infinity;
  return $withinOne(
    x,
    (z, one, places) => ($fixedLn(one + z, 0, places) - $fixedLn(one - z, 0, places)) / 2n,
  );
}

/** @param {Numeric} x Positive. @param {bigint} sign Gives ln(x + √(x² + sign)). */
function $area(x, sign) {
  if (typeof x === "number" && !Number.isFinite(x)) return x;
  const places = $placesFor(x);
  if ($magnitude(x) > $PLACES) {
    return $fromFixed($fixedLn(2n * BigInt($coefficient(x)), $exponent(x), places), places);
  }
  const fixed = $toFixed(x, places);
  const root = $wholeRoot(fixed * fixed + sign * $tenTo(2 * places), 2);
  return $fromFixed($fixedLn(fixed + root, -places, places), places);
}

/** @param {Numeric} x */
export function $asinh(x) {
  if ($isTiny($numeric(x, "asinh"))) return $asResult(x);
  return $roughly(x) < 0 ? $negated($area($negated(x), 1n)) : $area(x, 1n);
}

/** @param {Numeric} x */
export function $acosh(x) {
  if (x === 1) return 0;
  return $orderNumbers($numeric(x, "acosh"), 1) > 0 ? $area(x, -1n) : NaN;
}

export function $random() {
  return $fromDouble(Math.random());
}

/** @param {Numeric} low @param {Numeric} high */
export function $randomInt(low, high) {
  const bounds = [low, high].map((bound) => $toDouble($trunc($numeric(bound, "randomInt"))));
  const least = Math.min(...bounds);
  return $fromDouble(least + Math.floor(Math.random() * (Math.max(...bounds) - least + 1)));
}
