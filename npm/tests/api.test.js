import assert from "node:assert/strict";
import { SourceMap } from "node:module";
import { test } from "node:test";
import { CompileError, compile, run } from "polylisp";

const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");

/** Runs a source, and gives the lines that it logs. */
async function logs(source, options) {
  const lines = [];
  await run(source, { ...options, globals: { console: { log: (...values) => lines.push(values.join(" ")) } } });
  return lines;
}

test("each language compiles to a module", async () => {
  const sources = {
    hcl: "(def twice (# (x) (* 2 x))) (export twice)",
    dax: "(define twice (x) (* 2 x)) (export twice)",
    shen: "(define twice X -> (* 2 X))",
    pocket: "(defn twice [x] (* 2 x))",
    json: '["defn", "twice", ["x"], ["*", 2, "x"]]',
  };
  for (const [lang, source] of Object.entries(sources)) {
    const { code, diagnostics } = compile(source, { lang });
    assert.deepEqual(diagnostics, [], lang);
    assert.equal((await import(`data:text/javascript,${encodeURIComponent(code)}`)).twice(21), 42, lang);
    assert.equal((await run(source, { lang })).twice(21), 42, lang);
  }
});

test("the source map leads back to the form", () => {
  const { code, map } = compile('(def a 1)\n\n  (alert "é😀")', { filename: "src/x.hcl" });
  const line = code.split("\n").findIndex((text) => text.startsWith("alert"));
  const { originalSource, originalLine } = new SourceMap(JSON.parse(map)).findEntry(line, 0);
  assert.deepEqual([originalSource, originalLine], ["src/x.hcl", 2]);
  assert.match(code, /é😀/);
});

test("errors and warnings are data", () => {
  const broken = compile('"😀" (print (+ 1 2)', { filename: "x.dax" });
  const [{ file, line, column, report }] = errorsOf(broken);
  assert.deepEqual([broken.code, file, line, column], ["", "x.dax", 1, 5]);
  assert.match(report, /x\.dax:1:5/);
  const [warning] = compile("(def total 1) (print totl)", { lang: "pocket" }).diagnostics;
  assert.deepEqual([warning.severity, warning.help], ["warning", "did you mean `total`?"]);
});

test("wrong options are refused", async () => {
  assert.throws(() => compile("1"), /lang must be one of hcl, dax, shen, pocket, json/);
  assert.throws(() => compile("1", { lang: "scheme" }), /no language "scheme"/);
  assert.throws(() => compile(1, { lang: "hcl" }), /must be a string/);
  assert.throws(() => compile("1", { lang: "hcl", format: "amd" }), /format must be/);
  await assert.rejects(run("1", { lang: "json", stepBudget: -1 }), /stepBudget/);
  await assert.rejects(run("1", { lang: "json", globals: { "a-b": 1 } }), /not "a-b"/);
});

test("macros run apart from the caller's globals, and the type checker works", () => {
  const before = Object.keys(globalThis);
  assert.match(compile("(define-macro m (x) (last (map (fn (n) (* n x)) '(1 2)))) (print (m 21))", { lang: "dax" }).code, /42/);
  assert.deepEqual(Object.keys(globalThis), before);
  const ill = "(define f {number --> string} X -> X)";
  assert.deepEqual(errorsOf(compile(ill, { lang: "shen" })), []);
  assert.equal(errorsOf(compile(ill, { lang: "shen", typeCheck: true }))[0].line, 1);
});

test("an endless macro is stopped, and the compiler goes on", () => {
  const [error] = errorsOf(compile("(define-macro m () (while true (macroexpand '(when a b))))\n(m)", { lang: "dax" }));
  assert.match(error.message, /did not finish in time/);
  assert.equal(error.line, 2);
  assert.deepEqual(compile("(print 1)", { lang: "dax" }).diagnostics, []);
});

test("nesting 1,000 deep works, and deeper is an error", async () => {
  const forms = { hcl: "(+ 1 ", dax: "(+ 1 ", shen: "(+ 1 ", pocket: "(+ 1 ", json: '["+", 1, ' };
  for (const [lang, open] of Object.entries(forms)) {
    const nested = (depth) => open.repeat(depth) + "0" + (lang === "json" ? "]" : ")").repeat(depth);
    assert.match(errorsOf(compile(nested(100_000), { lang }))[0].message, /nested more than/, lang);
    // Whether this fits depends on the engine's stack.
    for (const { message } of errorsOf(compile(nested(1990), { lang }))) assert.match(message, /nested too deeply/, lang);
    assert.deepEqual(errorsOf(compile(nested(1000), { lang })), [], lang);
  }
  assert.deepEqual(await logs(`(console.log ${"(+ 1 ".repeat(1000)}0${")".repeat(1001)}`, { lang: "hcl" }), ["1000"]);
});

test("each run has a runtime of its own", async () => {
  const source = "(define put-it X -> (eval [set kept X]))\n(define get-it -> (value kept))";
  const [first, second] = [await run(source, { lang: "shen" }), await run(source, { lang: "shen" })];
  first.putIt(1);
  second.putIt(2);
  assert.deepEqual([first.getIt(), second.getIt()], [1, 2]);
  assert.equal(Symbol.for("polylisp") in globalThis, false);
});

test("run follows imports, through readFile and importModule", async () => {
  const files = { "lib/twice.shen": "(define twice X -> (* 2 X))", "app/script.hcl": "(set module.exports 7)" };
  const options = { filename: "app/main.hcl", readFile: (path) => files[path], importModule: async () => ({ n: 21 }) };
  const source = '(import (twice) "../lib/twice.shen") (import (n) "numbers") (console.log (twice n))';
  assert.deepEqual(await logs(source, options), ["42"]);
  assert.deepEqual(await logs('(import ((default n)) "./script.hcl") (console.log n)', options), ["7"]);
  await assert.rejects(run('(import (thrice) "../lib/twice.shen")', options), /main\.hcl:1:10: .* does not export `thrice`/);
});

test("run rejects with errors that are placed in the Lisp", async () => {
  const syntax = await run("\n(print", { filename: "x.dax" }).catch((error) => error);
  assert.ok(syntax instanceof CompileError);
  assert.equal(syntax.diagnostics[0].line, 2);
  const thrown = await run("(def f (# (x)\n  (x.y.z)))\n(f 1)", { filename: "x.hcl" }).catch((error) => error);
  assert.ok(thrown instanceof TypeError);
  assert.match(thrown.stack, /at f \(x\.hcl:2:\d+\)\n\s+at x\.hcl:3:/);
  await assert.rejects(run("(defn f [] (f)) (f)", { lang: "pocket", stepBudget: 1000 }), /budget of 1000 steps/);
});
