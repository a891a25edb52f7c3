// What the scripts of both languages share as they run: their place, and their budget.

import * as hosted from "../../dist/crates/dialect/runtime/hosted.js";

const { $allow, $steps, $tailCalls } = hosted;

/** The node of the latest call. */
export const running = { node: /** @type {any} */ (undefined) };

/** @template T @param {unknown} node @param {T} value */
export function $at(node, value) {
  running.node = node;
  return value;
}

/** @param {Function} f @param {unknown[]} values */
const $spread = (f, values) => f(...values);

export const sharedHelpers = { ...hosted, $at, $spread };

/** @param {{ stepBudget?: number }} options */
export function budgetOf({ stepBudget = Infinity }) {
  if (stepBudget === Infinity || (Number.isSafeInteger(stepBudget) && stepBudget >= 0)) return stepBudget;
  throw new TypeError("stepBudget must be a whole number that is not negative");
}

/**
 * Calls `f` with a fresh budget, unless one that is no larger is already in force. So a script
 * gains nothing by having the host call it back.
 * @param {number} budget @param {Function} f @param {unknown[]} values
 */
export function metered(budget, f, values) {
  const { left, budget: outer } = $steps;
  const { pending } = $tailCalls;
  const allowed = Math.min(budget, left);
  if (budget < outer) {
    $allow(budget);
    $steps.left = allowed;
  }
  try {
    return f(...values);
  } finally {
    $tailCalls.pending = pending;
    if (budget < outer) {
      $steps.left = left - (allowed - $steps.left);
      $steps.budget = outer;
    }
  }
}
