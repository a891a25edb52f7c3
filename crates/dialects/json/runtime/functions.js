import { $spend, $steps, $tailCall } from "../../../dialect/runtime/hosted.js";

/** @typedef {import("../../../dialect/runtime/hosted.js").Callable} Callable */

/** @param {unknown} value As a message names it. */
function $describe(value) {
  if (typeof value === "string") return `\`${value}\``;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** @param {any} value @returns {Callable} */
export const $callable = (value) => typeof value === "function" ? value : $notCallable(value);

/** @param {unknown} value @returns {never} */
function $notCallable(value) {
  throw new TypeError(`${$describe(value)} is not a function`);
}

/**
 * Charges the budget for all of a value, which JavaScript is about to turn into text or compare.
 * @template T
 * @param {T} value
 */
export function $weighed(value) {
  if (typeof value === "number" || $steps.budget === Infinity) return value;
  for (const pending = /** @type {unknown[]} */ ([value]); pending.length > 0; ) {
    const part = pending.pop();
    if (typeof part === "string") $spend(part.length >> 6);
    if (!Array.isArray(part)) continue;
    $spend(part.length);
    for (const item of part) pending.push(item);
  }
  return value;
}

/**
 * A function of any number of arguments. `apply` can give it more than an engine can spread.
 * @param {(values: any[]) => unknown} ofList
 */
export function $variadic(ofList) {
  return Object.assign((/** @type {unknown[]} */ ...values) => ofList(values), { ofList });
}

/** @this {unknown} @param {any} f @param {unknown} list @returns {unknown} */
export function $apply(f, list) {
  const values = $items(list ?? [], "apply");
  if (typeof f === "function" && f.ofList) return f.ofList(values);
  return $tailCall(this, $apply, $callable(f), values);
}

/** @param {unknown} list @param {string} name @returns {any[]} For a walk over all of it. */
export const $items = (list, name) => {
  if (!Array.isArray(list)) throw new Error(`\`${name}\` needs a list, but got ${$describe(list)}`);
  $spend(list.length);
  return list;
};

/** Gives its argument as the new object, so that a subclass adds its private field to that. */
class $Adopter {
  /** @param {object} target */
  constructor(target) {
    return target;
  }
}

/** Marks a function whose `this` is for tail calls, so that a host does not put a scope there. */
export class $Own extends $Adopter {
  #isOwn = true;

  /** @template {object} F @param {F} f */
  static mark(f) {
    new $Own(f);
    return f;
  }

  /** @param {unknown} value */
  static has(value) {
    return typeof value === "function" && #isOwn in value;
  }
}

/** @param {unknown} f @param {unknown[]} given */
export function $partial(f, ...given) {
  /** @type {Callable} */
  const partial = function (...rest) {
    $spend(1 + given.length);
    return $tailCall(this, partial, $callable(f), [...given, ...rest]);
  };
  return $Own.mark(partial);
}

/** @param {unknown} f */
export function $curry(f) {
  const whole = $callable(f);
  /** @param {unknown[]} given @returns {Callable} */
  const waiting = (given) =>
    $Own.mark(function curried(...more) {
      $spend(1 + given.length);
      const values = [...given, ...more];
      return values.length < whole.length ? waiting(values) : $tailCall(this, curried, whole, values);
    });
  return waiting([]);
}

/** @param {Callable} wrapper @param {Callable} wrapped `curry` counts the parameters. */
function $standIn(wrapper, wrapped) {
  return Object.defineProperty(wrapper, "length", { value: wrapped.length });
}

/**
 * A tree with a level for each argument.
 * @typedef {{ next?: Map<unknown, Memo>, result?: unknown }} Memo
 */

/** @param {unknown} f */
export function $memoize(f) {
  const compute = $callable(f);
  /** @type {Memo} */
  const root = {};
  return $standIn((...values) => {
    $spend(1 + values.length);
    let memo = root;
    for (const value of values) {
      const level = (memo.next ??= new Map());
      if (!level.has(value)) level.set(value, {});
      memo = level.get(value);
    }
    return "result" in memo ? memo.result : (memo.result = compute(...values));
  }, compute);
}

/** @param {unknown} value @param {unknown} fallback */
export function $maybe(value, fallback) {
  return value ?? fallback;
}

/** @param {unknown} f @param {unknown} fallback */
export function $maybef(f, fallback) {
  const compute = $callable(f);
  return $standIn((...values) => {
    $spend(1);
    return compute(...values) ?? fallback;
  }, compute);
}

export const $print = $variadic((values) => console.log(...$weighed(values)));
