//! The rules of `docs/architecture.md` that a test can hold.

mod support;

use std::path::{Path, PathBuf};

use support::repository;

fn entries(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let all = entries(folder)
        .into_iter()
        .flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|it| it == "rs")).collect()
}

/// The crates that must build to WebAssembly, each with those of ours that it may use.
fn pure_crates() -> Vec<(PathBuf, &'static [&'static str])> {
    let crates = repository().join("crates");
    let layers: [(&str, &[&str]); 4] = [
        ("syntax", &[]),
        ("ir", &["syntax"]),
        ("emit", &["syntax", "ir"]),
        ("dialect", &["syntax", "ir"]),
    ];
    let dialects =
        entries(&crates.join("dialects")).into_iter().map(|path| match path.ends_with("shen") {
            true => (path, &["syntax", "ir", "dialect", "klambda"][..]),
            false => (path, &["syntax", "ir", "dialect"][..]),
        });
    layers.into_iter().map(|(name, allowed)| (crates.join(name), allowed)).chain(dialects).collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    for (folder, allowed) in pure_crates() {
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        for line in manifest.lines().filter_map(|line| line.strip_prefix("polylisp-")) {
            let used = line.split([' ', '.']).next().unwrap();
            assert!(allowed.contains(&used), "{} uses {used}", folder.display());
        }
    }
}

#[test]
fn the_compiler_does_no_input_or_output() {
    const FORBIDDEN: [&str; 9] = [
        "std::fs",
        "std::env",
        "std::process",
        "std::net",
        "std::thread",
        "std::time",
        "println!",
        ".exists()",
        ".canonicalize()",
    ];
    let folders = pure_crates()
        .into_iter()
        .map(|(folder, _)| folder)
        .chain([repository().join("crates/compiler")]);
    let files: Vec<PathBuf> = folders.flat_map(|folder| rust_files(&folder.join("src"))).collect();
    assert!(!files.is_empty());
    for file in files {
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]").next().unwrap();
        let found = FORBIDDEN.iter().find(|word| code.contains(**word));
        assert_eq!(found, None, "in {}", file.display());
    }
}

#[test]
fn only_dax_passes_javascript_text_on() {
    let mut writers: Vec<_> = entries(&repository().join("crates/dialects"));
    writers.retain(|folder| {
        let texts = rust_files(&folder.join("src")).into_iter().map(std::fs::read_to_string);
        texts.map(Result::unwrap).any(|text| text.contains("RawPart"))
    });
    assert_eq!(writers, [repository().join("crates/dialects/dax")]);
}

#[test]
fn the_tools_reach_a_language_only_through_the_compiler() {
    let crates = repository().join("crates");
    let names = entries(&crates.join("dialects"));
    let names =
        names.iter().map(|path| format!("polylisp-{}", path.file_name().unwrap().display()));
    let names: Vec<String> = names.collect();
    let mut users = entries(&crates);
    users.push(repository().to_owned());
    users.retain(|folder| {
        let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        let own = manifest.split("[workspace]").next().unwrap();
        names.iter().any(|name| own.contains(name))
    });
    assert_eq!(users, [crates.join("compiler")]);
}
