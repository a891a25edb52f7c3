// Types as data: synonyms, and the nesting of `-->` and `*`.

import { $Cons, $array, $equal, $list, $raise } from "../../../klambda/runtime/data.js";
import { $isVariableName, $mapLeaves } from "./templates.js";

export const $word = {
  and: Symbol.for("and"),
  arrow: Symbol.for("-->"),
  boolean: Symbol.for("boolean"),
  colon: Symbol.for(":"),
  cons: Symbol.for("cons"),
  fn: Symbol.for("fn"),
  in: Symbol.for("in"),
  input: Symbol.for("input+"),
  lambda: Symbol.for("lambda"),
  let: Symbol.for("let"),
  list: Symbol.for("list"),
  number: Symbol.for("number"),
  open: Symbol.for("open"),
  out: Symbol.for("out"),
  pair: Symbol.for("@p"),
  parse: Symbol.for("str"),
  parses: Symbol.for("==>"),
  prependText: Symbol.for("@s"),
  prependVector: Symbol.for("@v"),
  product: Symbol.for("*"),
  set: Symbol.for("set"),
  stream: Symbol.for("stream"),
  string: Symbol.for("string"),
  symbol: Symbol.for("symbol"),
  type: Symbol.for("type"),
  value: Symbol.for("value"),
  vector: Symbol.for("vector"),
  verified: Symbol.for("verified"),
  where: Symbol.for("where"),
};

/** Stands for a bound variable of the program, or for a type variable of the signature being checked. */
export class $Arbitrary {
  static count = 0;

  /** @param {string} name */
  constructor(name) {
    this.id = ++$Arbitrary.count;
    this.name = name;
  }

  shown() {
    return `&&${this.name}`;
  }
}

export function $freshTerm() {
  return new $Arbitrary(`shen.t${$Arbitrary.count + 1}`);
}

/**
 * @param {unknown} first
 * @param {unknown} second
 */
export function $listOfTwo(first, second) {
  return new $Cons(first, new $Cons(second, null));
}

/**
 * @param {unknown} left
 * @param {symbol} operator
 * @param {unknown} right
 */
export function $infix(left, operator, right) {
  return new $Cons(left, $listOfTwo(operator, right));
}

/**
 * The items of a proper list, and undefined for anything else.
 * @param {unknown} term
 * @returns {any[] | undefined}
 */
export function $properItems(term) {
  const items = [];
  for (; term instanceof $Cons; term = term.tail) items.push(term.head);
  return term === null ? items : undefined;
}

/** @type {Map<unknown, { pattern: unknown, meaning: unknown }[]>} By name, the newest first. */
const $synonyms = new Map();

/** @param {unknown} type */
function $synonymName(type) {
  if (!(type instanceof $Cons)) return type;
  return $isVariableName(type.head) || type.head instanceof $Cons ? undefined : type.head;
}

/** @param {unknown} pairs Each synonym, followed by what it stands for. */
export function $defineSynonyms(pairs) {
  const items = $array(pairs);
  for (let index = items.length - 2; index >= 0; index -= 2) {
    const [pattern, meaning] = items.slice(index, index + 2);
    const name = $synonymName(pattern);
    const others = ($synonyms.get(name) ?? []).filter((other) => !$equal(other.pattern, pattern));
    $synonyms.set(name, [{ pattern, meaning }, ...others]);
  }
  return Symbol.for("synonyms");
}

/**
 * @param {any} pattern
 * @param {any} type
 * @param {Map<symbol, unknown>} found
 * @returns {boolean}
 */
function $fitsSynonym(pattern, type, found) {
  if (pattern instanceof $Cons) {
    return type instanceof $Cons && $fitsSynonym(pattern.head, type.head, found) && $fitsSynonym(pattern.tail, type.tail, found);
  }
  if (!$isVariableName(pattern)) return pattern === type;
  if (found.has(pattern)) return $equal(found.get(pattern), type);
  found.set(pattern, type);
  return true;
}

/**
 * @param {unknown} type
 * @param {number} depth How many synonyms this type came out of.
 * @returns {unknown}
 */
function $expandSynonyms(type, depth) {
  const items = $properItems(type);
  if (items) type = $list(items.map((item) => $expandSynonyms(item, depth)));
  const named = $synonyms.get($synonymName(type)) ?? [];
  for (const { pattern, meaning } of [...named, ...($synonyms.get(undefined) ?? [])]) {
    const found = new Map();
    if (!$fitsSynonym(pattern, type, found)) continue;
    const expanded = $mapLeaves(meaning, (leaf) => (found.has(leaf) ? found.get(leaf) : leaf));
    if ($equal(expanded, type)) break;
    if (depth > 200) {
      const name = $synonymName(type);
      $raise(`the synonym ${typeof name === "symbol" ? name.description : "of a type"} holds itself`);
    }
    return $expandSynonyms(expanded, depth + 1);
  }
  return type;
}

/**
 * `(A --> B --> C)` is `(A --> (B --> C))`, likewise for `*`, and `==>` is the type of a parser.
 * @param {unknown} type
 * @returns {any}
 */
export function $nestType(type) {
  const items = $properItems(type)?.map($nestType);
  if (!items) return type;
  const [input, operator, output] = items;
  if (items.length === 3 && operator === $word.parses && input?.head === $word.list) {
    return $infix(input, $word.arrow, $list([$word.parse, input, output]));
  }
  let start = 0;
  if (operator === $word.arrow || operator === $word.product) {
    while (items[start + 1] === operator && items[start + 3] === operator) start += 2;
  }
  let nested = $list(items.slice(start));
  while (start > 0) nested = $infix(items[(start -= 2)], operator, nested);
  return nested;
}

/**
 * A type as it was written, in the one form that the checker knows.
 * @param {unknown} type
 */
export function $canonicalType(type) {
  return $nestType($synonyms.size > 0 ? $expandSynonyms(type, 0) : type);
}

/**
 * A type as it is printed, with `==>` put back.
 * @param {unknown} type
 * @returns {any}
 */
export function $printableType(type) {
  const items = $properItems(type)?.map($printableType);
  if (!items) return type;
  const [input, operator, output] = items;
  const [parse, rest, result] = $properItems(output) ?? [];
  const isParser = operator === $word.arrow && parse === $word.parse && input?.head === $word.list;
  return isParser && $equal(input, rest) ? $infix(input, $word.parses, result) : $list(items);
}
