//! The `import` and `export` forms, which are the same in every dialect that has them.

use polylisp_ir::Imported;
use polylisp_syntax::{Diagnostic, Form, Name, Span, Text};

/// `(import (a b) "./x.shen")` or `(import m "pkg")`.
pub struct ImportForm {
    pub specifier: Text,
    pub specifier_span: Span,
    /// What is taken, and the name that it is bound to.
    pub bindings: Vec<(Imported, Name, Span)>,
}

/// Reads the arguments of the `import` form at `span`. In the list, `(theirs ours)` renames.
pub fn parse_import(arguments: &[Form], span: Span) -> Result<ImportForm, Diagnostic> {
    const USAGE: &str =
        r#"write `(import (a b) "./file")` for names, or `(import m "./file")` for all"#;
    let [taken, from] = arguments else {
        return Err(Diagnostic::error(span, "`import` takes names and a path").help(USAGE));
    };
    let Some(specifier) = from.as_text() else {
        return Err(
            Diagnostic::error(from.span, "the path of an import must be a string").help(USAGE)
        );
    };
    let named = |item: &Form| {
        let (theirs, ours) = match item.as_list() {
            Some([theirs, ours]) => (theirs, ours),
            _ => (item, item),
        };
        Ok((Imported::Name(name_of(theirs)?.into()), name_of(ours)?, ours.span))
    };
    let bindings = match taken.as_list().filter(|_| !taken.is_member()) {
        Some(items) => items.iter().map(named).collect::<Result<_, Diagnostic>>()?,
        None => vec![(Imported::Namespace, name_of(taken)?, taken.span)],
    };
    Ok(ImportForm { specifier: specifier.clone(), specifier_span: from.span, bindings })
}

/// Reads the arguments of an `export` form.
pub fn export_names(arguments: &[Form]) -> Result<Vec<(Name, Span)>, Diagnostic> {
    arguments.iter().map(|form| Ok((name_of(form)?, form.span))).collect()
}

fn name_of(form: &Form) -> Result<Name, Diagnostic> {
    let wrong =
        || Diagnostic::error(form.span, format!("expected a name, found {}", form.describe()));
    form.as_symbol().cloned().ok_or_else(wrong)
}
