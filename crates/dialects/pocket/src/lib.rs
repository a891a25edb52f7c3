//! Pocket Lisp, with its standard library.
//!
//! `expand` knows only the core forms, and leaves every name open. `library` says what the free
//! names mean, and `inline` makes direct calls of whatever is then known. For the npm
//! package's API, whose host brings the library, `embedded` takes the place of those two.

mod editing;
mod embedded;
mod expand;
mod inline;
mod lexicon;
mod library;
mod program;
mod syntax_tree;

use std::rc::Rc;

use polylisp_dialect::{Builtin, Context, Dialect, Failure, Language, Session, hosted};
use polylisp_ir::Module;
use polylisp_syntax::Source;

pub struct Pocket;

static LANGUAGE: Language = Language {
    name: "pocket",
    title: "Pocket Lisp",
    extensions: &["pocket"],
    lexicon: &lexicon::Tokens,
    runtime: &[
        hosted::RUNTIME,
        include_str!("../runtime/decimal.js"),
        include_str!("../runtime/values.js"),
        include_str!("../runtime/functions.js"),
        include_str!("../runtime/operators.js"),
        include_str!("../runtime/collation.js"),
        include_str!("../runtime/series.js"),
        include_str!("../runtime/maths.js"),
        include_str!("../runtime/fractions.js"),
        include_str!("../runtime/collections.js"),
        include_str!("../runtime/sets.js"),
        include_str!("../runtime/text.js"),
        include_str!("../runtime/boundary.js"),
    ],
    shares_state: false,
    is_hosted: true,
};

impl Dialect for Pocket {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn builtins(&self) -> Vec<Builtin> {
        library::builtins().copied().collect()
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
