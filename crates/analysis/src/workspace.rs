//! The files that an editor has open, and those on the disk around them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use polylisp_compiler::dialect::editing::Link;
use polylisp_compiler::syntax::{MAX_SOURCE_BYTES, Sources};
use polylisp_compiler::{dialect_for, paths};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Document;

/// How many entries of a folder and its subfolders are looked at.
const MOST_ENTRIES: usize = 100_000;

/// All paths are absolute, with no `.` or `..`.
#[derive(Default)]
pub struct Workspace {
    roots: Vec<PathBuf>,
    state: Mutex<State>,
}

/// For each file, those that load it.
type Loaders = FxHashMap<PathBuf, Vec<PathBuf>>;
/// Changes whenever a file does.
type Stamp = (Option<SystemTime>, u64);

#[derive(Default)]
struct State {
    open: FxHashMap<PathBuf, Arc<Document>>,
    saved: FxHashMap<PathBuf, (Stamp, Arc<Document>)>,
    /// By folder and language.
    loaders: FxHashMap<(PathBuf, &'static str), Arc<Loaders>>,
}

impl Workspace {
    /// A file is searched for among all those under its root, or else among those beside it.
    pub fn new(roots: Vec<PathBuf>) -> Workspace {
        Workspace { roots, ..Workspace::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets a document stand for the file at its path.
    pub fn open(&self, document: Arc<Document>) {
        self.state().open.insert(document.path.clone(), document);
    }

    /// Puts a better reading of the same text in a document's place, if it is still current.
    pub fn improve(&self, old: &Arc<Document>, new: Document) {
        if let Some(current) = self.state().open.get_mut(&old.path)
            && Arc::ptr_eq(current, old)
        {
            *current = Arc::new(new);
        }
    }

    pub fn close(&self, path: &Path) {
        self.state().open.remove(path);
    }

    /// Forgets which files load which.
    pub fn refresh(&self) {
        self.state().loaders.clear();
    }

    pub fn document(&self, path: &Path) -> Option<Arc<Document>> {
        if let Some(open) = self.state().open.get(path) {
            return Some(open.clone());
        }
        let (dialect, metadata) = (dialect_for(path)?, path.metadata().ok()?);
        let stamp = (metadata.modified().ok(), metadata.len());
        if let Some((_, saved)) = self.state().saved.get(path).filter(|(it, _)| *it == stamp) {
            return Some(saved.clone());
        }
        let source = Sources::default().add_bytes(path, self.read(path).ok()?).ok()?;
        let document = Arc::new(Document::of(&source, dialect));
        self.state().saved.insert(path.to_owned(), (stamp, document.clone()));
        Some(document)
    }

    /// Reads only regular files, since a pipe or a device may never end.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(open) = self.state().open.get(path) {
            return Ok(open.text().into());
        }
        match path.metadata()? {
            metadata if !metadata.is_file() => Err(io::Error::other("it is not a regular file")),
            metadata if metadata.len() > MAX_SOURCE_BYTES as u64 => {
                Err(io::Error::other("it is too large"))
            }
            _ => std::fs::read(path),
        }
    }

    /// The file that a link names. A loaded path counts from wherever the program is started, which
    /// is taken to be the nearest folder that has it.
    pub fn linked(&self, from: &Document, link: &Link) -> Option<Arc<Document>> {
        let starts = from.path.ancestors().take(if link.is_loaded { usize::MAX } else { 1 });
        starts.into_iter().find_map(|start| self.document(&paths::resolve(start, &link.path)))
    }

    fn root_of(&self, path: &Path) -> Option<&Path> {
        self.roots.iter().map(PathBuf::as_path).filter(|root| path.starts_with(root)).min()
    }

    /// The paths of the files that may have to do with one, or of all, in order.
    pub fn paths_near(&self, path: Option<&Path>) -> Vec<PathBuf> {
        let mut found: Vec<PathBuf> = self.state().open.keys().cloned().collect();
        match (path, path.and_then(|path| self.root_of(path))) {
            (None, _) => self.roots.iter().for_each(|root| list(root, true, &mut found)),
            (_, Some(root)) => list(root, true, &mut found),
            (Some(path), None) => list(path.parent().unwrap_or(path), false, &mut found),
        }
        found.sort();
        found.dedup();
        found
    }

    fn loaded_by(&self, document: &Document) -> impl Iterator<Item = Arc<Document>> {
        let loads = document.outline.links.iter().filter(|link| link.is_loaded);
        loads.filter_map(move |link| self.linked(document, link))
    }

    fn loaders(&self, near: &Document) -> Arc<Loaders> {
        let folder = self.root_of(&near.path).or(near.path.parent()).unwrap_or(&near.path);
        let key = (folder.to_owned(), near.dialect.language().name);
        if let Some(known) = self.state().loaders.get(&key) {
            return known.clone();
        }
        let mut loaders = Loaders::default();
        for path in self.paths_near(Some(&near.path)) {
            if dialect_for(&path).is_some_and(|dialect| dialect.language().name == key.1)
                && let Some(loader) = self.document(&path)
            {
                for loaded in self.loaded_by(&loader) {
                    loaders.entry(loaded.path.clone()).or_default().push(path.clone());
                }
            }
        }
        self.state().loaders.entry(key).or_insert(Arc::new(loaders)).clone()
    }

    /// The other files that share their globals with one: first those that it loads, and then those
    /// that load it, with what they load.
    pub fn program_of(&self, document: &Arc<Document>) -> Vec<Arc<Document>> {
        let loaders = self.loaders(document);
        let mut starts = vec![&document.path];
        let mut seen = FxHashSet::from_iter([&document.path]);
        let mut next = 0;
        while let Some(&path) = starts.get(next) {
            starts.extend(loaders.get(path).into_iter().flatten().filter(|&it| seen.insert(it)));
            next += 1;
        }
        let mut pending: Vec<_> =
            starts[1..].iter().rev().filter_map(|it| self.document(it)).collect();
        pending.push(document.clone());
        let (mut program, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(member) = pending.pop() {
            if seen.insert(member.path.clone()) {
                pending.extend(self.loaded_by(&member));
                program.push(member);
            }
        }
        program.split_off(1)
    }
}

pub(crate) fn absolute(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    paths::resolve(Path::new(""), &whole.to_string_lossy())
}

/// Passes over hidden folders, packages, links to folders, and `.json` files, which are mostly data.
fn list(folder: &Path, descends: bool, found: &mut Vec<PathBuf>) {
    let (mut folders, mut budget) = (vec![folder.to_owned()], MOST_ENTRIES);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let (name, path) = (entry.file_name().to_string_lossy().to_lowercase(), entry.path());
            if name.starts_with('.') || name == "node_modules" || name.ends_with(".json") {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                // The mark by which build tools say that a folder holds only their output.
                let is_cache = path.join("CACHEDIR.TAG").exists();
                folders.extend((descends && !is_cache).then_some(path));
            } else if dialect_for(&path).is_some() {
                found.push(path);
            }
        }
    }
}
