//! The commands, and which of them the arguments ask for.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about, propagate_version = false)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {}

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
        Ok(cli) => match cli.command {},
        Err(error) => error.exit(),
    }
}
