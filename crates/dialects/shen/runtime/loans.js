// Lets macros call the functions of their own file, which has not yet run. Such a function is
// compiled if it is called, and is undefined again once the file has been expanded.

import { $apply } from "../../klambda/runtime/calls.js";
import { $cell, $define, $function, $undefine } from "../../klambda/runtime/cells.js";
import { $then } from "../../klambda/runtime/control.js";
import { $array, $Cons, $list, $nameOf } from "../../klambda/runtime/data.js";
import { $mentions, $runExpanded } from "./forms.js";

/** @param {unknown} forms @returns {string[] | null} The names lent, unless there will be no need. */
export function $openLoan(forms) {
  return ["shen.record-macro", "package"].some((name) => $mentions(Symbol.for(name), forms)) ? [] : null;
}

/** @param {unknown} form @param {string[] | null} loan */
export function $lend(form, loan) {
  if (!loan || !(form instanceof $Cons) || form.head !== Symbol.for("define")) return form;
  const [, title, ...rest] = $array(form);
  if (typeof title !== "symbol" || $cell($nameOf(title)).function) return form;
  const name = $nameOf(title);
  const rules = rest[0] === Symbol.for("{") ? rest.slice(rest.indexOf(Symbol.for("}")) + 1) : rest;
  const arity = rules.findIndex((item) => item === Symbol.for("->") || item === Symbol.for("<-"));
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
