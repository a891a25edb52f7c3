// Applies function values: to too few arguments, to too many, and across the edge of Shen.

import { $defer, $machine, $run, $save, $trap } from "./control.js";
import { $arityKey, $mismatch } from "./data.js";

/** @typedef {import("./control.js").Outcome} Outcome */

/**
 * Marks a function that follows the convention: it takes `arity` arguments and then the room.
 * @param {number} arity @param {any} code
 * @returns {any}
 */
export const $lambda = (arity, code) => {
  code[$arityKey] = arity;
  return code;
};

/** @param {any} value @returns {number | undefined} Nothing, unless it is a Shen function. */
export const $arityOf = (value) => typeof value === "function" ? value[$arityKey] : undefined;

/**
 * What to call with `count` arguments and the room, in order to apply a value.
 * @param {any} value @param {number} count
 * @returns {(...values: any[]) => Outcome}
 */
export const $callable = (value, count) =>
  value?.[$arityKey] === count ? value : $adapter(value, count);

/** @param {any} value @param {number} count @returns {(...values: any[]) => Outcome} */
export function $adapter(value, count) {
  if (count === 1 && value?.[$arityKey] > 1) return (first) => $partial(value, first);
  return (...values) => {
    const room = values.pop();
    return $apply(value, values, room);
  };
}

/** @param {any} callee @param {unknown[]} values @param {number} room @returns {Outcome} */
export function $apply(callee, values, room) {
  if (typeof callee !== "function") throw $mismatch(callee, "a function");
  const arity = callee[$arityKey];
  if (arity === undefined) {
    return $twins.has(callee) ? $apply($twins.get(callee), values, room) : $callForeign(callee, values);
  }
  if (arity === values.length) return callee(...values, room - 2);
  if (arity > values.length) return values.reduce($partial, callee);
  const outcome = callee(...values.slice(0, arity), room - 2);
  const surplus = values.slice(arity);
  if (outcome instanceof Promise) return $save(outcome, $applySurplus, surplus);
  return $apply(outcome, surplus, room - 2);
}

/** @type {import("./control.js").Resume} */
function $applySurplus(room, callee, surplus) {
  return $apply(callee, surplus, room);
}

/** @param {any} callee A function of two or more arguments. @param {unknown} first */
const $partial = (callee, first) =>
  $lambda(callee[$arityKey] - 1, (/** @type {unknown[]} */ ...rest) => callee(first, ...rest));

/** Each Shen function that JavaScript was given, and its plain twin, under each other. */
const $twins = new WeakMap();

/**
 * A value as JavaScript should get it: a Shen function becomes a plain one, always the same,
 * which returns its value, or a promise if it had to wait.
 * @param {any} value
 * @returns {any}
 */
export function $callback(value) {
  const arity = $arityOf(value);
  if (arity === undefined) return value;
  if (!$twins.has(value)) {
    const plain = (/** @type {unknown[]} */ ...values) => {
      const result = $run(value, ...Array.from({ length: arity }, (_, index) => $original(values[index])));
      return result instanceof Promise ? result.then($callback) : $callback(result);
    };
    $twins.set(value, Object.defineProperty(plain, "length", { value: arity })).set(plain, value);
  }
  return $twins.get(value);
}

/** Undoes `$callback`. @param {any} value @returns {any} */
export const $original = (value) =>
  (typeof value === "function" && !($arityKey in value) && $twins.get(value)) || value;

/** @param {Function} callee @param {unknown[]} values */
export function $callForeign(callee, values) {
  $machine.flush?.();
  return $original(callee(...values.map($callback)));
}

/** A call that a routine asks for. */
class $Request {
  /** @param {unknown} callee @param {unknown[]} values */
  constructor(callee, values) {
    this.callee = callee;
    this.values = values;
  }
}

/** @param {unknown} callee @param {unknown[]} values */
function $request(callee, ...values) {
  return new $Request(callee, values);
}

/**
 * Runs a generator that yields `call(f, ...values)` to apply a function, or a promise to wait for
 * it, and gets the value back or has the error thrown at it.
 * @param {number} room
 * @param {(call: (callee: any, ...values: any[]) => unknown) => Generator<any, any, any>} body
 * @returns {Outcome}
 */
export function $routine(room, body) {
  if (!(room > 0)) return $defer((/** @type {number} */ room) => $routine(room, body), room);
  return $advance(room - 4, undefined, body($request), false);
}

/**
 * @param {number} room @param {any} value @param {Generator<any, any, any>} routine
 * @param {boolean} failed
 * @returns {Outcome}
 */
function $advance(room, value, routine, failed) {
  for (;;) {
    const step = failed ? routine.throw(value) : routine.next(value);
    if (step.done) return step.value;
    try {
      value = step.value instanceof $Request ? $apply(step.value.callee, step.value.values, room) : step.value;
      failed = false;
    } catch (error) {
      value = error;
      failed = true;
      continue;
    }
    if (value instanceof Promise) return $save($trap(value, $thrown), $advanceLater, routine);
  }
}

/** An error on its way back to a routine. */
class $Thrown {
  /** @param {unknown} error */
  constructor(error) {
    this.error = error;
  }
}

/** @type {import("./control.js").Resume} */
function $thrown(_room, error) {
  return new $Thrown(error);
}

/** @type {import("./control.js").Resume} */
function $advanceLater(room, value, routine) {
  const failed = value instanceof $Thrown;
  return $advance(room - 4, failed ? value.error : value, routine, failed);
}
