// The system functions on lists that call no other function.

import { $array, $Cons, $cons, $describe, $equal, $list, $mismatch, $number } from "../../klambda/runtime/data.js";

/** @param {unknown} list */
export function $head(list) {
  return $cons(list).head;
}

/** @param {unknown} list */
export function $tail(list) {
  return $cons(list).tail;
}

/** @param {unknown} value */
export function $isEmpty(value) {
  return value === null;
}

/** @param {unknown} list @param {unknown} item */
export function $startsWith(list, item) {
  return list instanceof $Cons && $equal(list.head, item);
}

/** @param {any} list */
export function $length(list) {
  let length = 0;
  let rest = list;
  for (; rest instanceof $Cons; rest = rest.tail) length++;
  if (rest !== null) throw $mismatch(list, "a list");
  return length;
}

/** @param {any} list */
export function $reverse(list) {
  let reversed = null;
  let rest = list;
  for (; rest instanceof $Cons; rest = rest.tail) reversed = new $Cons(rest.head, reversed);
  if (rest !== null) throw $mismatch(list, "a list");
  return reversed;
}

/** @param {any} front @param {unknown} back */
export function $append(front, back) {
  if (front === null) return back;
  if (!(front instanceof $Cons)) throw $mismatch(front, "a list");
  const first = new $Cons(front.head, back);
  let rest = front.tail;
  for (let last = first; rest instanceof $Cons; rest = rest.tail) last = last.tail = new $Cons(rest.head, back);
  if (rest !== null) throw $mismatch(front, "a list");
  return first;
}

/** @param {unknown} position @param {any} list */
export function $nth(position, list) {
  let left = $number(position);
  for (let rest = list; rest instanceof $Cons; rest = rest.tail) if (--left === 0) return rest.head;
  throw new Error(`${$describe(list)} has no item number ${position}`);
}

/** Adds from the right, as `+` does with many arguments. @param {unknown} list */
export function $sum(list) {
  return $array(list).reduceRight((total, item) => $number(item) + total, 0);
}

/** @param {unknown} item @param {any} list */
export function $isElement(item, list) {
  let rest = list;
  for (; rest instanceof $Cons; rest = rest.tail) if ($equal(item, rest.head)) return true;
  if (rest !== null) throw $mismatch(list, "a list");
  return false;
}

/** @param {unknown} key @param {any} entries */
export function $assoc(key, entries) {
  let rest = entries;
  for (; rest instanceof $Cons; rest = rest.tail) {
    if (rest.head instanceof $Cons && $equal(key, rest.head.head)) return rest.head;
  }
  if (rest !== null) throw $mismatch(entries, "a list");
  return null;
}

/** @param {unknown} item @param {unknown} list */
export function $remove(item, list) {
  return $list($array(list).filter((other) => !$equal(item, other)));
}

/** @param {unknown} item @param {unknown} list */
export function $adjoin(item, list) {
  return $isElement(item, list) ? list : new $Cons(item, list);
}

/**
 * The items of a list that are, or are not, in another.
 * @param {unknown} list @param {unknown} other @param {boolean} wanted
 */
function $sift(list, other, wanted) {
  const items = $array(list);
  if (items.length < 16) return items.filter((item) => $isElement(item, other) === wanted);
  const others = new Set($array(other));
  return items.filter((item) => (typeof item === "object" ? $isElement(item, other) : others.has(item)) === wanted);
}

/** @param {unknown} first @param {unknown} second */
export function $union(first, second) {
  return $list($sift(first, second, false), second);
}

/** @param {unknown} first @param {unknown} second */
export function $intersection(first, second) {
  return $list($sift(first, second, true));
}

/** @param {unknown} first @param {unknown} second */
export function $difference(first, second) {
  return $list($sift(first, second, false));
}
