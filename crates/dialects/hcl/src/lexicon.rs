//! HCL's tokens.

use polylisp_syntax::{Bracket, Cursor, Diagnostic, FormKind, Lexicon, Token};

pub struct Tokens;

#[rustfmt::skip]
fn is_name_part(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '!' | '?' | '$' | '%' | '&' | '@' | '#' | '|' | '~'
        | '*' | '+' | '-' | '=' | '/' | '<' | '>' | '^' | '`')
        || (!character.is_ascii() && character.is_alphanumeric())
}

fn is_space(character: char) -> bool {
    matches!(character, ',' | ':' | '\u{FEFF}') || character.is_whitespace()
}

impl Lexicon for Tokens {
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic> {
        Ok(match first {
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            '{' => Token::Open(Bracket::Curly),
            ')' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '}' => Token::Close(Bracket::Curly),
            ';' => {
                cursor.skip_line();
                Token::Comment
            }
            '"' | '\'' => Token::Atom(FormKind::Text(cursor.javascript_string(first)?)),
            '.' => dot(cursor)?,
            '0'..='9' => Token::Atom(FormKind::Number(number(cursor)?)),
            '-' if cursor.peek().is_some_and(|next| next.is_ascii_digit())
                && starts_number(cursor.rest()) =>
            {
                Token::Atom(FormKind::Number(number(cursor)?))
            }
            _ if is_name_part(first) => {
                cursor.eat_while(is_name_part);
                cursor.eat("...");
                Token::Atom(FormKind::Symbol(cursor.token().into()))
            }
            _ if is_space(first) => {
                cursor.eat_while(is_space);
                Token::Space
            }
            _ => return Err(cursor.unexpected(first)),
        })
    }
}

/// The dot that starts `(. object key)`, or the `.key` of `object.key`.
fn dot(cursor: &mut Cursor) -> Result<Token, Diagnostic> {
    if cursor.before().trim_end_matches(is_space).ends_with('(') {
        return Ok(Token::Atom(FormKind::Symbol(".".into())));
    }
    cursor.eat_while(is_space);
    let key = cursor.eat_while(is_name_part);
    if key.is_empty() {
        return Err(Diagnostic::error(cursor.span(), "a key must follow this dot"));
    }
    if key.starts_with(|first: char| first.is_ascii_digit()) {
        return Err(Diagnostic::error(
            cursor.span(),
            "a key after a dot cannot start with a digit",
        )
        .help(format!("write `0.{key}` for a number, or `(get list {key})` for an element")));
    }
    Ok(Token::Member(key.into()))
}

/// The length of the digits, fraction and exponent, or of the ratio, that `text` starts with.
fn number_length(text: &str) -> usize {
    let digits_from = |start: usize| {
        let digits = text.bytes().skip(start).take_while(u8::is_ascii_digit).count();
        (digits > 0).then_some(start + digits)
    };
    let after = |end: usize, marks: &[&str]| {
        let mark = marks.iter().find(|mark| text[end..].starts_with(**mark))?;
        digits_from(end + mark.len())
    };
    let whole = digits_from(0).unwrap_or(0);
    after(whole, &["/"]).unwrap_or_else(|| {
        let fraction = after(whole, &["."]).unwrap_or(whole);
        after(fraction, &["e-", "E-", "e+", "E+", "e", "E"]).unwrap_or(fraction)
    })
}

/// After a minus sign, `1` is a number but `1st` is part of a name.
fn starts_number(text: &str) -> bool {
    !text[number_length(text)..].starts_with(is_name_part)
}

fn number(cursor: &mut Cursor) -> Result<f64, Diagnostic> {
    let unsigned = cursor.token().trim_start_matches('-').len();
    cursor.advance(number_length(cursor.with_last(unsigned)) - unsigned);
    let text = cursor.token();
    let value = match text.split_once('/') {
        Some((above, below)) => {
            above.parse::<f64>().and_then(|above| Ok(above / below.parse::<f64>()?))
        }
        None => text.parse(),
    };
    match value {
        Ok(value) if cursor.eat_while(is_name_part).is_empty() => Ok(value),
        _ => Err(Diagnostic::error(cursor.span(), format!("`{}` is not a number", cursor.token()))
            .help("a name cannot start with a digit")),
    }
}
