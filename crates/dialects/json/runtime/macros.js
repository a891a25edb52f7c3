// Macros and special forms as values, and the side of macro expansion that runs in an engine.

import { $timed } from "../../../dialect/runtime/compiler.js";
import { $scope } from "../../../dialect/runtime/hosted.js";
import { $callable } from "./functions.js";

/**
 * A form in a message. An array is a list, and anything that is not an object is itself.
 * @typedef {any} Wire
 * @typedef {{ macro: unknown, natives: Record<string, unknown>, defined: Record<string, unknown> }} Staged
 */

/** @param {string} name @param {object} facts */
function $byNameOnly(name, facts) {
  const refuse = () => {
    throw new Error(`\`${name}\` takes its operands unevaluated, so it can be called only by name`);
  };
  return Object.assign(Object.defineProperty(refuse, "name", { value: name }), facts);
}

/** @param {string} name */
export function $specialForm(name) {
  return $byNameOnly(name, { native: name });
}

/** @param {string} name @param {(forms: any[]) => unknown} expander */
export function $macro(name, expander) {
  return $byNameOnly(name, { expander });
}

/** @param {any} macro @param {unknown[]} forms */
export function $expand(macro, forms) {
  return $callable(macro?.expander ?? macro)(forms);
}

/** @param {string} name @param {(threaded: unknown, call: unknown[]) => unknown[]} insert */
function $threading(name, insert) {
  return $macro(name, ([start, ...steps]) =>
    steps.reduce((threaded, step) => insert(threaded, Array.isArray(step) ? step : [step]), start),
  );
}

export const $threadFirst = $threading("->a", (threaded, [f, ...rest]) => [f, threaded, ...rest]);
export const $threadLast = $threading("->>", (threaded, call) => [...call, threaded]);

const $stage = {
  /** @type {Staged[]} */
  macros: [],
  /** @type {unknown[][]} */
  printed: [],
};

/** @param {number} id @param {Staged} staged */
export function $register(id, staged) {
  $stage.macros[id] = staged;
}

/** @param {unknown[]} values What a macro prints is printed when the program reaches its call. */
export function $printLater(...values) {
  $stage.printed.push(values);
}

/** @param {{ id: number, forms: Wire[] }} request */
export function $runMacro({ id, forms }) {
  const staged = $stage.macros[id];
  /** Numbered as the compiler numbers them, so a form that comes back keeps its position. */
  const originals = new Map();
  const operands = forms.map((form) => $fromWire(form, originals));
  $stage.printed = [];
  const result = $timed(() => $expand(staged.macro, operands));
  return $toWire([result, ...$stage.printed], staged, originals);
}

/** @param {Wire} form @param {Map<unknown, number>} originals @returns {unknown} */
function $fromWire(form, originals) {
  if (typeof form !== "object" || form === null) return form;
  if (form.constant) return form.constant === "undefined" ? undefined : Number(form.constant);
  const parts = (form.object ?? (form.function ? [] : form)).map((/** @type {Wire} */ part) =>
    $fromWire(part, originals),
  );
  let value = parts;
  if (form.object) {
    const keys = parts.filter((/** @type {unknown} */ _, /** @type {number} */ at) => at % 2 === 0);
    value = Object.fromEntries(Array.from(keys, (key, at) => [key, parts[2 * at + 1]]));
  } else if (form.function) {
    value = $byNameOnly(form.function, {});
  }
  originals.set(value, originals.size);
  return value;
}

/** @param {unknown[]} values @param {Staged} staged @param {Map<unknown, number>} originals */
function $toWire(values, staged, originals) {
  let size = 0;
  /** @param {any} value @param {number} depth @returns {Wire} */
  const convert = (value, depth) => {
    if (depth > 2000 || ++size > 2e6) throw new Error("the expansion is too large");
    if (originals.has(value)) return { original: originals.get(value) };
    if (typeof value === "function") return $nameOf(value, staged);
    if (Object.is(value, -0)) return { constant: "-0" };
    if (value === undefined || (typeof value === "number" && !Number.isFinite(value))) {
      return { constant: String(value) };
    }
    if (typeof value !== "object" || value === null) return value;
    const parts = [];
    for (const part of Array.isArray(value) ? value : Object.entries(value).flat()) {
      parts.push(convert(part, depth + 1));
    }
    return Array.isArray(value) ? parts : { object: parts };
  };
  return convert(values, 0);
}

/** @param {any} f @param {Staged} staged A function goes into a program by its name. */
function $nameOf(f, { natives, defined }) {
  /** @param {Record<string, unknown>} names */
  const nameIn = (names) => Object.keys(names).find((name) => names[name] === f);
  const native = f === $printLater ? "print" : (f.native ?? nameIn(natives));
  if (native) return { native };
  const name = nameIn(defined) ?? nameIn($scope);
  if (name !== undefined) return { defined: name };
  throw new Error("the expansion holds a function that has no name: give its `fn` form instead");
}
