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
        match usize::try_from(file.metadata()?.len()) {
            Ok(expected @ ..=MAX_SOURCE_BYTES) => read_source(file, expected),
            _ => Err(too_large()),
        }
    }
}

/// Reads to the end, but gives up on a stream that has none.
pub(crate) fn read_source(input: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    input.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn too_large() -> io::Error {
    io::Error::other(format!("it is too large: the limit is {} MB", MAX_SOURCE_BYTES >> 20))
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
