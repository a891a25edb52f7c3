//! Decides when running JavaScript must stop.
//!
//! QuickJS has errors that `catch` and `finally` do not see, but some built-ins turn one into a
//! rejected promise. So a halt lasts: it is thrown again at each poll and by each primitive that
//! has an effect, and it is the result of the exchange whatever JavaScript returns.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use polylisp_compiler::dialect::Fault;
use rquickjs::{Ctx, Exception, qjs};

use crate::sandbox::Sandbox;
use crate::{MACRO_TIME, output, signals};

/// How long output may lie in the buffer while the program computes.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

pub(super) struct Guard {
    pub sandbox: Option<Sandbox>,
    /// When the running macro's time is up.
    deadline: Cell<Option<Instant>>,
    /// What may be allocated beyond the memory limit, so that a halt can be thrown.
    pub reprieve: Cell<usize>,
    halt: RefCell<Option<Fault>>,
    flushed: Cell<Instant>,
}

/// Whether a halt ends only the running exchange, and not the program.
pub(super) fn is_passing(halt: &Fault) -> bool {
    matches!(halt, Fault::Interrupted | Fault::TooSlow)
}

impl Guard {
    pub fn new(sandbox: Option<Sandbox>) -> Guard {
        Guard {
            sandbox,
            deadline: Cell::new(None),
            reprieve: Cell::new(0),
            halt: RefCell::new(None),
            flushed: Cell::new(Instant::now()),
        }
    }

    /// Starts an outermost exchange.
    pub fn begin(&self, is_macro: bool) {
        self.halt.borrow_mut().take_if(|halt| is_passing(halt));
        let is_timed = is_macro && self.sandbox.is_none();
        self.deadline.set(is_timed.then(|| Instant::now() + MACRO_TIME));
    }

    /// Runs a macro for a running program. Gives `None` if its time ran out, which halts no more.
    pub fn timed<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        if self.sandbox.is_some() || self.deadline.get().is_some() {
            return Some(work());
        }
        self.deadline.set(Some(Instant::now() + MACRO_TIME));
        let result = work();
        self.deadline.set(None);
        let is_late = self.halt.borrow_mut().take_if(|halt| *halt == Fault::TooSlow).is_some();
        (!is_late).then_some(result)
    }

    pub fn halt(&self) -> Option<Fault> {
        self.halt.borrow().clone()
    }

    pub fn is_halted(&self) -> bool {
        self.halt.borrow().is_some()
    }

    /// The first reason to stop is the one that counts.
    pub fn stop(&self, fault: Fault) {
        self.halt.borrow_mut().get_or_insert(fault);
    }

    /// QuickJS asks this every few thousand steps, in regular expressions too.
    pub fn must_stop(&self) -> bool {
        let now = Instant::now();
        if signals::interrupts() > 0 {
            self.stop(Fault::Interrupted);
        } else if self.deadline.get().is_some_and(|deadline| now > deadline) {
            self.stop(Fault::TooSlow);
        } else if let Some(late) = self.sandbox.as_ref().filter(|it| it.is_late(Duration::ZERO)) {
            self.stop(late.out_of_time());
        } else if now > self.flushed.get() + FLUSH_INTERVAL {
            self.flushed.set(now);
            output::flush().unwrap_or_else(|fault| self.stop(fault));
        }
        self.make_room();
        self.is_halted()
    }

    fn make_room(&self) {
        const FOR_AN_ERROR: usize = 256 << 10;
        if self.is_halted() {
            self.reprieve.set(self.reprieve.get() + FOR_AN_ERROR);
        }
    }

    /// Halts for a reason, and gives the error that unwinds JavaScript.
    pub fn throw(&self, ctx: &Ctx, fault: Fault) -> rquickjs::Error {
        self.stop(fault);
        self.make_room();
        match Exception::from_message(ctx.clone(), "halted") {
            Ok(error) => {
                // SAFETY: the context and the error are live.
                unsafe { qjs::JS_SetUncatchableError(ctx.as_raw().as_ptr(), error.as_raw()) };
                error.throw()
            }
            Err(error) => error,
        }
    }

    /// Fails if the program has been halted.
    pub fn check(&self, ctx: &Ctx) -> rquickjs::Result<()> {
        self.halt().map_or(Ok(()), |halt| Err(self.throw(ctx, halt)))
    }
}
