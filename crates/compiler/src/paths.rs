//! Specifiers and paths, worked out from their text alone.

use std::path::{Component, Path, PathBuf};

/// Whether a specifier names a file by its place next to the importer.
pub fn is_relative(specifier: &str) -> bool {
    specifier.starts_with("./") || specifier.starts_with("../")
}

/// A specifier as `import` needs it: if it is a path, a `%` or `#` in it is only that character.
pub fn as_url(specifier: &str) -> String {
    match is_relative(specifier) || specifier.starts_with('/') {
        true => specifier.replace('%', "%25").replace('#', "%23"),
        false => specifier.to_owned(),
    }
}

/// The file that `specifier` names in the file `importer`, with no `.` and as few `..` as can be.
pub fn resolve(importer: &Path, specifier: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for part in importer.parent().unwrap_or(Path::new("")).join(specifier).components() {
        match (part, path.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = path.pop(),
            _ => path.push(part),
        }
    }
    path
}

/// The specifier for `file` in a module in `folder`. Both are absolute, with no `..`.
pub fn specifier(folder: &Path, file: &Path) -> String {
    let common = folder
        .components()
        .zip(file.components())
        .take_while(|(left, right)| left == right)
        .count();
    let ups = folder.components().count() - common;
    let downs: Vec<_> =
        file.components().skip(common).map(|part| part.as_os_str().to_string_lossy()).collect();
    format!("{}{}", if ups == 0 { "./".into() } else { "../".repeat(ups) }, downs.join("/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn specifiers_lead_there_and_back() {
        assert_eq!(resolve(Path::new("./a/b.hcl"), "../../c/./d.dax"), Path::new("../c/d.dax"));
        assert_eq!(specifier(Path::new("/p/out"), Path::new("/p/src/x.js")), "../src/x.js");
        assert_eq!(specifier(Path::new("/p"), Path::new("/p/x.js")), "./x.js");
    }
}
