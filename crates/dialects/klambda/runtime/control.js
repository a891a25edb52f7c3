// Moves the stack to the heap and runs it from there. That one mechanism gives tail calls,
// recursion of any depth, and waiting for promises: see docs/calling-convention.md.

import { $Cons, $boolean, $test } from "./data.js";

/**
 * What a call gives: a value, a promise of one, or `$signal`.
 * @typedef {any} Outcome
 * @typedef {(room: number, value: any, ...saved: any[]) => Outcome} Resume
 * @typedef {Resume & { place?: Error }} Placed
 * @typedef {{ resume: Placed, saved: unknown[], traps: boolean, next: Frame | null }} Frame
 * @typedef {{ top: Frame | null, depth: number }} Computation
 */

/** Tells each caller to save its frame. One `instanceof Promise` finds both it and a promise. */
export const $signal = Object.create(Promise.prototype);

export const $machine = {
  /** The room on an empty stack. It starts at what any engine has. */
  room: 2000,
  /** How many more frames may be moved before it is worth measuring the stack. */
  patience: 2000,
  /** The running computation's frames on the heap. */
  depth: 0,
  /** What the signal interrupted: a call to make, or else an outcome. @type {Function | null} */
  callee: null,
  /** @type {any} */
  operand: null,
  /** The frames saved since then. @type {Frame | null} */
  innermost: null,
  /** @type {Frame | null} */
  outermost: null,
  count: 0,
  /** Writes what streams have buffered, before other JavaScript runs. @type {(() => void) | null} */
  flush: null,
};

const $deepest = 1.5e6;

const $overflow = () =>
  new RangeError("recursion is too deep, or has no end");

/** @param {Function | null} callee @param {unknown} operand */
export function $interrupt(callee, operand) {
  $machine.callee = callee;
  $machine.operand = operand;
  $machine.innermost = $machine.outermost = null;
  $machine.count = 0;
  return $signal;
}

/**
 * Makes a call once the stack is empty.
 * @param {Function} callee @param {number} room @param {unknown[]} values
 * @returns {Outcome}
 */
export function $defer(callee, room, ...values) {
  // JavaScript that knows nothing of the convention passes no room, and expects a value.
  if (!(room <= 0)) return $run(callee, ...values);
  if ($machine.depth > $deepest) throw $overflow();
  return $interrupt(callee, values);
}

/** @param {Outcome} outcome @param {Frame} frame */
function $push(outcome, frame) {
  if (outcome !== $signal) $interrupt(null, outcome);
  if ($machine.outermost) $machine.outermost.next = frame;
  else $machine.innermost = frame;
  $machine.outermost = frame;
  $machine.count++;
  return $signal;
}

/**
 * Arranges for `resume` to get the value of an outcome. The caller must return the result.
 * @param {Outcome} outcome @param {Placed} resume @param {unknown[]} saved
 * @returns {Outcome}
 */
export function $save(outcome, resume, ...saved) {
  // A continuation follows one call, so a single stack trace says where all its frames are.
  resume.place ??= new Error();
  return $push(outcome, { resume, saved, traps: false, next: null });
}

/**
 * As `$save`, but `resume` gets what the outcome throws, and a value passes it by.
 * @param {Outcome} outcome @param {Resume} resume @param {unknown[]} saved
 * @returns {Outcome}
 */
export function $trap(outcome, resume, ...saved) {
  return $push(outcome, { resume, saved, traps: true, next: null });
}

/** @param {Outcome} outcome @param {number} room @param {Resume} next @returns {Outcome} */
export function $then(outcome, room, next) {
  if (!(outcome instanceof Promise)) return next(room, outcome);
  return $push(outcome, { resume: next, saved: [], traps: false, next: null });
}

/** Keeps a top-level form in the trace of an error that comes later. @param {Outcome} outcome */
export function $traced(outcome) {
  if (!(outcome instanceof Promise)) return outcome;
  const resume = Object.assign((/** @type {number} */ _room, /** @type {unknown} */ value) => value, { place: new Error() });
  return $save(outcome, resume);
}

/** Adds frames on the heap to an error's stack trace. @param {any} error @param {Frame | null} frame */
function $extendTrace(error, frame) {
  if (typeof error?.stack !== "string") return error;
  const lines = [error.stack.trimEnd()];
  for (; frame && lines.length < 32; frame = frame.next) {
    const line = frame.resume.place?.stack?.replace(/^Error.*\n/, "").split("\n")[1];
    // A promise's error may have been made while the frame was still on the stack.
    if (line && !lines[0].includes(line.replace(/[\d:)]+$/, ""))) lines.push(line);
  }
  Reflect.set(error, "stack", lines.join("\n"));
  return error;
}

/** @type {unknown[]} */
const $nothingSaved = [];

/**
 * Checks the last operand of `and` or `or`. It stays a tail call, because a run of these frames is
 * saved as one.
 * @param {Outcome} outcome
 * @returns {Outcome}
 */
export const $truth = (outcome) => {
  if (!(outcome instanceof Promise)) return $boolean($test(outcome));
  if (outcome === $signal && $machine.outermost?.saved === $nothingSaved) return outcome;
  return $push(outcome, { resume: (_, value) => $truth(value), saved: $nothingSaved, traps: false, next: null });
};

/** @param {number} depth @param {unknown[]} ballast @returns {number} */
const $descend = (depth, ...ballast) => depth > 0 ? $descend(depth - 1, ...ballast) + 1 : 0;

/** Moving frames is slower than keeping them, so deep programs use more stack if there is more. */
function $widen() {
  const room = $machine.room * 4;
  $machine.patience = Infinity;
  try {
    $descend(room * 1.5, ...new Array(32));
    $machine.room = room;
    if (room < 32000) $machine.patience = room;
  } catch {
    // The room that it has is all that is safe.
  }
}

/**
 * Runs a computation to its value, or to a promise that it must wait for.
 * @param {Computation} computation @param {Outcome} outcome
 * @param {boolean} failed Whether the outcome was thrown.
 */
function $drive(computation, outcome, failed) {
  let { top, depth } = computation;
  for (;;) {
    if (failed) {
      const failing = top;
      for (; top && !top.traps; top = top.next) depth--;
      if (!top) throw $extendTrace(outcome, failing);
    }
    try {
      if (!failed && outcome === $signal) {
        const { callee, operand, innermost, outermost, count } = $machine;
        if (outermost) {
          // Frames share their `saved` only if they do the same, and once is enough: see below.
          if (outermost.saved === top?.saved) {
            top = top.next;
            depth--;
          }
          outermost.next = top;
          top = innermost;
          depth += count;
        }
        $interrupt(null, null);
        if (callee && ($machine.patience -= count) < 0) $widen();
        if (($machine.depth = depth) > $deepest * 1.1) throw $overflow();
        outcome = callee ? callee(...operand, $machine.room) : operand;
      } else if (!top || (!failed && outcome instanceof Promise)) {
        computation.top = top;
        computation.depth = depth;
        return outcome;
      } else {
        const { resume, saved, traps } = top;
        top = top.next;
        $machine.depth = --depth;
        if (traps === failed) outcome = resume($machine.room, outcome, ...saved);
        failed = false;
      }
    } catch (error) {
      outcome = error;
      failed = true;
    }
  }
}

/** @param {Computation} computation @param {Outcome} outcome */
async function $wait(computation, outcome) {
  while (outcome instanceof Promise) {
    let failed = false;
    try {
      outcome = await outcome;
    } catch (error) {
      outcome = error;
      failed = true;
    }
    try {
      outcome = $drive(computation, outcome, failed);
    } finally {
      $machine.flush?.();
    }
  }
  return outcome;
}

/**
 * Calls a Shen function from outside Shen. Gives its value, or a promise if it had to wait.
 * @param {Function} callee @param {unknown[]} values As many as it takes.
 * @returns {any}
 */
export function $run(callee, ...values) {
  const outer = $machine.depth;
  try {
    const first = callee(...values, $machine.room);
    if (first !== $signal) return first;
    const computation = { top: null, depth: 0 };
    const outcome = $drive(computation, first, false);
    return outcome instanceof Promise ? $wait(computation, outcome) : outcome;
  } finally {
    $machine.depth = outer;
    $machine.flush?.();
  }
}

/** @param {number} room @param {unknown} value @param {Function[]} forms @param {number} next */
function $runForms(room, value, forms, next) {
  while (next < forms.length) {
    value = forms[next++](room);
    if (value instanceof Promise) return $save(value, $runForms, forms, next);
  }
  return value;
}

/** Runs a module's top-level forms in order, as `$run` does. @param {Function[]} forms */
export const $program = (forms) =>
  $run((/** @type {number} */ room) => $runForms(room, null, forms, 0));

/** Counts the cells of a list that a loop builds in place of recursion. @param {number} length */
export const $longer = (length) => {
  if (length > 8 * $deepest) throw $overflow();
  return length + 1;
};

/**
 * Ends such a list, which starts after the cell `first`, with an outcome.
 * @param {Outcome} outcome @param {$Cons} first @param {$Cons} last
 * @returns {Outcome}
 */
export const $endList = (outcome, first, last) => {
  if (first === last) return outcome;
  if (outcome instanceof Promise) return $save(outcome, $endListLater, first, last);
  last.tail = outcome;
  return first.tail;
};

/** @type {Resume} */
function $endListLater(_room, value, first, last) {
  return $endList(value, first, last);
}

/** The cell that such a list starts after. */
export const $startList = () => new $Cons(null, null);
