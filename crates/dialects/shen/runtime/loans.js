// Functions ahead of their definitions. Macros may call those of their own file, which has not yet
// run: such a function is compiled if it is called, and undefined again once the file is expanded.

import { $apply } from "../../klambda/runtime/calls.js";
import { $cell, $define, $function, $undefine } from "../../klambda/runtime/cells.js";
import { $then } from "../../klambda/runtime/control.js";
import { $array, $Cons, $list, $nameOf } from "../../klambda/runtime/data.js";
import { $mentions, $runExpanded } from "./forms.js";

/** @param {unknown} forms @returns {string[] | null} The names lent, unless there will be no need. */
export function $openLoan(forms) {
  return ["shen.record-macro", "package"].some((name) => $mentions(Symbol.for(name), forms)) ? [] : null;
}

/** The name and arity of a `define` whose function does not exist yet. @param {unknown} form */
function $newcomer(form) {
  if (!(form instanceof $Cons) || form.head !== Symbol.for("define")) return undefined;
  const [, title, ...rest] = $array(form);
  if (typeof title !== "symbol" || $cell($nameOf(title)).function) return undefined;
  const rules = rest[0] === Symbol.for("{") ? rest.slice(rest.indexOf(Symbol.for("}")) + 1) : rest;
  const arity = rules.findIndex((item) => item === Symbol.for("->") || item === Symbol.for("<-"));
  return { name: $nameOf(title), arity };
}

/** @param {unknown} form @param {string[] | null} loan */
export function $lend(form, loan) {
  const newcomer = loan && $newcomer(form);
  if (!newcomer) return form;
  const { name, arity } = newcomer;
  $define(name, arity, (/** @type {any[]} */ ...values) => {
    const room = values.pop();
    const defined = $runExpanded($list([form]), Symbol.for("none"), room);
    return $then(defined, room, (room) => $apply($function(name), values, room));
  });
  loan.push(name);
  return form;
}

/** @param {string[] | null} loan */
export function $closeLoan(loan) {
  for (const name of loan ?? []) $undefine(name);
  return null;
}

/**
 * A checked file is compiled form by form, yet may use its functions as values above their
 * definitions. Until then each has a stand-in, which calls the real one once there is one.
 * @param {unknown} forms
 */
export function $placeStandIns(forms) {
  /** @type {Map<string, unknown>} */
  const standIns = new Map();
  for (const { name, arity } of $array(forms).flatMap((form) => $newcomer(form) ?? [])) {
    const standIn = (/** @type {any[]} */ ...values) => {
      if ($function(name) === standIn) throw new Error(`function ${name} is not defined`);
      return $apply($function(name), values.slice(0, arity), values[arity]);
    };
    $define(name, arity, standIn);
    standIns.set(name, standIn);
  }
  return standIns;
}

/** @param {Map<string, unknown>} standIns */
export function $removeStandIns(standIns) {
  for (const [name, standIn] of standIns) if ($cell(name).function === standIn) $undefine(name);
  return null;
}
