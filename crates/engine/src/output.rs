//! The embedded engine's standard output. There is one buffer for the process, so that macros, the
//! program and the sandbox's watchdog keep their order.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{FromRawFd, RawFd};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use polylisp_compiler::dialect::Fault;

const CAPACITY: usize = 32 << 10;

static PENDING: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());

fn pending() -> MutexGuard<'static, Vec<u8>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn write_stdout(bytes: &[u8]) -> Result<(), Fault> {
    if *IS_TERMINAL || bytes.len() >= CAPACITY {
        return flush().and_then(|()| write_all(1, bytes));
    }
    let mut pending = pending();
    pending.extend_from_slice(bytes);
    if pending.len() >= CAPACITY { drain(&mut pending) } else { Ok(()) }
}

pub(crate) fn write_stderr(bytes: &[u8]) -> Result<(), Fault> {
    flush().and_then(|()| write_all(2, bytes))
}

pub(crate) fn flush() -> Result<(), Fault> {
    drain(&mut pending())
}

/// Flushes unless another thread is stuck in doing so.
pub(crate) fn try_flush() {
    if let Ok(mut pending) = PENDING.try_lock() {
        let _ = drain(&mut pending);
    }
}

/// Prints a message of ours. If even that fails there is nobody left to tell.
pub(crate) fn complain(text: &str) {
    let _ = flush();
    let _ = write_all(2, format!("{}\n", text.trim_end()).as_bytes());
}

/// Whether messages on standard error should be in colour.
pub fn stderr_has_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Whether a program failed only because it wrote to standard output after the reader had left.
pub(crate) fn is_closed_pipe(fault: &Fault) -> bool {
    matches!(fault, Fault::Threw { message, .. } if message.starts_with("EPIPE"))
        && matches!(crate::signals::poll([1], 0, Some(Duration::ZERO)), Ok([true]))
}

fn drain(pending: &mut Vec<u8>) -> Result<(), Fault> {
    let written = write_all(1, pending);
    pending.clear();
    written
}

fn write_all(fd: RawFd, mut bytes: &[u8]) -> Result<(), Fault> {
    let mut file = borrow_file(fd);
    while !bytes.is_empty() {
        match file.write(bytes) {
            Ok(count) => bytes = &bytes[count..],
            Err(error) => match error.kind() {
                io::ErrorKind::Interrupted => {}
                io::ErrorKind::WouldBlock => drop(crate::signals::poll([fd], libc::POLLOUT, None)),
                // The reader has seen enough, as `head` does.
                io::ErrorKind::BrokenPipe => return Err(Fault::Exited(0)),
                _ => {
                    let reason = polylisp_compiler::reason(&error);
                    return Err(Fault::Broken(format!("cannot write the output: {reason}")));
                }
            },
        }
    }
    Ok(())
}

/// A descriptor that something else owns, as a file. It must not be negative.
pub(crate) fn borrow_file(fd: RawFd) -> ManuallyDrop<File> {
    // SAFETY: the file is never dropped, so the descriptor is not closed. If it is not open, each
    // call on it fails with EBADF.
    ManuallyDrop::new(unsafe { File::from_raw_fd(fd) })
}
