// Depth-first proof search. A goal is tried as a literal, as a hypothesis, by a signature, by its
// form, and then by the user's rules. What is left to do is a linked list of tasks and the untried
// alternatives are a stack, so the search needs no recursion and can stop to wait for a side condition.

import { $Cons, $array, $list, $test } from "../../../klambda/runtime/data.js";
import { $stoutput, $writeString } from "../../../klambda/runtime/streams.js";
import { $show } from "../print.js";
import { $checker, $untyped } from "./datatypes.js";
import { $fitTemplate, $instantiate } from "./templates.js";
import { $Bindings, $LogicVariable, $deref, $holdsVariable, $logic } from "./terms.js";
import { $unbindTo, $unifyTerms, $withValues } from "./terms.js";
import { $Goal, $assume, $byForm, $bySignature, $fewItems, $isFinalForm } from "./theory.js";
import { $literalType, $takeApart } from "./theory.js";
import { $Arbitrary, $infix, $word } from "./types.js";

/**
 * @typedef {import("./datatypes.js").Formula} Formula
 * @typedef {import("./datatypes.js").Rule} Rule
 * @typedef {import("./theory.js").$Hypothesis} Hypothesis
 * @typedef {$Goal | $Attempt | $RuleUse | null} Task An attempt, as a task, is the end of its goal.
 * @typedef {(f: unknown, ...values: unknown[]) => unknown} Call
 */

/**
 * @template T
 * @typedef {Generator<unknown, T, any>} Waiting
 */

/** The ways to prove a goal, in order. The user's rules count on from the last. */
const $way = { literal: 0, hypothesis: 1, signature: 2, form: 3, rules: 4 };

/** One try at a goal, with all its alternatives. */
class $Attempt {
  /**
   * @param {$Proof} proof
   * @param {$Goal} goal
   */
  constructor(proof, { term, type, given, next }) {
    this.term = $deref(term);
    this.type = $deref(type);
    const isBuiltIn = $checker.usesTheory && type !== $untyped;
    this.given = isBuiltIn && given?.isLoose ? $takeApart(given) : given;
    this.next = next;
    this.mark = proof.trail.length;
    this.height = proof.choices.length;
    this.age = proof.variableCount;
    this.way = isBuiltIn ? $way.literal : $way.rules;
    /** The hypothesis to try next. */
    this.cursor = this.given;
    this.hasSucceeded = false;
  }

  /** Whether this very goal is being proved in order to prove itself, which would never end. */
  isCircular() {
    for (let outer = this.next; outer instanceof $Attempt; outer = outer.next) {
      if (outer.term !== this.term || outer.given !== this.given || outer.mark !== this.mark) break;
      if (outer.type === this.type && !outer.hasSucceeded) return true;
    }
    return false;
  }
}

/** A rule whose conclusion has matched, about to take one of its steps. */
class $RuleUse {
  /**
   * @param {$Attempt} attempt
   * @param {Rule} rule
   * @param {any[]} slots
   * @param {number} index
   * @param {Hypothesis | null} given Without the hypotheses that the rule has used up.
   */
  constructor(attempt, rule, slots, index, given) {
    this.attempt = attempt;
    this.rule = rule;
    this.slots = slots;
    this.index = index;
    this.given = given;
    this.cursor = given;
    this.mark = 0;
  }

  /** @returns {Task} */
  following(given = this.given) {
    const { attempt, rule, slots, index } = this;
    return index + 1 < rule.steps.length ? new $RuleUse(attempt, rule, slots, index + 1, given) : attempt;
  }
}

/**
 * @param {unknown} term
 * @param {unknown} type
 */
function $asFormula(term, type) {
  return type === $untyped ? term : $infix(term, $word.colon, type);
}

/**
 * Undoes `$asFormula`.
 * @param {unknown} term
 * @returns {Formula}
 */
function $fromFormula(term) {
  const items = $fewItems(term);
  return items.length === 3 && items[1] === $word.colon ? { term: items[0], type: items[2] } : { term, type: $untyped };
}

/** @param {Hypothesis | null} given */
function $formulasOf(given) {
  const formulas = [];
  for (; given; given = given.older) formulas.push($asFormula(given.term, given.type));
  return formulas;
}

/**
 * @param {Hypothesis} unwanted
 * @param {any} given
 */
function $withoutHypothesis(unwanted, given) {
  const newer = [];
  for (; given !== unwanted; given = given.older) newer.push(given);
  return $assume(newer, unwanted.older);
}

export class $Proof extends $Bindings {
  /**
   * @param {import("./phrases.js").$Phrasing} phrasing
   * @param {Call} call
   */
  constructor(phrasing, call) {
    super();
    this.phrasing = phrasing;
    this.call = call;
    this.book = $checker.book;
    /** @type {($Attempt | $RuleUse)[]} */
    this.choices = [];
    /** @type {any[]} For matches that are over before the next begins. */
    this.slots = [];
    /** How many more inferences it may make. */
    this.fuel = $checker.maxInferences;
    /** @type {Formula | null} A goal that the rules lead back to. */
    this.circle = null;
    this.spies = $checker.spies;
    this.prunes = true;
    /** Whether a cut, or a side condition that saw a variable, may have made pruning lose a proof. */
    this.isOrderSensitive = false;
  }

  get hasGivenUp() {
    return this.fuel < 0 || this.circle !== null;
  }

  /**
   * Keeps the bindings of the first proof that it finds, if it finds one.
   * @param {$Goal} goal
   * @returns {Waiting<boolean>}
   */
  *holds(goal) {
    const mark = this.trail.length;
    for (this.prunes = true, this.isOrderSensitive = false; ; this.prunes = false) {
      const { fuel } = this;
      this.choices = [];
      let task = this.run(goal);
      while (task) task = this.run(yield* this.sideCondition(task));
      $logic.inferences += fuel - this.fuel;
      if (task === null) return true;
      $unbindTo(this, mark);
      // Giving up on the second search does not change what the first one found.
      if (!this.prunes) Object.assign(this, { fuel, circle: null });
      if (!this.prunes || !this.isOrderSensitive || this.hasGivenUp) return false;
    }
  }

  /**
   * Searches until there is a proof (null), there is none (undefined), or a side condition must run.
   * @param {Task | undefined} task Undefined to go back to the newest choice.
   * @returns {$RuleUse | null | undefined}
   */
  run(task) {
    for (;;) {
      if (task === undefined) {
        const choice = this.choices.pop();
        if (!choice) return undefined;
        $unbindTo(this, choice.mark);
        task = choice instanceof $Attempt ? this.tryNext(choice) : this.findHypothesis(choice);
      } else if (task instanceof $Goal) {
        // Each of the built-in ways counts as an inference, and so does each rule that matches.
        if ((this.fuel -= $way.rules) < 0) return undefined;
        const attempt = new $Attempt(this, task);
        if (this.spies) this.spy(attempt);
        if (attempt.isCircular()) {
          this.circle = attempt;
          return undefined;
        }
        task = this.tryNext(attempt);
      } else if (task instanceof $Attempt) {
        task = this.finish(task);
      } else if (task === null) {
        return null;
      } else {
        const { kind } = task.rule.steps[task.index];
        if (kind === "if" || kind === "let") return task;
        task = this.step(task);
      }
    }
  }

  /**
   * A proof that binds no variable from outside its goal is the most general there is. Other proofs
   * of that goal cannot help the goals after it, so they are dropped. This is what keeps the search
   * of an ill-typed program from multiplying the alternatives of all its well-typed parts.
   * @param {$Attempt} attempt
   */
  finish(attempt) {
    const { trail, choices } = this;
    const { mark, height, age, next } = attempt;
    attempt.hasSucceeded = true;
    if (!this.prunes) return next;
    for (let index = mark; index < trail.length; index++) {
      if (trail[index].id <= age) return next;
    }
    while (trail.length > mark) trail.pop();
    while (choices.length > height) choices.pop();
    return next;
  }

  /**
   * Takes the next way to prove a goal that gets as far as its subgoals.
   * @param {$Attempt} attempt
   * @returns {Task | undefined}
   */
  tryNext(attempt) {
    const task = attempt.way < $way.rules ? this.tryBuiltIn(attempt) : undefined;
    return task ?? this.tryRules(attempt);
  }

  /**
   * @param {$Attempt} attempt
   * @returns {Task | undefined}
   */
  tryBuiltIn(attempt) {
    const { term, type, given, mark } = attempt;
    /** @type {Task | undefined} */
    let task;
    if (attempt.way === $way.literal) {
      attempt.way = $way.hypothesis;
      const literal = $literalType(this, term);
      if (literal !== undefined && $unifyTerms(this, type, literal, true)) task = attempt;
    }
    for (let known; !task && (known = attempt.cursor); ) {
      attempt.cursor = known.older;
      const other = known.term;
      if (other !== term && other instanceof $Arbitrary && !(term instanceof $LogicVariable)) continue;
      if (known.type === $untyped) continue;
      $unbindTo(this, mark);
      if ($unifyTerms(this, term, other, true) && $unifyTerms(this, type, known.type, true)) task = attempt;
    }
    if (!task && term instanceof $Cons) {
      const items = $fewItems(term);
      const isFinal = $isFinalForm(items);
      if (attempt.way < $way.form && !isFinal) {
        attempt.way = $way.form;
        $unbindTo(this, mark);
        task = $bySignature(this, items, type, given, attempt);
      }
      if (!task) {
        attempt.way = isFinal ? 2 ** 29 : $way.rules;
        $unbindTo(this, mark);
        task = $byForm(this, term, items, type, given, attempt);
      }
    }
    if (task) {
      this.choices.push(attempt);
    } else {
      attempt.way = Math.max(attempt.way, $way.rules);
      $unbindTo(this, mark);
    }
    return task;
  }

  /** @param {unknown} type */
  rulesAbout(type) {
    return type instanceof $LogicVariable ? this.book.rules : this.book.about(type);
  }

  /**
   * @param {$Attempt} attempt
   * @returns {Task | undefined}
   */
  tryRules(attempt) {
    const { term, type, given, mark } = attempt;
    const rules = this.rulesAbout(type);
    while (attempt.way - $way.rules < rules.length) {
      const rule = rules[attempt.way++ - $way.rules];
      const first = rule.steps[0];
      if (first?.kind === "assumed" && !this.mayFit(first.formula, given)) continue;
      if (this.fit(rule.conclusion, term, type, this.slots, true)) {
        const { slots } = this;
        this.slots = [];
        this.fuel--;
        this.choices.push(attempt);
        return first ? new $RuleUse(attempt, rule, slots, 0, given) : attempt;
      }
      $unbindTo(this, mark);
    }
    return undefined;
  }

  /**
   * The first hypothesis from `known` on that a quick look does not rule out.
   * @param {Formula} formula
   * @param {Hypothesis | null} known
   */
  mayFit({ term, type }, known) {
    const wantsList = term instanceof $Cons && type !== $untyped;
    const wantsName = typeof type === "symbol" && type !== $untyped;
    for (; known; known = known.older) {
      if (wantsList && known.term instanceof $Arbitrary) continue;
      if (!wantsName || known.type === type || known.type instanceof $LogicVariable) break;
    }
    return known;
  }

  /**
   * Matches a formula of a rule. Its type may bind variables, but its term only takes apart.
   * @param {Formula} formula
   * @param {unknown} term
   * @param {unknown} type
   * @param {any[]} slots
   * @param {boolean} isConclusion A conclusion that is not about a type may bind variables too.
   */
  fit(formula, term, type, slots, isConclusion) {
    if (formula.type === $untyped) {
      return $fitTemplate(this, formula.term, $asFormula(term, type), slots, isConclusion);
    }
    return (
      type !== $untyped &&
      $fitTemplate(this, formula.term, term, slots, false) &&
      $fitTemplate(this, formula.type, type, slots, true)
    );
  }

  /**
   * @param {Formula} formula
   * @param {any[]} slots
   * @returns {Formula}
   */
  build(formula, slots) {
    const term = $instantiate(this, formula.term, slots);
    return formula.type === $untyped ? $fromFormula(term) : { term, type: $instantiate(this, formula.type, slots) };
  }

  /**
   * @param {import("./datatypes.js").Premise} premise
   * @param {any[]} slots
   * @param {Hypothesis | null} given
   * @param {Task} next
   */
  premise({ context, assumptions, formula }, slots, given, next) {
    if (context) given = $assume($array($deref($instantiate(this, context, slots))).map($fromFormula), null);
    if (assumptions.length > 0) given = $assume(assumptions.map((assumption) => this.build(assumption, slots)), given);
    const { term, type } = this.build(formula, slots);
    return new $Goal(term, type, given, next);
  }

  /**
   * @param {$RuleUse} use
   * @returns {Task | undefined}
   */
  step(use) {
    const { attempt, rule, slots } = use;
    const step = rule.steps[use.index];
    if (step.kind === "premise") return this.premise(step, slots, use.given, use.following());
    if (step.kind === "assumed") {
      use.mark = this.trail.length;
      use.cursor = use.given;
      return this.findHypothesis(use);
    }
    if (step.kind === "context") {
      // Only a rule with premises uses up the hypotheses that it matches.
      const formulas = $list($formulasOf(rule.steps.at(-1)?.kind === "premise" ? use.given : attempt.given));
      return $fitTemplate(this, step.name, formulas, slots, true) ? use.following() : undefined;
    }
    // A cut gives up the other rules of its own datatype, but not those of others.
    this.isOrderSensitive = true;
    this.choices.length = attempt.height + 1;
    const rules = this.rulesAbout(attempt.type);
    while (rules[attempt.way - $way.rules]?.datatype === rule.datatype) attempt.way++;
    return use.following();
  }

  /**
   * @param {$RuleUse} use
   * @returns {Task | undefined}
   */
  findHypothesis(use) {
    const { formula } = /** @type {{ formula: Formula }} */ (use.rule.steps[use.index]);
    for (let known; (known = this.mayFit(formula, use.cursor)); ) {
      use.cursor = known.older;
      if (this.fit(formula, known.term, known.type, use.slots, false)) {
        this.choices.push(use);
        return use.following($withoutHypothesis(known, use.given));
      }
      $unbindTo(this, use.mark);
    }
    return undefined;
  }

  /**
   * @param {$RuleUse} use
   * @returns {Waiting<Task | undefined>}
   */
  *sideCondition(use) {
    const { slots } = use;
    const step = /** @type {{ kind: string, inputs: unknown[], code: unknown, name: unknown }} */ (use.rule.steps[use.index]);
    const inputs = step.inputs.map((input) => $withValues($instantiate(this, input, slots)));
    if (inputs.some((input) => $holdsVariable(input))) this.isOrderSensitive = true;
    const value = yield this.call(step.code, ...inputs);
    const holds = step.kind === "if" ? $test(value) : $fitTemplate(this, step.name, value, slots, true);
    return holds ? use.following() : undefined;
  }

  /** @param {$Attempt} attempt */
  spy({ term, type, given }) {
    /** @type {(formula: unknown) => string} */
    const text = (formula) => {
      const items = $fewItems(formula);
      const parts = items.length === 3 && items[1] === $word.colon ? items : [formula];
      return parts.map((part) => $show($withValues(part), "r")).join(" ");
    };
    const count = $checker.maxInferences - this.fuel;
    const known = $formulasOf(given).map((formula, index) => `${index + 1}. ${text(formula)}\n`);
    const heading = `${"_".repeat(60)} ${count} inference${count === 1 ? "" : "s"}`;
    $writeString(`${heading}\n?- ${text($asFormula(term, type))}\n\n${known.join("")}\n`, $stoutput());
  }
}
