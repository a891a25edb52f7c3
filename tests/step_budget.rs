//! The step budget of Pocket Lisp and JSON Lisp.

mod support;

use support::{ENGINES, Folder, Outcome};

fn run(file: &str, program: &str, engine: &str, budget: &str) -> Outcome {
    let arguments = ["run", "--engine", engine, "--step-budget", budget, file];
    Folder::with(&[(file, program)]).polylisp(&arguments)
}

#[test]
fn each_call_is_one_step() {
    let pocket = "(defn a [n] (if (== n 0) (print n) (b (- n 1)))) (defn b [n] (a n)) (a 50)";
    let json =
        r#"["defn", "a", ["f", "n"], ["if", "n", ["f", "f", ["-", "n", 1]], 0]] ["a", "a", 100]"#;
    for engine in ENGINES {
        for (file, program) in [("main.pocket", pocket), ("main.ljsp", json)] {
            run(file, program, engine, "101").success();
            let error = run(file, program, engine, "100").failure();
            assert!(error.contains("budget of 100 steps") && error.contains(file), "{error}");
        }
    }
}

#[test]
fn data_that_doubles_is_charged_for() {
    let pocket = |start: &str, step: &str, end: &str| {
        let grow = format!("(defn grow [n x] (if (== n 0) {end} (grow (- n 1) {step})))");
        ("main.pocket", format!("{grow} (grow 60 {start})"))
    };
    let json = |start: &str, step: &str, end: &str| {
        let body = format!(r#"["if", "n", ["grow", ["-", "n", 1], {step}], {end}]"#);
        ("main.ljsp", format!(r#"["defn", "grow", ["n", "x"], {body}] ["grow", 60, {start}]"#))
    };
    let programs = [
        pocket(r#""a""#, "(+ x x)", "0"),
        pocket("[1]", "(+ x x)", "0"),
        pocket("2/3", "(* x x)", "0"),
        pocket("1", "[x x]", "(str x)"),
        pocket("negate", "((fn [f] #(f (f %1))) x)", "(x 1)"),
        json(r#""a""#, r#"["+", "x", "x"]"#, "0"),
        json(r#"["list", 1]"#, r#"["concat", "x", "x"]"#, "0"),
        json("1", r#"["list", "x", "x"]"#, r#"["<", "x", 1]"#),
        json("1", r#"["list", "x", "x"]"#, r#"["nth", {}, "x"]"#),
        json("1", r#"["list", "x", "x"]"#, r#"["print", "%j", "x"]"#),
    ];
    for (file, program) in programs {
        let error = run(file, &program, "embedded", "20000").failure();
        assert!(error.contains("budget of 20000 steps"), "{program}\n{error}");
    }
}

#[test]
fn a_macro_has_a_budget_too() {
    let program = r#"["defn", "spin", [], ["spin"]] ["defmacro", "m", [], ["spin"]] ["m"]"#;
    let error = run("main.ljsp", program, "embedded", "1000").failure();
    assert!(error.contains("budget of 1000 steps"), "{error}");
}

#[test]
fn built_output_keeps_its_budget() {
    let folder = Folder::with(&[("main.pocket", "(defn spin [] (spin)) (spin)")]);
    folder.polylisp(&["build", "--step-budget", "1000", "main.pocket", "-o", "main.mjs"]).success();
    assert!(folder.node(&["main.mjs"]).failure().contains("budget of 1000 steps"));
}
