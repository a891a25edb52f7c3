//! Random HCL programs, whose expressions hold statements and effects, against a reference evaluator.

mod random_programs;
mod support;

use oxc_allocator::Allocator;
use oxc_span::SourceType;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use random_programs::{Machine, Program};
use support::{ENGINES, Folder};

/// The same programs at every run.
fn programs(count: usize) -> Vec<Program> {
    let (mut runner, strategy) = (TestRunner::deterministic(), random_programs::program());
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// One file that runs them all, and prints a line for each.
fn source(programs: &[Program]) -> String {
    programs
        .iter()
        .map(Program::to_string)
        .fold(random_programs::PRELUDE.to_owned(), |all, one| all + &one)
}

#[track_caller]
fn assert_agrees(programs: &[Program], output: &str) {
    assert_eq!(output.lines().count(), programs.len());
    for (program, line) in programs.iter().zip(output.lines()) {
        assert_eq!(line, Machine::run(program), "\n{program}");
    }
}

#[test]
fn results_and_the_order_of_effects_match_the_reference() {
    let programs = programs(1500);
    let folder = Folder::with(&[("all.hcl", &source(&programs))]);
    for engine in ENGINES {
        assert_agrees(
            &programs,
            &folder.polylisp(&["run", "--engine", engine, "all.hcl"]).success(),
        );
    }
}

#[test]
fn minified_output_matches_the_reference() {
    let programs = programs(300);
    let folder = Folder::with(&[("all.hcl", &source(&programs))]);
    folder.polylisp(&["build", "all.hcl", "--minify"]).success();
    assert_agrees(&programs, &folder.node(&["all.mjs"]).success());
}

#[test]
fn all_printed_javascript_parses() {
    let (mut runner, strategy) = (TestRunner::deterministic(), random_programs::any_form());
    let forms: Vec<String> =
        (0..3000).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect();
    let folder = Folder::with(&[("all.hcl", &forms.join("\n"))]);
    for (format, source_type) in
        [("esm", SourceType::mjs()), ("cjs", SourceType::cjs()), ("iife", SourceType::script())]
    {
        folder.polylisp(&["build", "all.hcl", "--format", format, "-o", "all.js"]).success();
        let (allocator, code) = (Allocator::default(), folder.read("all.js"));
        let parsed = oxc_parser::Parser::new(&allocator, &code, source_type).parse();
        assert!(parsed.diagnostics.is_empty(), "{format}: {:?}", parsed.diagnostics.first());
        // Only an engine also finds a name that is declared twice, or a label that is missing.
        let name = if format == "esm" { "copy.mjs" } else { "copy.cjs" };
        folder.write(name, &code);
        folder.node(&["--check", name]).success();
    }
}
