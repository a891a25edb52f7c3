//! Pocket's tokens. A number is kept as written, and a keyword is read as the string that it is.

use polylisp_syntax::{Bracket, Cursor, Diagnostic, FormKind, Lexicon, Text, Token};

/// What `#(...)` is read as a call of. No identifier can be spelt so.
pub const SHORTCUT: &str = "#";

pub struct Tokens;

impl Lexicon for Tokens {
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic> {
        Ok(match first {
            _ if is_space(first) => {
                cursor.eat_while(is_space);
                Token::Space
            }
            ';' => comment(cursor)?,
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            '{' => Token::Open(Bracket::Curly),
            ')' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '}' => Token::Close(Bracket::Curly),
            '#' => Token::Prefix(SHORTCUT),
            '"' => Token::Atom(FormKind::Text(string(cursor)?)),
            ':' => match cursor.eat_while(is_in_name) {
                "" => return Err(Diagnostic::error(cursor.span(), "a name must follow this `:`")),
                name => Token::Atom(FormKind::Text(name.into())),
            },
            '0'..='9' => number(cursor)?,
            '-' if starts_with_digit(cursor.rest()) => number(cursor)?,
            _ if is_in_name(first) => {
                cursor.eat_while(is_in_name);
                Token::Atom(match cursor.token() {
                    word @ ("true" | "false") => FormKind::Literal(word.into()),
                    name => FormKind::Symbol(name.into()),
                })
            }
            _ => return Err(cursor.unexpected(first)),
        })
    }
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n' | ',')
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || r"=+-*/\&%$_!<>?".contains(character)
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}

fn comment(cursor: &mut Cursor) -> Result<Token, Diagnostic> {
    if !cursor.eat("#") {
        cursor.skip_line();
    } else if let Some(length) = cursor.rest().find("#;") {
        cursor.advance(length + "#;".len());
    } else {
        return Err(cursor.unterminated("comment", "#;"));
    }
    Ok(Token::Comment)
}

fn number(cursor: &mut Cursor) -> Result<Token, Diagnostic> {
    let digits =
        |cursor: &mut Cursor| cursor.eat_while(|digit| digit.is_ascii_digit()).bytes().max();
    digits(cursor);
    let problem = if cursor.eat(".") {
        digits(cursor).is_none().then_some("this number has no digits after its point")
    } else if cursor.eat("/") {
        match digits(cursor) {
            None => Some("this fraction has no denominator"),
            Some(b'0') => Some("the denominator of a fraction cannot be zero"),
            Some(_) => None,
        }
    } else {
        None
    };
    match problem {
        Some(message) => Err(Diagnostic::error(cursor.span(), message)),
        None => Ok(Token::Atom(FormKind::Literal(cursor.token().into()))),
    }
}

fn string(cursor: &mut Cursor) -> Result<Text, Diagnostic> {
    let mut text = Text::default();
    loop {
        text.push_str(cursor.eat_while(|character| character != '"' && character != '\\'));
        match cursor.bump() {
            None => return Err(cursor.unterminated("string", "\"")),
            Some('"') => return Ok(text),
            Some(_) if cursor.eat("n") => text.push('\n'),
            Some(_) if cursor.eat("\"") => text.push('"'),
            Some(backslash) => {
                cursor.eat("\\");
                text.push(backslash);
            }
        }
    }
}
