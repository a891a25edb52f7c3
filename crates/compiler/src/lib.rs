//! The driver: picks the dialect, follows imports, links the runtime, and answers running programs.
//! It does no I/O. Files come through [`Files`], and evaluation through [`Host`].

mod assemble;
mod bundle;
mod context;
mod dependency;
mod dialects;
mod estree;
mod host;
mod link;
pub mod paths;
#[cfg_attr(not(feature = "snippets"), path = "render_plain.rs")]
mod render;
mod running;
mod script;
mod unit;

use std::cell::{Cell, OnceCell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use polylisp_dialect as dialect;
use polylisp_dialect::{Dialect, Failure, Settings};
pub use polylisp_emit as emit;
pub use polylisp_syntax as syntax;
use polylisp_syntax::{Diagnostic, Source, Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

pub use assemble::{Format, Linkage, Output, Target};
use context::{Place, Realm};
pub use dependency::Dependency;
pub use dialects::{dialect_for, dialect_named, dialects};
pub use host::{BRIDGE, Host, StartHost, read_reply};
pub use running::{Entry, Prepared};
pub use script::{Frame, Script};
pub use unit::{Unit, camel_case};

/// Where source files come from.
pub trait Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

/// One compilation, or all the compiling for one running program.
pub struct Compiler {
    files: Box<dyn Files>,
    settings: Settings,
    sources: Sources,
    files_read: RefCell<FxHashSet<PathBuf>>,
    warnings: RefCell<Vec<Diagnostic>>,
    start_host: StartHost,
    /// Where macros run while a file is compiled.
    own_host: OnceCell<Rc<dyn Host>>,
    own_realm: Realm,
    program_realm: Realm,
    /// What the program has been given to run, by the names that its stack traces show.
    scripts: RefCell<FxHashMap<String, Rc<Script>>>,
    chunks: Cell<u64>,
}

impl Compiler {
    pub fn new(files: Box<dyn Files>, settings: Settings, start_host: StartHost) -> Compiler {
        Compiler {
            files,
            settings,
            sources: Sources::default(),
            files_read: RefCell::default(),
            warnings: RefCell::default(),
            start_host,
            own_host: OnceCell::new(),
            own_realm: Realm::default(),
            program_realm: Realm::default(),
            scripts: RefCell::default(),
            chunks: Cell::new(0),
        }
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Reads a source file. An error points at `wanted_at`.
    pub fn load(&self, path: &Path, wanted_at: Span) -> Result<Rc<Source>, Diagnostic> {
        self.files_read.borrow_mut().insert(path.to_owned());
        let bytes = self.files.read(path).map_err(|error| {
            Diagnostic::error(
                wanted_at,
                format!("cannot read {}: {}", path.display(), reason(&error)),
            )
        })?;
        self.sources.add_bytes(path, bytes)
    }

    /// The files that it has read or tried to read: those on which its results depend.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.files_read.borrow().iter().cloned().collect()
    }

    /// Compiles a file to the core language.
    pub fn compile(
        &self,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
    ) -> Result<Unit, Failure> {
        let module = dialect.compile(source, &Place::compiling(self, dialect))?;
        Ok(Unit::new(dialect, source.clone(), module))
    }

    /// The warnings since the last call.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.take()
    }

    /// A diagnostic with its place, its source lines and its fix, ending in a line break.
    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        render::render(diagnostic, &self.sources, colour)
    }
}

/// What went wrong with a file, in lower case and without the number of the error.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let mut text = text.split(" (os error").next().unwrap_or(&text).to_owned();
    if let (Some(_), Some(first)) = (error.raw_os_error(), text.get_mut(..1)) {
        first.make_ascii_lowercase();
    }
    text
}
