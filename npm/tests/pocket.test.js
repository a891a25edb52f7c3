import assert from "node:assert/strict";
import { test } from "node:test";
import { Decimal } from "decimal.js";
import * as original from "pocket-lisp";
import * as originalLibrary from "pocket-lisp-stdlib";
import * as pocket from "polylisp/pocket";
import * as library from "polylisp/pocket/stdlib";
import { runner } from "./support/pocket.js";

const { Interpreter, Parser, RuntimeError, Scanner } = pocket;
const { plBool, plNumber, plString, plVector } = library;
const ours = (options) => runner(pocket, library, options);
const parse = (source) => new Parser(new Scanner(source)).parse();

/** Where the source fails, as `LINE:TEXT`, and why. */
function failure(run, source) {
  try {
    run(source);
  } catch (error) {
    assert.ok(error instanceof RuntimeError);
    const { line, startIndex } = error.position;
    return `${line}:${source.slice(startIndex, startIndex + 4)} ${error.message}`;
  }
  return assert.fail(`${source} did not fail`);
}

function membersOf(object) {
  const inherited = Object.getPrototypeOf(object);
  return [Object.prototype, Function.prototype].includes(object) ? [] : [...Object.getOwnPropertyNames(object), ...membersOf(inherited)];
}

test("every export, standard name and method of the originals is there", () => {
  const names = (module) => Object.keys(module).filter((name) => !["default", "__esModule"].includes(name)).sort();
  assert.deepEqual(names(pocket), names(original));
  assert.deepEqual(names(library), names(originalLibrary));
  const arities = ({ runtime }) => Object.fromEntries(Object.entries(runtime).map(([name, value]) => [name, value.length]));
  assert.deepEqual(arities(library), arities(originalLibrary));

  const theirs = runner(original, originalLibrary);
  for (const source of ["true", "1", "1/2", '"a"', "[1]", "{:a 1}", "(Set [1])", "(maybe 1)", "(maybe (nothing))", "+"]) {
    const globals = { nothing() {} };
    const [mine, wanted] = [ours({ globals })(source), runner(original, originalLibrary, { globals })(source)];
    assert.deepEqual(membersOf(Object.getPrototypeOf(wanted)).filter((name) => !(name in mine)), [], source);
    assert.deepEqual(membersOf(wanted.constructor).filter((name) => !(name in mine.constructor)), [], source);
    assert.equal(mine.constructor.kind, wanted.constructor.kind);
  }
  assert.deepEqual(ours().interpreter.getGlobalNames().sort(), theirs.interpreter.getGlobalNames().sort());
});

test("tokens and syntax trees are the original's", () => {
  const source = '; é\r\n(def s "😀\\"")\r\n[1 -2.5 3/4 true :k] {:a false}\n#(+ %2 1) ';
  const place = ({ startIndex, endIndex, line }) => [startIndex, endIndex, line];
  const tree = ({ kind, value, position }) => [kind, kind === "list" ? value.map(tree) : value, place(position)];
  const [mine, wanted] = [pocket, original].map(({ Parser, Scanner }) => ({
    tokens: new Scanner(source).scanAllToken().map(({ type, value, position }) => [type, value, place(position)]),
    trees: new Parser(new Scanner(source)).parse().program.map(tree),
  }));
  assert.deepEqual(mine, wanted);
  const { start, end, length } = parse("1\n  name").program[1].position;
  assert.deepEqual([start, end, length], [2, 6, 4]);
});

test("whatever is wrong with a text is an error of `parse`", () => {
  const placed = (source) => parse(source).errors.map(({ position }) => position.startIndex);
  assert.deepEqual(["1 (a [", '1 "a', "1 3/0", "#(a #(b))", "#[1]", "1 #", "(".repeat(9999)].map(placed), [[5], [2], [2], [4], [0], [2], [2000]]);
  assert.equal(parse("1 2 )").program.length, 2);
  const Int = { parser: () => assert.fail("too big") };
  const [{ message, position }] = new Parser(new Scanner("(a 12)"), { Int }).parse().errors;
  assert.deepEqual([message, position.startIndex], ["too big", 3]);
});

test("programs can be cut, joined and changed", () => {
  const interpreter = new Interpreter({ globals: { minus: (a, b) => a - b } });
  const program = [...parse("(def a 5)").program, ...parse("(minus a 1) (minus a 2)").program];
  assert.equal(interpreter.interpret(program), 3);
  program.pop();
  assert.equal(interpreter.interpret(program), 4);
  assert.equal(interpreter.execLiteral(program[1]), 4);
});

test("an error is placed at the form that failed, in whichever source that is", () => {
  const run = ours();
  assert.match(failure(run, '1\n(+ (abs 1)\n"a")'), /^2:\(\+ \( `\+` cannot be used on a Number and a String/);
  assert.match(failure(run, "(map (fn [x] (if (== x 1) x (str x))) [1 2])"), /^1:\(map .* one type/);
  assert.match(failure(run, "(do\n(if (abs 1) 2 3))"), /^2:\(if {2}a condition/);
  assert.match(failure(run, "((abs 1) 2)"), /^1:\(\(ab only a function/);
  assert.match(failure(run, "(def + 1)"), /^1:\(def `\+` is locked/);
  assert.match(failure(run, "(def early 1) (if true)"), /^1:\(if {2}`if` takes 3/);
  assert.equal(`${run("early")}`, "1");
  run("\n\n(defn half [n] (/ n 0))");
  assert.throws(() => run("(half 1)"), ({ position }) => position.line === 3 && position.source.includes("defn"));
  assert.match(failure(run, "(defn down [n] (+ 1 (down n))) (down 1)"), /call stack/);
  const cause = new URIError("no");
  assert.throws(() => ours({ globals: { fail: () => assert.fail(cause) } })("(fail)"), { message: "no", cause });
});

test("the core forms can be replaced, by the host or by an earlier program", () => {
  const { program } = parse("(do 1 2)");
  assert.equal(new Interpreter().interpret(program), 2);
  assert.equal(new Interpreter({ globals: { do: (a, b) => a + b } }).interpret(program), 3);
  const run = ours();
  run("(defn if [a b] b)");
  assert.equal(`${run("(if 1 7)")}`, "7");
});

test("a host's own classes and callable objects work", () => {
  class Money {
    static kind = "Money";
    constructor(cents) {
      this.cents = cents;
    }
    add = (other) => new Money(this.cents + other.cents);
    equals = (other) => plBool(this.cents === other.cents);
    toString = () => `${this.cents}c`;
  }
  const tally = { arity: -1, call: (interpreter, globals, values) => plVector(...values.map((it) => interpreter.execLiteral(it, globals))) };
  const run = ours({ globals: { tally, cents: (n) => new Money(n.value), scale: (n) => (m) => n.multiple(m) } });
  assert.equal(`${run("(Set (tally (+ (cents 1) (cents 2)) (cents 3)))")}`, "[3c]");
  assert.match(failure(run, "(* (cents 1) (cents 2))"), /a Money and a Money/);
  assert.equal(`${run("(scale 2 4)")}`, "8");
});

test("a Number crosses with all its digits", () => {
  const long = "0.12345678901234567890123";
  assert.deepEqual([long, new Decimal(long), "1e3", "0x10", 0.1, NaN].map((it) => `${plNumber(it)}`), [long, long, "1000", "16", "0.1", "NaN"]);
  assert.equal(`${plNumber(plNumber(1).data.div(3))}`, "0.3333333333333333");
  assert.throws(() => plNumber("pear"), /`pear` is not a number/);
  assert.equal(JSON.stringify(ours()("{:a [1.5] :b 1/2}")), '{"a":[1.5],"b":{"numerator":1,"denominator":2}}');
});

test("no name or key leads to the host", () => {
  const run = ours();
  for (const name of ["constructor", "__proto__", "toString", "length", "call"]) {
    assert.match(failure(run, name), /is not defined/);
    for (const holder of ["{}", "[1]", "+", "1", "(maybe 1)"]) assert.throws(() => run(`(get ${holder} "${name}")`), RuntimeError);
    assert.equal(`${run(`(get "text" "${name}")`)}`, "");
    assert.equal(`${run(`(def ${name} {:${name} 1}) ${name}`)}`, `{${name} -> 1}`);
    assert.deepEqual(Object.keys(run(name).toJSON()), [name]);
  }
  assert.equal(`${run("((fn [nodes globals $at eval] (+ nodes (+ globals (+ $at eval)))) 1 2 3 4)")}`, "10");
});

test("a step budget stops loops and data that doubles, and is fresh at each entry", () => {
  const again = { again(f) { return this.interpret(parse("(spin)").program) ?? f; } };
  const run = ours({ stepBudget: 10_000, globals: again });
  run("(defn spin [] (spin)) (defn times [n f x] (if (== n 0) x (times (- n 1) f (f x))))");
  const endless = ["(spin)", "(again 1)", '(times 99 #(+ %1 %1) "ab")', "(times 99 #(+ %1 %1) [1])", "(str (times 99 (fn [v] [v v]) 1))"];
  for (const source of endless) assert.throws(() => run(source), /budget of 10000 steps/, source);
  for (let round = 0; round < 9; round++) assert.equal(`${run("(times 4000 (+ 1) 0)")}`, "4000");
  assert.throws(() => run.interpreter.evalFn(run("spin"), []), /budget/);
  assert.equal(`${ours()("(defn f [n] (if (== n 0) :done (f (- n 1)))) (f 100000)")}`, "done");
  assert.throws(() => ours({ stepBudget: -1 }), /stepBudget/);
});

test("large and deep programs run", () => {
  assert.equal(`${ours()(`(count [${"1 ".repeat(70_000)}])`)}`, "70000");
  assert.equal(`${ours()(`${"(+ 1 ".repeat(500)}0${")".repeat(500)}`)}`, "500");
});

test("each library works on the other's interpreter", () => {
  const source = `(defn fib [n] (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (case (reduce 0 + (map fib (filter (< 2) [1 5 10]))) ((== 0) :none) ((== 60) (str {:a 1/3 :b ((const 0.5))})) (:else :other))`;
  assert.deepEqual(runner(pocket, originalLibrary)(source), originalLibrary.plString("{a -> 1/3, b -> 0.5}"));
  assert.deepEqual(runner(original, library)(source), plString("{a -> 1/3, b -> 0.5}"));
});
