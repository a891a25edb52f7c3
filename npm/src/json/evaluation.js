// Compiles forms and runs them. crates/dialects/json/src/embedded.rs writes the calls of these helpers.

import { $spend, $steps, $tailCall } from "../../dist/crates/dialect/runtime/hosted.js";
import { $Own, $callable } from "../../dist/crates/dialects/json/runtime/functions.js";
import { Codes, checkDepth } from "../embedded/compiler.js";
import { $at, metered, running, sharedHelpers } from "../embedded/running.js";
import { CALLBACK_POSITIONS } from "./functions.js";
import { isPlaced, place } from "./places.js";
import { $define, $frame, $lookUp } from "./scopes.js";

/** @typedef {(scope: object) => unknown} Code */

/** Compiled code calls its own functions unasked, so one of those gets a stand-in. @param {Function} f */
export const SpecialForm = (f) => Object.assign($Own.has(f) ? f.bind(undefined) : f, { __isSpecialForm__: true });

/** @template {Function} F @param {F} f It takes the list of a call's forms. */
export const Macro = (f) => Object.assign(f, { __isMacro__: true });

/** The natives that the compiler knows. As functions, they have it compile their call. */
export const $specialForms = Object.fromEntries(
  ["def", "fn", "defn", "defmacro", "do", "if", "quote", "expand"].map((name) => [name, compiledInPlace(name)]),
);

/** @type {Map<unknown, { native: string }>} */
const SHAPES = new Map(Object.entries($specialForms).map(([native, f]) => [f, { native }]));

/** @param {string} name */
function compiledInPlace(name) {
  /** @this {object | undefined} @param {unknown[]} forms @returns {unknown} */
  function special(...forms) {
    return run([special, ...forms], this ?? {});
  }
  return SpecialForm(Object.defineProperty(special, "name", { value: name }));
}

/** The latest call of a macro that stands in the text: the place of the forms that macros make. @type {unknown} */
let expanding;

/** @param {any} f */
const $takesForms = (f) => f.__isSpecialForm__ || f.__isMacro__;

/** @param {any} f @param {object} scope */
function withScope(f, scope) {
  return typeof f !== "function" || $Own.has(f) ? f : f.bind(scope);
}

/**
 * What to call in place of a value that is not a plain function of JSON Lisp's own.
 * @param {unknown} value @param {object} scope @param {unknown[]} form
 */
function $foreign(value, scope, form) {
  const f = $callable($at(form, value));
  if ($takesForms(f)) return f;
  const position = CALLBACK_POSITIONS.get(f);
  if (position === undefined) return f.bind(scope);
  /** @this {unknown} @param {unknown[]} values @returns {unknown} */
  return function passingScope(...values) {
    values[position] = withScope(values[position], scope);
    return $tailCall(this, passingScope, f, values);
  };
}

/** The code of a call whose head turned out to be `value`. @param {unknown} value @param {unknown[]} form @returns {Code} */
function $formCall(value, form) {
  const f = /** @type {any} */ ($callable($at(form, value)));
  if (isPlaced(form)) expanding = form;
  const operands = form.slice(1);
  if (f.__isMacro__) return compile(f(operands), $spend);
  if (f.__isSpecialForm__ && !SHAPES.has(f)) return (scope) => f.apply(scope, operands);
  return compile([f, ...operands], $spend);
}

const codes = new Codes("json", {
  ...sharedHelpers,
  $define,
  $foreign,
  $formCall,
  $frame,
  $lookUp,
  $specialForms,
  $takesForms,
  $compile: compile,
  $isOwn: $Own.has,
  $own: $Own.mark,
  $macro: Macro,
  $metered: enter,
  $expand: (/** @type {unknown} */ macro, /** @type {unknown[]} */ call) => $callable($at(call, macro))(call.slice(1)),
  $malformed(/** @type {string} */ message, /** @type {unknown[]} */ form) {
    throw $at(form, new TypeError(message));
  },
});

/**
 * @param {unknown} root
 * @param {(steps: number) => void} [charge] Hears of each item, if a script made the form.
 * @returns {Code}
 */
function compile(root, charge) {
  if (typeof root === "string") return (scope) => $lookUp(scope, root);
  if (!Array.isArray(root)) return () => root;
  /** @type {unknown[]} */
  const nodes = [];
  let key = "";
  /** @param {unknown} form @param {number} depth @returns {unknown} */
  function shapeOf(form, depth) {
    nodes.push(form);
    if (typeof form === "string") {
      charge?.(form.length >> 6);
      key += `${form.length}:${form}`;
      return form;
    }
    if (!Array.isArray(form)) {
      const known = typeof form === "function" ? SHAPES.get(form) : undefined;
      key += known ? `<${known.native}>` : ".";
      return known ?? null;
    }
    checkDepth(depth);
    charge?.(form.length);
    const items = [];
    key += "[";
    for (const item of form) items.push(shapeOf(item, depth + 1));
    key += "]";
    return items;
  }
  const shape = shapeOf(root, 1);
  return codes.get(key, () => ({ shape }))(nodes, $steps.budget);
}

/** A call from JavaScript into a script. @param {number} budget @param {Function} f @param {unknown[]} values */
export function enter(budget, f, values) {
  const [node, expansion] = [running.node, expanding];
  try {
    return metered(budget, f, values);
  } catch (error) {
    place(error, isPlaced(running.node) ? running.node : expanding);
    throw error;
  } finally {
    [running.node, expanding] = [node, expansion];
  }
}

/** @param {unknown} form @param {object} scope */
export function run(form, scope) {
  return compile(form)(scope);
}
