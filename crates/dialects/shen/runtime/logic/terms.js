// Logic variables and unification over Shen data, shared by Prolog and the type checker.
// Nothing here recurses, so a term may be as deep as memory allows.

import { $unbound } from "../../../klambda/runtime/cells.js";
import { $Cons, $equal, $raise } from "../../../klambda/runtime/data.js";

export class $LogicVariable {
  /** @param {number} id Larger in younger variables. */
  constructor(id) {
    this.id = id;
    /** @type {any} */
    this.value = $unbound;
  }

  shown() {
    return `Var${this.id}`;
  }
}

/** The bindings of one query or proof. Each has its own, so one may wait while another runs. */
export class $Bindings {
  constructor() {
    /** @type {$LogicVariable[]} */
    this.trail = [];
    this.variableCount = 0;
  }
}

export const $logic = { inferences: 0, occursCheck: true, memory: 10000 };

/** The terms that a walk has yet to visit. Walks may nest, but never wait. */
const $unvisited = /** @type {any[]} */ ([]);

/** A walk that has visited this many pairs makes sure, once, that it will end. */
const $suspiciousSize = 1 << 20;

/** @param {$Bindings} bindings */
export function $newVariable(bindings) {
  return new $LogicVariable(++bindings.variableCount);
}

/**
 * Quicker than `instanceof`, which walks the prototypes of all that is not one.
 * @param {unknown} term
 * @returns {term is $LogicVariable}
 */
export function $isLogicVariable(term) {
  return typeof term === "object" && term !== null && term.constructor === $LogicVariable;
}

/**
 * Follows bindings until it reaches a value or an unbound variable.
 * @param {any} term
 * @returns {any}
 */
export function $deref(term) {
  while ($isLogicVariable(term)) {
    const value = term.value;
    if (value === $unbound) break;
    term = value;
  }
  return term;
}

/**
 * @param {$Bindings} bindings
 * @param {$LogicVariable} variable
 * @param {unknown} value
 */
export function $bindVariable(bindings, variable, value) {
  variable.value = value;
  bindings.trail.push(variable);
}

/**
 * Takes back the bindings made since the trail was `mark` long.
 * @param {$Bindings} bindings
 * @param {number} mark
 */
export function $unbindTo({ trail }, mark) {
  while (trail.length > mark) /** @type {$LogicVariable} */ (trail.pop()).value = $unbound;
}

/**
 * Raises an error if the term holds itself, as unifying with no occurs check can make it do.
 * @param {unknown} term
 */
function $requireFinite(term) {
  /** @type {Map<$Cons, boolean>} Whether the walk has left the pair. */
  const finished = new Map();
  const path = [$deref(term)];
  while (path.length > 0) {
    const pair = path[path.length - 1];
    if (pair instanceof $Cons && !finished.has(pair)) {
      finished.set(pair, false);
      for (const part of [$deref(pair.head), $deref(pair.tail)]) {
        if (finished.get(part) === false) $raise("a Prolog term holds itself");
        if (!finished.has(part)) path.push(part);
      }
    } else if (path.pop() instanceof $Cons) {
      finished.set(pair, true);
    }
  }
}

/**
 * Whether the term holds `variable`, bound or not. Without one: whether it holds any variable.
 * @param {any} whole
 * @param {$LogicVariable} [variable]
 */
export function $holdsVariable(whole, variable) {
  const base = $unvisited.length;
  for (let term = whole, size = 0; ; ) {
    if (term instanceof $Cons) {
      if (++size === $suspiciousSize) $requireFinite(whole);
      const head = term.head;
      if (head instanceof $Cons || head instanceof $LogicVariable) $unvisited.push(head);
      term = term.tail;
      continue;
    }
    if (term instanceof $LogicVariable) {
      if (term === variable || variable === undefined) {
        $unvisited.length = base;
        return true;
      }
      term = term.value;
    } else if ($unvisited.length > base) {
      term = $unvisited.pop();
    } else {
      return false;
    }
  }
}

/**
 * Makes two terms the same. After a failure, some of its bindings may be left on the trail.
 * @param {$Bindings} bindings
 * @param {any} left
 * @param {any} right
 * @param {boolean} checksOccurrence Whether to refuse to bind a variable to a term that holds it.
 */
export function $unifyTerms(bindings, left, right, checksOccurrence) {
  const whole = left;
  const base = $unvisited.length;
  for (let size = 0; ; ) {
    left = $deref(left);
    right = $deref(right);
    if (left === right) {
      // Already the same.
    } else if (right instanceof $LogicVariable) {
      if (left instanceof $LogicVariable && left.id > right.id) $bindVariable(bindings, left, right);
      else if (checksOccurrence && left instanceof $Cons && $holdsVariable(left, right)) break;
      else $bindVariable(bindings, right, left);
    } else if (left instanceof $LogicVariable) {
      if (checksOccurrence && right instanceof $Cons && $holdsVariable(right, left)) break;
      $bindVariable(bindings, left, right);
    } else if (left instanceof $Cons) {
      if (!(right instanceof $Cons)) break;
      if (++size === $suspiciousSize) $requireFinite(whole);
      if (left.head !== right.head) {
        if (left.tail !== right.tail) $unvisited.push(left.tail, right.tail);
        left = left.head;
        right = right.head;
      } else {
        left = left.tail;
        right = right.tail;
      }
      continue;
    } else if (typeof left !== "object" || left === null || left.shown || !$equal(left, right)) {
      break;
    }
    if ($unvisited.length === base) return true;
    right = $unvisited.pop();
    left = $unvisited.pop();
  }
  while ($unvisited.length > base) $unvisited.pop();
  return false;
}

/**
 * The term as plain Shen data, with each bound variable replaced by its value.
 * @param {any} term
 * @returns {any}
 */
export function $withValues(term) {
  if (typeof term !== "object") return term;
  term = $deref(term);
  return term instanceof $Cons && $holdsVariable(term) ? $copyValues(term) : term;
}

/** @param {$Cons} term */
function $copyValues(term) {
  const copy = new $Cons(term.head, term.tail);
  const unfilled = [copy];
  for (let size = 0, pair; (pair = unfilled.pop()); ) {
    if (++size === $suspiciousSize) $requireFinite(term);
    const head = (pair.head = $deref(pair.head));
    const tail = (pair.tail = $deref(pair.tail));
    if (tail instanceof $Cons) unfilled.push((pair.tail = new $Cons(tail.head, tail.tail)));
    if (head instanceof $Cons) unfilled.push((pair.head = new $Cons(head.head, head.tail)));
  }
  return copy;
}
