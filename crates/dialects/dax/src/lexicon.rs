//! Dax's tokens. Strings and `|raw|` text stay as written, since that is what a macro sees.

use polylisp_syntax::{Bracket, Cursor, Diagnostic, FormKind, Lexicon, Token};

pub struct DaxLexicon;

fn is_space(character: char) -> bool {
    character.is_ascii_whitespace()
}

/// Whatever cannot be seen ends an atom, so that it is reported rather than taken into a name.
fn ends_atom(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '(' | ')' | ';' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

impl Lexicon for DaxLexicon {
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic> {
        Ok(match first {
            '(' => Token::Open(Bracket::Round),
            ')' => Token::Close(Bracket::Round),
            '\'' => Token::Prefix("quote"),
            '`' => Token::Prefix("quasiquote"),
            ',' if cursor.eat("@") => Token::Prefix("unquote-splicing"),
            ',' => Token::Prefix("unquote"),
            ';' => {
                cursor.skip_line();
                Token::Comment
            }
            '"' => {
                cursor.javascript_string('"')?;
                Token::Atom(FormKind::Literal(cursor.token().into()))
            }
            '|' => {
                cursor.eat_while(|character| character != '|');
                if !cursor.eat("|") {
                    return Err(cursor.unterminated("raw JavaScript", "|"));
                }
                Token::Atom(FormKind::Literal(cursor.token().into()))
            }
            _ if is_space(first) => {
                cursor.eat_while(is_space);
                Token::Space
            }
            '“' | '”' | '‘' | '’' => return Err(cursor.unexpected(first)),
            _ if ends_atom(first) => return Err(cursor.unexpected(first)),
            _ => {
                cursor.eat_while(|next| !ends_atom(next));
                let token = cursor.token();
                Token::Atom(match number(token) {
                    Some(number) => FormKind::Number(number),
                    None => FormKind::Symbol(token.into()),
                })
            }
        })
    }
}

/// A token is a number only if all of it is one: `1+`, `0.` and `1/2` are names.
fn number(token: &str) -> Option<f64> {
    if !matches!(token.as_bytes()[0], b'0'..=b'9' | b'-' | b'+' | b'.') {
        return None;
    }
    let (sign, digits) = token.strip_prefix('-').map_or((1.0, token), |digits| (-1.0, digits));
    let value = match digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
        Some("") => return None,
        Some(digits) => {
            let add = |sum: f64, digit: char| Some(sum * 16.0 + f64::from(digit.to_digit(16)?));
            sign * digits.chars().try_fold(0.0, add)?
        }
        None if token.ends_with(|last: char| last.is_ascii_digit()) => token.parse().ok()?,
        None => return None,
    };
    value.is_finite().then_some(value)
}
