// The types of functions: those of the system, and those that a program declares.

import { $list } from "../../../klambda/runtime/data.js";
import { $template } from "./templates.js";
import { $nestType } from "./types.js";

/** Each type, and the system functions that have it. */
const $systemTypes = {
  "--> A": "abort",
  "--> boolean": "factorise? hush? occurs? optimise? shen.spy? shen.step? system-S? tc?",
  "--> number": "inferences",
  "--> string": "implementation it language os port porters release version",
  "--> symbol": "fail",
  "--> (list symbol)": "datatypes included shen.included tracked userdefs",
  "--> (stream in)": "stinput",
  "--> (stream out)": "sterror stoutput",

  "A --> A": "print protect",
  "A --> boolean": `absvector? atom? boolean? cons? empty? integer? number? string? symbol? tuple? variable? vector?
    js.array? js.async? js.boolean? js.defined? js.false? js.falsy? js.finite? js.function? js.generator?
    js.infinite? js.+infinity? js.-infinity? js.integer? js.+integer? js.-integer? js.nan? js.null?
    js.object? js.symbol? js.true? js.truthy? js.undefined?`,
  "A --> number": "arity",
  "A --> string": "str",
  "A --> unit": "js.log",
  "A --> (lazy A)": "freeze",
  "A --> (list string)": "explode",
  "A --> A --> boolean": "=",
  "A --> B --> B": "do",
  "A --> B --> boolean": "== js.== js.!= js.=== js.!==",
  "A --> B --> number": "occurrences",
  "A --> number --> number": "hash",
  "A --> string --> string": "shen.insert",
  "A --> string --> symbol --> string": "shen.app",
  "A --> (exception --> A) --> A": "trap-error",
  "(A --> A) --> A --> A": "fix",
  "(A * B) --> A": "fst",
  "(A * B) --> B": "snd",
  "(lazy A) --> A": "thaw",
  "exception --> string": "error-to-string",

  "boolean --> boolean": "not",
  "boolean --> boolean --> boolean": "and or",
  "boolean --> A --> A --> A": "if",

  "number --> number": "js.bitwise.not maxinferences nl prolog-memory",
  "number --> string": "n->string",
  "number --> unit": "js.sleep node.exit",
  "number --> number --> boolean": "< <= > >=",
  "number --> number --> number": "+ - * / js.% js.** js.<< js.>> js.>>> js.bitwise.and js.bitwise.or js.bitwise.xor",
  "number --> (lazy A) --> js.timeout": "js.delay js.repeat",
  "js.timeout --> unit": "js.clear",

  "string --> A": "js.eval simple-error",
  "string --> boolean": "y-or-n?",
  "string --> number": "js.parse-float js.parse-int string->n",
  "string --> string": `bootstrap cd hdstr read-file-as-string shen.eval-step shen.proc-nl tlstr
    js.decode-uri js.decode-uri-component js.encode-uri js.encode-uri-component`,
  "string --> symbol": "load string->symbol",
  "string --> (list number)": "read-file-as-bytelist",
  "string --> (list string)": "absolute unabsolute",
  "string --> (list unit)": "read-file read-from-string read-from-string-unprocessed",
  "string --> A --> A": "write-to-file",
  "string --> number --> number": "js.parse-int-with-radix",
  "string --> number --> string": "pos",
  "string --> string --> string": "cn shen.set-step",

  "symbol --> boolean": "bound? enable-type-theory hush occurs-check optimise package? spy step tc",
  "symbol --> number": "get-time",
  "symbol --> symbol": "destroy factorise gensym in-package profile systemf track undefmacro unprofile untrack",
  "symbol --> (list symbol)": "external internal",
  "symbol --> (list unit)": "ps",
  "symbol --> (symbol * number)": "profile-results",
  "symbol --> number --> symbol": "specialise",

  "(list A) --> A": "head",
  "(list A) --> number": "length",
  "(list A) --> (list A)": "reverse tail",
  "(list number) --> number": "sum",
  "(list symbol) --> (list symbol)": "include include-all-but preclude preclude-all-but",
  "(list A) --> (list A) --> (list A)": "append difference intersection union",
  "A --> (list A) --> boolean": "element?",
  "A --> (list A) --> (list A)": "adjoin remove",
  "A --> (list (list A)) --> (list A)": "assoc",
  "number --> (list A) --> A": "nth",
  "(A --> B) --> (list A) --> (list B)": "map",
  "(A --> (list B)) --> (list A) --> (list B)": "mapcan",

  "number --> (vector A)": "vector",
  "(vector A) --> A": "hdv",
  "(vector A) --> number": "limit",
  "(vector A) --> (vector A)": "tlv",
  "(vector A) --> number --> A": "<-vector",
  "(vector A) --> number --> A --> (vector A)": "vector->",

  "(stream A) --> (list B)": "close",
  "(stream in) --> number": "read-byte",
  "(stream in) --> unit": "read",
  "(stream in) --> (list unit)": "lineread",
  "number --> (stream out) --> number": "write-byte",
  "string --> (stream out) --> string": "pr shen.prhush",

  "((list A) ==> B) --> (list A) --> B": "compile",
  "(list A) ==> (list B)": "<e> <end>",
  "(list A) --> (str (list B) (list A))": "<!>",
  "--> (str (list A) B)": "shen.no-parse",
  "(list A) --> A --> boolean": "shen.hds=?",
  "(list A) --> B --> (str (list A) B)": "shen.parsed",
  "(str (list A) B) --> B": "shen.result",
  "(str (list A) B) --> boolean": "shen.parsed?",
  "(str (list A) B) --> (list A)": "shen.remainder",
};

/** @type {Map<unknown, unknown>} A template, or the text of a system type that is yet to be used. */
const $signatures = new Map(
  Object.entries($systemTypes).flatMap(([type, names]) => names.split(/\s+/).map((name) => [Symbol.for(name), type])),
);

/** @param {string} text */
function $readType(text) {
  /** @type {unknown[][]} */
  const open = [[]];
  for (const token of text.match(/[()]|[^() ]+/g) ?? []) {
    if (token === "(") {
      open.push([]);
    } else {
      const item = token === ")" ? $list(open.pop() ?? []) : Symbol.for(token);
      open[open.length - 1].push(item);
    }
  }
  return $nestType($list(open[0]));
}

/**
 * @param {unknown} name
 * @returns {any} The template of its type, if it has one.
 */
export function $signatureOf(name) {
  const known = $signatures.get(name);
  return typeof known === "string" ? $signatures.get($declareType(name, $readType(known))) : known;
}

/**
 * @param {unknown} name
 * @param {unknown} type
 */
export function $declareType(name, type) {
  // A string is no type, and here it would pass for the text of one.
  $signatures.set(name, $template(typeof type === "string" ? $list([type]) : type, new Map()));
  return name;
}

/** @param {unknown} name */
export function $destroyType(name) {
  $signatures.delete(name);
  return name;
}
