// Usage: node pocket-arithmetic.js SEED COUNT
// Prints random Pocket expressions, each with a tab and what the published packages make of it.

import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { Interpreter, Parser, Scanner } = require("pocket-lisp");
const { literals, plNumber, runtime, utils } = require("pocket-lisp-stdlib");
const Decimal = require("decimal.js");

let state = Number(process.argv[2]);

/** @param {number} limit A whole number from 0 up to it. */
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}

/** @template T @param {T[]} choices */
const pick = (choices) => choices[below(choices.length)];
/** @param {number} most */
const digits = (most) => Array.from({ length: 1 + below(most) }, () => below(10)).join("");
const sign = () => pick(["", "", "-"]);

const NUMBERS = [
  () => `${sign()}${below(10)}`,
  () => `${sign()}${digits(4)}`,
  () => `${sign()}${digits(20)}`,
  () => `${sign()}${digits(3)}.${digits(3)}`,
  () => `${sign()}0.${digits(18)}`,
  () => `${sign()}${digits(12)}.${digits(12)}`,
  () => `${sign()}0.${"0".repeat(below(70))}${digits(17)}`,
  () => `${sign()}${digits(17)}${"0".repeat(below(70))}`,
  () => `${sign()}${digits(15)}.5`,
  () => `${sign()}${pick(["0.", "9", "9.", "1.0"])}${pick(["9", "0"]).repeat(below(18))}${digits(1)}`,
  () => `${sign()}${2n ** 53n + BigInt(below(7) - 3)}`,
  () => pick(["E", "LN2", "LN10", "LOG2E", "LOG10E", "PI", "SQRT1_2", "SQRT2"]),
];
const OF_ONE = `negate abs sign floor ceil round trunc sqrt cbrt exp log log2 log10 deg2rad rad2deg
  sin cos tan asin acos atan asinh acosh atanh`.split(/\s+/);
const OF_TWO = "+ - * / + - * / modulo min max pow atan2".split(" ");
const COMPARISONS = "== != < <= > >=".split(" ");

/** @param {number} depth @returns {string} */
function number(depth) {
  if (depth === 0) return pick(NUMBERS)();
  const operand = () => number(below(depth));
  return pick([
    () => `(${pick(OF_ONE)} ${operand()})`,
    () => `(${pick(OF_ONE)} ${operand()})`,
    () => `(${pick(OF_TWO)} ${operand()} ${operand()})`,
    () => `(${pick(OF_TWO)} ${operand()} ${operand()})`,
    () => `(${pick(["floor", "round"])} (/ ${operand()} ${operand()}))`,
    () => `(pow ${operand()} ${sign()}${below(40)})`,
    () => `(${pick(["sum", "prod"])} [${operand()} ${operand()} ${operand()}])`,
    () => `(fraction-2-number ${fraction(1)})`,
  ])();
}

/**
 * The parts stay small: the original's fractions are doubles, and inexact beyond 2^53.
 * @param {number} depth @returns {string}
 */
function fraction(depth) {
  if (depth === 0) return `${sign()}${below(1000)}/${1 + below(1000)}`;
  const operand = () => fraction(below(depth));
  return pick([
    () => `(${pick(["+", "-", "*", "/"])} ${operand()} ${operand()})`,
    () => `(${pick(["negate", "reciprocal"])} ${operand()})`,
    () => `(FractionNumber ${sign()}${below(100)} ${sign()}${below(100)})`,
    () => `(number-2-fraction ${below(4)} ${sign()}${below(3)}.${digits(5)})`,
  ])();
}

/** @type {(() => string)[]} */
const EXPRESSIONS = [
  () => number(1),
  () => number(1),
  () => number(2),
  () => number(3),
  () => fraction(2),
  () => `(${pick(COMPARISONS)} ${number(below(2))} ${number(below(2))})`,
  () => `(${pick(COMPARISONS)} ${fraction(1)} ${fraction(1)})`,
  () => `(${pick(OF_TWO)} ${number(0)} ${fraction(0)})`,
];

/** Thrown for an operation that would keep the original busy for minutes. */
class TooLarge extends Error {}

const Wide = Decimal.clone({ precision: 400 });

/**
 * `sin` or `cos` without the defect that every whole angle is taken for a multiple of PI.
 * @param {"sin" | "cos"} name
 */
const sinusoid = (name) => (/** @type {any} */ angle) => {
  const halfTurns = new Wide(angle.data).div(runtime.PI.data);
  if (!halfTurns.isInteger()) return plNumber(angle.data[name]());
  return plNumber(name === "sin" ? 0 : 1 - 2 * halfTurns.mod(2).abs().toNumber());
};

const globals = {
  ...runtime,
  sign: (/** @type {any} */ x) => (x.data.isZero() ? x : runtime.sign(x)),
  sin: sinusoid("sin"),
  cos: sinusoid("cos"),
  // The original takes the cosine from the sine, and so loses digits near a right angle.
  tan(/** @type {any} */ angle) {
    const found = runtime.tan(angle);
    return found.data.abs().gt(1000) ? plNumber(new Wide(angle.data).tan().toSD(16).toString()) : found;
  },
};
for (const name of [...OF_ONE, ...OF_TWO].filter((name) => /^(a?(sin|cos|tan)|mod)/.test(name))) {
  const original = globals[name];
  /** @param {any[]} operands */
  const guarded = (...operands) => {
    if (operands.some((operand) => Math.abs(operand.data?.e) > 120)) throw new TooLarge("too large");
    return original(...operands);
  };
  globals[name] = Object.defineProperty(guarded, "length", { value: original.length });
}

for (let left = Number(process.argv[3]); left > 0; left--) {
  const expression = pick(EXPRESSIONS)();
  const { program } = new Parser(new Scanner(expression), literals).parse();
  try {
    console.log(`${expression}\t${new Interpreter({ globals, utils }, literals).interpret(program)}`);
  } catch (error) {
    if (/** @type {Error} */ (error).message !== "too large") console.log(`${expression}\terror`);
  }
}
