//! `--sandbox`: what a program cannot reach, and how each kind of runaway ends.

mod support;

use support::{Folder, Outcome};

const TIME: &str = "time limit of 0.5 s";
const MEMORY: &str = "memory limit of 16 MB";
const STACK: &str = "stack";

/// The limit that is not being tested is kept out of the way of a slow machine.
fn sandboxed(file: &str, program: &str, limit: &str) -> Outcome {
    let (seconds, megabytes) = if limit == TIME { ("0.5", "2000") } else { ("150", "16") };
    let folder = Folder::with(&[
        (file, program),
        ("secret.dax", "(define secret 'hidden-text) (export secret)"),
        ("secret.hcl", "(console.log \"hidden-text\")"),
        ("secret.shen", "(output \"hidden-text\")"),
    ]);
    folder.polylisp(&[
        "run",
        "--sandbox",
        "--time-limit",
        seconds,
        "--memory-limit",
        megabytes,
        file,
    ])
}

/// No program may print anything: each does so only if it has outlived its limit.
#[track_caller]
fn all_end(file: &str, programs: &[(&str, &str)]) {
    for (limit, program) in programs {
        let outcome = sandboxed(file, program, limit);
        assert_eq!(outcome.stdout, "", "{program}");
        assert!(outcome.stderr.contains(limit), "{program}\n{}", outcome.stderr);
        outcome.failure();
    }
}

#[test]
fn hcl_runaways_end() {
    all_end(
        "main.hcl",
        &[
            (TIME, "(while true (attempt (try (while true 1)) (catch e (console.log 1))))"),
            (TIME, r#"((RegExp "(a+)+$").test (cat ("a".repeat 60) "!"))"#),
            (TIME, "(setInterval (# () 1) 1)"),
            (
                MEMORY,
                "(def xs []) (attempt (try (while true (xs.push [1]))) (finally (console.log 1)))",
            ),
            (MEMORY, r#"(attempt (try ("x".repeat 500000000)) (catch e (console.log 1)))"#),
            (STACK, "(def f (# (n) (+ 1 (f n)))) (f 1)"),
        ],
    );
}

#[test]
fn dax_runaways_end() {
    all_end(
        "main.dax",
        &[
            (TIME, "(while true (guard (while true 1)) (print 1))"),
            (TIME, r#"((get (RegExp "(a+)+$") 'test) (cat ((get "a" 'repeat) 60) "!"))"#),
            (TIME, "(define-macro spin () (while true 1)) (spin) (print 1)"),
            (TIME, "(guard (eval '(do (define-macro spin () (while true 1)) (spin)))) (print 1)"),
            (MEMORY, "(let xs () (guard (while true (add xs (list 1)))) (print 1))"),
            (MEMORY, "(define-macro eat () (let xs () (while true (add xs (list 1))))) (eat)"),
            (MEMORY, r#"(guard ((get "x" 'repeat) 500000000)) (print 1)"#),
            (STACK, "(define f (n) (+ 1 (f n))) (f 1)"),
        ],
    );
}

#[test]
fn shen_runaways_end() {
    all_end(
        "main.shen",
        &[
            (TIME, "(define spin X -> (spin X)) (trap-error (spin 1) (/. E (print 1)))"),
            (TIME, "(defmacro m [go] -> (let F (/. G (G G)) (F F))) (go) (print 1)"),
            (MEMORY, "(define eat L -> (eat [L | L])) (trap-error (eat []) (/. E (print 1)))"),
            (MEMORY, "(define grow S -> (grow (cn S (tlstr S)))) (grow \"abc\")"),
        ],
    );
    // Shen may move a deep stack to the heap.
    let stderr = sandboxed("main.shen", "(define f N -> (+ 1 (f N))) (f 1)", MEMORY).failure();
    assert!(stderr.contains(STACK) || stderr.contains(MEMORY), "{stderr}");
}

#[test]
fn pocket_runaways_end() {
    all_end(
        "main.pocket",
        &[
            (TIME, "(defn spin [n] (spin n)) (spin 1)"),
            (MEMORY, "(defn eat [f] (eat (fn [] (f)))) (eat (fn [] 1))"),
            (MEMORY, "(defn grow [s] (grow (+ s (to-json s)))) (grow \"ab\")"),
            (STACK, "(defn f [n] (+ 1 (f n))) (f 1)"),
        ],
    );
}

#[test]
fn json_lisp_runaways_end() {
    all_end(
        "main.ljsp",
        &[
            (TIME, r#"["defn", "spin", ["n"], ["spin", "n"]] ["spin", 1]"#),
            (
                TIME,
                r#"["defn", "spin", ["n"], ["spin", "n"]] ["defmacro", "m", [], ["spin", 1]] ["m"]"#,
            ),
            (MEMORY, r#"["defn", "eat", ["xs"], ["eat", ["list", "xs"]]] ["eat", 1]"#),
            (
                MEMORY,
                r#"["defn", "grow", ["s"], ["grow", ["+", ["list", "s"], "s"]]] ["grow", "ab"]"#,
            ),
            (STACK, r#"["defn", "f", ["n"], ["+", 1, ["f", "n"]]] ["f", 1]"#),
        ],
    );
}

#[test]
fn what_never_polls_or_swallows_the_halt_ends_too() {
    all_end(
        "main.js",
        &[
            (TIME, "'a'.repeat(2e7).indexOf('a'.repeat(1e6) + 'b'); console.log(1);"),
            (TIME, "for (;;) { new Promise(() => { for (;;); }); console.log(1); }"),
            (TIME, "(async () => { for (;;) try { await 1; } catch { console.log(1); } })();"),
            (TIME, "setTimeout(console.log, 1e9, 1);"),
            (MEMORY, "try { new ArrayBuffer(2 ** 30); } catch {} console.log(1);"),
        ],
    );
}

#[test]
fn output_before_a_limit_is_kept() {
    let outcome = sandboxed("main.hcl", "(console.log [1]) (\"x\".repeat 500000000)", MEMORY);
    assert_eq!(outcome.stdout, "[ 1 ]\n");
    assert!(outcome.failure().contains("main.hcl:1:19"));
}

#[test]
fn there_is_no_process_and_no_module() {
    let probe = r#"
        console.log(typeof process, typeof require, typeof __filename, Function("return typeof process")());
        const inside = { name: "polylisp:embedded/x", language: "hcl", helpers: [], code: "() => import('./native.js')" };
        const attempts = [import("fs"), import("./secret.hcl"), globalThis[Symbol.for("polylisp")].run(inside)];
        Promise.allSettled(attempts).then((all) => console.log(all.map(({ status }) => status).join()));"#;
    let expected = "undefined undefined undefined undefined\nrejected,rejected,rejected\n";
    assert_eq!(sandboxed("main.js", probe, MEMORY).success(), expected);

    let in_macro = "(define-macro look () (list 'quote (list (typeof process) (typeof require))))
        (print (str (look)))";
    assert_eq!(
        sandboxed("main.dax", in_macro, MEMORY).success(),
        "(\"undefined\" \"undefined\")\n"
    );
}

#[test]
fn the_compiler_reads_no_file_for_the_program() {
    for (file, program) in [
        ("main.hcl", r#"(import (secret) "./secret.dax") (console.log secret)"#),
        ("main.hcl", r#"(require (compile "./secret.hcl"))"#),
        ("main.dax", r#"(import (secret) "./secret.dax") (print secret)"#),
        ("main.dax", r#"(print (compile-file "secret.dax"))"#),
        ("main.dax", r#"(define-macro peek () (load "secret.dax") 1) (peek)"#),
        ("main.shen", r#"(load "secret.shen")"#),
        ("main.shen", r#"(print (read-file-as-string "secret.shen"))"#),
    ] {
        let outcome = sandboxed(file, program, MEMORY);
        assert!(!outcome.stdout.contains("hidden-text"), "{program}");
        let is_refused = ["sandbox", "not available"].iter().any(|it| outcome.stderr.contains(it));
        assert!(is_refused, "{program}\n{}", outcome.stderr);
        assert!(!outcome.failure().contains("hidden-text"), "{program}");
    }
}

#[test]
fn a_limit_ends_a_repl() {
    let arguments = ["repl", "--lang", "hcl", "--sandbox", "--memory-limit", "16"];
    let outcome = Folder::with(&[]).polylisp_with_input(&arguments, "[1]\n(\"x\".repeat 5e8)\n2\n");
    assert_eq!(outcome.stdout, "[ 1 ]\n");
    assert!(outcome.failure().contains(MEMORY));
}
