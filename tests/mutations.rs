//! Damages the programs of `tests/cases` at random. Whatever comes of that, the compiler must not
//! panic, each error must have a place, and what it accepts must be JavaScript.

mod support;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use oxc_allocator::Allocator;
use oxc_span::SourceType;
use polylisp_compiler::dialect::{Dialect, Failure, Fault, Settings};
use polylisp_compiler::syntax::{Sources, tokens};
use polylisp_compiler::{Compiler, Files, Format, Linkage, Target, dialect_named};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// `POLYLISP_MUTATIONS` asks for a longer search.
const MUTATIONS: usize = 1500;

struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}

/// Each paragraph of each program, cut into tokens.
fn corpus(dialect: &dyn Dialect) -> Vec<Vec<String>> {
    let folder = support::repository().join("tests/cases").join(dialect.language().name);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let text: String =
        files.iter().map(|file| format!("\n{}", std::fs::read_to_string(file).unwrap())).collect();
    let programs =
        text.split("\n=== ").filter_map(|case| case.split_once('\n')?.1.split("\n--- ").next());
    let cut = |program: &str| {
        let source = Sources::default().add("case", program).unwrap();
        tokens(dialect.language().lexicon, &source)
            .map(|(_, span)| source.slice(span).to_owned())
            .collect::<Vec<_>>()
    };
    programs.map(cut).filter(|tokens| !tokens.is_empty()).collect()
}

/// The tokens of the form that starts at `start`.
fn form_at(tokens: &[String], start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let end = tokens[start..].iter().position(|token| {
        depth += i32::from(matches!(token.as_str(), "(" | "[" | "{" | "#("))
            - i32::from(matches!(token.as_str(), ")" | "]" | "}"));
        depth <= 0
    });
    start..end.map_or(tokens.len(), |end| start + end + 1)
}

fn mutant(corpus: &[Vec<String>], random: &mut TestRng) -> String {
    let mut below = |limit: usize| random.next_u32() as usize % limit;
    let mut program = corpus[below(corpus.len())].clone();
    for _ in 0..=below(3) {
        let donor = &corpus[below(corpus.len())];
        let (from, to) =
            (form_at(donor, below(donor.len())), form_at(&program, below(program.len())));
        let is_closer = |token: &str| [")", "]", "}"].contains(&token);
        // Most mutants keep their brackets balanced, so that they get past the reader.
        if (is_closer(&donor[from.start]) || is_closer(&program[to.start])) && below(20) > 0 {
            continue;
        }
        let replacement = if below(4) == 0 { String::new() } else { donor[from].concat() };
        program.splice(to, [format!(" {replacement} ")]);
    }
    program.concat()
}

fn fault_in(dialect: &'static dyn Dialect, program: &str) -> Option<String> {
    let no_engine = Box::new(|| Err(Fault::Broken("no engine".into())));
    let compiler = Compiler::new(Box::new(NoFiles), Settings::default(), no_engine);
    let source =
        compiler.sources().add(format!("main.{}", dialect.language().name), program).unwrap();
    let target = Target { format: Format::Esm, linkage: Linkage::Bridge, annotate: true };
    match compiler.compile(dialect, &source).and_then(|unit| unit.print(&target)) {
        Err(Failure::Fault(fault)) => {
            (*fault != Fault::Broken("no engine".into())).then(|| fault.to_string())
        }
        Err(Failure::Errors(errors)) => errors
            .iter()
            .map(|error| compiler.render(error, false))
            .find(|report| !report.contains("--> main.")),
        // Raw JavaScript is the user's own.
        Ok(_)
            if dialect.language().name == "dax"
                && (program.contains('|') || program.contains("%literal")) =>
        {
            None
        }
        Ok(output) => {
            let allocator = Allocator::default();
            let parsed =
                oxc_parser::Parser::new(&allocator, &output.printed.code, SourceType::mjs())
                    .parse();
            parsed.diagnostics.first().map(|error| format!("{error} in\n{}", output.printed.code))
        }
    }
}

/// Searches with a stack like the command line's, which the limits on nesting assume.
fn search(language: &'static str) {
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(|| try_mutants(language));
    assert!(thread.unwrap().join().is_ok());
}

fn try_mutants(language: &str) {
    let dialect = dialect_named(language).unwrap();
    let (corpus, mut random) = (corpus(dialect), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let count =
        std::env::var("POLYLISP_MUTATIONS").map_or(MUTATIONS, |count| count.parse().unwrap());
    let mut faults: Vec<String> = (0..count)
        .map(|_| mutant(&corpus, &mut random))
        .filter_map(|program| {
            let fault = catch_unwind(AssertUnwindSafe(|| fault_in(dialect, &program)))
                .unwrap_or(Some("a panic".into()))?;
            Some(format!("=== {program}\n{fault}"))
        })
        .collect();
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults, the shortest:\n{}",
        faults.len(),
        faults[..faults.len().min(5)].join("\n")
    );
}

#[test]
fn hcl() {
    search("hcl");
}

#[test]
fn dax() {
    search("dax");
}

#[test]
fn shen() {
    search("shen");
}

#[test]
fn pocket() {
    search("pocket");
}

#[test]
fn json() {
    search("json");
}
