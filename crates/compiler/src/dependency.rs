use std::path::{Path, PathBuf};

use polylisp_syntax::{Diagnostic, Source, Span};

use crate::dialect_for;
use crate::paths::{is_relative, resolve};

/// Another file that a module names.
#[derive(Clone, Debug)]
pub struct Dependency {
    /// As the source has it.
    pub specifier: String,
    pub span: Span,
    /// The names that are imported from it.
    pub names: Vec<(String, Span)>,
}

impl Dependency {
    /// The file, unless this names a package.
    pub fn file(&self, importer: &Source) -> Option<PathBuf> {
        let is_file = is_relative(&self.specifier) || Path::new(&self.specifier).is_absolute();
        is_file.then(|| resolve(importer.path(), &self.specifier))
    }

    /// The file, if it is in one of our languages.
    pub fn lisp_file(&self, importer: &Source) -> Option<PathBuf> {
        self.file(importer).filter(|path| dialect_for(path).is_some())
    }

    /// An error for each imported name that is not among the file's exports, if those are known.
    pub fn missing_from(&self, exports: Option<&[String]>) -> Vec<Diagnostic> {
        let Some(exports) = exports else { return Vec::new() };
        let missing = self.names.iter().filter(|(name, _)| !exports.contains(name));
        let error = |(name, span): &(String, Span)| {
            Diagnostic::error(*span, format!("{} does not export `{name}`", self.specifier))
                .suggest(name, exports.iter().map(String::as_str))
        };
        missing.map(error).collect()
    }
}
