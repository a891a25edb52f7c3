//! Dax: the JavaScript that comes out, its messages, its command line, and large programs.

mod support;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use support::{ENGINES, Folder, repository};

fn run(program: &str) -> String {
    let folder = Folder::with(&[("main.dax", program)]);
    folder.polylisp(&["run", "--engine", "embedded", "main.dax"]).success()
}

/// The program and its JavaScript, without the helpers.
fn compiled(program: &str) -> String {
    let folder = Folder::with(&[("main.dax", program)]);
    folder.polylisp(&["build", "main.dax", "--no-source-map"]).success();
    let code = folder.read("main.mjs");
    let is_helper = |part: &&str| part.starts_with("function $") || part.starts_with("const $");
    let own: Vec<_> = code.split("\n\n").filter(|part| !is_helper(part)).collect();
    format!("{program}\n----\n{}", own.join("\n\n"))
}

/// Each program with what `check` says about it.
fn checked(programs: &[&str]) -> String {
    let report = |program: &&str| {
        let outcome = Folder::with(&[("main.dax", program)]).polylisp(&["check", "main.dax"]);
        format!("status {:?}\n{}\n", outcome.status, outcome.stderr)
    };
    programs.iter().map(report).collect()
}

#[test]
fn loops_and_conditionals_are_statements() {
    insta::assert_snapshot!(compiled(
        "(define total (rows)
  (with sum 0
    (step (name price) rows
      (case name
        (tax tip) (inc sum (/ price 2))
        skip nil
        (inc sum price)))
    (for i (# rows) (when (nil? (at rows i)) (break)))
    (each (k v) (hd rows) (print (cat k v)))))"
    ));
}

#[test]
fn keys_travel_as_a_last_argument() {
    insta::assert_snapshot!(compiled(
        "(define label (text :width sort: order) (list text width: width))
(define all (head rest: others) others)
(label \"a\" width: 3)"
    ));
}

#[test]
fn macros_and_their_helpers_leave_nothing_behind() {
    insta::assert_snapshot!(compiled(
        "(define expanded (form) (macroexpand form))
(define-macro swap! (a b)
  (let-unique (held) (expanded `(let ,held ,a (set ,a ,b ,b ,held)))))
(define order (low high) (when (> low high) (swap! low high)) (< 0 (- high low) 9))
(export order)"
    ));
}

#[test]
fn errors_say_what_to_write() {
    insta::assert_snapshot!(checked(&[
        "(print |open)",
        "(list size:)",
        "(print a ,b)",
        "(at items)",
        "(let ((a \"b\") x) a)",
        "(set (f x) 1)",
        "(set nil 1)",
        "(return 1)",
        "(obj 1 2)",
        "(print (+ .size 1) (list .size))",
        "(fn () (import (a) \"./a.js\"))",
        "(define total 1) (export totl)",
        "(try 1 (catch e))",
        "(class A (print 1))",
        "(class (A B) (define m () (super 1)))",
        "(class A (define constructor () (super)))",
        "(class (A B) (define m () (print super)))",
        "(class A (define constructor () 1) (define constructor () 2))",
        "(class A (get constructor () 1))",
        "(class A (static prototype () 1))",
        "(class A (define constructor () (await 1)))",
        "(class A (get size () (fn () (await 1)) (await 2)))",
        "(async 1)",
        "(define-special s () 1) (s)",
        "(define-macro m () abs) (m)",
    ]));
}

#[test]
fn warnings_are_for_likely_slips() {
    insta::assert_snapshot!(checked(&[
        "(define total 1) (print (+ totl (lengh-of total)))",
        "(map list '(1))",
        "(define step (x) x)",
        "(print (typeof maybe-there)) (set made-here 1) (print made-here) (jQuery window)",
    ]));
}

#[test]
fn a_built_program_needs_the_compiler_only_if_it_says_so() {
    let folder = Folder::with(&[
        ("lib.dax", "(define-macro twice (x) `(* 2 ,x)) (export twice)"),
        ("alone.dax", "(import (twice) \"./lib.dax\") (print (twice (read-string \"21\")))"),
        ("system.dax", "(print ((require 'system) .file-exists? \"lib.dax\"))"),
        ("open.dax", "(define-macro twice (x) `(* 2 ,x)) (print (eval '(twice 21)))"),
    ]);
    for (name, output) in [("alone", "42\n"), ("system", "true\n")] {
        let built = folder.polylisp(&["build", &format!("{name}.dax"), "-o", "out.mjs"]);
        assert_eq!(built.stderr, "");
        assert_eq!(folder.node(&["out.mjs"]).success(), output);
    }
    let built = folder.polylisp(&["build", "open.dax", "-o", "out.mjs"]);
    assert!(built.stderr.contains("needs the npm package polylisp"), "{built:?}");
    assert!(folder.node(&["out.mjs"]).failure().contains("package 'polylisp'"));
    for engine in ENGINES {
        assert_eq!(folder.polylisp(&["run", "--engine", engine, "out.mjs"]).success(), "42\n");
    }
}

#[test]
fn the_launcher_takes_lumens_flags() {
    let folder = Folder::with(&[
        ("args.l", "(print (str ((require 'system) .argv)))"),
        ("macros.l", "(define-macro twice (x) `(* 2 ,x))"),
        ("lib.l", "(define half-of (n) (when n (/ n 2))) ; a comment\n(export half-of)"),
        ("uses.l", "(print (twice 4))"),
        ("made.js", "var made = 3;"),
    ]);
    let dax = |arguments: &[&str]| folder.polylisp(&[&["dax"], arguments].concat());
    assert!(dax(&["args.l", "-e", "b c"]).success().ends_with("args.l\" \"-e\" \"b c\")\n"));
    assert_eq!(
        dax(&["-e", "(list 'a k: (twice made))", "macros.l", "made.js"]).success(),
        "(\"a\" k: 6)\n"
    );
    assert_eq!(dax(&["made.js", "-e", "made"]).success(), "3\n");
    assert_eq!(dax(&["-c", "uses.l", "macros.l"]).success(), "console.log(2 * 4);\n");
    assert_eq!(
        dax(&["-a", "lib.l"]).success(),
        "(define half-of (n) (when n (/ n 2)))\n(export half-of)\n"
    );
    assert_eq!(dax(&["-x", "uses.l", "macros.l"]).success(), "(print (* 2 4))\n");

    dax(&["-c", "lib.l", "-o", "lib.js", "-t", "js"]).success();
    assert_eq!(dax(&["-c", "lib.l"]).success(), folder.read("lib.js"));
    assert_eq!(folder.node(&["-p", "require('./lib.js')['half-of'](9)"]).success(), "4.5\n");
    assert_eq!(folder.polylisp_with_input(&["dax"], "(+ 1 2)\n").success(), "3\n");

    let lua = dax(&["-c", "lib.l", "-t", "lua"]);
    assert_eq!((lua.status, lua.stderr.contains("only to JavaScript")), (Some(2), true));
    assert!(dax(&["-x", "lib.l", "-o", "lib.l"]).failure().contains("is an input"));
    assert!(dax(&["-c", "missing.l"]).failure().contains("missing.l"));
}

#[test]
fn a_macro_that_never_returns_is_stopped() {
    let folder = Folder::with(&[("main.dax", "(define-macro spin () (while true))\n(spin)")]);
    let report = folder.polylisp(&["check", "main.dax"]).failure();
    assert!(report.contains("main.dax:2:1") && report.contains("`spin`"), "{report}");
}

#[test]
fn a_macro_whose_form_keeps_growing_is_stopped() {
    let program = "(define-macro grow xs `(grow ,@xs ,@(cut xs 0 500)))\n(grow 1)";
    let report = Folder::with(&[("main.dax", program)]).polylisp(&["build", "main.dax"]).failure();
    assert!(report.contains("the macro `grow` never stops expanding"), "{report}");
}

#[test]
fn forms_may_be_wide_and_deep() {
    let numbers: String = (0..100_000).map(|number| format!("{number} ")).collect();
    let branches: String = (0..5_000).map(|number| format!("{number} {} ", number * 2)).collect();
    let (open, close) = ("(+ 1 ".repeat(1_000), ")".repeat(1_000));
    let program = format!(
        "(define-macro same (form) form)
         (print (last (same '({numbers}))))
         (print (case 4999 {branches}))
         (print (same {open}0{close}))
         (print (# (str (with l () (for i 100000 (set l (list l)))))))"
    );
    assert_eq!(run(&program), "99999\n9998\n1000\n200002\n");
}

/// Text for the reader, with atoms that are nearly numbers, keys or strings.
fn forms() -> impl Strategy<Value = String> {
    let atom = prop_oneof![
        "[-+.0-9exX]{1,5}",
        "[a-z?!#:é][a-z'\"|,]{0,3}",
        r#""([a-z ;()|]|\\["n\\]){0,4}""#,
        r"\|[a-z ;()\\]{0,4}\|",
        Just("true".to_owned()),
    ];
    atom.prop_recursive(4, 24, 5, |form| {
        let item = ("(k[0-9]: |m: )?", form.clone(), "( |\n| ; note\n)");
        let item = item.prop_map(|(key, form, gap)| format!("{key}{form}{gap}"));
        prop_oneof![
            prop::collection::vec(item, 0..5).prop_map(|items| format!("({})", items.concat())),
            ("('|`|,|,@)", form).prop_map(|(prefix, form)| format!("{prefix}{form}")),
        ]
    })
}

fn samples(strategy: impl Strategy<Value = String>, count: usize) -> Vec<String> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

#[test]
fn the_reader_module_agrees_with_the_compilers_reader() {
    let check =
        |text: &String| format!("(print (= (str '{text}\n) (str (read-string {text:?}))))\n");
    let program: String = samples(forms(), 400).iter().map(check).collect();
    assert_eq!(run(&program), "true\n".repeat(400));
}

#[test]
fn the_runtime_spells_names_as_the_compiler_does() {
    let mut names = samples("[a-z_?!*<=é🍋-][a-zA-Z0-9_?!*/$-]{0,4}[a-z?]", 200);
    names.extend(["-", "--", "1+", "while", "end", "-inf"].map(String::from));
    let check = |name: &String| {
        format!(
            "(define-global {name} {name:?}) (|console.log| (|Reflect.get| |globalThis| (|$spell| {name:?})))\n"
        )
    };
    let program: String = names.iter().map(check).collect();
    let expected: String = names.iter().map(|name| format!("{name}\n")).collect();
    assert_eq!(run(&format!("(set |globalThis.$spell| compile)\n{program}")), expected);
}

#[test]
fn every_function_of_the_library_is_also_a_global() {
    let builtins = polylisp_compiler::dialect_named("dax").unwrap().builtins();
    let names: Vec<_> = builtins.iter().map(|builtin| builtin.names[0]).collect();
    let program = format!(
        "(step name '({})
           (unless (or (bound? name) (hd (guard (eval name)))) (print name)))
         (print (# '({0})))",
        names.join(" ")
    );
    assert_eq!(run(&program), format!("{}\n", names.len()));
}

#[test]
fn the_example_runs() {
    let example = repository().join("examples/dax/derive.dax");
    let outputs = ENGINES.map(|engine| {
        Folder::with(&[])
            .polylisp(&["run", "--engine", engine, example.to_str().unwrap()])
            .success()
    });
    assert_eq!(outputs[0], outputs[1]);
    assert!(outputs[0].contains("f'(x) = (* 2 x)\nf is 0 at 1.414213562\n"), "{}", outputs[0]);
}
