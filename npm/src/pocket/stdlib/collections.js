// The values that hold others, which may be of the host's own classes.

import { $spend } from "../../../dist/crates/dialect/runtime/hosted.js";
import { $write } from "../../../dist/crates/dialects/pocket/runtime/text.js";
import { PLBool, PLNumber, PLString, Scalar, Value } from "./scalars.js";
import { aType, areAlike, areEqual, expect, having, refuse, typeName } from "./types.js";

/** @param {any} value @returns {string | import("../../../dist/crates/dialects/pocket/runtime/text.js").Group} */
export function describe(value) {
  if (value instanceof Sequence) return { open: "[", close: "]", between: ",", items: value.items };
  if (value instanceof Just) return { open: "Just(", close: ")", between: "", items: [value.value] };
  if (value instanceof PLHashMap) {
    const labels = Array.from(value.entries.keys(), (key) => `${key} -> `);
    return { open: "{", close: "}", between: ", ", items: [...value.entries.values()], labels };
  }
  if (value === undefined || value === null) return "Nothing";
  return typeof value === "function" ? "<lambda function>" : String(value);
}

/** A value as `print` writes it. @param {unknown} value */
export const textOf = (value) => $write(value, describe);

/** @param {any} value What a host's function gives need not be a value of the library. */
export const plainOf = (value) => (typeof value?.toJS === "function" ? value.toJS() : value);

/** @param {any} value */
export const jsonOf = (value) => (typeof value?.toJSON === "function" ? value.toJSON() : plainOf(value));

/** @param {unknown} value */
export const copyOf = (value) => having(value, "copy", "copy").copy();

/** @param {unknown} value */
const isFunction = (value) => typeName(value) === "Function";

/** @param {any[]} items */
function checked(items) {
  const odd = items.findIndex((item) => !areAlike(items[0], item) && !(isFunction(items[0]) && isFunction(item)));
  if (odd < 0) return items;
  throw new Error(`the items of a Vector must have one type, but here are ${aType(items[0])} and ${aType(items[odd])}`);
}

/** What Vectors and Sets share. */
export class Sequence extends Value {
  /** @param {any[]} items */
  constructor(items) {
    super();
    this.items = items;
  }

  get value() {
    return this.items;
  }

  /** The items, for a walk over all of them. */
  walk() {
    $spend(this.items.length);
    return this.items;
  }

  /** @param {any[]} items @returns {any} A Vector or a Set, as this is. */
  like(items) {
    return this instanceof PLSet ? new PLSet(new PLVector(items)) : new PLVector(items);
  }

  count() {
    return new PLNumber(this.items.length);
  }

  /** @param {unknown} item */
  contains(item) {
    return new PLBool(this.walk().some((other) => areEqual(other, item, "contains")));
  }

  /** @param {(item: any) => unknown} f */
  map(f) {
    return this.like(this.walk().map((item) => f(item)));
  }

  /** @param {(item: any) => unknown} f */
  filter(f) {
    return this.like(this.walk().filter((item) => expect(f(item), PLBool, "filter").value));
  }

  /** @param {unknown} start @param {(total: any, item: any) => unknown} f */
  reduce(start, f) {
    return this.walk().reduce((total, item) => f(total, item), start);
  }

  copy() {
    return this.like(this.walk().slice());
  }

  deepCopy() {
    return this.map(copyOf);
  }

  toJS() {
    return this.walk().map(plainOf);
  }

  toJSON() {
    return this.walk().map(jsonOf);
  }

  toString() {
    return textOf(this);
  }
}

export class PLVector extends Sequence {
  static kind = "Vector";

  /** @param {any[]} items */
  constructor(items) {
    super(checked(items));
  }

  /** @param {PLVector} other */
  add(other) {
    return new PLVector(this.walk().concat(other.walk()));
  }

  /** @param {PLNumber} position */
  index(position) {
    const { value } = expect(position, PLNumber, "get");
    const item = Number.isInteger(value) ? this.items[value] : undefined;
    if (item === undefined || item === null) throw new Error(`a Vector of ${this.items.length} has no item ${position}`);
    return item;
  }

  /** @param {PLNumber} from @param {PLNumber} to */
  slice(from, to) {
    const part = this.items.slice(expect(from, PLNumber, "slice").value, expect(to, PLNumber, "slice").value);
    $spend(part.length);
    return new PLVector(part);
  }

  reverse() {
    return new PLVector(this.walk().toReversed());
  }

  /** @param {unknown} separator */
  intersperse(separator) {
    return new PLVector(this.walk().flatMap((item, index) => (index > 0 ? [separator, item] : [item])));
  }
}

export class PLSet extends Sequence {
  static kind = "Set";

  /** The texts of the items, which tell scalars of one type apart. @type {Set<string>} */
  #texts = new Set();

  /** @param {Sequence} collection */
  constructor(collection) {
    super([]);
    for (const item of having(collection, "walk", "Set").walk()) {
      if (this.contains(item).value) continue;
      this.items.push(item);
      if (item instanceof Scalar) this.#texts.add(`${item}`);
    }
  }

  /** @param {unknown} item */
  contains(item) {
    if (!(this.items[0] instanceof Scalar)) return super.contains(item);
    if (!areAlike(this.items[0], item)) refuse("contains", this.items[0], item);
    return new PLBool(this.#texts.has(`${item}`));
  }

  /**
   * The items of this and then of the other, as far as `keeps` wants them.
   * @param {Sequence} collection @param {(isHere: boolean, isThere: boolean) => boolean} keeps
   */
  #combine(collection, keeps) {
    const other = new PLSet(collection);
    const all = checked([...this.walk(), ...other.items]);
    return this.like(all.filter((item) => keeps(this.contains(item).value, other.contains(item).value)));
  }

  /** @param {Sequence} other */
  union(other) {
    return this.#combine(other, () => true);
  }

  /** @param {Sequence} other */
  difference(other) {
    return this.#combine(other, (_, isThere) => !isThere);
  }

  /** @param {Sequence} other */
  intersection(other) {
    return this.#combine(other, (isHere, isThere) => isHere && isThere);
  }

  /** @param {Sequence} other */
  symmetricDifference(other) {
    return this.#combine(other, (isHere, isThere) => isHere !== isThere);
  }
}

export class PLHashMap extends Value {
  static kind = "HashMap";

  /** @type {Map<string, any>} */
  entries = new Map();

  /** @param {unknown[]} items Keys and values in turn. */
  constructor(items = []) {
    super();
    if (items.length % 2 !== 0) throw new Error("a HashMap needs a value for each key");
    for (let index = 0; index < items.length; index += 2) {
      const key = items[index];
      if (!(key instanceof PLString)) throw new Error(`a key of a HashMap must be a String, but this is ${aType(key)}`);
      this.entries.set(key.value, items[index + 1]);
    }
  }

  get value() {
    return this.entries;
  }

  /** The keys and values, for a walk over all of them. */
  pairs() {
    $spend(this.entries.size);
    return [...this.entries];
  }

  /** @param {PLString} key */
  index(key) {
    const item = this.entries.get(expect(key, PLString, "get").value);
    if (item === undefined || item === null) throw new Error(`the HashMap has no key \`${key}\``);
    return item;
  }

  toJS() {
    return new Map(this.pairs().map(([key, item]) => [key, plainOf(item)]));
  }

  toJSON() {
    return Object.fromEntries(this.pairs().map(([key, item]) => [key, jsonOf(item)]));
  }

  toString() {
    return textOf(this);
  }
}

export class Just extends Value {
  static kind = "Just";

  /** @param {unknown} value */
  constructor(value) {
    super();
    this.value = value;
  }

  toJS() {
    return plainOf(this.value);
  }

  toJSON() {
    return jsonOf(this.value);
  }

  toString() {
    return textOf(this);
  }
}

class Nothing extends Value {
  static kind = "Nothing";

  get value() {
    return this;
  }

  toString() {
    return "Nothing";
  }
}

export const NOTHING = new Nothing();
