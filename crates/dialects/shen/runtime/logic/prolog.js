// What compiled Prolog calls. A predicate is a Shen function of its terms and four more arguments:
// the query, the number of the clause to start at, one that is unused, and a continuation.
// It succeeds by calling the continuation and fails by returning false, after which `$solve`
// resumes the newest choice point. Every call is a tail call, so a search needs no stack.

import { $unbound } from "../../../klambda/runtime/cells.js";
import { $save } from "../../../klambda/runtime/control.js";
import { $Cons, $false, $raise } from "../../../klambda/runtime/data.js";
import { $Bindings, $bindVariable, $deref, $holdsVariable, $isLogicVariable, $logic } from "./terms.js";
import { $newVariable, $unbindTo, $unifyTerms } from "./terms.js";

/** @typedef {(room: number) => unknown} Frozen */

/** A call to make after a failure. It is data, not a closure, so that a predicate captures nothing. */
class $ChoicePoint {
  /**
   * @param {number} mark The length of the trail to go back to.
   * @param {(...values: any[]) => unknown} code A predicate, or a frozen computation if there are no `terms`.
   * @param {number} from
   * @param {unknown} next
   * @param {unknown[] | null} terms
   * @param {$ChoicePoint | null} older
   */
  constructor(mark, code, from, next, terms, older) {
    this.mark = mark;
    this.code = code;
    this.from = from;
    this.next = next;
    this.terms = terms;
    this.older = older;
  }

  /**
   * @param {$Query} query
   * @param {number} room
   */
  retry(query, room) {
    const { code, from, next, terms } = this;
    if (terms === null) return code(room);
    // Spreading is several times slower than these.
    if (terms.length === 1) return code(terms[0], query, from, 0, next, room);
    if (terms.length === 2) return code(terms[0], terms[1], query, from, 0, next, room);
    if (terms.length === 3) return code(terms[0], terms[1], terms[2], query, from, 0, next, room);
    if (terms.length === 4) return code(terms[0], terms[1], terms[2], terms[3], query, from, 0, next, room);
    return code(...terms, query, from, 0, next, room);
  }
}

export class $Query extends $Bindings {
  constructor() {
    super();
    /** @type {$ChoicePoint | null} */
    this.choices = null;
    this.hasReturned = false;
  }

  toString() {
    return "<Query>";
  }
}

export function $newQuery() {
  return new $Query();
}

/**
 * Gives the first result of `start`, or of a choice point that it leaves, that is not false.
 * @param {$Query} query
 * @param {Frozen} start
 * @param {number} room
 */
export function $solve(query, start, room) {
  $choose(query, 0, start);
  return $backtrack(room, $false, query);
}

/**
 * @param {number} room
 * @param {unknown} result
 * @param {$Query} query
 * @returns {unknown}
 */
function $backtrack(room, result, query) {
  while (result === $false && query.choices !== null) {
    const choice = query.choices;
    query.choices = choice.older;
    $unbindTo(query, choice.mark);
    result = choice.retry(query, room - 2);
    if (result !== $false && result instanceof Promise) return $save(result, $backtrack, query);
  }
  if (typeof result === "function" && !query.hasReturned) {
    $raise("a Prolog goal has too few terms for its predicate");
  }
  return result;
}

/**
 * Starts a call of a predicate, and gives the mark to go back to between its clauses.
 * @param {$Query} query
 * @param {string} name
 */
export function $enterPredicate(query, name) {
  if (query?.constructor !== $Query) return $raise(`a goal has too many terms for the predicate ${name}`);
  $logic.inferences++;
  const trail = query.trail;
  // With nothing to go back to, no binding will be undone: a loop runs in constant memory.
  if (query.choices === null && trail.length > 1024) trail.length = 0;
  return trail.length;
}

/**
 * @param {$Query} query
 * @param {number} mark
 * @param {Frozen} retry
 */
export function $choose(query, mark, retry) {
  query.choices = new $ChoicePoint(mark, retry, 0, null, null, query.choices);
}

/**
 * @param {$Query} query
 * @param {number} mark
 * @param {(...values: any[]) => unknown} predicate
 * @param {number} from The clause to go on with.
 * @param {unknown} next
 * @param {unknown[]} terms
 */
export function $chooseClause(query, mark, predicate, from, next, ...terms) {
  query.choices = new $ChoicePoint(mark, predicate, from, next, terms, query.choices);
}

/**
 * @param {$Query} query
 * @param {Frozen} retry
 */
export function $orElse(query, retry) {
  $choose(query, query.trail.length, retry);
}

/** @param {$Query} query */
export function $choices(query) {
  return query.choices;
}

/**
 * @param {$Query} query
 * @param {$ChoicePoint | null} choices
 */
export function $cutTo(query, choices) {
  query.choices = choices;
}

/**
 * @param {$Query} query
 * @param {unknown} value
 */
export function $answer(query, value) {
  query.hasReturned = value !== $false;
  return value;
}

/**
 * @param {$Query} query
 * @param {unknown} left
 * @param {unknown} right
 */
export function $unify(query, left, right) {
  return left === right || $unifyTerms(query, left, right, false);
}

/**
 * @param {$Query} query
 * @param {unknown} left
 * @param {unknown} right
 */
export function $unifyFinite(query, left, right) {
  return $unifyTerms(query, left, right, true);
}

/**
 * Unifies two uses of one variable in the head of a clause.
 * @param {$Query} query
 * @param {unknown} left
 * @param {unknown} right
 */
export function $unifyRepeated(query, left, right) {
  if (typeof left !== "object" && $isLogicVariable(right) && right.value === $unbound) {
    $bindVariable(query, right, left);
    return true;
  }
  return $unifyTerms(query, left, right, $logic.occursCheck);
}

/**
 * @param {$Query} query
 * @param {unknown} term Dereferenced.
 * @param {unknown} atom
 */
export function $unifyAtom(query, term, atom) {
  if (term === atom) return true;
  if (!$isLogicVariable(term)) return false;
  $bindVariable(query, term, atom);
  return true;
}

/**
 * The term itself, unless it is unbound: then the pair of new variables that it is now bound to.
 * @param {$Query} query
 * @param {unknown} term Dereferenced.
 */
export function $asPair(query, term) {
  if (!$isLogicVariable(term)) return term;
  const pair = new $Cons($newVariable(query), $newVariable(query));
  $bindVariable(query, term, pair);
  return pair;
}

/**
 * As `$asPair`, where the head is known: a new pair takes it as it is.
 * @param {$Query} query
 * @param {unknown} term Dereferenced.
 * @param {unknown} head
 */
export function $asPairOf(query, term, head) {
  if (term instanceof $Cons) return $unifyRepeated(query, head, term.head) ? term : null;
  if (!$isLogicVariable(term)) return null;
  head = $deref(head);
  if (typeof head === "object" && $logic.occursCheck && $holdsVariable(head, term)) return null;
  const pair = new $Cons(head, $newVariable(query));
  $bindVariable(query, term, pair);
  return pair;
}
