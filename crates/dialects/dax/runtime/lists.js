// Lists are arrays, and their keys are properties. Most of these also take objects and strings.

import { $dropStash, $setKey, $yes } from "./values.js";

/** @typedef {(value: any) => any} Visitor */

/** @param {any} text */
export function $isNumeric(text) {
  const length = text.length;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code < 48 || code > 57) return false;
  }
  return length > 0;
}

/** A property's name as `each` gives it. @param {string} key */
export function $positionOrKey(key) {
  return $isNumeric(key) ? Number(key) : key;
}

/**
 * Whether a value is an array with no holes and no keys. JavaScript cannot list an array's keys
 * without making a string for each position, which is slow; but it can count the values.
 * @param {any} list @returns {list is any[]}
 */
export function $isPlain(list) {
  if (!Array.isArray(list) || Object.values(list).length !== list.length) return false;
  // Each hole could make up for a key in that count.
  return !list.includes(undefined) || list.findIndex((_, i) => !(i in list)) < 0;
}

/** @param {any} from @param {any} to */
export function $copyKeys(from, to) {
  for (const key in from) if (!$isNumeric(key)) $setKey(to, key, from[key]);
  return to;
}

/** @param {any} list @returns {number} */
export function $length(list) {
  return list.length || 0;
}

/** @param {any} list */
export function $isNone(list) {
  return !list.length;
}

/** @param {any} list */
export function $isSome(list) {
  return list.length > 0;
}

/** @param {any} list */
export function $isOne(list) {
  return list.length === 1;
}

/** @param {any} list */
export function $isTwo(list) {
  return list.length === 2;
}

/** @param {any} list */
export function $isEmpty(list) {
  if (Array.isArray(list) && 0 in list) return false;
  for (const key in list) if (key in Object(list)) return false;
  return true;
}

/** @param {any} list */
export function $hasKeys(list) {
  if ($isPlain(list)) return false;
  for (const key in list) if (!$isNumeric(key)) return true;
  return false;
}

/** @param {any} list @param {unknown} value */
export function $hasHead(list, value) {
  return typeof list === "object" && list !== null && list[0] === value;
}

/** @param {any} list */
export function $edge(list) {
  return $length(list) - 1;
}

/** @param {any} list */
export function $hd(list) {
  return list[0];
}

/** @param {any} list */
export function $last(list) {
  return list.length > 0 ? list[list.length - 1] : undefined;
}

/** @param {any} list @param {number} [from] @param {number} [upto] @returns {any[]} */
export function $cut(list, from, upto) {
  const start = Math.max(from ?? 0, 0);
  const end = Math.max(upto ?? Infinity, 0);
  if ($isPlain(list)) return list.slice(start, Math.ceil(end));
  const items = [];
  for (let i = start; i < end && i < list.length; i++) items.push(list[i]);
  return $copyKeys(list, items);
}

/** @param {any} list */
export function $tl(list) {
  return $cut(list, 1);
}

/** @param {any} list */
export function $almost(list) {
  return $cut(list, 0, $edge(list));
}

/** @param {any} list @returns {any[]} */
export function $keys(list) {
  return $isPlain(list) ? [] : $copyKeys(list, []);
}

/** @param {any[]} list @param {unknown} item */
export function $add(list, item) {
  list.push(item);
}

/** @param {any[]} list */
export function $drop(list) {
  return list.pop();
}

/** @param {any[]} lists */
export function $join(...lists) {
  $dropStash(lists);
  /** @type {any} */
  const joined = [];
  for (const list of lists) {
    if (!list) continue;
    if ($isPlain(list)) {
      for (let i = 0; i < list.length; i++) joined.push(list[i]);
      continue;
    }
    const offset = joined.length;
    for (const key in list) {
      if ($isNumeric(key)) joined[offset + Number(key)] = list[key];
      else $setKey(joined, key, list[key]);
    }
  }
  return joined;
}

/** @param {any} list */
export function $reverse(list) {
  const reversed = $keys(list);
  for (let i = $edge(list); i >= 0; i--) reversed.push(list[i]);
  return reversed;
}

/** @param {any} list */
export function $pair(list) {
  const pairs = [];
  for (let i = 0; i < list.length; i += 2) pairs.push([list[i], list[i + 1]]);
  return pairs;
}

/** @param {any[]} list @param {(a: any, b: any) => unknown} [isBefore] */
export function $sort(list, isBefore) {
  return list.sort(isBefore ? (a, b) => (isBefore(a, b) ? -1 : 1) : undefined);
}

/** @param {Visitor} change @param {any} from @param {any} to */
export function $mapKeys(change, from, to) {
  for (const key in from) {
    const result = $isNumeric(key) ? undefined : change(from[key]);
    if (result != null) $setKey(to, key, result);
  }
  return to;
}

/** @param {Visitor} change @param {any} list @returns {any[]} */
export function $map(change, list) {
  const results = new Array(Array.isArray(list) ? list.length : 0);
  let count = 0;
  for (let i = 0; i < list.length; i++) {
    const result = change(list[i]);
    if (result != null) results[count++] = result;
  }
  if (count < results.length) results.length = count;
  return $isPlain(list) ? results : $mapKeys(change, list, results);
}

/** @param {Visitor} test @param {any} list @returns {any[]} */
export function $keep(test, list) {
  const kept = [];
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if ($yes(test(item)) && item != null) kept.push(item);
  }
  if ($isPlain(list)) return kept;
  return $mapKeys((value) => ($yes(test(value)) ? value : undefined), list, kept);
}

/** @param {(item: any, rest: any) => any} combine @param {any} list */
export function $reduce(combine, list) {
  let result = $last(list);
  for (let i = $length(list) - 2; i >= 0; i--) result = combine(list[i], result);
  return result;
}

/** @param {Visitor} test @param {any} list */
export function $first(test, list) {
  for (let i = 0; i < list.length; i++) {
    const result = test(list[i]);
    if (result) return result;
  }
  return undefined;
}

/** @param {Visitor} test @param {any} list */
export function $find(test, list) {
  if ($isPlain(list)) return $first(test, list);
  for (const key in list) {
    const result = test(list[key]);
    if (result) return result;
  }
  return undefined;
}

/** @param {unknown} value @param {any} list */
export function $isIn(value, list) {
  if (list == null) return undefined;
  const isItem = Array.isArray(list) && list.indexOf(value) >= 0;
  return isItem || Object.values(list).indexOf(value) >= 0 || undefined;
}

/** @param {any} list @returns {any[]} */
export function $stash(list) {
  if (!$hasKeys(list)) return list;
  return [...Array.prototype.slice.call(list), $copyKeys(list, { _stash: true })];
}

/** @param {Function} target @param {any} list */
export function $apply(target, list) {
  return target.apply(target, $stash(list));
}

/** @param {Function} target @param {unknown[]} values */
export function $call(target, ...values) {
  return target(...values);
}
