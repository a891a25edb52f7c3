//! Every program in the repository: the cases, the examples, the benchmarks and the libraries.

use std::path::{Path, PathBuf};

use polylisp_compiler::dialect::Dialect;
use polylisp_compiler::{dialect_for, dialect_named};

use crate::support::repository;

pub struct Program {
    pub name: String,
    pub dialect: &'static dyn Dialect,
    pub text: String,
}

pub fn own_programs() -> Vec<Program> {
    let folders = ["tests", "examples", "bench/programs", "crates"];
    let programs: Vec<_> =
        folders.iter().flat_map(|it| programs_in(&repository().join(it))).collect();
    assert!(programs.len() > 500, "{}", programs.len());
    programs
}

pub fn programs_in(folder: &Path) -> Vec<Program> {
    let mut programs = Vec::new();
    let mut paths: Vec<PathBuf> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    for path in paths.into_iter().filter(|path| !path.ends_with("node_modules")) {
        let text = || String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        let name = path.display().to_string();
        if path.is_dir() {
            programs.extend(programs_in(&path));
        } else if let Some(dialect) = dialect_for(&path) {
            programs.push(Program { name, dialect, text: text() });
        } else if path.extension().is_some_and(|extension| extension == "cases") {
            let dialect = dialect_named(folder.file_name().unwrap().to_str().unwrap());
            for case in format!("\n{}", text()).split("\n=== ").skip(1) {
                for (index, section) in case.split("\n--- ").enumerate() {
                    let (title, text) = section.split_once('\n').unwrap_or((section, ""));
                    let file =
                        title.strip_prefix("file ").and_then(|it| dialect_for(Path::new(it)));
                    let (name, text) = (format!("{name}: {title}"), text.to_owned());
                    let dialect = if index == 0 { dialect } else { file };
                    programs.extend(dialect.map(|dialect| Program { name, dialect, text }));
                }
            }
        }
    }
    programs
}

/// Runs work that recurses as deep as the programs nest.
pub fn on_a_large_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 28).spawn(work).unwrap().join().unwrap();
}
