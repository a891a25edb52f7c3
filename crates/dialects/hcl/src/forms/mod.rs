//! The built-ins that decide for themselves what to evaluate.

pub mod assignment;
pub mod binding;
pub mod control;
pub mod data;
pub mod loops;
pub mod modules;

use polylisp_syntax::{Bracket, Diagnostic, Form, FormKind};

use crate::expander::Expanded;

/// The items of the list that must stand here, such as a function's `what` = "parameters".
fn parts<'a>(form: &'a Form, what: &str) -> Expanded<&'a [Form]> {
    let found = match &form.kind {
        _ if form.is_member() => form.describe().to_owned(),
        FormKind::List(Bracket::Round, items) => return Ok(items),
        FormKind::List(other, _) => format!("`{}`", other.open()),
        _ => form.describe().to_owned(),
    };
    Err(Diagnostic::error(form.span, format!("expected {what} in round brackets, found {found}")))
}

/// Items two by two. `what` is what the first of a pair is.
fn pairs<'a>(items: &'a [Form], what: &str) -> Expanded<&'a [[Form; 2]]> {
    match items.as_chunks() {
        (_, [odd]) => Err(Diagnostic::error(odd.span, format!("this {what} has no value"))),
        (pairs, _) => Ok(pairs),
    }
}
