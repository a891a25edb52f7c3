//! Shen's tokens.

use polylisp_syntax::{Bracket, Cursor, Diagnostic, FormKind, Lexicon, Text, Token};

pub(crate) struct ShenLexicon;

impl Lexicon for ShenLexicon {
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic> {
        let symbol = |cursor: &Cursor| Token::Atom(FormKind::Symbol(cursor.token().into()));
        Ok(match first {
            '(' => Token::Open(Bracket::Round),
            ')' => Token::Close(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            ']' => Token::Close(Bracket::Square),
            '"' => Token::Atom(FormKind::Text(string(cursor)?)),
            '{' | '}' | ';' | ',' | '|' => symbol(cursor),
            ':' => {
                cursor.eat("=");
                symbol(cursor)
            }
            '\\' if cursor.eat("\\") => {
                cursor.skip_line();
                Token::Comment
            }
            '\\' if cursor.eat("*") => block_comment(cursor)?,
            _ if first.is_ascii_whitespace() => {
                cursor.eat_while(|next| next.is_ascii_whitespace());
                Token::Space
            }
            _ if is_symbol_character(first) => match number(first, cursor) {
                Some(number) => Token::Atom(FormKind::Number(number)),
                None => {
                    cursor.eat_while(is_symbol_character);
                    symbol(cursor)
                }
            },
            _ => return Err(cursor.unexpected(first)),
        })
    }
}

fn is_symbol_character(character: char) -> bool {
    character.is_alphanumeric()
        || matches!(character, '=' | '-' | '*' | '/' | '+' | '_' | '?' | '$' | '!' | '@')
        || matches!(character, '~' | '.' | '>' | '<' | '&' | '%' | '\'' | '#' | '`')
}

fn block_comment(cursor: &mut Cursor) -> Result<Token, Diagnostic> {
    let mut depth = 1_usize;
    while depth > 0 {
        cursor.eat_while(|next| next != '*' && next != '\\');
        if cursor.eat("*\\") {
            depth -= 1;
        } else if cursor.eat("\\*") {
            depth += 1;
        } else if cursor.bump().is_none() {
            return Err(cursor.unterminated("comment", "*\\"));
        }
    }
    Ok(Token::Comment)
}

/// Reads from after the opening quote. The only escape is `c#N;`.
fn string(cursor: &mut Cursor) -> Result<Text, Diagnostic> {
    let mut text = Text::default();
    let mut bad_escape = None;
    loop {
        text.push_str(cursor.eat_while(|next| next != '"' && next != 'c'));
        match cursor.bump() {
            None => return Err(cursor.unterminated("string", "\"")),
            Some('"') => return bad_escape.map_or(Ok(text), Err),
            Some(_) => {}
        }
        let Some(digits) = escape_digits(cursor.rest()) else {
            text.push('c');
            continue;
        };
        cursor.advance(digits.len() + 2);
        match digits.parse() {
            Ok(code @ 0..=0x10_FFFF) => text.push_code(code),
            _ => {
                let span = cursor.span_of_last(digits.len() + 3);
                bad_escape.get_or_insert(Diagnostic::error(span, "no character has this code"));
            }
        }
    }
}

/// The `N` of text that starts with `#N;`.
fn escape_digits(text: &str) -> Option<&str> {
    let after = text.strip_prefix('#')?;
    let length = count_digits(after);
    (length > 0 && after[length..].starts_with(';')).then(|| &after[..length])
}

fn count_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Reads a number if the token starts with one. It needs no delimiter: `2nd` is `2 nd`.
fn number(first: char, cursor: &mut Cursor) -> Option<f64> {
    let rest = cursor.rest();
    let mut end = 0;
    if matches!(first, '+' | '-') {
        end = rest.bytes().take_while(|byte| matches!(byte, b'+' | b'-')).count();
    }
    let is_negative = (rest[..end].matches('-').count() + usize::from(first == '-')) % 2 == 1;
    let signs = if matches!(first, '+' | '-') { end + 1 } else { 0 };
    let digits_after = |prefix: &str, at: usize| match rest[at..].strip_prefix(prefix) {
        Some(after) if count_digits(after) > 0 => prefix.len() + count_digits(after),
        _ => 0,
    };
    if !matches!(first, '0'..='9' | '+' | '-' | '.') {
        return None;
    }
    end += count_digits(&rest[end..]);
    if first != '.' {
        end += digits_after(".", end);
    }
    if !first.is_ascii_digit() && !rest[..end].ends_with(|last: char| last.is_ascii_digit()) {
        return None;
    }
    end += digits_after("e", end) + digits_after("e+", end) + digits_after("e-", end);
    cursor.advance(end);
    let size: f64 = cursor.token()[signs..].parse().ok()?;
    Some(if is_negative { 0.0 - size } else { size })
}
