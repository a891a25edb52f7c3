//! Sources as people and their editors save them, in all five languages.

mod support;

use support::Folder;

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
        ] {
            let outcome = run(&name, program.as_bytes());
            let column = program.chars().position(|it| it == culprit).unwrap() + 1;
            let is_named = outcome.stderr.contains(cause)
                && outcome.stderr.contains(&format!("{name}:1:{column}"));
            assert!(is_named || outcome.stdout.trim() == "hi", "{program}: {outcome:?}");
        }
    }
}
