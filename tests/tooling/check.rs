//! The warnings of `check`, its JSON, and its sandbox.

use serde_json::{Value, json};

use crate::support::{Folder, repository};

fn report(folder: &Folder, arguments: &[&str]) -> Vec<Value> {
    let outcome = folder.polylisp(&[&["check", "--format", "json"], arguments].concat());
    serde_json::from_str(&outcome.stdout).unwrap_or_else(|_| panic!("{outcome:?}"))
}

/// Checks the first file, and gives a line for each diagnostic.
fn found(files: &[(&str, &str)]) -> Vec<String> {
    let line = |it: &Value| {
        let help = it["help"].as_str().map_or(String::new(), |help| format!(" ({help})"));
        format!("{}:{} {}{help}", it["line"], it["column"], it["message"].as_str().unwrap())
    };
    report(&Folder::with(files), &[files[0].0]).iter().map(line).collect()
}

#[track_caller]
fn warns(files: &[(&str, &str)], expected: &[&str]) {
    let found = found(files);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (line, expected) in found.iter().zip(expected) {
        assert!(expected.split(" … ").all(|piece| line.contains(piece)), "{found:#?}");
    }
}

#[test]
fn unbound_names_get_a_suggestion() {
    let expected = ["2: … `totel` … did you mean `total`?"];
    warns(&[("a.hcl", "(def total 1)\n(console.log totel window)")], &expected);
    warns(&[("a.dax", "(define total 1)\n(list totel window)")], &expected);
    warns(&[("a.shen", "(define total -> 1)\n(totel)")], &expected);
    warns(&[("a.pocket", "(def total 1)\n(print totel)")], &expected);
    warns(&[("a.ljsp", "[\"defn\", \"total\", [], 1]\n[\"totel\", \"totel\"]")], &expected);
    warns(&[("a.hcl", "(nowhere-at-all 1)")], &["1:2 `nowhere-at-all` is not defined"]);
}

#[test]
fn the_files_of_one_program_share_their_globals() {
    let main = ("main.shen", "(load \"first.shen\") (load \"second.shen\") (tripel 1)");
    let (first, second) =
        (("first.shen", "(define triple X -> (* 3 X))"), ("second.shen", "(triple 1 2)"));
    warns(&[second, first, main], &["`triple` takes 1 argument, but has 2"]);
    warns(&[main, first, second], &["did you mean `triple`?"]);
    warns(&[second, first], &["does not define `triple`"]);
}

#[test]
fn a_surplus_argument_is_a_mistake_unless_something_can_take_it() {
    let expected = ["2:1 `f` takes 1 argument, but has 2 here"];
    warns(
        &[(
            "a.hcl",
            "(def f (# (a) a)) (def g (# (a) arguments)) (def h (# (a...) a))\n(f 1 2) (f) (g 1 2) (h 1 2)",
        )],
        &expected,
    );
    warns(
        &[(
            "a.dax",
            "(define f (a :k) a) (define g (a rest: b) b) (define h all all)\n(f 1 2) (f 1 k: 2) (g 1 2) (h 1 2)",
        )],
        &expected,
    );
    warns(
        &[("a.shen", "(define f X -> (+ X 1)) (define g X -> (+ X))\n(f 1 2) (g 1 2)")],
        &expected,
    );
    warns(&[("a.pocket", "(defn f [a] (+ a 1)) (defn g [a] (+ a))\n(f 1 2) (g 1 2)")], &expected);
    warns(
        &[("a.ljsp", "[\"defn\", \"f\", [\"a\"], \"a\"]\n[\"f\", 1, 2] [\"->>\", 1, [\"f\"]]")],
        &expected,
    );
    warns(
        &[
            ("a.hcl", "(import (f) \"./b.hcl\")\n(f 1 2)"),
            ("b.hcl", "(def f (# (a) a)) (export f)"),
        ],
        &expected,
    );
    warns(&[("a.hcl", "(def f (# () 1)) (set f (# (a) a)) (f 1)")], &[]);
}

#[test]
fn a_missing_argument_is_a_mistake_where_the_call_cannot_do_without() {
    warns(
        &[("a.dax", "(print (char \"a\") (cut (list)))")],
        &["1:1 `print` takes 1", "1:8 … write `(char string index)`"],
    );
    warns(&[("a.ljsp", "[\"nth\", [\"list\"]]")], &["write `[\"nth\", list, index]`"]);
    let expected = ["2:4 `f` takes 2 arguments, but has 1 here"];
    warns(&[("a.shen", "(define f X Y -> [X Y]) (map (f 1) [])\n(+ (f 1) 2)")], &expected);
    warns(&[("a.pocket", "(defn f [a b] a) (map (f 1) [1])\n(+ (f 1) 2)")], &expected);
}

#[test]
fn other_syntax_is_not_taken_for_arguments_or_names() {
    warns(&[("a.dax", "(print (split \"a,b\" \",\" .length))")], &[]);
    warns(&[("a.hcl", "(def top-speed 1) (console.log (from-js top_hyphen_speed))")], &[]);
}

#[test]
fn unused_locals() {
    let expected = ["`idle` is never used"];
    warns(&[("a.hcl", "(def top (# (ignored) (let (idle 1 _spare 2 used 3) used)))")], &expected);
    warns(&[("a.dax", "(define top (ignored) (define idle 1) (let raw 2 |raw + 1|))")], &expected);
    warns(&[("a.pocket", "(defn top [ignored] (do (def idle 1) 2))")], &expected);
    warns(&[("a.ljsp", r#"["fn", ["ignored"], ["do", ["def", "idle", 1], 2]]"#)], &expected);
    let shen = "(define top Ignored -> (let Idle (+ 1 2) Effect (print 1) 0))";
    warns(&[("a.shen", shen)], &["`Idle` is never used"]);
}

#[test]
fn what_a_macro_does_with_names_is_no_mistake() {
    let dax = "(define-macro twice () '(* 2 seed)) (define-macro skip (form) 1)
        (let seed 4 (print (twice))) (skip (hd no-such-name 2))";
    warns(&[("a.dax", dax)], &[]);
    let shen = "(defmacro optional [f X Y] -> [f [+ X Y]]) (define f X -> (+ X 1)) (f 1 2)";
    warns(&[("a.shen", shen)], &[]);
}

#[test]
fn the_forms_around_a_broken_one_are_still_checked() {
    let text = "(def first-one (# (x) (+ x 1)\n\n(def other (# (x) (if x))\n\n(first-one totel)\n(def total (let (idle 1) 2))";
    let expected = [
        "1:16 this `(` is never closed",
        "3:1 this `(` is never closed",
        "5:12 `totel`",
        "6:18 `idle`",
    ];
    warns(&[("a.hcl", text)], &expected);
}

#[test]
fn json_has_places_in_characters_and_covers_imported_files() {
    let main = "(import (presnt) \"./b.dax\")";
    let folder = Folder::with(&[
        ("a.hcl", main),
        ("b.dax", "(define present () (let é😀 1 2)) (export present)"),
    ]);
    let error = json!({
        "file": "a.hcl", "line": 1, "column": 10, "endLine": 1, "endColumn": 16, "severity": "error",
        "message": "./b.dax does not export `presnt`", "help": "did you mean `present`?", "notes": [], "labels": [],
    });
    let found = report(&folder, &["a.hcl"]);
    assert_eq!(found[0], error);
    assert_eq!(
        [&found[1]["file"], &found[1]["column"], &found[1]["endColumn"]],
        [&json!("b.dax"), &json!(25), &json!(27)]
    );
    assert!(folder.polylisp(&["check", "a.hcl"]).failure().contains("a.hcl:1:10"));
    folder.polylisp(&["check", "b.dax"]).success();
    folder.polylisp(&["check", "--deny-warnings", "b.dax"]).failure();
}

#[test]
fn macros_reach_no_files_and_print_nothing_but_can_be_imported() {
    let folder = Folder::with(&[
        ("secret.txt", "(define-macro hidden () 1)"),
        ("writes.dax", "(when-compiling ((get (require 'fs) 'writeFileSync) \"made\" \"x\"))"),
        ("reads.dax", "(when-compiling (load \"secret.txt\"))"),
        ("writes.shen", "(defmacro m [m] -> (write-to-file \"made\" \"x\")) (m)"),
        ("prints.dax", "(import (noisy) \"./macros.dax\") (print (noisy))"),
        ("macros.dax", "(define-macro noisy () (print \"noise\") 1) (export noisy)"),
    ]);
    for file in ["writes.dax", "reads.dax", "writes.shen"] {
        assert_eq!(report(&folder, &[file])[0]["severity"], "error", "{file}");
    }
    assert!(!folder.path("made").exists());
    assert_eq!(report(&folder, &["prints.dax"]), Vec::<Value>::new());
}

#[test]
fn the_type_checker_follows_loads() {
    let folder = Folder::with(&[
        ("in/a.shen", "(load \"b.shen\")\n(define f {number --> string} X -> (double X))"),
        ("in/b.shen", "(define double {number --> number} X -> (* 2 X))"),
    ]);
    let found = report(&folder, &["--tc", "in/a.shen"]);
    assert_eq!((found.len(), &found[0]["line"]), (1, &json!(2)), "{found:?}");
    folder.write("in/a.shen", "(load \"b.shen\")\n(define f {number --> number} X -> (double X))");
    assert_eq!(report(&folder, &["--tc", "in/a.shen"]), Vec::<Value>::new());
}

#[test]
fn the_examples_and_benchmarks_get_no_warnings() {
    let [examples, benchmarks] = ["examples", "bench/programs"].map(|it| repository().join(it));
    let folders = [examples.to_str().unwrap(), benchmarks.to_str().unwrap()];
    assert_eq!(report(&Folder::with(&[]), &folders), Vec::<Value>::new());
}
