// A program has finished when its top level has, and no timer is left.

/**
 * Replaces the timers by ones that are counted.
 * @returns {() => Promise<void>} Waits until none is left.
 */
export function countTimers() {
  const { setTimeout, setInterval, clearTimeout } = globalThis;
  const pending = new Set();
  /** @param {Function} schedule @param {boolean} repeats */
  const counted = (schedule, repeats) =>
    (/** @type {Function} */ callback, delay = 0, /** @type {unknown[]} */ ...values) => {
      const timer = schedule(() => {
        if (!repeats) pending.delete(timer);
        callback(...values);
      }, delay);
      pending.add(timer);
      return timer;
    };
  /** @param {number} timer */
  const clear = (timer) => void (pending.delete(timer), clearTimeout(timer));
  Object.assign(globalThis, {
    setTimeout: counted(setTimeout, false),
    setInterval: counted(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
  });

  // The wait between looks also lets an unhandled rejection be reported first.
  return async () => {
    do await new Promise((resolve) => setTimeout(resolve, 4));
    while (pending.size > 0);
  };
}
