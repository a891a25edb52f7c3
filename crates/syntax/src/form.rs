use crate::{Name, Span, Text};

/// What the reader gives: a tree that keeps its place in the source.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub kind: FormKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FormKind {
    Symbol(Name),
    Number(f64),
    Text(Text),
    /// A token kept as written, for the dialect to interpret: a decimal with all its digits, say.
    Literal(Name),
    List(Bracket, Vec<Form>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn open(self) -> char {
        match self {
            Bracket::Round => '(',
            Bracket::Square => '[',
            Bracket::Curly => '{',
        }
    }

    pub fn close(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly => '}',
        }
    }
}

impl Form {
    pub fn symbol(name: impl Into<Name>, span: Span) -> Form {
        Form { kind: FormKind::Symbol(name.into()), span }
    }

    /// A list in round brackets.
    pub fn list(items: Vec<Form>, span: Span) -> Form {
        Form { kind: FormKind::List(Bracket::Round, items), span }
    }

    pub fn as_symbol(&self) -> Option<&Name> {
        match &self.kind {
            FormKind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&Text> {
        match &self.kind {
            FormKind::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list in round brackets.
    pub fn as_list(&self) -> Option<&[Form]> {
        match &self.kind {
            FormKind::List(Bracket::Round, items) => Some(items),
            _ => None,
        }
    }

    /// The name that a list in round brackets starts with, and its other items.
    pub fn as_call(&self) -> Option<(&str, &[Form])> {
        let (head, arguments) = self.as_list()?.split_first()?;
        Some((head.as_symbol()?, arguments))
    }

    /// Whether it was written `object.key`, although it reads as a list.
    pub fn is_member(&self) -> bool {
        let is_unwritten_dot =
            |head: &Form| head.span.is_none() && head.as_symbol().is_some_and(|it| it == ".");
        self.as_list().and_then(<[Form]>::first).is_some_and(is_unwritten_dot)
    }

    /// What this is, for a message such as "expected a name, found a list".
    pub fn describe(&self) -> &'static str {
        match self.kind {
            FormKind::Symbol(_) => "a name",
            FormKind::Number(_) => "a number",
            FormKind::Text(_) => "a string",
            FormKind::Literal(_) => "a literal",
            FormKind::List(..) if self.is_member() => "a property",
            FormKind::List(..) => "a list",
        }
    }
}
