//! `polylisp repl`.

mod piped;
mod terminal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::Args;
use polylisp_compiler::dialect::{Dialect, Failure, Fault};
use polylisp_compiler::syntax::{Sources, read};
use polylisp_engine::Program;

use super::run::{Options, language};

/// Reads, runs and prints one entry at a time
#[derive(Args)]
pub struct Arguments {
    /// The language
    #[arg(long, value_name = "L", value_parser = language())]
    lang: &'static dyn Dialect,
    #[command(flatten)]
    options: Options,
}

pub fn execute(Arguments { lang, options }: Arguments) -> ExitCode {
    match options.start(Some(lang), Vec::new()) {
        Ok(program) => {
            let outcome = interact(&program, lang);
            program.finish(outcome)
        }
        Err(status) => status,
    }
}

/// Takes entries from standard input until it ends or the program does.
pub fn interact(program: &Program, dialect: &'static dyn Dialect) -> Result<(), Failure> {
    let at_terminal = io::stdin().is_terminal();
    program.become_repl(at_terminal)?;
    if at_terminal {
        terminal::interact(program, dialect)
    } else {
        piped::interact(program, dialect)
    }
}

/// The name of each entry in messages.
const ENTRY: &str = "<repl>";

/// Reports a failure that the session can outlive, and passes on any other.
fn survive(program: &Program, outcome: Result<(), Failure>) -> Result<(), Failure> {
    match outcome {
        Err(failure) if program.outlives(&failure) => {
            program.report(&failure);
            Ok(())
        }
        other => other,
    }
}

/// Whether an entry needs another line.
fn is_unfinished(dialect: &dyn Dialect, entry: &[u8]) -> bool {
    let source = Sources::default().add_bytes(ENTRY, entry.into());
    source.is_ok_and(|source| read(dialect.language().lexicon, &source).unfinished)
}

fn cannot_read(error: &io::Error) -> Failure {
    Fault::Broken(format!("cannot read standard input: {}", polylisp_compiler::reason(error)))
        .into()
}
