//! Runs other programs, in the repository's root.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

pub type Outcome<T = ()> = Result<T, String>;

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// `arguments` are separated by spaces.
pub fn command(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace()).current_dir(root());
    command
}

pub fn run(command: &mut Command) -> Outcome {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    eprintln!("$ {line}");
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(_) => Err(format!("`{line}` failed")),
        Err(error) => {
            Err(format!("cannot start `{line}` ({error}); this needs Rust and Node 20 or later"))
        }
    }
}

/// What a program prints, if it is there and succeeds.
pub fn output(program: &str, arguments: &str) -> Option<String> {
    let output = command(program, arguments).stdin(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
