// The top-level names of one interpreter. Compiled code finds each one's cell once.

import { $at } from "../embedded/running.js";

class Cell {
  /** @type {unknown} */
  value = undefined;
  isDefined = false;
  isLocked = false;

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }
}

/** For a cell that seems to hold nothing. @param {Cell} cell @param {unknown} [node] */
export function $read(cell, node) {
  if (cell.isDefined) return cell.value;
  throw $at(node, new Error(`\`${cell.name}\` is not defined`));
}

/** @param {Cell} cell @param {unknown} value @param {unknown} [node] */
export function $define(cell, value, node) {
  if (cell.isLocked) throw $at(node, new Error(`\`${cell.name}\` is locked, so it cannot be defined at the top level`));
  cell.isDefined = true;
  return (cell.value = value);
}

export class Globals {
  /** @type {Map<string, Cell>} */
  #cells = new Map();

  /** @param {(value: unknown) => unknown} unbox Turns a condition into JavaScript's own value. */
  constructor(unbox) {
    this.unbox = unbox;
  }

  /** @param {string} name */
  cell(name) {
    let cell = this.#cells.get(name);
    if (!cell) this.#cells.set(name, (cell = new Cell(name)));
    return cell;
  }

  /** @param {string} name */
  get(name) {
    return $read(this.cell(name));
  }

  /** @param {string} name @param {unknown} value */
  define(name, value, isLocked = false) {
    const cell = this.cell(name);
    $define(cell, value);
    cell.isLocked = isLocked;
  }

  getNames() {
    return [...this.#cells.values()].filter((cell) => cell.isDefined).map((cell) => cell.name);
  }
}
