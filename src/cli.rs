//! The commands, and which of them the arguments ask for.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{eval, repl, run};

#[derive(Parser)]
#[command(version, about, propagate_version = false)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Eval(eval::Arguments),
    Repl(repl::Arguments),
}

/// A link with one of these names stands for that subcommand.
const LAUNCHERS: [&str; 3] = ["hcl", "dax", "shen"];

pub fn execute() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let called = arguments.first().and_then(|program| Path::new(program).file_stem());
    if let Some(launcher) = LAUNCHERS.into_iter().find(|&name| called.is_some_and(|it| it == name))
    {
        arguments.splice(..1, ["polylisp".into(), launcher.into()]);
    }
    match Cli::try_parse_from(arguments) {
        Ok(cli) => match cli.command {
            Command::Run(arguments) => run::execute(arguments),
            Command::Eval(arguments) => eval::execute(arguments),
            Command::Repl(arguments) => repl::execute(arguments),
        },
        Err(error) => error.exit(),
    }
}
