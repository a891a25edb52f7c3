//! Shows a diagnostic with its place alone, where the code to lay out source lines is too large.

use polylisp_syntax::{Diagnostic, Severity, Sources};

pub(crate) fn render(diagnostic: &Diagnostic, sources: &Sources, _colour: bool) -> String {
    let level = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    let mut text = format!("{level}: {}\n", diagnostic.message);
    text.extend(sources.describe(diagnostic.span).map(|place| format!(" --> {place}\n")));
    text.extend(diagnostic.notes.iter().map(|note| format!("  = note: {note}\n")));
    text.extend(diagnostic.help.iter().map(|help| format!("  = help: {help}\n")));
    text
}
