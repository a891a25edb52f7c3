//! The list of languages.

use std::path::Path;

use polylisp_dialect::Dialect;

static DIALECTS: &[&dyn Dialect] = &[
    #[cfg(feature = "all-dialects")]
    &polylisp_hcl::Hcl,
    #[cfg(feature = "all-dialects")]
    &polylisp_dax::Dax,
    #[cfg(feature = "shen")]
    &polylisp_shen::Shen,
    #[cfg(feature = "hosted")]
    &polylisp_pocket::Pocket,
    #[cfg(feature = "hosted")]
    &polylisp_json::JsonLisp,
];

pub fn dialects() -> &'static [&'static dyn Dialect] {
    DIALECTS
}

pub fn dialect_named(name: &str) -> Option<&'static dyn Dialect> {
    DIALECTS.iter().copied().find(|dialect| dialect.language().name == name)
}

/// The dialect that a file's extension names, in upper or lower case.
pub fn dialect_for(path: &Path) -> Option<&'static dyn Dialect> {
    let extension = path.extension()?;
    DIALECTS.iter().copied().find(|dialect| {
        dialect.language().extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}
