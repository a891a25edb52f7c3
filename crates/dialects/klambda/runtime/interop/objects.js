// JavaScript's objects, functions and modules, as Shen reaches them.

import { $apply, $arityOf, $callback, $original } from "../calls.js";
import { $cell, $unbound } from "../cells.js";
import { $machine, $run, $then } from "../control.js";
import { $Cons, $array, $describe, $list, $mismatch } from "../data.js";
import { $host, $os } from "../streams.js";

/** @typedef {import("../control.js").Outcome} Outcome */

/** The key under which a method that has been tied to its object gives the function itself. */
const $untiedKey = Symbol("untied");

/** @param {any} value */
function $untied(value) {
  return (typeof value === "function" && value[$untiedKey]) || value;
}

/** @param {any} object @param {any} key */
function $property(object, key) {
  if (object === null || object === undefined) {
    throw new TypeError(`${$describe(object)} has no property ${$describe(key)}`);
  }
  return $original(object[key]);
}

/** @param {unknown} object @param {unknown} key */
export function $getMember(object, key) {
  const owner = $untied(object);
  const value = $property(owner, key);
  if (typeof value !== "function" || $arityOf(value) !== undefined) return value;
  // Unlike a bound function, a proxy keeps the properties of a class.
  return new Proxy(value, {
    apply: (method, _, values) => Reflect.apply(method, owner, values),
    get: (method, name) => (name === $untiedKey ? $untied(method) : method[name]),
  });
}

/**
 * Applies a property, without tying it to its object first.
 * @param {unknown} object @param {unknown} key @param {any[]} values The arguments, then the room.
 * @returns {Outcome}
 */
export function $callProperty(object, key, ...values) {
  const room = values.pop();
  const owner = $untied(object);
  const method = $property(owner, key);
  if (method === undefined) throw new TypeError(`${$describe(owner)} has no method ${$describe(key)}`);
  if (typeof method !== "function" || $arityOf(method) !== undefined) {
    return $then(method, room, (room, callee) => $apply(callee, values, room));
  }
  $machine.flush?.();
  return $original(Reflect.apply(method, owner, values.map($callback)));
}

/** @param {any} object @param {any} key @param {unknown} value */
export function $setProperty(object, key, value) {
  if (Object(object) !== object) throw $mismatch(object, "an object");
  object[key] = $callback(value);
  return value;
}

/** @param {unknown} list */
export function $pairs(list) {
  const items = $array(list);
  if (items.length % 2 !== 0) throw $mismatch(list, "a list of names and values");
  return Array.from({ length: items.length / 2 }, (_, index) => items.slice(2 * index, 2 * index + 2));
}

/** @param {unknown} list */
export function $makeObject(list) {
  return Object.fromEntries($pairs(list).map(([key, value]) => [key, $callback(value)]));
}

/** @param {unknown} constructor @param {unknown} list */
export function $construct(constructor, list) {
  if (typeof constructor !== "function") throw $mismatch(constructor, "a class");
  $machine.flush?.();
  return Reflect.construct($untied(constructor), $array(list).map($callback));
}

/** @param {unknown} value */
export function $isPlainObject(value) {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** @param {any} value */
export function $isAsync(value) {
  return typeof value === "function" && /^Async/.test(value[Symbol.toStringTag]);
}

/** @param {any} value */
export function $isGenerator(value) {
  return typeof value === "function" && /Generator/.test(value[Symbol.toStringTag]);
}

/** @param {any} value */
export function $isInfinite(value) {
  return value === Infinity || value === -Infinity;
}

/** @param {any} value */
export function $isPositiveInteger(value) {
  return Number.isInteger(value) && value > 0;
}

/** @param {any} value */
export function $isNegativeInteger(value) {
  return Number.isInteger(value) && value < 0;
}

/** @param {string} text @param {number} radix */
export function $parseInteger(text, radix = 10) {
  if (!Number.isInteger(radix) || radix < 2 || radix > 36) throw $mismatch(radix, "a radix from 2 to 36");
  const number = parseInt(text, radix);
  if (Number.isNaN(number)) throw $mismatch(text, `an integer in base ${radix}`);
  return number;
}

/** @param {string} text */
export function $parseNumber(text) {
  const number = parseFloat(text);
  if (Number.isNaN(number)) throw $mismatch(text, "a number");
  return number;
}

/** @param {unknown} value */
export function $log(value) {
  $machine.flush?.();
  console.log(value);
  return null;
}

/** @param {string} code */
export function $evalGlobally(code) {
  $machine.flush?.();
  return (0, eval)(code);
}

/** @param {unknown} code @param {Record<string, unknown>} variables */
export function $evalWith(code, variables) {
  $machine.flush?.();
  return new Function(`with (arguments[1]) return eval(arguments[0])`)(code, variables);
}

/** @param {unknown} frozen */
function $task(frozen) {
  if (typeof frozen !== "function") throw $mismatch(frozen, "a function");
  return () => $run($apply, frozen, []);
}

/** @param {number} milliseconds @param {unknown} frozen */
export function $delay(milliseconds, frozen) {
  return setTimeout($task(frozen), milliseconds);
}

/** @param {number} milliseconds @param {unknown} frozen */
export function $repeatEvery(milliseconds, frozen) {
  return setInterval($task(frozen), milliseconds);
}

/** @param {any} timer */
export function $clearTimer(timer) {
  clearTimeout(timer);
  return null;
}

/** @param {number} milliseconds */
export function $sleep(milliseconds) {
  return new Promise((wake) => setTimeout(() => wake(null), milliseconds));
}

/** The first value of `js.*NAME*`. @param {string} name */
export function $findGlobal(name) {
  if (name === "null") return null;
  if (name === "AsyncFunction") return (async () => {}).constructor;
  if (name === "GeneratorFunction") return function* () {}.constructor;
  return name in $host ? $host[name] : $unbound;
}

/** @param {string} accessor Such as `js.Array`. */
export function $globalObject(accessor) {
  const name = accessor.slice("js.".length);
  const cell = $cell(`js.*${name}*`);
  if (cell.value === $unbound) cell.value = $findGlobal(name);
  return cell.value === $unbound ? $onlyOnNode(accessor) : cell.value;
}

/** @param {string} name @returns {never} */
function $onlyOnNode(name) {
  throw new Error(`${name} is not available here: run the program with \`--engine node\`, and without \`--sandbox\``);
}

/** @param {number} status */
export function $exitProcess(status) {
  if (!$host.process) $onlyOnNode("node.exit");
  $machine.flush?.();
  return $host.process.exit(status);
}

export function $nodeGlobal() {
  return $host.global ?? $onlyOnNode("node.global");
}

/** @param {string} specifier */
export function $requireModule(specifier) {
  if ($host.require) return $host.require(specifier);
  const { process } = $host;
  const modules = process?.getBuiltinModule?.("node:module") ?? $onlyOnNode("node.require");
  return modules.createRequire(process.argv[1] ?? `${process.cwd()}/`)(specifier);
}

export function $features() {
  const names = ["shen-script", "js", $host.process ? "node" : "web", $os().toLowerCase()];
  return $list(names.map((name) => Symbol.for(name)));
}

/** The items of a form that starts with a symbol, without that. @param {unknown} form @param {string} head */
function $operandsOf(form, head) {
  if (!(form instanceof $Cons) || form.head !== Symbol.for(head)) return undefined;
  const operands = [];
  let rest = form.tail;
  for (; rest instanceof $Cons; rest = rest.tail) operands.push(rest.head);
  return rest === null ? operands : undefined;
}

/** @param {unknown} form */
export function $getMacro(form) {
  const operands = $operandsOf(form, ".");
  if (!operands?.length) return form;
  return operands.reduce((object, key) => $list([Symbol.for("js.get"), object, key]));
}

/** @param {unknown} form */
export function $objectMacro(form) {
  const operands = $operandsOf(form, "{");
  if (!operands || operands.pop() !== Symbol.for("}")) return form;
  const list = operands.reduceRight((tail, head) => $list([Symbol.for("cons"), head, tail]), null);
  return $list([Symbol.for("js.obj"), list]);
}

/** @param {unknown} form */
export function $exitMacro(form) {
  return $operandsOf(form, "node.exit")?.length === 0 ? $list([Symbol.for("node.exit"), 0]) : form;
}
