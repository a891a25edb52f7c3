// A value's type is its class, which may be one of the host's own.

/** @param {any} value @returns {string} */
export function typeName(value) {
  if (value === undefined || value === null) return "Nothing";
  return value.constructor?.kind ?? value.constructor?.name ?? "HashMap";
}

/** @param {unknown} value Its type, as a message names it. */
export function aType(value) {
  const name = typeName(value);
  return name === "Nothing" ? name : `a ${name}`;
}

/**
 * @template T
 * @param {unknown} value @param {{ kind: string, new (...parts: any[]): T }} type @param {string} name
 * @returns {T}
 */
export function expect(value, type, name) {
  if (value instanceof type) return value;
  throw new Error(`\`${name}\` needs a ${type.kind}, but got ${aType(value)}`);
}

/** @param {any} a @param {any} b */
export const areAlike = (a, b) => a?.constructor === b?.constructor;

/** Of the operands, the first lacks a method, or the second has another type. @param {string} name @param {unknown[]} operands @returns {never} */
export function refuse(name, ...operands) {
  throw new Error(`\`${name}\` cannot be used on ${operands.map(aType).join(" and ")}`);
}

/** Gives the value, which must have the method. @param {any} value @param {string} method @param {string} name */
export const having = (value, method, name) => (typeof value?.[method] === "function" ? value : refuse(name, value));

/** @param {any} a @param {any} b @param {string} name @returns {boolean} */
export const areEqual = (a, b, name) => (a?.equals && areAlike(a, b) ? a.equals(b).value : refuse(name, a, b));
