//! The project's own chores.

mod process;
mod tools;

use std::fs;
use std::process::ExitCode;

use process::{NPM, Outcome, command, root, run};

const USAGE: &str = "usage: cargo xtask TASK
  test               every check and test
  npm [--quick]      build the npm package, in npm/; --quick leaves it unoptimised
  bench [OPTION...]  the benchmarks";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["test"] => test(),
        ["npm"] => package("wasm"),
        ["npm", "--quick"] => package("dev"),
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
    run(&mut command("cargo", "fmt --all --check"))?;
    run(&mut command("cargo", "clippy --locked --workspace --all-targets -- -D warnings"))?;
    let tests = "test --locked --workspace --exclude xtask --exclude polylisp-wasm --no-fail-fast";
    run(&mut command("cargo", tests))
}

fn bench(options: &[&str]) -> Outcome {
    install_packages()?;
    run(&mut command("cargo", "build --locked --release"))?;
    run(command("node", "bench/run.js").args(options))
}

fn install_packages() -> Outcome {
    run(&mut command(NPM, "ci --no-audit --no-fund"))
}

/// Puts in `npm/` the files of the package that are not committed.
fn package(profile: &str) -> Outcome {
    let (mut cargo, options) = tools::webassembly_cargo()?;
    let build = "rustc --package polylisp-wasm --crate-type cdylib --profile";
    cargo.args(build.split(' ')).arg(profile).args(options);
    cargo.args(["--target", tools::WEBASSEMBLY, "--target-dir", "target/webassembly", "--"]);
    // JavaScript's own stack runs out first, and the package recovers from that by resetting this.
    cargo.args(["-Clink-arg=-zstack-size=16777216", "-Clink-arg=--export=__stack_pointer"]);
    run(&mut cargo)?;
    let folder = if profile == "dev" { "debug" } else { profile };
    let built = format!("target/webassembly/{}/{folder}/polylisp_wasm.wasm", tools::WEBASSEMBLY);
    copy(&built, "npm/dist/polylisp.wasm")?;
    copy("LICENSE", "npm/LICENSE")
}

fn copy(from: &str, to: &str) -> Outcome {
    let target = root().join(to);
    let folder = target.parent().map_or(Ok(()), fs::create_dir_all);
    let copied = folder.and_then(|()| fs::copy(root().join(from), target));
    copied.map(drop).map_err(|error| format!("cannot copy {from} to {to}: {error}"))
}
