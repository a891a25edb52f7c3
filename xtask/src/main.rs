//! The project's own chores.

mod package;
mod process;
mod tools;

use std::process::ExitCode;

use package::Profile;
use process::{NPM, Outcome, command, root, run};

const USAGE: &str = "usage: cargo xtask TASK
  test [npm]         every check and test, or those of the npm package and the playground
  npm [--quick]      build the npm package, in npm/; --quick leaves it unoptimised
  playground         build the playground, in playground/dist
  bench [OPTION...]  the benchmarks";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["test"] => test(),
        ["test", "npm"] => install_packages().and_then(|()| test_javascript()),
        ["npm"] => package::build(Profile::Small),
        ["npm", "--quick"] => package::build(Profile::Quick),
        ["playground"] => install_packages().and_then(|()| playground()),
        ["bench", ref options @ ..] => bench(options),
        _ => Err(USAGE.into()),
    };
    outcome.map_or_else(
        |message| {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn test() -> Outcome {
    install_packages()?;
    run(&mut command(NPM, "run lint"))?;
    for manifest in ["Cargo.toml", "fuzz/Cargo.toml"] {
        run(command("cargo", "fmt --all --check --manifest-path").arg(manifest))?;
        // With one target folder, the two workspaces share what they both depend on.
        let clippy = "clippy --locked --workspace --all-targets --target-dir target";
        run(command("cargo", clippy).args(["--manifest-path", manifest, "--", "-D", "warnings"]))?;
    }
    let tests = "test --locked --workspace --exclude xtask --exclude polylisp-wasm --no-fail-fast";
    run(&mut command("cargo", tests))?;
    test_javascript()
}

fn bench(options: &[&str]) -> Outcome {
    install_packages()?;
    run(&mut command("cargo", "build --locked --release"))?;
    // Only one suite needs these, so a machine that cannot have them still runs the others.
    if let Err(reason) = tools::provide_chromium().and_then(|()| package::build(Profile::Small)) {
        eprintln!("warning: {reason}");
    }
    run(command("node", "bench/run.js").args(options))
}

fn install_packages() -> Outcome {
    run(&mut command(NPM, "ci --no-audit --no-fund"))
}

fn playground() -> Outcome {
    package::build(Profile::Small)?;
    run(&mut command("node", "playground/build.js"))
}

/// The tests of the npm package and of the playground, in Node and in Chromium.
fn test_javascript() -> Outcome {
    tools::provide_chromium()?;
    playground()?;
    let mut node = command("node", "--test --test-concurrency=2 --test-reporter=spec");
    for folder in ["npm/tests", "playground/tests"] {
        let entries =
            root().join(folder).read_dir().map_err(|error| format!("{folder}: {error}"))?;
        let names = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
        node.args(
            names.filter(|name| name.ends_with(".test.js")).map(|name| format!("{folder}/{name}")),
        );
    }
    run(&mut node)
}
