// Expands and checks a file that is compiled ahead of its running. The compiler asks for one form
// at a time, so its time limit is a limit for each form, and it knows where a failure was.

import { $apply } from "../../klambda/runtime/calls.js";
import { $cell, $function } from "../../klambda/runtime/cells.js";
import { $run } from "../../klambda/runtime/control.js";
import { $array, $false, $list, $true } from "../../klambda/runtime/data.js";
import { $encode } from "../../klambda/runtime/wire.js";
import { $builtInMacros, $expansion, $macrosCell, $placeOf, $prepareProgram } from "./forms.js";
import { $closeLoan } from "./loans.js";
import { $packages, $switches } from "./system.js";

const $ahead = {
  /** The forms that the current stage has yet to take, last first. @type {unknown[]} */
  pending: [],
  /** @type {unknown[]} */
  done: [],
  /** @type {string[]} */
  loan: [],
  /** What withdraws the signatures of the last file that was checked. @type {unknown} */
  assumed: undefined,
};

/** @param {string} name @param {unknown[]} values */
function $callAhead(name, ...values) {
  return $run((/** @type {number} */ room) => $apply($function(name), values, room));
}

/** Whether the stage has another form, and where that is. */
function $nextAhead() {
  return $ahead.pending.length > 0 ? ($placeOf($ahead.pending.at(-1)) ?? []) : null;
}

/** Forgets the file before. @param {number} offset */
export async function $startExpanding(offset) {
  if ($ahead.assumed !== undefined) {
    await $callAhead("shen.withdraw-signatures", $ahead.assumed);
    await $callAhead("preclude-all-but", null);
  }
  $closeLoan($ahead.loan);
  $expansion.acts = [];
  $macrosCell.value = $builtInMacros;
  $cell("*hush*").value = $false;
  $packages.clear();
  const pending = $array($prepareProgram({ offset })).reverse();
  Object.assign($ahead, { pending, done: [], loan: [], assumed: undefined });
  return $nextAhead();
}

export async function $expandNext() {
  const [, more, done] = await $callAhead("shen.expand-one", $ahead.pending.pop(), $ahead.loan);
  for (const form of $array(more).reverse()) $ahead.pending.push(form);
  $ahead.done.push(...$array(done));
  return $nextAhead();
}

export function $expandedAhead() {
  const acts = $list($expansion.acts ?? []);
  $expansion.acts = undefined;
  return { acts: $encode(acts, []), forms: $encode($list($ahead.done), []) };
}

export async function $startCheckingAhead() {
  $closeLoan($ahead.loan.splice(0));
  $switches.tc = true;
  $cell("*hush*").value = $true;
  $ahead.assumed = await $callAhead("shen.assume-signatures", $list($ahead.done));
  $ahead.pending = $ahead.done.reverse();
  return $nextAhead();
}

export async function $checkNext() {
  const { pending, loan } = $ahead;
  const form = pending.pop();
  const isStated = pending.length > 1 && pending.at(-1) === Symbol.for(":");
  await $callAhead("shen.check-ahead", form, isStated ? pending.splice(-2)[0] : Symbol.for("Any"), loan);
  return $nextAhead();
}
