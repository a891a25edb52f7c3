// The built-in rules: what a goal `term : type` comes down to, and how hypotheses come apart.

import { $arity } from "../../../klambda/runtime/cells.js";
import { $Cons, $false, $true } from "../../../klambda/runtime/data.js";
import { $untyped } from "./datatypes.js";
import { $signatureOf } from "./signatures.js";
import { $fitTemplate, $instantiate } from "./templates.js";
import { $LogicVariable, $deref, $newVariable, $unifyTerms } from "./terms.js";
import { $canonicalType, $infix, $listOfTwo, $word } from "./types.js";

/**
 * @typedef {import("./prover.js").$Proof} Proof
 * @typedef {import("./prover.js").Task} Task
 */

/** A list of hypotheses, the newest first. */
export class $Hypothesis {
  /**
   * @param {unknown} term
   * @param {unknown} type
   * @param {$Hypothesis | null} older
   */
  constructor(term, type, older) {
    this.term = $deref(term);
    this.type = $deref(type);
    this.older = older;
    /** @type {boolean} Whether this one or an older one may come apart, now or once more is known. */
    this.isLoose = older?.isLoose || $isLoose(this.term, this.type);
  }
}

/**
 * @param {{ term: unknown, type: unknown }[]} formulas The first becomes the newest.
 * @param {$Hypothesis | null} given
 */
export function $assume(formulas, given) {
  for (let index = formulas.length - 1; index >= 0; index--) {
    given = new $Hypothesis(formulas[index].term, formulas[index].type, given);
  }
  return given;
}

export class $Goal {
  /**
   * @param {unknown} term
   * @param {unknown} type
   * @param {$Hypothesis | null} given
   * @param {Task} next What to do once it is proved.
   */
  constructor(term, type, given, next) {
    this.term = term;
    this.type = type;
    this.given = given;
    this.next = next;
  }
}

/**
 * The items of a list of at most four, through any bound variables, and none of any other term.
 * @param {any} term
 */
export function $fewItems(term) {
  const items = [];
  for (term = $deref(term); term instanceof $Cons && items.length < 4; term = $deref(term.tail)) {
    items.push($deref(term.head));
  }
  return term === null ? items : [];
}

/**
 * The types of the two parts of a constructor's value of this type, as far as the type tells.
 * @param {unknown} constructor
 * @param {unknown} type
 */
function $partTypes(constructor, type) {
  if (constructor === $word.prependText) return type === $word.string ? [type, type] : undefined;
  const items = $fewItems(type);
  if (constructor === $word.pair) {
    return items.length === 3 && items[1] === $word.product ? [items[0], items[2]] : undefined;
  }
  const sequence = constructor === $word.cons ? $word.list : constructor === $word.prependVector ? $word.vector : undefined;
  return items.length === 2 && items[0] === sequence ? [items[1], type] : undefined;
}

/**
 * @param {unknown} term
 * @param {unknown} type
 */
function $isLoose(term, type) {
  if (!(term instanceof $Cons) || type === $untyped) return false;
  return type instanceof $LogicVariable || $partTypes($deref(term.head), type) !== undefined;
}

/**
 * Replaces each hypothesis such as `[X | Y] : (list A)` by those about its parts.
 * @param {$Hypothesis | null} given
 */
export function $takeApart(given) {
  const kept = [];
  let hasChanged = false;
  let rest = given;
  for (; rest?.isLoose; rest = rest.older) {
    for (const waiting = [rest.term, rest.type]; waiting.length > 0; ) {
      const type = $deref(waiting.pop());
      const term = waiting.pop();
      const items = $fewItems(term);
      const types = items.length === 3 && $partTypes(items[0], type);
      if (types) waiting.push(items[2], types[1], items[1], types[0]);
      else kept.push({ term, type });
      if (types) hasChanged = true;
    }
  }
  return hasChanged ? $assume(kept, rest) : given;
}

/**
 * @param {Proof} proof
 * @param {unknown} term
 */
export function $literalType(proof, term) {
  if (typeof term === "symbol") return term === $true || term === $false ? $word.boolean : $word.symbol;
  if (typeof term === "number") return $word.number;
  if (typeof term === "string") return $word.string;
  return term === null ? $listOfTwo($word.list, $newVariable(proof)) : undefined;
}

/**
 * Proves `(f)`, `(fn f)` or `(f X)` by the signature of f.
 * @param {Proof} proof
 * @param {any[]} items
 * @param {unknown} type
 * @param {$Hypothesis | null} given
 * @param {Task} next
 * @returns {Task | undefined} What is left to do, unless the signature does not fit.
 */
export function $bySignature(proof, items, type, given, next) {
  const isReference = items.length === 2 && items[0] === $word.fn;
  const signature = items.length <= 2 ? $signatureOf(items[isReference ? 1 : 0]) : undefined;
  if (signature === undefined) return undefined;
  const { slots } = proof;
  if (isReference || items.length === 1) {
    const wanted = isReference ? type : $listOfTwo($word.arrow, type);
    return $fitTemplate(proof, signature, wanted, slots, true) ? next : undefined;
  }
  if (signature?.tail?.head === $word.arrow && signature.tail.tail?.tail === null) {
    const parameter = $instantiate(proof, signature.head, slots);
    if (!$fitTemplate(proof, signature.tail.tail.head, type, slots, true)) return undefined;
    return new $Goal(items[1], parameter, given, next);
  }
  const parameter = $newVariable(proof);
  if (!$fitTemplate(proof, signature, $infix(parameter, $word.arrow, type), slots, true)) return undefined;
  return new $Goal(items[1], parameter, given, next);
}

/**
 * Whether the built-in rule is the only one for this form, so that the user's are never tried.
 * @param {any[]} items
 */
export function $isFinalForm(items) {
  if (items[0] === $word.type) return items.length === 3;
  return items[0] === $word.fn && items.length === 2 && typeof items[1] === "symbol" && $arity(items[1].description ?? "") === 0;
}

/**
 * Proves an application or a special form from its parts.
 * @param {Proof} proof
 * @param {unknown} term
 * @param {any[]} items
 * @param {unknown} type
 * @param {$Hypothesis | null} given
 * @param {Task} next
 * @returns {Task | undefined}
 */
export function $byForm(proof, term, items, type, given, next) {
  const head = items[0];
  const first = items[1];
  const second = items[2];
  if (items.length === 2) {
    if ($isFinalForm(items)) return new $Goal(new $Cons(first, null), type, given, next);
    const parameter = $newVariable(proof);
    const argument = new $Goal(first, parameter, given, next);
    return new $Goal(head, $infix(parameter, $word.arrow, type), given, argument);
  }
  if (items.length === 4 && head === $word.let) {
    const { variable, body } = proof.phrasing.open(term, first, items[3]);
    const bound = $newVariable(proof);
    return new $Goal(second, bound, given, new $Goal(body, type, new $Hypothesis(variable, bound, given), next));
  }
  if (items.length !== 3) return undefined;

  let shape = type;
  let task;
  switch (head) {
    case $word.cons:
    case $word.prependVector: {
      const item = $newVariable(proof);
      shape = $listOfTwo(head === $word.cons ? $word.list : $word.vector, item);
      task = new $Goal(first, item, given, new $Goal(second, type, given, next));
      break;
    }
    case $word.pair: {
      const right = new $Goal(second, $newVariable(proof), given, next);
      task = new $Goal(first, $newVariable(proof), given, right);
      shape = $infix(task.type, $word.product, right.type);
      break;
    }
    case $word.prependText:
      shape = $word.string;
      task = new $Goal(first, shape, given, new $Goal(second, shape, given, next));
      break;
    case $word.lambda: {
      const { variable, body } = proof.phrasing.open(term, first, second);
      const parameter = $newVariable(proof);
      task = new $Goal(body, $newVariable(proof), new $Hypothesis(variable, parameter, given), next);
      shape = $infix(parameter, $word.arrow, task.type);
      break;
    }
    case $word.type:
      shape = $canonicalType(second);
      task = new $Goal(first, shape, given, next);
      break;
    case $word.input:
      shape = $canonicalType(first);
      task = new $Goal(second, $listOfTwo($word.stream, $word.in), given, next);
      break;
    case $word.open:
      if (second !== $word.in && second !== $word.out) return undefined;
      shape = $listOfTwo($word.stream, second);
      task = new $Goal(first, $word.string, given, next);
      break;
    case $word.set: {
      const global = new $Goal($listOfTwo($word.value, first), type, given, new $Goal(second, type, given, next));
      task = new $Goal(first, $word.symbol, given, global);
      break;
    }
    default:
      return undefined;
  }
  return $unifyTerms(proof, type, shape, true) ? task : undefined;
}
