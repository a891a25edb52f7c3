//! One running program: a compiler and an engine that answer each other.

use std::cell::Cell;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use polylisp_compiler::dialect::{Dialect, Echo, Failure, Fault, Json, Settings};
use polylisp_compiler::syntax::{Diagnostic, Source, Span};
use polylisp_compiler::{Compiler, Entry, Files, Host, dialect_for, read_reply};

use crate::embedded::{Embedded, Role};
use crate::files::{self, Disk};
use crate::modules::Modules;
use crate::node::{self, Node};
use crate::sandbox::{Limits, Sandbox};
use crate::trace::Trace;
use crate::{is_own_request, output, signals};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Embedded,
    Node,
    /// The embedded engine, with nothing of the machine in reach.
    Sandbox(Limits),
}

impl Engine {
    /// The engine for a language when the user names none.
    pub fn default_for(dialect: Option<&dyn Dialect>) -> Engine {
        let is_hosted = dialect.is_some_and(|dialect| dialect.language().is_hosted);
        if !is_hosted && node::is_on_path() { Engine::Node } else { Engine::Embedded }
    }
}

/// What a program is started with.
pub struct Launch {
    pub engine: Engine,
    pub settings: Settings,
    /// `process.argv` after the executable: the script, then its arguments.
    pub arguments: Vec<String>,
}

enum Machine {
    Embedded(Embedded),
    Node(Node),
}

pub struct Program {
    compiler: Compiler,
    machine: Machine,
    modules: Modules,
    sandbox: Option<Sandbox>,
    /// An uncaught error is reported, and the program goes on.
    is_forgiving: Cell<bool>,
    /// The language of the main module or the latest entry.
    dialect: Cell<Option<&'static dyn Dialect>>,
}

impl Program {
    /// Starts the engine. Node gets ready in the background while the caller compiles.
    pub fn start(launch: Launch) -> Result<Program, Fault> {
        let Launch { engine, settings, arguments } = launch;
        let sandbox = match engine {
            Engine::Sandbox(limits) => Some(Sandbox::new(limits)),
            _ => None,
        };
        sandbox.iter().for_each(Sandbox::post_watchdog);
        let machine = match engine {
            Engine::Node => Machine::Node(Node::start(&arguments)?),
            _ => Machine::Embedded(Embedded::start(Role::Program(arguments), sandbox.clone())?),
        };
        Ok(Program {
            compiler: crate::compiler_within(settings, sandbox.clone()),
            machine,
            modules: Modules::new(sandbox.is_some()),
            sandbox,
            is_forgiving: Cell::new(false),
            dialect: Cell::new(None),
        })
    }

    pub fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    pub fn host(&self) -> &dyn Host {
        self
    }

    /// Runs a file, or standard input for `-`, as the main module. Without a dialect, its
    /// extension decides, and that may be one of JavaScript's.
    pub fn run_file(
        &self,
        path: &Path,
        dialect: Option<&'static dyn Dialect>,
    ) -> Result<(), Failure> {
        let (name, bytes) = match path.to_str() {
            Some("-") => (Path::new("<stdin>"), files::read_source(io::stdin(), 0)),
            _ => (path, Disk.read(path)),
        };
        let bytes = bytes.map_err(|error| {
            let message =
                format!("cannot read {}: {}", name.display(), polylisp_compiler::reason(&error));
            Diagnostic::error(Span::NONE, message)
        })?;
        let source = self.compiler.sources().add_bytes(name, bytes)?;
        match dialect.or_else(|| dialect_for(path)) {
            Some(dialect) => self.run_source(dialect, &source),
            None => self.run_javascript(&source),
        }
    }

    /// Runs a source as the main module, to the end of its top-level code.
    pub fn run_source(
        &self,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
    ) -> Result<(), Failure> {
        self.dialect.set(Some(dialect));
        let path = self.locate(source);
        let (unit, imports_others) = self.modules.main(&self.compiler, dialect, source, &path)?;
        self.command("main", [(&*path.to_string_lossy()).into(), unit, imports_others.into()])
    }

    fn run_javascript(&self, source: &Source) -> Result<(), Failure> {
        let path = self.locate(source);
        self.command("script", [(&*path.to_string_lossy()).into(), source.text().into()])
    }

    /// The path by which the engine knows a main module. A sandbox is not told the folder.
    fn locate(&self, source: &Source) -> PathBuf {
        let path = source.path();
        if self.sandbox.is_some() {
            return Path::new("/").join(path.file_name().unwrap_or_default());
        }
        let absolute = path.canonicalize().or_else(|_| std::path::absolute(path));
        absolute.unwrap_or_else(|_| path.to_owned())
    }

    /// Compiles and runs text as a REPL entry, whose definitions last.
    pub fn enter(
        &self,
        dialect: &'static dyn Dialect,
        name: &str,
        text: &str,
        echo: Echo,
    ) -> Result<(), Failure> {
        self.enter_source(dialect, &self.compiler.sources().add_bytes(name, text.into())?, echo)
    }

    /// Like [`Program::enter`], for a source that the compiler has already.
    pub fn enter_source(
        &self,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
        echo: Echo,
    ) -> Result<(), Failure> {
        self.dialect.set(Some(dialect));
        self.sandbox.iter().for_each(Sandbox::restart_clock_if_stopped);
        self.compiler.enter(dialect, source, echo, self)
    }

    /// Whether the program can take another entry after a failure.
    pub fn outlives(&self, failure: &Failure) -> bool {
        let is_final = |fault: &Fault| {
            matches!(fault, Fault::Exited(_) | Fault::Limit(_)) || output::is_closed_pipe(fault)
        };
        let is_halted = match &self.machine {
            Machine::Embedded(embedded) => embedded.has_ended(),
            Machine::Node(node) => node.has_ended(),
        };
        !is_halted && !matches!(failure, Failure::Fault(fault) if is_final(fault))
    }

    /// Does what `process.exit()` does, and gives the resulting [`Fault::Exited`].
    pub fn exit(&self) -> Result<(), Failure> {
        self.command("exit", [])
    }

    /// From now on the program outlives its uncaught errors, and at a terminal Ctrl-C stops what
    /// is running with [`Fault::Interrupted`].
    pub fn become_repl(&self, at_terminal: bool) -> Result<(), Failure> {
        self.is_forgiving.set(true);
        if !at_terminal {
            return Ok(());
        }
        signals::count_interrupts();
        match &self.machine {
            Machine::Node(node) => node.allow_interrupts(),
            Machine::Embedded(_) => return Ok(()),
        }
        self.command("interactive", [])
    }

    /// Runs timers and other events until there is something to read from `input`. A sandbox's
    /// clock starts anew with whatever runs next.
    pub fn idle_until(&self, input: BorrowedFd) -> Result<(), Failure> {
        signals::forget_interrupts();
        let fd = input.as_raw_fd();
        let is_ready = signals::poll([fd], libc::POLLIN, Some(std::time::Duration::ZERO));
        let mut outcome = Ok(());
        if !matches!(is_ready, Ok([true])) {
            match &self.machine {
                Machine::Embedded(embedded) => embedded.wake_on(fd),
                Machine::Node(node) => node.wake_on(fd),
            }
            outcome = self.command("idle", []);
        }
        self.sandbox.iter().for_each(Sandbox::stop_clock);
        signals::forget_interrupts();
        // A Ctrl-C that Node sees only now was meant for the last entry.
        outcome.or_else(|failure| match failure {
            Failure::Fault(fault) if *fault == Fault::Interrupted => self.idle_until(input),
            other => Err(other),
        })
    }

    /// Prints a failure on standard error.
    pub fn report(&self, failure: &Failure) {
        let text = self.describe(failure);
        if !text.is_empty() {
            output::complain(&text);
        }
    }

    fn describe(&self, failure: &Failure) -> String {
        let colour = output::stderr_has_colour();
        let render = |error: &Diagnostic| self.compiler.render(error, colour);
        let fault = match failure {
            Failure::Errors(errors) => {
                return errors.iter().map(render).collect::<Vec<_>>().join("\n");
            }
            Failure::Fault(fault) => &**fault,
        };
        let trace = Trace {
            compiler: &self.compiler,
            dialect: self.dialect.get(),
            is_quickjs: matches!(self.machine, Machine::Embedded(_)),
            is_sandboxed: self.sandbox.is_some(),
            colour,
        };
        match (fault, &self.machine) {
            (Fault::Exited(_), _) => String::new(),
            // The terminal has just shown `^C`.
            (Fault::Interrupted, _) => " interrupted".into(),
            (Fault::Threw { report: Some(report), .. }, _) => report.clone(),
            (Fault::Threw { message, stack, .. }, _) => match self.modules.blame_import(message) {
                Some(error) => render(&error),
                None => trace.describe(fault, stack),
            },
            (_, Machine::Embedded(embedded)) => trace.describe(fault, &embedded.halted_at()),
            (_, Machine::Node(_)) => trace.describe(fault, ""),
        }
    }

    /// Ends the program and gives its exit status. After success that waits for the event loop to
    /// run dry; a failure is reported.
    pub fn finish(self, outcome: Result<(), Failure>) -> ExitCode {
        let mut outcome = outcome.and_then(|()| self.command("finish", []));
        if let Err(failure) = &outcome
            && exit_status(failure).is_none()
        {
            let is_silent = matches!(failure, Failure::Fault(it) if output::is_closed_pipe(it));
            if !is_silent {
                self.report(failure);
            }
            // This lets the program's `exit` listeners run.
            outcome = self.command("exit", [u32::from(!is_silent).into()]);
        }
        let status = match (outcome.err().as_ref().and_then(exit_status), self.machine) {
            (status, Machine::Node(node)) => node.close().or(status),
            (status, Machine::Embedded(embedded)) => {
                // Freeing each object would only delay the end of the process.
                std::mem::forget(embedded);
                status
            }
        };
        std::mem::forget(self.compiler);
        ExitCode::from(status.unwrap_or(1) as u8)
    }

    fn command<const N: usize>(&self, name: &str, arguments: [Json; N]) -> Result<(), Failure> {
        let message = Json::Array([name.into()].into_iter().chain(arguments).collect());
        let serve = &mut |request: &str| self.compiler.serve(request, self);
        read_reply(&self.exchange(&message.to_string(), serve)?)?;
        Ok(())
    }

    /// Answers a request of the engine's own JavaScript.
    fn serve(&self, text: &str) -> Json {
        let request = Json::parse(text).unwrap_or_default();
        let wanted = [("import", Entry::Import), ("require", Entry::Require)]
            .into_iter()
            .find_map(|(key, entry)| Some((request.get(key).as_str()?, entry)));
        let Some((path, entry)) = wanted else {
            return Json::object([("value", self.uncaught(text).map_or(Json::Null, Json::from))]);
        };
        match self.modules.load(&self.compiler, Path::new(path), entry) {
            Ok(unit) => Json::object([("value", unit)]),
            Err(failure) => Json::object([
                ("error", self.summarize(&failure).into()),
                ("report", self.describe(&failure).into()),
            ]),
        }
    }

    /// Reports an uncaught error, and gives the status to exit with unless the program goes on.
    fn uncaught(&self, thrown: &str) -> Option<u32> {
        let fault = read_reply(thrown).err()?;
        if output::is_closed_pipe(&fault) {
            return Some(0);
        }
        self.report(&fault.into());
        (!self.is_forgiving.get()).then_some(1)
    }

    /// A failure in one line, as the message of an error that the program may catch.
    fn summarize(&self, failure: &Failure) -> String {
        match failure {
            Failure::Fault(fault) => fault.to_string(),
            Failure::Errors(errors) => match self.compiler.sources().describe(errors[0].span) {
                Some(place) => format!("{place}: {}", errors[0].message),
                None => errors[0].message.clone(),
            },
        }
    }
}

impl Host for Program {
    fn exchange(
        &self,
        message: &str,
        serve: &mut dyn FnMut(&str) -> String,
    ) -> Result<String, Fault> {
        self.sandbox.iter().for_each(Sandbox::restart_clock_if_stopped);
        let serve = &mut |request: &str| {
            if is_own_request(request) { self.serve(request).to_string() } else { serve(request) }
        };
        let reply = match &self.machine {
            Machine::Embedded(embedded) => embedded.exchange(message, serve),
            Machine::Node(node) => node.exchange(message, serve),
        };
        if reply == Err(Fault::Interrupted) {
            signals::forget_interrupts();
        }
        reply
    }
}

fn exit_status(failure: &Failure) -> Option<i32> {
    match failure {
        Failure::Fault(fault) if let Fault::Exited(status) = **fault => Some(status),
        _ => None,
    }
}
