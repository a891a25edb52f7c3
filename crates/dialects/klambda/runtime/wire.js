// Terms as JSON, in the form that src/wire.rs describes.

import { $Cons, $nameOf } from "./data.js";

/** The values that the terms of a whole program refer to. @type {unknown[]} */
export const $values = [];

/** Where in the source each list that was decoded is written. @type {WeakMap<$Cons, number[]>} */
export const $spans = new WeakMap();

/** @param {unknown} term @param {unknown[]} values Gets what has no syntax. */
export function $encode(term, values) {
  const wire = [];
  const pending = [term];
  while (pending.length > 0) {
    const item = pending.pop();
    if (typeof item === "symbol" && Symbol.keyFor(item) !== undefined) wire.push(`'${$nameOf(item)}`);
    else if (typeof item === "string") wire.push(`"${item}`);
    else if (typeof item === "number") wire.push(Number.isFinite(item) && !Object.is(item, -0) ? item : $digits(item));
    else {
      const before = pending.length;
      let rest = item;
      for (; rest instanceof $Cons; rest = rest.tail) pending.push(rest.head);
      if (rest === null) {
        wire.push([pending.length - before, ...($spans.get(/** @type {$Cons} */ (item)) ?? [])]);
      } else {
        pending.length = before;
        wire.push(["value", values.push(item) - 1]);
      }
    }
  }
  return wire.reverse();
}

/** A number that JSON would spoil. @param {number} number */
function $digits(number) {
  return number === 0 ? "#-0" : `#${number}`;
}

/** @param {any[]} wire @param {unknown[]} values @returns {any} */
export function $decode(wire, values) {
  const terms = [];
  for (const entry of wire) {
    if (typeof entry === "number") terms.push(entry);
    else if (typeof entry === "string") {
      const text = entry.slice(1);
      terms.push(entry[0] === "'" ? Symbol.for(text) : entry[0] === "#" ? Number(text) : text);
    } else if (entry[0] === "value") terms.push(values[entry[1]]);
    else {
      /** @type {any} */
      let list = null;
      for (let left = entry[0]; left > 0; left--) list = new $Cons(terms.pop(), list);
      if (list && entry.length > 1) $spans.set(list, entry.slice(1));
      terms.push(list);
    }
  }
  return terms[0];
}
