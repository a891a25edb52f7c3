// The library as globals, for code that is compiled while the program runs or was compiled by Lumen.

import { $compile, $compileFile, $compileFunction, $compilerModule } from "./compiler.js";
import { $environment, $eval, $expandOnce, $indentLevel, $indentation } from "./compiler.js";
import { $isBound, $load, $macroexpand, $quasiexpand, $setenv } from "./compiler.js";
import { $bind, $bindAll, $expandIf, $identifier, $isImmediateCall } from "./forms.js";
import { $isInfix, $isRawLiteral, $isReserved, $isStringLiteral } from "./forms.js";
import { $isValidId, $key, $lower, $mapo, $quoted, $unique } from "./forms.js";
import { $add, $almost, $apply, $call, $cut, $drop, $edge, $find, $first } from "./lists.js";
import { $hasHead, $hasKeys, $hd, $isEmpty, $isIn, $isNone, $isNumeric } from "./lists.js";
import { $isOne, $isSome, $isTwo, $join, $keep, $keys, $last, $length } from "./lists.js";
import { $map, $pair, $reduce, $reverse, $sort, $stash, $tl } from "./lists.js";
import { $readString, $reader } from "./reader.js";
import { $provide, $system } from "./system.js";
import { $char, $clip, $code, $escape, $inner, $isDigitCode, $number } from "./text.js";
import { $search, $split, $str } from "./text.js";
import { $atLeast, $atMost, $cat, $destash, $difference, $either, $equal } from "./values.js";
import { $error, $greater, $has, $is, $isAtom, $isBoolean, $isFunction } from "./values.js";
import { $isInfinite, $isNan, $isNil, $isNumber, $isObject, $isString } from "./values.js";
import { $less, $no, $print, $product, $quotient, $remainder, $sum } from "./values.js";
import { $target, $type, $unstash, $yes } from "./values.js";

export const $library = {
  apply: $apply,
  target: $target,
  cat: $cat,
  "+": $sum,
  "-": $difference,
  "*": $product,
  "/": $quotient,
  "%": $remainder,
  "=": $equal,
  "<": $less,
  ">": $greater,
  "<=": $atMost,
  ">=": $atLeast,
  "nil?": $isNil,
  "is?": $is,
  no: $no,
  yes: $yes,
  either: $either,
  "has?": $has,
  "none?": $isNone,
  "some?": $isSome,
  "one?": $isOne,
  "two?": $isTwo,
  "empty?": $isEmpty,
  "keys?": $hasKeys,
  "hd?": $hasHead,
  "in?": $isIn,
  "string?": $isString,
  "number?": $isNumber,
  "boolean?": $isBoolean,
  "function?": $isFunction,
  "obj?": $isObject,
  "atom?": $isAtom,
  "nan?": $isNan,
  "inf?": $isInfinite,
  "numeric?": $isNumeric,
  "number-code?": $isDigitCode,
  "string-literal?": $isStringLiteral,
  "id-literal?": $isRawLiteral,
  type: $type,
  "#": $length,
  hd: $hd,
  tl: $tl,
  last: $last,
  almost: $almost,
  edge: $edge,
  cut: $cut,
  keys: $keys,
  add: $add,
  drop: $drop,
  join: $join,
  reverse: $reverse,
  pair: $pair,
  sort: $sort,
  map: $map,
  keep: $keep,
  reduce: $reduce,
  find: $find,
  first: $first,
  call: $call,
  stash: $stash,
  unstash: $unstash,
  "destash!": $destash,
  char: $char,
  code: $code,
  clip: $clip,
  inner: $inner,
  search: $search,
  split: $split,
  number: $number,
  escape: $escape,
  str: $str,
  print: $print,
  error: $error,
  "read-string": $readString,
  unique: $unique,
  quoted: $quoted,
  "valid-id?": $isValidId,
  "reserved?": $isReserved,
  key: $key,
  mapo: $mapo,
  bind: $bind,
  "bind*": $bindAll,
  "expand-if": $expandIf,
  lower: $lower,
  "infix-operator?": $isInfix,
  "immediate-call?": $isImmediateCall,
  eval: $eval,
  load: $load,
  "compile-file": $compileFile,
  compile: $compile,
  "compile-function": $compileFunction,
  macroexpand: $macroexpand,
  expand: $macroexpand,
  expand1: $expandOnce,
  quasiexpand: $quasiexpand,
  "bound?": $isBound,
  setenv: $setenv,
  environment: $environment,
  indentation: $indentation,
  "indent-level": $indentLevel,
  nan: NaN,
  inf: Infinity,
  "-inf": -Infinity,
};

export const $maths = `abs acos asin atan atan2 ceil cos floor log log10 max min pow random
  sin sinh sqrt tan tanh trunc`.split(/\s+/);

/** @type {Record<string, object>} */
export const $modules = { reader: $reader, compiler: $compilerModule, system: $system };

export const $opened = { isDone: false };

export function $open() {
  if ($opened.isDone) return;
  $opened.isDone = true;
  for (const [name, value] of Object.entries($library)) $provide($identifier(name), value);
  for (const name of $maths) $provide(name, Reflect.get(Math, name));
  $offerModules();
}

/** Lets any file's `require` find `reader`, `compiler` and `system`. */
export function $offerModules() {
  if (typeof require !== "function") return;
  const { prototype } = require("module");
  const load = prototype.require;
  prototype.require = function (/** @type {string} */ name) {
    return Object.hasOwn($modules, name) ? $modules[name] : load.call(this, name);
  };
}

/**
 * As Lumen's launcher does, this also looks in the current folder and its `lib`.
 * @param {string} name @param {NodeJS.Require} [load] The `require` of the calling file.
 */
export function $require(name, load = require) {
  if (Object.hasOwn($modules, name)) return $modules[name];
  const folders = /^[./]/.test(name) ? [] : [process.cwd(), `${process.cwd()}/lib`];
  const isThere = (/** @type {string} */ path) => {
    try {
      return Boolean(load.resolve(path));
    } catch {
      return false;
    }
  };
  return load([name, ...folders.map((folder) => `${folder}/${name}`)].find(isThere) ?? name);
}

/**
 * Makes a script's variable a global too, unless that would hide one.
 * @param {string} name @param {() => unknown} get @param {(value: unknown) => void} set
 */
export function $share(name, get, set) {
  if (!(name in globalThis)) Object.defineProperty(globalThis, name, { get, set, configurable: true });
}
