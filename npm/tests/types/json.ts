import { SpecialForm, evaluate, interactive, interpret, native, type Scope } from "polylisp/json";

const scope: Scope = Object.create(native);
scope.twice = SpecialForm(function (form) {
  return [evaluate(form, this), evaluate(form, this)];
});
evaluate(["twice", [Math.random]], scope, { stepBudget: 100 });
export const sum: number = interpret('["+", "a", 1]', { a: 1 }) + interactive()("1");

// @ts-expect-error Forms go to `evaluate`.
interpret(["+", 1]);
