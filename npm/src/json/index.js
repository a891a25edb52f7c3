// The JavaScript API of ljsp.

import { $spend } from "../../dist/crates/dialect/runtime/hosted.js";
import { $threadFirst, $threadLast } from "../../dist/crates/dialects/json/runtime/macros.js";
import { budgetOf } from "../embedded/running.js";
import { $specialForms, Macro, SpecialForm, enter, run } from "./evaluation.js";
import { FUNCTIONS } from "./functions.js";
import { read } from "./places.js";
import { $define } from "./scopes.js";

export { SpecialForm };

/** @type {typeof import("./index.js").native} */
export const native = {
  ...$specialForms,
  ...FUNCTIONS,
  "->a": Macro(Reflect.get($threadFirst, "expander")),
  "->>": Macro(Reflect.get($threadLast, "expander")),
};

/** @type {typeof import("./index.js").evaluate} */
export function evaluate(expression, scope, options = {}) {
  if (scope && Object(scope) !== scope) throw new TypeError(`a scope must be an object, not ${typeof scope}`);
  // A special form of the host's may loop over a form that calls nothing.
  $spend(1);
  return enter(budgetOf(options), run, [expression, scope || {}]);
}

/** @param {unknown[]} forms @param {object} scope */
const runAll = (forms, scope) => forms.reduce((_, form) => run(form, scope), undefined);

/** @type {typeof import("./index.js").interactive} */
export function interactive(globals, options = {}) {
  const [scope, budget] = [Object.create(native), budgetOf(options)];
  for (const [name, value] of Object.entries(globals ?? {})) $define(scope, name, value);
  return (source) => enter(budget, runAll, [read(source), scope]);
}

/** @type {typeof import("./index.js").interpret} */
export function interpret(source, globals, options) {
  return interactive(globals, options)(source);
}

export default { SpecialForm, evaluate, interactive, interpret, native };
