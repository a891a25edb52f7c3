/**
 * @typedef {(this: any, ...values: any[]) => any} Callable
 *
 * The next call of a loop that runs tail calls. The loop passes it as `this`, and a function that
 * finds itself in it may fill in its own tail call and return it.
 * @typedef {{ $callee: Callable, $values: unknown[] }} Bounce
 */

/** What a variable holds before its definition has run. */
export const $unset = Symbol("unset");

/**
 * The top-level definitions of a session.
 * @type {Record<string, any>}
 */
export const $scope = Object.create(null);

/** @returns {string[]} */
export function $definedNames() {
  return Object.keys($scope);
}

// An error leaves the count too high, which only makes later chains start their loop sooner.
export const $tailCalls = { pending: 0 };

/**
 * Whether a tail call must bounce. If not, it counts as pending until `$unwind`.
 * @param {unknown} receiver The caller's `this`.
 */
export const $isDeep = (receiver) => {
  if (receiver !== undefined || $tailCalls.pending > 64) return true;
  $tailCalls.pending++;
  return false;
};

/**
 * @template T
 * @param {T} result
 */
export const $unwind = (result) => {
  $tailCalls.pending--;
  return result;
};

/**
 * Hands a tail call to the loop that called `caller`, or else becomes such a loop.
 * @param {any} receiver
 * @param {Callable} caller
 * @param {Callable} callee
 * @param {unknown[]} values
 */
export function $bounce(receiver, caller, callee, values) {
  if (receiver?.$callee !== caller) return $runTailCalls({ $callee: callee, $values: values });
  receiver.$callee = callee;
  receiver.$values = values;
  return receiver;
}

/** @param {Bounce} bounce */
function $runTailCalls(bounce) {
  const { pending } = $tailCalls;
  $tailCalls.pending = 0;
  let result;
  do result = bounce.$callee.apply(bounce, bounce.$values);
  while (result === bounce);
  $tailCalls.pending = pending;
  return result;
}

/**
 * A tail call in a function of the runtime.
 * @param {unknown} receiver The caller's `this`.
 * @param {Callable} caller
 * @param {Callable} callee
 * @param {unknown[]} values
 */
export function $tailCall(receiver, caller, callee, values) {
  if ($isDeep(receiver)) return $bounce(receiver, caller, callee, values);
  return $unwind(callee(...values));
}

export const $steps = { left: Infinity, budget: Infinity };

/** @param {number} budget */
export function $allow(budget) {
  $steps.left = $steps.budget = budget;
}

/** @param {number} steps */
export const $spend = (steps) => {
  if (($steps.left -= steps) < 0) $overspend();
};

function $overspend() {
  throw new RangeError(`the program went past its budget of ${$steps.budget} steps`);
}
