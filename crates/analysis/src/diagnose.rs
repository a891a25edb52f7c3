//! Compiles a document, and gathers all that is wrong with it.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use polylisp_compiler::dialect::editing::{Outline, Target};
use polylisp_compiler::dialect::{Failure, Settings};
use polylisp_compiler::syntax::{Diagnostic, Severity, Source, Span};
use polylisp_compiler::{Compiler, Dependency, Files, StartHost, Unit, dialect_for, paths};

use crate::recovery::{Recovery, recover};
use crate::symbols::Resolver;
use crate::workspace::absolute;
use crate::{Document, Workspace, bindings, lints};

pub struct Diagnosis {
    /// Holds the sources that the diagnostics point into, of which the document is the first.
    pub compiler: Compiler,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The source files that it imports, or compiles with itself.
    pub needs: Vec<PathBuf>,
    /// The document's outline, if compiling has added to it.
    pub outline: Option<Outline>,
}

/// What the compiler may read for a file that nobody has asked to run: other source files.
struct SourceFiles {
    workspace: Arc<Workspace>,
    importer: PathBuf,
    /// Macros and the type checker follow loads, whose paths count from wherever the program is started.
    runs_loads: bool,
}

impl Files for SourceFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let find = |whole: PathBuf| {
            // A link must lead to a source file too.
            let real = whole.canonicalize().unwrap_or_else(|_| whole.clone());
            if dialect_for(&real).is_none() && real.extension() != self.importer.extension() {
                return Err(io::Error::other("only source files can be read while checking"));
            }
            self.workspace.read(&whole)
        };
        let starts = self.importer.ancestors().filter(|_| self.runs_loads);
        let mut guesses = starts.map(|start| paths::resolve(start, &path.to_string_lossy()));
        find(absolute(path)).or_else(|error| guesses.find_map(|it| find(it).ok()).ok_or(error))
    }
}

impl Workspace {
    /// Macros and type rules run on the engine that `start_host` starts.
    pub fn diagnose(
        self: &Arc<Workspace>,
        document: &Arc<Document>,
        settings: Settings,
        start_host: StartHost,
    ) -> Diagnosis {
        let (workspace, importer) = (self.clone(), document.path.clone());
        let runs_loads = document.outline.links.iter().any(|link| link.is_loaded);
        let files = SourceFiles { workspace, importer, runs_loads };
        let compiler = Compiler::new(Box::new(files), settings, start_host);
        let mut diagnosis =
            Diagnosis { compiler, diagnostics: Vec::new(), needs: Vec::new(), outline: None };
        if let Err(error) = self.examine(document, &mut diagnosis) {
            diagnosis.diagnostics.push(error);
        }
        diagnosis.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        diagnosis.diagnostics.dedup();
        diagnosis
    }

    fn examine(&self, document: &Arc<Document>, out: &mut Diagnosis) -> Result<(), Diagnostic> {
        let compiler = &out.compiler;
        let source = compiler.sources().add(&document.shown_as, document.text())?;
        let (recovery, readable) = match document.is_readable {
            true => (Recovery::default(), source.clone()),
            false => {
                let mut recovery = recover(document.dialect, &source);
                let text = recovery.text.take().unwrap_or_default();
                (recovery, compiler.sources().add(&document.shown_as, text)?)
            }
        };
        let place = |span: Span| match readable.span().touches(span.start) {
            true => source.span_of(readable.index(span.start), readable.index(span.end)),
            false => span,
        };
        let is_blanked = |span: Span| {
            recovery.blanked.iter().any(|blank| (blank.start..blank.end).contains(&span.start))
        };

        let (unit, mut found) = match compiler.compile(document.dialect, &readable) {
            Ok(unit) => (Some(unit), Vec::new()),
            Err(failure) => (None, errors_of(failure, &source)),
        };
        found.extend(compiler.take_warnings());
        if let Some(unit) = &unit {
            found.extend(self.follow_imports(compiler, unit, &mut out.needs));
            out.outline = bindings::adopt(&document.outline, unit.module(), place);
        }
        for diagnostic in &mut found {
            diagnostic.span = place(diagnostic.span);
            // A suggested spelling is for the name, not for the whole call.
            if diagnostic.help.as_ref().is_some_and(|help| help.starts_with("did you mean"))
                && let Some(call) =
                    document.outline.calls.iter().find(|it| it.span == diagnostic.span)
            {
                diagnostic.span = call.head;
            }
            diagnostic.labels.iter_mut().for_each(|label| label.span = place(label.span));
        }

        // The compiler has seen neither the blanked forms nor the other files of the program.
        let resolver = Resolver::new(self, document);
        let subject = |diagnostic: &Diagnostic| {
            let mention = document.outline.mention_at(diagnostic.span.start);
            mention.filter(|mention| mention.span == diagnostic.span)
        };
        found.retain(|diagnostic| match subject(diagnostic).map(|it| (it, it.target)) {
            Some((_, Target::Own(index))) => !is_blanked(document.outline.definitions[index].span),
            Some((mention, Target::Free)) if diagnostic.severity == Severity::Warning => {
                (mention.is_sure || !document.outline.is_open)
                    && resolver.meaning(mention).is_none()
            }
            _ => true,
        });

        let reported =
            found.iter().filter_map(subject).map(|mention| mention.key.clone()).collect();
        let mut warnings = lints::unbound_names(&resolver, reported);
        warnings.extend(lints::wrong_calls(&resolver));
        warnings.extend(match &unit {
            Some(unit) => {
                let read = bindings::read_variables(unit.module(), place);
                lints::unused_locals(&resolver, |span| read.contains(&span))
            }
            None => lints::unused_locals(&resolver, |_| document.outline.is_open),
        });
        let is_news = |warning: &Diagnostic| !is_blanked(warning.span);
        let errors = found.iter().filter(|it| it.severity == Severity::Error);
        let wrong: Vec<Span> = errors.map(|error| error.span).collect();
        // The parts of a malformed form may not mean what they seem to.
        let is_in_error =
            |span: Span| wrong.iter().any(|it| it.start <= span.start && span.end <= it.end);
        found.extend(warnings.into_iter().filter(|it| is_news(it) && !is_in_error(it.span)));
        out.diagnostics = recovery.errors.iter().cloned().chain(found).collect();
        Ok(())
    }

    /// Notes the files that a unit needs, and gives the errors in its imports.
    fn follow_imports(
        &self,
        compiler: &Compiler,
        unit: &Unit,
        needs: &mut Vec<PathBuf>,
    ) -> Vec<Diagnostic> {
        needs.extend(unit.companions().iter().filter_map(|it| it.file(&unit.source)));
        let mut errors = Vec::new();
        for import in unit.imports() {
            let Some(path) = import.lisp_file(&unit.source) else { continue };
            match compiler.load(&path, import.span) {
                Ok(source) => errors.extend(self.missing_names(compiler, &import, &source)),
                Err(error) => {
                    errors.push(error);
                    continue;
                }
            }
            needs.push(path);
        }
        errors
    }

    /// Only if the outline lacks a name is the file compiled, since a macro may define it.
    fn missing_names(
        &self,
        compiler: &Compiler,
        import: &Dependency,
        source: &Rc<Source>,
    ) -> Vec<Diagnostic> {
        let Some(document) = self.document(&absolute(source.path())) else { return Vec::new() };
        let is_exported = |(name, _): &(String, Span)| {
            document.outline.definitions.iter().any(|it| it.is_exported && it.key == *name)
        };
        if import.names.iter().all(is_exported) {
            return Vec::new();
        }
        let exports =
            compiler.compile(document.dialect, source).ok().and_then(|it| it.export_names());
        import.missing_from(exports.as_deref())
    }
}

fn errors_of(failure: Failure, source: &Source) -> Vec<Diagnostic> {
    match failure {
        Failure::Errors(errors) => errors,
        Failure::Fault(fault) => vec![Diagnostic::error(source.span_of(0, 0), fault.to_string())],
    }
}
