//! JSON Lisp: programs that are JSON, in which an array is a call and a string may be a name.
//!
//! `expand` knows only the special forms and macros, and leaves every name open. `natives` says
//! what the free names mean, and `inline` turns their calls into JavaScript's own operations.
//! The npm package's API has objects for scopes, and `embedded` compiles for those.

mod editing;
mod embedded;
mod expand;
mod inline;
mod macros;
mod natives;
mod program;
mod reader;
mod top_level;
mod wire;

use std::rc::Rc;

use polylisp_dialect::{Builtin, Context, Dialect, Failure, Language, Session, hosted};
use polylisp_ir::Module;
use polylisp_syntax::Source;

pub struct JsonLisp;

static LANGUAGE: Language = Language {
    name: "json",
    title: "JSON Lisp",
    extensions: &["ljsp", "json"],
    lexicon: &reader::Tokens,
    runtime: &[
        hosted::RUNTIME,
        include_str!("../runtime/functions.js"),
        include_str!("../runtime/operators.js"),
        include_str!("../runtime/lists.js"),
        include_str!("../runtime/macros.js"),
    ],
    shares_state: false,
    is_hosted: true,
};

impl Dialect for JsonLisp {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn builtins(&self) -> Vec<Builtin> {
        natives::NATIVES.iter().map(|native| native.builtin).collect()
    }

    fn editing(&self) -> &'static dyn polylisp_dialect::editing::Editing {
        polylisp_dialect::editing::if_served(&editing::Rules)
    }

    fn compile(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
        program::compile(source, context)
    }

    fn open(&self) -> Rc<dyn Session> {
        Rc::new(program::Repl::default())
    }
}
