//! Ctrl-C at the REPL, and passing signals on to Node.

use std::ffi::{c_int, c_short, c_void};
use std::io;
use std::os::fd::RawFd;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, Ordering::SeqCst};
use std::time::Duration;

const FORWARDED: [c_int; 5] =
    [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT, libc::SIGUSR2];

/// The process that signals are passed to, or 0.
static CHILD: AtomicI32 = AtomicI32::new(0);
/// The last signal that this process caught.
static CAUGHT: AtomicI32 = AtomicI32::new(0);
static IS_COUNTING: AtomicBool = AtomicBool::new(false);
/// How often Ctrl-C was pressed since the last [`forget_interrupts`].
static INTERRUPTS: AtomicU32 = AtomicU32::new(0);

extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    CAUGHT.store(signal, SeqCst);
    if signal == libc::SIGINT && IS_COUNTING.load(SeqCst) {
        INTERRUPTS.fetch_add(1, SeqCst);
    }
    let child = CHILD.load(SeqCst);
    // SAFETY: the kernel gives a valid `info`, and `kill` may be called in a handler.
    unsafe {
        // The terminal's keys have no sender, and reach the child by themselves.
        if child != 0 && ((*info).si_pid() != 0 || signal == libc::SIGHUP) {
            libc::kill(child, signal);
        }
    }
}

fn catch(signal: c_int) {
    // SAFETY: all zeroes is a valid `sigaction`, and the handler touches only atomics.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        // What `nohup` has set stays set.
        if action.sa_sigaction != libc::SIG_IGN {
            action.sa_sigaction = on_signal as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

pub(crate) fn forward_to(child: u32) {
    CHILD.store(child as i32, SeqCst);
    FORWARDED.into_iter().for_each(catch);
}

pub(crate) fn interrupt_child() {
    if let child @ 1.. = CHILD.load(SeqCst) {
        // SAFETY: the child has not been waited for, so the number is still its own.
        unsafe { libc::kill(child, libc::SIGINT) };
    }
}

/// Must come before the child is waited for, after which its number may be another's.
pub(crate) fn stop_forwarding() {
    CHILD.store(0, SeqCst);
}

/// If a signal that ended the child was meant for this process too, dies of it in the same way.
pub(crate) fn share_fate(signal: c_int) {
    if CAUGHT.load(SeqCst) == signal {
        // SAFETY: restoring a default action and raising a signal touch no memory.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

/// From now on Ctrl-C is counted, and does not end the process.
pub(crate) fn count_interrupts() {
    IS_COUNTING.store(true, SeqCst);
    catch(libc::SIGINT);
}

pub(crate) fn interrupts() -> u32 {
    INTERRUPTS.load(SeqCst)
}

pub(crate) fn forget_interrupts() {
    INTERRUPTS.store(0, SeqCst);
}

/// Waits until a descriptor is ready, the time is up or a signal comes, and says which are ready.
/// A negative descriptor is never ready.
pub(crate) fn poll<const N: usize>(
    fds: [RawFd; N],
    events: c_short,
    timeout: Option<Duration>,
) -> io::Result<[bool; N]> {
    let mut watched = fds.map(|fd| libc::pollfd { fd, events, revents: 0 });
    let milliseconds =
        timeout.map_or(-1, |time| time.as_micros().div_ceil(1000).min(c_int::MAX as u128) as c_int);
    // SAFETY: the pointer and the count describe `watched`.
    if unsafe { libc::poll(watched.as_mut_ptr(), N as libc::nfds_t, milliseconds) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(watched.map(|entry| entry.revents != 0))
}
