//! The compiler at the service of a running program.

use std::rc::Rc;

use polylisp_dialect::{Dialect, Echo, Failure, Session};
use polylisp_syntax::Source;

use crate::context::{Place, answer};
use crate::{Compiler, Dependency, Format, Host, Linkage, Script, Target, Unit};

/// How an engine came to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Main,
    Import,
    Require,
}

/// A file that is ready for an engine.
pub struct Prepared {
    pub code: String,
    /// [`Format::Esm`], or [`Format::Cjs`] for the body of Node's module wrapper.
    pub format: Format,
    pub imports: Vec<Dependency>,
    /// Sources that the program will `require` under the name of their `.js` file.
    pub companions: Vec<Dependency>,
    pub uses_bridge: bool,
}

impl Compiler {
    /// Compiles a file for running, and remembers it as `script`, its name in stack traces.
    pub fn prepare(
        &self,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
        script: &str,
        entry: Entry,
    ) -> Result<Prepared, Failure> {
        let mut unit = if entry == Entry::Main {
            let module = dialect.compile_main(source, &Place::compiling(self, dialect))?;
            Unit::new(dialect, source.clone(), module)
        } else {
            self.compile(dialect, source)?
        };
        let (imports, companions) = (unit.imports(), unit.companions());
        let format = match entry {
            Entry::Import => Format::Esm,
            Entry::Require => Format::Cjs,
            Entry::Main if unit.is_script() => Format::Cjs,
            Entry::Main if imports.is_empty() && companions.is_empty() => {
                // Nothing is there to import it, and a script starts sooner than a module.
                unit.module.exports.clear();
                Format::Cjs
            }
            Entry::Main => Format::Esm,
        };
        let linkage =
            if dialect.language().shares_state { Linkage::Bridge } else { Linkage::Inline };
        let output = unit.print(&Target { format, linkage, annotate: false })?;
        let code = output.printed.code.clone();
        self.scripts.borrow_mut().insert(script.to_owned(), Rc::new(Script::new(output.printed)));
        Ok(Prepared { code, format, imports, companions, uses_bridge: output.uses_bridge })
    }

    /// Answers a `send` of the program's bridge.
    pub fn serve(&self, request: &str, host: &dyn Host) -> String {
        answer(self, Some(host), request, None)
    }

    /// Runs a REPL entry, or the argument of `polylisp eval`.
    pub fn enter(
        &self,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
        echo: Echo,
        host: &dyn Host,
    ) -> Result<(), Failure> {
        self.session(dialect).enter(source, echo, &Place::running(self, dialect, host))
    }

    pub fn session(&self, dialect: &'static dyn Dialect) -> Rc<dyn Session> {
        self.program_realm.session(dialect)
    }

    /// The code that a stack trace calls `script`, if a user wrote any of it.
    pub fn script(&self, script: &str) -> Option<Rc<Script>> {
        self.scripts.borrow().get(script).cloned()
    }
}
