// The steps of reading, expanding and compiling that need the compiler. library/load.shen strings
// them together, so that a macro can wait for a promise while the compiler never has to.

import { $compiler } from "../../../dialect/runtime/compiler.js";
import { $lambda } from "../../klambda/runtime/calls.js";
import { $cell, $unbound } from "../../klambda/runtime/cells.js";
import { $machine } from "../../klambda/runtime/control.js";
import { $array, $Cons, $list, $nameOf, $string } from "../../klambda/runtime/data.js";
import { $runChunk } from "../../klambda/runtime/eval.js";
import { $decode, $encode, $spans } from "../../klambda/runtime/wire.js";
import { $reserved } from "./system.js";

/**
 * The start and end of a list in the source, and perhaps the first and last index of some items.
 * @typedef {number[]} Place
 * @typedef {{ offset: number } | { path?: unknown, text?: string, bytes?: number[] }} Source
 */

export const $expansion = {
  /** The last list that a macro was given. @type {Place | undefined} */
  place: undefined,
  /** What has run while a file was read, if that file is to be compiled ahead. @type {unknown[] | undefined} */
  acts: undefined,
};

export const $macrosCell = $cell("*macros*");

export const $builtInMacros = $list([
  new $Cons(
    Symbol.for("shen.macros"),
    $lambda(1, (/** @type {unknown} */ form) => $expandBuiltIn(form)),
  ),
]);

/** @param {string} step @param {object} details */
function $ask(step, details) {
  $machine.flush?.();
  return $compiler().request("shen", { step, ...details });
}

/**
 * Asks for a step that turns forms into forms.
 * @param {string} step @param {unknown} forms @param {object} [details]
 */
function $transform(step, forms, details) {
  /** @type {unknown[]} */
  const values = [];
  return $decode($ask(step, { forms: $encode(forms, values), ...details }), values);
}

/** @param {any} list @param {number} [index] @returns {Place | undefined} */
export function $placeOf(list, index) {
  const span = $spans.get(list);
  return span && index !== undefined ? [...span, index] : span;
}

/**
 * Throws an error that shows its place in the source if nothing catches it.
 * @param {string} message @param {Place | undefined} place
 * @param {{ labels?: [Place | undefined, string][], notes?: string[], help?: string }} [details]
 * @returns {never}
 */
export function $raiseAt(message, place, details) {
  try {
    if (place) $ask("raise", { message, place, ...details });
  } catch (/** @type {any} */ placed) {
    // The compiler has trimmed the message.
    throw Object.assign(placed, { message });
  }
  throw new Error(message);
}

/** @param {unknown} index */
export function $raiseDeferred(index) {
  return $ask("deferred", { index });
}

/** @param {number} offset @returns {Source} */
export function $knownSource(offset) {
  return { offset };
}

/** @param {unknown} text @returns {Source} */
export function $textSource(text) {
  return { text: $string(text) };
}

/** @param {Source} source */
export function $readSource(source) {
  return $decode($ask("read", { source }), []);
}

/** Reads, unpacks packages and expands the built-in macros. @param {Source} source */
export function $prepareSource(source) {
  return $decode($ask("prepare", { source, reserved: [...$reserved] }), []);
}

/** As `$prepareSource`, for forms that will only be checked and run. @param {Source} source */
export function $prepareProgram(source) {
  return $decode($ask("program", { source, reserved: [...$reserved] }), []);
}

/** Prepares the forms of a package. @param {unknown} name @param {unknown} external @param {unknown} forms */
export function $unpack(name, external, forms) {
  const symbols = $array(external).filter((item) => typeof item === "symbol");
  let literal = null;
  for (const symbol of symbols.reverse()) literal = $list([Symbol.for("cons"), symbol, literal]);
  const form = $list([Symbol.for("package"), name, literal], forms);
  return $transform("prepare", $list([form]), { reserved: [...$reserved] });
}

/** @param {unknown} form */
export function $expandBuiltIn(form) {
  return form instanceof $Cons ? $transform("expand", $list([form])).head : form;
}

/**
 * Compiles a source in one step, or gives its prepared forms if code must run to expand them.
 * @param {Source} source @param {symbol} echo
 */
export function $compileSource(source, echo) {
  const { chunk, forms } = $ask("load", { source, echo: $nameOf(echo), reserved: [...$reserved] });
  return chunk ?? $decode(forms, []);
}

/** @param {any} chunk @param {number} room */
export function $runCompiled(chunk, room) {
  return $runChunk(chunk, [], room);
}

/**
 * Compiles and runs forms that no user's macro applies to.
 * @param {unknown} forms @param {symbol} echo @param {number} room
 */
export function $runExpanded(forms, echo, room) {
  /** @type {unknown[]} */
  const values = [];
  return $runChunk($ask("compile", { forms: $encode(forms, values), echo: $nameOf(echo) }), values, room);
}

/** The text of the KLambda for expanded forms. @param {unknown} forms */
export function $translate(forms) {
  return $ask("translate", { forms: $encode(forms, []) });
}

export function $systemNames() {
  /** @type {string[]} */
  const names = [...$reserved, ...$ask("names", {})];
  return $list(names.map((name) => Symbol.for(name)));
}

export function $hasUserMacros() {
  return $macrosCell.value !== $unbound && $macrosCell.value !== $builtInMacros && $macrosCell.value !== null;
}

/**
 * Keeps a list if its new items are its old ones, and else gives them its place.
 * @param {$Cons} list @param {$Cons} items
 */
export function $rebuild(list, items) {
  const place = $spans.get(list);
  $expansion.place = place ?? $expansion.place;
  let [old, now] = [list, items];
  for (; old instanceof $Cons && old.head === now.head; old = old.tail) now = now.tail;
  if (!(old instanceof $Cons)) return list;
  if (place) $spans.set(items, place);
  return items;
}

/** Places the lists that a macro made where its use is. @param {unknown} result @param {any} use */
export function $placeLike(result, use) {
  const place = result !== use && $spans.get(use);
  for (const pending = [result]; place && pending.length > 0; ) {
    const part = pending.pop();
    if (!(part instanceof $Cons) || $spans.has(part)) continue;
    $spans.set(part, place);
    for (let rest = part; rest instanceof $Cons; rest = rest.tail) pending.push(rest.head);
  }
  return result;
}

/** @param {symbol} symbol @param {unknown} form */
export function $mentions(symbol, form) {
  for (const pending = [form]; pending.length > 0; ) {
    for (let rest = pending.pop(); rest instanceof $Cons; rest = rest.tail) {
      if (rest.head === symbol) return true;
      if (rest.head instanceof $Cons) pending.push(rest.head);
    }
  }
  return false;
}

/** @param {any} form */
export function $startWalk(form) {
  $expansion.place = $spans.get(form);
  return form;
}

/** Points an error of a macro at the macro's use. @param {any} error @param {symbol} name @returns {never} */
export function $blameMacro(error, name) {
  if (!(error instanceof Error) || !$expansion.place || Symbol.for("polylisp.report") in error) throw error;
  return $raiseAt(error.message, $expansion.place, { notes: [`raised by the macro \`${$nameOf(name)}\``] });
}

/**
 * How many items a form has at all depths, counted no further than `most`.
 * @param {unknown} form @param {number} most
 */
function $formSize(form, most) {
  let size = 0;
  for (const pending = [form]; pending.length > 0 && size < most; ) {
    for (let rest = pending.pop(); rest instanceof $Cons; rest = rest.tail, size++) {
      if (rest.head instanceof $Cons) pending.push(rest.head);
    }
  }
  return size;
}

/**
 * Charges a round of expansion by the size of its result, which stops both macros that go round in
 * circles and those whose forms grow without end.
 * @param {number | null} fuel None in the first round.
 * @param {symbol} name @param {unknown} before @param {unknown} after
 */
export function $burnFuel(fuel, name, before, after) {
  fuel ??= 1e6 + 100 * $formSize(before, 1e7);
  fuel -= 200 + $formSize(after, fuel);
  return fuel > 0 ? fuel : $raiseAt(`the macro \`${$nameOf(name)}\` never stops expanding`, $placeOf(before));
}

/** @param {unknown} code */
export function $noteAct(code) {
  $expansion.acts?.push(code);
  return code;
}
