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
    format!("file://{}", escape(path.to_str()?, b"")).parse().ok()
}

/// Some clients leave brackets, spaces or accents as they are, which no URI may.
pub fn mend(uri: &str) -> String {
    escape(uri, b"%:?#@!$&'()*+,;=")
}

fn escape(text: &str, also_kept: &[u8]) -> String {
    let mut escaped = String::new();
    for byte in text.bytes() {
        match byte {
            b'/' | b'-' | b'.' | b'_' | b'~' => escaped.push(byte.into()),
            _ if byte.is_ascii_alphanumeric() || also_kept.contains(&byte) => {
                escaped.push(byte.into())
            }
            _ => _ = write!(escaped, "%{byte:02X}"),
        }
    }
    escaped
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
