// The Pocket and JSON Lisp APIs give a program the meaning that `run` and the originals give it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { format } from "node:util";
import * as original from "pocket-lisp";
import * as originalLibrary from "pocket-lisp-stdlib";
import { run } from "polylisp";
import { interpret } from "polylisp/json";
import * as pocket from "polylisp/pocket";
import * as library from "polylisp/pocket/stdlib";
import { parseCases } from "./support/cases.js";
import { runner } from "./support/pocket.js";
import { chooser } from "./support/random.js";

const SEED = Number(process.env.SEED ?? 1);
const COUNT = Number(process.env.COUNT ?? 300);

/** Each runs a source, and gives what it prints to `log`. */
const EMBEDDED = {
  json: (source, log) => interpret(source, { print: log }),
  pocket: (source, log) => runner(pocket, library, { stdout: (value) => log(`${value ?? "Nothing"}`) })(source),
};

const compiled = (lang) => (source, log) => run(source, { lang, globals: { console: { log } } });

async function printedBy(way, source) {
  const lines = [];
  try {
    await way(source, (...values) => void lines.push(format(...values)));
  } catch {
    lines.push("an error");
  }
  return lines.join("\n");
}

for (const [lang, way] of Object.entries(EMBEDDED)) {
  test(`the cases of ${lang} pass through its API`, async () => {
    const folder = join(import.meta.dirname, "../../tests/cases", lang);
    const all = readdirSync(folder).flatMap((file) => parseCases(readFileSync(join(folder, file), "utf8")));
    const plain = all.filter(({ sections }) => Object.keys(sections).every((key) => ["program", "stdout", "note"].includes(key)));
    assert.ok(plain.length > 30);
    for (const { name, sections } of plain) assert.equal((await printedBy(way, sections.program)).trimEnd(), sections.stdout.trimEnd(), name);
  });
}

/** Well-typed expressions that keep clear of the original's defects. */
function pocketExpressions({ below, pick, some }) {
  const LEAVES = {
    N: () => pick([below(9), below(9), -below(99), `${below(50)}.${below(100)}`, "n"]),
    Q: () => `${below(19) - 9}/${1 + below(9)}`,
    S: () => pick(['"a"', '"B c"', '""', ":key", '"ab"']),
    B: () => pick([true, false]),
    V: () => `[${some(4, LEAVES.N).join(" ")}]`,
    T: () => `(Set ${LEAVES.V()})`,
    F: () => pick(["abs", "negate", "(+ 2)", "floor"]),
  };
  const RULES = {
    N: `(+ N N);(- N N);(* N N);(/ N N);(min N N);(max N N);(round N);(ceil N);(trunc N);(modulo N 7);(sum V);(prod V);(count V)
      (count S);(count T);(head V);(get V N);(get {:a N :b S} :a);(reduce N + V);(reduce N - T);(F N);((fn [n m] (- n m)) N N)
      (((fn [a b] (* a b)) 3) N);(fraction-2-number Q);(if B N N);(do N N);(case N ((> 3) N) ((== 5) N) (:else N));(copy N)
      ((fn [] (do (def k N) (+ k k))));((const 4) n);(sqrt (abs N));(pow N 2)`,
    Q: "(+ Q Q);(- Q Q);(* Q Q);(/ Q Q);(negate Q);(reciprocal Q);(FractionNumber 6 (+ 1 (count V)));(number-2-fraction 1 (min 99 (abs N)))",
    S: "(+ S S);(str N);(str V);(str Q);(str {:k T :j B});(typeof V);(typeof Q);(get S 1);(join-with S [S S]);(join (keys {S N S N}));(num-list S V);(to-json {:a [S] :q Q});(str (maybe N))",
    B: "(< N N);(<= N N);(== N N);(> Q Q);(>= S S);(!= B B);(< B B);(and B B);(or B B);(not B);(contains N V);(contains N T);(contains S S)",
    V: "[N N];(+ V V);(tail V);(reverse V);(map F V);(filter (< 2) V);(slice V N N);(intersperse N V);(set-2-list T);(values {:a N :b N});(deep-copy V)",
    T: "(Set V);(set-union T T);(set-diff T T);(set-intersection T T);(set-symmetric-difference T T);(map F T);(filter (> 4) T)",
    F: "(fn [n] N);(if B F F)",
  };
  const make = (type, depth) =>
    depth === 0 ? LEAVES[type]() : pick(RULES[type].split(/;|\n\s*/)).replace(/\b[NQSBVTF]\b/g, (part) => make(part, below(depth)));
  return () => `(def n 3) (print ${make(pick([..."NNQSBVT"]), 4)})`;
}

test("random Pocket programs print the same in every way of running them", async () => {
  const on = (language, values) => (source, log) => runner(language, values, { stdout: (value) => log(`${value}`) })(source);
  const next = pocketExpressions(chooser(SEED));
  let sound = 0;
  for (let count = 0; count < COUNT; count++) {
    const source = next();
    const wanted = await printedBy(on(original, originalLibrary), source);
    if (wanted !== "an error") sound++;
    for (const way of [EMBEDDED.pocket, on(pocket, originalLibrary), compiled("pocket")]) assert.equal(await printedBy(way, source), wanted, source);
  }
  assert.ok(sound > COUNT / 2);
});

/** Programs full of late, repeated and conditional definitions. Every function counts `n` down. */
function jsonPrograms({ below, pick, some }) {
  const variable = () => pick(["a", "b", "c"]);
  const lambda = (depth) => [["n", ...some(2, variable)], ["if", [">", "n", 0], form(depth), form(0)]];
  function form(depth) {
    if (depth === 0) return pick([variable(), variable(), "n", below(3), null, ["quote", [1, "a"]]]);
    const inner = () => form(below(depth));
    return pick([
      () => [pick(["f", "g"]), ["-", "n", 1], ...some(2, inner)],
      () => ["def", variable(), inner()],
      () => ["do", ["defn", pick(["f", "g"]), ...lambda(depth - 1)], inner()],
      () => [["fn", [variable()], inner()], inner()],
      () => ["if", inner(), inner(), inner()],
      () => [pick(["do", "list", "and", "or", "+", "*", "=", "<", "maybe"]), inner(), inner()],
      () => ["map", ["fn", [variable()], inner()], ["list", inner(), inner()]],
      () => ["apply", ["partial", "list", inner()], ["list", inner()]],
      () => [pick(["->a", "->>"]), inner(), ["list", inner()]],
      () => ["print", inner(), variable()],
    ])();
  }
  const definition = (name) => ["defn", name, ...lambda(3)];
  return () => JSON.stringify(["do", ["def", "n", 3], definition("f"), definition("g"), ["print", form(4), form(4), "a", "b"]]);
}

test("random JSON Lisp programs print the same through the API as compiled whole", async () => {
  const next = jsonPrograms(chooser(SEED));
  for (let count = 0; count < COUNT; count++) {
    const source = next();
    assert.equal(await printedBy(EMBEDDED.json, source), await printedBy(compiled("json"), source), source);
  }
});
