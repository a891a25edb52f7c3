//! `polylisp check`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use polylisp_analysis::{Document, Workspace};
use polylisp_compiler::dialect::{Dialect, Settings};
use polylisp_compiler::syntax::{Diagnostic, Position, Severity, Span};
use polylisp_compiler::{Compiler, dialect_for, reason};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::sandboxed;
use super::source_options::SourceOptions;
use crate::messages::{self, fail, tell};
use crate::project::{self, absolute};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: SourceOptions,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// With the source lines, on standard error
    #[default]
    Text,
    /// One array on standard output
    Json,
}

type Job = (PathBuf, &'static dyn Dialect);

struct Checked {
    path: PathBuf,
    /// All the text as one piece, or a line of JSON for each diagnostic.
    reports: Vec<String>,
    fails: bool,
    needs: Vec<Job>,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let sources = &arguments.sources;
    let jobs = match project::jobs(&sources.paths, sources.lang) {
        Ok(jobs) => jobs.into_iter().map(|job| (job.path, job.dialect)).collect(),
        Err(message) => return fail(&message),
    };
    let output = match sandboxed::take_standard_output() {
        Ok(output) => output,
        Err(error) => return fail(&format!("cannot use standard output: {}", reason(&error))),
    };
    let mut checked = check_all(jobs, &arguments);
    checked.sort_by(|left, right| left.path.cmp(&right.path));

    // An error in a file of macros is met again by each file that imports it.
    let mut seen = HashSet::new();
    let reports = checked.iter().flat_map(|file| &file.reports).map(String::as_str);
    let reports: Vec<&str> = reports.filter(|&report| seen.insert(report)).collect();
    match arguments.format {
        Format::Text => tell(&reports.concat()),
        Format::Json => {
            let array = format!("[{}]\n", reports.join(",\n "));
            if let Err(report) = messages::write_output(output, array.as_bytes()) {
                tell(&report);
                return ExitCode::FAILURE;
            }
        }
    }
    if checked.iter().any(|file| file.fails) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

/// Checks the files, and then those that they need.
fn check_all(mut pending: Vec<Job>, arguments: &Arguments) -> Vec<Checked> {
    let folders = arguments.sources.paths.iter().filter(|path| path.is_dir());
    let workspace = Arc::new(Workspace::new(folders.map(|folder| absolute(folder)).collect()));
    let (mut seen, mut done, mut pool) = (HashSet::new(), Vec::new(), None);
    while !pending.is_empty() {
        pending.retain(|(path, _)| seen.insert(absolute(path)));
        if pending.len() > 1 && pool.is_none() {
            pool = rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_BYTES).build().ok();
        }
        let check = |job| check(job, &workspace, arguments);
        let mut round: Vec<_> = match &pool {
            Some(pool) => pool.install(|| pending.into_par_iter().map(check).collect()),
            None => pending.into_iter().map(check).collect(),
        };
        pending = round.iter_mut().flat_map(|file| file.needs.drain(..)).collect();
        done.extend(round);
    }
    done
}

fn check((path, dialect): Job, workspace: &Arc<Workspace>, arguments: &Arguments) -> Checked {
    let reader = polylisp_engine::compiler(Settings::default(), None);
    let (compiler, mut diagnostics, needs) = match reader.load(&path, Span::NONE) {
        Ok(source) => {
            let document = Arc::new(Document::of(&source, dialect));
            let found =
                workspace.diagnose(&document, arguments.sources.settings(), sandboxed::engine());
            (found.compiler, found.diagnostics, found.needs)
        }
        Err(error) => (reader, vec![error], Vec::new()),
    };
    let is_error = |diagnostic: &Diagnostic| diagnostic.severity == Severity::Error;
    diagnostics.sort_by_key(|diagnostic| !is_error(diagnostic));
    let fails = diagnostics.iter().any(|it| arguments.deny_warnings || is_error(it));
    let reports = match arguments.format {
        Format::Text => vec![messages::diagnostics(&compiler, &diagnostics)],
        Format::Json => {
            diagnostics.iter().map(|it| data(&compiler, it, &path).to_string()).collect()
        }
    };
    let job = |path: PathBuf| (path.clone(), dialect_for(&path).unwrap_or(dialect));
    Checked { path, reports, fails, needs: needs.into_iter().map(job).collect() }
}

/// A diagnostic for tools. One that has no place is put at the start of the `checked` file.
fn data(compiler: &Compiler, diagnostic: &Diagnostic, checked: &Path) -> Value {
    let place = |span: Span, message: &str| {
        let source = compiler.sources().find(span.start);
        let [start, end] = [span.start, span.end].map(|offset| {
            source.as_ref().map_or(Position { line: 1, column: 1 }, |it| it.position(offset))
        });
        json!({
            "file": source.as_ref().map_or(checked, |source| source.path()).to_string_lossy(),
            "line": start.line,
            "column": start.column,
            "endLine": end.line,
            "endColumn": end.column,
            "message": message,
        })
    };
    let mut object = place(diagnostic.span, diagnostic.message.trim_end());
    object["severity"] =
        json!(if diagnostic.severity == Severity::Error { "error" } else { "warning" });
    object["help"] = json!(diagnostic.help);
    object["notes"] = json!(diagnostic.notes);
    object["labels"] =
        diagnostic.labels.iter().map(|label| place(label.span, &label.text)).collect();
    object
}
