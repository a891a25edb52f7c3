// Builds ESTree nodes, and has the compiler print them.

import { $compiler } from "../../../../dialect/runtime/compiler.js";
import { $run } from "../control.js";
import { $array, $mismatch, $nameOf, $string } from "../data.js";
import { $encode, $values } from "../wire.js";
import { $environment } from "./environment.js";
import { $pairs } from "./objects.js";

/** @typedef {{ type: string, [field: string]: any }} Node */

/** A name may be given as a string, and `[]` stands for an absent node. @param {any} name */
function $named(name) {
  return typeof name === "string" ? { type: "Identifier", name } : (name ?? null);
}

/** @param {any} key */
function $keyed(key) {
  const node = typeof key === "object" ? key : { type: "Literal", value: key };
  return { key: node, computed: !["Identifier", "Literal"].includes(node?.type) };
}

/** @type {Record<string, (...parts: any[]) => Node>} */
const $nodes = {
  Arguments: () => $nodes.Id("arguments"),
  Arrow: (params, body) => ({ type: "ArrowFunctionExpression", params, body, async: false, expression: body?.type !== "BlockStatement" }),
  Assign: (left, right, operator = "=") => ({ type: "AssignmentExpression", operator, left, right }),
  Async: (node) => {
    (node.type === "MethodDefinition" ? node.value : node).async = true;
    return node;
  },
  Await: (argument) => ({ type: "AwaitExpression", argument }),
  Binary: (operator, left, right) => ({ type: "BinaryExpression", operator, left, right }),
  Block: (...body) => ({ type: "BlockStatement", body }),
  Call: (callee, values) => ({ type: "CallExpression", callee, arguments: values }),
  Catch: (param, body) => ({ type: "CatchClause", param: $named(param), body }),
  Class: (id, superClass, body) => ({ type: "ClassExpression", id: $named(id), superClass: $named(superClass), body: { type: "ClassBody", body } }),
  Conditional: (test, consequent, alternate) => ({ type: "ConditionalExpression", test, consequent, alternate }),
  Const: (id, init) => $nodes.Local("const", id, init),
  Debugger: () => ({ type: "DebuggerStatement" }),
  DoWhile: (test, body) => ({ type: "DoWhileStatement", test, body }),
  Empty: () => ({ type: "EmptyStatement" }),
  For: (init, test, update, body) => ({ type: "ForStatement", init, test, update, body }),
  ForIn: (left, right, body) => ({ type: "ForInStatement", left, right, body }),
  ForOf: (left, right, body, awaits = false) => ({ type: "ForOfStatement", left, right, body, await: awaits }),
  Generator: (id, params, body) => ({ ...$nodes.Procedure(id, params, body), generator: true }),
  Id: (name) => ({ type: "Identifier", name: $string(name) }),
  If: (test, consequent, alternate = null) => ({ type: "IfStatement", test, consequent, alternate }),
  Let: (id, init) => $nodes.Local("let", id, init),
  Literal: (value) => ({ type: "Literal", value }),
  Local: (kind, id, init = null) => ({ type: "VariableDeclaration", kind, declarations: [{ type: "VariableDeclarator", id: $named(id), init }] }),
  Member: (object, property) => ({ type: "MemberExpression", object, property: $named(property), computed: $named(property)?.type !== "Identifier" }),
  New: (callee, values) => ({ type: "NewExpression", callee, arguments: values }),
  NewObj: (properties) => ({ type: "ObjectExpression", properties }),
  NewTarget: () => ({ type: "MetaProperty", meta: $nodes.Id("new"), property: $nodes.Id("target") }),
  Procedure: (id, params, body) => ({ type: "FunctionExpression", id: $named(id), params, body, async: false, generator: false }),
  Program: (body) => ({ type: "Program", body }),
  Property: (key, value) => ({ type: "Property", kind: "init", ...$keyed(key), value }),
  Return: (argument) => ({ type: "ReturnStatement", argument }),
  // The suffix keeps it apart from every keyword and from the environment.
  SafeId: (name) => $nodes.Id(`${$string(name).replace(/^\d|\W/g, (unit) => `$${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}$_`),
  Sequence: (...expressions) => ({ type: "SequenceExpression", expressions }),
  Slot: (kind, key, value) => ({ type: "MethodDefinition", kind, ...$keyed(key), value, static: false }),
  Spread: (argument) => ({ type: "SpreadElement", argument }),
  Statement: (expression) => ({ type: "ExpressionStatement", expression }),
  Static: (node) => Object.assign(node, { static: true }),
  Super: () => ({ type: "Super" }),
  This: () => ({ type: "ThisExpression" }),
  Try: (block, handler) => ({ type: "TryStatement", block, handler, finalizer: null }),
  Unary: (operator, argument) => ({ type: "UnaryExpression", operator, argument, prefix: true }),
  Var: (id, init) => $nodes.Local("var", id, init),
  Vector: (elements) => ({ type: "ArrayExpression", elements }),
  While: (test, body) => ({ type: "WhileStatement", test, body }),
  Yield: (argument) => ({ type: "YieldExpression", argument, delegate: false }),
  YieldMany: (argument) => ({ type: "YieldExpression", argument, delegate: true }),
};

/**
 * The builders of `js.ast` that differ from those above by more than their spelling.
 * @type {Record<string, (...parts: any[]) => Node>}
 */
const $listBuilders = {
  array: (items) => $nodes.Vector($array(items)),
  arrow: (parameters, body) => $nodes.Arrow($array(parameters).map($named), body),
  block: (statements) => ({ ...$nodes.Block(), body: $array(statements) }),
  call: (callee, values) => $nodes.Call(callee, $array(values)),
  class: (name, parent, slots) => $nodes.Class(name, parent, $array(slots)),
  constructor: (/** @type {Node} */ body) => $nodes.Slot("constructor", $nodes.Id("constructor"), body),
  "for-await-of": (left, right, body) => $nodes.ForOf(left, right, body, true),
  function: (name, parameters, body) => $nodes.Procedure(name, $array(parameters).map($named), body),
  "function*": (name, parameters, body) => $nodes.Generator(name, $array(parameters).map($named), body),
  getter: (name, body) => $nodes.Slot("get", name, body),
  method: (name, body) => $nodes.Slot("method", name, body),
  object: (list) => $nodes.NewObj($pairs(list).map(([key, value]) => $nodes.Property(key, value))),
  sequence: (items) => ({ ...$nodes.Sequence(), expressions: $array(items) }),
  setter: (name, body) => $nodes.Slot("set", name, body),
  super: (values) => $nodes.Call($nodes.Super(), $array(values)),
  ternary: $nodes.Conditional,
  update: (operator, target, value) => $nodes.Assign(target, value, `${$string(operator)}=`),
  "yield*": $nodes.YieldMany,
};

/** @param {string} builder Such as `js.ast.do-while`. @param {unknown[]} parts */
export function $buildAst(builder, ...parts) {
  const name = builder.slice("js.ast.".length);
  const capitalised = name.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase());
  return ($listBuilders[name] ?? $nodes[capitalised])(...parts);
}

export function $astModule() {
  return Object.assign($nodes, { generate: $renderAst });
}

/** Replaces each literal that JSON cannot hold. @param {string} _key @param {any} node */
function $portableNode(_key, node) {
  if (node?.type !== "Literal") return node;
  const { value } = node;
  const written = (/** @type {string} */ code) => ({ type: "Verbatim", code });
  if (node.regex) return written(`/${node.regex.pattern}/${node.regex.flags}`);
  if (value instanceof RegExp) return written(String(value));
  if (typeof value === "bigint") return written(`${value}n`);
  if (typeof value === "symbol") return $nodes.Call($nodes.Member($nodes.Id("Symbol"), "for"), [$nodes.Literal($nameOf(value))]);
  if (value === undefined) return $nodes.Id("undefined");
  if (Object.is(value, -0)) return written("-0");
  if (typeof value === "number" && !Number.isFinite(value)) return written(String(value));
  if (Object(value) === value) throw $mismatch(value, "a value that a literal can have");
  return node;
}

/** @param {any} node @returns {string} */
export function $renderAst(node) {
  if (typeof node?.type !== "string") throw $mismatch(node, "an ESTree node");
  return $compiler().request("shen", { render: JSON.parse(JSON.stringify(node, $portableNode)) });
}

/** Whether a node awaits, other than inside a function. @param {any} node @returns {boolean} */
function $awaitsOutside(node) {
  if (typeof node !== "object" || !node || /Function|^Literal$/.test(node.type)) return false;
  return node.type === "AwaitExpression" || node.await === true || Object.values(node).some($awaitsOutside);
}

/** @param {any} node @returns {any} */
export function $evalAst(node) {
  const code = $renderAst(node);
  const body = /Statement$|Declaration$|^Program$/.test(node.type) ? code : `return (${code});`;
  /** @type {any} */
  const kind = $awaitsOutside(node) ? (async () => {}).constructor : Function;
  return kind("$", "$runEmbedded", body)($environment(), $runEmbedded);
}

/** @param {string[]} helpers @param {Function} code A chunk's. */
function $runEmbedded(helpers, code) {
  return $run(code($compiler().link("shen", helpers), [$values]));
}

/** The node holds the compiler's JavaScript as text, which `$renderAst` copies. @param {unknown} form */
export function $compileToAst(form) {
  const { helpers, code } = $compiler().request("shen", { kl: $encode(form, $values) });
  const names = $nodes.Vector(helpers.map($nodes.Literal));
  return $nodes.Call($nodes.Id("$runEmbedded"), [names, { type: "Verbatim", code: code.trim() }]);
}
