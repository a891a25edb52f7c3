// Conversions between lists and arrays, and the environment object that `(shen-script.$)` gives.

import { $apply, $arityOf, $callback, $original, $routine } from "../calls.js";
import { $Cell, $arity, $cell, $cells, $define, $function, $functionIn, $read } from "../cells.js";
import { $run } from "../control.js";
import { $Cons, $array, $equal, $list, $nameOf, $raise, $str, $string } from "../data.js";
import { $evalKl } from "../eval.js";
import { $evalAst } from "./ast.js";

/** @param {unknown} value @param {unknown} tail */
export function $toList(value, tail = null) {
  return Array.isArray(value) ? $list(value.map($original), tail) : value;
}

/** @param {unknown} value @returns {any} */
export function $toArray(value) {
  return value === null || value instanceof $Cons ? $array(value).map($callback) : value;
}

/** @param {unknown} value */
export function $toListTree(value) {
  const root = new $Cons(value, null);
  /** The list of each array, so that shared and cyclic data take no longer than their size. */
  const lists = new Map();
  const pending = [root];
  for (let cell; (cell = pending.pop()); ) {
    const item = cell.head;
    if (!Array.isArray(item)) continue;
    const isNew = !lists.has(item);
    if (isNew) lists.set(item, $toList(item));
    cell.head = lists.get(item);
    for (let rest = cell.head; isNew && rest; rest = rest.tail) pending.push(rest);
  }
  return root.head;
}

/** @param {unknown} value */
export function $toArrayTree(value) {
  const root = [value];
  const pending = [root];
  for (let items; (items = pending.pop()); ) {
    for (const [index, item] of items.entries()) {
      if (item === null || item instanceof $Cons) pending.push((items[index] = $toArray(item)));
    }
  }
  return root[0];
}

/** @param {symbol} name */
export function $lookUpFunction(name) {
  return $arity($nameOf(name)) < 0 ? null : $function($nameOf(name));
}

/** @param {symbol} name */
export function $lookUpCell(name) {
  return $publicCell($nameOf(name));
}

/** A cell, with the members that ShenScript's have. @param {string} name */
export function $publicCell(name) {
  if (!("f" in $Cell.prototype)) {
    Object.defineProperties($Cell.prototype, {
      f: {
        get() {
          return $callback($functionIn(this));
        },
        set(code) {
          $defineForeign(this.name, code);
        },
      },
      get: {
        value() {
          return $callback($read(/** @type {$Cell} */ (this)));
        },
      },
      set: {
        value(/** @type {unknown} */ value) {
          return (this.value = $original(value));
        },
      },
    });
  }
  return $cell(name);
}

/** @param {string} name */
function $caller(name) {
  return async (/** @type {unknown[]} */ ...values) => $callback(await $run($apply, $function(name), values.map($original)));
}

/** @param {string} name @param {Function} code */
export function $defineForeign(name, code) {
  const arity = $arityOf($original(code)) ?? code.length;
  return $define(name, arity, (/** @type {any[]} */ ...values) => $apply(code, values.slice(0, arity), values[arity]));
}

/** @param {string} text @returns {Promise<unknown[]>} */
export async function $execEach(text) {
  return $run((/** @type {number} */ room) =>
    $routine(room, function* (call) {
      const values = [];
      // Unlike `read-from-string`, this leaves the calls of functions that are not yet defined as they are.
      for (const form of $array(yield call($function("shen.expand-source"), { text: $string(text) }))) {
        values.push(yield call($function("shen.evaluate"), form));
      }
      return values;
    }),
  );
}

const $environmentObject = {
  Cons: $Cons,
  globals: $cells,
  lookup: $publicCell,
  caller: $caller,
  define: $defineForeign,
  defun: $defineForeign,
  equate: $equal,
  execEach: $execEach,
  nameOf: $nameOf,
  raise: $raise,
  show: $str,
  symbolOf: Symbol.for,
  toArray: $toArray,
  toArrayTree: $toArrayTree,
  toList: $toList,
  toListTree: $toListTree,
  parse: $caller("read-from-string"),
  load: $caller("load"),
  assign: (/** @type {string} */ name, /** @type {unknown} */ value) => ($cell(name).value = $original(value)),
  valueOf: (/** @type {string} */ name) => $callback($read($cell(name))),
  cons: (/** @type {unknown} */ head, /** @type {unknown} */ tail) => new $Cons(head, tail),
  exec: async (/** @type {string} */ text) => (await $execEach(text)).at(-1) ?? null,
  evalJs: (/** @type {unknown} */ node) => $evalAst(node),
  evalKl: (/** @type {unknown} */ form) => $run($evalKl, $toListTree(form)),
  evalShen: (/** @type {unknown} */ form) => $caller("eval")($toListTree(form)),
  // A function that JavaScript calls has already run to its end.
  settle: (/** @type {unknown} */ result) => result,
};

/** @returns {object} */
export function $environment() {
  return $environmentObject;
}
