// setTimeout, setInterval and setImmediate.
import { attempt, loop, settle } from "./loop.js";

const now = performance.now.bind(performance);
const LONGEST_DELAY = 2 ** 31 - 1;

/** @typedef {{ due: number, order: number, timer: Timeout }} Entry */

/** A binary heap, soonest first. A timer that is cleared or refreshed leaves a stale entry. @type {Entry[]} */
const heap = [];
/** @type {Immediate[]} */
let immediates = [];
/** The timers that the program has turned into numbers. @type {Map<number, Timeout>} */
const numbered = new Map();
let holders = 0;
let counter = 0;
/** The time at which this task first set a timer, so that its timers fire in order of delay. */
let taskStart = NaN;

/** @param {Entry} a @param {Entry} b */
const isBefore = (a, b) => a.due < b.due || (a.due === b.due && a.order < b.order);

/** @param {Entry} entry */
function push(entry) {
  let index = heap.length;
  for (
    let parent;
    index > 0 && isBefore(entry, heap[(parent = (index - 1) >> 1)]);
    index = parent
  ) {
    heap[index] = heap[parent];
  }
  heap[index] = entry;
}

function pop() {
  const last = /** @type {Entry} */ (heap.pop());
  let index = 0;
  for (let child; (child = 2 * index + 1) < heap.length; index = child) {
    if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
    if (!isBefore(heap[child], last)) break;
    heap[index] = heap[child];
  }
  if (heap.length > 0) heap[index] = last;
}

function soonest() {
  while (heap.length > 0 && !heap[0].timer.isAt(heap[0])) pop();
  return heap.at(0);
}

/** Something that is waiting to be called, and keeps the program alive unless it is unref'd. */
class Pending {
  #callback;
  #values;
  #isActive = false;
  #hasRef = true;

  /** @param {unknown} callback @param {unknown[]} values */
  constructor(callback, values) {
    if (typeof callback !== "function") {
      const error = new TypeError('The "callback" argument must be of type function');
      throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
    }
    this.#callback = callback;
    this.#values = values;
  }

  /** @param {boolean} isActive @param {boolean} hasRef */
  #set(isActive, hasRef) {
    holders += Number(isActive && hasRef) - Number(this.#isActive && this.#hasRef);
    this.#isActive = isActive;
    this.#hasRef = hasRef;
    return this;
  }

  ref() {
    return this.#set(this.#isActive, true);
  }

  unref() {
    return this.#set(this.#isActive, false);
  }

  hasRef() {
    return this.#hasRef;
  }

  /** @param {boolean} isActive */
  activate(isActive) {
    return this.#set(isActive, this.#hasRef);
  }

  /** Calls it, if it is still wanted. */
  fire() {
    if (!this.#isActive) return;
    this.activate(false);
    taskStart = NaN;
    attempt(() => this.#callback.apply(this, this.#values));
  }
}

class Immediate extends Pending {}

class Timeout extends Pending {
  #id = ++counter;
  #delay;
  #repeats;
  #isClosed = false;
  /** @type {Entry | undefined} */
  #entry;

  /** @param {unknown} callback @param {unknown} delay @param {unknown[]} values @param {boolean} repeats */
  constructor(callback, delay, values, repeats) {
    super(callback, values);
    const wanted = Number(delay);
    this.#delay = wanted >= 1 && wanted <= LONGEST_DELAY ? Math.trunc(wanted) : 1;
    this.#repeats = repeats;
    this.refresh();
  }

  refresh() {
    if (this.#isClosed) return this;
    // After real work the delay counts from now, or the timer would be early.
    if (!(now() - taskStart < 1)) taskStart = now();
    push((this.#entry = { due: taskStart + this.#delay, order: ++counter, timer: this }));
    return this.activate(true);
  }

  close() {
    this.#isClosed = true;
    this.#entry = undefined;
    numbered.delete(this.#id);
    return this.activate(false);
  }

  /** @param {Entry} entry */
  isAt(entry) {
    return this.#entry === entry;
  }

  fire() {
    this.#entry = undefined;
    super.fire();
    if (this.#repeats) this.refresh();
    else if (!this.#entry) numbered.delete(this.#id);
  }

  [Symbol.toPrimitive]() {
    numbered.set(this.#id, this);
    return this.#id;
  }
}

loop.timers = {
  isAlive: () => holders > 0,
  delay: () => (immediates.length > 0 ? 0 : (soonest()?.due ?? Infinity) - now()),
  run() {
    const time = now();
    for (let entry; (entry = soonest()) && entry.due <= time; settle()) entry.timer.fire();
    const batch = immediates;
    immediates = [];
    for (const immediate of batch) {
      immediate.fire();
      settle();
    }
  },
};

/** @param {unknown} callback @param {unknown} [delay] @param {unknown[]} values */
export const setTimeout = (callback, delay, ...values) =>
  new Timeout(callback, delay, values, false);

/** @param {unknown} callback @param {unknown} [delay] @param {unknown[]} values */
export const setInterval = (callback, delay, ...values) =>
  new Timeout(callback, delay, values, true);

/** @param {unknown} callback @param {unknown[]} values */
export function setImmediate(callback, ...values) {
  const immediate = new Immediate(callback, values).activate(true);
  immediates.push(immediate);
  return immediate;
}

/** @param {unknown} timer */
export function clearTimeout(timer) {
  if (timer instanceof Timeout) timer.close();
  else if (typeof timer === "number" || typeof timer === "string") numbered.get(+timer)?.close();
}

export const clearInterval = clearTimeout;

/** @param {unknown} immediate */
export function clearImmediate(immediate) {
  if (immediate instanceof Immediate) immediate.activate(false);
}
