//! Dax, a fork of Lumen.
//!
//! A file is read into [`node::Node`]s, expanded in place until only special forms and calls are
//! left, and then lowered to the core language. Only the expander runs the user's code, so by the
//! time of lowering everything that the file defines is known.

mod editing;
mod environment;
mod expand;
mod host;
mod lexicon;
mod lower;
mod macros;
mod modules;
mod names;
mod node;
mod pattern;
mod pruning;
mod quotation;
mod session;
mod stage;
mod wire;
mod words;

use std::rc::Rc;

use polylisp_dialect::{Builtin, Context, Dialect, Failure, Language, Session};
use polylisp_ir::Module;
use polylisp_syntax::Source;

pub struct Dax;

static LANGUAGE: Language = Language {
    name: "dax",
    title: "Dax",
    extensions: &["dax", "l"],
    lexicon: &lexicon::DaxLexicon,
    runtime: &[
        include_str!("../runtime/values.js"),
        include_str!("../runtime/lists.js"),
        include_str!("../runtime/text.js"),
        include_str!("../runtime/forms.js"),
        include_str!("../runtime/reader.js"),
        include_str!("../runtime/system.js"),
        include_str!("../runtime/wire.js"),
        include_str!("../runtime/compiler.js"),
        include_str!("../runtime/globals.js"),
        include_str!("../runtime/host.js"),
    ],
    shares_state: false,
    is_hosted: false,
};

impl Dialect for Dax {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn builtins(&self) -> Vec<Builtin> {
        words::builtins().collect()
    }

    fn editing(&self) -> &'static dyn polylisp_dialect::editing::Editing {
        polylisp_dialect::editing::if_served(&editing::Rules)
    }

    fn compile(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
        let mut stage = stage::Stage::for_file(source.path());
        let mut expander = expand::Expander { stage: &mut stage, context };
        let forms = expander.read(source)?;
        expander.compile(forms, lower::Target::File)
    }

    fn open(&self) -> Rc<dyn Session> {
        Rc::new(session::DaxSession::default())
    }
}
