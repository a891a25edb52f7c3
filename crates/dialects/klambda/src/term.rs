use std::fmt;
use std::rc::Rc;

use polylisp_syntax::{Name, Span, Text, write_number};

/// Shen or KLambda code as data. A clone shares its items, and `==` ignores spans.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    Number(f64),
    Text(Text),
    /// `true` and `false` are symbols too.
    Symbol(Name),
    List(Rc<[Term]>),
    /// A value of the running program that has no syntax, such as a vector, a closure or an
    /// improper list: an index into the values that travel beside a message.
    Value(u32),
}

impl Term {
    pub fn number(number: f64) -> Term {
        TermKind::Number(number).into()
    }

    pub fn text(text: impl Into<Text>) -> Term {
        TermKind::Text(text.into()).into()
    }

    pub fn symbol(name: impl Into<Name>) -> Term {
        TermKind::Symbol(name.into()).into()
    }

    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        TermKind::List(items.into_iter().collect()).into()
    }

    /// The empty list.
    pub fn nil() -> Term {
        Term::list([])
    }

    /// `(name arguments...)`.
    pub fn call(name: impl Into<Name>, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::list(std::iter::once(Term::symbol(name)).chain(arguments))
    }

    pub fn at(mut self, span: Span) -> Term {
        self.span = span;
        self
    }

    pub fn as_symbol(&self) -> Option<&Name> {
        match &self.kind {
            TermKind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        self.as_symbol().is_some_and(|own| own == name)
    }

    pub fn as_text(&self) -> Option<&Text> {
        match &self.kind {
            TermKind::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[Term]> {
        match &self.kind {
            TermKind::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn is_nil(&self) -> bool {
        self.as_list().is_some_and(<[Term]>::is_empty)
    }

    /// The name that a list starts with, and its other items.
    pub fn as_call(&self) -> Option<(&str, &[Term])> {
        let (head, arguments) = self.as_list()?.split_first()?;
        Some((head.as_symbol()?, arguments))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.kind == other.kind
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Term {
        Term { kind, span: Span::NONE }
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        Term::symbol(if value { "true" } else { "false" })
    }
}

/// The term in round brackets, for messages.
impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            TermKind::Number(number) => {
                let mut digits = String::new();
                write_number(*number, &mut digits);
                formatter.write_str(&digits)
            }
            TermKind::Text(text) => write!(formatter, "\"{}\"", text.as_str()),
            TermKind::Symbol(name) => formatter.write_str(name),
            TermKind::Value(_) => formatter.write_str("<value>"),
            TermKind::List(items) => {
                formatter.write_str("(")?;
                for (index, item) in items.iter().enumerate() {
                    write!(formatter, "{}{item}", if index > 0 { " " } else { "" })?;
                }
                formatter.write_str(")")
            }
        }
    }
}
