// Checks top-level forms: an expression as one goal, a definition rule by rule.

import { $routine } from "../../../klambda/runtime/calls.js";
import { $Cons, $array, $false, $list, $nameOf } from "../../../klambda/runtime/data.js";
import { $placeOf, $raiseAt } from "../forms.js";
import { $reportTypeError, $typeText } from "./blame.js";
import { $checker } from "./datatypes.js";
import { $Phrasing, $comingArities } from "./phrases.js";
import { $Proof } from "./prover.js";
import { $declareType, $destroyType } from "./signatures.js";
import { $instantiate, $isVariableName, $mapLeaves, $template } from "./templates.js";
import { $Bindings, $newVariable, $unifyTerms, $withValues } from "./terms.js";
import { $Goal, $Hypothesis, $assume } from "./theory.js";
import { $Arbitrary, $canonicalType, $listOfTwo, $printableType, $properItems, $word } from "./types.js";

/**
 * @typedef {import("./prover.js").Call} Call
 * @typedef {import("./blame.js").Failure} Failure
 * @typedef {object} Clause A rule of a `define`, as positions among the items of the form.
 * @property {number} start
 * @property {number} arrow
 * @property {number} end Its result is just after its arrow. If it goes on, it ends with its guard.
 * @typedef {{ form: $Cons, items: any[], name: symbol, type: any, clauses: Clause[] }} Definition
 */

/**
 * @template T
 * @typedef {import("./prover.js").Waiting<T>} Waiting
 */

/**
 * @param {any} form
 * @returns {Definition | undefined} Nothing, unless the form is a `define`.
 */
function $typedDefinition(form) {
  const items = form?.head === Symbol.for("define") ? $properItems(form) : undefined;
  if (!items || typeof items[1] !== "symbol") return undefined;
  const name = items[1];
  const close = items.indexOf(Symbol.for("}"));
  if (items[2] !== Symbol.for("{") || close < 0) {
    $raiseAt(`missing { in ${$nameOf(name)}`, $placeOf(form, 1) ?? $placeOf(form), {
      help: "while types are checked, every function needs a signature, such as {number --> string}",
    });
  }
  const clauses = [];
  for (let start = close + 1; start < items.length; ) {
    let arrow = start;
    while (arrow < items.length && items[arrow] !== Symbol.for("->") && items[arrow] !== Symbol.for("<-")) arrow++;
    const end = arrow + (items[arrow + 2] === $word.where ? 3 : 1);
    if (end >= items.length) {
      $raiseAt(`syntax error in ${$nameOf(name)}: this rule does not end`, $placeOf(form, start) ?? $placeOf(form));
    }
    clauses.push({ start, arrow, end });
    start = end + 1;
  }
  return { form, items, name, type: $canonicalType($list(items.slice(3, close))), clauses };
}

/**
 * Shows at the form an error that has no place, such as one from a side condition.
 * @param {unknown} error
 * @param {unknown} form
 * @returns {never}
 */
function $raiseWhileChecking(error, form) {
  const place = form instanceof $Cons ? $placeOf(form) : undefined;
  if (!place || !(error instanceof Error) || Symbol.for("polylisp.report") in error) throw error;
  return $raiseAt(error.message, place, { notes: ["raised while the type of this form was checked"] });
}

/**
 * Takes on trust the signatures of all the definitions of a file, so that they can call each other.
 * @param {unknown} forms
 */
export function $assumeSignatures(forms) {
  const definitions = $array(forms).flatMap((form) => {
    try {
      return $typedDefinition(form) ?? [];
    } catch (error) {
      return $raiseWhileChecking(error, form);
    }
  });
  for (const { name, type, clauses: [first] } of definitions) {
    $declareType(name, type);
    if (first) $comingArities.set(name, first.arrow - first.start);
  }
  return $list(definitions.map(({ name }) => name));
}

/** @param {unknown} names */
export function $withdrawSignatures(names) {
  for (const name of $array(names)) $comingArities.delete($destroyType(name));
  return names;
}

/**
 * What must hold for a rule to be taken, and its result. A backtracking rule is one whose result
 * is not a failure, so `(fail-if Test X)` there has the type of X.
 * @param {Definition} definition
 * @param {Clause} clause
 * @param {any} type Of the result.
 * @param {$Phrasing} phrasing
 * @returns {{ guard?: $Cons, result: $Cons, help?: string }} Each phrase is the head of a pair, which knows its place.
 */
function $clausePhrases({ form, items }, { arrow, end }, type, phrasing) {
  /** @type {(list: $Cons, index: number, item: unknown) => $Cons} */
  const placed = (list, index, item) => phrasing.pair(phrasing.curry(item), null, list, index);
  const written = items[arrow + 1];
  const guard = end > arrow + 1 ? placed(form, end, items[end]) : undefined;
  // The alternatives of a grammar backtrack too, but there a failure is a parse like any other.
  if (items[arrow] === Symbol.for("->") || type?.head === $word.parse) {
    return { guard, result: placed(form, arrow + 1, written) };
  }

  const call = $properItems(written) ?? [];
  const isFailIf = call.length === 3 && call[0] === Symbol.for("fail-if");
  const result = isFailIf ? placed(written, 2, call[2]) : placed(form, arrow + 1, written);
  const fails = isFailIf
    ? phrasing.pair(phrasing.curry(call[1]), result, written, 1)
    : $listOfTwo(new $Cons(Symbol.for("="), result), $list([Symbol.for("fail")]));
  const succeeds = $listOfTwo(Symbol.for("not"), fails);
  const both = guard ? $listOfTwo(new $Cons($word.and, guard), succeeds) : succeeds;
  const help = "the result of a `<-` rule is compared with (fail), a symbol; for another type, write (fail-if Test Result)";
  return { guard: phrasing.pair(both, null, form, arrow + 1), result, help: isFailIf ? undefined : help };
}

/**
 * @param {Definition} definition
 * @param {Clause} clause
 * @param {$Proof} proof
 * @returns {Waiting<Failure | undefined>}
 */
function* $checkClause(definition, clause, proof) {
  const { form, items } = definition;
  const { phrasing } = proof;
  /** @type {Map<unknown, $Arbitrary>} */
  const variables = new Map();
  /** @type {(names: Map<unknown, $Arbitrary>, name: symbol) => $Arbitrary} */
  const arbitrary = (names, name) => {
    if (!names.has(name)) names.set(name, new $Arbitrary(name.description ?? ""));
    return /** @type {$Arbitrary} */ (names.get(name));
  };
  const patterns = items.slice(clause.start, clause.arrow).map((item, index) => {
    const phrase = phrasing.substitute(phrasing.curry(item), (leaf) => {
      if (leaf === Symbol.for("_")) return arbitrary(variables, Symbol("_"));
      return $isVariableName(leaf) ? arbitrary(variables, leaf) : leaf;
    });
    return phrasing.pair(phrase, null, form, clause.start + index);
  });

  const rigid = new Map();
  let type = $mapLeaves(definition.type, (leaf) => ($isVariableName(leaf) ? arbitrary(rigid, leaf) : leaf));
  if (patterns.length === 0 && type?.head === $word.arrow && type.tail?.tail === null) type = type.tail.head;

  // Each pattern must be able to have the type of its parameter, with one type for each variable.
  const unknown = $assume([...variables.values()].map((term) => ({ term, type: $newVariable(proof) })), null);
  const parameters = [];
  for (const pattern of patterns) {
    const [parameter, arrow, result, surplus] = $properItems(type) ?? [];
    if (arrow !== $word.arrow || result === undefined || surplus !== undefined) {
      const problem = `the signature ${$typeText(definition.type)} has no parameter for this pattern`;
      return { pair: pattern, problem };
    }
    parameters.push({ term: pattern.head, type: parameter });
    type = result;
  }
  /** @type {(next: $Goal | null, formula: { term: unknown, type: unknown }) => $Goal} */
  const fitting = (next, { term, type }) => new $Goal(term, type, unknown, next);
  const patternsFit = parameters.reduceRight(fitting, null);
  if (patternsFit && !(yield* proof.holds(patternsFit))) return { pair: $list(patterns), goal: patternsFit };

  /** @type {(leaf: unknown) => unknown} */
  const bound = (leaf) => variables.get(leaf) ?? leaf;
  let given = $assume(parameters, null);
  const { guard, result, help } = $clausePhrases(definition, clause, type, phrasing);
  if (guard) {
    const pair = phrasing.substitute(guard, bound);
    const goal = new $Goal(pair.head, $word.boolean, given, null);
    if (!(yield* proof.holds(goal))) return { pair, goal, help };
    given = new $Hypothesis(pair.head, $word.verified, given);
  }
  const pair = phrasing.substitute(result, bound);
  const goal = new $Goal(pair.head, type, given, null);
  return (yield* proof.holds(goal)) ? undefined : { pair, goal };
}

/**
 * Raises an error at the first rule that is ill-typed.
 * @param {Definition} definition
 * @param {Call} call
 * @returns {Waiting<void>}
 */
function* $checkDefinition(definition, call) {
  const { form, name, clauses } = definition;
  if (!$checker.usesTheory) $raiseAt("type error", $placeOf(form), { notes: ["the built-in type theory is off"] });
  for (const [index, clause] of clauses.entries()) {
    const proof = new $Proof(new $Phrasing("code"), call);
    const failure = yield* $checkClause(definition, clause, proof);
    if (!failure) continue;
    const rule = $placeOf(form, clause.start)?.concat(clause.end);
    yield* $reportTypeError(` in rule ${index + 1} of ${$nameOf(name)}`, failure, proof, rule, true);
  }
  $comingArities.delete(name);
}

/**
 * A type as it was written, with a new logic variable for each of its own.
 * @param {$Bindings} bindings
 * @param {unknown} type
 */
function $wantedType(bindings, type) {
  return $instantiate(bindings, $template($canonicalType(type), new Map()), []);
}

/**
 * @param {Definition} definition
 * @param {unknown} type
 */
function $isSignedAs(definition, type) {
  const bindings = new $Bindings();
  return $unifyTerms(bindings, $wantedType(bindings, type), definition.type, true);
}

/**
 * @param {any} form
 * @param {unknown} stated
 * @param {Call} call
 * @returns {Waiting<unknown>}
 */
function* $typeOfForm(form, stated, call) {
  const place = $placeOf(form) ?? $placeOf(stated);
  const definition = $typedDefinition(form);
  if (definition) {
    yield* $checkDefinition(definition, call);
    if ($isSignedAs(definition, stated)) return definition.type;
    const problem = `expected ${$typeText(stated)}, found ${$typeText(definition.type)}`;
    return $raiseAt("type error\n", place, { labels: [[place, problem]] });
  }
  const proof = new $Proof(new $Phrasing("code"), call);
  const goal = new $Goal(proof.phrasing.curry(form), $wantedType(proof, stated), null, null);
  if (yield* proof.holds(goal)) return $withValues(goal.type);
  return yield* $reportTypeError("", { pair: new $Cons(goal.term, null), goal }, proof, place, false);
}

/**
 * Gives the type of a form as it is printed, or raises an error that says what is wrong and where.
 * @param {unknown} form
 * @param {unknown} stated The type in `Form : Type`, or else a variable.
 * @param {number} room
 */
export function $checkForm(form, stated, room) {
  return $routine(room, function* (call) {
    try {
      return $printableType(yield* $typeOfForm(form, stated, call));
    } catch (error) {
      return $raiseWhileChecking(error, form);
    }
  });
}

/**
 * Gives `type` with its variables filled in if the form has that type, and otherwise false.
 * @param {unknown} form
 * @param {unknown} type
 * @param {number} room
 */
export function $typecheck(form, type, room) {
  return $routine(room, function* (call) {
    const definition = $typedDefinition(form);
    if (definition) {
      yield* $checkDefinition(definition, call);
      return $isSignedAs(definition, type) ? definition.type : $false;
    }
    const proof = new $Proof(new $Phrasing("data"), call);
    const goal = new $Goal(proof.phrasing.curry(form), $wantedType(proof, type), null, null);
    if (yield* proof.holds(goal)) return $withValues(goal.type);
    return proof.hasGivenUp ? $raiseAt("maximum inferences exceeded", undefined) : $false;
  });
}
