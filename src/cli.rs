//! The commands, and which of them the arguments ask for.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{build, check, completions, eval, fmt, lsp, repl, run};
use crate::launchers::{dax, hcl, shen};

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program
    Run(run::Arguments),
    /// Evaluate code and print its last value
    Eval(eval::Arguments),
    /// Start an interactive session
    Repl(repl::Arguments),
    /// Compile files or folders to JavaScript
    Build(build::Arguments),
    /// Report errors and warnings, and write nothing
    Check(check::Arguments),
    /// Indent files in place, or standard input
    Fmt(fmt::Arguments),
    /// Start the language server, for an editor
    Lsp(lsp::Arguments),
    /// Print a shell's completion script
    Completions(completions::Arguments),
    /// The command line of Hot Cocoa Lisp
    Hcl(hcl::Arguments),
    /// The command line of Dax and Lumen
    Dax(dax::Arguments),
    /// The command line of Shen
    Shen(shen::Arguments),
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
    match Cli::parse_from(arguments).command {
        Command::Run(arguments) => run::execute(arguments),
        Command::Eval(arguments) => eval::execute(arguments),
        Command::Repl(arguments) => repl::execute(arguments),
        Command::Build(arguments) => build::execute(arguments),
        Command::Check(arguments) => check::execute(arguments),
        Command::Fmt(arguments) => fmt::execute(arguments),
        Command::Lsp(arguments) => lsp::execute(arguments),
        Command::Completions(arguments) => completions::execute(arguments, Cli::command()),
        Command::Hcl(arguments) => hcl::execute(arguments),
        Command::Dax(arguments) => dax::execute(arguments),
        Command::Shen(arguments) => shen::execute(arguments),
    }
}
