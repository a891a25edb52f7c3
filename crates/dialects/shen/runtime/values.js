// The system functions on symbols, strings, tuples and vectors, and what patterns and grammars need.

import {
  $absvector,
  $address,
  $Cons,
  $describe,
  $false,
  $hasAddress,
  $mismatch,
  $nameOf,
  $number,
  $pos,
  $setAddress,
  $str,
  $string,
  $true,
  $vector,
} from "../../klambda/runtime/data.js";

/** What `(fail)` gives. */
export const $failure = Symbol.for("shen.fail!");

/** What the look-ups of src/fallback.rs give in place of an error. */
export const $missing = Symbol.for("shen.missing!");

export const $tupleTag = Symbol.for("shen.tuple");

const $gensyms = { count: 0 };

export function $fail() {
  return $failure;
}

/** @param {unknown} value */
export function $itself(value) {
  return value;
}

/** @param {unknown} value */
export function $isBoolean(value) {
  return value === $true || value === $false;
}

/** @param {unknown} value */
export function $isSymbol(value) {
  return typeof value === "symbol" && !$isBoolean(value);
}

/** @param {unknown} value */
export function $isVariable(value) {
  if (typeof value !== "symbol") return false;
  const first = $nameOf(value).charCodeAt(0);
  return first >= 65 && first <= 90;
}

/** @param {unknown} value */
export function $isAtom(value) {
  return value === null || typeof value === "symbol" || typeof value === "string" || typeof value === "number";
}

/** @param {unknown} value */
export function $isInteger(value) {
  return Number.isInteger(value);
}

/** @param {unknown} text */
export function $symbolOf(text) {
  const symbol = Symbol.for($string(text));
  if ($isBoolean(symbol)) throw $mismatch(text, "the name of a symbol");
  return symbol;
}

/** @param {unknown} first @param {unknown} second */
export function $concat(first, second) {
  return Symbol.for($str(first) + $str(second));
}

/** @param {unknown} stem */
export function $gensym(stem) {
  return $concat(stem, ++$gensyms.count);
}

/** @param {unknown} first @param {unknown} second */
export function $joinStrings(first, second) {
  return $string(first) + $string(second);
}

/** @param {unknown} text */
export function $hdstr(text) {
  return $pos($string(text), 0);
}

/** @param {unknown} value */
export function $isNonEmptyString(value) {
  return typeof value === "string" && value !== "";
}

/** @param {string} prefix @param {unknown} value */
export function $hasPrefix(prefix, value) {
  return typeof value === "string" && value.startsWith(prefix);
}

/** @param {string} prefix @param {string} text */
export function $afterPrefix(prefix, text) {
  return text.slice(prefix.length);
}

/** @param {unknown} first @param {unknown} second */
export function $tuple(first, second) {
  return [$tupleTag, first, second];
}

/** @param {unknown} value */
export function $isTuple(value) {
  return Array.isArray(value) && value[0] === $tupleTag;
}

/** @param {unknown} tuple */
export function $fst(tuple) {
  if (!Array.isArray(tuple) || tuple.length < 2) throw $mismatch(tuple, "a tuple");
  return tuple[1];
}

/** @param {unknown} tuple */
export function $snd(tuple) {
  if (!Array.isArray(tuple) || tuple.length < 3) throw $mismatch(tuple, "a tuple");
  return tuple[2];
}

/** @param {unknown} size */
export function $newVector(size) {
  const slots = $number(size) + 1;
  if (!(slots >= 1 && Number.isInteger(slots))) throw $mismatch(size, "a size for a vector");
  const vector = $absvector(slots).fill($failure);
  vector[0] = size;
  return vector;
}

/** @param {unknown} value @returns {value is any[]} */
export function $isVector(value) {
  return Array.isArray(value) && typeof value[0] === "number" && value[0] >= 0;
}

/** @param {unknown} value @returns {value is any[]} */
export function $isNonEmptyVector(value) {
  return $isVector(value) && value[0] > 0;
}

/** @param {unknown} value */
export function $isEmptyVector(value) {
  return Array.isArray(value) && value.length === 1 && value[0] === 0;
}

/** @param {unknown} vector */
export function $limit(vector) {
  return $address(vector, 0);
}

/** @param {unknown} vector @param {unknown} index */
export function $vectorItem(vector, index) {
  if (index === 0) throw new Error("the items of a vector are numbered from 1");
  const item = $address(vector, index);
  if (item === $failure) throw new Error(`item ${index} of this vector has not been set`);
  return item;
}

/** @param {unknown} vector @param {unknown} index */
export function $seekItem(vector, index) {
  const item = index !== 0 && $hasAddress(vector, index) ? $address(vector, index) : $failure;
  return item === $failure ? $missing : item;
}

/** @param {unknown} vector @param {unknown} index @param {unknown} item */
export function $setVectorItem(vector, index, item) {
  if (index === 0) throw new Error("the items of a vector are numbered from 1");
  return $setAddress(vector, index, item);
}

/** @param {unknown} item @param {unknown} vector */
export function $prependToVector(item, vector) {
  if (!$isVector(vector)) throw $mismatch(vector, "a vector");
  const longer = [vector[0] + 1].concat(vector);
  longer[1] = item;
  return longer;
}

/** @param {unknown} vector */
export function $hdv(vector) {
  if (!$isNonEmptyVector(vector)) throw $mismatch(vector, "a non-empty vector");
  return $vectorItem(vector, 1);
}

/** @param {unknown} vector */
export function $tlv(vector) {
  if (!$isNonEmptyVector(vector)) throw $mismatch(vector, "a non-empty vector");
  const shorter = $vector(vector).slice(1);
  shorter[0] = vector[0] - 1;
  return shorter;
}

/** @param {symbol} name @param {unknown[]} values @returns {never} */
export function $noRule(name, ...values) {
  const shown = values.map($describe).join(" ") || "its arguments";
  const error = new Error(`partial function ${$str(name)}: no rule matches ${shown}`);
  throw Object.defineProperty(error, "partialFunction", { value: name });
}

/** A successful parse is the list `[Remainder Result]`. @param {unknown} rest @param {unknown} result */
export function $parsed(rest, result) {
  return new $Cons(rest, new $Cons(result, null));
}

/** @param {unknown} parse */
export function $isParsed(parse) {
  return parse !== $failure;
}

/** @param {unknown} parse */
export function $parseRemainder(parse) {
  if (!(parse instanceof $Cons)) throw $mismatch(parse, "a parse");
  return parse.head;
}

/** @param {unknown} parse */
export function $parseResult(parse) {
  if (!(parse instanceof $Cons && parse.tail instanceof $Cons)) throw $mismatch(parse, "a parse");
  return parse.tail.head;
}
