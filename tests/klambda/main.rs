//! Shen's back end: the code that comes out, its limits, `--kernel`, and the interop's coverage.

mod programs;
#[path = "../support/mod.rs"]
mod support;
mod suspension;

use support::{ENGINES, Folder, repository};

/// The functions of a built file, without the runtime before them and the definitions after.
fn functions_of(source: &str) -> String {
    let folder = Folder::with(&[("main.kl", source)]);
    folder.polylisp(&["build", "main.kl", "-o", "main.mjs", "--no-source-map"]).success();
    let built = folder.read("main.mjs");
    let is_own = |piece: &&str| piece.starts_with("function ") && !piece.starts_with("function $");
    built.split("\n\n").filter(is_own).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn a_call_is_plain_and_its_continuation_is_apart() {
    insta::assert_snapshot!(functions_of(
        "(defun fib (N) (if (< N 2) N (+ (fib (- N 1)) (fib (- N 2)))))"
    ));
}

#[test]
fn proved_checks_and_conversions_are_dropped() {
    insta::assert_snapshot!(functions_of(
        r#"(defun second (X)
             (let Long (and (cons? X) (cons? (tl X)))
               (cond ((and (cons? X) (cons? (tl X)) (number? (hd (tl X)))) (+ 1 (hd (tl X))))
                     (Long (let Name (cn "item " (str (hd X))) (= Name (hd (tl X)))))
                     (true Long))))"#
    ));
}

#[test]
fn recursion_under_a_cons_is_a_loop() {
    insta::assert_snapshot!(functions_of(
        "(defun join (Xs Ys) (if (cons? Xs) (cons (hd Xs) (join (tl Xs) Ys)) Ys))"
    ));
}

#[test]
fn built_code_goes_deep_and_waits_on_a_plain_node() {
    let program = r#"
        (defun depth (N) (if (= N 0) (do (js.sleep 1) 0) (+ 1 (depth (- N 1)))))
        (defun even (N) (or (= N 0) (odd (- N 1))))
        (defun odd (N) (and (> N 0) (thaw (freeze (even (- N 1))))))
        (defun endless (N) (+ 1 (endless N)))
        (js.log (depth 300000))
        (js.log (str (even 3000000)))
        (js.log (trap-error (endless 0) (lambda E (js.get E "name"))))"#;
    let folder = Folder::with(&[("main.kl", program)]);
    folder.polylisp(&["build", "main.kl", "-o", "main.mjs"]).success();
    let output = folder.node(&["--disallow-code-generation-from-strings", "main.mjs"]).success();
    assert_eq!(output, "300000\ntrue\nRangeError\n");
}

#[test]
fn a_program_that_meets_no_promise_makes_none() {
    let program = "(defun depth (N) (if (= N 0) 0 (+ 1 (depth (- N 1)))))";
    let probe = "import { createHook } from 'node:async_hooks'; import { depth } from './lib.mjs';
        let promises = 0;
        createHook({ init: (_, type) => (promises += type === 'PROMISE') }).enable();
        console.log(depth(100000), promises);";
    let folder = Folder::with(&[("lib.kl", program), ("probe.mjs", probe)]);
    folder.polylisp(&["build", "lib.kl", "-o", "lib.mjs"]).success();
    assert_eq!(folder.node(&["probe.mjs"]).success(), "100000 0\n");
}

#[test]
fn width_has_no_limit() {
    let each =
        |count: usize, piece: &dyn Fn(usize) -> String| (0..count).map(piece).collect::<String>();
    let program = format!(
        "(defun id (X) X)
         (defun size (Xs N) (if (cons? Xs) (size (tl Xs) (+ N 1)) N))
         (defun pick (X) (+ 1 (cond {})))
         (js.log (size (kl.list {}) 0))
         (js.log (pick 4999))",
        each(5000, &|n| format!("((= X (id {n})) {n}) ")),
        each(5000, &|n| format!("(id {n}) {n} ")),
    );
    let folder = Folder::with(&[("main.kl", &program)]);
    assert_eq!(folder.polylisp(&["run", "main.kl"]).success(), "10000\n5000\n");
}

#[test]
fn errors_point_at_the_form() {
    let reports = [
        "(defun f (X)\n  (let X))",
        "(cond (true))",
        "(lambda \"x\" 1)",
        "(defun f (X)\n  (+ 1 (hd X)))\n(f (cons pear ()))",
        "(defun f (X)\n  (do (js.sleep 1) (g X)))\n(f 1)",
    ];
    let report =
        |source| Folder::with(&[("main.kl", source)]).polylisp(&["run", "main.kl"]).failure();
    insta::assert_snapshot!(reports.map(report).join("\n"));
}

/// A kernel of our own, whose reader knows one form and whose `eval` is `eval-kl`.
fn toy_kernel() -> Folder {
    let folder = Folder::with(&[
        (
            "k/reader.kl",
            "(defun read-from-string (Text) (cons (cons greet (cons (pos Text 0) ())) ()))",
        ),
        ("k/writer.kl", "(set *started* (mark)) (defun shen.app (X End Mode) (cn (str X) End))"),
        (
            "k/init.kl",
            r#"(defun shen.initialise () (set *greeting* (cn (value *started*) "hello ")))"#,
        ),
        ("k/types.kl", r#"(defun mark () "> ") (defun greet (Who) (cn (value *greeting*) Who))"#),
        ("k/sys.kl", "(defun eval (Form) (eval-kl Form))"),
        ("main.kl", r#"(shen.write-string (greet "file") (value *stoutput*))"#),
    ]);
    for name in "core declarations toplevel macros load prolog sequent track t-star yacc".split(' ')
    {
        folder.write(&format!("k/{name}.kl"), "");
    }
    folder
}

#[test]
fn a_kernel_is_defined_then_started_then_used() {
    let folder = toy_kernel();
    for engine in ENGINES {
        let flags = ["--engine", engine, "--kernel", "k"];
        let run = |before: &[&str], last| folder.polylisp(&[before, &flags, &[last]].concat());
        assert_eq!(run(&["eval", "--lang", "shen"], "x").success(), "\"> hello x\"\n");
        assert_eq!(run(&["run"], "main.kl").success(), "> hello file");
    }
    let report = folder.polylisp(&["run", "--kernel", ".", "main.kl"]).failure();
    assert!(report.contains("sys.kl"), "{report}");
}

#[test]
fn every_documented_interop_name_is_defined_and_called_by_a_case() {
    let read = |path: &str| std::fs::read_to_string(repository().join(path)).unwrap();
    let page = read("docs/shen-interop.md");
    let is_name = |word: &&str| {
        let prefixes = ["js.", "json.", "node.", "shen-script.", "shen.x."];
        prefixes.iter().any(|prefix| {
            word.strip_prefix(prefix).is_some_and(|rest| !rest.is_empty() && !rest.starts_with('*'))
        })
    };
    let rows = page
        .lines()
        .filter(|line| line.starts_with('|'))
        .map(|row| row.split(" | ").next().unwrap());
    let names: Vec<&str> =
        rows.flat_map(|cell| cell.split([' ', '`', '(', ')'])).filter(is_name).collect();
    assert!(names.len() > 180, "the page lists only {} names", names.len());

    let kinds = ["ast", "async", "edges", "node", "objects", "operators"];
    let cases: String =
        kinds.map(|kind| read(&format!("tests/cases/shen/interop-{kind}.cases"))).concat();
    let is_called = |name: &str| {
        [format!("({name} "), format!("({name})"), format!("(fn {name})")]
            .iter()
            .any(|call| cases.contains(call))
    };
    let uncalled: Vec<_> = names.iter().filter(|name| !is_called(name)).collect();
    assert!(uncalled.is_empty(), "no case calls {uncalled:?}");

    let program: String = names
        .iter()
        .map(|name| format!("(if (< (arity {name}) 0) (output \"{name} \") [])\n"))
        .collect();
    for engine in ENGINES {
        let undefined = Folder::with(&[("main.shen", &program)]).polylisp(&[
            "run",
            "--engine",
            engine,
            "main.shen",
        ]);
        assert_eq!(undefined.success(), "");
    }
}

#[test]
fn all_five_languages_work_together() {
    let main = repository().join("examples/five/main.shen");
    let outputs = ENGINES.map(|engine| {
        Folder::with(&[]).polylisp(&["run", "--engine", engine, main.to_str().unwrap()]).success()
    });
    assert_eq!(outputs[0], outputs[1]);
    insta::assert_snapshot!(outputs[0]);
}
