// Shen's printer, which keeps its own stack: data may be deep, and a vector may hold itself.

import { $apply } from "../../klambda/runtime/calls.js";
import { $cell, $cells } from "../../klambda/runtime/cells.js";
import { $run, $save, $then } from "../../klambda/runtime/control.js";
import { $Cons, $list, $nameOf, $str, $string, $true } from "../../klambda/runtime/data.js";
import { $stoutput, $writeString } from "../../klambda/runtime/streams.js";
import { $failure, $isTuple, $isVector } from "./values.js";

/**
 * @typedef {import("../../klambda/runtime/control.js").Outcome} Outcome
 * @typedef {"a" | "s" | "r"} Mode As the directives `~A`, `~S` and `~R` print.
 */

/** Marks a vector that prints as the string in it. */
const $verbatim = Symbol.for("shen.printF");

const $hushCell = $cell("*hush*");
const $lengthCell = $cell("*maximum-print-sequence-size*");

class $Printer {
  /** @param {unknown} value @param {Mode} mode */
  constructor(value, mode) {
    this.text = "";
    /** What is left to do, last first: a value and its mode, text, or the end of a vector. @type {any[]} */
    this.pending = [value, mode];
    /** The vectors that the printer is inside. @type {Set<unknown>} */
    this.open = new Set();
  }

  /** Prints to the end, or up to a vector that has a printing function, which it gives. */
  advance() {
    while (this.pending.length > 0) {
      const mode = this.pending.pop();
      const value = this.pending.pop();
      if (mode === "text") this.text += value;
      else if (mode === "end") this.open.delete(value);
      else if (value === null || value instanceof $Cons) this.list(value, mode);
      else if (!Array.isArray(value)) this.text += $showAtom(value, mode);
      else if ($printerOf(value)) return value;
      else this.vector(value, mode);
    }
    return undefined;
  }

  /** @param {any} list @param {Mode} mode */
  list(list, mode) {
    const items = [];
    const most = $mostItems();
    for (; list instanceof $Cons && items.length <= most; list = list.tail) items.push(list.head);
    this.pending.push(mode === "r" ? ")" : "]", "text");
    if (list !== null && items.length <= most) this.pending.push(list, mode, " | ", "text");
    this.items(mode === "r" ? "(" : "[", items, mode, most);
  }

  /** @param {any[]} vector @param {Mode} mode */
  vector(vector, mode) {
    if (vector[0] === $verbatim || this.open.has(vector)) {
      this.text += vector[0] === $verbatim ? $showAtom(vector[1], "a") : "...";
      return;
    }
    this.open.add(vector);
    const most = $mostItems();
    const [isTuple, isStandard] = [$isTuple(vector), $isVector(vector)];
    this.pending.push(vector, "end", isTuple ? ")" : isStandard ? ">" : ">>", "text");
    if (isTuple) this.items("(@p ", vector.slice(1), "s", Infinity);
    else if (isStandard) this.items("<", vector.slice(1, most + 2), mode, most);
    else this.items("<<", vector.slice(0, most + 1), mode, most);
  }

  /** @param {string} start @param {unknown[]} items @param {Mode} mode @param {number} most */
  items(start, items, mode, most) {
    this.text += start;
    for (let index = items.length - 1; index >= 0; index--) {
      if (index < most) this.pending.push(items[index], mode);
      else this.pending.push("... etc", "text");
      if (index > 0) this.pending.push(" ", "text");
    }
  }
}

function $mostItems() {
  const most = $lengthCell.value;
  if (typeof most !== "number") return 20;
  return most >= 0 && Number.isInteger(most) ? most : Infinity;
}

/** @param {any} value @param {Mode} mode @returns {string} */
function $showAtom(value, mode) {
  if (typeof value === "string" && mode === "a") return value;
  if (value === $failure) return "...";
  return typeof value?.shown === "function" ? value.shown() : $str(value);
}

/** @param {unknown[]} vector */
function $printerOf([tag]) {
  return typeof tag === "symbol" ? $cells.get($nameOf(tag))?.function : undefined;
}

/**
 * For code that cannot wait, so a printing function that does is passed over.
 * @param {unknown} value @param {Mode} mode
 */
export function $show(value, mode) {
  const printer = new $Printer(value, mode);
  for (let vector; (vector = printer.advance()); ) {
    const text = $run($printerOf(vector), vector);
    if (typeof text === "string") printer.text += text;
    else printer.vector(vector, mode);
  }
  return printer.text;
}

/** @param {number} room @param {unknown} text @param {$Printer} printer @param {string} after @returns {Outcome} */
function $printOn(room, text, printer, after) {
  for (;;) {
    printer.text += $string(text);
    const vector = printer.advance();
    if (!vector) return printer.text + after;
    text = $apply($printerOf(vector), [vector], room - 2);
    if (text instanceof Promise) return $save(text, $printOn, printer, after);
  }
}

/**
 * A value's text, and then `after`.
 * @param {unknown} value @param {unknown} after @param {symbol} directive @param {number} room
 */
export function $app(value, after, directive, room) {
  const mode = /** @type {Mode} */ ($nameOf(directive).slice(-1));
  if (typeof value !== "object") return $showAtom(value, mode) + $string(after);
  return $printOn(room, "", new $Printer(value, mode), $string(after));
}

/** Fills the first directive of a format. @param {unknown} value @param {unknown} format @param {number} room */
export function $insert(value, format, room) {
  const text = $string(format);
  const index = text.search(/~[ASR]/);
  if (index < 0) return text;
  const mode = /** @type {Mode} */ (text[index + 1].toLowerCase());
  return $printOn(room, text.slice(0, index), new $Printer(value, mode), text.slice(index + 2));
}

/** @param {unknown} format */
export function $withLineBreaks(format) {
  return $string(format).replaceAll("~%", "\n");
}

/** @param {unknown} text @param {unknown} stream */
export function $pr(text, stream) {
  return $hushCell.value === $true && stream === $stoutput() ? text : $writeString(text, stream);
}

/** @param {unknown} value @param {number} room */
export function $explode(value, room) {
  return $then($app(value, "", Symbol.for("shen.a"), room), room, (_, text) => $list(text.split("")));
}

/** What a definition gives. @param {symbol} name */
export function $announce(name) {
  return [$verbatim, `(fn ${$nameOf(name)})`];
}
