//! The positions of forms that pass through a running program. Only lists carry theirs along, so
//! the compiler remembers where the items of each were.

use polylisp_dialect::Json;
use polylisp_klambda::Term;
use polylisp_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::terms;

#[derive(Default)]
pub(crate) struct Places(FxHashMap<Span, Term>);

impl Places {
    pub fn remember(&mut self, forms: &[Term]) {
        for list in terms::parts(forms).filter(|part| part.as_list().is_some()) {
            self.0.entry(list.span).or_insert_with(|| list.clone());
        }
    }

    /// Gives each atom the span that it had, or else that of its list.
    pub fn restore(&self, form: &Term) -> Term {
        terms::rewrite(form, |part| {
            let items = part.as_list().filter(|_| !part.span.is_none())?;
            let restored = items.iter().enumerate().map(|(index, item)| {
                if !item.span.is_none() {
                    return item.clone();
                }
                let before = self.item(part.span, index).filter(|&before| before == item);
                item.clone().at(before.map_or(part.span, |before| before.span))
            });
            Some(Term::list(restored).at(part.span))
        })
    }

    fn item(&self, list: Span, index: usize) -> Option<&Term> {
        self.0.get(&list)?.as_list()?.get(index)
    }

    /// Reads a list's start and end, and then perhaps the first and last index of some items.
    fn span(&self, place: &Json) -> Span {
        let number = |index: usize| place.items().get(index).and_then(Json::as_number);
        let list = list_span(place);
        let item = |at| Some(self.item(list, number(at)? as usize)?.span.or(list));
        match (item(2), item(3)) {
            (Some(first), None) => first,
            (Some(first), Some(last)) if first.start <= last.start => first.to(last),
            _ => list,
        }
    }

    /// The error that `$raiseAt` describes.
    pub fn diagnostic(&self, request: &Json) -> Diagnostic {
        let message = request.get("message").as_str().unwrap_or_default().trim_end();
        let mut error = Diagnostic::error(self.span(request.get("place")), message);
        for label in request.get("labels").items() {
            if let [place @ Json::Array(_), Json::Text(text)] = label.items() {
                error = error.label(self.span(place), text.as_str());
            }
        }
        let notes = request.get("notes").items().iter().filter_map(Json::as_str);
        error.notes.extend(notes.map(String::from));
        error.help = request.get("help").as_str().map(String::from);
        error
    }
}

pub(crate) fn list_span(place: &Json) -> Span {
    match place.items() {
        [Json::Number(start), Json::Number(end), ..] => {
            Span { start: *start as u32, end: *end as u32 }
        }
        _ => Span::NONE,
    }
}
