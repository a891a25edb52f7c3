// Shen's values: their representation, their checks, and the primitives on them.
// What hot code uses is `const`, which engines need not load and compare before they inline it.

export const $Cons = class Cons {
  /** @param {any} head @param {any} tail */
  constructor(head, tail) {
    this.head = head;
    this.tail = tail;
  }
};

export const $true = Symbol.for("true");
export const $false = Symbol.for("false");

/** The key under which a Shen function carries its arity. A foreign function has none. */
export const $arityKey = Symbol("arity");

/** @param {unknown} truth @returns {symbol} */
export const $boolean = (truth) => truth ? $true : $false;

/** @param {unknown} value */
export const $test = (value) => {
  if (value === $true) return true;
  if (value !== $false) throw $mismatch(value, "a boolean");
  return false;
};

/** @param {unknown} value */
export const $number = (value) => {
  if (typeof value !== "number") throw $mismatch(value, "a number");
  return value;
};

/** @param {unknown} value */
export const $string = (value) => {
  if (typeof value !== "string") throw $mismatch(value, "a string");
  return value;
};

/** @param {unknown} value */
export const $symbol = (value) => {
  if (typeof value !== "symbol") throw $mismatch(value, "a symbol");
  return value;
};

/** @param {unknown} value */
export const $cons = (value) => {
  if (!(value instanceof $Cons)) throw $mismatch(value, "a non-empty list");
  return value;
};

/** @param {unknown} value @returns {any[]} */
export function $vector(value) {
  if (!Array.isArray(value)) throw $mismatch(value, "a vector");
  return value;
}

/** @param {unknown} value @param {string} wanted */
export const $mismatch = (value, wanted) => new Error(`${$describe(value)} is not ${wanted}`);

/** @param {string} message @returns {never} */
export function $raise(message) {
  throw new Error(message);
}

/** @param {symbol} symbol */
export const $nameOf = (symbol) => symbol.description ?? "";

/**
 * Writes a value, with `...` for what lies past `limit` items of a list, or deeper than that.
 * @param {any} value @param {number} limit
 * @returns {string}
 */
function $write(value, limit) {
  if (value === null) return "[]";
  if (typeof value === "string") return `"${value}"`;
  if (typeof value === "symbol") return $nameOf(value);
  if (typeof value === "function") return `<Function ${value[$arityKey] ?? value.length}>`;
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return `<Vector ${value.length}>`;
  if (value instanceof Error) return `<Error "${value}">`;
  if (!(value instanceof $Cons)) return value.toString ? String(value) : "[object Object]";
  const items = [];
  for (; value instanceof $Cons && items.length < limit; value = value.tail) {
    items.push($write(value.head, limit - 1));
  }
  if (value instanceof $Cons) items.push("...");
  else if (value !== null) items.push("|", $write(value, limit));
  return `[${items.join(" ")}]`;
}

/** @param {unknown} value */
export const $str = (value) => $write(value, Infinity);

/** A value as a message shows it. @param {unknown} value */
export function $describe(value) {
  const text = $write(value, 6);
  return text.length > 200 ? `${text.slice(0, 200)}...` : text;
}

/** @param {ArrayLike<unknown>} items @param {any} tail @returns {any} */
export function $list(items, tail = null) {
  for (let index = items.length - 1; index >= 0; index--) tail = new $Cons(items[index], tail);
  return tail;
}

/** The items of a proper list. @param {unknown} list @returns {any[]} */
export function $array(list) {
  const items = [];
  let rest = list;
  for (; rest instanceof $Cons; rest = rest.tail) items.push(rest.head);
  if (rest !== null) throw $mismatch(list, "a list");
  return items;
}

/** @param {unknown} left @param {unknown} right @returns {boolean} */
export const $equal = (left, right) =>
  left === right || (typeof left === "object" && typeof right === "object" && $alike(left, right, 0));

/**
 * Compares lists by recursion, which is quickest, for as long as they are shallow.
 * @param {any} left @param {any} right @param {number} depth
 * @returns {boolean}
 */
function $alike(left, right, depth) {
  for (; left !== right; left = left.tail, right = right.tail) {
    if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
    if (left instanceof $Cons !== right instanceof $Cons) return false;
    if (!(left instanceof $Cons) || depth > 100) return $congruent(left, right);
    if (left.head !== right.head && !$alike(left.head, right.head, depth + 1)) return false;
  }
  return true;
}

/**
 * Compares data of any depth, which may be cyclic.
 * @param {object} first @param {object} second
 */
function $congruent(first, second) {
  /** @type {any[]} */
  const pending = [first, second];
  /** @type {Map<object, Set<object>> | undefined} */
  let met;
  for (let containers = 0; pending.length > 0; ) {
    const right = pending.pop();
    const left = pending.pop();
    if (left === right) continue;
    if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
    if (left.constructor !== right.constructor) return false;
    if (left instanceof $Cons) {
      pending.push(left.tail, right.tail, left.head, right.head);
      continue;
    }
    // Only a long comparison can be going round a cycle, so only that pays to find out.
    if (++containers > 1000) {
      const partners = (met ??= new Map()).get(left) ?? new Set();
      if (partners.has(right)) continue;
      met.set(left, partners.add(right));
    }
    if (Array.isArray(left)) {
      if (left.length !== right.length) return false;
      for (let index = left.length - 1; index >= 0; index--) {
        if (left[index] !== right[index]) pending.push(left[index], right[index]);
      }
    } else {
      const keys = Object.keys(left);
      if (keys.length !== Object.keys(right).length) return false;
      for (const key of keys) {
        if (!Object.hasOwn(right, key)) return false;
        pending.push(left[key], right[key]);
      }
    }
  }
  return true;
}

/** @param {number} number */
export const $divisor = (number) => {
  if (number === 0) throw new Error("division by zero");
  return number;
};

/** @param {ArrayLike<unknown>} sequence @param {number} index */
function $outOfRange(sequence, index) {
  return new Error(`index ${index} is out of range for ${$describe(sequence)}`);
}

/** @param {string} text @param {number} index */
export function $pos(text, index) {
  if (index >>> 0 !== index || index >= text.length) throw $outOfRange(text, index);
  return text[index];
}

/** @param {string} text */
export function $tlstr(text) {
  if (text === "") throw $mismatch(text, "a non-empty string");
  return text.slice(1);
}

/** @param {string} text */
export function $codeOf(text) {
  if (text === "") throw $mismatch(text, "a non-empty string");
  return text.charCodeAt(0);
}

/** @param {number} code */
export function $character(code) {
  if (code >>> 0 !== code || code > 0x10ffff) throw $mismatch(code, "a character code");
  return code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code);
}

/** @param {number} size @returns {any[]} */
export function $absvector(size) {
  if (size >>> 0 !== size || size > 2 ** 27) throw $mismatch(size, "a size for a vector");
  // `fill` leaves optimised code, which costs more than filling a small vector does.
  const vector = new Array(size);
  for (let index = 0; index < size; index++) vector[index] = null;
  return vector;
}

/** @param {unknown} vector @param {any} index @returns {vector is any[]} */
export const $hasAddress = (vector, index) =>
  Array.isArray(vector) && typeof index === "number" && index >>> 0 === index && index < vector.length;

/** @param {unknown} vector @param {any} index */
export const $address = (vector, index) => {
  if (!$hasAddress(vector, index)) throw $outOfRange($vector(vector), $number(index));
  return vector[index];
};

/** @param {unknown} vector @param {any} index @param {unknown} value */
export function $setAddress(vector, index, value) {
  if (!$hasAddress(vector, index)) throw $outOfRange($vector(vector), $number(index));
  vector[index] = value;
  return vector;
}

/** @param {unknown} error */
export function $errorToString(error) {
  if (!(error instanceof Error)) throw $mismatch(error, "an error");
  return error.message;
}
