//! Forms as Dax sees them: lists have keys, and names and string literals are both strings.

use std::fmt;

use polylisp_syntax::{self as syntax, Diagnostic, FormKind, Name, Source, Span};

use crate::lexicon::DaxLexicon;
use crate::words::Word;

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub enum Shape {
    /// The value nil inside a form, as when a macro leaves an argument out. Not the name `nil`.
    #[default]
    Absent,
    Bool(bool),
    Number(f64),
    /// A name, a `"string"` with its quotes and escapes, or `|raw|` text with its bars.
    Atom(Name),
    /// A name that means the built-in, whatever the program has bound.
    Word(Word),
    /// A value that has no written form, such as a function, by its number on the host.
    Held(u32),
    List(List),
}

#[derive(Clone, Debug, Default)]
pub struct List {
    pub items: Vec<Node>,
    pub keys: Vec<(Name, Node)>,
}

impl List {
    pub fn key(&self, wanted: &str) -> Option<&Node> {
        self.keys.iter().rev().find(|(key, _)| key == wanted).map(|(_, value)| value)
    }

    /// The items after the head.
    pub fn arguments(&self) -> &[Node] {
        self.items.get(1..).unwrap_or_default()
    }

    pub fn at(self, span: Span) -> Node {
        Node { shape: Shape::List(self), span }
    }
}

impl Node {
    pub fn atom(text: impl Into<Name>, span: Span) -> Node {
        Node { shape: Shape::Atom(text.into()), span }
    }

    pub fn word(word: Word, span: Span) -> Node {
        Node { shape: Shape::Word(word), span }
    }

    pub fn absent(span: Span) -> Node {
        Node { shape: Shape::Absent, span }
    }

    pub fn flag(span: Span) -> Node {
        Node { shape: Shape::Bool(true), span }
    }

    pub fn list(items: impl Into<Vec<Node>>, span: Span) -> Node {
        List { items: items.into(), keys: Vec::new() }.at(span)
    }

    /// `(head arguments...)`.
    pub fn form(head: Word, arguments: impl IntoIterator<Item = Node>, span: Span) -> Node {
        let items: Vec<_> = std::iter::once(Node::word(head, span)).chain(arguments).collect();
        Node::list(items, span)
    }

    pub fn take(&mut self) -> Node {
        std::mem::take(self)
    }

    /// How many lists and atoms it is made of.
    pub fn size(&self) -> usize {
        let Some(List { items, keys }) = self.as_list() else { return 1 };
        1 + items.iter().chain(keys.iter().map(|(_, value)| value)).map(Node::size).sum::<usize>()
    }

    pub fn is_absent(&self) -> bool {
        matches!(self.shape, Shape::Absent)
    }

    /// The string that a macro would see.
    pub fn as_str(&self) -> Option<&str> {
        match &self.shape {
            Shape::Atom(text) => Some(text),
            Shape::Word(word) => Some(word.name()),
            _ => None,
        }
    }

    /// A name, as opposed to a string or raw text.
    pub fn as_name(&self) -> Option<&Name> {
        match &self.shape {
            Shape::Atom(text) if !matches!(text.bytes().next(), None | Some(b'"' | b'|')) => {
                Some(text)
            }
            _ => None,
        }
    }

    /// The text between the bars.
    pub fn as_raw(&self) -> Option<&str> {
        self.as_str()?.strip_prefix('|')?.strip_suffix('|')
    }

    pub fn as_list(&self) -> Option<&List> {
        match &self.shape {
            Shape::List(list) => Some(list),
            _ => None,
        }
    }

    pub fn as_list_mut(&mut self) -> Option<&mut List> {
        match &mut self.shape {
            Shape::List(list) => Some(list),
            _ => None,
        }
    }

    /// The built-in that an expanded form starts with, and its arguments.
    pub fn as_form(&self) -> Option<(Word, &[Node])> {
        match self.as_list()?.items.split_first()? {
            (Node { shape: Shape::Word(word), .. }, arguments) => Some((*word, arguments)),
            _ => None,
        }
    }

    /// The string that a list starts with.
    pub fn head(&self) -> Option<&str> {
        self.as_list()?.items.first()?.as_str()
    }

    pub fn expect_name(&self) -> Result<&Name, Diagnostic> {
        self.as_name().ok_or_else(|| self.expected("a name"))
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match &self.shape {
            Shape::Absent => "nothing",
            Shape::Bool(_) => "a boolean",
            Shape::Number(_) => "a number",
            Shape::Atom(text) if text.is_empty() => "an empty name",
            Shape::Atom(text) if text.starts_with('"') => "a string",
            Shape::Atom(text) if text.starts_with('|') => "raw JavaScript",
            Shape::Atom(_) | Shape::Word(_) => "a name",
            Shape::Held(_) => "a function or an object",
            Shape::List(_) => "a list",
        };
        Diagnostic::error(self.span, format!("expected {wanted}, found {found}"))
    }

    /// The shared form of the same shape, for the parts that all dialects parse alike.
    pub fn to_form(&self) -> Result<syntax::Form, Diagnostic> {
        let kind = match &self.shape {
            Shape::List(list) => {
                let items = list.items.iter().map(Node::to_form).collect::<Result<_, _>>()?;
                return Ok(syntax::Form::list(items, self.span));
            }
            Shape::Atom(text) if text.starts_with('"') => {
                FormKind::Text(crate::names::unescape(text, self.span)?)
            }
            _ => FormKind::Symbol(self.expect_name()?.clone()),
        };
        Ok(syntax::Form { kind, span: self.span })
    }
}

/// The form as source text.
impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Absent => out.write_str("nil"),
            Shape::Bool(value) => value.fmt(out),
            Shape::Number(number) => {
                let mut digits = String::new();
                syntax::write_number(*number, &mut digits);
                out.write_str(&digits)
            }
            Shape::Atom(text) => out.write_str(text),
            Shape::Word(word) => out.write_str(word.name()),
            Shape::Held(_) => out.write_str("function"),
            Shape::List(list) => {
                let mut gaps = std::iter::once("").chain(std::iter::repeat(" "));
                out.write_str("(")?;
                for (item, gap) in list.items.iter().zip(&mut gaps) {
                    write!(out, "{gap}{item}")?;
                }
                for ((key, value), gap) in list.keys.iter().zip(gaps) {
                    write!(out, "{gap}{key}: {value}")?;
                }
                out.write_str(")")
            }
        }
    }
}

/// The forms of a source, as the built-in reader gives them.
pub fn read(source: &Source) -> Result<Vec<Node>, Vec<Diagnostic>> {
    let reading = syntax::read(&DaxLexicon, source);
    if !reading.errors.is_empty() {
        return Err(reading.errors);
    }
    reading.forms.into_iter().map(convert).collect::<Result<_, _>>().map_err(|error| vec![error])
}

fn convert(form: syntax::Form) -> Result<Node, Diagnostic> {
    let shape = match form.kind {
        FormKind::Symbol(name) => match name.as_str() {
            "true" => Shape::Bool(true),
            "false" => Shape::Bool(false),
            _ => Shape::Atom(name),
        },
        FormKind::Literal(text) => Shape::Atom(syntax::Text::from(text).as_str().into()),
        FormKind::Text(text) => Shape::Atom(crate::names::escape(text.as_str())),
        FormKind::Number(number) => Shape::Number(number),
        FormKind::List(_, forms) => Shape::List(gather(forms, form.span)?),
    };
    Ok(Node { shape, span: form.span })
}

/// Takes the keys and flags out of a list's items.
fn gather(forms: Vec<syntax::Form>, span: Span) -> Result<List, Diagnostic> {
    // In `'a:` the list has no brackets, and `a:` is only a name.
    let has_brackets = forms.first().is_some_and(|first| first.span.start != span.start);
    let mut list = List { items: Vec::with_capacity(forms.len()), keys: Vec::new() };
    let mut forms = forms.into_iter();
    while let Some(form) = forms.next() {
        let name = form.as_symbol().filter(|name| has_brackets && name.len() > 1);
        if let Some(key) = name.and_then(|name| name.strip_suffix(':')) {
            let Some(value) = forms.next() else {
                return Err(Diagnostic::error(form.span, format!("the key `{key}` has no value"))
                    .help(format!("write a value after it, or `:{key}` for true")));
            };
            list.keys.push((key.into(), convert(value)?));
        } else if let Some(flag) = name.and_then(|name| name.strip_prefix(':')) {
            list.keys.push((flag.into(), Node::flag(form.span)));
        } else {
            list.items.push(convert(form)?);
        }
    }
    Ok(list)
}
