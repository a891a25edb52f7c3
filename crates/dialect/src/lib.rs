//! What a language implements to become a dialect, and the parts that dialects share.

mod builtin;
mod context;
pub mod editing;
mod failure;
mod globals;
pub mod hosted;
mod json;
mod modules;
mod scope;

use std::rc::Rc;

use polylisp_ir::Module;
use polylisp_syntax::{Lexicon, Source};

pub use builtin::{Arity, Builtin, summary};
pub use context::{Context, Serve, Settings};
pub use failure::{Failure, Fault};
pub use globals::JAVASCRIPT_GLOBALS;
pub use json::Json;
pub use modules::{ImportForm, export_names, parse_import};
pub use scope::Scopes;

/// Defines `$compiler()`, by which a running program reaches the compiler. It is part of every
/// dialect's runtime, and a program that does not reach it needs nothing of ours installed.
pub const COMMON_RUNTIME: &str = include_str!("../runtime/compiler.js");

/// The facts about a language that need no code.
pub struct Language {
    /// The value of `--lang`.
    pub name: &'static str,
    pub title: &'static str,
    /// Lower case, without the dot.
    pub extensions: &'static [&'static str],
    pub lexicon: &'static dyn Lexicon,
    /// The text of its `runtime/*.js` files. Each top-level declaration starts in the first
    /// column, is a `function`, `class` or `const`, and has a name that starts with `$`. Those that
    /// a program reaches are linked in this order, so a `const` or `class` comes after what it needs.
    pub runtime: &'static [&'static str],
    /// The runtime holds state, so all modules of a program must share one copy.
    pub shares_state: bool,
    /// The language runs other people's scripts, so it defaults to the embedded engine.
    pub is_hosted: bool,
}

pub trait Dialect: Sync {
    fn language(&self) -> &'static Language;

    /// Every built-in name with its documentation.
    fn builtins(&self) -> Vec<Builtin>;

    /// Its indentation, and what its forms do with names.
    fn editing(&self) -> &'static dyn editing::Editing {
        &editing::Plain
    }

    /// Compiles a file.
    fn compile(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure>;

    /// Compiles the file that a program starts with, which runs at once with the compiler at hand.
    fn compile_main(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
        self.compile(source, context)
    }

    /// Starts the state that the compiler keeps about one running program or REPL.
    fn open(&self) -> Rc<dyn Session>;
}

/// Which values an entry prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    /// That of each form, as the REPL does.
    Each,
    /// That of the last form, as `polylisp eval` does.
    Last,
    None,
}

/// The compiler's side of a running program. Calls nest, as when `eval` meets a macro that calls
/// `macroexpand`, so no borrow may be held across a call into the [`Context`].
pub trait Session {
    /// Compiles and runs the forms of a REPL entry, whose definitions last.
    fn enter(&self, source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure>;

    /// Answers `$compiler().request(language, message)`. An error is thrown in the program.
    fn serve(&self, _message: Json, _context: &dyn Context) -> Result<Json, Failure> {
        Err(Fault::Broken("this language has no run-time compiler".into()).into())
    }

    fn prompt(&self) -> String;

    /// The names that entries have defined, for completion.
    fn names(&self) -> Vec<String>;
}
