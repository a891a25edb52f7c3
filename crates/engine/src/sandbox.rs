//! The limits that a sandboxed program and its macros share.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use polylisp_compiler::dialect::Fault;

use crate::output;

/// How much time and memory a sandboxed program may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub time: Duration,
    /// In bytes.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: Duration::from_secs(10), memory: 256 << 20 }
    }
}

const NO_DEADLINE: u64 = u64::MAX;

#[derive(Clone)]
pub(crate) struct Sandbox(Arc<Account>);

struct Account {
    limits: Limits,
    opened: Instant,
    /// In microseconds after `opened`.
    deadline: AtomicU64,
    /// The bytes that all engines in the sandbox hold.
    heap: AtomicUsize,
}

impl Sandbox {
    pub fn new(limits: Limits) -> Sandbox {
        let (deadline, heap) = (AtomicU64::new(NO_DEADLINE), AtomicUsize::new(0));
        let sandbox = Sandbox(Arc::new(Account { limits, opened: Instant::now(), deadline, heap }));
        sandbox.restart_clock();
        sandbox
    }

    pub fn limits(&self) -> Limits {
        self.0.limits
    }

    pub fn heap(&self) -> &AtomicUsize {
        &self.0.heap
    }

    pub fn restart_clock(&self) {
        let deadline = self.0.opened.elapsed().saturating_add(self.0.limits.time);
        self.0.deadline.store(deadline.as_micros().try_into().unwrap_or(NO_DEADLINE), Relaxed);
    }

    pub fn restart_clock_if_stopped(&self) {
        if self.0.deadline.load(Relaxed) == NO_DEADLINE {
            self.restart_clock();
        }
    }

    /// Time spent waiting for the user is not the program's.
    pub fn stop_clock(&self) {
        self.0.deadline.store(NO_DEADLINE, Relaxed);
    }

    /// Whether the deadline passed more than `grace` ago.
    pub fn is_late(&self, grace: Duration) -> bool {
        let deadline = Duration::from_micros(self.0.deadline.load(Relaxed));
        self.0.opened.elapsed() > deadline + grace
    }

    pub fn out_of_time(&self) -> Fault {
        let seconds = self.0.limits.time.as_secs_f64();
        Fault::Limit(format!("the program went past its time limit of {seconds} s (--time-limit)"))
    }

    pub fn out_of_memory(&self) -> Fault {
        let megabytes = self.0.limits.memory >> 20;
        Fault::Limit(format!(
            "the program went past its memory limit of {megabytes} MB (--memory-limit)"
        ))
    }

    /// Ends the process if a limit is passed where no engine is looking: in the compiler, or in
    /// one long call of a built-in function. It lasts as long as the sandbox.
    pub fn post_watchdog(&self) {
        let account = Arc::downgrade(&self.0);
        std::thread::spawn(move || watch(&account));
    }
}

fn watch(account: &Weak<Account>) {
    const ROUND: Duration = Duration::from_millis(20);
    const GRACE: Duration = Duration::from_millis(500);
    /// For the stack and the compiler. The heap counts twice, for copies and the allocator's waste.
    const OVERHEAD: usize = 512 << 20;
    while let Some(sandbox) = account.upgrade().map(Sandbox) {
        let ceiling = sandbox.limits().memory.saturating_mul(2).saturating_add(OVERHEAD);
        if sandbox.is_late(GRACE) {
            abort(&sandbox.out_of_time());
        } else if peak_memory() > ceiling {
            abort(&sandbox.out_of_memory());
        }
        drop(sandbox);
        std::thread::sleep(ROUND);
    }
}

fn abort(fault: &Fault) -> ! {
    const LAST_WORDS: Duration = Duration::from_millis(200);
    let message = format!("error: {fault}\n");
    // A full pipe must not keep the process alive, so others do the writing.
    let (flushed, wait) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        output::try_flush();
        flushed.send(())
    });
    let _ = wait.recv_timeout(LAST_WORDS);
    let (told, wait) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        told.send(std::io::Write::write_all(&mut *output::borrow_file(2), message.as_bytes()))
    });
    let _ = wait.recv_timeout(LAST_WORDS);
    // SAFETY: `_exit` runs no handlers, so it is sound whatever the other threads are doing.
    unsafe { libc::_exit(1) }
}

fn peak_memory() -> usize {
    const UNIT: usize = if cfg!(target_os = "macos") { 1 } else { 1024 };
    usage().ru_maxrss as usize * UNIT
}

/// What this process has used so far.
pub(crate) fn usage() -> libc::rusage {
    // SAFETY: all zeroes is a valid `rusage`, which the call fills in.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    }
}
