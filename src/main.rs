//! The `polylisp` command.

mod allocator;
mod cli;
mod commands;
mod launchers;
mod messages;
mod output;
mod project;
mod signals;
mod watch;

use std::process::ExitCode;

/// The stack of each thread that compiles or runs a program. Passes recurse over forms as deep as
/// a `cond` is long, and only the pages that they touch cost memory.
const STACK_BYTES: usize = 1 << 30;

fn main() -> ExitCode {
    // Past `ulimit -f`, a write should fail as on a full disk, which leaves nothing behind.
    // SAFETY: ignoring a signal installs no handler.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    // A limit on address space may refuse the full size.
    let sizes = std::iter::successors(Some(STACK_BYTES), |size| Some(size / 4)).take(4);
    let mut threads =
        sizes.map(|size| std::thread::Builder::new().stack_size(size).spawn(cli::execute));
    match threads.find_map(Result::ok) {
        Some(thread) => {
            signals::leave_ctrl_c_to_other_threads();
            thread.join().unwrap_or(ExitCode::FAILURE)
        }
        None => cli::execute(),
    }
}
