// An environment that evaluates KLambda: one compiler session and its copy of the runtime.

import { Session } from "../compiler/shen.js";
import { applyOptions } from "./platform.js";
import { Rules } from "./rules.js";
import { Trampoline, bounce, fun, recognisers, settle, symbolOf } from "./values.js";

/**
 * @typedef {object} State
 * @property {(names: string[]) => Record<string, any>} link
 * @property {(value: unknown) => any} outward A result as JavaScript should get it.
 * @property {Rules} rules
 */

/** @type {WeakMap<object, State>} */
const states = new WeakMap();

/** @param {any} $ */
export function stateOf($) {
  const state = states.get($);
  if (!state) throw new TypeError("this is not an environment that `backend` made");
  return state;
}

/** How an expression is to be compiled. Our compiler keeps its own, so nothing reads this one. */
class Context {
  /** @param {object} options */
  constructor(options) {
    Object.assign(this, options);
  }
}

/** A syntax tree, with the variables that must be bound around it. */
class Fabrication {
  /** @param {object} ast @param {Record<string, object>} subs */
  constructor(ast, subs = {}) {
    this.ast = ast;
    this.subs = subs;
  }
}

/** @param {(...trees: object[]) => object} combine @param {object[]} parts */
function assemble(combine, ...parts) {
  const lift = (/** @type {object} */ part) => (part instanceof Fabrication ? part : new Fabrication(part));
  const given = parts.map(lift);
  const whole = lift(combine(...given.map(({ ast }) => ast)));
  return new Fabrication(whole.ast, Object.assign({}, ...[...given, whole].map(({ subs }) => subs)));
}

const HELPERS = `$Cell $Cons $apply $arityOf $boolean $callback $cells $compileToAst $defineForeign $equal $evalAst
  $mismatch $nameOf $original $publicCell $raise $run $str $test $toArray $toArrayTree $toList $toListTree`.split(/\s+/);

/** @param {import("./index.js").Options} [options] */
export function createBackend(options = {}) {
  const { compiler } = new Session();
  const link = (/** @type {string[]} */ names) => compiler.link("shen", names);
  /** @type {Record<string, any>} */
  const $ = {};

  // Helpers are replaced before anything that uses them is linked.
  const runtime = link([]);
  runtime.$callForeign = (/** @type {Function} */ callee, /** @type {unknown[]} */ values) => {
    runtime.$machine.flush?.();
    return runtime.$original(settle(callee(...values.map(runtime.$callback))));
  };
  runtime.$environment = () => $;
  const streams = applyOptions(link, options);
  const rules = new Rules($, link);
  link(HELPERS);

  const { $Cons, $arityOf, $callback, $publicCell, $run, $toListTree } = runtime;
  /** @type {State["outward"]} */
  const outward = (value) => {
    if (value instanceof Promise) return value.then(outward);
    return $arityOf(value) > 1 ? fun($callback(value)) : $callback(value);
  };
  /** @param {unknown} form */
  const compile = (form) => rules.afterRewriting($toListTree(form), runtime.$compileToAst);
  // This also gives cells their public members.
  $publicCell("*home-directory*");

  Object.assign($, recognisers(runtime, streams), {
    Cell: runtime.$Cell,
    Cons: $Cons,
    Context,
    Fabrication,
    Trampoline,
    globals: runtime.$cells,
    assemble,
    bounce,
    compile,
    fun,
    settle,
    symbolOf,
    defun: runtime.$defineForeign,
    equate: runtime.$equal,
    lookup: $publicCell,
    nameOf: runtime.$nameOf,
    raise: runtime.$raise,
    show: runtime.$str,
    toArray: runtime.$toArray,
    toArrayTree: runtime.$toArrayTree,
    toList: runtime.$toList,
    toListTree: $toListTree,
    inline: rules.inline.bind(rules),
    assign: (/** @type {string} */ name, /** @type {unknown} */ value) => ($publicCell(name).set(value), value),
    valueOf: (/** @type {string} */ name) => outward(runtime.$original($publicCell(name).get())),
    cons: (/** @type {unknown} */ head, /** @type {unknown} */ tail) => new $Cons(head, tail),
    evalJs: (/** @type {object} */ ast) => outward(runtime.$evalAst(ast)),
    evalKl: (/** @type {unknown} */ form) => outward($run(runtime.$evalKl, $toListTree(form))),
    construct: (/** @type {unknown} */ form) => {
      const ast = compile(form);
      return ast instanceof Promise ? ast.then((tree) => new Fabrication(tree)) : new Fabrication(ast);
    },
  });
  Object.assign($, { b: bounce, c: $.lookup, d: $.defun, l: fun, r: $.toList, s: symbolOf, t: settle });
  states.set($, { link, outward, rules });
  return $;
}
