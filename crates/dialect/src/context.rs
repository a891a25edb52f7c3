use std::path::{Path, PathBuf};
use std::rc::Rc;

use polylisp_ir::Module;
use polylisp_syntax::{Diagnostic, Source, Sources, Span};

use crate::{Failure, Fault, Json};

/// The options that change what a program means. A dialect ignores those that are not its own.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// HCL: the functions of the `underscore` package are global.
    pub underscore: bool,
    /// HCL: the REPL shows the JavaScript of each entry.
    pub debug: bool,
    /// Shen: files are type-checked.
    pub type_check: bool,
    /// Shen: the folder of an official kernel to boot in place of the built-in one.
    pub kernel: Option<PathBuf>,
    /// Pocket and JSON Lisp: how many steps a program may take.
    pub step_budget: Option<u64>,
    /// Someone is at a terminal and can answer questions.
    pub interactive: bool,
}

/// Answers the requests that JavaScript makes while the compiler waits for it.
pub type Serve<'a> = &'a mut dyn FnMut(Json) -> Result<Json, Failure>;

/// What the driver does for a dialect.
///
/// The *host* is where [`Context::run`] and [`Context::call`] take effect. While a file is
/// compiled it is an engine of the compiler's own, started at the first use, in which each call
/// has a time limit. In a [`Session`](crate::Session) it is the running program itself.
pub trait Context {
    fn settings(&self) -> &Settings;

    fn sources(&self) -> &Sources;

    /// Reads a source file. An error points at `wanted_at`.
    fn load(&self, path: &Path, wanted_at: Span) -> Result<Rc<Source>, Diagnostic>;

    fn warn(&self, warning: Diagnostic);

    /// Runs a module on the host, waits if it awaits, and drops its value. It shares the host's one
    /// copy of the runtime. Without `serve`, requests go to the dialect's session on that host.
    fn run(&self, module: Module, serve: Option<Serve>) -> Result<(), Fault>;

    /// Calls a runtime function on the host, waits if it returns a promise, and gives its result.
    fn call(&self, helper: &str, argument: Json, serve: Option<Serve>) -> Result<Json, Fault>;

    /// Compiles a module for the host to run itself, with `$compiler().run(chunk, ...parameters)`.
    fn chunk(&self, module: Module) -> Result<Json, Failure>;

    /// A module as the text of a script, for programs that ask for their own JavaScript. Its
    /// top-level variables are `var`s, and the helpers that it reaches are inside it.
    fn print(&self, module: Module) -> Result<String, Failure>;

    /// The text of an ESTree node: an expression, a statement or a script.
    fn print_estree(&self, node: &Json) -> Result<String, Diagnostic>;
}
