//! Hot Cocoa Lisp: JavaScript's values and scopes in Lisp's clothing.

mod builtins;
mod editing;
mod expander;
mod forms;
mod lexicon;
mod mangle;
mod operators;
mod program;
mod session;
mod underscore;

use std::rc::Rc;

use polylisp_dialect::{Builtin, Context, Dialect, Failure, Language, Session};
use polylisp_ir::Module;
use polylisp_syntax::Source;

pub struct Hcl;

static LANGUAGE: Language = Language {
    name: "hcl",
    title: "Hot Cocoa Lisp",
    extensions: &["hcl"],
    lexicon: &lexicon::Tokens,
    runtime: &[include_str!("../runtime/library.js"), include_str!("../runtime/repl.js")],
    shares_state: false,
    is_hosted: false,
};

impl Dialect for Hcl {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn builtins(&self) -> Vec<Builtin> {
        builtins::TABLE.iter().map(|entry| entry.doc).collect()
    }

    fn editing(&self) -> &'static dyn polylisp_dialect::editing::Editing {
        polylisp_dialect::editing::if_served(&editing::Rules)
    }

    fn compile(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
        program::compile(source, context)
    }

    fn open(&self) -> Rc<dyn Session> {
        Rc::new(session::Repl::default())
    }
}
