import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { SpecialForm, evaluate, interactive, interpret, native } from "polylisp/json";

const scopeWith = (globals) => Object.assign(Object.create(native), globals);
const run = (form, globals, options) => evaluate(form, scopeWith(globals), options);

const loop = SpecialForm(function (test, body) {
  while (evaluate(test, this)) evaluate(body, this);
});

test("the natives are those of the compiler's reference", () => {
  const reference = readFileSync(new URL("../../docs/reference/json.md", import.meta.url), "utf8");
  const names = Array.from(reference.matchAll(/^\| `\["([^"]+)"/gm), ([, name]) => name);
  assert.deepEqual(Object.keys(native).sort(), names.sort());
});

test("a scope is empty by default, and special forms are values", () => {
  assert.throws(() => evaluate(["+", 1, 2]), { name: "TypeError", message: "`+` is not a function" });
  assert.equal(evaluate([native.do, [native.def, "a", 2], [native.if, "a", [Math.max, "a", 1]]]), 2);
  assert.equal(run([["fn", ["f"], ["f", false, ["missing"], 2]], "if"]), 2);
  assert.deepEqual(run([[SpecialForm, ["fn", ["form"], "form"]], ["missing", 1]]), ["missing", 1]);
  const scope = scopeWith();
  native.def.call(scope, "twice", native.fn.call(scope, ["n"], ["*", 2, "n"]));
  assert.equal(scope.twice(4), 8);
});

test("a function sees what its scope holds when it runs", () => {
  const scope = scopeWith();
  const f = evaluate(["fn", [], ["if", ["+", 1, 2], "late", 0]], scope);
  assert.equal(f(), "late");
  Object.assign(scope, { late: null });
  assert.equal(f(), null);
  Object.assign(scope, { "+": (a, b) => a * b, if: (...all) => all });
  assert.deepEqual(f(), [2, null, 0]);
  scope["+"] = SpecialForm((a) => `form ${a}`);
  assert.deepEqual(f(), ["form 1", null, 0]);
});

test("the host can read and change a function's variables", () => {
  const sum = ["fn", ["n"], ["do", ["def", "sum", 0], ["while", "n", ["do", ["def", "sum", ["+", "sum", "n"]], ["def", "n", ["-", "n", 1]]]], ["list", "sum", "n"]]];
  assert.deepEqual(run(["list", [sum, 4], "sum"], { while: loop }), [[10, 0], "sum"]);
  const globals = { bump() { this.n += 1; }, read() { return this.n; } };
  assert.deepEqual(run([["fn", ["n"], ["list", "n", ["bump"], "n"]], 1], globals), [1, undefined, 2]);
  assert.deepEqual(run([["fn", ["n"], ["list", ["apply", "read", ["list"]], [["partial", "read"]], ["map", "read", ["list", 0]]]], 7], globals), [7, 7, [7]]);
  assert.equal(evaluate([["fn", ["n"], "n"], 2], Object.freeze(scopeWith({ n: 1 }))), 2);
});

test("macros expand as the program runs, and see all that their definition does", () => {
  const ask = interactive({ double: (n) => 2 * n });
  ask('["defn", "f", ["n"], ["unless", ["=", "n", 0], ["f", ["-", "n", 1]]]]');
  ask('["defmacro", "unless", ["forms"], ["list", "if", ["head", "forms"], ["double", 4], ["last", "forms"]]]');
  assert.equal(ask('["f", 30000]'), 8);
  assert.equal(ask('[["fn", ["n"], ["do", ["defmacro", "m", [], ["list", "double", "n"]], ["m"]]], 3]'), 6);
  assert.deepEqual(ask('["expand", ["->>", 1, ["-", 5]]]'), ["-", 5, 1]);
});

test("no name or key leads to the host", () => {
  class Rules {}
  for (const name of ["constructor", "__proto__", "toString", "__defineGetter__", "globalThis"]) {
    for (const scope of [{}, scopeWith(), new Rules()]) assert.deepEqual(evaluate([native.list, name, [[native.fn, [], name]]], scope), [name, name]);
    for (const holder of [{}, ["list"], "text", "map", 1]) assert.equal(run([".", holder, ["quote", name]]), undefined);
    const scope = scopeWith();
    assert.deepEqual(evaluate(["list", ["def", name, { a: 1 }], name, "a", [["fn", [name], ["do", [Math.abs, 0], name]], 2]], scope), [{ a: 1 }, { a: 1 }, "a", 2]);
    assert.equal(Object.getPrototypeOf(scope), native);
    assert.equal(interpret('"a"', JSON.parse(`{ "${name}": { "a": 1 } }`)), "a");
  }
  // The protocol of tail calls must not take a scope for one of its own objects.
  assert.equal(run(["do", ["def", "$callee", ["partial", "+", 1]], ["$callee", 2]]), 3);
  assert.equal(run(["do", ["def", "$callee", [["curry", "<"], 1]], ["$callee", 2]]), true);
});

test("errors have a line and a column", () => {
  assert.throws(() => interpret('["+",\n 1 2]'), { name: "SyntaxError", message: "2:4: a `,` is missing before this", line: 2, column: 4 });
  const ask = interactive();
  ask('{"a": [0]}\n["defn", "f", ["x"],\n  ["tail", ["head", "x"]]]');
  assert.throws(() => ask('["f", ["list", 1]]'), { message: /`tail` needs a list/, line: 3, column: 3 });
  assert.throws(() => ask('["do", 1, ["->a", 1, ["tail"]]]'), { line: 1, column: 11 });
  const thrown = new URIError("no");
  assert.throws(() => interpret(' ["fail"]', { fail: () => assert.fail(thrown) }), (error) => error === thrown && error.column === 2);
  const endless = ["list"];
  endless.push(endless);
  assert.throws(() => run(endless), /nested more than 2000 deep/);
});

test("a step budget holds in macros, in the host's forms and in later calls", () => {
  const options = { stepBudget: 5000 };
  const doubling = (body, start) => ["do", ["defn", "f", ["x"], ["f", body]], ["f", start]];
  const endless = [
    doubling("x", 0),
    doubling(["+", "x", "x"], "ab"),
    doubling(["concat", "x", "x"], ["list", 1]),
    ["do", ["defmacro", "m", [], ["quote", ["m"]]], ["m"]],
    ["do", ["defn", "grow", ["n", "x"], ["if", "n", ["grow", ["-", "n", 1], ["list", "do", "x", "x"]], "x"]], ["defmacro", "m", [], ["grow", 60, 1]], ["m"]],
    ["while", true, 1],
  ];
  for (const form of endless) assert.throws(() => run(form, { while: loop }, options), /budget of 5000 steps/, JSON.stringify(form));
  const countdown = run(["defn", "f", ["n"], ["if", "n", ["f", ["-", "n", 1]], "done"]], {}, options);
  assert.throws(() => countdown(6000), /budget/);
  assert.deepEqual([countdown(4000), countdown(4000)], ["done", "done"]);
  assert.throws(() => run(["f", 6000], { f: run(["defn", "f", ["n"], ["if", "n", ["f", ["-", "n", 1]]]]) }, options), /budget/);
});

test("large and deep programs run", () => {
  assert.equal(run(["+", ...Array(70_000).fill(1)]), 70_000);
  assert.equal(interpret(`${'["+", 1, '.repeat(1000)}0${"]".repeat(1000)}`), 1000);
});
