//! Finds the file that a specifier means, as Node would.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use oxc_resolver::{ModuleType, ResolveError, ResolveOptions};
use polylisp_compiler::dialects;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum By {
    Import,
    Require,
}

pub(crate) enum Found {
    /// One of Node's own modules, without its `node:`.
    Builtin(String),
    File {
        path: PathBuf,
        /// `None` if only the text can tell.
        is_esm: Option<bool>,
    },
}

#[derive(Default)]
pub(crate) struct Resolver {
    import: OnceCell<oxc_resolver::Resolver>,
    require: OnceCell<oxc_resolver::Resolver>,
}

impl Resolver {
    /// An error is `None` if there is no such module, or else says what is wrong with its package.
    pub fn resolve(&self, folder: &Path, specifier: &str, by: By) -> Result<Found, Option<String>> {
        let cell = if by == By::Import { &self.import } else { &self.require };
        let resolver = cell.get_or_init(|| oxc_resolver::Resolver::new(options(by)));
        let resolved = resolver.resolve(folder, specifier).or_else(|error| match error {
            // The program may have written the file since the last look.
            ResolveError::NotFound(_) => {
                resolver.clear_cache();
                resolver.resolve(folder, specifier)
            }
            other => Err(other),
        });
        match resolved {
            Ok(found) => {
                let is_esm = found.module_type().map(|kind| kind == ModuleType::Module);
                Ok(Found::File { path: found.into_path_buf(), is_esm })
            }
            Err(ResolveError::Builtin { resolved, .. }) => {
                Ok(Found::Builtin(resolved.trim_start_matches("node:").to_owned()))
            }
            Err(ResolveError::NotFound(_)) => Err(None),
            Err(other) => Err(Some(other.to_string())),
        }
    }
}

fn options(by: By) -> ResolveOptions {
    let condition = if by == By::Import { "import" } else { "require" };
    let extensions = [".js".to_owned(), ".json".to_owned()].into_iter().chain(lisp_extensions());
    ResolveOptions {
        condition_names: ["node", "module-sync", condition].map(str::to_owned).into(),
        extensions: extensions.collect(),
        fully_specified: by == By::Import,
        builtin_modules: true,
        module_type: true,
        ..ResolveOptions::default()
    }
}

/// The extensions, each with its dot, that only Lisp files have.
pub(crate) fn lisp_extensions() -> impl Iterator<Item = String> {
    let all = dialects().iter().flat_map(|dialect| dialect.language().extensions);
    all.filter(|&&extension| extension != "json").map(|extension| format!(".{extension}"))
}

pub(crate) fn is_relative(specifier: &str) -> bool {
    ["./", "../", "/"].iter().any(|start| specifier.starts_with(start))
}
