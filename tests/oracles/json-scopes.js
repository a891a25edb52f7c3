// Usage: node json-scopes.js SEED COUNT POLYLISP
// Builds random JSON Lisp programs full of late, repeated and conditional definitions in the current
// folder, and prints those that behave otherwise than under the plainest reading of the rules.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

let state = Number(process.argv[2]);

function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}

const pick = (choices) => choices[below(choices.length)];
const some = (most, make) => Array.from({ length: below(most + 1) }, make);
const variable = () => pick(["a", "b", "c", "a", "b", "c", "f"]);
const callee = () => pick(["f", "g", "h", "not"]);

/** Every function counts `n` down, so most programs end. */
function lambda(depth) {
  return [["n", ...some(2, variable)], ["if", [">", "n", 0], form(depth), form(1)]];
}

function form(depth) {
  if (depth === 0) return pick([variable, variable, callee, () => "n", () => below(3)])();
  const inner = () => form(below(2) ? depth - 1 : below(depth));
  const call = () => [below(9) ? callee() : inner(), ["-", "n", 1], ...some(2, () => form(below(2)))];
  return pick([
    call,
    call,
    call,
    () => ["def", variable(), inner()],
    () => ["def", callee(), ["fn", ...lambda(depth - 1)]],
    () => ["defn", callee(), ...lambda(depth - 1)],
    () => ["fn", ...lambda(depth - 1)],
    () => [["fn", [variable()], inner()], inner()],
    () => ["if", inner(), inner(), inner()],
    () => ["do", ...some(3, inner), inner()],
    () => ["do", ...some(3, () => ["defn", callee(), ...lambda(depth - 1)]), call()],
    () => [pick(["list", "and", "or"]), inner(), inner()],
    () => ["print", inner(), variable()],
  ])();
}

function interpret(program, print) {
  let fuel = 3000;
  const natives = new Map(
    Object.entries({
      print,
      list: (...items) => items,
      not: (value) => !value,
      and: (a, b) => a && b,
      or: (a, b) => a || b,
      "-": (a, b) => a - b,
      ">": (a, b) => a > b,
    }),
  );
  const evaluate = (form, scopes) => {
    if (fuel-- < 0) throw new RangeError("too long");
    if (!Array.isArray(form)) {
      const scope = scopes.find((scope) => scope.has(form));
      return scope ? scope.get(form) : form;
    }
    const [head, ...rest] = form;
    if (head === "defn") return evaluate(["def", rest[0], ["fn", ...rest.slice(1)]], scopes);
    if (head === "def") return scopes[0].set(rest[0], evaluate(rest[1], scopes)).get(rest[0]);
    if (head === "if") return evaluate(rest[evaluate(rest[0], scopes) ? 1 : 2], scopes);
    if (head === "do") return rest.map((step) => evaluate(step, scopes)).at(-1);
    if (head === "fn") {
      return (...values) => evaluate(rest[1], [new Map(rest[0].map((name, at) => [name, values[at]])), ...scopes]);
    }
    const f = evaluate(head, scopes);
    if (typeof f !== "function") throw new Error("is not a function");
    return f(...rest.map((operand) => evaluate(operand, scopes)));
  };
  evaluate(["do", ...program], [new Map(), natives]);
}

/** What a run prints, and whether it then calls something that is no function. */
async function transcript(run) {
  const lines = [];
  const show = (_, value) => (typeof value === "function" ? "(function)" : (value ?? `${value}`));
  try {
    await run((...values) => void lines.push(JSON.stringify(values, show)));
  } catch (error) {
    if (error.message === "too long") return undefined;
    lines.push(error.message.replace(/.*(is not a function)/, "$1"));
  }
  return lines.join("\n");
}

mkdirSync("programs");
const samples = [];
while (samples.length < Number(process.argv[3])) {
  const definitions = ["f", "g", "h"].filter(() => below(8)).map((name) => ["defn", name, ...lambda(3)]);
  const program = [["def", "n", 4], ...definitions, ...some(4, () => form(3)), ["print", form(2), "a", "b", "c"]];
  const expected = await transcript((print) => interpret(program, print));
  if (expected === undefined || expected.split("\n").length < 3) continue;
  const text = program.map((form) => JSON.stringify(form)).join("\n");
  writeFileSync(`programs/${samples.length}.ljsp`, text);
  samples.push({ text, expected });
}
execFileSync(process.argv[4], ["build", "programs", "-o", "built", "--no-source-map"], { stdio: "pipe", maxBuffer: 1e9 });

const { log } = console;
for (const [index, { text, expected }] of samples.entries()) {
  const found = await transcript((print) => {
    console.log = print;
    return import(pathToFileURL(`built/${index}.mjs`));
  });
  if (found !== expected) log(`${text}\nexpected:\n${expected}\nfound:\n${found}\n`);
}
log(`${samples.length} programs`);
