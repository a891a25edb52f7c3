// A scope is an ordinary object, whose prototype is the scope around it.

const { hasOwnProperty, propertyIsEnumerable } = Object.prototype;

/**
 * What a string evaluates to. What JavaScript itself puts on prototypes is no variable, or
 * `constructor` would lead to the host.
 * @param {any} scope @param {string} name
 */
export function $lookUp(scope, name) {
  if (!(name in scope)) return name;
  if (!(name in Object.prototype)) return scope[name];
  let owner = scope;
  while (owner && !hasOwnProperty.call(owner, name)) owner = Object.getPrototypeOf(owner);
  return owner && propertyIsEnumerable.call(owner, name) ? scope[name] : name;
}

/** @param {any} scope @param {string} name @param {unknown} value */
export function $define(scope, name, value) {
  // Assigning to an inherited name could run a setter further out, such as that of `__proto__`.
  if (!(name in scope) || hasOwnProperty.call(scope, name)) scope[name] = value;
  else Object.defineProperty(scope, name, { value, enumerable: true, writable: true, configurable: true });
  return value;
}

/** The scope of a call. @param {object} parameters @param {object} outer */
export const $frame = (parameters, outer) => Object.setPrototypeOf(parameters, outer);
