// `inline` and `pre`: rules that turn a form into JavaScript of the user's own.
//
// A form that has a rule is rewritten, before the compiler sees it, into a call of a function made
// from the rule's syntax tree. That function is a generator, so an argument can wait for a promise.

/**
 * @typedef {{ type: string, [field: string]: any }} Node
 * @typedef {{ build: (...forms: any[]) => unknown }} PreRule
 * @typedef {{ build: (...trees: Node[]) => Node, result: string | null, parameters: (string | null)[] }} InlineRule
 */

const named = (/** @type {string} */ name) => ({ type: "Identifier", name });
const call = (/** @type {Node} */ callee, /** @type {Node[]} */ ...values) => ({ type: "CallExpression", callee, arguments: values });
const isLiteral = (/** @type {unknown} */ value) => typeof value === "number" || typeof value === "string";

/** `$.asType(tree)`. @param {string | null} type @param {Node} tree */
function converted(type, tree) {
  return type ? call({ type: "MemberExpression", object: named("$"), property: named(`as${type}`) }, tree) : tree;
}

export class Rules {
  /** @type {Map<unknown, PreRule | InlineRule>} */
  #rules = new Map();
  #$;
  #runtime;
  /** Called when the first rule is added. */
  onFirst = () => {};

  /** Must be made before `eval-kl` is linked into any code. @param {any} $ @param {(names: string[]) => Record<string, any>} link */
  constructor($, link) {
    this.#$ = $;
    this.#runtime = link(["$Cons", "$evalKl", "$lambda", "$list", "$routine", "$then"]);
    const { $evalKl, $then } = this.#runtime;
    this.#runtime.$evalKl = (/** @type {unknown} */ form, /** @type {number} */ room) =>
      $then(this.afterRewriting(form, (rewritten) => rewritten), room, (/** @type {number} */ room, /** @type {unknown} */ rewritten) => $evalKl(rewritten, room));
  }

  get isEmpty() {
    return this.#rules.size === 0;
  }

  /** @param {string} name @param {string | null} result @param {(string | null)[]} parameters @param {InlineRule["build"]} build */
  inline(name, result, parameters, build) {
    const unknown = [result, ...parameters].find((type) => type && !this.#$[`as${type}`]);
    if (unknown) throw new TypeError(`${unknown} is not a type that a rule can name`);
    return this.#add(name, { build, result, parameters });
  }

  /** @param {string} name @param {PreRule["build"]} build */
  pre(name, build) {
    return this.#add(name, { build });
  }

  /** @param {string} name @param {PreRule | InlineRule} rule */
  #add(name, rule) {
    if (this.isEmpty) this.onFirst();
    this.#rules.set(Symbol.for(name), rule);
    return rule.build;
  }

  /**
   * Applies the rules throughout a KLambda form. Gives a promise only if a rule did.
   * @param {any} form @param {(form: any) => any} use
   * @returns {any}
   */
  afterRewriting(form, use) {
    const { $Cons, $list } = this.#runtime;
    if (this.isEmpty || !(form instanceof $Cons)) return use(form);
    const finish = (/** @type {unknown} */ result) => (result instanceof Promise ? result.then(use) : use(result));
    // A `pre` rule gets its arguments as they were written.
    const rule = this.#rules.get(form.head);
    if (rule && !("parameters" in rule)) return finish(this.rewrite(form));
    const items = this.#itemsOf(form)?.map((item) => this.afterRewriting(item, (rewritten) => rewritten));
    if (!items) return use(form);
    const rebuild = (/** @type {unknown[]} */ settled) => this.rewrite($list(settled));
    return finish(items.some((item) => item instanceof Promise) ? Promise.all(items).then(rebuild) : rebuild(items));
  }

  /** The items of a proper list. @param {any} form */
  #itemsOf(form) {
    const items = [];
    for (; form instanceof this.#runtime.$Cons; form = form.tail) items.push(form.head);
    return form === null ? items : undefined;
  }

  /** Applies the rule for a form's head, if it has one. @param {any} form @returns {any} */
  rewrite(form) {
    const { $list } = this.#runtime;
    const rule = this.#rules.get(form?.head);
    const operands = rule && this.#itemsOf(form.tail);
    if (!rule || !operands) return form;
    if (!("parameters" in rule)) {
      const finish = (/** @type {any} */ tree) => $list([this.#compile(isLiteral(tree) ? { type: "Literal", value: tree } : tree, 0)]);
      const tree = rule.build(...operands.map(this.#$.toArrayTree));
      return tree instanceof Promise ? tree.then(finish) : finish(tree);
    }
    if (operands.length !== rule.parameters.length) return form;
    const trees = operands.map((operand, index) => {
      const type = rule.parameters[index];
      if (isLiteral(operand) && (!type || this.#$[`is${type}`]?.(operand))) return { type: "Literal", value: operand };
      return converted(type, { type: "YieldExpression", argument: call(named("$call"), named(`$${index}`)) });
    });
    const tree = converted(rule.result === "JsBool" ? "ShenBool" : null, rule.build(...trees));
    const frozen = operands.map((operand) => $list([Symbol.for("freeze"), operand]));
    return $list([this.#compile(tree, operands.length), ...frozen]);
  }

  /** The Shen function of some frozen operands that evaluates a tree. @param {Node} tree @param {number} count */
  #compile(tree, count) {
    const { $lambda, $routine } = this.#runtime;
    const params = ["$call", ...Array.from({ length: count }, (_, index) => `$${index}`)].map(named);
    const generator = this.#$.evalJs({ type: "FunctionExpression", generator: true, params, body: tree });
    return $lambda(count, (/** @type {unknown[]} */ ...operands) =>
      $routine(operands.pop(), (/** @type {unknown} */ request) => generator(request, ...operands)),
    );
  }
}
