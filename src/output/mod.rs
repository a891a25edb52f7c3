//! Turns compiled modules into files on disk.

mod build;
mod minify;
mod write;

use std::path::{Path, PathBuf};

use polylisp_compiler::dialect::Fault;
use polylisp_compiler::emit::{Printed, source_map};
use polylisp_compiler::syntax::Sources;
use polylisp_compiler::{Format, paths};

use crate::project::absolute;
pub use build::{Build, Place};

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Clone, Copy)]
pub struct Finish {
    pub minify: bool,
    pub source_map: bool,
}

impl Finish {
    /// The file at `path`, and its source map if there is one.
    pub fn files(
        self,
        mut printed: Printed,
        format: Format,
        path: &Path,
        sources: &Sources,
    ) -> Result<Vec<File>, Fault> {
        if self.minify {
            printed = minify::minify(&printed, format, self.source_map)?;
        }
        let mut files = Vec::new();
        if self.source_map {
            let whole = absolute(path);
            let (folder, name) = (
                whole.parent().unwrap_or(&whole),
                whole.file_name().unwrap_or_default().to_string_lossy(),
            );
            let text = source_map(&printed, &name, sources, &|source| {
                let specifier = paths::specifier(folder, &absolute(source.path()));
                as_url(specifier.strip_prefix("./").unwrap_or(&specifier))
            });
            printed.code += &format!("//# sourceMappingURL={}.map\n", as_url(&name));
            files.push(File { path: path.with_added_extension("map"), text });
        }
        files.push(File { path: path.to_owned(), text: printed.code });
        Ok(files)
    }
}

/// A relative path as a relative URL.
fn as_url(path: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/-._~+,=@".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    path.bytes().map(escape).collect()
}
