// Tests of values, the operators as functions, and the calling convention for keys.

export const $target = "js";

/** @param {unknown} value @returns {value is null | undefined} */
export function $isNil(value) {
  return value == null;
}

/** @param {unknown} value */
export function $is(value) {
  return value != null;
}

/** @param {unknown} value */
export function $no(value) {
  return value == null || value === false;
}

/** @param {unknown} value */
export function $yes(value) {
  return value != null && value !== false;
}

/** @param {unknown} value @param {unknown} fallback */
export function $either(value, fallback) {
  return value ?? fallback;
}

/** @param {object} object @param {PropertyKey} key */
export function $has(object, key) {
  return Object.hasOwn(object, key);
}

/** @param {unknown} value */
export function $type(value) {
  return typeof value;
}

/** @param {unknown} value */
export function $isString(value) {
  return typeof value === "string";
}

/** @param {unknown} value */
export function $isNumber(value) {
  return typeof value === "number";
}

/** @param {unknown} value */
export function $isBoolean(value) {
  return typeof value === "boolean";
}

/** @param {unknown} value */
export function $isFunction(value) {
  return typeof value === "function";
}

/** @param {unknown} value @returns {value is Record<string, any>} */
export function $isObject(value) {
  return typeof value === "object" && value !== null;
}

/** @param {unknown} value */
export function $isAtom(value) {
  const type = typeof value;
  return value == null || type === "string" || type === "number" || type === "boolean";
}

/** @param {unknown} value */
export function $isNan(value) {
  return Number.isNaN(value);
}

/** @param {unknown} value */
export function $isInfinite(value) {
  return value === Infinity || value === -Infinity;
}

/** @param {unknown} value */
export function $print(value) {
  console.log(value);
}

/** @param {string} [message] @returns {never} */
export function $error(message) {
  throw new Error(message);
}

/** As functions, `+`, `cat` and `*` group from the right, like `reduce`. @param {any[]} terms */
export function $sum(...terms) {
  $dropStash(terms);
  let total = terms.length > 0 ? terms[terms.length - 1] : 0;
  for (let i = terms.length - 2; i >= 0; i--) total = terms[i] + total;
  return total;
}

/** @param {any[]} parts */
export function $cat(...parts) {
  $dropStash(parts);
  let text = parts.length > 0 ? parts[parts.length - 1] : "";
  for (let i = parts.length - 2; i >= 0; i--) text = parts[i] + text;
  return text ?? "";
}

/** @param {number[]} factors */
export function $product(...factors) {
  $dropStash(factors);
  return factors.length > 0 ? factors.reduceRight((right, left) => left * right) : 1;
}

/** @param {number[]} terms */
export function $difference(...terms) {
  $dropStash(terms);
  return terms.length > 0 ? terms.reduce((left, right) => left - right) : 0;
}

/** @param {number[]} terms */
export function $quotient(...terms) {
  $dropStash(terms);
  return terms.length > 0 ? terms.reduce((left, right) => left / right) : 1;
}

/** @param {number[]} terms */
export function $remainder(...terms) {
  $dropStash(terms);
  return terms.length > 0 ? terms.reduce((left, right) => left % right) : 0;
}

/** @param {any[]} values */
export function $equal(...values) {
  $dropStash(values);
  for (let i = 1; i < values.length; i++) if (values[i - 1] !== values[i]) return false;
  return true;
}

/** @param {any[]} values */
export function $less(...values) {
  $dropStash(values);
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] < values[i])) return false;
  return true;
}

/** @param {any[]} values */
export function $greater(...values) {
  $dropStash(values);
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] > values[i])) return false;
  return true;
}

/** @param {any[]} values */
export function $atMost(...values) {
  $dropStash(values);
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] <= values[i])) return false;
  return true;
}

/** @param {any[]} values */
export function $atLeast(...values) {
  $dropStash(values);
  for (let i = 1; i < values.length; i++) if (!(values[i - 1] >= values[i])) return false;
  return true;
}

/**
 * Whether an argument is the object that carries a call's key arguments.
 * @param {any} value
 */
export function $isStash(value) {
  return typeof value === "object" && value !== null && Boolean(value._stash);
}

/** For a function of any number of arguments that has no use for keys. @param {unknown[]} values */
export function $dropStash(values) {
  if (values.length > 0 && $isStash(values[values.length - 1])) values.pop();
}

export const $noKeys = Object.freeze({});

/** A call's key arguments, from its last argument. @param {any} last */
export function $keyArguments(last) {
  return $isStash(last) ? last : $noKeys;
}

/**
 * The value of a key that is named like a method of all lists, such as `sort`.
 * @param {any} object @param {string} key
 */
export function $keyOf(object, key) {
  const value = object[key];
  const isInherited = value === Reflect.get([], key) || value === Reflect.get({}, key);
  return isInherited && !Object.hasOwn(object, key) ? undefined : value;
}

/**
 * Assigns a key. Plain assignment of `__proto__` would change the prototype instead.
 * @param {any} object @param {string} key @param {unknown} value
 */
export function $setKey(object, key, value) {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** @param {any} value @param {any} list */
export function $destash(value, list) {
  if (!$isStash(value)) return value;
  for (const key in value) if (key !== "_stash") $setKey(list, key, value[key]);
  return undefined;
}

/** @param {any} values @returns {any[]} */
export function $unstash(values) {
  const count = values.length;
  if (!count || !$isStash(values[count - 1])) return values;
  const list = Array.prototype.slice.call(values, 0, -1);
  $destash(values[count - 1], list);
  return list;
}

/**
 * Which of its two spellings an accessor such as `.to-upper-case` has on an object.
 * @param {unknown} object @param {string} exact @param {string} camelCase
 */
export function $spelling(object, exact, camelCase) {
  const boxed = Object(object);
  return camelCase in boxed && !(exact in boxed) ? camelCase : exact;
}
