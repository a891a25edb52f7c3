// The event loop, with Node's order: ticks, promise jobs, rejections, timers, immediates.
import { threw } from "./bridge.js";
import { native } from "./native.js";

const { parse } = JSON;

/** What `process.js` and `timers.js` fill in if they are loaded. */
export const loop = {
  /** @type {(() => void)[]} */
  ticks: [],
  /** @type {(event: string, ...values: unknown[]) => boolean} Says whether anyone listened. */
  emit: () => false,
  /** @type {(status?: number) => never} */
  exit: (status) => native.exit(status ?? 0),
  /** @type {{ isAlive(): boolean, delay(): number, run(): void } | undefined} */
  timers: undefined,
};

/** @param {unknown} error */
export function uncaught(error) {
  if (native.isMacroEngine) throw error;
  try {
    if (loop.emit("uncaughtException", error, "uncaughtException")) return;
  } catch (second) {
    error = second;
  }
  const status = parse(native.send(threw(error))).value;
  if (status !== null) loop.exit(status);
}

/** @param {() => unknown} task */
export function attempt(task) {
  try {
    task();
    return true;
  } catch (error) {
    uncaught(error);
    return false;
  }
}

export function runMicrotasks() {
  do {
    while (loop.ticks.length > 0) loop.ticks.splice(0).forEach(attempt);
    while (!attempt(native.runJobs));
  } while (loop.ticks.length > 0);
}

/** Runs microtasks, and reports the rejections that are still unhandled after them. */
export function settle() {
  for (;;) {
    runMicrotasks();
    const rejections = native.takeRejections().filter(([, reason]) => !handedOn.has(reason));
    handedOn.clear();
    if (rejections.length === 0 || native.isMacroEngine) return;
    for (const [promise, reason] of rejections) {
      attempt(() => loop.emit("unhandledRejection", reason, promise) || uncaught(reason));
    }
  }
}

/** Errors of modules that an importer got. QuickJS also rejects a promise that nobody can reach. */
export const handedOn = new Set();

/**
 * Runs the loop until `isDone`, and says whether it came to that before it ran dry.
 * @param {() => boolean} isDone
 */
export function runUntil(isDone) {
  for (runMicrotasks(); !isDone();) {
    settle();
    if (isDone()) break;
    if (!loop.timers?.isAlive()) return false;
    const delay = loop.timers.delay();
    if (delay > 0) native.wait(delay, false);
    loop.timers.run();
  }
  return true;
}

/** Runs the loop until the REPL has input. */
export function idle() {
  for (settle(); !native.wait(loop.timers?.delay() ?? Infinity, true);) loop.timers?.run();
}

export function finish() {
  do {
    runUntil(() => false);
    loop.emit("beforeExit", 0);
    settle();
  } while (loop.timers?.isAlive());
  loop.exit();
}
