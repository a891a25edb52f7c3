//! What the commands that only compile say to the user.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use polylisp_compiler::dialect::Failure;
use polylisp_compiler::syntax::Diagnostic;
use polylisp_compiler::{Compiler, reason};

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

/// Writes a command's result, and gives the report of a failure. A reader that has seen enough, as
/// `head` does, is none.
pub fn write_output(mut output: impl Write, bytes: &[u8]) -> Result<(), String> {
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write the output: {}", reason(&error)))
        }
        _ => Ok(()),
    }
}

/// Ends a command by writing its result to standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> ExitCode {
    let written = write_output(std::io::stdout(), bytes.as_ref());
    written.map_err(|report| tell(&report)).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
