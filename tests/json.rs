//! What the cases cannot show of JSON Lisp.

mod support;

use support::{BINARY, ENGINES, Folder, repository};

#[test]
fn exports_are_javascript_values_and_functions() {
    let library = r#"["def", "sizes", {"small": [1, 2]}]
        ["defn", "through", ["f", "n"], ["if", ["=", "n", 0], "done", ["f", "f", ["-", "n", 1]]]]
        ["defn", "read-key", ["object"], ["list", [".", "object", "own"], [".", "object", "secret"]]]"#;
    // The wrapper passes its `this` on, and must never see anything but a final result.
    let driver = r#"import * as m from "./library.ljsp";
        console.log(m.sizes, m.through(m.through, 100000));
        const results = new Set();
        function wrapper(...values) {
          const result = m.through.apply(this, values);
          results.add(result);
          return result;
        }
        console.log(m.through(wrapper, 300), [...results]);
        console.log(m.readKey(Object.assign(Object.create({ secret: 1 }), { own: 2 })));"#;
    let folder = Folder::with(&[("library.ljsp", library), ("driver.mjs", driver)]);
    for engine in ENGINES {
        let output = folder.polylisp(&["run", "--engine", engine, "driver.mjs"]).success();
        assert_eq!(output, "{ small: [ 1, 2 ] } done\ndone [ 'done' ]\n[ 2, undefined ]\n");
    }
}

#[test]
fn wide_and_deep_programs_run() {
    let numbers: String = (0..100_000).map(|n| format!(", {n}")).collect();
    let nested = format!("{}0{}", r#"["+", 1, "#.repeat(1_000), "]".repeat(1_000));
    let program = format!(
        r#"["print", ["+"{numbers}], ["apply", "+", ["list"{numbers}]], ["do"{numbers}], {nested}]"#
    );
    let folder = Folder::with(&[("main.ljsp", &program)]);
    for engine in ENGINES {
        let output = folder.polylisp(&["run", "--engine", engine, "main.ljsp"]).success();
        assert_eq!(output, "4999950000 4999950000 99999 1000\n");
    }
}

#[test]
fn built_output_with_macros_runs_alone() {
    let program = r#"["defmacro", "flip", ["forms"], ["reverse", "forms"]] ["flip", 3, "print"]"#;
    let folder = Folder::with(&[("main.ljsp", program)]);
    folder.polylisp(&["build", "main.ljsp", "-o", "main.mjs"]).success();
    assert_eq!(folder.node(&["main.mjs"]).success(), "3\n");
}

#[test]
fn the_javascript_is_direct() {
    let program = r#"
        ["defn", "fib", ["n"], ["if", ["<", "n", 2], "n", ["+", ["fib", ["-", "n", 1]], ["fib", ["-", "n", 2]]]]]
        ["defn", "even?", ["n"], ["if", ["=", "n", 0], true, ["odd?", ["-", "n", 1]]]]
        ["defn", "odd?", ["n"], ["if", ["=", "n", 0], false, ["even?", ["-", "n", 1]]]]
        ["defn", "total", ["orders"], ["reduce", "+", 0, ["map", ["fn", ["o"], [".", "o", "net"]], "orders"]]]
        ["defn", "perhaps", ["flag"], ["do", ["if", "flag", ["def", "found", 1]], "found"]]"#;
    let folder = Folder::with(&[("main.ljsp", program)]);
    folder.polylisp(&["build", "main.ljsp", "-o", "main.mjs", "--no-source-map"]).success();
    let code = folder.read("main.mjs");
    insta::assert_snapshot!(code[code.find("function fib").unwrap()..]);
}

#[test]
fn check_explains_each_mistake() {
    let programs = [
        r#"[01, 1., 'a', "\x", 1] // note"#,
        r#"["list" 1]"#,
        r#"["list", 1,]"#,
        r#"["list"], ["list"]"#,
        r#"{"a", 1}"#,
        r#"{1: 2}"#,
        r#"{"a"}"#,
        r#"["fn", "x", "x"]"#,
        r#"["def", 1, 2]"#,
        r#"["defn", "double", ["x"], ["doubel", []], "x"]"#,
    ];
    let check =
        |program| Folder::with(&[("main.ljsp", program)]).polylisp(&["check", "main.ljsp"]).stderr;
    insta::assert_snapshot!(programs.map(check).join("\n"));
}

#[test]
fn random_definitions_mean_what_an_interpreter_makes_of_them() {
    let oracle = repository().join("tests/oracles/json-scopes.js");
    let report = Folder::with(&[]).node(&[oracle.to_str().unwrap(), "2024", "300", BINARY]);
    assert_eq!(report.success(), "300 programs\n");
}
