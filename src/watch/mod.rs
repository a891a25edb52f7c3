//! Waits for files to change, for `build --watch` and `run --watch`.

pub mod restart;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::project::{absolute, real};

/// An editor saves in several steps, which this pause makes into one change.
const SETTLING: Duration = Duration::from_millis(40);

pub struct Watcher {
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    folders: HashMap<PathBuf, RecursiveMode>,
}

impl Watcher {
    pub fn new() -> Result<Watcher, String> {
        let (sender, events) = channel();
        let watcher = notify::recommended_watcher(sender)
            .map_err(|error| format!("cannot watch files: {error}"))?;
        Ok(Watcher { watcher, events, folders: HashMap::new() })
    }

    /// Watches a folder with all that is in it, or a file, which need not exist yet. It is the
    /// file's folder that is watched, since editors replace a file rather than write to it.
    pub fn add(&mut self, path: &Path) -> Result<(), String> {
        let path = real(path);
        let mode =
            if path.is_dir() { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
        let Some(folder) = path.ancestors().find(|folder| folder.is_dir()) else { return Ok(()) };
        let is_deep = |folder: &Path| self.folders.get(folder) == Some(&RecursiveMode::Recursive);
        if self.folders.get(folder) == Some(&mode) || folder.ancestors().any(is_deep) {
            return Ok(());
        }
        self.watcher
            .watch(folder, mode)
            .map_err(|error| format!("cannot watch {}: {error}", folder.display()))?;
        self.folders.insert(folder.to_owned(), mode);
        Ok(())
    }

    /// The real paths of what has changed, once something has. It is empty after `patience`.
    pub fn changes(&self, patience: Duration) -> HashSet<PathBuf> {
        let mut changed = HashSet::new();
        while let Ok(event) =
            self.events.recv_timeout(if changed.is_empty() { patience } else { SETTLING })
        {
            let changes = event.into_iter().filter(|event| !event.kind.is_access());
            changed.extend(changes.flat_map(|event| event.paths).map(|path| absolute(&path)));
        }
        changed
    }
}
