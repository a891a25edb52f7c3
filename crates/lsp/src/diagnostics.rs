//! The thread that compiles the open files and publishes what is wrong with them.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, PublishDiagnosticsParams, Range,
    Uri,
};
use polylisp_analysis::{Document, Workspace};
use polylisp_compiler::dialect::Settings;
use polylisp_compiler::syntax::{Diagnostic, Severity, Sources, Span};

use crate::positions::Unit;
use crate::{Client, Options, uri};

/// An editor has no use for more in one file.
const MOST_PUBLISHED: usize = 500;

enum Event {
    Changed(Arc<Document>, Uri, i32),
    Closed(PathBuf),
    /// Something on the disk has changed.
    CheckAll,
}

pub struct Checker(Sender<Event>);

impl Checker {
    /// `type_check` is `None` if each file is to be judged by its looks.
    pub fn start(
        workspace: Arc<Workspace>,
        client: Client,
        unit: Unit,
        type_check: Option<bool>,
        options: Options,
    ) -> io::Result<Checker> {
        let (sender, events) = channel();
        let work = move || {
            let (files, queue) = Default::default();
            Worker { workspace, client, unit, type_check, options, files, queue }.run(&events);
        };
        std::thread::Builder::new().stack_size(options.stack_bytes).spawn(work)?;
        Ok(Checker(sender))
    }

    pub fn changed(&self, document: Arc<Document>, uri: Uri, version: i32) {
        _ = self.0.send(Event::Changed(document, uri, version));
    }

    pub fn closed(&self, path: PathBuf) {
        _ = self.0.send(Event::Closed(path));
    }

    pub fn check_all(&self) {
        _ = self.0.send(Event::CheckAll);
    }
}

struct File {
    document: Arc<Document>,
    uri: Uri,
    version: i32,
    /// What was found without the type checker.
    found: Vec<lsp_types::Diagnostic>,
    has_type_errors: bool,
}

/// Types come second, since checking them is much the slower.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Names,
    Types,
}

struct Worker {
    workspace: Arc<Workspace>,
    client: Client,
    unit: Unit,
    type_check: Option<bool>,
    options: Options,
    files: HashMap<PathBuf, File>,
    queue: VecDeque<(PathBuf, Pass)>,
}

impl Worker {
    /// Takes in all events before each piece of work, so that only the latest text is compiled.
    fn run(&mut self, events: &Receiver<Event>) {
        loop {
            events.try_iter().for_each(|event| self.take(event));
            match self.queue.pop_front() {
                Some((path, pass)) => _ = catch_unwind(AssertUnwindSafe(|| self.check(path, pass))),
                None => match events.recv() {
                    Ok(event) => self.take(event),
                    Err(_) => return,
                },
            }
        }
    }

    fn take(&mut self, event: Event) {
        match event {
            Event::Changed(document, uri, version) => {
                let path = document.path.clone();
                let has_type_errors = self.files.get(&path).is_some_and(|it| it.has_type_errors);
                let file = File { document, uri, version, found: Vec::new(), has_type_errors };
                self.files.insert(path.clone(), file);
                self.queue_users_of(&path);
                self.queue.retain(|(queued, _)| *queued != path);
                self.queue.push_front((path, Pass::Names));
            }
            Event::Closed(path) => {
                if let Some(file) = self.files.remove(&path) {
                    self.publish(&file, Vec::new());
                    self.queue_users_of(&path);
                }
            }
            Event::CheckAll => {
                self.queue = self.files.keys().map(|path| (path.clone(), Pass::Names)).collect();
            }
        }
    }

    fn queue_users_of(&mut self, changed: &PathBuf) {
        for (path, File { document, .. }) in &self.files {
            let links = document.outline.links.iter();
            let mut linked = links.filter_map(|link| self.workspace.linked(document, link));
            if linked.any(|other| other.path == *changed) {
                self.queue.retain(|(queued, _)| queued != path);
                self.queue.push_back((path.clone(), Pass::Names));
            }
        }
    }

    fn check(&mut self, path: PathBuf, pass: Pass) -> Option<()> {
        let document = self.files.get(&path)?.document.clone();
        let settings = Settings { type_check: pass == Pass::Types, ..Settings::default() };
        let diagnosis = self.workspace.diagnose(&document, settings, (self.options.sandbox)());
        let is_error = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Error;
        let has_errors = diagnosis.diagnostics.iter().any(|it| is_error(&it));
        let (errors, warnings): (Vec<_>, Vec<_>) = diagnosis.diagnostics.iter().partition(is_error);
        let shown = errors.into_iter().chain(warnings.into_iter().filter(|_| pass == Pass::Names));
        let convert = |it| self.convert(it, diagnosis.compiler.sources(), &self.files[&path]);
        let found: Vec<_> = shown.take(MOST_PUBLISHED).map(convert).collect();
        if let Some(outline) = diagnosis.outline {
            let mut better = Document::clone(&document);
            better.outline = outline;
            self.workspace.improve(&document, better);
        }

        let file = self.files.get_mut(&path)?;
        let all = match pass {
            Pass::Types => {
                file.has_type_errors = has_errors;
                [found, file.found.clone()].concat()
            }
            Pass::Names if !has_errors && self.type_check.unwrap_or(document.is_typed) => {
                file.found = found.clone();
                self.queue.push_back((path.clone(), Pass::Types));
                // Or else a type error would blink at each key.
                (!file.has_type_errors).then_some(found)?
            }
            Pass::Names => {
                file.has_type_errors = false;
                found
            }
        };
        self.publish(&self.files[&path], all);
        Some(())
    }

    fn publish(&self, file: &File, diagnostics: Vec<lsp_types::Diagnostic>) {
        let params =
            PublishDiagnosticsParams::new(file.uri.clone(), diagnostics, Some(file.version));
        self.client.send(Notification::new(PublishDiagnostics::METHOD.into(), params));
    }

    fn convert(&self, found: &Diagnostic, sources: &Sources, file: &File) -> lsp_types::Diagnostic {
        let locate = |span: Span| {
            let source = sources.find(span.start)?;
            let is_own = source.path() == file.document.path;
            let uri = match is_own {
                true => file.uri.clone(),
                false => uri::from_path(&file.document.path.with_file_name(source.path()))?,
            };
            Some(Location::new(uri, self.unit.range_in(&source, span)))
        };
        let note =
            |location, text: &str| DiagnosticRelatedInformation { location, message: text.into() };
        let labels = found.labels.iter().filter_map(|it| Some(note(locate(it.span)?, &it.text)));
        let mut related: Vec<_> = labels.collect();
        let mut message = found.message.trim_end().to_owned();
        let range = match locate(found.span) {
            Some(location) if location.uri == file.uri => location.range,
            // An error in another file is shown where this one names that file.
            Some(location) => {
                let path = uri::to_path(&location.uri);
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                message = format!("{name}:{}: {message}", location.range.start.line + 1);
                related.insert(0, note(location, &found.message));
                let link = file.document.outline.links.iter().find(|it| it.path.ends_with(&*name));
                link.map(|link| self.unit.range(&file.document, link.span)).unwrap_or_default()
            }
            None => Range::default(),
        };
        message.extend(found.notes.iter().map(|note| format!("\nnote: {note}")));
        message.extend(found.help.iter().map(|help| format!("\nhelp: {help}")));
        lsp_types::Diagnostic {
            range,
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            source: Some("polylisp".into()),
            message,
            related_information: (!related.is_empty()).then_some(related),
            ..Default::default()
        }
    }
}
