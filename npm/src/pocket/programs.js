// Compiles syntax trees. crates/dialects/pocket/src/embedded.rs writes the calls of these helpers.

import { $tailCall } from "../../dist/crates/dialect/runtime/hosted.js";
import { Codes, checkDepth } from "../embedded/compiler.js";
import { $at, running, sharedHelpers } from "../embedded/running.js";
import { $callee, PLFunction, isFunction, textOf } from "./functions.js";
import { $define, $read } from "./globals.js";

/**
 * @typedef {import("./globals.js").Globals} Globals
 * @typedef {import("./reading.js").Literal} Literal
 * @typedef {{ forms: Literal[], hidden: string, nodes: unknown[], code: Function }} Compiled
 */

/** The forms that the compiler knows, as the values that their names hold. */
export const CORE_FORMS = ["def", "defn", "if", "case", "fn", "do", "side-effect"].map((name) => {
  const refuse = () => {
    throw new Error(`\`${name}\` can be used only by name, at the start of a list`);
  };
  return new PLFunction(-1, refuse, name);
});

/** @param {string} message @param {unknown} node @returns {never} */
function $malformed(message, node) {
  throw $at(node, new Error(message));
}

/** @param {unknown} value @param {unknown} node @param {Globals} globals */
function $test(value, node, globals) {
  const truth = globals.unbox($at(node, value));
  return typeof truth === "boolean" ? truth : $malformed(`a condition must be a Bool, but this is \`${textOf(value)}\``, node);
}

/** @param {unknown} test @param {unknown} subject @param {unknown} node @param {Globals} globals */
function $matches(test, subject, node, globals) {
  if (isFunction(test)) return $test($callee(test, 1, node)($at(node, subject)), node, globals);
  if (globals.unbox($at(node, test)) === "else") return true;
  return $malformed(`a test of \`case\` must be a function or \`:else\`, but this is \`${textOf(test)}\``, node);
}

/** @param {unknown} effect @param {() => unknown[]} operands Evaluates the arguments anew. @param {unknown} node */
function $sideEffect(effect, operands, node) {
  if (!isFunction(effect)) $malformed(`\`side-effect\` needs a function, but got \`${textOf(effect)}\``, node);
  /** @this {unknown} @returns {unknown} */
  function perform() {
    const values = $at(node, operands());
    return $tailCall(this, perform, $callee(effect, values.length, node), values);
  }
  return new PLFunction(-1, perform, "side-effect");
}

const codes = new Codes("pocket", {
  ...sharedHelpers,
  $callee,
  $define,
  $malformed,
  $matches,
  $read,
  $sideEffect,
  $test,
  $closure: (/** @type {number} */ arity, /** @type {any} */ code) => new PLFunction(arity, code),
  $unmatched: (/** @type {unknown} */ subject, /** @type {unknown} */ node) =>
    $malformed(`no clause of \`case\` matches ${textOf(subject)}`, node),
});

/** @param {readonly Literal[]} forms @param {string[]} hidden @returns {Compiled} */
function compile(forms, hidden) {
  /** @type {unknown[]} */
  const nodes = [];
  /** @param {readonly Literal[]} literals @param {number} depth @returns {unknown[]} */
  function shapesOf(literals, depth) {
    checkDepth(depth);
    const shapes = [];
    for (const literal of literals) {
      if (typeof literal?.kind !== "string") throw new TypeError("a program is a list of the literals that `parse` gives");
      nodes.push(literal);
      if (literal.kind === "list") shapes.push(shapesOf(literal.value, depth + 1));
      else shapes.push(literal.kind === "identifier" ? literal.value : null);
    }
    return shapes;
  }
  const message = { shapes: shapesOf(forms, 0), hidden };
  return { forms: [...forms], hidden: `${hidden}`, nodes, code: codes.get(JSON.stringify(message), () => message) };
}

/** @type {WeakMap<readonly Literal[], Compiled>} */
const compiled = new WeakMap();

/** @param {readonly Literal[]} program @param {Globals} globals */
export function run(program, globals) {
  running.node = program[0];
  const hidden = CORE_FORMS.filter((form) => globals.cell(form.name).value !== form).map((form) => form.name);
  let known = compiled.get(program);
  const isSame = known?.forms.length === program.length && known.forms.every((form, index) => form === program[index]);
  if (!known || !isSame || known.hidden !== `${hidden}`) compiled.set(program, (known = compile(program, hidden)));
  const { code, nodes } = known;
  return code(globals, nodes);
}
