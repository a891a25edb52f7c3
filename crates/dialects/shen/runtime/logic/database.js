// Predicates whose clauses are data: those made by `asserta` and `assertz`, and long tables of facts.

import { $callable } from "../../../klambda/runtime/calls.js";
import { $arity, $define, $function } from "../../../klambda/runtime/cells.js";
import { $Cons, $array, $describe, $equal, $false, $list, $nameOf, $raise } from "../../../klambda/runtime/data.js";
import { $choose, $enterPredicate } from "./prolog.js";
import { $Hole, $fitTemplate, $template } from "./templates.js";
import { $LogicVariable, $deref, $unbindTo } from "./terms.js";

/**
 * @typedef {import("./prolog.js").$Query} Query
 * @typedef {object} StoredClause
 * @property {unknown} source As it was asserted.
 * @property {unknown[]} keys What `$indexKey` gives for each of its terms.
 * @property {unknown[]} terms The templates of a fact.
 * @property {unknown} code The function of a clause that is not a plain fact, or null.
 * @property {number} erasedAt How many clauses had been retracted before it; `$never` while it stands.
 */

/** Small enough for an engine to keep unboxed. */
const $never = 2 ** 30 - 1;

/** A list this short is searched sooner than it is split by key. */
const $fewClauses = 16;

/** Clauses in order. It grows at both ends and never shrinks, so a running goal can keep its place. */
class $ClauseList {
  constructor() {
    /** @type {StoredClause[]} Positions -1, -2 and so on. */
    this.front = [];
    /** @type {StoredClause[]} */
    this.back = [];
    /**
     * For each term that a goal has had bound, the clauses by their key there, or of a short list
     * only the keys. It is null if a clause has no key there.
     * @type {(Map<unknown, $ClauseList> | unknown[] | null | undefined)[]}
     */
    this.indexes = [];
  }

  get size() {
    return this.front.length + this.back.length;
  }

  /** @param {number} position */
  at(position) {
    return position < 0 ? this.front[~position] : this.back[position];
  }

  inOrder() {
    return [...this.front].reverse().concat(this.back);
  }

  /**
   * @param {StoredClause} clause
   * @param {"front" | "back"} end
   */
  add(clause, end) {
    this[end].push(clause);
    for (let column = 0; column < this.indexes.length; column++) this.enter(column, clause, end);
  }

  /**
   * @param {number} column
   * @param {StoredClause} clause
   * @param {"front" | "back"} end
   */
  enter(column, clause, end) {
    const [index, key] = [this.indexes[column], clause.keys[column]];
    if (!index) return;
    if (key === undefined || Array.isArray(index)) {
      this.indexes[column] = key === undefined ? null : undefined;
      return;
    }
    let alike = index.get(key);
    if (!alike) index.set(key, (alike = new $ClauseList()));
    alike.add(clause, end);
  }

  /**
   * The clauses that may match a term in this column, if any may.
   * @param {number} column
   * @param {unknown} key
   * @returns {$ClauseList | undefined}
   */
  narrow(column, key) {
    if (key === undefined) return this;
    if (this.indexes[column] === undefined) this.index(column);
    const index = this.indexes[column];
    if (Array.isArray(index)) return index.includes(key) ? this : undefined;
    return index ? index.get(key) : this;
  }

  /** @param {number} column */
  index(column) {
    const clauses = this.inOrder();
    if (clauses.length <= $fewClauses) {
      const keys = clauses.map((clause) => clause.keys[column]);
      this.indexes[column] = keys.includes(undefined) ? null : keys;
      return;
    }
    this.indexes[column] = new Map();
    for (const clause of clauses) this.enter(column, clause, "back");
  }
}

/**
 * Two terms can unify only if their keys are the same, or one has none.
 * @param {unknown} term
 */
function $indexKey(term) {
  if (term instanceof $Hole || term instanceof $LogicVariable) return undefined;
  return typeof term === "object" && term !== null ? $Cons : term;
}

const $factSlots = /** @type {unknown[]} */ ([]);

/**
 * @param {Query} query
 * @param {unknown[]} templates
 * @param {unknown[]} terms
 */
function $fitsFact(query, templates, terms) {
  for (let index = 0; index < templates.length; index++) {
    const template = templates[index];
    const term = terms[index];
    const areAtoms = typeof template !== "object" && typeof term !== "object";
    if (areAtoms ? template !== term : !$fitTemplate(query, template, term, $factSlots, true)) return false;
  }
  return true;
}

class $ClauseTable {
  /**
   * @param {string} name
   * @param {number} arity
   */
  constructor(name, arity) {
    this.name = name;
    this.arity = arity;
    this.retractions = 0;
    this.erased = 0;
    this.all = new $ClauseList();
    /** @type {unknown} The Shen function that searches this table. */
    this.predicate = null;
  }

  /** @param {unknown[]} terms Dereferenced, or templates. */
  candidates(terms) {
    /** @type {$ClauseList | undefined} */
    let clauses = this.all;
    for (let column = 0; clauses && column < terms.length; column++) clauses = clauses.narrow(column, $indexKey(terms[column]));
    return clauses;
  }

  /** @param {StoredClause} clause */
  erase(clause) {
    clause.erasedAt = this.retractions++;
    if (++this.erased * 2 <= this.all.size) return;
    const standing = this.all.inOrder().filter(({ erasedAt }) => erasedAt === $never);
    this.erased = 0;
    this.all = new $ClauseList();
    this.all.back = standing;
  }

  /**
   * Runs a goal against the clauses that stand now, whatever is asserted or retracted meanwhile.
   * @param {unknown[]} terms
   * @param {Query} query
   * @param {unknown} next
   */
  search(terms, query, next) {
    const mark = $enterPredicate(query, this.name);
    for (let index = 0; index < terms.length; index++) terms[index] = $deref(terms[index]);
    const clauses = this.candidates(terms);
    if (!clauses) return $false;
    const { retractions } = this;
    const end = clauses.back.length;
    let position = -clauses.front.length;
    /** @param {number} room */
    const resume = (room) => {
      while (position < end) {
        const clause = clauses.at(position++);
        if (clause.erasedAt < retractions) continue;
        if ($fitsFact(query, clause.terms, terms)) {
          if (position < end) $choose(query, mark, resume);
          if (clause.code === null) return $callable(next, 0)(room - 1);
          return $callable(clause.code, terms.length + 4)(...terms, query, 0, 0, next, room - 1);
        }
        $unbindTo(query, mark);
      }
      return $false;
    };
    // Going through a choice point empties the stack, which a long chain of goals would fill.
    $choose(query, mark, resume);
    return $false;
  }
}

/**
 * The data that a term of a clause's head stands for, or undefined if it has a mode or is no term.
 * @param {any} form
 * @returns {unknown}
 */
function $headTerm(form) {
  const heads = [];
  for (; form instanceof $Cons; form = form.tail.tail.head) {
    if (form.head !== Symbol.for("cons") || form.tail?.tail?.tail !== null) return undefined;
    heads.push($headTerm(form.tail.head));
  }
  return heads.includes(undefined) ? undefined : $list(heads, form);
}

/**
 * @param {unknown} source
 * @param {unknown[]} terms
 * @param {unknown} code
 * @returns {StoredClause}
 */
function $storedClause(source, terms, code) {
  const names = new Map();
  const templates = terms.map((term) => $template(term, names));
  return { source, keys: templates.map($indexKey), terms: code === null ? templates : [], code, erasedAt: $never };
}

/** @type {Map<string, $ClauseTable>} */
const $dynamicPredicates = new Map();

/** @type {Map<string, $ClauseTable>} */
const $factTables = new Map();

/**
 * Searches the facts of a `defprolog`, which `rows` gives when they are first needed.
 * @param {string} name
 * @param {string} version Tells this definition from others of the name.
 * @param {unknown} rows A frozen list of lists of terms, which calls nothing and so cannot wait.
 * @param {unknown} terms
 * @param {Query} query
 * @param {unknown} next
 * @param {number} room
 */
export function $searchFacts(name, version, rows, terms, query, next, room) {
  const goal = $array(terms);
  let table = $factTables.get(version);
  if (!table) {
    $factTables.set(version, (table = new $ClauseTable(name, goal.length)));
    for (const row of $array($callable(rows, 0)(Math.max(room, 2)))) {
      table.all.add($storedClause(null, $array(row), null), "back");
    }
  }
  return table.search(goal, query, next);
}

/**
 * Takes apart `[[Name | Terms] <-- | Body]`.
 * @param {any} clause
 */
function $clauseParts(clause) {
  const head = clause instanceof $Cons ? clause.head : null;
  if (!(head instanceof $Cons) || typeof head.head !== "symbol" || clause.tail?.head !== Symbol.for("<--")) {
    return $raise(`expected a clause such as [[p a] <-- ;], found ${$describe(clause)}`);
  }
  const forms = $array(head.tail);
  const terms = forms.map($headTerm);
  const body = clause.tail.tail;
  const isFact = body?.head === Symbol.for(";") && body.tail === null && !terms.includes(undefined);
  return { name: $nameOf(head.head), forms, terms, isFact };
}

/**
 * The expression that compiles a clause, or `[]` for a plain fact, which needs no compiler.
 * @param {any} clause
 */
export function $clauseCode(clause) {
  const { forms, isFact } = $clauseParts(clause);
  return isFact ? null : $list([Symbol.for("shen.clause"), ...forms], clause.tail);
}

/** @param {string} name */
function $dynamicPredicate(name) {
  if ($arity(name) < 0) return undefined;
  const table = $dynamicPredicates.get(name);
  if (table?.predicate === $function(name)) return table;
  return $raise(`${name} was not made by asserta or assertz, so its clauses cannot change`);
}

/**
 * @param {unknown} clause
 * @param {unknown} code The value of its `$clauseCode`.
 * @param {"front" | "back"} end
 */
export function $assertClause(clause, code, end) {
  const { name, terms } = $clauseParts(clause);
  const arity = terms.length;
  const known = $dynamicPredicate(name);
  const table = known ?? new $ClauseTable(name, arity);
  if (!known) {
    $define(name, arity + 4, (/** @type {any[]} */ ...given) => {
      const [query, , , next] = given.splice(arity);
      return table.search(given, query, next);
    });
    table.predicate = $function(name);
    $dynamicPredicates.set(name, table);
  } else if (table.arity !== arity) {
    $raise(`the clauses of ${name} have ${table.arity} term${table.arity === 1 ? "" : "s"}, but this one has ${arity}`);
  }
  table.all.add($storedClause(clause, terms, code), end);
  return Symbol.for(name);
}

/** @param {unknown} clause */
export function $retractClause(clause) {
  const { name, terms } = $clauseParts(clause);
  const table = $dynamicPredicate(name) ?? $raise(`${name} has no clauses to retract`);
  const alike = table.candidates($storedClause(clause, terms, null).terms) ?? new $ClauseList();
  for (let position = -alike.front.length; position < alike.back.length; position++) {
    const stored = alike.at(position);
    if (stored.erasedAt === $never && $equal(stored.source, clause)) {
      table.erase(stored);
      break;
    }
  }
  return Symbol.for(name);
}
