//! What `docs/limits.md` promises, in all five languages.

mod support;

use support::{BINARY, ENGINES, Folder, finish};

fn joined(count: usize, separator: &str, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect::<Vec<_>>().join(separator)
}

/// Runs each program on both engines, and its build on a plain Node, whose stack is small.
#[track_caller]
fn assert_all_print(programs: &[(&str, String)], expected: &str) {
    for (name, program) in programs {
        let folder = Folder::with(&[(name, program)]);
        for engine in ENGINES {
            assert_eq!(
                folder.polylisp(&["run", "--engine", engine, name]).success().trim(),
                expected,
                "{name} on {engine}"
            );
        }
        folder.polylisp(&["build", name, "-o", "out.mjs"]).success();
        assert_eq!(folder.node(&["out.mjs"]).success().trim(), expected, "{name}, built");
    }
}

fn nested_sums(depth: usize) -> [(&'static str, String); 5] {
    let sum = format!("{}0{}", "(+ 1 ".repeat(depth), ")".repeat(depth));
    [
        ("a.hcl", format!("(console.log {sum})")),
        ("a.dax", format!("(print {sum})")),
        ("a.shen", format!("(print {sum})")),
        ("a.pocket", format!("(print {sum})")),
        ("a.ljsp", format!(r#"["print", {}0{}]"#, r#"["+", 1, "#.repeat(depth), "]".repeat(depth))),
    ]
}

#[test]
fn forms_nest_a_thousand_deep() {
    assert_all_print(&nested_sums(1000), "1000");
    for (name, program) in nested_sums(1000) {
        let folder = Folder::with(&[(name, &program)]);
        folder.polylisp(&["check", name]).success();
        folder.polylisp(&["fmt", name]).success();
        folder.polylisp(&["build", name, "--minify", "-o", "out.cjs"]).success();
        assert_eq!(folder.node(&["out.cjs"]).success().trim(), "1000", "{name}");
        let language = ["--lang", support::language_of(name), "--engine", "embedded"];
        let evaluated = folder.polylisp(&[&["eval", &program], &language[..]].concat());
        let entered = folder.polylisp_with_input(&[&["repl"], &language[..]].concat(), &program);
        assert!(
            [evaluated, entered].into_iter().all(|it| it.success().starts_with("1000")),
            "{name}"
        );
    }
}

/// The report of a command that must fail within two gigabytes and a minute of processor time.
#[track_caller]
fn refusal(folder: &Folder, arguments: &[&str]) -> String {
    let caps = if cfg!(target_os = "linux") { "ulimit -v 2000000 -t 60" } else { "ulimit -t 60" };
    let line = format!(r#"{caps}; exec "$@""#);
    finish(&mut folder.command("bash", &[&["-c", &line, "bash", BINARY], arguments].concat()), "")
        .failure()
}

#[test]
fn far_deeper_forms_are_refused_with_their_place() {
    for (name, program) in nested_sums(100_000) {
        let folder = Folder::with(&[(name, &program)]);
        for command in ["run", "build", "check", "fmt"] {
            let report = refusal(&folder, &[command, name]);
            assert!(
                report.contains("nested more than 2000 deep")
                    && report.contains(&format!("{name}:1:")),
                "{report}"
            );
        }
    }
}

#[test]
fn a_list_may_have_a_hundred_thousand_items() {
    let items = |separator| joined(100_000, separator, |item| item.to_string());
    let programs = [
        ("a.hcl", format!("(console.log (size [{}]))", items(" "))),
        ("a.dax", format!("(print (# (list {})))", items(" "))),
        ("a.shen", format!("(print (length [{}]))", items(" "))),
        ("a.pocket", format!("(print (count [{}]))", items(" "))),
        ("a.ljsp", format!(r#"["print", [".", ["list", {}], "length"]]"#, items(","))),
    ];
    assert_all_print(&programs, "100000");
}

/// Each of these items would be a variable, of which QuickJS allows 65,534 in one function.
#[test]
fn its_items_may_be_constants_that_are_made_only_once() {
    let items =
        |count, shape: &str, gap| joined(count, gap, |key| shape.replace('K', &key.to_string()));
    let objects = items(5000, r#"{"a": K}"#, ",");
    let programs = [
        (
            "a.pocket",
            format!("(defn f [] [{}]) (print (get (f) 65999))", items(66_000, "K.5", " ")),
            "65999.5",
        ),
        ("a.shen", format!("(print (nth 5000 [{}]))", items(5000, "aK", " ")), "a4999"),
        (
            "a.ljsp",
            format!(r#"["print", [["fn", [], ["last", ["list", {objects}]]]]]"#),
            "{ a: 4999 }",
        ),
    ];
    for (name, program, expected) in programs {
        let outcome =
            Folder::with(&[(name, &program)]).polylisp(&["run", "--engine", "embedded", name]);
        assert_eq!(outcome.success().trim(), expected);
    }
}

#[test]
fn the_calls_in_a_long_shen_list_run_in_order() {
    let program = format!(
        "(set n 0) (define next -> (set n (+ (value n) 1)))
         (print (= [{} | (next)] [{} | 5001]))",
        "(next) ".repeat(5000),
        joined(5000, " ", |index| (index + 1).to_string())
    );
    assert_all_print(&[("a.shen", program)], "true");
}

#[test]
fn a_call_may_have_sixty_five_thousand_arguments() {
    let call =
        |count| format!("(def f (# (xs...) (size xs)))\n(console.log (f {}))", "1 ".repeat(count));
    let folder = Folder::with(&[("a.hcl", &call(65_000))]);
    for engine in ENGINES {
        assert_eq!(folder.polylisp(&["run", "--engine", engine, "a.hcl"]).success(), "65000\n");
    }
    let report = refusal(&Folder::with(&[("a.hcl", &call(65_001))]), &["build", "a.hcl"]);
    assert!(
        report.contains("at most 65000 arguments") && report.contains("a.hcl:2:14"),
        "{report}"
    );
}

#[test]
fn a_choice_may_have_five_thousand_branches() {
    let branches = |shape: &str| joined(5000, " ", |key| shape.replace('K', &key.to_string()));
    let programs = [
        ("value.hcl", format!("(def x 4999) (console.log (cond {}))", branches("((= x K) K)"))),
        ("effect.hcl", format!("(def x 4999) (cond {})", branches("((= x K) (console.log K))"))),
        ("a.dax", format!("(define x 4999) (print (if {}))", branches("(= x K) K"))),
        ("a.shen", format!("(define f {}) (print (f 4999))", branches("K -> K"))),
        ("a.pocket", format!("(print (case 4999 {}))", branches("((== K) K)"))),
    ];
    assert_all_print(&programs, "4999");
}

#[test]
fn a_string_may_have_ten_megabytes() {
    let text = format!("\"{}!\"", "ten bytes.".repeat(1_000_000));
    let programs = [
        ("a.hcl", format!("(console.log (last {text}))")),
        ("a.dax", format!("(print (char {text} 10000000))")),
        ("a.shen", format!("(pr (pos {text} 10000000))")),
        ("a.pocket", format!("(print (get {text} 10000000))")),
        ("a.ljsp", format!(r#"["print", [".", {text}, 10000000]]"#)),
    ];
    assert_all_print(&programs, "!");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.path("huge.hcl")).unwrap().set_len(1 << 40).unwrap();
    for command in ["run", "build", "check", "fmt"] {
        assert!(refusal(&folder, &[command, "huge.hcl"]).contains("256 MB"), "{command}");
    }
}

#[test]
fn macros_that_expand_for_ever_are_refused_at_their_use() {
    let doubling = joined(60, " ", |it| format!("(define-symbol s{} (+ s{it} s{it}))", it + 1));
    for (name, program, cause) in [
        ("a.dax", "(define-macro m () '(+ 1 (m)))\n(m)", "`m` never stops"),
        ("a.dax", &format!("{doubling}\n(print s60)"), "too much code"),
        (
            "a.shen",
            "(defmacro m [ping] -> [pong] [pong] -> [ping 1] [ping 1] -> [ping])\n(ping)",
            "`m` never stops",
        ),
        (
            "a.ljsp",
            r#"["defmacro", "m", ["f"], ["list", ["quote", "m"], ["+", 1, ["head", "f"]]]] ["m", 0]"#,
            "nest",
        ),
    ] {
        let report = refusal(&Folder::with(&[(name, program)]), &["build", name]);
        assert!(report.contains(cause) && report.contains(&format!("--> {name}:")), "{report}");
    }
}

#[test]
fn long_deep_and_cyclic_data_can_be_printed_and_compared() {
    let shen = r#"(define long 0 L -> L N L -> (long (- N 1) [N | L]))
        (define deep 0 L -> L N L -> (deep (- N 1) [L]))
        (define ring -> (let V (vector 1) (vector-> V 1 V)))
        (define same F -> (and (= (thaw F) (thaw F)) (string? (make-string "~A" (thaw F)))))
        (print (map (fn same) [(freeze (long 30000 [])) (freeze (deep 30000 [])) (freeze (ring))]))"#;
    let pocket = "(defn deep [n l] (if (== n 0) l (deep (- n 1) [l])))
        (print (count (str (deep 30000 []))) (count (to-json (deep-copy (deep 30000 [])))))";
    let json = r#"["defn", "deep", ["n", "l"], ["if", "n", ["deep", ["-", "n", 1], ["list", "l"]], "l"]]
        ["print", ["deep", 30000, 1]]"#;
    for (name, program, expected) in [
        ("a.hcl", "(def l [1]) (l.push l) (console.log l)", "<ref *1> [ 1, [Circular *1] ]"),
        ("a.dax", "(define l (list 1)) (add l l) (print (str l))", "(1 circular)"),
        ("a.shen", shen, "[true true true]"),
        ("a.pocket", pocket, "60002 60002"),
        ("a.ljsp", json, "[ [ [ [Array] ] ] ]"),
    ] {
        assert_all_print(&[(name, program.into())], expected);
    }
}
