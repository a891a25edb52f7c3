//! What Shen says to the formatter and to editors.

mod indent;
mod names;
mod results;

use polylisp_dialect::editing::{Editing, Indent, List, Outliner, Takes};
use polylisp_syntax::{Form, FormKind};

pub(crate) struct Rules;

impl Editing for Rules {
    fn indent(&self, list: &List) -> Vec<Indent> {
        indent::plan(list)
    }

    fn outline(&self, forms: &[Form], outliner: &mut Outliner) {
        names::outline(forms, outliner);
    }

    fn takes(&self, builtin: &str) -> Option<Takes> {
        results::system_function(builtin)
    }

    /// Every `define` has a signature, or some have and the file turns checking on.
    fn is_typed(&self, forms: &[Form]) -> bool {
        let (mut typed, mut untyped, mut asks) = (false, false, false);
        let mut pending: Vec<&Form> = forms.iter().collect();
        while let Some(form) = pending.pop() {
            match form.as_call() {
                Some(("package", body)) => pending.extend(body),
                Some(("define", [_, brace, ..])) if is(brace, "{") => typed = true,
                Some(("define", _)) => untyped = true,
                Some(("tc", [sign])) => asks |= is(sign, "+"),
                _ => {}
            }
        }
        typed && (asks || !untyped)
    }
}

fn is(form: &Form, word: &str) -> bool {
    form.as_symbol().is_some_and(|name| name == word)
}

fn items(form: &Form) -> &[Form] {
    match &form.kind {
        FormKind::List(_, items) => items,
        _ => &[],
    }
}

/// Divides what follows the name of a definition into its signature, braces and all, and its body.
fn split_signature(parts: &[Form]) -> (&[Form], &[Form]) {
    let has_one = parts.first().is_some_and(|first| is(first, "{"));
    let end = parts.iter().take_while(|_| has_one).position(|part| is(part, "}"));
    parts.split_at(end.map_or(0, |end| end + 1))
}

/// The rules of a `define`, each as its patterns and the rest. The last may be unfinished.
fn rules(mut body: &[Form]) -> impl Iterator<Item = (&[Form], &[Form])> {
    std::iter::from_fn(move || {
        body.first()?;
        let arrow = body.iter().position(|item| is(item, "->") || is(item, "<-"));
        let arrow = arrow.unwrap_or(body.len());
        let is_guarded = body.get(arrow + 2).is_some_and(|word| is(word, "where"));
        let rule;
        (rule, body) = body.split_at(body.len().min(arrow + if is_guarded { 4 } else { 2 }));
        Some(rule.split_at(arrow))
    })
}

/// The clauses of a `defprolog` or the alternatives of a `defcc`, each with its semicolon.
fn clauses(body: &[Form]) -> impl Iterator<Item = &[Form]> {
    body.split_inclusive(|item| is(item, ";"))
}
