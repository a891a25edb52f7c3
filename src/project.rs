//! Finds source files, and compiles them and all that they import, in parallel.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use polylisp_compiler::dialect::{Dialect, Failure};
use polylisp_compiler::syntax::Span;
use polylisp_compiler::{Compiler, Dependency, Unit, dialect_for, paths, reason};
use rayon::prelude::*;

use crate::messages;

/// A file to compile.
#[derive(Clone)]
pub struct Job {
    pub path: PathBuf,
    pub dialect: &'static dyn Dialect,
    /// Another file names it with HCL's `compile`, and so expects it as `FILE.js`.
    pub is_companion: bool,
}

/// What became of one file.
pub struct Compiled<T> {
    pub job: Job,
    /// `None` after an error.
    pub product: Option<T>,
    pub errors: String,
    /// Every file that was read for it, or looked for.
    pub inputs: Vec<PathBuf>,
    /// The JavaScript files that it imports.
    pub foreign: Vec<PathBuf>,
    imports: Vec<(PathBuf, Dependency)>,
    companions: Vec<PathBuf>,
    exports: Option<Vec<String>>,
}

/// How the files of one command are compiled.
pub trait Recipe: Sync {
    type Product: Send;

    fn compiler(&self) -> Compiler;

    /// Whether the files that a file uses are jobs of their own.
    fn follows_imports(&self) -> bool {
        true
    }

    fn finish(&self, compiler: &Compiler, unit: Unit, job: &Job) -> Result<Self::Product, Failure>;
}

/// The path with no `.`, and as few `..` as can be.
pub fn tidy(path: &Path) -> PathBuf {
    paths::resolve(Path::new(""), &path.to_string_lossy())
}

pub fn absolute(path: &Path) -> PathBuf {
    tidy(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

/// The file that a path leads to through any links, or would if it existed.
pub fn real(path: &Path) -> PathBuf {
    let path = absolute(path);
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => real(folder).join(name),
        _ => path.clone(),
    })
}

/// The named files, and the sources in the named folders. `language` is that of the named files.
pub fn jobs(paths: &[PathBuf], language: Option<&'static dyn Dialect>) -> Result<Vec<Job>, String> {
    let mut jobs = Vec::new();
    for path in paths {
        if path.is_dir() {
            let before = jobs.len();
            walk(path, &mut jobs)?;
            if jobs.len() == before {
                return Err(format!("{} holds no source files", path.display()));
            }
            continue;
        }
        path.metadata()
            .map_err(|error| format!("cannot read {}: {}", path.display(), reason(&error)))?;
        let unknown = || {
            format!("the extension of {} names no language: give one with --lang", path.display())
        };
        let dialect = language.or(dialect_for(path)).ok_or_else(unknown)?;
        jobs.push(Job { path: tidy(path), dialect, is_companion: false });
    }
    Ok(jobs)
}

/// Passes over hidden folders, `node_modules`, links to folders, and `.json` files, which in a
/// folder are far more often data than JSON Lisp.
fn walk(folder: &Path, jobs: &mut Vec<Job>) -> Result<(), String> {
    let entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries =
        entries.map_err(|error| format!("cannot read {}: {}", folder.display(), reason(&error)))?;
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let (name, path) = (entry.file_name().to_string_lossy().to_lowercase(), entry.path());
        if name.starts_with('.') || name == "node_modules" || name.ends_with(".json") {
            continue;
        }
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            walk(&path, jobs)?;
        } else if let Some(dialect) = dialect_for(&path) {
            jobs.push(Job { path: tidy(&path), dialect, is_companion: false });
        }
    }
    Ok(())
}

pub fn compile_all<R: Recipe>(jobs: Vec<Job>, recipe: &R) -> Vec<Compiled<R::Product>> {
    recompile(jobs, recipe, Vec::new())
}

/// As [`compile_all`], but what is in `kept` is not compiled again.
pub fn recompile<R: Recipe>(
    mut pending: Vec<Job>,
    recipe: &R,
    kept: Vec<Compiled<R::Product>>,
) -> Vec<Compiled<R::Product>> {
    let key = |job: &Job| (absolute(&job.path), job.is_companion);
    let mut kept: HashMap<_, _> = kept.into_iter().map(|file| (key(&file.job), file)).collect();
    let (mut seen, mut done, mut pool) = (HashSet::new(), Vec::new(), None);
    while !pending.is_empty() {
        let first_of_round = done.len();
        pending.retain(|job| {
            seen.insert(key(job)) && kept.remove(&key(job)).map(|file| done.push(file)).is_none()
        });
        if pending.len() > 1 && pool.is_none() {
            pool = rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_BYTES).build().ok();
        }
        let compile = |job| compile(job, recipe);
        match &pool {
            Some(pool) => pool.install(|| done.par_extend(pending.into_par_iter().map(compile))),
            None => done.extend(pending.into_iter().map(compile)),
        }
        let round = done[first_of_round..].iter().filter(|_| recipe.follows_imports());
        pending = round.flat_map(Compiled::needed).collect();
    }
    check_imported_names(&mut done, recipe);
    done
}

impl<T> Compiled<T> {
    fn needed(&self) -> impl Iterator<Item = Job> {
        let imports = self.imports.iter().map(|(path, _)| (path, false));
        imports.chain(self.companions.iter().map(|path| (path, true))).map(
            |(path, is_companion)| Job {
                path: path.clone(),
                dialect: dialect_for(path).unwrap_or(self.job.dialect),
                is_companion,
            },
        )
    }
}

fn compile<R: Recipe>(job: Job, recipe: &R) -> Compiled<R::Product> {
    let compiler = recipe.compiler();
    let (mut imports, mut companions, mut foreign, mut exports) =
        (Vec::new(), Vec::new(), Vec::new(), None);
    let mut attempt = || {
        let source = compiler.load(&job.path, Span::NONE)?;
        let unit = compiler.compile(job.dialect, &source)?;
        exports = unit.export_names();
        companions.extend(unit.companions().iter().filter_map(|companion| companion.file(&source)));
        for import in unit.imports() {
            match import.lisp_file(&source) {
                Some(path) if path.is_file() => imports.push((path, import)),
                Some(path) => drop(compiler.load(&path, import.span)?),
                None => foreign.extend(import.file(&source)),
            }
        }
        recipe.finish(&compiler, unit, &job)
    };
    let (product, errors) = match attempt() {
        Ok(product) => (Some(product), String::new()),
        Err(failure) => (None, messages::failure(&compiler, &failure, &job.path)),
    };
    Compiled {
        job,
        product,
        errors,
        inputs: compiler.files_read(),
        foreign,
        imports,
        companions,
        exports,
    }
}

fn check_imported_names<R: Recipe>(all: &mut [Compiled<R::Product>], recipe: &R) {
    let exports: HashMap<PathBuf, Vec<String>> = all
        .iter()
        .filter_map(|file| Some((absolute(&file.job.path), file.exports.clone()?)))
        .collect();
    for file in all {
        let missing = |(path, import): &(PathBuf, Dependency)| {
            import.missing_from(exports.get(&absolute(path)).map(Vec::as_slice))
        };
        let errors: Vec<_> = file.imports.iter().flat_map(missing).collect();
        if !errors.is_empty() {
            // As the first source of a new compiler, the file has the spans that it had before.
            let compiler = recipe.compiler();
            _ = compiler.load(&file.job.path, Span::NONE);
            file.errors += &messages::diagnostics(&compiler, &errors);
        }
    }
}
