//! Node as a child process. Each way goes one line for each frame, whose first letter says what
//! it is; `runtime/node/channel.cjs` lists them.

mod spawn;

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::Child;
use std::time::Duration;

use polylisp_compiler::Host;
use polylisp_compiler::dialect::Fault;

pub(crate) use spawn::is_on_path;

use crate::signals;

const ADVICE: &str = "install Node 20 or later, or use `--engine embedded`";

/// How often Ctrl-C may go unanswered before Node is taken to be stuck.
const PATIENCE: u32 = 3;

pub(crate) struct Node {
    child: RefCell<Child>,
    channel: UnixStream,
    input: RefCell<BufReader<UnixStream>>,
    bell: UnixStream,
    /// While Node is idle, the descriptor whose input ends that.
    wake_on: Cell<Option<RawFd>>,
    has_greeted: Cell<bool>,
    is_interruptible: Cell<bool>,
    depth: Cell<usize>,
    /// How many exchanges outlast the halt, if Node has only been cut short.
    rewind_to: Cell<Option<usize>>,
    /// Why the open exchanges must end.
    halt: RefCell<Option<Fault>>,
}

impl Node {
    pub fn start(arguments: &[String]) -> Result<Node, Fault> {
        Node::connect(arguments).map_err(|error| {
            Fault::Broken(match error.kind() {
                io::ErrorKind::NotFound => format!("`node` is not on the PATH: {ADVICE}"),
                _ => format!("cannot start `node`: {}", polylisp_compiler::reason(&error)),
            })
        })
    }

    fn connect(arguments: &[String]) -> io::Result<Node> {
        let (child, channel, bell) = spawn::spawn(arguments)?;
        signals::forward_to(child.id());
        Ok(Node {
            child: RefCell::new(child),
            input: RefCell::new(BufReader::with_capacity(64 << 10, channel.try_clone()?)),
            channel,
            bell,
            wake_on: Cell::new(None),
            has_greeted: Cell::new(false),
            is_interruptible: Cell::new(false),
            depth: Cell::new(0),
            rewind_to: Cell::new(None),
            halt: RefCell::new(None),
        })
    }

    pub fn wake_on(&self, input: RawFd) {
        self.wake_on.set(Some(input));
    }

    pub fn allow_interrupts(&self) {
        self.is_interruptible.set(true);
    }

    pub fn has_ended(&self) -> bool {
        self.halt.borrow().is_some()
    }

    /// Ends Node if it still runs. Gives its status if it had exited by itself.
    pub fn close(self) -> Option<i32> {
        match *self.halt.borrow() {
            Some(Fault::Exited(status)) => Some(status),
            _ => None,
        }
    }

    fn converse(
        &self,
        message: &str,
        serve: &mut dyn FnMut(&str) -> String,
    ) -> Result<String, Fault> {
        self.write('M', message)?;
        loop {
            let frame = self.read()?;
            match frame.split_at_checked(1).unwrap_or_default() {
                ("Q", request) => {
                    let answer = serve(request);
                    if !self.end_rewind() {
                        self.write('A', &answer)?;
                    }
                }
                ("V", reply) => return Ok(reply.to_owned()),
                ("H", version) => self.greet(version)?,
                ("N", _) => return Err(crate::never_settles()),
                ("W", _) => return Err(crate::cannot_wait()),
                (why @ ("I" | "T"), kept) => {
                    self.rewind_to.set(kept.parse().ok());
                    let fault =
                        self.stop(if why == "I" { Fault::Interrupted } else { Fault::TooSlow });
                    if !self.end_rewind() {
                        return Err(fault);
                    }
                }
                ("F", message) => return Err(self.stop(Fault::Broken(message.to_owned()))),
                // What was left of a frame when Ctrl-C came.
                _ => {}
            }
        }
    }

    /// Lets Node go on if the exchanges that it gave up have all ended, and says whether it did.
    fn end_rewind(&self) -> bool {
        let is_there = self.rewind_to.get() == Some(self.depth.get());
        if is_there {
            self.rewind_to.set(None);
            self.halt.take();
        }
        is_there && self.write('R', "").is_ok()
    }

    fn greet(&self, version: &str) -> Result<(), Fault> {
        self.has_greeted.set(true);
        match version.split('.').next().and_then(|major| major.parse::<u32>().ok()) {
            Some(20..) => Ok(()),
            _ => Err(self.stop(Fault::Broken(format!("Node {version} is too old: {ADVICE}")))),
        }
    }

    fn stop(&self, fault: Fault) -> Fault {
        self.halt.borrow_mut().get_or_insert(fault).clone()
    }

    fn write(&self, tag: char, text: &str) -> Result<(), Fault> {
        if let Some(fault) = self.halt.borrow().clone() {
            return Err(fault);
        }
        // If Node is gone, the next read finds out why.
        let _ = (&self.channel).write_all(format!("{tag}{text}\n").as_bytes());
        Ok(())
    }

    fn read(&self) -> Result<String, Fault> {
        let mut input = self.input.borrow_mut();
        if input.buffer().is_empty() {
            self.await_frame()?;
        }
        let mut line = Vec::new();
        match input.read_until(b'\n', &mut line) {
            Ok(_) if line.pop() == Some(b'\n') => Ok(String::from_utf8(line).unwrap_or_default()),
            _ => Err(self.stop(self.bury())),
        }
    }

    /// At a REPL there is more to watch than the channel.
    fn await_frame(&self) -> Result<(), Fault> {
        const ROUND: Duration = Duration::from_millis(500);
        let mut unanswered = 0;
        while self.wake_on.get().is_some() || self.is_interruptible.get() {
            let watched = [self.channel.as_raw_fd(), self.wake_on.get().unwrap_or(-1)];
            match signals::poll(
                watched,
                libc::POLLIN,
                self.wake_on.get().is_none().then_some(ROUND),
            ) {
                Ok([false, true]) => {
                    self.wake_on.set(None);
                    let _ = (&self.bell).write_all(b"!");
                }
                Ok([false, false])
                    if signals::interrupts() >= PATIENCE && unanswered >= PATIENCE =>
                {
                    let _ = self.child.borrow_mut().kill();
                    let message = "Node did not answer Ctrl-C, so it was ended";
                    return Err(self.stop(Fault::Broken(message.into())));
                }
                Ok([false, false]) if signals::interrupts() > 0 => {
                    // A Ctrl-C that came before the entry began to run does not stop it.
                    if unanswered > 0 {
                        signals::interrupt_child();
                    }
                    unanswered += 1;
                }
                Ok([false, false]) => {}
                _ => break,
            }
        }
        Ok(())
    }

    /// Waits for a child that has hung up, and says how it ended.
    fn bury(&self) -> Fault {
        signals::stop_forwarding();
        let status = match self.child.borrow_mut().wait() {
            Ok(status) => status,
            Err(error) => {
                return Fault::Broken(format!("lost Node: {}", polylisp_compiler::reason(&error)));
            }
        };
        match (status.code(), status.signal()) {
            (Some(code), _) if self.has_greeted.get() => Fault::Exited(code),
            (_, Some(signal)) => {
                signals::share_fate(signal);
                crate::output::complain(&format!("error: Node was killed by signal {signal}"));
                Fault::Exited(128 + signal)
            }
            _ => Fault::Broken(format!("`node` ended before it ran anything: {ADVICE}")),
        }
    }
}

impl Host for Node {
    fn exchange(
        &self,
        message: &str,
        serve: &mut dyn FnMut(&str) -> String,
    ) -> Result<String, Fault> {
        if self.depth.get() == 0 && signals::interrupts() > 0 {
            return Err(Fault::Interrupted);
        }
        let depth = self.depth.replace(self.depth.get() + 1);
        let reply = self.converse(message, serve);
        self.depth.set(depth);
        if depth == 0 {
            self.wake_on.set(None);
            self.end_rewind();
        }
        reply
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        signals::stop_forwarding();
        let child = self.child.get_mut();
        let _ = child.kill();
        let _ = child.wait();
    }
}
