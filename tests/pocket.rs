//! What the cases cannot show of Pocket Lisp.

mod support;

use support::{ENGINES, Folder, repository};

/// Calls each exported expression, and prints its text as the oracle does.
const DRIVER: &str = r#"import * as expressions from "./expressions.pocket";
for (let index = 0; `e${index}` in expressions; index++) {
  try { console.log(expressions[`e${index}`]()); } catch { console.log("error"); }
}"#;

#[test]
fn random_arithmetic_agrees_with_the_published_packages() {
    let folder = Folder::with(&[("driver.mjs", DRIVER)]);
    let oracle = repository().join("tests/oracles/pocket-arithmetic.js");
    let table = folder.node(&[oracle.to_str().unwrap(), "2024", "3000"]).success();
    let rows: Vec<(&str, &str)> = table.lines().filter_map(|row| row.split_once('\t')).collect();
    assert!(rows.len() > 2_900, "the oracle gave only {} rows", rows.len());
    let define = |(index, (expression, _)): (usize, &(&str, &str))| {
        format!("(defn e{index} [] (str {expression}))\n")
    };
    folder.write("expressions.pocket", rows.iter().enumerate().map(define).collect::<String>());
    for engine in ENGINES {
        let output = folder.polylisp(&["run", "--engine", engine, "driver.mjs"]).success();
        assert_eq!(output.lines().count(), rows.len());
        for (found, (expression, expected)) in output.lines().zip(&rows) {
            assert_eq!(found, *expected, "{expression} on {engine}");
        }
    }
}

#[test]
fn strings_are_ordered_as_node_orders_them() {
    let driver = r#"import { order } from "./order.mjs";
        const letters = [..."aAbBeEzZsSoOuU019 _-.,!?(/@+$éÉèêëáñöÖőüűçßøłæ"];
        let seed = 7;
        const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
        const word = () => Array.from({ length: below(4) }, () => letters[below(letters.length)]).join("");
        for (let round = 0; round < 20000; round++) {
          const [a, b] = [word(), word()];
          for (const other of [b, a.toUpperCase(), a.normalize("NFD").replace(/\p{M}/gu, "")]) {
            if (order(a, other) !== Math.sign(a.localeCompare(other, "en"))) console.log([a, other]);
          }
        }"#;
    let order = "(defn order [a b] (if (< a b) -1 (if (> a b) 1 0)))";
    let folder = Folder::with(&[("order.pocket", order), ("driver.mjs", driver)]);
    folder.polylisp(&["build", "order.pocket", "-o", "order.mjs"]).success();
    assert_eq!(folder.node(&["driver.mjs"]).success(), "");
}

#[test]
fn exports_cross_as_plain_data() {
    let library = r#"(def rate 0.27) (def half 1/2) (def tags (Set ["a" "a"]))
        (def odd {"__proto__" [1] :none (maybe (print "loaded")) :some (maybe 0.5)})
        (if false (def never 1) 0)
        (defn with-tax [order] {:net (get order :net) :gross (* (get order :net) (+ 1 rate))})
        (defn add [a b] (+ a b))
        (defn each [f items] (map f items))"#;
    let driver = r#"import * as m from "./library.pocket";
        console.log(m.rate, m.half, m.tags, JSON.stringify(m.odd), m.never);
        console.log(m.withTax({ net: 19.99 }), m["with-tax"] === m.withTax);
        console.log([0.1, 0.7].map(m.add(0.2)), m.add(m.half, m.half), m.add([1], [2]));
        console.log(m.each((item) => item.n * 2, [{ n: 0.5 }]), m.each((f) => f === m.add, [m.add]));
        const cyclic = [];
        cyclic.push(cyclic);
        for (const bad of [cyclic, [1, "a"]]) {
          try { m.add(bad, bad); } catch (error) { console.log(error.message); }
        }"#;
    let expected = r#"loaded
0.27 { numerator: 1, denominator: 2 } [ 'a' ] {"__proto__":[1],"some":0.5} undefined
{ net: 19.99, gross: 25.3873 } true
[ 0.3, 0.9 ] { numerator: 1, denominator: 1 } [ 1, 2 ]
[ 1 ] [ true ]
data that holds itself cannot be passed to Pocket Lisp
the items of a Vector must have one type, but here are a Number and a String
"#;
    let folder = Folder::with(&[("library.pocket", library), ("driver.mjs", driver)]);
    for engine in ENGINES {
        assert_eq!(folder.polylisp(&["run", "--engine", engine, "driver.mjs"]).success(), expected);
    }
}

#[test]
fn wide_and_deep_programs_run() {
    let repeat = |count: usize, piece: &dyn Fn(usize) -> String| -> String {
        (0..count).map(piece).collect()
    };
    let program = [
        format!("(print (sum [{}]))", repeat(100_000, &|n| format!("{n} "))),
        format!("(print (do {}))", repeat(20_000, &|n| format!("(def x {n}) "))),
        format!("(defn pick [n] (case n {}))", repeat(5_000, &|n| format!("((== {n}) {n}) "))),
        repeat(2_000, &|n| {
            format!("(defn s{n} [k] (if (== k 0) {n} (s{} (- k 1))))", (n + 1) % 2_000)
        }),
        format!("(print (pick 4999) (s0 20001) {}0{})", "(+ 1 ".repeat(1_000), ")".repeat(1_000)),
    ];
    let folder = Folder::with(&[("main.pocket", &program.join("\n"))]);
    for engine in ENGINES {
        let output = folder.polylisp(&["run", "--engine", engine, "main.pocket"]).success();
        assert_eq!(output, "4999950000\n19999\n4999 1 1000\n");
    }
}

#[test]
fn the_javascript_is_direct() {
    let program = r#"
        (defn fib [n] (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
        (defn total [n sum] (if (== n 0) sum (do (def next (- n 1)) (total next (+ sum 0.5)))))
        (defn tick [n] (case n ((== 0) "tick") (:else (tock (- n 1)))))
        (defn tock [n] (if (== n 0) "tock" (tick (- n 1))))
        (defn twice [f x] (f (f x)))
        (defn area [shape] (reduce 1 * (map (+ 1) (get shape :sides))))"#;
    let folder = Folder::with(&[("main.pocket", program)]);
    folder.polylisp(&["build", "main.pocket", "-o", "main.mjs", "--no-source-map"]).success();
    let code = folder.read("main.mjs");
    insta::assert_snapshot!(
        code[code.find("const n0_5").unwrap()..code.find("const exportedFib").unwrap()]
    );
}

#[test]
fn check_explains_each_mistake() {
    let programs = [
        "(print 1.)\n(print 2/)\n(print :)\n(print @)\n;# open",
        "(if true 1)\n(fn (x) x)\n(def 1 2)\n()\n#[1]\n#(#(%1))\n#(%999)\n(case 1 2)",
        "(defn area [width] (* widht 2))\n(def sum 1)",
    ];
    let check = |program| {
        Folder::with(&[("main.pocket", program)]).polylisp(&["check", "main.pocket"]).stderr
    };
    insta::assert_snapshot!(programs.map(check).join("\n"));
}
