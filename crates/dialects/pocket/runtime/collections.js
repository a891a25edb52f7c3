import { $spend } from "../../../dialect/runtime/hosted.js";
import { $toDouble } from "./decimal.js";
import { $callee, $lambda } from "./functions.js";
import { $add, $multiply, $same } from "./operators.js";
import { $str } from "./text.js";
import { $aType, $counted, $expect, $numeric, $test, $typeof, $wrongType } from "./values.js";

/** @typedef {import("./values.js").Value} Value */

/** @param {Value} first @param {Value} other */
function $checkItem(first, other) {
  if ($typeof(first) === $typeof(other)) return;
  const types = `${$aType(first)} and ${$aType(other)}`;
  throw new Error(`the items of a Vector must have one type, but here are ${types}`);
}

/** @param {Value[]} items */
export function $vector(items) {
  const first = items[0];
  for (let index = 1; index < items.length; index++) {
    const item = items[index];
    if (typeof first !== "number" || typeof item !== "number") $checkItem(first, item);
  }
  return items;
}

export const $Vector = $lambda(-1, (...items) => $vector(items));

/** @param {Value[]} a @param {Value[]} b */
export function $joinVectors(a, b) {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  $checkItem(a[0], b[0]);
  $spend(a.length + b.length);
  return a.concat(b);
}

/** @param {Value} vector @param {string} name @returns {Value[]} For a walk over all of it. */
export function $vectorItems(vector, name) {
  if (!Array.isArray(vector)) $wrongType(name, "a Vector", vector);
  $spend(vector.length);
  return vector;
}

/** @param {Value} collection @param {string} name @returns {Value[]} For a walk over all of it. */
export const $items = (collection, name) => {
  const items = Array.isArray(collection) ? collection : collection?.items;
  if (!items) $wrongType(name, "a Vector or a Set", collection);
  $spend(items.length);
  return items;
};

/** @param {Value} collection @param {Value[]} items A Vector or a Set, as `collection` is. */
export function $like(collection, items) {
  return Array.isArray(collection) ? items : collection.with(items);
}

/** @param {Value} f @param {Value} collection */
export function $map(f, collection) {
  const items = $items(collection, "map").map((item) => $callee(f, 1)(item));
  return $like(collection, $vector(items));
}

/** @param {Value} f @param {Value} collection */
export function $filter(f, collection) {
  const items = $items(collection, "filter").filter((item) => $test($callee(f, 1)(item)));
  return $like(collection, items);
}

/** @param {Value} start @param {Value} f @param {Value} collection */
export function $reduce(start, f, collection) {
  return $items(collection, "reduce").reduce((total, item) => $callee(f, 2)(total, item), start);
}

/** @param {Value} collection @returns {number} */
export const $count = (collection) => {
  if (Array.isArray(collection)) return collection.length;
  if (typeof collection === "string") return collection.length;
  return collection?.items?.length ?? $wrongType("count", "a Vector, a Set or a String", collection);
};

/** @param {Value} item @param {Value} collection @returns {boolean} */
export function $contains(item, collection) {
  const type = $typeof(collection);
  if (type === "Set") return collection.has(item);
  if (type === "String") return $counted(collection).includes($expect(item, "String", "contains"));
  if (type !== "Vector") $wrongType("contains", "a Vector, a Set or a String", collection);
  return $items(collection, "contains").some((other) => $same(other, item, "contains"));
}

/** Looking up a property by a string that was just joined is slow. @type {Map<string, string>} */
const $fields = new Map();

/** @param {string} key The property that holds its value in a HashMap. */
function $field(key) {
  let field = $fields.get(key);
  if (field !== undefined) return field;
  if ($fields.size >= 10000) $fields.clear();
  field = `$${$counted(key)}`;
  if (key.length < 64) $fields.set(key, field);
  return field;
}

/** @param {Value} collection @param {Value} key */
export function $get(collection, key) {
  let item;
  if (typeof key === "string") item = collection?.[$field(key)];
  else if (typeof key !== "number") return $missing(collection, key);
  else if (Array.isArray(collection)) item = collection[key];
  else if (typeof collection === "string") item = collection[key];
  return item !== undefined ? item : $missing(collection, key);
}

/** @param {Value} collection @param {Value} key What `get` does when it finds nothing. */
export function $missing(collection, key) {
  if (typeof collection === "string") return "";
  if (Array.isArray(collection)) {
    throw new Error(`a Vector of ${collection.length} has no item ${$numeric(key, "get")}`);
  }
  if ($typeof(collection) !== "HashMap") {
    $wrongType("get", "a Vector, a HashMap or a String", collection);
  }
  throw new Error(`the HashMap has no key \`${$expect(key, "String", "get")}\``);
}

/** @param {Value} vector */
export function $head(vector) {
  if (Array.isArray(vector) && vector.length > 0) return vector[0];
  $expect(vector, "Vector", "head");
  throw new Error("an empty Vector has no head");
}

/** @param {Value} vector */
export function $tail(vector) {
  return $vectorItems(vector, "tail").slice(1);
}

/** @param {Value} vector @param {Value} from @param {Value} to */
export function $slice(vector, from, to) {
  $expect(vector, "Vector", "slice");
  const part = vector.slice($toDouble($numeric(from, "slice")), $toDouble($numeric(to, "slice")));
  return $vectorItems(part, "slice");
}

/** @param {Value} vector */
export function $reverse(vector) {
  return $vectorItems(vector, "reverse").slice().reverse();
}

/** @param {Value} vector */
export function $shuffle(vector) {
  const items = $items(vector, "shuffle").slice();
  for (let left = items.length; left > 1; left--) {
    const pick = Math.floor(Math.random() * left);
    [items[pick], items[left - 1]] = [items[left - 1], items[pick]];
  }
  return items;
}

/** @param {Value} vector @param {string} type @param {string} name */
function $vectorOf(vector, type, name) {
  const items = $vectorItems(vector, name);
  if (items.length === 0 || $typeof(items[0]) === type) return items;
  throw new Error(`\`${name}\` needs a Vector of ${type}s, but this one holds ${$aType(items[0])}`);
}

/** @param {Value} vector */
export function $sum(vector) {
  return $vectorOf(vector, "Number", "sum").reduce((total, item) => $add(total, item), 0);
}

/** @param {Value} vector */
export function $prod(vector) {
  return $vectorOf(vector, "Number", "prod").reduce((total, item) => $multiply(total, item), 1);
}

/** @param {Value} separator @param {Value} vector */
export function $intersperse(separator, vector) {
  const items = $vectorItems(vector, "intersperse");
  if (items.length > 1) $checkItem(items[0], separator);
  return items.flatMap((item, index) => (index > 0 ? [separator, item] : [item]));
}

/** @param {string[]} texts @param {Value} separator @param {string} name */
function $joinTexts(texts, separator, name) {
  const between = texts.length > 1 ? $expect(separator, "String", name) : "";
  // The budget is charged first, since the result may be far larger than its parts.
  $spend(Math.floor(texts.reduce((size, text) => size + text.length + between.length, 0) / 64));
  return texts.join(between);
}

/** @param {Value} vector */
export function $join(vector) {
  return $joinTexts($vectorOf(vector, "String", "join"), "", "join");
}

/** @param {Value} separator @param {Value} vector */
export function $joinWith(separator, vector) {
  return $joinTexts($vectorOf(vector, "String", "join-with"), separator, "join-with");
}

/** @param {Value} separator @param {Value} vector */
export function $numList(separator, vector) {
  return $joinTexts($vectorItems(vector, "num-list").map($str), separator, "num-list");
}

/** @param {Value[]} items Keys and values in turn. */
export function $hashMap(items) {
  if (items.length % 2 !== 0) throw new Error("a HashMap needs a value for each key");
  /** @type {Record<string, Value>} */
  const map = {};
  for (let index = 0; index < items.length; index += 2) {
    const key = items[index];
    if (typeof key !== "string") {
      throw new Error(`a key of a HashMap must be a String, but this is ${$aType(key)}`);
    }
    map[$field(key)] = items[index + 1];
  }
  return map;
}

export const $HashMap = $lambda(-1, (...items) => $hashMap(items));

/** @param {Value} map */
export function $keys(map) {
  return $items(Object.keys($expect(map, "HashMap", "keys")), "keys").map((key) => key.slice(1));
}

/** @param {Value} map */
export function $values(map) {
  return $vector($items(Object.values($expect(map, "HashMap", "values")), "values"));
}
