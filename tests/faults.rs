//! Faults of the machine give one clear line and lose nothing, and text or names that mean something
//! to JavaScript stay what the user wrote. `engines.rs` has the faults of a running program.

mod support;

use std::process::Stdio;

use support::{BINARY, ENGINES, Folder, Outcome, finish};

/// Runs `polylisp ARGUMENTS` at the end of a line of the shell.
fn in_shell(folder: &Folder, before: &str, arguments: &str) -> Outcome {
    finish(&mut folder.command("sh", &["-c", &format!(r#"{before} "$0" {arguments}"#), BINARY]), "")
}

#[test]
fn a_missing_file_or_a_folder_is_one_line() {
    let folder = Folder::with(&[("folder.hcl/notes.txt", "")]);
    for command in ["run", "build", "check", "fmt", "hcl", "dax", "dax -c", "shen script"] {
        let [missing, not_a_file] = ["absent.hcl", "folder.hcl"]
            .map(|it| in_shell(&folder, "", &format!("{command} {it}")).failure());
        assert_eq!(
            missing.to_lowercase(),
            "error: cannot read absent.hcl: no such file or directory\n"
        );
        assert!(
            not_a_file.contains("folder.hcl") && not_a_file.lines().count() == 1,
            "{not_a_file}"
        );
    }
}

/// Each has something to print, and the status that it has if that is printed.
const PRINTERS: [(&str, i32); 9] = [
    ("check --format json a.dax", 0),
    ("fmt --check a.dax", 1),
    ("fmt --lang dax <a.dax", 0),
    ("completions bash", 0),
    ("dax -c a.dax", 0),
    ("hcl --version", 0),
    ("shen --version", 0),
    ("eval --lang pocket 1", 0),
    ("repl --lang dax <a.dax", 0),
];

#[cfg(target_os = "linux")]
#[test]
fn output_to_a_full_disk_is_one_line() {
    let folder = Folder::with(&[("a.dax", "(print\n1)")]);
    for (arguments, _) in PRINTERS {
        let report = in_shell(&folder, "", &format!("{arguments} >/dev/full")).failure();
        assert_eq!(
            report, "error: cannot write the output: no space left on device\n",
            "{arguments}"
        );
    }
    assert_eq!(in_shell(&folder, "", "run notes.txt 2>/dev/full").status, Some(2));
}

#[test]
fn output_to_a_closed_pipe_is_no_line() {
    let folder = Folder::with(&[("a.dax", "(print\n1)")]);
    for (arguments, status) in
        PRINTERS.into_iter().chain([("build a.dax --no-source-map -o /dev/stdout", 0)])
    {
        let (_, writer) = std::io::pipe().unwrap();
        let mut command = folder.command("sh", &["-c", &format!(r#""$0" {arguments}"#), BINARY]);
        let output = command.stdin(Stdio::null()).stdout(writer).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), &*stderr), (Some(status), ""), "{arguments}");
    }
}

#[test]
fn a_disk_that_fills_up_keeps_the_old_files_and_gains_none() {
    let source = "(print\n1)\n".repeat(1000);
    let folder = Folder::with(&[("a.dax", &source), ("a.mjs", "// old")]);
    for command in ["build", "fmt"] {
        let report = in_shell(&folder, "ulimit -f 1;", &format!("{command} a.dax")).failure();
        assert!(
            report.starts_with("error: cannot write a.") && report.lines().count() == 1,
            "{report}"
        );
        assert_eq!(folder.list(""), ["a.dax", "a.mjs"]);
        assert!(folder.read("a.dax") == source && folder.read("a.mjs") == "// old");
    }
}

#[test]
fn a_read_only_file_is_left_alone() {
    let folder = Folder::with(&[("a.dax", "(print\n1)"), ("a.mjs", "// old")]);
    for command in ["build", "fmt"] {
        let report = in_shell(&folder, "chmod a-w a.*;", &format!("{command} a.dax")).failure();
        assert!(report.contains("read-only") && report.lines().count() == 1, "{report}");
    }
    assert_eq!([folder.read("a.dax"), folder.read("a.mjs")], ["(print\n1)", "// old"]);
}

/// Runs a program on both engines, and built in each format.
#[track_caller]
fn prints_everywhere(name: &str, program: &str, expected: &str) {
    let folder = Folder::with(&[(name, program)]);
    for engine in ENGINES {
        let printed = folder.polylisp(&["run", "--engine", engine, name]).success();
        assert_eq!(printed.trim_end(), expected, "{name} on {engine}");
    }
    for (flag, output) in
        [("--minify", "out.mjs"), ("--format=cjs", "out.cjs"), ("--format=iife", "out.js")]
    {
        folder.polylisp(&["build", name, flag, "-o", output]).success();
        assert_eq!(folder.node(&[output]).success().trim_end(), expected, "{name} with {flag}");
        assert!(!folder.read(output).contains("</script"), "{name} with {flag}");
        serde_json::from_str::<serde_json::Value>(&folder.read(&format!("{output}.map"))).unwrap();
    }
}

#[test]
fn strings_and_comments_may_hold_anything() {
    let text = "</script> <!-- */ /* \u{2028}throw 1\u{2029} \0 \u{FEFF} ${x} ` \u{10F800} end";
    for (name, program) in [
        ("a.hcl", format!("; {text}\n(console.log \"{text}\")")),
        ("a.dax", format!("; {text}\n(define-macro same (x) x) (print (same \"{text}\"))")),
        ("a.shen", format!("\\\\ {text}\n(pr \"{text}\")")),
        ("a.pocket", format!("; {text}\n(print \"{text}\")")),
        ("a.ljsp", serde_json::json!(["print", text]).to_string()),
    ] {
        prints_everywhere(name, &program, text);
    }
}

#[test]
fn a_lone_surrogate_stays_one() {
    let hcl =
        r#"(console.log ("\ud800x".charCodeAt 0) (size (cat "\udc00" "x")) (< "\ud800" "\ue000"))"#;
    prints_everywhere("a.hcl", hcl, "55296 2 true");
    prints_everywhere(
        "a.dax",
        r#"(define-macro same (x) x) (print (code (same "\ud800")))"#,
        "55296",
    );
    prints_everywhere("a.shen", r#"(print (string->n "c#55296;"))"#, "55296");
    prints_everywhere("a.ljsp", r#"["print", ["list", "\ud800"]]"#, r"[ '\ud800' ]");
}

/// Each name is a function, a parameter and a key, and gives 2.
#[test]
fn javascripts_names_are_ordinary() {
    const NAMES: [&str; 10] = [
        "__proto__",
        "constructor",
        "await",
        "arguments",
        "yield",
        "static",
        "toString",
        "then",
        "exports",
        "default",
    ];
    for (file, uses) in [
        ("a.hcl", r#"(def @@ (# (@@) (+ 1 (get {@@ @@} "@@")))) (console.log (@@ 1))"#),
        ("a.dax", "(define @@ (@@) (+ 1 (get (obj @@: @@) '@@))) (print (@@ 1))"),
        (
            "a.shen",
            r#"(define @@ X -> (+ X (get @@ @@))) (put @@ @@ 1) (set @@ 1) (output "~A~%" (@@ (value @@)))"#,
        ),
        ("a.pocket", r#"(defn @@ [@@] (+ 1 (get {:@@ @@} "@@"))) (print (@@ 1))"#),
        (
            "a.ljsp",
            r#"["defn", "@@", ["@@"], ["+", "@@", [".", {"@@": 1}, ["quote", "@@"]]]] ["print", ["@@", 1]]"#,
        ),
    ] {
        let program = NAMES.map(|name| uses.replace("@@", name)).join("\n");
        prints_everywhere(file, &program, &NAMES.map(|_| "2").join("\n"));
    }
}

#[test]
fn an_await_that_commonjs_cannot_have_is_placed() {
    let folder = Folder::with(&[("a.shen", "(define f -> 1)\n(eval [f])")]);
    let report = folder.polylisp(&["build", "a.shen", "--format", "cjs"]).failure();
    assert!(
        report.contains("cannot export after `await`") && report.contains("a.shen:1:1"),
        "{report}"
    );
}

#[test]
fn a_module_that_exports_then_is_no_promise() {
    let folder = Folder::with(&[
        ("lib.pocket", "(defn then [x] (+ x 1))"),
        ("main.hcl", r#"(import (then) "./lib.pocket") (console.log (then 1))"#),
        ("main.mjs", "console.log((await import('./lib.pocket')).then$(1));"),
    ]);
    for main in ["main.hcl", "main.mjs"] {
        assert_eq!(folder.polylisp(&["run", main]).success(), "2\n");
    }
    assert_eq!(folder.polylisp(&["check", "--deny-warnings", "main.hcl"]).success(), "");
}
