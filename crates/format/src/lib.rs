//! The formatter. It changes only the white space at the start and at the end of lines, so every
//! comment, line break and blank line stays where the author put it.

mod layout;
mod lines;
mod saving;

use polylisp_dialect::Dialect;
use polylisp_syntax::{Diagnostic, Source, read};

pub use saving::save_like;

/// The formatted text, with the lines of the source and `\n` after each; or why it cannot be read.
pub fn format(dialect: &dyn Dialect, source: &Source) -> Result<String, Vec<Diagnostic>> {
    let (lexicon, editing) = (dialect.language().lexicon, dialect.editing());
    let reading = read(lexicon, source);
    let errors = match reading.errors {
        errors if errors.is_empty() => editing.syntax_errors(source),
        errors => errors,
    };
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut lines = lines::split(lexicon, source);
    layout::anchor(&mut lines, &reading.forms, editing, source);
    Ok(lines::print(&lines, source))
}
