// Expressions as the rules of the type checker see them: `(f a b)` is `((f a) b)`.

import { $arity } from "../../../klambda/runtime/cells.js";
import { $Cons, $list, $raise } from "../../../klambda/runtime/data.js";
import { $placeOf } from "../forms.js";
import { $isVariableName } from "./templates.js";
import { $deref, $holdsVariable } from "./terms.js";
import { $Arbitrary, $listOfTwo, $properItems, $word } from "./types.js";

/** @typedef {import("../forms.js").Place} Place */

/** @type {Map<unknown, number>} Forms that are not curried: 1 if their arguments are, 2 if not. */
const $specialForms = new Map(
  "@p @s @v cons input+ lambda let open set type where".split(" ").map((name) => [Symbol.for(name), 1]),
);

/** @type {Map<unknown, number>} The arities of a file's functions, from when its signatures are assumed. */
export const $comingArities = new Map();

/**
 * @param {unknown} name
 * @param {unknown} level
 */
export function $specialise(name, level) {
  if (level === 0) $specialForms.delete(name);
  else if (level === 1 || level === 2) $specialForms.set(name, level);
  else $raise("specialise requires values of 0, 1 or 2");
  return name;
}

/**
 * @param {unknown} term
 * @returns {term is symbol}
 */
function $isFunctionName(term) {
  return typeof term === "symbol" && !$isVariableName(term);
}

/** @param {symbol} name */
function $knownArity(name) {
  return $comingArities.get(name) ?? $arity(name.description ?? "");
}

/** Marks the last item of a list, which `substitute` has gone into. */
const $inner = Symbol("inner");

/** Puts expressions into the checker's form, and remembers where their parts were written. */
export class $Phrasing {
  /**
   * @param {"rule" | "data" | "code"} origin In data, `(fn f)` is also spelt out as a lambda. In code
   *   so is a partial application, and a call of an unknown f is one of `(fn f)`, as Shen reads them.
   */
  constructor(origin) {
    this.origin = origin;
    /** @type {Map<unknown, [$Cons, number] | undefined>} Which item of which list a pair's head was. */
    this.sources = new Map();
    /** @type {Map<unknown, { variable: $Arbitrary, body: unknown }>} What `open` gave for each lambda and let. */
    this.opened = new Map();
  }

  /**
   * A pair whose head is what became of item `index` of the list `source`.
   * @param {unknown} head
   * @param {unknown} tail
   * @param {$Cons} source
   * @param {number} index
   */
  pair(head, tail, source, index) {
    const pair = new $Cons(head, tail);
    this.sources.set(pair, [source, index]);
    return pair;
  }

  /**
   * @param {unknown} pair
   * @returns {Place | undefined} Where its head was written.
   */
  placeOf(pair) {
    const source = this.sources.get(pair);
    if (!source) return undefined;
    const item = $properItems(source[0])?.[source[1]];
    return (item instanceof $Cons && $placeOf(item)) || $placeOf(...source);
  }

  /**
   * @param {any} form
   * @returns {any}
   */
  curry(form) {
    // A list literal nests to the right as deep as it is long, so its spine is a loop.
    const spine = [];
    for (; form?.head === $word.cons && form.tail?.tail?.tail === null; form = form.tail.tail.head) {
      spine.push(form);
    }
    let phrase = form instanceof $Cons ? this.curryList(form) : form;
    for (let cons; (cons = spine.pop()); ) {
      const rest = this.pair(phrase, null, cons, 2);
      phrase = new $Cons($word.cons, this.pair(this.curry(cons.tail.head), rest, cons, 1));
    }
    return phrase;
  }

  /** @param {$Cons} form */
  curryList(form) {
    const items = $properItems(form);
    if (!items) return form;
    const head = items[0];
    const first = items[1];
    const special = $specialForms.get(head);
    if (special === 2 || head === Symbol.for("define")) return form;
    if (head === $word.prependText && items.length === 3 && typeof first === "string") return this.spell(form, first, items[2]);
    if (special === 1) {
      const typeAt = head === $word.type ? 2 : head === $word.input ? 1 : 0;
      return items.reduceRight(
        (rest, item, index) => this.pair(index === typeAt ? item : this.curry(item), rest, form, index),
        null,
      );
    }
    const isReference = items.length === 2 && (head === $word.fn || head === Symbol.for("function"));
    if (isReference && this.origin !== "rule" && $isFunctionName(first)) {
      const arity = $knownArity(first);
      if (arity < 0) return $listOfTwo($word.fn, first);
      return arity === 0 ? $list([first]) : this.abstract(first, arity);
    }

    const isForeign = this.origin !== "rule" && head?.head === Symbol.for("foreign");
    let phrase = isForeign ? head.tail?.head : this.curry(head);
    const given = items.length - 1;
    if (given === 0) return this.pair(phrase, null, form, 0);
    const arity = this.origin === "code" && !isReference && $isFunctionName(head) ? $knownArity(head) : given;
    if (arity < given) phrase = $listOfTwo($word.fn, head);
    for (let index = 1; index <= given; index++) {
      const argument = this.pair(this.curry(items[index]), null, form, index);
      phrase = index === 1 ? this.pair(phrase, argument, form, 0) : new $Cons(phrase, argument);
    }
    return arity > given ? this.abstract(phrase, arity - given) : phrase;
  }

  /**
   * Rules see `(@s "ab" X)` as `(@s "a" (@s "b" X))`.
   * @param {$Cons} form
   * @param {string} prefix
   * @param {unknown} rest
   */
  spell(form, prefix, rest) {
    let phrase = this.curry(rest);
    for (let index = Math.max(prefix.length - 1, 0); index >= 0; index--) {
      phrase = new $Cons($word.prependText, this.pair(prefix.charAt(index), this.pair(phrase, null, form, 2), form, 1));
    }
    return phrase;
  }

  /**
   * The lambda that gives a function its missing arguments.
   * @param {unknown} callee
   * @param {number} missing
   */
  abstract(callee, missing) {
    const parameters = Array.from({ length: missing }, () => Symbol("Y"));
    /** @type {unknown} */
    const body = $specialForms.has(callee) ? $list([callee, ...parameters]) : parameters.reduce($listOfTwo, callee);
    return parameters.reduceRight((inner, parameter) => $list([$word.lambda, parameter, inner]), body);
  }

  /**
   * Replaces the free uses of variables, and shares what has none.
   * @param {any} phrase
   * @param {(leaf: any) => unknown} replace
   * @returns {any}
   */
  substitute(phrase, replace) {
    if (!((phrase = $deref(phrase)) instanceof $Cons)) return replace(phrase);
    // As in `curry`, a loop goes down through last items. It notes each pair and its new head.
    const pairs = [];
    const heads = [];
    for (; phrase instanceof $Cons; phrase = $deref(phrase.head)) {
      const keyword = $deref(phrase.head);
      const hidden = keyword === $word.lambda || keyword === $word.let ? $deref($deref(phrase.tail)?.head) : undefined;
      let index = 0;
      for (let rest; (rest = $deref(phrase.tail)) instanceof $Cons; phrase = rest, index++) {
        pairs.push(phrase);
        heads.push(hidden !== undefined && index < 2 ? phrase.head : this.substitute(phrase.head, replace));
      }
      pairs.push(phrase);
      heads.push($inner);
      const outer = replace;
      if (hidden !== undefined && outer(hidden) !== hidden) replace = (leaf) => (leaf === hidden ? leaf : outer(leaf));
    }
    phrase = replace(phrase);
    for (let index = pairs.length - 1; index >= 0; index--) {
      const pair = pairs[index];
      const isLast = heads[index] === $inner;
      const head = isLast ? phrase : heads[index];
      const tail = isLast ? pair.tail : phrase;
      phrase = head === pair.head && tail === pair.tail ? pair : new $Cons(head, tail);
      if (phrase !== pair) this.sources.set(phrase, this.sources.get(pair));
    }
    return phrase;
  }

  /**
   * The body of a lambda or let, with an arbitrary term in place of its variable.
   * @param {unknown} binder
   * @param {unknown} variable
   * @param {unknown} body
   */
  open(binder, variable, body) {
    let opened = this.opened.get(binder);
    if (!opened) {
      const arbitrary = new $Arbitrary(typeof variable === "symbol" ? (variable.description ?? "") : "X");
      opened = { variable: arbitrary, body: this.substitute(body, (leaf) => (leaf === variable ? arbitrary : leaf)) };
      // A phrase that a rule has built may be another one after backtracking.
      if (!$holdsVariable(binder)) this.opened.set(binder, opened);
    }
    return opened;
  }
}
