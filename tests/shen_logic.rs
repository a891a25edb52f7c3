//! Shen's Prolog and type checker: their messages, their limits, and their examples.

mod support;

use std::fmt::Write;

use support::{ENGINES, Folder, repository};

fn reports(flags: &[&str], mistakes: &[&str]) -> String {
    let mut report = String::new();
    for mistake in mistakes {
        let folder = Folder::with(&[("main.shen", mistake)]);
        let outcome = folder.polylisp(&[&["check"], flags, &["main.shen"]].concat());
        assert_eq!(outcome.status, Some(1), "{mistake}");
        writeln!(report, "{}", outcome.stderr).unwrap();
    }
    report
}

#[test]
fn a_type_error_marks_the_rule_and_the_expression() {
    let mistakes = [
        "(define area\n  {number --> number --> number}\n  0 _ -> 0\n  W H -> (* W (str H)))",
        "(define f {(list string) --> number}\n  [] -> 0\n  [S | Ss] -> (let N (f Ss)\n    (if (> N 2) N S)))",
        "(define f {number --> string --> number} X X -> X)",
        "(define f {number --> number} X Y -> 1)",
        "(define f {number --> number} X -> (f X X))",
        "(define f {(list A) --> A} L -> (hd L))",
        "(define f {A --> B --> (A * B)} X Y -> (@p Y X))",
        "(define f {number --> number} X -> 1 where (+ X 1))",
        "(define f {number --> number} X <- (+ X 1) X -> X)",
        "(define f {(list number) --> (list number)} X -> (map f X))",
        "(define f X -> X)",
        "(datatype box X : A; === [box X] : (box A);)\n(define f {--> (box (box number))} -> [box [box a]])",
        "(datatype sealed N : number; ___ [seal N] : sealed;)\n(define f {sealed --> number} [seal N] -> N)",
        "(defcc <n> {(list number) ==> number}\n  X := X;\n  X Y := (cn X Y);)",
        "(+ 1 2)\n[1 2 \"three\" 4]",
        "(/. X (X X))",
        "(set *count* 1)",
        "(datatype d X : a; ___ X : b; X : b; ___ X : a;)\n(define f {number --> a} X -> X)",
        "(datatype d X : (list A); ___ X : A;)\n(maxinferences 500)\n(define f {--> a} -> 1)",
        "(datatype d if (hd X) ___ X : d;)\n(type 1 d)",
        "(synonyms tree (list tree))\n(define f {tree --> tree} X -> X)",
    ];
    insta::assert_snapshot!(reports(&["--tc"], &mistakes));
}

#[test]
fn malformed_clauses_and_rules_are_explained() {
    let mistakes = [
        "(defprolog p)",
        "(defprolog p a <--; b;)",
        "(defprolog p a <-- (q a))",
        "(defprolog p a <--; a b <--;)",
        "(defprolog p (@p X Y) <--;)",
        "(defprolog p X <-- (is X);)",
        "(prolog? (is X 1) X)",
        "(datatype d)",
        "(datatype d X : a ___ X : b;)",
        "(datatype d X : a; __ X : b;)",
        "(datatype d X : a, Y : a; ___ X : b;)",
        "(datatype d ___ X : b)",
        "(datatype d === X : b;)",
        "(datatype d X : a >> P; === X : b;)",
        "(synonyms id number name)",
    ];
    insta::assert_snapshot!(reports(&[], &mistakes));
}

#[test]
fn a_built_program_needs_neither_the_compiler_nor_the_checker() {
    let program = "(defprolog joined [] L L <--; [H | T] L [H | R] <-- (joined T L R);)
        (assertz [[wanted [cons 2 []]] <-- ;])
        (output \"~A~%\" (prolog? (joined X Y [1 2]) (wanted Y) (return X)))";
    let folder = Folder::with(&[("main.shen", program)]);
    folder.polylisp(&["build", "main.shen", "--no-source-map"]).success();
    assert_eq!(folder.node(&["main.mjs"]).success(), "[1]\n");
    let code = folder.read("main.mjs");
    assert!(!code.contains("$Proof"));
}

#[test]
fn long_tables_and_lists_are_checked_and_searched() {
    let facts: String = (0..3000).map(|n| format!("{n} [k{} X X] <--;\n", n % 7)).collect();
    let items: String = (0..20_000).map(|n| format!("{n} ")).collect();
    let program = format!(
        "(defprolog row {facts})
         (output \"~A~%\" (prolog? (row 2999 [K 1 Y]) (findall N (row N [K | _]) [Last | _]) (return [K Y Last])))
         (output \"~A~%\" (hd (map (/. F (shen.typecheck F A)) (read-from-string \"[{items}]\"))))"
    );
    let folder = Folder::with(&[("main.shen", &program)]);
    for engine in ENGINES {
        let output = folder.polylisp(&["run", "--engine", engine, "main.shen"]).success();
        assert_eq!(output, "[k3 1 2999]\n[list number]\n");
    }
}

#[test]
fn the_examples_run() {
    let example = |name: &str| repository().join("examples/shen").join(name).display().to_string();
    let folder = Folder::with(&[]);
    folder.polylisp(&["check", "--tc", &example("types.shen")]).success();
    for engine in ENGINES {
        let typed = folder.polylisp(&["run", "--tc", "--engine", engine, &example("types.shen")]);
        assert_eq!(typed.success(), "[1 3 4 5 8], from 1\nnothing\n");
        let planned =
            folder.polylisp(&["run", "--engine", engine, &example("prolog.shen")]).success();
        assert!(planned.starts_with("york to derby: [york leeds sheffield derby] in 95 minutes"));
    }
}
