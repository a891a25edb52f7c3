//! Random well-formed programs in each language must print the same on both engines, and again
//! when they are built and minified. `POLYLISP_CASES` asks for a longer search.

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use grammar::Grammar;
use proptest::test_runner::{RngAlgorithm, TestRng};
use support::{Folder, repository};

const CASES: usize = 200;

/// Calls each case. The engines word their own errors differently, so those show only their class.
const DRIVER: &str = r#"
for (let number = 0; `case${number}` in cases; number++) {
  try {
    cases[`case${number}`]();
  } catch (error) {
    console.log("failed:", error.name === "Error" ? error.message : error.name);
  }
  console.log("=== end");
}"#;

fn compare(extension: &str) {
    let path = repository().join(format!("tests/differential/{extension}.grammar"));
    let text = std::fs::read_to_string(path).unwrap();
    let (grammar, mut random) =
        (Grammar::parse(&text), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let count = std::env::var("POLYLISP_CASES").map_or(CASES, |count| count.parse().unwrap());
    let cases: Vec<_> = (0..count).map(|it| grammar.case(it, 2 + it % 4, &mut random)).collect();

    let source = format!("cases.{extension}");
    let folder = Folder::with(&[(&source, &[grammar.prelude(), cases.join("\n")].join("\n"))]);
    let driver = |module: &str| {
        folder.write("main.mjs", format!("import * as cases from './{module}';{DRIVER}"));
        "main.mjs"
    };
    let results = |printed: String| -> Vec<String> {
        printed.split_terminator("=== end\n").map(str::to_owned).collect()
    };
    let run = |engine| folder.polylisp(&["run", "--engine", engine, driver(&source)]).success();
    let expected = results(run("node"));
    let failed = expected.iter().filter(|result| result.contains("failed:")).count();
    assert!(expected.len() == count && failed * 10 < count, "{failed} of {count} cases fail");

    folder
        .polylisp(&["build", &source, "--minify", "--no-source-map", "-o", "small.mjs"])
        .success();
    let minified = folder.node(&[driver("small.mjs")]).success();
    for (way, printed) in [("embedded", run("embedded")), ("minified", minified)] {
        let actual = results(printed);
        assert_eq!(actual.len(), count, "{way}");
        let differing = (0..count).filter(|&it| actual[it] != expected[it]);
        if let Some(it) = differing.min_by_key(|&it| cases[it].len()) {
            panic!("{}\nNode prints:\n{}\n{way}:\n{}", cases[it], expected[it], actual[it]);
        }
    }
}

#[test]
fn hcl() {
    compare("hcl");
}

#[test]
fn dax() {
    compare("dax");
}

#[test]
fn shen() {
    compare("shen");
}

#[test]
fn pocket() {
    compare("pocket");
}

#[test]
fn json() {
    compare("ljsp");
}
