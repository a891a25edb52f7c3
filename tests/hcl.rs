//! The JavaScript that HCL becomes, and the messages for what it cannot be.

mod support;

use support::Folder;

/// Each program, then what the command makes of it.
fn transcript(programs: &[&str], outcome: impl Fn(&Folder) -> String) -> String {
    let entry = |program: &&str| {
        format!("=== {program}\n{}\n", outcome(&Folder::with(&[("main.hcl", program)])))
    };
    programs.iter().map(entry).collect()
}

fn javascript(programs: &[&str]) -> String {
    transcript(programs, |folder| {
        folder.polylisp(&["build", "main.hcl", "--no-source-map"]).success();
        let code = folder.read("main.mjs");
        code.lines()
            .filter(|line| !line.starts_with("// ") && !line.is_empty())
            .flat_map(|line| [line, "\n"])
            .collect()
    })
}

#[test]
fn variables_and_data() {
    insta::assert_snapshot!(javascript(&[
        r#"(var n 7) (var xs [1 2 3]) (var o) (set (get xs 3) n) (set o {one 1 two-more n}) (set o.three 3) (set o "four" 4)"#,
        "(set a.b (c.d.e)) (set+ a b 12) (set|| a.b 1) (++ a.b) (set fresh 1)",
        "(def child (inherit {a 1})) (use-it (from-js some_global) (. child a b))",
        "(def swap (# (a b) (set (a b) [b a]) (let ((x y) a z 2) (+ x y z))))",
        "(console.log early) (def early 1) (def Math 2) (def class (sqrt Math))",
    ]));
}

#[test]
fn functions() {
    insta::assert_snapshot!(javascript(&[
        "(def factorial (# (n) (if (< n 2) 1 (* n (factorial (- n 1))))))",
        r#"(def print-all (# (label items...) (for (item items) (console.log (cat label ": " item)))))"#,
        "(def gcd (# (a b) (if (=0 b) a (gcd b (% a b)))))",
        "(def thunks (# (n made) (if (=0 n) made (thunks (--1 n) (cons (# () n) made)))))",
        "(def team {label (# (names) (names.map (@# (name) (cat @prefix name))))})",
        "(def total (# (xs) (xs.reduce + 0))) (def idle (# () (nop)))",
        "(def operators {sum + difference -}) (register + operators)",
        r#"(import (read-file) "./io.mjs") (def load-all (# (path) (size (await (read-file path))))) (export load-all)"#,
    ]));
}

#[test]
fn control() {
    insta::assert_snapshot!(javascript(&[
        r#"(var line) (while (!= "quit" (set line (ask))) (say line))"#,
        r#"(if (ready) (say "ok") (until (ready) (wait)))"#,
        "(times (i 10) (if (< i 5) (small i) (large i)))",
        "(for (x [2 4 6]) (say x)) (for ((var p 1) (< p 100) (set* p 2)) (say p))",
        "(if (test) (begin (a) (b)) (begin (c) (d))) (when (test) (a) (b))",
        r#"(def show (# (x) (cond ((list? x) (x.join " ")) ((nil? x) "nothing") (true x))))"#,
        r#"(attempt (try (risk)) (catch e (error e.message)) (finally (tidy)))"#,
        "(say (before) (if (test) (let (x (value)) (* x x)) 0))",
    ]));
}

#[test]
fn operators() {
    insta::assert_snapshot!(javascript(&[
        "(say (+ 1 2 3) (- 7) (- 7 2 3) (* (+ 1 2) 3) (/ 9 (/ 3 1)) (% 9 5 3) (^ -2 5) (^2 x) (sqrt x) (--1 x) (half x))",
        "(say (< a b c) (!= a b) (=0 a) (& 6 3) (<< 1 2) (not a) (and a (or b c)))",
        "(say (nil? x) (number? x) (string? x) (list? x) (empty? x) (integer? x) (even? x) (contains? xs 2) (last x))",
        r#"(say (string 10) (integer "1.5") (size xs) (replace s (re "\.\d" "g") "-"))"#,
        "(say (last (f)) (< 1 (g) 3))",
        r#"(say (format "~~!" [1]) (type x))"#,
    ]));
}

#[test]
fn annotations_keep_the_source_as_text() {
    let folder = Folder::with(&[(
        "main.hcl",
        ";; twice\n(def f\n  (# (x) (* 2 x))) ; */ </script>\u{2028}oops()\n\n(console.log (f 2))\n; end",
    )]);
    folder.polylisp(&["build", "main.hcl", "--no-source-map"]).success();
    insta::assert_snapshot!(folder.read("main.mjs"));
    assert_eq!(folder.node(&["main.mjs"]).success(), "4\n");
}

#[test]
fn errors() {
    let programs = [
        "(def f (# (x)\n  (+ x 1))\n\n(console.log (f 2))",
        "(f [1 2)",
        "(f 1))",
        "(f \"open)",
        "(f “quoted”)",
        r#"(f "\u12")"#,
        "(f 2nd .5 xs.0)",
        "(if x 1) (when x)",
        "(def sqrt 3)",
        "(let [a 1] a) (let (a) a)",
        "(# (a... b) a) (f xs...)",
        "(xs.map let)",
        "(set (+ 1 2) 3)",
        "(attempt (try 1) (cacth e 2))",
        "(def total 1) (export totl)",
        r#"(import (a) "./a.mjs") (set a 1) (begin (import b "b"))"#,
        r#"(require (compile "absent.hcl"))"#,
        "(cond a.b (c d))",
        "(let a.b 1)",
        "(# a.b 1)",
        "(for a.b 1)",
        "(for (a.b xs) 1)",
        "(1 2 3)",
    ];
    insta::assert_snapshot!(transcript(&programs, |folder| folder
        .polylisp(&["check", "main.hcl"])
        .failure()));
}

#[test]
fn a_near_miss_is_a_warning() {
    let folder = Folder::with(&[(
        "main.hcl",
        "(def total 1) (console.log totl (map [1] +1) from-another-script)",
    )]);
    let outcome = folder.polylisp(&["check", "main.hcl"]);
    assert_eq!(outcome.status, Some(0));
    assert!(
        outcome.stderr.contains("main.hcl:1:28")
            && outcome.stderr.contains("did you mean `total`?"),
        "{outcome:?}"
    );
    assert!(!outcome.stderr.contains("`map`"), "{outcome:?}");
}
