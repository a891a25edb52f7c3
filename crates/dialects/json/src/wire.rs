//! Forms on their way to a macro and back. The other end is `runtime/macros.js`.

use polylisp_dialect::Json;
use polylisp_syntax::{Bracket, Form, FormKind, Span};

/// A function that a macro put into its result as a value, as in `["list", "if", ...]`.
pub enum Reference<'a> {
    Native(&'a str),
    /// By the top-level name that holds it.
    Defined(&'a str),
}

impl<'a> Reference<'a> {
    /// A reference is held in a kind of form that no JSON text gives.
    pub fn of(form: &'a Form) -> Option<Reference<'a>> {
        match (&form.kind, form.as_list()) {
            (FormKind::Literal(name), _) => Some(Reference::Native(name)),
            (_, Some([name])) => Some(Reference::Defined(name.as_symbol()?)),
            _ => None,
        }
    }
}

/// One call of a macro.
pub struct Exchange<'a> {
    /// The position of whatever the macro makes itself.
    span: Span,
    /// What was sent that has an identity in JavaScript, children first.
    originals: Vec<&'a Form>,
    /// How many forms came back.
    pub received: usize,
}

impl<'a> Exchange<'a> {
    pub fn new(span: Span) -> Exchange<'a> {
        Exchange { span, originals: Vec::new(), received: 0 }
    }

    pub fn send(&mut self, form: &'a Form) -> Json {
        let constant = |text: &str| Json::object([("constant", text.into())]);
        let message = match (Reference::of(form), &form.kind) {
            (Some(Reference::Native(name) | Reference::Defined(name)), _) => {
                Json::object([("function", name.into())])
            }
            (_, FormKind::List(bracket, items)) => {
                let parts = Json::Array(items.iter().map(|item| self.send(item)).collect());
                if *bracket == Bracket::Curly { Json::object([("object", parts)]) } else { parts }
            }
            (_, FormKind::Text(text)) => return text.clone().into(),
            (_, FormKind::Number(number)) if number.is_finite() => return (*number).into(),
            (_, FormKind::Number(number)) => {
                return constant(&number.to_string().replace("inf", "Infinity"));
            }
            (_, FormKind::Symbol(word) | FormKind::Literal(word)) => {
                return Json::parse(word).unwrap_or_else(|| constant(word));
            }
        };
        self.originals.push(form);
        message
    }

    pub fn receive(&mut self, message: &Json) -> Form {
        self.received += 1;
        let mut list = |bracket, parts: &[Json]| {
            FormKind::List(bracket, parts.iter().map(|part| self.receive(part)).collect())
        };
        let kind = match message {
            Json::Null | Json::Bool(_) => FormKind::Symbol(message.to_string().into()),
            Json::Number(number) => FormKind::Number(*number),
            Json::Text(text) => FormKind::Text(text.clone()),
            Json::Array(items) => list(Bracket::Square, items),
            Json::Object(entries) => {
                match entries.first().map(|(tag, value)| (tag.as_str(), value)) {
                    Some(("object", Json::Array(parts))) => list(Bracket::Curly, parts),
                    Some(("native", Json::Text(name))) => FormKind::Literal(name.as_str().into()),
                    Some(("defined", Json::Text(name))) => {
                        FormKind::List(Bracket::Round, vec![Form::symbol(name.as_str(), self.span)])
                    }
                    Some(("constant", Json::Text(text)))
                        if let Ok(number) = text.as_str().parse() =>
                    {
                        FormKind::Number(number)
                    }
                    Some(("original", Json::Number(index)))
                        if let Some(&original) = self.originals.get(*index as usize) =>
                    {
                        self.received += size(original);
                        return original.clone();
                    }
                    _ => FormKind::Symbol("undefined".into()),
                }
            }
        };
        Form { kind, span: self.span }
    }
}

fn size(form: &Form) -> usize {
    match &form.kind {
        FormKind::List(_, items) => 1 + items.iter().map(size).sum::<usize>(),
        _ => 1,
    }
}
