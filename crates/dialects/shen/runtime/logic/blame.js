// Explains a failed proof. The search keeps no record of why it failed, so that it costs nothing
// when it succeeds; instead this goes down from the failed goal, asking which part fails by itself.

import { $Cons } from "../../../klambda/runtime/data.js";
import { $raiseAt } from "../forms.js";
import { $show } from "../print.js";
import { $checker, $untyped } from "./datatypes.js";
import { $signatureOf } from "./signatures.js";
import { $instantiate, $mapLeaves } from "./templates.js";
import { $LogicVariable, $deref, $holdsVariable, $newVariable, $unbindTo, $unifyTerms, $withValues } from "./terms.js";
import { $Goal, $byForm, $fewItems, $takeApart } from "./theory.js";
import { $Arbitrary, $infix, $printableType, $properItems, $word } from "./types.js";

/**
 * @typedef {import("./prover.js").$Proof} Proof
 * @typedef {import("./phrases.js").Place} Place
 * @typedef {object} Failure
 * @property {$Cons} pair Holds the phrases that `goal` and the goals after it are about.
 * @property {$Goal} [goal]
 * @property {string} [problem] What is wrong, if no search is needed to tell.
 * @property {string} [help]
 */

/**
 * @template T
 * @typedef {import("./prover.js").Waiting<T>} Waiting
 */

/** @param {unknown} type */
export function $typeText(type) {
  const named = $mapLeaves($printableType($withValues(type)), (leaf) => {
    if (leaf instanceof $LogicVariable) return Symbol.for("_");
    return leaf instanceof $Arbitrary ? Symbol.for(leaf.name) : leaf;
  });
  return $show(named, "r");
}

/**
 * `((f a) b)` as f and its arguments.
 * @param {any} term
 */
function $uncurry(term) {
  const operands = [];
  for (let items; (items = $fewItems(term)).length === 2 && items[0] !== $word.fn; term = items[0]) {
    operands.push(items[1]);
  }
  const [head, name] = $fewItems(term);
  return { callee: head === $word.fn ? name : term, operands: operands.reverse() };
}

/** @param {any} task */
function $goalsFrom(task) {
  /** @type {$Goal[]} */
  const goals = [];
  for (; task instanceof $Goal; task = task.next) goals.push(task);
  return goals;
}

/**
 * The goals about the arguments of a call, unless its result is what does not fit.
 * @param {$Goal} goal
 * @param {Proof} proof
 * @returns {Waiting<$Goal[] | string | undefined>} A string says what is wrong with the call itself.
 */
function* $argumentGoals({ term, type, given }, proof) {
  const { callee, operands } = $uncurry(term);
  const name = typeof callee === "symbol" ? callee.description : "this function";
  const signature = $signatureOf(callee);
  let rest = signature === undefined ? $newVariable(proof) : $instantiate(proof, signature, []);
  const whole = rest;
  if (signature === undefined) {
    if (typeof callee === "symbol") return `${name} has no type${$missingTypeHint(callee)}`;
    const calleeGoal = new $Goal(callee, rest, given, null);
    if (!(yield* proof.holds(calleeGoal))) return [calleeGoal];
  }
  const goals = [];
  for (const operand of operands) {
    const [parameter, result] = [$newVariable(proof), $newVariable(proof)];
    const mark = proof.trail.length;
    if (!$unifyTerms(proof, rest, $infix(parameter, $word.arrow, result), true)) {
      $unbindTo(proof, mark);
      const isFlat = ($properItems($withValues(rest))?.length ?? 0) > 3;
      const problem = isFlat ? "declare does not nest arrows" : "too many arguments";
      return `${problem}: ${callee instanceof $Arbitrary ? callee.name : name} has the type ${$typeText(whole)}`;
    }
    goals.push(new $Goal(operand, parameter, given, null));
    rest = result;
  }
  const mark = proof.trail.length;
  if ($unifyTerms(proof, rest, type, true)) return goals;
  $unbindTo(proof, mark);
  return `expected ${$typeText(type)}, found ${$typeText(rest)}`;
}

/** @param {symbol} name */
function $missingTypeHint(name) {
  const typed = new Map([["hd", "head"], ["tl", "tail"]]).get(name.description ?? "");
  if (typed) return `; ${typed} has one`;
  return name === $word.value ? "; a global needs a datatype rule for (value name)" : "";
}

/**
 * The premises of the user's rule for this form, if just one is about it and it has only premises.
 * @param {$Goal} goal
 * @param {Proof} proof
 */
function $premiseGoals({ term, type, given }, proof) {
  const mark = proof.trail.length;
  const fitting = proof.rulesAbout($deref(type)).filter(({ conclusion, steps }) => {
    const isAboutForm = conclusion.type !== $untyped && conclusion.term instanceof $Cons;
    const fits = isAboutForm && steps.every(({ kind }) => kind === "premise") && proof.fit(conclusion, term, type, [], true);
    $unbindTo(proof, mark);
    return fits;
  });
  /** @type {any[]} */
  const slots = [];
  if (fitting.length !== 1 || !proof.fit(fitting[0].conclusion, term, type, slots, true)) return undefined;
  return fitting[0].steps.flatMap((step) => (step.kind === "premise" ? proof.premise(step, slots, given, null) : []));
}

/**
 * @param {$Goal} goal
 * @param {Proof} proof
 * @returns {Waiting<$Goal[] | string | undefined>}
 */
function* $subgoals(goal, proof) {
  const { term, type, given } = goal;
  if (!(term instanceof $Cons) || type === $untyped) return undefined;
  const items = $fewItems(term);
  const mark = proof.trail.length;
  const parts = items.length > 2 ? $byForm(proof, term, items, type, given, null) : undefined;
  if (parts) return $goalsFrom(parts);
  $unbindTo(proof, mark);
  if (items.length === 1 && typeof items[0] === "symbol" && $signatureOf(items[0]) === undefined) {
    return `${items[0].description} has no type`;
  }
  return $premiseGoals(goal, proof) ?? (items.length === 2 ? yield* $argumentGoals(goal, proof) : undefined);
}

/**
 * The pair, nearest the top of a phrase, that has `part` as its head.
 * @param {unknown} part
 * @param {unknown} phrase
 */
function $pairHolding(part, phrase) {
  const queue = [phrase];
  for (const pair of queue) {
    if (!(pair instanceof $Cons)) continue;
    if (pair.head === part) return pair;
    queue.push(pair.tail, pair.head);
  }
  return undefined;
}

/**
 * @param {$Goal} goal
 * @param {Proof} proof
 * @returns {Waiting<string>}
 */
function* $mismatchText({ term, type, given }, proof) {
  if (type === $untyped) return `cannot prove ${$typeText(term)}`;
  const own = new $Goal(term, $newVariable(proof), given, null);
  if (!(yield* proof.holds(own))) {
    const expected = $deref(type) instanceof $LogicVariable ? "this has no type" : `expected ${$typeText(type)}`;
    let known = given;
    while (known && !(term instanceof $Arbitrary && known.type !== $word.verified && $pairHolding(term, known.term))) {
      known = known.older;
    }
    return known ? `${expected}, but no rule takes its pattern of type ${$typeText(known.type)} apart` : expected;
  }
  const [expected, found] = [$typeText(type), $typeText(own.type)];
  const isCircular = $deref(type) instanceof $LogicVariable && $holdsVariable(own.type, $deref(type));
  if (isCircular) return "this would need a type that holds itself";
  const isBareName = typeof term === "symbol" && $signatureOf(term) !== undefined;
  const hint = isBareName && expected.includes("-->") ? `; the function is (fn ${term.description})` : "";
  return `expected ${expected}, found ${found}${hint}`;
}

/**
 * @param {Failure} failure
 * @param {Proof} proof
 * @returns {Waiting<{ place: Place | undefined, problem: string | undefined }>}
 */
function* $findCulprit({ pair, goal, problem }, proof) {
  const { phrasing } = proof;
  let place = phrasing.placeOf(pair);
  /** @type {$Goal | undefined} */
  let culprit;
  /** @type {$Goal[] | string | undefined} */
  let parts = problem ?? $goalsFrom(goal);
  while (Array.isArray(parts) && parts.length > 0) {
    // Together they fail, so if all the others hold, the last one does not.
    let index = 0;
    for (; index < parts.length - 1; index++) {
      const { term, type, given } = parts[index];
      if (!(yield* proof.holds(new $Goal(term, type, given, null)))) break;
    }
    /** @type {$Goal} */
    const { term, type, given } = parts[index];
    proof.fuel--;
    if (proof.hasGivenUp) break;
    /** @type {any} */
    let whole = culprit?.term ?? pair;
    for (let skipped = 0; !culprit && skipped < index; skipped++) whole = whole.tail;
    const isBody = culprit && (whole.head === $word.lambda || whole.head === $word.let) && index === parts.length - 1;
    const body = isBody ? (whole.tail.tail.tail ?? whole.tail.tail) : undefined;
    place = phrasing.placeOf(body ?? $pairHolding($deref(term), whole)) ?? place;
    culprit = new $Goal($deref(term), type, $takeApart(given), null);
    parts = yield* $subgoals(culprit, proof);
  }
  if (typeof parts === "string") return { place, problem: parts };
  return { place, problem: culprit && (yield* $mismatchText(culprit, proof)) };
}

/**
 * Raises the error for a proof that has failed or given up.
 * @param {string} where Ends the message.
 * @param {Failure} failure
 * @param {Proof} proof
 * @param {Place | undefined} whole The rule or the top-level form.
 * @param {boolean} isRule
 * @returns {Waiting<never>}
 */
export function* $reportTypeError(where, failure, proof, whole, isRule) {
  const { hasGivenUp, circle } = proof;
  proof.circle = null;
  proof.fuel = $checker.maxInferences / (hasGivenUp ? 10 : 1);
  proof.spies = false;
  const { place = whole, problem } = yield* $findCulprit(failure, proof);
  /** @type {[Place, string][]} */
  const labels = [];
  if (place && problem && !proof.hasGivenUp) labels.push([place, problem]);
  if (whole && isRule && place !== whole) labels.push([whole, "in this rule"]);
  if (!hasGivenUp) return $raiseAt(`type error${where}\n`, place, { labels, help: failure.help });
  if (circle) {
    const goal = circle.type === $untyped ? $typeText(circle.term) : `that a term has the type ${$typeText(circle.type)}`;
    const note = `the datatype rules go round in a circle: to prove ${goal}, they ask for the same again`;
    return $raiseAt("maximum inferences exceeded", place, { labels, notes: [note] });
  }
  return $raiseAt("maximum inferences exceeded", place, {
    labels,
    notes: [`the type checker gave up${where} after ${$checker.maxInferences} inferences`],
    help: "look for a datatype rule that can apply for ever, or raise the limit with maxinferences",
  });
}
