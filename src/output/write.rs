//! Replaces files only when all their successors are whole.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use polylisp_compiler::reason;
use tempfile::TempPath;

use super::File;
use crate::project::real;

/// Writes the files, unless one of them would replace one of `inputs` or another of them.
pub fn write_all(files: &[File], inputs: &[PathBuf]) -> Result<(), String> {
    let inputs: HashSet<PathBuf> = inputs.iter().map(|input| real(input)).collect();
    let mut targets = HashSet::new();
    for File { path, .. } in files {
        if inputs.contains(&real(path)) {
            return Err(format!(
                "{} is an input of this build: choose another output",
                path.display()
            ));
        }
        if !targets.insert(real(path)) {
            return Err(format!(
                "two sources would both be written to {}: rename one",
                path.display()
            ));
        }
    }
    let blame = |file: &File, error: io::Error| {
        format!("cannot write {}: {}", file.path.display(), reason(&error))
    };
    let staged = files.iter().map(|file| stage(file).map_err(|error| blame(file, error)));
    for (file, staged) in files.iter().zip(staged.collect::<Result<Vec<_>, _>>()?) {
        if let Some(staged) = staged {
            staged.persist(real(&file.path)).map_err(|failure| blame(file, failure.error))?;
        }
    }
    Ok(())
}

/// Writes the text beside its place. A device or a pipe cannot be replaced, and is written to.
fn stage(file: &File) -> io::Result<Option<TempPath>> {
    let existing = file.path.metadata().ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        return match fs::write(&file.path, &file.text) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(None),
        };
    }
    let target = real(&file.path);
    let folder = target.parent().unwrap_or(&target);
    fs::create_dir_all(folder)?;
    let mut staged = tempfile::Builder::new()
        .prefix(".polylisp")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        staged.as_file().set_permissions(existing.permissions())?;
    }
    staged.as_file_mut().write_all(file.text.as_bytes())?;
    Ok(Some(staged.into_temp_path()))
}
