//! Runs every `.cases` file under `tests/cases` on both engines. The README there has the format.

mod support;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Failed, Trial};
use support::{ENGINES, Folder, Outcome};

const SECTIONS: [&str; 8] =
    ["stdout", "contains", "error", "stdin", "args", "needs", "mode", "note"];

#[derive(Clone)]
struct Case {
    name: String,
    language: String,
    sections: BTreeMap<String, String>,
}

impl Case {
    fn text(&self, section: &str) -> &str {
        self.sections.get(section).map_or("", |text| text.trim_end_matches('\n'))
    }

    fn pieces(&self, section: &str) -> impl Iterator<Item = &str> {
        self.text(section).lines().filter(|line| !line.trim().is_empty())
    }

    fn run(&self, engine: &str) -> Outcome {
        let (folder, main) = (Folder::with(&[]), format!("main.{}", self.language));
        let program = format!("{}\n", self.text("program"));
        folder.write(&main, &program);
        for section in self.sections.keys() {
            if let Some(name) = section.strip_prefix("file ") {
                folder.write(name, format!("{}\n", self.text(section)));
            }
        }
        let flags: Vec<&str> =
            ["--engine", engine].into_iter().chain(self.text("args").split_whitespace()).collect();
        match self.text("mode") {
            "repl" => folder.polylisp_with_input(
                &[&["repl", "--lang", &self.language], &flags[..]].concat(),
                &program,
            ),
            _ => folder.polylisp_with_input(
                &[&["run"], &flags[..], &[&main]].concat(),
                self.text("stdin"),
            ),
        }
    }

    fn judge(&self, Outcome { status, stdout, stderr }: Outcome) -> Result<(), Failed> {
        let fail = |fault: String| {
            Err(format!("{fault}\n--- stdout\n{stdout}--- stderr\n{stderr}").into())
        };
        if ["stdout", "contains", "error"]
            .iter()
            .all(|section| self.pieces(section).next().is_none())
        {
            return fail("the case expects nothing".into());
        }
        if status.is_none()
            || stderr.contains("panicked at")
            || self.sections.contains_key("error") == (status == Some(0))
        {
            return fail(format!("exit status {status:?}"));
        }
        if let Some(piece) = self.pieces("error").find(|piece| !stderr.contains(piece)) {
            return fail(format!("standard error lacks {piece:?}"));
        }
        if self.sections.contains_key("stdout")
            && stdout.trim_end_matches('\n') != self.text("stdout")
        {
            return fail(format!("expected:\n{}", self.text("stdout")));
        }
        let mut rest = stdout.as_str();
        for piece in self.pieces("contains") {
            let Some((_, after)) = rest.split_once(piece) else {
                return fail(format!("output lacks {piece:?}, in order"));
            };
            rest = after;
        }
        Ok(())
    }
}

fn parse(file: &Path, root: &Path) -> Vec<Case> {
    let language = file.parent().unwrap().file_name().unwrap().to_str().unwrap();
    let place = file.strip_prefix(root).unwrap().with_extension("");
    let mut cases: Vec<Case> = Vec::new();
    let mut section = "program";
    let text = std::fs::read_to_string(file).unwrap();
    for line in text.split('\n') {
        let header = line.strip_prefix("--- ").map(str::trim_end);
        if let Some(name) = line.strip_prefix("=== ") {
            let name = format!("{}: {}", place.display(), name.trim());
            cases.push(Case { name, language: language.into(), sections: BTreeMap::new() });
            section = "program";
        } else if let Some(case) = cases.last_mut() {
            let header = header.filter(|name| SECTIONS.contains(name) || name.starts_with("file "));
            section = header.unwrap_or(section);
            let text = case.sections.entry(section.into()).or_default();
            if header.is_none() {
                text.extend([line, "\n"]);
            }
        }
    }
    cases
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let files =
        paths.into_iter().flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|it| it == "cases")).collect()
}

fn main() {
    let root = support::repository().join("tests/cases");
    let mut trials = Vec::new();
    for case in files_in(&root).iter().flat_map(|file| parse(file, &root)) {
        for engine in
            ENGINES.into_iter().filter(|&engine| engine == "node" || case.text("needs") != "node")
        {
            let case = case.clone();
            trials.push(Trial::test(format!("{} [{engine}]", case.name), move || {
                case.judge(case.run(engine))
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
