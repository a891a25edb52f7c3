//! Terms as JSON, for messages to and from `runtime/wire.js`.
//!
//! A term is one flat array in postfix order, so that its depth is no matter to a JSON parser:
//! `(f 1 "a")` is `["'f", 1, "\"a", [3]]`. A list may carry its span, as `[3, start, end]`, and
//! `["value", 0]` stands for a [`TermKind::Value`].

use polylisp_dialect::Json;
use polylisp_syntax::{Diagnostic, MAX_NESTING, Span, Text};

use crate::{Term, TermKind};

/// What a level of nesting costs, out of this much for each level that is allowed.
const LEVEL: usize = 64;

/// What the last item of a form costs. A wide form is a chain of these, and so they cost less.
fn link_cost(head: &Term) -> usize {
    match head.as_symbol().map(|name| name.as_str()) {
        Some("cons") => 1,
        Some("do" | "let" | "if" | "and" | "or") => 4,
        _ => LEVEL,
    }
}

impl Term {
    pub fn to_wire(&self) -> Json {
        let mut wire = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            wire.push(match &term.kind {
                TermKind::Number(number) if number.is_finite() => Json::Number(*number),
                TermKind::Number(_) => format!("#{term}").into(),
                TermKind::Symbol(name) => Text::from_stored(format!("'{name}")).into(),
                TermKind::Text(text) => Text::from_stored(format!("\"{}", text.as_str())).into(),
                TermKind::Value(index) => vec!["value".into(), (*index).into()].into(),
                TermKind::List(items) => {
                    pending.extend(items.iter());
                    let mut entry = vec![Json::Number(items.len() as f64)];
                    if !term.span.is_none() {
                        entry.extend([term.span.start.into(), term.span.end.into()]);
                    }
                    entry.into()
                }
            });
        }
        wire.reverse();
        wire.into()
    }

    /// Reads what `$encode` wrote. What has no span of its own gets `span`.
    pub fn from_wire(wire: &Json, span: Span) -> Result<Term, Diagnostic> {
        let broken = || Diagnostic::error(span, "the program sent a form that cannot be read");
        let mut terms: Vec<Term> = Vec::new();
        let mut depths: Vec<usize> = Vec::new();
        for entry in wire.items() {
            let (mut own, mut depth) = (Span::NONE, 0);
            let kind = match (entry, entry.items()) {
                (Json::Number(number), _) => TermKind::Number(*number),
                (Json::Text(text), _) => atom(text.as_str()).ok_or_else(broken)?,
                (_, [Json::Text(_), Json::Number(index)]) => TermKind::Value(*index as u32),
                (_, [Json::Number(length), place @ ..]) => {
                    if let [Json::Number(start), Json::Number(end)] = place {
                        own = Span { start: *start as u32, end: *end as u32 };
                    }
                    let first = terms.len().checked_sub(*length as usize).ok_or_else(broken)?;
                    let last = (terms.len() - first).saturating_sub(1);
                    for (index, inner) in depths.drain(first..).enumerate() {
                        let step = if index == last { link_cost(&terms[first]) } else { LEVEL };
                        depth = depth.max(inner + step);
                    }
                    TermKind::List(terms.drain(first..).collect())
                }
                _ => return Err(broken()),
            };
            if depth > MAX_NESTING * LEVEL {
                let message = format!("this form is nested more than {MAX_NESTING} deep");
                return Err(Diagnostic::error(span, message));
            }
            terms.push(Term { kind, span: own.or(span) });
            depths.push(depth);
        }
        terms.pop().filter(|_| terms.is_empty()).ok_or_else(broken)
    }
}

fn atom(entry: &str) -> Option<TermKind> {
    match entry.split_at_checked(1)? {
        ("'", name) => Some(TermKind::Symbol(name.into())),
        ("\"", text) => Some(TermKind::Text(Text::from_stored(text))),
        ("#", number) => number.parse().ok().map(TermKind::Number),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_comes_back_as_it_went() {
        let span = Span { start: 4, end: 9 };
        let inner = Term::list([Term::nil(), TermKind::Value(2).into()]).at(span);
        let term = Term::call("f", [Term::number(f64::INFINITY), Term::text("'a"), inner]);
        let wire = Json::parse(&term.to_wire().to_string()).unwrap();
        let back = Term::from_wire(&wire, Span::NONE).unwrap();
        assert_eq!(back, term);
        assert_eq!(back.as_list().unwrap()[3].span, span);
    }

    #[test]
    fn a_broken_message_is_an_error() {
        for text in ["[]", "[1,2]", "[[1]]", "[\"\"]", "[null]"] {
            assert!(Term::from_wire(&Json::parse(text).unwrap(), Span::NONE).is_err(), "{text}");
        }
    }
}
