//! How `check` and `lsp` run the macros and type rules of files that nobody has asked to run.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd};

use polylisp_compiler::StartHost;
use polylisp_engine::Limits;

/// The engine for one file, which reaches nothing of the machine.
pub fn engine() -> StartHost {
    polylisp_engine::sandboxed_macro_engine(Limits::default())
}

/// Takes standard output for the command itself. What macros print then goes nowhere.
pub fn take_standard_output() -> io::Result<File> {
    let own = io::stdout().as_fd().try_clone_to_owned()?;
    let nowhere = File::options().write(true).open("/dev/null")?;
    // SAFETY: both descriptors are open, and standard output stays so.
    match unsafe { libc::dup2(nowhere.as_raw_fd(), libc::STDOUT_FILENO) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(own.into()),
    }
}
