//! `polylisp eval`.

use std::process::ExitCode;

use clap::Args;
use polylisp_compiler::dialect::{Dialect, Echo};

use super::run::{Options, language};

/// Runs code, and prints its last value as the REPL would
#[derive(Args)]
pub struct Arguments {
    /// The language
    #[arg(long, value_name = "L", value_parser = language())]
    lang: &'static dyn Dialect,
    #[command(flatten)]
    options: Options,
    /// One form or several
    #[arg(allow_hyphen_values = true)]
    code: String,
}

pub fn execute(Arguments { lang, options, code }: Arguments) -> ExitCode {
    match options.start(Some(lang), Vec::new()) {
        Ok(program) => {
            let outcome = program.enter(lang, "<eval>", &code, Echo::Last);
            program.finish(outcome)
        }
        Err(status) => status,
    }
}
