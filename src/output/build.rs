//! One build: which outputs the sources give, and where those go.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use polylisp_compiler::dialect::{Dialect, Failure, Settings};
use polylisp_compiler::syntax::{Name, Sources};
use polylisp_compiler::{Compiler, Format, Linkage, Output, Target, Unit, dialect_named, paths};

use super::write::write_all;
use super::{File, Finish};
use crate::messages::{fail, tell};
use crate::project::{self, Compiled, Job, Recipe, absolute, real};
use crate::watch::Watcher;

pub enum Place {
    Beside,
    /// A folder that mirrors that of the sources.
    Folder(PathBuf),
    /// One file that holds all the Lisp that the source uses. An IIFE is always such a file.
    File(PathBuf),
}

pub struct Build {
    jobs: Vec<Job>,
    settings: Settings,
    format: Format,
    finish: Finish,
    place: Place,
    /// The folder that holds all the sources.
    root: PathBuf,
}

pub struct Built {
    /// Those that are not written yet.
    files: Vec<File>,
    /// What it takes from its language's shared runtime file.
    shared_helpers: Vec<Name>,
    needs_compiler: bool,
}

impl Build {
    pub fn new(
        named: &[PathBuf],
        jobs: Vec<Job>,
        settings: Settings,
        format: Format,
        finish: Finish,
        place: Place,
    ) -> Build {
        let root = common_folder(
            named.iter().map(|path| if path.is_dir() { absolute(path) } else { folder_of(path) }),
        );
        Build { jobs, settings, format, finish, place, root }
    }

    pub fn run(mut self) -> ExitCode {
        let mut compiled = self.compile(Vec::new());
        if report_errors(&compiled) {
            return ExitCode::FAILURE;
        }
        self.write(&mut compiled).map_or_else(|message| fail(&message), |_| ExitCode::SUCCESS)
    }

    /// Builds, and then again whatever a change touches. `find_jobs` looks for the sources anew.
    pub fn watch(
        mut self,
        named: &[PathBuf],
        find_jobs: impl Fn() -> Result<Vec<Job>, String>,
    ) -> Result<Infallible, String> {
        let mut watcher = Watcher::new()?;
        named.iter().try_for_each(|path| watcher.add(path))?;
        let mut compiled = Vec::new();
        loop {
            compiled = self.compile(compiled);
            compiled
                .iter()
                .flat_map(|file| &file.inputs)
                .try_for_each(|input| watcher.add(input))?;
            report_errors(&compiled);
            match self.write(&mut compiled) {
                Ok(written) => tell(
                    &written
                        .iter()
                        .map(|path| format!("built {}\n", path.display()))
                        .collect::<String>(),
                ),
                Err(message) => _ = fail(&message),
            }
            tell("waiting for changes");
            loop {
                let changed = watcher.changes(Duration::MAX);
                let is_stale = |file: &Compiled<Built>| {
                    file.inputs.iter().any(|input| changed.contains(&real(input)))
                };
                let jobs = find_jobs().unwrap_or_else(|_| self.jobs.clone());
                let is_same =
                    jobs.iter().map(|job| &job.path).eq(self.jobs.iter().map(|job| &job.path));
                if !is_same || compiled.iter().any(is_stale) {
                    self.jobs = jobs;
                    // A change to another file may have mended an error.
                    compiled.retain(|file| file.errors.is_empty() && !is_stale(file));
                    break;
                }
            }
        }
    }

    fn compile(&mut self, kept: Vec<Compiled<Built>>) -> Vec<Compiled<Built>> {
        let compiled = project::recompile(self.jobs.clone(), self, kept);
        // An import from outside the sources' folder moves the root of the mirror up.
        let folders = compiled.iter().map(|file| folder_of(&file.job.path));
        let root = common_folder(folders.chain([self.root.clone()]));
        if !matches!(self.place, Place::Folder(_)) || root == self.root {
            return compiled;
        }
        self.root = root;
        project::compile_all(self.jobs.clone(), self)
    }

    /// Writes what is new and has no error, and gives the paths of that JavaScript.
    fn write(&self, compiled: &mut [Compiled<Built>]) -> Result<Vec<PathBuf>, String> {
        let (mut files, mut written, mut notes) = (Vec::new(), Vec::new(), String::new());
        let mut shared: BTreeMap<&str, BTreeSet<Name>> = BTreeMap::new();
        let inputs: Vec<PathBuf> = compiled
            .iter()
            .flat_map(|file| file.inputs.iter().chain(&file.foreign))
            .cloned()
            .collect();
        let companions = compiled.iter().filter(|file| file.job.is_companion);
        let required: BTreeSet<PathBuf> =
            companions.map(|file| self.output_path(&file.job)).collect();
        for Compiled { job, product, errors, .. } in compiled {
            let path = self.output_path(job);
            // A file that is both named and `compile`d may have one output for both.
            let is_wanted = errors.is_empty() && (job.is_companion || !required.contains(&path));
            let Some(built) = product.as_mut().filter(|_| is_wanted) else { continue };
            if !built.shared_helpers.is_empty() {
                shared
                    .entry(job.dialect.language().name)
                    .or_default()
                    .extend(built.shared_helpers.clone());
            }
            if !built.files.is_empty() {
                notes += &if built.needs_compiler { compiler_note(&path) } else { String::new() };
                files.append(&mut built.files);
                written.push(path);
            }
        }
        for (dialect, helpers) in
            shared.into_iter().filter_map(|(name, helpers)| Some((dialect_named(name)?, helpers)))
        {
            let finish = Finish { source_map: false, ..self.finish };
            let runtime =
                Output::shared_runtime(dialect, helpers.into_iter().collect(), self.format)
                    .and_then(|it| {
                        finish.files(
                            it.printed,
                            self.format,
                            &self.runtime_path(dialect),
                            &Sources::default(),
                        )
                    });
            files.extend(runtime.map_err(|fault| fault.to_string())?);
        }
        write_all(&files, &inputs)?;
        tell(&notes);
        Ok(written)
    }

    fn extension(&self) -> &'static str {
        match self.format {
            Format::Esm => "mjs",
            Format::Cjs => "cjs",
            Format::Iife | Format::Script => "js",
        }
    }

    fn output_path(&self, job: &Job) -> PathBuf {
        let path = match &self.place {
            Place::File(file) => return file.clone(),
            Place::Folder(out) => {
                out.join(absolute(&job.path).strip_prefix(&self.root).unwrap_or(&job.path))
            }
            Place::Beside => job.path.clone(),
        };
        path.with_extension(if job.is_companion { "js" } else { self.extension() })
    }

    fn runtime_path(&self, dialect: &dyn Dialect) -> PathBuf {
        let folder = if let Place::Folder(out) = &self.place { out } else { &self.root };
        folder.join(format!("polylisp-{}.{}", dialect.language().name, self.extension()))
    }
}

impl Recipe for Build {
    type Product = Built;

    fn compiler(&self) -> Compiler {
        polylisp_engine::compiler(self.settings.clone(), None)
    }

    fn follows_imports(&self) -> bool {
        !matches!(self.place, Place::File(_)) && self.format != Format::Iife
    }

    fn finish(&self, compiler: &Compiler, mut unit: Unit, job: &Job) -> Result<Built, Failure> {
        let path = self.output_path(job);
        let redirect = |file: &Path| paths::specifier(&folder_of(&path), &absolute(file));
        let format = if job.is_companion && self.format != Format::Script {
            Format::Cjs
        } else {
            self.format
        };
        let mut is_shared = false;
        let output = if self.follows_imports() {
            let source = unit.source.clone();
            let imports_lisp =
                unit.imports().iter().any(|import| import.lisp_file(&source).is_some());
            let is_only_output =
                !imports_lisp && matches!(&self.jobs[..], [only] if only.path == job.path);
            is_shared = job.dialect.language().shares_state && !is_only_output;
            unit.redirect(self.extension(), &redirect);
            let linkage = if is_shared {
                Linkage::File(redirect(&self.runtime_path(job.dialect)))
            } else {
                Linkage::Inline
            };
            unit.print(&Target { format, linkage, annotate: !self.finish.minify })?
        } else {
            compiler.bundle(unit, format, &redirect)?
        };
        Ok(Built {
            files: self.finish.files(output.printed, format, &path, compiler.sources())?,
            shared_helpers: if is_shared { output.helpers } else { Vec::new() },
            needs_compiler: output.needs_compiler,
        })
    }
}

/// Says whether there were any.
fn report_errors(compiled: &[Compiled<Built>]) -> bool {
    let errors: String = compiled.iter().map(|file| file.errors.as_str()).collect();
    tell(&errors);
    !errors.is_empty()
}

fn compiler_note(output: &Path) -> String {
    let output = output.display();
    format!(
        "note: {output} compiles code as it runs, so it needs the npm package polylisp, or `polylisp run {output}`\n"
    )
}

fn folder_of(file: &Path) -> PathBuf {
    absolute(&file.join(".."))
}

fn common_folder(folders: impl Iterator<Item = PathBuf>) -> PathBuf {
    let common = |left: PathBuf, right: PathBuf| {
        left.ancestors().find(|it| right.starts_with(it)).unwrap_or(&left).to_owned()
    };
    folders.reduce(common).unwrap_or_default()
}
