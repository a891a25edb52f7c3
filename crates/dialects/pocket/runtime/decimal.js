// A Number is a JavaScript number if it is a safe integer or is not finite, and otherwise a
// `$Decimal`. Each value has just one form, so equal values have equal parts.

/** @typedef {number | $Decimal} Numeric */

/** coefficient × 10^exponent. The coefficient has no trailing zero, and is a number if it can be. */
export class $Decimal {
  /** @param {number | bigint} coefficient @param {number} exponent */
  constructor(coefficient, exponent) {
    this.coefficient = coefficient;
    this.exponent = exponent;
  }

  get kind() {
    return "Number";
  }

  toString() {
    const sign = this.coefficient < 0 ? "-" : "";
    const digits = String(this.coefficient).slice(sign.length);
    const point = digits.length + this.exponent;
    if (point > 21 || point < -5) {
      const fraction = digits.length > 1 ? `.${digits.slice(1)}` : "";
      return `${sign}${digits[0]}${fraction}e${point > 0 ? "+" : ""}${point - 1}`;
    }
    if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
    if (point >= digits.length) return sign + digits.padEnd(point, "0");
    return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
  }
}

const $PRECISION = 16;
const $MAX_EXPONENT = 9e15;
const $POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** @type {bigint[]} */
const $BIG_POWERS = [];

/** @param {number} exponent */
export function $tenTo(exponent) {
  if (exponent > 400) return 10n ** BigInt(exponent);
  return ($BIG_POWERS[exponent] ??= 10n ** BigInt(exponent));
}

/** @param {unknown} value */
export function $isNumber(value) {
  return typeof value === "number" || value instanceof $Decimal;
}

/** @param {number} whole */
export const $isSafe = (whole) => whole <= 9007199254740991 && whole >= -9007199254740991;

/** @param {Numeric} x */
export function $coefficient(x) {
  return typeof x === "number" ? x : x.coefficient;
}

/** @param {Numeric} x */
export function $exponent(x) {
  return typeof x === "number" ? 0 : x.exponent;
}

/** @param {Numeric} x */
export function $isFinite(x) {
  return typeof x !== "number" || Number.isFinite(x);
}

/**
 * A double that is zero, infinite or negative just when `x` is, to settle the cases where no more
 * than that matters.
 * @param {Numeric} x
 */
export function $roughly(x) {
  if (typeof x === "number") return x;
  return x.coefficient < 0 ? -1 : 1;
}

/** @param {Numeric} x The nearest double. */
export function $toDouble(x) {
  return typeof x === "number" ? x : Number(`${x.coefficient}e${x.exponent}`);
}

/** @param {number | bigint} whole */
export function $digitCount(whole) {
  const size = whole < 0 ? -whole : whole;
  if (typeof size === "number") {
    let count = size < 1e8 ? (size < 1e4 ? 1 : 5) : size < 1e12 ? 9 : 13;
    while (count < 16 && size >= $POWERS[count]) count++;
    return count;
  }
  const log = Math.log10(Number(size));
  if (!Number.isFinite(log)) return String(size).length;
  const nearest = Math.round(log);
  if (Math.abs(log - nearest) > 1e-9) return Math.ceil(log);
  return size < $tenTo(nearest) ? nearest : nearest + 1;
}

/** @param {Numeric} x How many digits stand before the point; minus the zeros after it if none. */
export function $magnitude(x) {
  return $digitCount($coefficient(x)) + $exponent(x);
}

/** @param {bigint} whole @param {number} places Moves the point right, and drops the fraction. */
export function $shift(whole, places) {
  if (places >= 0) return whole * $tenTo(places);
  return places < -400 && -places > $digitCount(whole) ? 0n : whole / $tenTo(-places);
}

/** @param {number} coefficient A safe integer. @param {number} exponent @returns {Numeric} */
function $fromSmall(coefficient, exponent) {
  if (coefficient === 0) return coefficient;
  for (let tenth; (tenth = Math.floor(coefficient / 10)) * 10 === coefficient; exponent++) {
    coefficient = tenth;
  }
  if (exponent >= 0 && exponent < 16 && $isSafe(coefficient * $POWERS[exponent])) {
    return coefficient * $POWERS[exponent];
  }
  return $inRange(coefficient, exponent);
}

/** @param {number | bigint} coefficient @param {number} exponent */
function $inRange(coefficient, exponent) {
  if (Math.abs(exponent) <= $MAX_EXPONENT) return new $Decimal(coefficient, exponent);
  return (coefficient < 0 ? -1 : 1) * (exponent > 0 ? Infinity : 0);
}

/** @param {bigint} coefficient @param {number} exponent @returns {Numeric} */
export function $exact(coefficient, exponent) {
  for (; ; coefficient /= 10n, exponent++) {
    const small = Number(coefficient);
    if ($isSafe(small)) return $fromSmall(small, exponent);
    if (coefficient % 10n !== 0n) return $inRange(coefficient, exponent);
  }
}

/** @param {bigint} whole @param {number} count Drops digits, taking halves away from zero. */
export function $dropDigits(whole, count) {
  const half = 5n * $tenTo(count - 1);
  return (whole < 0n ? whole - half : whole + half) / $tenTo(count);
}

/** @param {bigint} coefficient @param {number} exponent */
export function $rounded(coefficient, exponent) {
  const surplus = $digitCount(coefficient) - $PRECISION;
  if (surplus <= 0) return $exact(coefficient, exponent);
  return $exact($dropDigits(coefficient, surplus), exponent + surplus);
}

/** @param {Numeric} x A literal may have more digits than a result. */
export function $asResult(x) {
  return typeof x === "number" ? x : $rounded(BigInt(x.coefficient), x.exponent);
}

/** @param {string} text Decimal digits, with a sign, a point and an exponent if need be. */
export function $number(text) {
  const [digits, exponent = "0"] = text.split("e");
  const [whole, fraction = ""] = digits.split(".");
  return $exact(BigInt(whole + fraction), Number(exponent) - fraction.length);
}

/** @param {number} double The Number with the digits that JavaScript prints for it. */
export function $fromDouble(double) {
  return Number.isSafeInteger(double) || !Number.isFinite(double) ? double : $number(`${double}`);
}

/** @param {Numeric} x */
export function $negated(x) {
  return typeof x === "number" ? -x : new $Decimal(-x.coefficient, x.exponent);
}

/** @param {Numeric} a @param {Numeric} b @returns {Numeric} */
export function $plus(a, b) {
  const gap = $exponent(a) - $exponent(b);
  if (gap < 0) return $plus(b, a);
  const high = $coefficient(a);
  const low = $coefficient(b);
  if (typeof high === "number" && typeof low === "number" && gap < 16) {
    const aligned = high * $POWERS[gap];
    if ($isSafe(aligned) && $isSafe(aligned + low)) return $fromSmall(aligned + low, $exponent(b));
  }
  if (!$isFinite(a) || !$isFinite(b)) return $roughly(a) + $roughly(b);
  if (a === 0 || b === 0) return $asResult(a === 0 ? b : a);
  // What lies wholly below the rounding of `a` counts only by its sign, however far below it is.
  const reach = $PRECISION + 4;
  if (gap > reach && gap - $digitCount(low) > reach) {
    return $rounded($shift(BigInt(high), reach) + (low < 0 ? -1n : 1n), $exponent(a) - reach);
  }
  return $rounded($shift(BigInt(high), gap) + BigInt(low), $exponent(b));
}

/** @param {Numeric} a @param {Numeric} b */
export function $times(a, b) {
  const left = $coefficient(a);
  const right = $coefficient(b);
  const exponent = $exponent(a) + $exponent(b);
  if (typeof left === "number" && typeof right === "number" && $isSafe(left * right)) {
    return $fromSmall(left * right, exponent);
  }
  if (a === 0 || b === 0 || !$isFinite(a) || !$isFinite(b)) return $roughly(a) * $roughly(b);
  return $rounded(BigInt(left) * BigInt(right), exponent);
}

/**
 * Divides several digits at a time in doubles. Gives nothing if they cannot hold the work.
 * @param {number} top @param {number} bottom @param {number} exponent
 */
function $longDivision(top, bottom, exponent) {
  const divisor = Math.abs(bottom);
  const widest = 15 - $digitCount(divisor);
  if (widest < 1) return undefined;
  let quotient = Math.floor(Math.abs(top) / divisor);
  let rest = Math.abs(top) - quotient * divisor;
  // The first stride is short, since most quotients that end at all end soon.
  for (let stride = Math.min(4, widest); rest !== 0 && quotient < 1e15; stride = widest) {
    const places = Math.min(stride, $PRECISION - $digitCount(quotient));
    const digits = Math.floor((rest * $POWERS[places]) / divisor);
    rest = rest * $POWERS[places] - digits * divisor;
    quotient = quotient * $POWERS[places] + digits;
    exponent -= places;
  }
  if (2 * rest >= divisor) quotient++;
  if (!$isSafe(quotient)) return undefined;
  return $fromSmall(top < 0 === bottom < 0 ? quotient : -quotient, exponent);
}

/** @param {Numeric} a @param {Numeric} b */
export function $over(a, b) {
  if (a === 0 || b === 0 || !$isFinite(a) || !$isFinite(b)) return $roughly(a) / $roughly(b);
  const top = $coefficient(a);
  const bottom = $coefficient(b);
  const exponent = $exponent(a) - $exponent(b);
  if (typeof top === "number" && typeof bottom === "number") {
    const quotient = $longDivision(top, bottom, exponent);
    if (quotient !== undefined) return quotient;
  }
  const places = Math.max(0, $PRECISION + 1 + $digitCount(bottom) - $digitCount(top));
  return $rounded($shift(BigInt(top), places) / BigInt(bottom), exponent - places);
}

/** @param {Numeric} a @param {Numeric} b */
export function $remainder(a, b) {
  if (b === 0 || !$isFinite(a) || Number.isNaN(b)) return NaN;
  if (a === 0 || !$isFinite(b) || $magnitude(a) < $magnitude(b)) return $asResult(a);
  const gap = $exponent(a) - $exponent(b);
  const divisor = $shift(BigInt($coefficient(b)), Math.max(0, -gap));
  let rest = BigInt($coefficient(a)) % divisor;
  // 10^gap may be far too large to write down.
  for (let left = gap, factor = 10n; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) rest = (rest * factor) % divisor;
    factor = (factor * factor) % divisor;
  }
  return $rounded(rest, Math.min($exponent(a), $exponent(b)));
}

/**
 * Negative, zero or positive as `a` is less than, equal to or more than `b`; NaN if either is.
 * @param {Numeric} a @param {Numeric} b @returns {number}
 */
export function $orderNumbers(a, b) {
  const gap = $exponent(a) - $exponent(b);
  if (gap < 0) return -$orderNumbers(b, a);
  const high = $coefficient(a);
  const low = $coefficient(b);
  if (high === low && gap === 0) return 0;
  if (typeof high === "number" && typeof low === "number" && gap < 23) {
    return high * $POWERS[gap] - low;
  }
  if (a === 0 || b === 0 || !$isFinite(a) || !$isFinite(b)) return $roughly(a) - $roughly(b);
  if (gap > $digitCount(low)) return high < 0 ? -1 : 1;
  return Number($shift(BigInt(high), gap) - BigInt(low));
}

/**
 * Rounds to a whole number.
 * @param {Numeric} x
 * @param {(double: number) => number} round
 */
export function $whole(x, round) {
  if (typeof x === "number" || x.exponent >= 0) return x;
  // This quotient is never so inexact as to cross a whole number or a half.
  if (typeof x.coefficient === "number" && x.exponent > -23) {
    return round(x.coefficient / $POWERS[-x.exponent]);
  }
  // A last digit of 5 stands for all that follows the tenths, which is too little to reach the next.
  const tenths = $shift(BigInt(x.coefficient), x.exponent + 1);
  const carry = round(Number(tenths % 10n) / 10 + 0.05 * $roughly(x));
  const whole = tenths / 10n;
  return whole === 0n ? carry : $exact(whole + BigInt(carry), 0);
}
