// The part of `node:util` that is about showing values, and a few small helpers.
export { TextDecoder, TextEncoder } from "./encoding.js";
export { format, formatWithOptions } from "./format.js";
export { inspect } from "./inspect.js";

/** @param {Function} child @param {Function} parent */
export function inherits(child, parent) {
  Object.defineProperty(child, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(child.prototype, parent.prototype);
}

/** @param {Function} takesCallback */
export function promisify(takesCallback) {
  /** @this {unknown} @param {unknown[]} values */
  return function (...values) {
    return new Promise((resolve, reject) => {
      if (takesCallback === setTimeout)
        return void setTimeout(resolve, Number(values[0]), values[1]);
      /** @param {unknown} error @param {unknown} value */
      const done = (error, value) => (error ? reject(error) : resolve(value));
      takesCallback.call(this, ...values, done);
    });
  };
}
