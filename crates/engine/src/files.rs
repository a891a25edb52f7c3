//! What the compiler may read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use polylisp_compiler::Files;
use polylisp_compiler::syntax::MAX_SOURCE_BYTES;

/// The real file system.
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let expected = file.metadata()?.len().min(MAX_SOURCE_BYTES as u64);
        read_source(file, expected as usize)
    }
}

/// Reads to the end, but gives up on a stream that has none.
pub(crate) fn read_source(input: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    input.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(io::Error::other(format!("it is too large: the limit is {limit} MB")));
    }
    Ok(bytes)
}

/// The sandbox's files: none but those of a folder that the user named on the command line.
pub(crate) struct Fenced(Option<PathBuf>);

impl Fenced {
    pub fn new(folder: Option<&Path>) -> Fenced {
        Fenced(folder.and_then(|folder| folder.canonicalize().ok()))
    }
}

impl Files for Fenced {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match &self.0 {
            Some(folder) if path.canonicalize().is_ok_and(|real| real.starts_with(folder)) => {
                Disk.read(path)
            }
            _ => Err(io::Error::new(io::ErrorKind::PermissionDenied, "the sandbox has no files")),
        }
    }
}

/// A path as the user would write it: from the current folder if it is inside it.
pub(crate) fn familiar(path: &Path) -> &Path {
    let current = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(current).unwrap_or(path)
}
