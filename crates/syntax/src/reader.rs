//! The one reader. A dialect says what its tokens are; brackets, prefixes, limits and recovery
//! from errors are the same for all.

use crate::{Bracket, Cursor, Diagnostic, Form, FormKind, Name, Source, Span};

/// The deepest nesting of forms that is read.
pub const MAX_NESTING: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// White space, and whatever else the dialect ignores.
    Space,
    Comment,
    Open(Bracket),
    Close(Bracket),
    /// Wraps the next form: `'x` is `(quote x)`.
    Prefix(&'static str),
    /// Wraps the previous form: `x.key` is `(. x key)`.
    Member(Name),
    Atom(FormKind),
}

/// A dialect's tokens.
pub trait Lexicon: Sync {
    /// Reads the token that begins with `first`, which the cursor has just passed.
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic>;
}

/// All that could be read of a source. After an error the forms are a best guess.
#[derive(Debug, Default)]
pub struct Reading {
    pub forms: Vec<Form>,
    pub errors: Vec<Diagnostic>,
    /// The only thing wrong is that the text stops too soon.
    pub unfinished: bool,
}

impl Reading {
    /// The forms, or the first error.
    pub fn finish(self) -> Result<Vec<Form>, Diagnostic> {
        self.errors.into_iter().next().map_or(Ok(self.forms), Err)
    }
}

#[inline]
fn next_token(lexicon: &dyn Lexicon, cursor: &mut Cursor) -> Option<Result<Token, Diagnostic>> {
    cursor.start_token();
    let first = cursor.bump()?;
    if first == '#' && cursor.before().is_empty() && cursor.eat("!") {
        cursor.skip_line();
        return Some(Ok(Token::Comment));
    }
    // Editors put a form feed between pages, whatever the language.
    Some(if first == '\u{C}' { Ok(Token::Space) } else { lexicon.token(first, cursor) })
}

/// Every token of a source, comments and white space included.
pub fn tokens<'a>(
    lexicon: &'a dyn Lexicon,
    source: &'a Source,
) -> impl Iterator<Item = (Result<Token, Diagnostic>, Span)> + 'a {
    let mut cursor = Cursor::new(source);
    std::iter::from_fn(move || Some((next_token(lexicon, &mut cursor)?, cursor.span())))
}

pub fn read(lexicon: &dyn Lexicon, source: &Source) -> Reading {
    const MAX_ERRORS: usize = 100;
    let mut cursor = Cursor::new(source);
    let mut tree = Tree::default();
    while let Some(token) = next_token(lexicon, &mut cursor) {
        let span = cursor.span();
        match token {
            Ok(Token::Space | Token::Comment) => continue,
            Ok(Token::Atom(kind)) => tree.push(Form { kind, span }, 0),
            Ok(Token::Open(bracket)) => tree.open(Opener::Bracket(bracket), span),
            Ok(Token::Prefix(name)) => tree.open(Opener::Prefix(name), span),
            Ok(Token::Close(bracket)) => tree.close(bracket, span),
            Ok(Token::Member(key)) => tree.member(key, span),
            Err(error) => tree.errors.push(error),
        }
        let too_deep = tree.open.len() + tree.members > MAX_NESTING;
        if too_deep {
            let message = format!("forms are nested more than {MAX_NESTING} deep here");
            tree.errors.push(Diagnostic::error(span, message));
        }
        if too_deep || tree.errors.len() >= MAX_ERRORS {
            return Reading { forms: Vec::new(), errors: tree.errors, unfinished: false };
        }
    }
    let unfinished = match tree.errors.len() {
        0 => !tree.open.is_empty(),
        errors => errors == 1 && cursor.ran_out,
    };
    tree.close_all(source, !cursor.ran_out);
    Reading { forms: tree.forms, errors: tree.errors, unfinished }
}

#[derive(Clone, Copy, PartialEq)]
enum Opener {
    Bracket(Bracket),
    Prefix(&'static str),
}

struct Open {
    opener: Opener,
    span: Span,
    /// Where its items start in [`Tree::forms`].
    first_item: usize,
}

/// The items of all open lists share one stack, so each list is allocated once, at its size.
#[derive(Default)]
struct Tree {
    forms: Vec<Form>,
    open: Vec<Open>,
    /// How many members have wrapped the last form.
    members: usize,
    errors: Vec<Diagnostic>,
}

impl Tree {
    fn open(&mut self, opener: Opener, span: Span) {
        self.members = 0;
        self.open.push(Open { opener, span, first_item: self.forms.len() });
    }

    #[inline]
    fn push(&mut self, mut form: Form, members: usize) {
        while let Some(&Open { opener: Opener::Prefix(name), span, .. }) = self.open.last() {
            self.open.pop();
            let whole = span.to(form.span);
            form = Form::list(vec![Form::symbol(name, span), form], whole);
        }
        self.members = members;
        self.forms.push(form);
    }

    fn member(&mut self, key: Name, span: Span) {
        let first_item = self.open.last().map_or(0, |open| open.first_item);
        let has_object = self.forms.len() > first_item;
        let Some(object) = self.forms.pop_if(|_| has_object) else {
            let message = format!("`.{key}` has no object before it");
            return self.errors.push(Diagnostic::error(span, message));
        };
        let whole = object.span.to(span);
        let items = vec![Form::symbol(".", Span::NONE), object, Form::symbol(key, span)];
        self.push(Form::list(items, whole), self.members + 1);
    }

    fn close(&mut self, bracket: Bracket, span: Span) {
        while let Some(open) = self.open.pop() {
            let Opener::Bracket(opened) = open.opener else {
                self.errors.push(dangling_prefix(open.span));
                continue;
            };
            if opened != bracket {
                let (found, wanted) = (bracket.close(), opened.close());
                let error =
                    Diagnostic::error(span, format!("expected `{wanted}`, found `{found}`"));
                self.errors.push(error.label(open.span, "to close this"));
            }
            let kind = FormKind::List(opened, self.forms.drain(open.first_item..).collect());
            self.push(Form { kind, span: open.span.to(span) }, 0);
            // A wrong bracket that suits the next list out was most likely meant for that one.
            if opened == bracket
                || self.open.last().is_none_or(|outer| outer.opener != Opener::Bracket(bracket))
            {
                return;
            }
        }
        let mut error =
            Diagnostic::error(span, format!("this `{}` closes nothing", bracket.close()));
        if let Some(Form { kind: FormKind::List(..), span: last }) = self.forms.last() {
            let opening = Span { start: last.start, end: last.start + 1 };
            error = error.label(opening, "the form that starts here is already closed");
        }
        self.errors.push(error.help("remove it"));
    }

    /// Closes what is still open where the indentation says that it was meant to end.
    fn close_all(&mut self, source: &Source, mut report: bool) {
        while let Some(open) = self.open.pop() {
            let Opener::Bracket(bracket) = open.opener else {
                if std::mem::take(&mut report) {
                    self.errors.push(dangling_prefix(open.span));
                }
                continue;
            };
            let mut items: Vec<Form> = self.forms.drain(open.first_item..).collect();
            let outdented = first_outdented(source, open.span, &items);
            let after = items.split_off(outdented.unwrap_or(items.len()));
            let last = items.last().map_or(open.span, |item| item.span);
            if std::mem::take(&mut report) {
                let message = format!("this `{}` is never closed", bracket.open());
                let end = Span { start: last.end, end: last.end };
                let fix = format!("a `{}` may be missing here", bracket.close());
                self.errors.push(Diagnostic::error(open.span, message).label(end, fix));
            }
            self.push(Form { kind: FormKind::List(bracket, items), span: open.span.to(last) }, 0);
            self.forms.extend(after);
        }
    }
}

fn dangling_prefix(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a form must follow this")
}

/// The first item that starts a line no further right than the line of its list's bracket does.
fn first_outdented(source: &Source, opening: Span, items: &[Form]) -> Option<usize> {
    let line_of = |offset: u32| source.line_of(source.index(offset));
    let indentation = |line: usize| source.line(line).len() - source.line(line).trim_start().len();
    let mut line = line_of(opening.start);
    let limit = indentation(line);
    items.iter().position(|item| {
        let previous = std::mem::replace(&mut line, line_of(item.span.end));
        let first = line_of(item.span.start);
        first > previous && indentation(first) <= limit
    })
}
