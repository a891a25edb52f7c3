//! `polylisp run --watch`: runs the same command without that flag, again after each change.

use std::collections::HashSet;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode};
use std::time::{Duration, Instant};

use polylisp_compiler::reason;

use super::Watcher;
use crate::messages::{fail, tell};
use crate::project::real;

/// How often the program is checked on, and how long it has to end before it is killed.
const GLANCE: Duration = Duration::from_millis(100);
const GRACE: Duration = Duration::from_secs(2);

/// The words that come before the path of another source, in any of the languages or in JavaScript.
const LOADERS: [&str; 5] = ["import", "require", "load", "compile", "from"];

pub fn execute(main: &Path) -> ExitCode {
    if main == Path::new("-") {
        tell("error: --watch needs a file, not standard input");
        return ExitCode::from(2);
    }
    let Err(message) = supervise(main);
    fail(&message)
}

fn supervise(main: &Path) -> Result<std::convert::Infallible, String> {
    let mut watcher = Watcher::new()?;
    loop {
        let sources = sources_of(main);
        sources.iter().try_for_each(|source| watcher.add(source))?;
        let mut child =
            Some(start().map_err(|error| format!("cannot start the program: {}", reason(&error)))?);
        while watcher.changes(GLANCE).is_disjoint(&sources) {
            if child.take_if(|child| matches!(child.try_wait(), Ok(Some(_)))).is_some() {
                tell(&format!("{} has ended; waiting for changes", main.display()));
            }
        }
        child.into_iter().for_each(stop);
        tell(&format!("restarting {}", main.display()));
    }
}

/// The main file and those that it names for loading, and so on. Reading the text, rather than
/// compiling it, runs no macro, works after an error, and also finds what is loaded at run time.
fn sources_of(main: &Path) -> HashSet<PathBuf> {
    let (mut found, mut pending) = (HashSet::new(), vec![real(main)]);
    while let Some(file) = pending.pop() {
        if !found.insert(file.clone()) {
            continue;
        }
        let bytes = std::fs::read(&file).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes).replace('\0', "");
        let pieces: Vec<&str> = text.split(['"', '\'']).collect();
        for pair in pieces
            .windows(2)
            .filter(|pair| Path::new(pair[1]).extension().is_some() && !pair[1].contains('\n'))
        {
            if LOADERS.iter().any(|word| pair[0].contains(word)) {
                let beside = file.with_file_name(pair[1]);
                pending.push(real(if beside.exists() || !Path::new(pair[1]).exists() {
                    &beside
                } else {
                    Path::new(pair[1])
                }));
            }
        }
    }
    found.retain(|path| !path.is_dir());
    found
}

fn start() -> std::io::Result<Child> {
    let mut arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let flag = arguments.iter().position(|argument| argument == "--watch");
    flag.into_iter().for_each(|index| _ = arguments.remove(index));
    let mut command = Command::new(std::env::current_exe()?);
    command.args(arguments);
    let end_with_us = || {
        // SAFETY: prctl takes no pointer here, and may be called between fork and exec.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM)
        };
        Ok(())
    };
    // SAFETY: the closure allocates nothing and takes no lock.
    unsafe { command.pre_exec(end_with_us) }.spawn()
}

fn stop(mut child: Child) {
    // SAFETY: the child has not been waited for, so its id is still its own.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGTERM) };
    let asked = Instant::now();
    while matches!(child.try_wait(), Ok(None)) {
        if asked.elapsed() > GRACE {
            _ = child.kill();
        }
        std::thread::sleep(GLANCE / 20);
    }
}
