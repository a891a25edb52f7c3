// The user's type rules: which datatypes exist, which are active, and their rules as templates.

import { $Cons, $array, $describe, $list, $raise } from "../../../klambda/runtime/data.js";
import { $Phrasing } from "./phrases.js";
import { $Hole, $template } from "./templates.js";
import { $canonicalType } from "./types.js";

/**
 * @typedef {{ term: any, type: any }} Formula `term : type`, or just `term` if the type is `$untyped`.
 * @typedef {{ kind: "assumed", formula: Formula }
 *   | { kind: "context", name: unknown }
 *   | { kind: "if" | "let", inputs: unknown[], code: unknown, name: unknown }
 *   | { kind: "cut" }
 *   | { kind: "premise" } & Premise} RuleStep
 * @typedef {{ formula: Formula, assumptions: Formula[], context?: unknown }} Premise
 *   Its `context` is a list of hypotheses to start from, in place of those that there are.
 * @typedef {{ datatype: symbol, conclusion: Formula, steps: RuleStep[] }} Rule
 */

export const $untyped = Symbol("untyped");

/** @type {Map<unknown, Rule[]>} Every datatype, the oldest first. */
const $datatypes = new Map();

/** The rules of some datatypes, found by the type of the goal. */
export class $RuleBook {
  /** @param {unknown[]} names In the order of search. */
  constructor(names) {
    this.names = [...new Set(names)];
    /** @type {Map<unknown, Rule[]>} */
    this.byType = new Map();
    this.rules = this.names.flatMap((name) => $datatypes.get(name) ?? []);
  }

  /**
   * Leaves out rules that cannot conclude this type.
   * @param {unknown} type A symbol, `$untyped` or a pair.
   */
  about(type) {
    const key = type instanceof $Cons ? $Cons : type;
    let rules = this.byType.get(key);
    if (!rules) {
      rules = this.rules.filter(({ conclusion: { term, type: own } }) => {
        if (own === $untyped) return key === $untyped || term instanceof $Hole || term instanceof $Cons;
        return own instanceof $Hole ? key !== $untyped : key === (own instanceof $Cons ? $Cons : own);
      });
      this.byType.set(key, rules);
    }
    return rules;
  }
}

export const $checker = { book: new $RuleBook([]), usesTheory: true, spies: false, maxInferences: 1e6 };

/**
 * @param {symbol} datatype
 * @param {unknown} description `[Conclusion | Steps]`, as src/logic/datatype.rs writes it.
 * @returns {Rule}
 */
function $compileRule(datatype, description) {
  const names = new Map();
  const phrasing = new $Phrasing("rule");
  /** @type {(parts: unknown) => Formula} */
  const formula = (parts) => {
    const [term, type] = $array(parts);
    if (type === undefined) return { term: $template(term, names), type: $untyped };
    return { term: $template(phrasing.curry(term), names), type: $template($canonicalType(type), names) };
  };
  /** The variables that `ctxt` has named. */
  const contexts = new Set();
  /** @type {(step: unknown) => RuleStep | []} */
  const compileStep = (step) => {
    const [kind, first, second, third] = /** @type {any[]} */ ($array(step));
    switch (kind) {
      case "assumed":
        return { kind, formula: formula(first) };
      case "context":
        contexts.add(first);
        // A variable that has a value already is only marked as a list of hypotheses.
        return names.has(first) ? [] : { kind, name: $template(first, names) };
      case "if":
      case "let":
        return { kind, code: first, inputs: $array($template(second, names)), name: $template(third, names) };
      case "premise": {
        const assumed = $array(second);
        const last = assumed.at(-1);
        const context = last?.tail === null && contexts.has(last.head) ? formula(assumed.pop()).term : undefined;
        return { kind, context, assumptions: assumed.map(formula), formula: formula(first) };
      }
      default:
        return { kind: "cut" };
    }
  };
  const [conclusion, ...steps] = $array(description);
  return { datatype, conclusion: formula(conclusion), steps: steps.flatMap(compileStep) };
}

/** @param {any} name */
function $datatypeTitle(name) {
  return Symbol.for(`${name.description}#type`);
}

/** @param {unknown[]} names */
function $activate(names) {
  for (const name of names) {
    if (!$datatypes.has(name)) $raise(`${$describe(name)} is not a datatype`);
  }
  $checker.book = new $RuleBook(names);
  return $list($checker.book.names.map($datatypeTitle));
}

/**
 * @param {symbol} name
 * @param {unknown} rules
 */
export function $defineDatatype(name, rules) {
  $datatypes.set(name, $array(rules).map((rule) => $compileRule(name, rule)));
  $checker.book = new $RuleBook([...$checker.book.names, name]);
  return $datatypeTitle(name);
}

export function $allDatatypes() {
  return $list([...$datatypes.keys()]);
}

export function $activeDatatypes() {
  return $list($checker.book.names);
}

/** @param {unknown} names */
export function $includeDatatypes(names) {
  return $activate([...$checker.book.names, ...$array(names)]);
}

/** @param {unknown} names */
export function $precludeDatatypes(names) {
  const unwanted = $array(names);
  return $activate($checker.book.names.filter((name) => !unwanted.includes(name)));
}

/** @param {unknown} names */
export function $includeAllBut(names) {
  const unwanted = $array(names);
  return $activate([...$datatypes.keys()].filter((name) => !unwanted.includes(name)));
}

/** @param {unknown} names */
export function $precludeAllBut(names) {
  return $activate($array(names));
}
