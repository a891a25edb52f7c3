//! Sources as people and their editors save them, in all five languages.

mod support;

use support::{BINARY, ENGINES, Folder, finish, language_of};

/// Each prints `é` and `日本` on two lines, from a string that may span lines, after a comment.
const SAMPLES: [(&str, &str); 5] = [
    ("hcl", "; café\n(console.log \"é\n日本\") ; end\n"),
    ("dax", "; café\n(print \"é\n日本\") ; end\n"),
    ("shen", "\\\\ café\n(output \"é\n日本~%\") \\\\ end\n"),
    ("pocket", "; café\n(print \"é\n日本\") ; end\n"),
    ("ljsp", "[\"print\", \"é\"]\n[\"print\", \"日本\"]\n"),
];

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes_of).collect()
}

fn run(name: &str, bytes: &[u8]) -> support::Outcome {
    let folder = Folder::with(&[]);
    folder.write(name, bytes);
    folder.polylisp(&["run", "--engine", "embedded", name])
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    for (extension, text) in SAMPLES {
        let variants = [
            ("clean", text.into()),
            ("byte-order mark", format!("\u{FEFF}{text}").into()),
            ("UTF-16 from Windows", utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
            ("UTF-16, big-endian", utf16(text, u16::to_be_bytes)),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("no final newline", text.trim_end().into()),
            ("#! line", format!("#!/usr/bin/env -S polylisp run\n{text}").into()),
            (
                "tabs and form feeds",
                format!("\u{C}\n\t{}", text.replace(" \"", "\t\u{C}\"")).into(),
            ),
        ];
        for (variant, bytes) in variants {
            let outcome = run(&format!("a.{extension}"), &bytes);
            assert_eq!(outcome.stdout, "é\n日本\n", "{extension}, {variant}: {}", outcome.stderr);
        }
        let odd_path = format!("mes données/Été 1.{}", extension.to_uppercase());
        assert_eq!(run(&odd_path, text.as_bytes()).success(), "é\n日本\n");
        assert_eq!(run(&format!("empty.{extension}"), b"").success(), "");
    }
}

#[test]
fn every_command_takes_a_file_from_windows() {
    for (extension, text) in SAMPLES {
        let (name, text) =
            (format!("Été 1.{}", extension.to_uppercase()), text.replace('\n', "\r\n"));
        let (folder, language) = (Folder::with(&[]), language_of(&name));
        let marked = format!("\u{FEFF}{text}");
        for bytes in
            [marked.clone().into(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
        {
            folder.write(&name, &bytes);
            folder.polylisp(&["check", "--deny-warnings", &name]).success();
            folder.polylisp(&["fmt", "--check", &name]).success();
            let line = r#""$0" repl --lang "$1" --engine embedded <"$2""#;
            let entered =
                finish(&mut folder.command("sh", &["-c", line, BINARY, language, &name]), "");
            assert_eq!(entered.stderr, "", "{name}");
            assert!(entered.stdout.starts_with("é\n") && entered.stdout.contains("\n日本\n"));
        }
        folder.polylisp(&["build", &name, "-o", "out.mjs"]).success();
        assert_eq!(folder.node(&["out.mjs"]).success(), "é\n日本\n");
        assert_eq!(folder.polylisp(&["run", "--engine", "node", &name]).success(), "é\n日本\n");
        assert!(
            folder.polylisp(&["eval", "--lang", language, &marked]).success().starts_with("é\n")
        );
    }
}

#[test]
fn an_imported_path_may_hold_what_a_url_may_not() {
    let lisp = r#"(import (x) "./C# 100%/a%20b.hcl") (console.log x)"#;
    let folder = Folder::with(&[
        ("lisp.hcl", lisp),
        ("both.hcl", &format!(r#"(import (y) "./C# 100%/é.mjs") {lisp} (console.log y)"#)),
        ("C# 100%/a%20b.hcl", "(def x 1) (export x)"),
        ("C# 100%/é.mjs", "export { y } from './%C3%A8.mjs?query';"),
        ("C# 100%/è.mjs", "export const y = 2;"),
    ]);
    for engine in ENGINES {
        assert_eq!(folder.polylisp(&["run", "--engine", engine, "lisp.hcl"]).success(), "1\n");
        assert_eq!(folder.polylisp(&["run", "--engine", engine, "both.hcl"]).success(), "1\n2\n");
    }
    for (output, main) in [("out", "out/both.mjs"), ("one/all.mjs", "one/all.mjs")] {
        folder.polylisp(&["build", "both.hcl", "-o", output]).success();
        assert_eq!(folder.node(&[main]).success(), "1\n2\n");
    }
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    for (bytes, cause) in [
        (&b"\xFF\xFE\0\0(\0\0\0"[..], "UTF-32"),
        (b"\0\0\xFE\xFF\0\0\0(", "UTF-32"),
        (b"(\0)\0", "UTF-16 without a byte-order mark"),
    ] {
        assert!(run("a.hcl", bytes).failure().contains(cause), "{cause}");
    }
}

#[test]
fn a_legacy_encoding_is_named_with_its_place() {
    for (extension, _) in SAMPLES {
        let report = run(&format!("a.{extension}"), b"\n\"caf\xE9\"").failure();
        assert!(
            report.contains("Windows-1252") && report.contains(&format!("a.{extension}:2:5")),
            "{report}"
        );
    }
}

/// A program that prints `OPEN hi CLOSE`, with `SPACE` before it, after a character of two bytes.
fn greeting(extension: &str, space: &str, [open, close]: [&str; 2]) -> String {
    let call = match extension {
        "hcl" => "(console.log_)",
        "shen" => "(pr_)",
        "ljsp" => "[\"print\",_]",
        _ => "(print_)",
    };
    format!("\"é\" {}", call.replace('_', &format!("{space}{open}hi{close}")))
}

#[test]
fn word_processor_characters_work_or_are_named() {
    for (extension, _) in SAMPLES {
        let name = format!("a.{extension}");
        for (program, culprit, cause) in [
            (greeting(extension, " ", ["“", "”"]), '“', "curly quote"),
            (greeting(extension, "\u{A0}", ["\"", "\""]), '\u{A0}', "no-break space"),
            (greeting(extension, "\u{200B} ", ["\"", "\""]), '\u{200B}', "U+200B"),
            (greeting(extension, "\u{3000}", ["\"", "\""]), '\u{3000}', "U+3000"),
        ] {
            let outcome = run(&name, program.as_bytes());
            let column = program.chars().position(|it| it == culprit).unwrap() + 1;
            let is_named = outcome.stderr.contains(cause)
                && outcome.stderr.contains(&format!("{name}:1:{column}"));
            assert!(is_named || outcome.stdout.trim() == "hi", "{program}: {outcome:?}");
        }
    }
}
