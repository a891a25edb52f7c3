//! Shen: the JavaScript that comes out, errors, building, the launcher, and programs of any width.

mod support;

use std::fmt::Write;

use support::{ENGINES, Folder, repository};

fn run(program: &str) -> String {
    let folder = Folder::with(&[("main.shen", program)]);
    folder.polylisp(&["run", "--engine", "embedded", "main.shen"]).success()
}

fn build(folder: &Folder, flags: &[&str]) -> String {
    let arguments = [&["build", "main.shen", "-o", "main.mjs", "--no-source-map"], flags].concat();
    folder.polylisp(&arguments).success();
    folder.read("main.mjs")
}

#[test]
fn rules_share_their_tests() {
    let program = "(define simplify
        [+ 0 X] -> X
        [+ X 0] -> X
        [* X X] -> [square X]
        [* 1 X] -> X where (number? X)
        (@s \"--\" Rest) -> (simplify Rest)
        Other -> [as-it-was Other])";
    let code = build(&Folder::with(&[("main.shen", program)]), &[]);
    let function = &code[code.find("function simplify(").unwrap()..];
    insta::assert_snapshot!(&function[..function.find("\n}\n").unwrap() + 2]);
}

#[test]
fn mistakes_are_explained() {
    let mistakes = [
        "(define area Width Height -> (* Width Heigth))",
        "(define f X -> 1\n  X Y -> 2)",
        "(define f X -> (print X) X)",
        "(define f X -> X where)",
        "(define f {number --> number X -> X)",
        "(define f (+ X 1) -> X)",
        "(define reverse X -> X)",
        "(define Twice X -> X)",
        "(let X 1 (print X) X)",
        "(cases true)",
        "(/. x x)",
        "[a | b c]",
        "(print \"c#99999999;\")",
        "\\* open",
        "(defmacro m [twice X] Y -> X)",
        "(defmacro m [table] -> (@v 1 <>))\n(print (table))",
        "(defmacro m [fussy X] -> (error \"not ~A\" X))\n(print (fussy 1))",
        "(defcc <a> x := 1)",
        "(defcc <a> (f x) := 1;)",
        "(package p)",
        "(print (package p [] 1))",
        "(define total X -> X)\n(print (totl (revers [1])))",
    ];
    let mut report = String::new();
    for mistake in mistakes {
        let outcome = Folder::with(&[("main.shen", mistake)]).polylisp(&["check", "main.shen"]);
        writeln!(report, "{}", outcome.stderr).unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn a_built_program_holds_only_what_it_reaches() {
    let program = "(define fib N -> N where (< N 2) N -> (+ (fib (- N 1)) (fib (- N 2))))
        (output \"~A~%\" (fib 20))";
    let folder = Folder::with(&[("main.shen", program)]);
    let size = build(&folder, &["--minify"]).len();
    assert!(size < 10 * 1024, "{size} bytes");
    assert_eq!(folder.node(&["main.mjs"]).success(), "6765\n");
}

#[test]
fn macros_and_packages_are_gone_from_a_built_module() {
    let program = "(package shapes [circle]
          (define unit-name -> metre))
        (defmacro square-macro [square X] -> [* X X])
        (package area (append [area-of all-round? square] (external shapes))
          (define area-of circle Radius -> (* 3 (square Radius)))
          (define all-round? Names -> (= [] (remove circle (map (fn intern) Names)))))
        (print (map (/. Name ((fn Name) [1 2])) [reverse length]))";
    let user = "import { areaOf, 'all-round?' as isRound } from './main.mjs';
        console.log(areaOf(Symbol.for('circle'), 2), isRound(['circle']), isRound(['box']));";
    let folder = Folder::with(&[("main.shen", program), ("user.mjs", user)]);
    assert!(!build(&folder, &[]).contains("square"));
    assert_eq!(folder.node(&["user.mjs"]).success(), "[[2 1] 2]12 true false\n");
}

#[test]
fn a_built_program_that_evaluates_keeps_its_macros() {
    let program = "(defmacro square-macro [square X] -> [* X X]) (print (eval [square 7]))";
    let folder = Folder::with(&[("main.shen", program)]);
    build(&folder, &[]);
    assert_eq!(folder.polylisp(&["run", "main.mjs"]).success(), "49");
}

#[test]
fn checking_a_file_does_not_run_it() {
    let folder = Folder::with(&[
        ("good.shen", "(define f {number --> number} N -> N)\n(write-to-file \"ran\" (f 1))"),
        ("bad.shen", "(output \"first\")\n(+ 1\n   \"2\")"),
    ]);
    folder.polylisp(&["check", "--tc", "good.shen"]).success();
    assert!(!folder.path("ran").exists());
    folder.polylisp(&["check", "bad.shen"]).success();
    assert!(folder.polylisp(&["check", "--tc", "bad.shen"]).failure().contains("bad.shen:3:4"));
    for engine in ENGINES {
        let outcome = folder.polylisp(&["run", "--tc", "--engine", engine, "bad.shen"]);
        assert_eq!(outcome.stdout, "first");
        assert!(outcome.failure().contains("bad.shen:3:4"));
    }
}

#[test]
fn the_launcher_takes_the_standard_arguments() {
    let folder = Folder::with(&[("main.shen", "(print (value *argv*))")]);
    let shen = |words: &[&str], input| {
        folder.polylisp_with_input(&[&["shen", "--engine", "embedded"], words].concat(), input)
    };
    assert_eq!(
        shen(&["script", "main.shen", "-e", "b c"], "").success(),
        r#"["main.shen" "-e" "b c"]"#
    );
    let steps =
        ["eval", "-s", "*n*", "(+ 1 2)", "-q", "-l", "main.shen", "-e", "[(value *n*) \"c#65;\"]"];
    assert_eq!(shen(&steps, "").success(), "[3 A]\n");
    assert_eq!(shen(&["eval", "-r", "-s", "x", "5"], "(value x)\n").success(), "5\n");
    assert_eq!(shen(&[], "(+ 1\n 2)").success(), "3\n");
    assert!(shen(&["--version"], "").success().starts_with("41.2 (port"));
    assert!(shen(&["--help"], "").success().contains("script FILE"));
    assert!(shen(&["eval", "-e", "(error \"boom\")"], "").failure().starts_with("ERROR: boom\n"));
    assert!(shen(&["eval", "-e"], "").failure().starts_with("ERROR: Invalid eval argument"));
    assert!(shen(&["frobnicate"], "").failure().starts_with("ERROR: Invalid argument"));
}

#[test]
fn the_launcher_takes_its_steps_while_types_are_checked() {
    let steps = ["shen", "eval", "-e", "(tc +)", "-s", "x", "5", "-e", "(value x)"];
    assert_eq!(Folder::with(&[]).polylisp(&steps).success(), "true\n5\n");
}

#[test]
fn the_repl_goes_on_after_an_entry_has_read_input() {
    for engine in ENGINES {
        let input = "(lineread)\na b\n(read)\nc\n(+ 1 2)\n";
        let outcome = Folder::with(&[]).polylisp_with_input(&["shen", "--engine", engine], input);
        assert_eq!(outcome.success(), "[a b]\nc\n3\n");
    }
}

#[test]
fn a_stated_type_is_checked_and_not_run() {
    let folder = Folder::with(&[
        ("main.shen", "(print [1]) : (list number)"),
        ("bad.shen", "1 : number\n  2 : string"),
    ]);
    build(&folder, &["--tc"]);
    assert_eq!(folder.node(&["main.mjs"]).success(), "[1]");
    for command in ["check", "run"] {
        assert!(folder.polylisp(&[command, "--tc", "bad.shen"]).failure().contains("bad.shen:2:3"));
    }
}

#[test]
fn load_reads_old_encodings() {
    let folder = Folder::with(&[(
        "main.shen",
        "(hush +) (load \"old.shen\") (load \"wide.shen\") (hush -) (print [(value a) (value b)])",
    )]);
    folder.write("old.shen", b"(set a \"caf\xE9\")");
    let wide = "\u{FEFF}(set b \"λ\")".encode_utf16().flat_map(u16::to_le_bytes);
    folder.write("wide.shen", wide.collect::<Vec<u8>>());
    for engine in ENGINES {
        let outcome = folder.polylisp(&["run", "--engine", engine, "main.shen"]);
        assert_eq!(outcome.success(), r#"["café" "λ"]"#);
    }
}

#[test]
fn the_calculator_example_runs() {
    let example = repository().join("examples/shen/calculator.shen");
    let output = Folder::with(&[]).polylisp(&["run", example.to_str().unwrap()]).success();
    assert!(output.contains("100 - 10 - 1 = 89\n-(2 + 2) / 8 = -0.5\n2 * * 3 = syntax error"));
}

fn repeated(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| item(index) + " ").collect()
}

#[test]
fn width_has_no_limit() {
    let numbers = |count| repeated(count, |n| n.to_string());
    let programs = [
        (format!("(print (length [{}]))", numbers(100_000)), "100000"),
        (format!("(defmacro m one -> 1) (print (length [one {}]))", numbers(5_000)), "5001"),
        (format!("(print (+ {}))", numbers(20_000)), "199990000"),
        (format!("(print (length (append {})))", repeated(20_000, |n| format!("[{n}]"))), "20000"),
        (format!("(print (and {}))", repeated(20_000, |n| format!("(number? {n})"))), "true"),
        (format!("(print (do {}))", repeated(20_000, |n| format!("(set x {n})"))), "19999"),
        (format!("(print (let {} X7))", repeated(5_000, |n| format!("X{n} {n}"))), "7"),
        (format!("(print (cases {}))", repeated(5_000, |n| format!("(= 4999 {n}) {n}"))), "4999"),
    ];
    for (program, expected) in programs {
        assert_eq!(run(&program), expected, "{}", &program[..30]);
    }
}

#[test]
fn a_function_may_have_thousands_of_rules() {
    let rules: [fn(usize) -> String; 4] = [
        |n| format!("[k{n} X] -> {n}"),
        |n| format!("[K X] -> {n} where (= K k{n})"),
        |n| format!("[K X] <- (if (= K k{n}) {n} (fail))"),
        |n| format!("{} -> {n}", if n % 2 == 1 { format!("[k{n} _]") } else { format!("[_ {n}]") }),
    ];
    for rule in rules {
        let program = format!("(define f {}) (print (f [k1999 x]))", repeated(2_000, rule));
        assert_eq!(run(&program), "1999", "{}", rule(0));
    }
}

#[test]
fn nesting_to_a_thousand_works() {
    let (open, close) = ("[".repeat(1_000), "]".repeat(1_000));
    assert_eq!(run(&format!("(define f {open}X{close} -> X) (print (f {open}a{close}))")), "a");
}
