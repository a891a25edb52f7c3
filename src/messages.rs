//! What the commands that only compile say to the user.

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use polylisp_compiler::Compiler;
use polylisp_compiler::dialect::Failure;
use polylisp_compiler::syntax::Diagnostic;

/// After this many errors in one file, the rest are only counted.
const MOST_SHOWN: usize = 20;

pub fn diagnostics(compiler: &Compiler, diagnostics: &[Diagnostic]) -> String {
    let colour = std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
    let shown = diagnostics
        .iter()
        .take(MOST_SHOWN)
        .map(|diagnostic| compiler.render(diagnostic, colour) + "\n");
    let rest = (diagnostics.len() > MOST_SHOWN)
        .then(|| format!("... and {} more\n", diagnostics.len() - MOST_SHOWN));
    shown.chain(rest).collect()
}

pub fn failure(compiler: &Compiler, failure: &Failure, file: &Path) -> String {
    match failure {
        Failure::Errors(errors) => diagnostics(compiler, errors),
        Failure::Fault(fault) => format!("error: {}: {fault}\n", file.display()),
    }
}

/// Writes to standard error. If that is closed, there is nobody to tell.
pub fn tell(text: &str) {
    if !text.is_empty() {
        _ = writeln!(std::io::stderr(), "{}", text.trim_end());
    }
}

pub fn fail(message: &str) -> ExitCode {
    tell(&format!("error: {message}"));
    ExitCode::FAILURE
}
