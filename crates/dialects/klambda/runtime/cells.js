// Global functions and values, by name.

import { $compilerIfAny } from "../../../dialect/runtime/compiler.js";
import { $adapter, $apply, $arityOf, $lambda } from "./calls.js";
import { $interrupt, $signal } from "./control.js";
import { $nameOf, $symbol } from "./data.js";

/** @typedef {import("./control.js").Outcome} Outcome */

export const $unbound = Symbol("unbound");

/** What calls of one name with one number of arguments go through. */
class $Link {
  /** @param {(...values: any[]) => Outcome} f */
  constructor(f) {
    this.f = f;
  }
}

export class $Cell {
  /** @param {string} name */
  constructor(name) {
    this.name = name;
    /** @type {any} */
    this.function = undefined;
    /** @type {any} */
    this.value = $unbound;
    /** By number of arguments. @type {$Link[]} */
    this.links = [];
    /** Whether the compiler has been asked for what the library has under this name. */
    this.sought = false;
  }
}

/** @type {Map<string, $Cell>} */
export const $cells = new Map();

/** @type {WeakMap<object, string>} */
const $titles = new WeakMap();

export const $definitions = { replaced: 0 };

/** @param {string} name */
export function $cell(name) {
  let cell = $cells.get(name);
  if (!cell) $cells.set(name, (cell = new $Cell(name)));
  return cell;
}

/** Has the compiler, if there is one, supply the library's function and value. @param {$Cell} cell */
function $seek(cell) {
  if (cell.sought) return cell;
  cell.sought = true;
  const compiler = $compilerIfAny();
  const chunk = compiler?.request("shen", { supply: cell.name });
  if (chunk) compiler?.run(chunk);
  return cell;
}

/** @param {$Cell} cell @param {number} count @returns {(...values: any[]) => Outcome} */
function $target(cell, count) {
  if (cell.function) return $arityOf(cell.function) === count ? cell.function : $adapter(cell.function, count);
  return (...values) => $apply($functionIn(cell), values.slice(0, count), values[count]);
}

/** @param {string} name @param {number} count */
export function $linkTo(name, count) {
  const cell = $cell(name);
  return (cell.links[count] ??= new $Link($target(cell, count)));
}

/** @param {$Cell} cell @param {unknown} code */
function $install(cell, code) {
  if (cell.function) $definitions.replaced++;
  cell.function = code;
  cell.links.forEach((link, count) => (link.f = $target(cell, count)));
}

/** @param {string} name @param {number} arity @param {Function} code */
export function $define(name, arity, code) {
  $titles.set(code, name);
  $install($cell(name), $lambda(arity, code));
  return Symbol.for(name);
}

/** Defines a function unless the program has. @param {string} name @param {number} arity @param {Function} code */
export function $provide(name, arity, code) {
  if (!$cell(name).function) $define(name, arity, code);
}

/** @param {string} name @param {() => unknown} first */
export function $provideValue(name, first) {
  const cell = $cell(name);
  if (cell.value === $unbound) cell.value = first();
}

/** @param {string} name */
export function $undefine(name) {
  $install($cell(name), undefined);
}

/**
 * Passes an outcome on, and empties the stack on the way. A function that calls itself in a loop
 * looks its name up again only after that, so this must follow a redefinition.
 * @param {Outcome} outcome
 */
export function $relink(outcome) {
  return outcome === $signal ? outcome : $interrupt(null, outcome);
}

/** @param {$Cell} cell */
export function $functionIn(cell) {
  const code = cell.function ?? $seek(cell).function;
  if (!code) throw new Error(`function ${cell.name} is not defined`);
  return code;
}

/** @param {string} name */
export const $function = (name) => $functionIn($cell(name));

/** @param {string} name */
export function $arity(name) {
  const cell = $cell(name);
  return $arityOf(cell.function ?? $seek(cell).function) ?? -1;
}

/** @param {$Cell} cell */
export function $hasValue(cell) {
  return cell.value !== $unbound || $seek(cell).value !== $unbound;
}

/** @param {$Cell} cell */
export const $read = (cell) => {
  if (cell.value === $unbound && !$hasValue(cell)) throw new Error(`variable ${cell.name} has no value`);
  return cell.value;
};

/** @param {unknown} symbol */
export function $cellOf(symbol) {
  return $cell($nameOf($symbol(symbol)));
}

/** @param {unknown} symbol */
export function $value(symbol) {
  return $read($cellOf(symbol));
}

/** @param {unknown} symbol @param {unknown} value */
export function $set(symbol, value) {
  return ($cellOf(symbol).value = value);
}

/** @param {unknown} symbol */
export function $isBound(symbol) {
  return $hasValue($cellOf(symbol));
}
