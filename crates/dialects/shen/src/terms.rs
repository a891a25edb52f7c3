//! Ways to build, search and rewrite terms. A list literal of any length is a chain of `cons`
//! forms as deep as it is long, so the walks here keep their own stacks.

use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Name, Span};

/// Hands out the variables of generated code.
#[derive(Default)]
pub(crate) struct Fresh(u32);

impl Fresh {
    /// `hint` starts with a capital letter.
    pub fn variable(&mut self, hint: &str) -> Name {
        self.0 += 1;
        format!("{hint}_{}", self.0).into()
    }
}

pub(crate) fn is_variable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

pub(crate) fn as_variable(term: &Term) -> Option<&Name> {
    term.as_symbol().filter(|name| is_variable(name))
}

/// The `cons` form that builds `[items | tail]`.
pub(crate) fn cons_form(items: impl DoubleEndedIterator<Item = Term>, tail: Term) -> Term {
    items.rfold(tail, |rest, item| Term::call("cons", [item, rest]))
}

/// The items of a chain of `cons` forms, and what it ends with.
pub(crate) fn cons_items(mut form: &Term) -> (Vec<&Term>, &Term) {
    let mut items = Vec::new();
    while let Some(("cons", [item, rest])) = form.as_call() {
        items.push(item);
        form = rest;
    }
    (items, form)
}

/// `(let name value body)`.
pub(crate) fn bind(name: &Name, value: Term, body: Term) -> Term {
    Term::call("let", [Term::symbol(name.clone()), value, body])
}

/// Every part of the terms, outermost first.
pub(crate) fn parts(terms: &[Term]) -> impl Iterator<Item = &Term> {
    let mut pending = vec![terms.iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(term) = pending.last_mut()?.next() else {
                pending.pop();
                continue;
            };
            pending.extend(term.as_list().map(<[Term]>::iter));
            return Some(term);
        }
    })
}

pub(crate) fn symbols(terms: &[Term]) -> impl Iterator<Item = &Name> {
    parts(terms).filter_map(Term::as_symbol)
}

/// Replaces each part for which `change` gives something, innermost first. The rest is shared.
pub(crate) fn try_rewrite<E>(
    term: &Term,
    mut change: impl FnMut(&Term) -> Result<Option<Term>, E>,
) -> Result<Term, E> {
    struct Open<'a> {
        list: &'a Term,
        items: &'a [Term],
        index: usize,
        /// A copy of the items, once one of them has changed.
        copy: Option<Vec<Term>>,
    }
    let mut open: Vec<Open> = Vec::new();
    let mut next = term;
    loop {
        while let Some(items @ [first, ..]) = next.as_list() {
            open.push(Open { list: next, items, index: 0, copy: None });
            next = first;
        }
        let mut changed = change(next)?;
        loop {
            let Some(parent) = open.last_mut() else {
                return Ok(changed.unwrap_or_else(|| term.clone()));
            };
            if let Some(item) = changed {
                parent.copy.get_or_insert_with(|| parent.items.to_vec())[parent.index] = item;
            }
            parent.index += 1;
            if let Some(item) = parent.items.get(parent.index) {
                next = item;
                break;
            }
            let list = parent.list;
            let kind = parent.copy.take().map(|items| TermKind::List(items.into()));
            let rebuilt = kind.map(|kind| Term { kind, span: list.span });
            open.pop();
            changed = change(rebuilt.as_ref().unwrap_or(list))?.or(rebuilt);
        }
    }
}

pub(crate) fn rewrite(term: &Term, mut change: impl FnMut(&Term) -> Option<Term>) -> Term {
    let Ok(term) = try_rewrite::<std::convert::Infallible>(term, |part| Ok(change(part)));
    term
}

/// Places at `span` the lists that no user wrote, so that their errors point somewhere.
pub(crate) fn placed(term: &Term, span: Span) -> Term {
    rewrite(term, |part| {
        (part.span.is_none() && part.as_list().is_some()).then(|| part.clone().at(span))
    })
}
