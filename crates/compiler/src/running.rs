//! The compiler at the service of a running program.

use std::rc::Rc;

use polylisp_dialect::{Context, Dialect, Echo, Failure, Json, Session};
use polylisp_ir::{Expr, Module};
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
        let mut unit = self.compile_entry(dialect, source, entry)?;
        unit.is_for_an_engine = true;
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
            if dialect.language().shares_state { Linkage::Bridge } else { Linkage::Connected };
        let output = unit.print(&Target { format, linkage, annotate: false })?;
        let code = output.printed.code.clone();
        self.scripts.borrow_mut().insert(script.to_owned(), Rc::new(Script::new(output.printed)));
        Ok(Prepared { code, format, imports, companions, uses_bridge: output.uses_bridge })
    }

    /// Compiles a file for running.
    pub fn compile_entry(
        &self,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
        entry: Entry,
    ) -> Result<Unit, Failure> {
        if entry != Entry::Main {
            return self.compile(dialect, source);
        }
        let module = dialect.compile_main(source, &Place::compiling(self, dialect))?;
        Ok(Unit::new(dialect, source.clone(), module))
    }

    /// A file as a chunk, for a host that follows imports itself. Its parameters are the namespace
    /// of each import, then the object that gets the exports.
    pub fn chunk(&self, mut unit: Unit, host: &dyn Host) -> Result<Json, Failure> {
        fn parameter(module: &mut Module, name: &str) -> Expr {
            let var = module.variables.temporary(name);
            module.parameters.push(var);
            var.into()
        }
        unit.lower_imports(|module, _, _| parameter(module, "namespace"));
        let exported = parameter(&mut unit.module, "exported");
        unit.lower_exports(&exported);
        Place::running(self, unit.dialect, host).chunk(unit.module)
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
