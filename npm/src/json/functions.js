// The natives that are plain functions: those of the runtime, by their names.

import * as functions from "../../dist/crates/dialects/json/runtime/functions.js";
import * as lists from "../../dist/crates/dialects/json/runtime/lists.js";
import * as operators from "../../dist/crates/dialects/json/runtime/operators.js";

const { $add, $divide, $equal, $multiply, $subtract } = operators;

/** @param {unknown[]} operands */
const isTwoNumbers = (operands) => operands.length === 2 && typeof operands[0] === "number" && typeof operands[1] === "number";

// No call of these is compiled in place, so each settles the usual case in code that an engine inlines.
/** @type {Record<string, (...operands: any[]) => unknown>} */
const FOLDS = {
  "+": (...all) => (isTwoNumbers(all) ? all[0] + all[1] : $add.ofList(all)),
  "-": (...all) => (isTwoNumbers(all) ? all[0] - all[1] : $subtract.ofList(all)),
  "*": (...all) => (isTwoNumbers(all) ? all[0] * all[1] : $multiply.ofList(all)),
  "/": (...all) => (isTwoNumbers(all) ? all[0] / all[1] : $divide.ofList(all)),
  "=": (...all) => (all.length === 2 ? all[0] === all[1] : $equal.ofList(all)),
};
for (const [name, { ofList }] of Object.entries({ "+": $add, "-": $subtract, "*": $multiply, "/": $divide, "=": $equal })) {
  Object.assign(FOLDS[name], { ofList });
}

const FIRST_ORDER = {
  ...FOLDS,
  "<": operators.$less,
  "<=": operators.$atMost,
  ">": operators.$greater,
  ">=": operators.$atLeast,
  and: operators.$and,
  or: operators.$or,
  not: operators.$not,
  print: functions.$print,
  maybe: functions.$maybe,
  ".": lists.$property,
  list: lists.$list,
  head: lists.$head,
  tail: lists.$tail,
  init: lists.$init,
  last: lists.$last,
  nth: lists.$nth,
  reverse: lists.$reverse,
  conj: lists.$conj,
  concat: lists.$concat,
};
Object.values(FIRST_ORDER).forEach(functions.$Own.mark);

const FUNCTION_FIRST = {
  map: lists.$map,
  filter: lists.$filter,
  reduce: lists.$reduce,
  apply: functions.$apply,
  partial: functions.$partial,
  curry: functions.$curry,
  memoize: functions.$memoize,
  maybef: functions.$maybef,
};
const FUNCTION_SECOND = { any: lists.$any, every: lists.$every };

export const FUNCTIONS = { ...FIRST_ORDER, ...FUNCTION_FIRST, ...FUNCTION_SECOND };

/** Which argument of a native is a function, which gets the caller's scope if it is the host's. @type {Map<unknown, number>} */
export const CALLBACK_POSITIONS = new Map();
[FUNCTION_FIRST, FUNCTION_SECOND].forEach((natives, position) => {
  for (const native of Object.values(natives)) CALLBACK_POSITIONS.set(native, position);
});
