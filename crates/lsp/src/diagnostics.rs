//! The threads that compile the open files and publish what is wrong with them. Types have a thread
//! of their own, since checking them takes far longer than the time between two keys.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{Diagnostic, PublishDiagnosticsParams, Uri};
use polylisp_analysis::{Document, Workspace};
use polylisp_compiler::dialect::Settings;
use polylisp_compiler::syntax::Severity;

use crate::positions::Unit;
use crate::report::Reporter;
use crate::{Client, Options};

/// An editor has no use for more in one file.
const MOST_PUBLISHED: usize = 500;

pub struct Checker {
    shared: Arc<Shared>,
    jobs: Sender<PathBuf>,
}

struct Shared {
    workspace: Arc<Workspace>,
    client: Client,
    unit: Unit,
    /// `None` if each file is to be judged by its looks.
    type_check: Option<bool>,
    options: Options,
    files: Mutex<HashMap<PathBuf, File>>,
}

#[derive(Clone)]
struct File {
    document: Arc<Document>,
    uri: Uri,
    version: i32,
    /// What was found without the type checker.
    found: Vec<Diagnostic>,
    /// Those of an earlier version stay until there are newer, or they would blink at each key.
    type_errors: Vec<Diagnostic>,
    awaits_types: bool,
}

impl Checker {
    pub fn start(
        workspace: Arc<Workspace>,
        client: Client,
        unit: Unit,
        type_check: Option<bool>,
        options: Options,
    ) -> io::Result<Checker> {
        let files = Mutex::default();
        let shared = Arc::new(Shared { workspace, client, unit, type_check, options, files });
        let typing = shared.start(|shared, path| _ = shared.check_types(path))?;
        let jobs = shared.start(move |shared, path| {
            if shared.check(path) == Some(true) {
                _ = typing.send(path.to_owned());
            }
        })?;
        Ok(Checker { shared, jobs })
    }

    pub fn changed(&self, document: Arc<Document>, uri: Uri, version: i32) {
        let (path, mut files) = (document.path.clone(), self.shared.files());
        let type_errors = files.remove(&path).map(|old| old.type_errors).unwrap_or_default();
        let file =
            File { document, uri, version, found: Vec::new(), type_errors, awaits_types: false };
        files.insert(path.clone(), file);
        drop(files);
        _ = self.jobs.send(path.clone());
        self.check_users_of(&path);
    }

    pub fn closed(&self, path: &Path) {
        let closed = self.shared.files().remove(path);
        if let Some(file) = closed {
            self.shared.publish(&File { found: Vec::new(), type_errors: Vec::new(), ..file });
            self.check_users_of(path);
        }
    }

    /// Something on the disk has changed.
    pub fn check_all(&self) {
        self.shared.files().keys().for_each(|path| _ = self.jobs.send(path.clone()));
    }

    /// What has been found in the current text of a file.
    pub fn found(&self, path: &Path) -> Vec<Diagnostic> {
        self.shared.files().get(path).map(|file| file.found.clone()).unwrap_or_default()
    }

    fn check_users_of(&self, changed: &Path) {
        for (path, File { document, .. }) in self.shared.files().iter() {
            let links = document.outline.links.iter();
            let mut linked = links.filter_map(|link| self.shared.workspace.linked(document, link));
            if linked.any(|other| other.path == changed) {
                _ = self.jobs.send(path.clone());
            }
        }
    }
}

/// The paths that arrive, each only once however often it came while earlier work was done.
fn without_repeats(jobs: Receiver<PathBuf>) -> impl Iterator<Item = PathBuf> {
    let mut queue = VecDeque::new();
    std::iter::from_fn(move || {
        let first = if queue.is_empty() { Some(jobs.recv().ok()?) } else { None };
        for path in first.into_iter().chain(jobs.try_iter()) {
            if !queue.contains(&path) {
                queue.push_back(path);
            }
        }
        queue.pop_front()
    })
}

impl Shared {
    fn files(&self) -> MutexGuard<'_, HashMap<PathBuf, File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start(
        self: &Arc<Self>,
        work: impl Fn(&Shared, &Path) + Send + 'static,
    ) -> io::Result<Sender<PathBuf>> {
        let (shared, (sender, jobs)) = (self.clone(), channel());
        std::thread::Builder::new().stack_size(self.options.stack_bytes).spawn(move || {
            for path in without_repeats(jobs) {
                _ = catch_unwind(AssertUnwindSafe(|| work(&shared, &path)));
            }
        })?;
        Ok(sender)
    }

    /// The errors and the warnings.
    fn diagnose(
        &self,
        File { document, uri, .. }: &File,
        type_check: bool,
    ) -> [Vec<Diagnostic>; 2] {
        let settings = Settings { type_check, ..Settings::default() };
        let diagnosis = self.workspace.diagnose(document, settings, (self.options.sandbox)());
        if let Some(outline) = diagnosis.outline {
            let mut better = Document::clone(document);
            better.outline = outline;
            self.workspace.improve(document, better);
        }
        let reporter =
            Reporter { document, uri, sources: diagnosis.compiler.sources(), unit: self.unit };
        [Severity::Error, Severity::Warning].map(|severity| {
            let found = diagnosis.diagnostics.iter().filter(|it| it.severity == severity);
            found.take(MOST_PUBLISHED).map(|it| reporter.convert(it)).collect()
        })
    }

    /// Records and publishes a result, unless the file has changed since the work began.
    fn conclude(&self, checked: &File, record: impl FnOnce(&mut File)) -> Option<()> {
        let mut files = self.files();
        let file = files.get_mut(&checked.document.path);
        let file = file.filter(|file| Arc::ptr_eq(&file.document, &checked.document))?;
        record(file);
        self.publish(file);
        Some(())
    }

    /// Gives whether the file's types are to be checked next.
    fn check(&self, path: &Path) -> Option<bool> {
        let file = self.files().get(path)?.clone();
        let [errors, warnings] = self.diagnose(&file, false);
        let awaits_types = errors.is_empty() && self.type_check.unwrap_or(file.document.is_typed);
        self.conclude(&file, |file| {
            (file.found, file.awaits_types) = ([errors, warnings].concat(), awaits_types);
            file.type_errors.retain(|_| awaits_types);
        })?;
        Some(awaits_types)
    }

    fn check_types(&self, path: &Path) -> Option<()> {
        let file = self.files().get(path).filter(|file| file.awaits_types)?.clone();
        let [errors, _] = self.diagnose(&file, true);
        self.conclude(&file, |file| file.type_errors = errors)
    }

    fn publish(&self, file: &File) {
        let all = [&file.type_errors[..], &file.found].concat();
        let params = PublishDiagnosticsParams::new(file.uri.clone(), all, Some(file.version));
        self.client.send(Notification::new(PublishDiagnostics::METHOD.into(), params));
    }
}
