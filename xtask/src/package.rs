//! Makes the files of the npm package that are not committed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::process::{Outcome, root, run};
use crate::tools::{WEBASSEMBLY, webassembly_cargo};

#[derive(Clone, Copy)]
pub enum Profile {
    Small,
    Quick,
}

/// Each compiler's name in npm/dist, and its feature in crates/wasm.
const BINARIES: [(&str, &str); 3] =
    [("polylisp.wasm", "whole"), ("shen.wasm", "shen"), ("hosted.wasm", "hosted")];

pub fn build(profile: Profile) -> Outcome {
    let (profile, folder) = match profile {
        Profile::Small => ("wasm", "wasm"),
        Profile::Quick => ("dev", "debug"),
    };
    let built =
        root().join(format!("target/webassembly/{WEBASSEMBLY}/{folder}/polylisp_wasm.wasm"));
    for (name, feature) in BINARIES {
        let (mut cargo, options) = webassembly_cargo()?;
        cargo.args(["rustc", "--package=polylisp-wasm", "--crate-type=cdylib"]);
        cargo.args(["--no-default-features", "--features", feature]);
        cargo.args(["--profile", profile, "--target", WEBASSEMBLY]).args(options);
        cargo.args(["--target-dir=target/webassembly", "--"]);
        // JavaScript's own stack runs out first, and the package recovers by resetting the pointer.
        cargo.args(["-Clink-arg=-zstack-size=16777216", "-Clink-arg=--export=__stack_pointer"]);
        cargo.args(["-Cstrip=symbols", "-Clink-arg=--compress-relocations"]);
        run(&mut cargo)?;
        install(&built, name, feature)
            .map_err(|error| format!("cannot write npm/dist/{name}: {error}"))?;
    }
    copy_runtimes().map_err(|error| format!("cannot write npm/dist/crates: {error}"))
}

/// The runtimes that the package's own modules import, at the paths by which they find each other.
fn copy_runtimes() -> io::Result<()> {
    let mut files = Vec::new();
    for owner in ["dialect", "dialects/pocket", "dialects/json"] {
        find_scripts(&root().join(format!("crates/{owner}/runtime")), &mut files)?;
    }
    for file in files {
        let copy = root().join("npm/dist").join(file.strip_prefix(root()).unwrap_or(&file));
        copy.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::copy(file, copy)?;
    }
    Ok(())
}

fn install(built: &Path, name: &str, feature: &str) -> io::Result<()> {
    let mut binary = fs::read(built)?;
    let mut runtimes = Vec::new();
    for folder in ["crates/dialect", "crates/dialects"] {
        find_scripts(&root().join(folder), &mut runtimes)?;
    }
    for file in runtimes {
        let file = fs::read(file)?;
        let Some(start) = find(&binary, &file) else { continue };
        let runtime = &mut binary[start..][..file.len()];
        blank_unlinked(runtime);
        match feature {
            // It writes no files, so nobody reads its runtime.
            "shen" => blank_comments(runtime),
            // It links nothing: its code gets the copies that `copy_runtimes` makes.
            "hosted" => runtime.fill(b' '),
            _ => {}
        }
    }
    fs::create_dir_all(root().join("npm/dist"))?;
    fs::write(root().join("npm/dist").join(name), binary)?;
    fs::copy(root().join("LICENSE"), root().join("npm/LICENSE")).map(drop)
}

fn find_scripts(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            find_scripts(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "js") {
            found.push(path);
        }
    }
    Ok(())
}

fn find(bytes: &[u8], part: &[u8]) -> Option<usize> {
    (0..bytes.len()).find(|&at| Some(&bytes[at]) == part.first() && bytes[at..].starts_with(part))
}

/// The binary holds each runtime file whole, but the linker drops the imports and the comments
/// between declarations. As spaces, which compress to nothing, they cost no download.
fn blank_unlinked(runtime: &mut [u8]) {
    let mut is_dropped = false;
    for line in runtime.split_mut(|&byte| byte == b'\n') {
        match line {
            [b'/', ..] | [b'i', b'm', b'p', b'o', b'r', b't', b' ', ..] => {
                line.fill(b' ');
                // This still ends the declaration before it.
                line[0] = if is_dropped { b' ' } else { b'/' };
                is_dropped = true;
            }
            [first, ..] if first.is_ascii_alphabetic() => is_dropped = false,
            _ if is_dropped => line.fill(b' '),
            _ => {}
        }
    }
}

/// Blanks the comments inside declarations: those that fill a line, and JSDoc within one.
fn blank_comments(runtime: &mut [u8]) {
    let mut in_comment = false;
    for mut line in runtime.split_mut(|&byte| byte == b'\n') {
        if line.trim_ascii_start().starts_with(b"// ") {
            line.fill(b' ');
        }
        while let Some(start) = if in_comment { Some(0) } else { find(line, b"/**") } {
            let end = find(&line[start..], b"*/").map(|length| start + length + "*/".len());
            in_comment = end.is_none();
            let (blanked, rest) = line.split_at_mut(end.unwrap_or(line.len()));
            blanked[start..].fill(b' ');
            line = rest;
            if in_comment {
                break;
            }
        }
    }
}
