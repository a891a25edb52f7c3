//! The project's own chores: `cargo xtask test` and `cargo xtask bench`.

use std::path::Path;
use std::process::{Command, ExitCode};

const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["test"] => test(),
        ["bench", ref options @ ..] => bench(options),
        _ => Err("usage: cargo xtask test | cargo xtask bench [OPTION...]".into()),
    };
    outcome.map_or_else(
        |message| {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn test() -> Result<(), String> {
    run(NPM, &["ci", "--no-audit", "--no-fund"])?;
    run(NPM, &["run", "lint"])?;
    run("cargo", &["fmt", "--all", "--check"])?;
    run("cargo", &["clippy", "--locked", "--workspace", "--all-targets", "--", "-D", "warnings"])?;
    run("cargo", &["test", "--locked", "--workspace", "--exclude", "xtask", "--no-fail-fast"])
}

fn bench(options: &[&str]) -> Result<(), String> {
    run(NPM, &["ci", "--no-audit", "--no-fund"])?;
    run("cargo", &["build", "--locked", "--release"])?;
    run("node", &[&["bench/run.js"], options].concat())
}

fn run(program: &str, arguments: &[&str]) -> Result<(), String> {
    let line = format!("{program} {}", arguments.join(" "));
    eprintln!("$ {line}");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    match Command::new(program).args(arguments).current_dir(root).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(_) => Err(format!("`{line}` failed")),
        Err(error) => {
            Err(format!("cannot start {program} ({error}); this needs Rust and Node 20 or later"))
        }
    }
}
