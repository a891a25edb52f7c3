// What a running program knows about itself: its switches, its definitions and its packages.

import { $apply, $arityOf, $lambda } from "../../klambda/runtime/calls.js";
import { $arity, $cell, $function, $isBound, $linkTo, $unbound } from "../../klambda/runtime/cells.js";
import { $array, $boolean, $describe, $list, $mismatch, $nameOf, $symbol } from "../../klambda/runtime/data.js";
import { $host } from "../../klambda/runtime/streams.js";
import { $decode } from "../../klambda/runtime/wire.js";
import { $adjoin, $union } from "./lists.js";
import { $announce } from "./print.js";

/** @type {Record<string, boolean>} */
export const $switches = { tc: false, optimise: false, factorise: false, step: false };

/** The names that `systemf` has protected. @type {Set<string>} */
export const $reserved = new Set();

/** The KLambda of each definition, still encoded. @type {Map<unknown, { wire: string, values: unknown }>} */
const $sources = new Map();

/** @type {Map<unknown, { external: unknown, internal: unknown }>} */
export const $packages = new Map();

export const $scriptArguments = $list($host.process?.argv?.slice(1) ?? []);

/** @param {unknown} sign */
export function $isPlusSign(sign) {
  if (sign !== Symbol.for("+") && sign !== Symbol.for("-")) throw $mismatch(sign, "+ or -");
  return sign === Symbol.for("+");
}

/** @param {symbol} name @param {unknown} sign */
export function $setSwitch(name, sign) {
  return ($switches[$nameOf(name)] = $isPlusSign(sign));
}

/** @param {symbol} name */
export function $isSwitchOn(name) {
  return $switches[$nameOf(name)];
}

/** By name, and then by arity. @type {Map<symbol, unknown[]>} */
const $forwarders = new Map();

/** A function that calls the newest definition of a name. @param {symbol} name @param {number} arity */
export function $lateBound(name, arity) {
  let made = $forwarders.get(name);
  if (!made) $forwarders.set(name, (made = []));
  return (made[arity] ??= $lambda(arity, $forwarder($linkTo($nameOf(name), arity), arity)));
}

/** @param {{ f: (...values: any[]) => unknown }} link @param {number} arity @returns {(...values: any[]) => unknown} */
function $forwarder(link, arity) {
  if (arity === 1) return (first, room) => link.f(first, room - 1);
  if (arity === 2) return (first, second, room) => link.f(first, second, room - 1);
  return (...values) => {
    values[arity]--;
    return link.f(...values);
  };
}

/** For a name that is defined only once, but perhaps not yet. @param {symbol} name @param {number} arity */
export function $onceDefined(name, arity) {
  return $cell($nameOf(name)).function ?? $lateBound(name, arity);
}

/** A function with no parameters is called. @param {unknown} name @param {number} room */
export function $lookUp(name, room) {
  const found = $function($nameOf($symbol(name)));
  const arity = $arityOf(found);
  if (arity === 0) return $apply(found, [], room);
  return arity && $sources.has(name) ? $lateBound($symbol(name), arity) : found;
}

/** @param {unknown} name */
export function $arityOfName(name) {
  return typeof name === "symbol" ? $arity($nameOf(name)) : -1;
}

/** @param {unknown} name */
export function $isBoundName(name) {
  return $boolean(typeof name === "symbol" && $isBound(name));
}

/** @param {unknown} name */
export function $reserve(name) {
  $reserved.add($nameOf($symbol(name)));
  return name;
}

/** @param {symbol} name */
export function $mayDefine(name) {
  if ($reserved.has($nameOf(name))) throw new Error(`${$nameOf(name)} is not a legitimate function name`);
  return name;
}

/** @param {symbol} name @param {string} wire @param {unknown} values */
export function $recordDefinition(name, wire, values) {
  const cell = $cell("shen.*userdefs*");
  const names = cell.value === $unbound ? null : cell.value;
  cell.value = $sources.has(name) ? $adjoin(name, names) : $list([name], names);
  $sources.set(name, { wire, values });
  return $announce(name);
}

/** @param {unknown} name */
export function $sourceOf(name) {
  const source = $sources.get(name);
  if (!source) throw new Error(`no definition of ${$describe(name)} was found`);
  return $decode(JSON.parse(source.wire), $array(source.values));
}

/** @param {unknown} name @param {unknown} external @param {unknown} internal */
export function $recordPackage(name, external, internal) {
  const old = $packages.get(name);
  if (old) [external, internal] = [$union(external, old.external), $union(internal, old.internal)];
  $packages.set(name, { external, internal });
  return name;
}

/** @param {unknown} name */
export function $isPackage(name) {
  return $packages.has(name) || name === Symbol.for("null") || name === Symbol.for("shen");
}

/** @param {unknown} name @param {symbol} side `external` or `internal`. */
export function $packageNames(name, side) {
  if (!$isPackage(name)) throw new Error(`package ${$describe(name)} does not exist`);
  return $packages.get(name)?.[/** @type {"external" | "internal"} */ ($nameOf(side))] ?? null;
}

/** @param {unknown} error @returns {never} */
export function $rethrow(error) {
  throw error;
}

/** The function that no rule of matched, if that is the error. @param {any} error */
export function $partialFunction(error) {
  return $sources.has(error?.partialFunction) ? error.partialFunction : null;
}
