//! Shen 41.2. Source is read, expanded and translated to KLambda here; `polylisp-klambda` does the
//! rest. The system functions are in `runtime/` and `library/`.

mod ahead;
mod define;
mod editing;
mod fallback;
mod features;
mod file;
mod inline;
mod lexicon;
mod library;
mod logic;
mod lower;
mod macros;
mod matching;
mod names;
mod package;
mod places;
mod portable;
mod reader;
mod repl;
mod session;
mod system;
mod terms;
mod yacc;

use std::rc::Rc;
use std::sync::LazyLock;

use polylisp_dialect::{Builtin, Context, Dialect, Failure, Language, Session};
use polylisp_ir::Module;
use polylisp_syntax::Source;

pub struct Shen;

static RUNTIME: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let own = library::EXTENSIONS.iter().flat_map(|extension| extension.runtime).copied();
    [polylisp_klambda::RUNTIME].into_iter().chain(own).collect()
});

static LANGUAGE: LazyLock<Language> = LazyLock::new(|| Language {
    name: "shen",
    title: "Shen",
    extensions: &["shen", "kl"],
    lexicon: &lexicon::ShenLexicon,
    runtime: &RUNTIME,
    shares_state: true,
    is_hosted: false,
});

impl Dialect for Shen {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn builtins(&self) -> Vec<Builtin> {
        polylisp_klambda::builtins().into_iter().chain(library::builtins()).collect()
    }

    fn editing(&self) -> &'static dyn polylisp_dialect::editing::Editing {
        polylisp_dialect::editing::if_served(&editing::Rules)
    }

    fn compile(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
        if context.settings().kernel.is_some() {
            return polylisp_klambda::kernel::compile(source, context);
        }
        file::compile(source, context)
    }

    fn compile_main(&self, source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
        if context.settings().kernel.is_some() {
            return polylisp_klambda::kernel::compile(source, context);
        }
        file::compile_main(source, context)
    }

    fn open(&self) -> Rc<dyn Session> {
        Rc::new(repl::Repl::default())
    }
}
