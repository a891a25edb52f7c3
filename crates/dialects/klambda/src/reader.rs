//! Reads `.kl` files.

use polylisp_dialect::Failure;
use polylisp_syntax::{Bracket, Cursor, Diagnostic, Form, FormKind, Lexicon, Source, Token};

use crate::{Term, TermKind};

pub fn read(source: &Source) -> Result<Vec<Term>, Failure> {
    let reading = polylisp_syntax::read(&Tokens, source);
    Failure::check(reading.errors)?;
    Ok(reading.forms.into_iter().map(term).collect())
}

fn term(form: Form) -> Term {
    let kind = match form.kind {
        FormKind::Symbol(name) | FormKind::Literal(name) => TermKind::Symbol(name),
        FormKind::Number(number) => TermKind::Number(number),
        FormKind::Text(text) => TermKind::Text(text),
        FormKind::List(_, items) => TermKind::List(items.into_iter().map(term).collect()),
    };
    Term { kind, span: form.span }
}

/// KLambda has round brackets, strings without escapes, numbers, and symbols of anything else.
struct Tokens;

impl Lexicon for Tokens {
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic> {
        Ok(match first {
            '(' => Token::Open(Bracket::Round),
            ')' => Token::Close(Bracket::Round),
            '"' => {
                let text = cursor.eat_while(|character| character != '"');
                if !cursor.eat("\"") {
                    return Err(cursor.unterminated("string", "\""));
                }
                Token::Atom(FormKind::Text(text.into()))
            }
            '\\' if cursor.eat("\\") => {
                cursor.skip_line();
                Token::Comment
            }
            '\\' if cursor.eat("*") => {
                let Some(length) = cursor.rest().find("*\\") else {
                    return Err(cursor.unterminated("comment", "*\\"));
                };
                cursor.advance(length + 2);
                Token::Comment
            }
            _ if first.is_whitespace() => {
                cursor.eat_while(char::is_whitespace);
                Token::Space
            }
            _ if first.is_control() => return Err(cursor.unexpected(first)),
            _ => {
                cursor.eat_while(|next| !matches!(next, '(' | ')' | '"') && !next.is_whitespace());
                let word = cursor.token();
                let digits = word.trim_start_matches(['+', '-', '.']);
                match word.parse() {
                    Ok(number) if digits.starts_with(|next: char| next.is_ascii_digit()) => {
                        Token::Atom(FormKind::Number(number))
                    }
                    _ => Token::Atom(FormKind::Symbol(word.into())),
                }
            }
        })
    }
}
