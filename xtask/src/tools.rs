//! Finds the tools that Cargo and npm do not bring, and installs those that are missing.

use std::path::Path;
use std::process::Command;

use crate::process::{Outcome, command, output, run};

pub const WEBASSEMBLY: &str = "wasm32-unknown-unknown";

/// Debian's recent Rust, with the source of its standard library.
const DEBIAN_RUST: &str = "rustc-web cargo-web rust-web-src";

/// A `cargo` that can build for WebAssembly, and the options that it needs for that.
pub fn webassembly_cargo() -> Outcome<(Command, &'static [&'static str])> {
    let libraries = output("rustc", &format!("--print target-libdir --target {WEBASSEMBLY}"));
    if libraries.is_some_and(|folder| Path::new(&folder).is_dir()) {
        return Ok((command("cargo", ""), &[]));
    }
    if !is_installed(DEBIAN_RUST) {
        if run(&mut command("rustup", &format!("target add {WEBASSEMBLY}"))).is_ok() {
            return Ok((command("cargo", ""), &[]));
        }
        install(DEBIAN_RUST).map_err(|reason| {
            format!("{reason}\nthis needs Rust's {WEBASSEMBLY} target, or Debian's {DEBIAN_RUST}")
        })?;
    }

    // Debian has no standard library for the target, so Cargo builds one. Nor has it the linker.
    let host_libraries = output("rustc", "--print target-libdir").unwrap_or_default();
    let mut cargo = command("/usr/bin/cargo", "");
    cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1").env_remove("LD_LIBRARY_PATH");
    let linker = Path::new(&host_libraries).with_file_name("bin").join("rust-lld");
    if linker.is_file() {
        cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    }
    Ok((cargo, &["-Zbuild-std=std,panic_abort", "-Zbuild-std-features=optimize_for_size"]))
}

/// Makes sure of a browser where `npm/tests/support/browser.js` looks for one.
pub fn provide_chromium() -> Outcome {
    let names = ["chromium", "chromium-browser", "google-chrome", "chrome"];
    if std::env::var_os("CHROMIUM").is_some()
        || names.iter().any(|name| output(name, "--version").is_some())
    {
        return Ok(());
    }
    install("chromium").map_err(|reason| {
        format!("{reason}\nthis needs Chromium or Chrome on the PATH, or its path in CHROMIUM")
    })
}

fn is_installed(packages: &str) -> bool {
    let states = output("dpkg-query", &format!("-W -f=${{db:Status-Status}}\\n {packages}"));
    states.is_some_and(|states| states.lines().all(|state| state == "installed"))
}

/// Installs Debian packages, unless that would remove others.
fn install(packages: &str) -> Outcome {
    output("apt-get", "--version").ok_or("there is no apt-get to install with")?;
    let is_root = output("id", "-u").is_some_and(|id| id == "0");
    let apt = |arguments: &str| {
        let line = format!("DEBIAN_FRONTEND=noninteractive apt-get -qq {arguments}");
        run(command(if is_root { "env" } else { "sudo" }, &line).arg("-oDPkg::Lock::Timeout=120"))
    };
    apt("update")?;
    apt(&format!("install --yes --no-remove --no-install-recommends {packages}"))
}
