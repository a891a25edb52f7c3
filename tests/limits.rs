//! What `docs/limits.md` promises, in all five languages.

mod support;

use support::{ENGINES, Folder};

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
}

#[test]
fn far_deeper_forms_are_refused_with_their_place() {
    for (name, program) in nested_sums(100_000) {
        let report = Folder::with(&[(name, &program)]).polylisp(&["check", name]).failure();
        assert!(
            report.contains("nested more than 2000 deep") && report.contains(&format!("{name}:1:")),
            "{report}"
        );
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
    for command in ["run", "build", "check"] {
        assert!(folder.polylisp(&[command, "huge.hcl"]).failure().contains("256 MB"), "{command}");
    }
}
