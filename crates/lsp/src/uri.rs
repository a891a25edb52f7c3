//! Paths as the protocol writes them.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use polylisp_compiler::paths;

/// The path of a `file:` URI. Any other, as that of an unsaved buffer, gets one that is not on disk.
pub fn to_path(uri: &Uri) -> PathBuf {
    if uri.scheme().is_none_or(|scheme| !scheme.eq_lowercase("file")) {
        return Path::new("/dev/null").join(uri.as_str().replace('/', "%2F"));
    }
    let path = uri.path().as_estr().decode().into_string_lossy();
    paths::resolve(Path::new(""), &path)
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let mut text = String::from("file://");
    for byte in path.to_str()?.bytes() {
        match byte {
            b'/' | b'-' | b'.' | b'_' | b'~' => text.push(byte.into()),
            _ if byte.is_ascii_alphanumeric() => text.push(byte.into()),
            _ => _ = write!(text, "%{byte:02X}"),
        }
    }
    text.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_path_comes_back_as_it_went() {
        let path = Path::new("/a b/é#?%/ü.shen");
        assert_eq!(to_path(&from_path(path).unwrap()), path);
    }
}
