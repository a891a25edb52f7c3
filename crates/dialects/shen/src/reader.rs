//! From text to terms: square brackets become `cons` forms.

use polylisp_dialect::Failure;
use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Bracket, Diagnostic, Form, FormKind, Source, Span};

use crate::lexicon::ShenLexicon;

pub(crate) fn read(source: &Source) -> Result<Vec<Term>, Failure> {
    let reading = polylisp_syntax::read(&ShenLexicon, source);
    Failure::check(reading.errors)?;
    Ok(terms(reading.forms)?)
}

fn terms(forms: impl IntoIterator<Item = Form>) -> Result<Vec<Term>, Diagnostic> {
    let forms = forms.into_iter();
    let mut terms = Vec::with_capacity(forms.size_hint().0);
    for form in forms {
        let term = term(form)?;
        match term.as_call() {
            Some(("$", [atom])) if atom.as_list().is_none() => {
                let text = atom.as_text().map_or(atom.to_string(), |text| text.as_str().into());
                terms.extend(text.chars().map(|character| {
                    let unit = polylisp_syntax::Text::from_stored(character.to_string());
                    Term::text(unit).at(term.span)
                }));
            }
            _ => terms.push(term),
        }
    }
    Ok(terms)
}

fn term(Form { kind, span }: Form) -> Result<Term, Diagnostic> {
    let kind = match kind {
        FormKind::Symbol(name) | FormKind::Literal(name) => match name.as_str() {
            "<>" => return Ok(Term::call("vector", [Term::number(0.0)]).at(span)),
            "|" => TermKind::Symbol("bar!".into()),
            _ => TermKind::Symbol(name),
        },
        FormKind::Number(number) => TermKind::Number(number),
        FormKind::Text(text) => TermKind::Text(text),
        FormKind::List(Bracket::Square, items) => return cons_form(terms(items)?, span),
        FormKind::List(_, items) => TermKind::List(terms(items)?.into()),
    };
    Ok(Term { kind, span })
}

fn cons_form(mut items: Vec<Term>, span: Span) -> Result<Term, Diagnostic> {
    let mut list = Term::nil().at(Span { start: span.end - 1, end: span.end });
    match items.iter().skip(1).position(|item| item.is_symbol("bar!")).map(|index| index + 1) {
        Some(bar) if bar + 2 == items.len() => {
            list = items.swap_remove(bar + 1);
            items.pop();
        }
        Some(bar) if bar + 2 < items.len() => {
            return Err(Diagnostic::error(items[bar].span, "only one item may follow `|`")
                .help("write `[First Second | Rest]`"));
        }
        _ => {}
    }
    for item in items.into_iter().rev() {
        let rest = item.span.to(span);
        list = Term::call("cons", [item, list]).at(rest);
    }
    Ok(list.at(span))
}
