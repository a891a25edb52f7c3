//! Compiles the Lisp modules of a running program, and explains imports that fail.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use polylisp_compiler::dialect::{Dialect, Failure, Json};
use polylisp_compiler::syntax::{Diagnostic, Source, Span};
use polylisp_compiler::{Compiler, Dependency, Entry, Format, dialect_for};

use crate::files::familiar;
use crate::resolve::{By, Found, Resolver, is_relative};

/// A compiled module.
struct Unit {
    /// What an engine is told: `{code, isEsm, companions}`.
    description: Json,
    /// Each import, with the file that it leads to unless it is one of Node's modules.
    imports: Vec<(Dependency, Option<PathBuf>)>,
}

pub(crate) struct Modules {
    resolver: Resolver,
    /// By the name of its script: the path for a main or required module, and `file://` and the
    /// path for an imported one.
    units: RefCell<HashMap<String, Rc<Unit>>>,
    sandboxed: bool,
}

impl Modules {
    pub fn new(sandboxed: bool) -> Modules {
        Modules { resolver: Resolver::default(), units: RefCell::default(), sandboxed }
    }

    /// Compiles the main module and every Lisp module that it imports, so that an error in any of
    /// them comes before the first effect. Also says whether they import any other file.
    pub fn main(
        &self,
        compiler: &Compiler,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
        path: &Path,
    ) -> Result<(Json, bool), Failure> {
        let main = self.compile(compiler, dialect, source, path, Entry::Main)?;
        let (mut waiting, mut imports_others) = (vec![main.clone()], false);
        while let Some(unit) = waiting.pop() {
            for (dependency, file) in &unit.imports {
                let specifier = dependency.specifier.as_str();
                let is_url = specifier.contains(':') && !specifier.starts_with("node:");
                imports_others |= is_url || (file.is_some() && !is_relative(specifier));
                let Some(file) = file.as_deref().filter(|file| *file != path) else { continue };
                if !self.units.borrow().contains_key(&script_name(file, Entry::Import)) {
                    let unit = self.unit(compiler, file, Entry::Import, dependency.span)?;
                    imports_others |= unit.is_none();
                    waiting.extend(unit);
                }
            }
        }
        Ok((main.description.clone(), imports_others))
    }

    /// Describes a module to an engine. It is `null` if the file is data, not a program.
    pub fn load(&self, compiler: &Compiler, path: &Path, entry: Entry) -> Result<Json, Failure> {
        let unit = self.unit(compiler, path, entry, Span::NONE)?;
        Ok(unit.map_or(Json::Null, |unit| unit.description.clone()))
    }

    fn unit(
        &self,
        compiler: &Compiler,
        path: &Path,
        entry: Entry,
        wanted_at: Span,
    ) -> Result<Option<Rc<Unit>>, Failure> {
        // A required file is compiled anew, as the program may have dropped it from its cache.
        if matches!(entry, Entry::Import)
            && let Some(unit) = self.units.borrow().get(&script_name(path, entry))
        {
            return Ok(Some(unit.clone()));
        }
        let Some(dialect) = dialect_for(path) else { return Ok(None) };
        let source = compiler.load(familiar(path), wanted_at)?;
        let is_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        if is_json && source.text().trim_start().starts_with('{') {
            return Ok(None);
        }
        self.compile(compiler, dialect, &source, path, entry).map(Some)
    }

    fn compile(
        &self,
        compiler: &Compiler,
        dialect: &'static dyn Dialect,
        source: &Rc<Source>,
        path: &Path,
        entry: Entry,
    ) -> Result<Rc<Unit>, Failure> {
        let name = script_name(path, entry);
        let prepared = compiler.prepare(dialect, source, &name, entry)?;
        let folder = path.parent().unwrap_or(path);
        let is_esm = matches!(prepared.format, Format::Esm);
        let mut imports = Vec::new();
        for dependency in prepared.imports.into_iter().filter(|_| is_esm) {
            let file = self.find(folder, &dependency)?;
            imports.push((dependency, file));
        }
        let companions = prepared.companions.iter().map(|companion| {
            Json::from(&*folder.join(companion.specifier.as_str()).to_string_lossy())
        });
        let description = Json::object([
            ("code", prepared.code.into()),
            ("isEsm", is_esm.into()),
            ("companions", companions.collect::<Vec<_>>().into()),
        ]);
        let unit = Rc::new(Unit { description, imports });
        self.units.borrow_mut().insert(name, unit.clone());
        Ok(unit)
    }

    fn find(&self, folder: &Path, import: &Dependency) -> Result<Option<PathBuf>, Diagnostic> {
        let specifier = import.specifier.as_str();
        let refuse = |why: &str| {
            Diagnostic::error(import.span, format!("cannot import `{specifier}`: {why}"))
        };
        if self.sandboxed {
            return Err(refuse("the sandbox has no modules"));
        }
        match self.resolver.resolve(folder, specifier, By::Import) {
            Ok(Found::Builtin(_)) => Ok(None),
            Ok(Found::File { path, .. }) => Ok(Some(path)),
            // A URL, which is the engine's business.
            Err(_) if specifier.contains(':') && !is_relative(specifier) => Ok(None),
            Err(Some(problem)) => Err(refuse(&problem)),
            Err(None) if is_relative(specifier) => {
                let error = refuse("there is no such file");
                let wanted = folder.join(specifier);
                Err(match similar_file(&wanted) {
                    Some(name) => error.help(format!("did you mean `{name}`?")),
                    None => error,
                })
            }
            Err(None) if folder.join(specifier).is_file() => {
                Err(refuse("there is no such package")
                    .help(format!("for the file, write `./{specifier}`")))
            }
            Err(None) => {
                let parts = if specifier.starts_with('@') { 2 } else { 1 };
                let package = specifier.split('/').take(parts).collect::<Vec<_>>().join("/");
                Err(refuse("there is no such package")
                    .help(format!("install it with `npm install {package}`")))
            }
        }
    }

    /// Places an engine's complaint about linking, which comes with no position, at an import.
    pub fn blame_import(&self, message: &str) -> Option<Diagnostic> {
        let quoted: Vec<&str> = message.split('\'').skip(1).step_by(2).collect();
        let (module, name) = match quoted[..] {
            [module, name, ..] if message.contains("does not provide an export") => {
                (module, Some(name))
            }
            [name, module, ..] if message.contains("not find export") => (module, Some(name)),
            [name, module, ..] if message.starts_with("Named export") => (module, Some(name)),
            [module, ..] if message.contains("needs Node") => (module, None),
            _ => return None,
        };
        let schemes = ["file://", "front://", "node:"];
        let module = schemes.iter().find_map(|it| module.strip_prefix(it)).unwrap_or(module);
        let units = self.units.borrow();
        let imports = units.values().flat_map(|unit| {
            let takes_name = name.is_none_or(|name| {
                unit.description.get("code").as_str().is_some_and(|code| {
                    code.lines().any(|line| line.starts_with("import ") && line.contains(name))
                })
            });
            unit.imports.iter().filter(move |_| takes_name)
        });
        let (import, _) = imports
            .filter(|(import, file)| {
                import.specifier.trim_start_matches("node:") == module
                    || file.as_deref() == Some(Path::new(module))
            })
            .min_by_key(|(import, _)| import.span.start)?;
        let message = match name {
            Some(name) => format!("`{}` does not export `{name}`", import.specifier),
            None => message.to_owned(),
        };
        Some(Diagnostic::error(import.span, message))
    }
}

fn script_name(path: &Path, entry: Entry) -> String {
    let scheme = if matches!(entry, Entry::Import) { "file://" } else { "" };
    format!("{scheme}{}", path.display())
}

/// The name of a file beside `wanted` that differs by its extension or by a slip.
fn similar_file(wanted: &Path) -> Option<String> {
    let name = wanted.file_name()?.to_str()?;
    let entries = std::fs::read_dir(wanted.parent()?).ok()?;
    let mut names: Vec<String> =
        entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    names.sort();
    let names = names.iter().map(String::as_str);
    let same_stem = |other: &&str| Path::new(other).file_stem() == wanted.file_stem();
    let found = names.clone().find(same_stem);
    found.or_else(|| polylisp_compiler::syntax::nearest(name, names)).map(str::to_owned)
}
