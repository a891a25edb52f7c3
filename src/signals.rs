//! Which thread hears a signal.

/// For a thread that only waits. Woken for a handler, it could run that long after the thread that
/// works has moved on, and a Ctrl-C would then stop the next entry of a REPL.
pub fn leave_ctrl_c_to_other_threads() {
    // SAFETY: all zeroes is a valid set, and the pointers are to it or null.
    unsafe {
        let mut signals = std::mem::zeroed();
        libc::sigemptyset(&mut signals);
        libc::sigaddset(&mut signals, libc::SIGINT);
        libc::pthread_sigmask(libc::SIG_BLOCK, &signals, std::ptr::null_mut());
    }
}
