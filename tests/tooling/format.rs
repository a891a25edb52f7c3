//! What the formatter promises of any program, and the `fmt` command.

use polylisp_compiler::dialect::Dialect;
use polylisp_compiler::dialects;
use polylisp_compiler::syntax::{Form, FormKind, Sources, Span, Token, read, tokens};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::corpus::{Program, on_a_large_stack, own_programs, programs_in};
use crate::support::Folder;

pub fn formatted(dialect: &dyn Dialect, text: &str) -> Option<String> {
    polylisp_format::format(dialect, &Sources::default().add("a", text).unwrap()).ok()
}

fn without_places(form: Form) -> Form {
    let kind = match form.kind {
        FormKind::List(bracket, items) => {
            FormKind::List(bracket, items.into_iter().map(without_places).collect())
        }
        atom => atom,
    };
    Form { kind, span: Span::NONE }
}

/// The forms, and each token and comment with its line.
fn contents(dialect: &dyn Dialect, text: &str) -> (String, Vec<(u32, String)>) {
    let (lexicon, source) =
        (dialect.language().lexicon, Sources::default().add("a", text).unwrap());
    let forms: Vec<_> = read(lexicon, &source).forms.into_iter().map(without_places).collect();
    let written = tokens(lexicon, &source).filter(|(token, _)| *token != Ok(Token::Space));
    let placed = |(_, span): (_, Span)| {
        (source.line_of(source.index(span.start)) as u32, source.slice(span).to_owned())
    };
    (format!("{forms:?}"), written.map(placed).collect())
}

/// Gives whether the program could be read.
fn keeps_its_promises(Program { name, dialect, text }: &Program) -> bool {
    let Some(once) = formatted(*dialect, text) else { return false };
    assert_eq!(formatted(*dialect, &once).as_ref(), Some(&once), "{name}");
    assert!(contents(*dialect, text) == contents(*dialect, &once), "{name}:\n{once}");
    true
}

#[test]
fn every_program_keeps_its_forms_and_settles_at_once() {
    on_a_large_stack(|| {
        let programs = own_programs();
        let readable = programs.iter().filter(|program| keeps_its_promises(program)).count();
        println!("{readable} of {} programs can be read", programs.len());
        assert!(readable * 10 > programs.len() * 9);
    });
}

#[test]
#[ignore = "needs a folder of programs in POLYLISP_PROGRAMS"]
fn so_does_every_program_in_another_folder() {
    on_a_large_stack(|| {
        let programs = programs_in(std::env::var("POLYLISP_PROGRAMS").unwrap().as_ref());
        let readable = programs.iter().filter(|program| keeps_its_promises(program)).count();
        println!("{readable} of {} programs can be read", programs.len());
        assert!(readable > 0);
    });
}

/// The tokens of all the languages. Each keeps those that it can read.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "define", "defcc", "defprolog", "datatype", "package", "let", "if", "cond", "cases", "case", "fn",
    "def", "defn", "#", "->", "<-", "<--", ":=", "where", ";", "{", "}", "|", "X", "x", "-1", "2.5",
    "key:", ":flag", "a.b", "a\n.b", "'x", "`\nx", ",@y", "#!", "名前", "\"é😀\"", "\"one \n  two\"",
    "|a\n b|", "; note \n", "\\\\ note\n", "\\* a\n  b *\\", ";# a\n  b #;", "\"if\"", "null",
];
const GAPS: &[&str] = &[" ", " ", "\n", "\n   ", "  \n\t", "\n\n ", "\t", " \r\n "];

fn program(dialect: &'static dyn Dialect) -> impl Strategy<Value = String> {
    let reads = |text: &str| formatted(dialect, text).is_some();
    let separator = if reads("[1 2]") || reads("(1 2)") { "" } else { "," };
    let brackets = [("(", ")"), ("[", "]"), ("{", "}"), ("'(", ")"), ("#(", ")")];
    let brackets: Vec<_> =
        brackets.into_iter().filter(|(open, close)| reads(&format!("{open}{close}"))).collect();
    let is_item = |piece: &&str| {
        brackets
            .iter()
            .any(|(open, close)| reads(&format!("{open}1{separator} {piece} {separator}1{close}")))
    };
    let pieces: Vec<&str> = PIECES.iter().copied().filter(is_item).collect();
    let gap = || prop::sample::select(GAPS);
    let form =
        prop::sample::select(pieces).prop_map(String::from).prop_recursive(4, 60, 9, move |item| {
            let items = prop::collection::vec((gap(), item, any::<bool>()), 0..9);
            (prop::sample::select(brackets.clone()), items, gap()).prop_map(
                move |((open, close), items, last)| {
                    let spaced = items.iter().enumerate().map(|(index, (gap, item, is_tight))| {
                        format!("{}{item}", if index == 0 && *is_tight { "" } else { gap })
                    });
                    format!("{open}{}{last}{close}", spaced.collect::<Vec<_>>().join(separator))
                },
            )
        });
    prop::collection::vec((gap(), form), 1..4)
        .prop_map(|forms| forms.iter().flat_map(|(gap, form)| [gap, form.as_str()]).collect())
}

#[test]
fn random_programs_do_too() {
    for &dialect in dialects() {
        let config = Config {
            cases: 300,
            rng_seed: RngSeed::Fixed(9),
            failure_persistence: None,
            ..Config::default()
        };
        let readable = std::cell::Cell::new(0);
        let outcome = TestRunner::new(config).run(&program(dialect), |text| {
            let program = Program { name: format!("{text:?}"), dialect, text };
            readable.set(readable.get() + usize::from(keeps_its_promises(&program)));
            // Nor may reading half of it for its names go wrong.
            let half = &program.text[..program.text.floor_char_boundary(program.text.len() / 2)];
            for text in [&program.text, half] {
                polylisp_analysis::Document::of(
                    &Sources::default().add("a", text).unwrap(),
                    dialect,
                );
            }
            Ok(())
        });
        outcome.unwrap();
        assert!(readable.get() > 50, "{}: {}", dialect.language().name, readable.get());
    }
}

#[test]
fn files_are_changed_in_place_and_check_only_lists_them() {
    let folder =
        Folder::with(&[("a.hcl", "(when a\nb)  "), ("in/b.shen", "(f)\n"), ("c.json", "[\n1]")]);
    let checked = folder.polylisp(&["fmt", "--check", "."]);
    assert_eq!((checked.status, checked.stdout.as_str()), (Some(1), "a.hcl\n"));
    assert_eq!(folder.read("a.hcl"), "(when a\nb)  ");
    assert_eq!(folder.polylisp(&["fmt", "."]).success(), "");
    assert_eq!(folder.read("a.hcl"), "(when a\n  b)\n");
    assert_eq!(folder.read("c.json"), "[\n1]");
    folder.polylisp(&["fmt", "--check", "."]).success();
}

#[test]
fn a_file_that_cannot_be_read_is_left_alone_and_the_others_are_done() {
    let broken = [("a.dax", "(f\n(g)"), ("b.ljsp", "[\"f\"\n1]"), ("c.shen", "(f\n\"open)")];
    let folder = Folder::with(&[&broken[..], &[("d.pocket", "(do\n1)\n")]].concat());
    folder.write("e.hcl", b"(f\n\"\xE9\")");
    let report = folder.polylisp(&["fmt", "."]).failure();
    for place in ["a.dax:1:1", "b.ljsp:2:1", "c.shen:2:1", "e.hcl:2:2"] {
        assert!(report.contains(place), "{report}");
    }
    broken.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    assert_eq!(folder.read("d.pocket"), "(do\n  1)\n");
}

#[test]
fn line_ends_and_encodings_are_kept() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let cases = [
        (
            b"(when a\r\nb \r\n\"x\r\n y\")".to_vec(),
            b"(when a\r\n  b\r\n  \"x\r\n y\")\r\n".to_vec(),
        ),
        (b"(when a\nb\r\nc\rd)\n".to_vec(), b"(when a\n  b\r\n  c\r  d)\n".to_vec()),
        (b"\xEF\xBB\xBF(when a\nb)\n".to_vec(), b"\xEF\xBB\xBF(when a\n  b)\n".to_vec()),
        (utf16("\u{FEFF}(when é\r\nb)\r\n"), utf16("\u{FEFF}(when é\r\n  b)\r\n")),
    ];
    for (before, after) in cases {
        let folder = Folder::with(&[]);
        folder.write("a.hcl", before);
        folder.polylisp(&["fmt", "a.hcl"]).success();
        assert_eq!(std::fs::read(folder.path("a.hcl")).unwrap(), after);
    }
}

#[test]
fn a_link_stays_a_link_and_a_script_stays_executable() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.dax", "#!/usr/bin/env dax\n(when a\nb)\n")]);
    std::fs::set_permissions(folder.path("real.dax"), PermissionsExt::from_mode(0o755)).unwrap();
    symlink("real.dax", folder.path("link.dax")).unwrap();
    folder.polylisp(&["fmt", "link.dax"]).success();
    assert!(folder.path("link.dax").is_symlink());
    assert_eq!(folder.read("real.dax"), "#!/usr/bin/env dax\n(when a\n  b)\n");
    assert_eq!(folder.path("real.dax").metadata().unwrap().permissions().mode() & 0o777, 0o755);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::with(&[]);
    for arguments in [&["fmt", "--lang", "dax"][..], &["fmt", "-", "--stdin-path", "x/y.l"]] {
        assert_eq!(
            folder.polylisp_with_input(arguments, "(when a\r\nb)").success(),
            "(when a\r\n  b)\r\n"
        );
    }
    let broken = folder.polylisp_with_input(&["fmt", "--lang", "dax"], "(when a");
    assert_eq!(broken.stdout, "");
    assert!(broken.failure().contains("<stdin>:1:1"));
    assert_eq!(folder.polylisp_with_input(&["fmt"], "1").status, Some(2));
}

#[test]
fn wide_and_deep_programs_are_formatted_and_checked() {
    let rules: String = (0..5_000).map(|number| format!("\n{number} X -> X")).collect();
    let deep = format!("{}1{}", "(list\n".repeat(1_000), ")".repeat(1_000));
    let wide = format!("[{}]", "1\n".repeat(100_000));
    let folder = Folder::with(&[
        ("a.shen", &format!("(define f{rules})")),
        ("b.dax", &deep),
        ("c.hcl", &wide),
    ]);
    folder.polylisp(&["fmt", "."]).success();
    assert!(folder.read("a.shen").ends_with("\n  4999 X -> X)\n"));
    assert!(folder.read("b.dax").contains(&format!("\n{}1)", " ".repeat(2_000))));
    assert!(folder.read("c.hcl").ends_with("\n 1\n]\n"));
    folder.polylisp(&["check", "--deny-warnings", "."]).success();
}
