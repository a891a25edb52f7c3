//! `polylisp completions`.

use std::process::ExitCode;

use clap_complete::Shell;

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell to write the script for
    shell: Shell,
}

pub fn execute(arguments: Arguments, mut command: clap::Command) -> ExitCode {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "polylisp", &mut script);
    crate::messages::print(script)
}
