// A module's exports, at which plain data crosses as plain JavaScript.

import { $apply, $arityOf } from "./calls.js";
import { $function } from "./cells.js";
import { $run } from "./control.js";
import { $Cons, $boolean, $false, $list, $true } from "./data.js";

/** What each function or vector that has crossed is on the other side. */
const $crossed = { inward: new WeakMap(), outward: new WeakMap() };

/**
 * The function that is defined under a name at the time of each call.
 * @param {string} name @param {number} arity
 */
export function $export(name, arity) {
  const exported = (/** @type {unknown[]} */ ...values) => $enter($function(name), values);
  return Object.defineProperties(exported, { name: { value: name }, length: { value: arity } });
}

/** @param {unknown} callee @param {unknown[]} values @returns {unknown} */
function $enter(callee, values) {
  // JavaScript often passes more than is wanted, as `map` does an index.
  const result = $run($apply, callee, values.slice(0, $arityOf(callee)).map($inward));
  return result instanceof Promise ? result.then($outward) : $outward(result);
}

/** @param {object} shen @param {object} plain */
function $pair(shen, plain) {
  $crossed.outward.set(shen, plain);
  $crossed.inward.set(plain, shen);
}

/** @param {any} value @returns {unknown} */
function $outward(value) {
  const root = [value];
  /** Arrays whose items are still Shen's. */
  const pending = [root];
  for (let items; (items = pending.pop()); ) {
    for (const [index, item] of items.entries()) {
      let rest = item;
      const inner = [];
      for (; rest instanceof $Cons; rest = rest.tail) inner.push(rest.head);
      if (rest === null) pending.push((items[index] = inner));
      else items[index] = $atomOutward(item);
    }
  }
  return root[0];
}

/** @param {any} value */
function $atomOutward(value) {
  if (value === $true || value === $false) return value === $true;
  if ($crossed.outward.has(value)) return $crossed.outward.get(value);
  if (Array.isArray(value)) $pair(value, value);
  if ($arityOf(value) === undefined) return value;
  $pair(value, (/** @type {unknown[]} */ ...values) => $enter(value, values));
  return $crossed.outward.get(value);
}

/** @param {any} value @returns {unknown} */
function $inward(value) {
  if (!Array.isArray(value) || $crossed.inward.has(value)) return $atomInward(value);
  const root = new $Cons(value, null);
  /** The list of each array, so that shared and cyclic data take no longer than their size. */
  const lists = new Map();
  const pending = [root];
  for (let cell; (cell = pending.pop()); ) {
    const item = cell.head;
    if (!Array.isArray(item) || $crossed.inward.has(item)) {
      cell.head = $atomInward(item);
    } else if (lists.has(item)) {
      cell.head = lists.get(item);
    } else {
      lists.set(item, (cell.head = $list(item)));
      for (let rest = cell.head; rest; rest = rest.tail) pending.push(rest);
    }
  }
  return root.head;
}

/** @param {any} value */
function $atomInward(value) {
  if (typeof value === "boolean") return $boolean(value);
  if (typeof value === "function" && !$crossed.inward.has(value)) {
    const converting = (/** @type {unknown[]} */ ...values) => {
      const result = value(...values.map($outward));
      return result instanceof Promise ? result.then($inward) : $inward(result);
    };
    $pair(converting, value);
  }
  return $crossed.inward.get(value) ?? value;
}
