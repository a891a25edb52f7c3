//! Runs what the compiler makes: on QuickJS, which is linked in, or on Node, as a child process.
//!
//! Both engines speak JSON text. The compiler's messages are objects and its requests arrays (see
//! `bridge.js`); this crate's own commands are arrays and its requests objects, so the first
//! character says whose a text is.

mod embedded;
mod files;
mod modules;
mod node;
mod output;
mod program;
mod resolve;
mod sandbox;
mod signals;
mod trace;

use std::rc::Rc;
use std::time::Duration;

use polylisp_compiler::dialect::{Fault, Settings};
use polylisp_compiler::{Compiler, Host, StartHost};

use embedded::{Embedded, Role};
pub use files::Disk;
pub use output::stderr_has_colour;
pub use program::{Engine, Launch, Program};
pub use sandbox::Limits;
use sandbox::Sandbox;

/// How long a macro may run outside a sandbox.
const MACRO_TIME: Duration = Duration::from_secs(5);

/// Starts the engine in which the compiler runs macros.
pub fn macro_engine() -> StartHost {
    start_macros(None)
}

/// As [`macro_engine`], in a sandbox whose time starts now. There is no program for a limit to end,
/// so it is an error of the macro that passes it.
pub fn sandboxed_macro_engine(limits: Limits) -> StartHost {
    let start = start_macros(Some(Sandbox::new(limits)));
    Box::new(move || Ok(Rc::new(CheckingHost(start()?))))
}

/// A compiler that reads the disk. In a sandbox it reads nothing, and its macros reach nothing and
/// share one time limit, which starts now.
pub fn compiler(settings: Settings, sandbox: Option<Limits>) -> Compiler {
    compiler_within(settings, sandbox.map(Sandbox::new))
}

fn compiler_within(settings: Settings, sandbox: Option<Sandbox>) -> Compiler {
    match sandbox {
        None => Compiler::new(Box::new(Disk), settings, macro_engine()),
        Some(_) => {
            let files = files::Fenced::new(settings.kernel.as_deref());
            Compiler::new(Box::new(files), settings, start_macros(sandbox))
        }
    }
}

fn start_macros(sandbox: Option<Sandbox>) -> StartHost {
    Box::new(move || Ok(Rc::new(MacroHost(Embedded::start(Role::Macros, sandbox.clone())?))))
}

/// An engine with no program around it to load Lisp modules or to report stray errors.
struct MacroHost(Embedded);

impl Host for MacroHost {
    fn exchange(
        &self,
        message: &str,
        serve: &mut dyn FnMut(&str) -> String,
    ) -> Result<String, Fault> {
        const REFUSAL: &str = r#"{"error":"a macro cannot require a Lisp module: import it"}"#;
        self.0.exchange(message, &mut |request| {
            if is_own_request(request) { REFUSAL.to_owned() } else { serve(request) }
        })
    }
}

struct CheckingHost(Rc<dyn Host>);

impl Host for CheckingHost {
    fn exchange(
        &self,
        message: &str,
        serve: &mut dyn FnMut(&str) -> String,
    ) -> Result<String, Fault> {
        self.0.exchange(message, serve).map_err(|fault| match fault {
            Fault::Limit(_) => Fault::TooCostly,
            fault => fault,
        })
    }
}

fn is_own_request(request: &str) -> bool {
    request.starts_with('{')
}

fn never_settles() -> Fault {
    Fault::Broken("the program waits for a promise that nothing is left to settle".into())
}

fn cannot_wait() -> Fault {
    Fault::Broken("code that the compiler runs for a running program cannot await".into())
}
