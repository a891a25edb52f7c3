//! Starts `node` with a large stack and two sockets to talk over.

use std::io::{self, IsTerminal};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use polylisp_compiler::BRIDGE;
use polylisp_compiler::dialect::Json;

use crate::resolve::lisp_extensions;

const BOOT: &str = include_str!("../../runtime/node/boot.cjs");
const PARTS: [(&str, &str); 6] = [
    ("main", include_str!("../../runtime/node/main.cjs")),
    ("channel", include_str!("../../runtime/node/channel.cjs")),
    ("modules", include_str!("../../runtime/node/modules.cjs")),
    ("linker", include_str!("../../runtime/node/linker.cjs")),
    ("output", include_str!("../../runtime/node/output.cjs")),
    ("hooks", include_str!("../../runtime/node/hooks.js")),
];

/// For JavaScript. A simple function recurses about a million deep in it.
const STACK_BYTES: libc::rlim_t = 128 << 20;

pub(crate) fn is_on_path() -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| {
        let found = folder.join("node").metadata();
        found.is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    })
}

/// Gives the child, its descriptor 3, which carries messages, and its 4, which wakes it.
pub(super) fn spawn(arguments: &[String]) -> io::Result<(Child, UnixStream, UnixStream)> {
    let (channel, their_channel) = UnixStream::pair()?;
    let (bell, their_bell) = UnixStream::pair()?;
    let theirs = [above_four(&their_channel)?, above_four(&their_bell)?];
    let fds = theirs.each_ref().map(AsRawFd::as_raw_fd);
    let stack = stack_limit();
    // An eighth is left for Node's own frames, which V8 does not check.
    let kilobytes = (stack.rlim_cur / 8 * 7).min(STACK_BYTES) / 1024;

    let mut command = Command::new("node");
    command.arg(format!("--stack-size={kilobytes}"));
    command.arg("--experimental-vm-modules");
    // Ctrl-C at the REPL may cut a callback short, which these checks take for corruption.
    command.arg("--no-force-async-hooks-checks");
    command.args(["-e", "eval(process.env.POLYLISP_BOOT)"]);
    command.env("POLYLISP_BOOT", BOOT).env("POLYLISP_SETUP", setup().to_string());
    // The colon keeps Node from taking a first argument such as `inspect` for its own.
    command.arg("--").args(arguments.iter().map(|argument| format!(":{argument}")));
    // SAFETY: the closure makes only system calls that are safe between fork and exec.
    unsafe {
        command.pre_exec(move || {
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            let failed = libc::setrlimit(libc::RLIMIT_STACK, &stack) < 0
                || libc::dup2(fds[0], 3) < 0
                || libc::dup2(fds[1], 4) < 0;
            if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
        });
    }
    Ok((command.spawn()?, channel, bell))
}

/// What `boot.cjs` needs: the text of the other scripts, and what the compiler can load.
fn setup() -> Json {
    let parts = PARTS.into_iter().chain([("bridge", BRIDGE)]);
    let terminals = [io::stdout().is_terminal(), io::stderr().is_terminal()];
    Json::object([
        ("parts", Json::Object(parts.map(|(name, text)| (name.into(), text.into())).collect())),
        ("extensions", lisp_extensions().map(Json::from).collect::<Vec<_>>().into()),
        ("macroTime", (crate::MACRO_TIME.as_millis() as u32).into()),
        ("terminals", Vec::from(terminals.map(Json::from)).into()),
    ])
}

/// A copy of a descriptor that is in nobody's way when 3 and 4 are set.
fn above_four(socket: &UnixStream) -> io::Result<OwnedFd> {
    // SAFETY: the socket is open, and the new descriptor has no other owner.
    unsafe {
        match libc::fcntl(socket.as_raw_fd(), libc::F_DUPFD_CLOEXEC, 5) {
            ..0 => Err(io::Error::last_os_error()),
            fd => Ok(OwnedFd::from_raw_fd(fd)),
        }
    }
}

/// The present limit on the stack, raised as far as is wanted and allowed.
fn stack_limit() -> libc::rlimit {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a live `rlimit`.
    unsafe { libc::getrlimit(libc::RLIMIT_STACK, &mut limit) };
    limit.rlim_cur = limit.rlim_cur.max(STACK_BYTES / 7 * 8).min(limit.rlim_max);
    limit
}
