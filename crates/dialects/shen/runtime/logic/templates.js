// A template is a term with numbered holes: a signature, a part of a type rule, a stored fact.
// Matching one against a term fills the holes, and builds nothing that the term already has.

import { $Cons, $equal } from "../../../klambda/runtime/data.js";
import { $LogicVariable, $bindVariable, $deref, $holdsVariable } from "./terms.js";
import { $newVariable, $unifyTerms } from "./terms.js";

/** @typedef {import("./terms.js").$Bindings} Bindings */

export class $Hole {
  /**
   * @param {number} index
   * @param {boolean} isFirst Its first use overwrites the slot, so a retry has nothing to clear.
   */
  constructor(index, isFirst) {
    this.index = index;
    this.isFirst = isFirst;
  }
}

/**
 * @param {unknown} term
 * @returns {term is symbol}
 */
export function $isVariableName(term) {
  if (typeof term !== "symbol") return false;
  const initial = (term.description ?? "").charCodeAt(0);
  return initial >= 65 && initial <= 90;
}

/**
 * Copies a term, left to right, with `replace` applied to all that is not a pair.
 * @param {any} term
 * @param {(leaf: any) => unknown} replace
 * @returns {any}
 */
export function $mapLeaves(term, replace) {
  if (!(term instanceof $Cons)) return replace(term);
  const copy = new $Cons($mapLeaves(term.head, replace), null);
  let last = copy;
  for (term = term.tail; term instanceof $Cons; term = term.tail) {
    last = last.tail = new $Cons($mapLeaves(term.head, replace), null);
  }
  last.tail = replace(term);
  return copy;
}

/**
 * Templates that share `names` must be made in the order in which they will be used.
 * @param {unknown} term
 * @param {Map<symbol, number>} names The slots of the variables met so far.
 */
export function $template(term, names) {
  return $mapLeaves(term, (leaf) => {
    if (leaf === Symbol.for("_")) leaf = Symbol("Anonymous");
    if (!$isVariableName(leaf)) return leaf;
    const isFirst = !names.has(leaf);
    if (isFirst) names.set(leaf, names.size);
    return new $Hole(/** @type {number} */ (names.get(leaf)), isFirst);
  });
}

/**
 * Builds the term, with a new variable for each hole that has not been filled.
 * @param {Bindings} bindings
 * @param {any} template
 * @param {any[]} slots
 * @returns {any}
 */
export function $instantiate(bindings, template, slots) {
  if (template instanceof $Hole) {
    return template.isFirst ? (slots[template.index] = $newVariable(bindings)) : slots[template.index];
  }
  if (!(template instanceof $Cons)) return template;
  const copy = new $Cons($instantiate(bindings, template.head, slots), null);
  let last = copy;
  for (template = template.tail; template instanceof $Cons; template = template.tail) {
    last = last.tail = new $Cons($instantiate(bindings, template.head, slots), null);
  }
  last.tail = $instantiate(bindings, template, slots);
  return copy;
}

/**
 * Unifies a template with a term, with an occurs check.
 * @param {Bindings} bindings
 * @param {any} template
 * @param {any} term
 * @param {any[]} slots
 * @param {boolean} mayBuild Whether an unbound variable of the term may take the template's shape.
 * @returns {boolean}
 */
export function $fitTemplate(bindings, template, term, slots, mayBuild) {
  for (;;) {
    term = $deref(term);
    if (template instanceof $Hole) {
      if (!template.isFirst) return $unifyTerms(bindings, slots[template.index], term, true);
      slots[template.index] = term;
      return true;
    }
    if (term instanceof $LogicVariable) {
      if (!mayBuild) return false;
      const built = $instantiate(bindings, template, slots);
      if (built instanceof $Cons && $holdsVariable(built, term)) return false;
      $bindVariable(bindings, term, built);
      return true;
    }
    if (!(template instanceof $Cons)) {
      return template === term || (Array.isArray(template) && $equal(template, term));
    }
    if (!(term instanceof $Cons)) return false;
    if (template.head !== term.head && !$fitTemplate(bindings, template.head, term.head, slots, mayBuild)) {
      return false;
    }
    template = template.tail;
    term = term.tail;
  }
}
