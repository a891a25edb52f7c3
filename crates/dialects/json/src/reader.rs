//! Reads JSON values, one after another.
//!
//! An array is a list in square brackets, and an object one in curly brackets with its keys and
//! values in turn. `true`, `false` and `null` are symbols.

use polylisp_dialect::Failure;
use polylisp_syntax::{
    Bracket, Cursor, Diagnostic, Form, FormKind, Lexicon, Source, Span, Text, Token,
};

pub fn read(source: &Source) -> Result<Vec<Form>, Failure> {
    let reading = polylisp_syntax::read(&Tokens, source);
    Failure::check(reading.errors)?;
    let whole = source.span();
    let first_line = source.text().strip_prefix("#!").map_or(0, |_| source.line(0).len() as u32);
    let inside = Span { start: whole.start + first_line, end: whole.end };
    check_separators(source, &reading.forms, inside, |_| "")?;
    Ok(reading.forms)
}

/// To these tokens, commas and colons are space. [`read`] then checks where they stand.
pub struct Tokens;

impl Lexicon for Tokens {
    fn token(&self, first: char, cursor: &mut Cursor) -> Result<Token, Diagnostic> {
        Ok(match first {
            ',' | ':' => Token::Space,
            _ if is_space(first) => {
                cursor.eat_while(is_space);
                Token::Space
            }
            '[' => Token::Open(Bracket::Square),
            '{' => Token::Open(Bracket::Curly),
            ']' => Token::Close(Bracket::Square),
            '}' => Token::Close(Bracket::Curly),
            '"' => Token::Atom(FormKind::Text(string(cursor)?)),
            '/' if cursor.eat("/") => {
                cursor.skip_line();
                return Err(Diagnostic::error(cursor.span(), "JSON has no comments"));
            }
            _ if is_in_word(first) => Token::Atom(word(cursor)?),
            _ => return Err(cursor.unexpected(first)),
        })
    }
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "+-*/<>=._?!'".contains(character)
}

fn word(cursor: &mut Cursor) -> Result<FormKind, Diagnostic> {
    cursor.eat_while(is_in_word);
    let word = cursor.token();
    if matches!(word, "true" | "false" | "null") {
        return Ok(FormKind::Symbol(word.into()));
    }
    let error = |message: String| Diagnostic::error(cursor.span(), message);
    match word.parse() {
        Ok(number) if is_json_number(word) => Ok(FormKind::Number(number)),
        _ if word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) => {
            Err(error(format!("`{word}` is not a number as JSON writes one")))
        }
        _ => Err(error(format!("`{word}` is not JSON"))
            .help(format!("a name is a string: `\"{}\"`", word.trim_matches('\'')))),
    }
}

/// Rules out what Rust reads as a number and JSON does not: `+1`, `01`, `.5`, `1.` and `inf`.
fn is_json_number(word: &str) -> bool {
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let mantissa = unsigned.split(['e', 'E']).next().unwrap_or(unsigned);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_digits(whole) && is_digits(fraction) && (whole == "0" || !whole.starts_with('0'))
}

/// Reads to the closing quote even after an error, so that what follows is not misread.
fn string(cursor: &mut Cursor) -> Result<Text, Diagnostic> {
    let mut text = Text::default();
    let mut error = None;
    loop {
        text.push_str(cursor.eat_while(|character| !matches!(character, '"' | '\\' | ..' ')));
        let before = cursor.token().len();
        let problem = match cursor.bump() {
            Some('"') => return error.map_or(Ok(text), Err),
            None => return Err(cursor.unterminated("string", "\"")),
            Some('\n') => {
                let start = cursor.span().start;
                let message = "this string is not closed on its line";
                let error = Diagnostic::error(Span { start, end: start + 1 }, message);
                return Err(error.help(r#"end it with `"`, or write a line break as `\n`"#));
            }
            Some('\\') => match escape(cursor) {
                Some(code) => {
                    text.push_code(code);
                    continue;
                }
                None => "JSON has no such escape",
            },
            Some(_) => "a control character in a string must be written as an escape",
        };
        error.get_or_insert(Diagnostic::error(
            cursor.span_of_last(cursor.token().len() - before),
            problem,
        ));
    }
}

fn escape(cursor: &mut Cursor) -> Option<u32> {
    Some(match cursor.bump()? {
        'b' => 0x08,
        't' => 0x09,
        'n' => 0x0A,
        'f' => 0x0C,
        'r' => 0x0D,
        'u' => cursor.hexadecimal(4)?,
        itself @ ('"' | '\\' | '/') => itself as u32,
        _ => return None,
    })
}

/// Checks the gaps around `items`, which fill `inside`. `wanted` gives what goes before an item.
fn check_separators(
    source: &Source,
    items: &[Form],
    inside: Span,
    wanted: fn(usize) -> &'static str,
) -> Result<(), Diagnostic> {
    let mut start = inside.start;
    for (index, item) in items.iter().enumerate() {
        let separator = if index == 0 { "" } else { wanted(index) };
        check_gap(source, Span { start, end: item.span.start }, separator, item.span)?;
        start = item.span.end;
        check_inside(source, item)?;
    }
    check_gap(source, Span { start, end: inside.end }, "", Span::NONE)
}

fn check_inside(source: &Source, form: &Form) -> Result<(), Diagnostic> {
    let FormKind::List(bracket, items) = &form.kind else { return Ok(()) };
    let inside = Span { start: form.span.start + 1, end: form.span.end - 1 };
    if *bracket != Bracket::Curly {
        return check_separators(source, items, inside, |_| ",");
    }
    check_separators(source, items, inside, |index| if index % 2 == 1 { ":" } else { "," })?;
    items.chunks(2).try_for_each(|entry| match (entry[0].as_text(), entry.len()) {
        (None, _) => Err(Diagnostic::error(entry[0].span, "a key must be a string")),
        (_, 1) => Err(Diagnostic::error(entry[0].span, "this key has no value")),
        _ => Ok(()),
    })
}

fn check_gap(source: &Source, gap: Span, wanted: &str, next: Span) -> Result<(), Diagnostic> {
    let mut missing = wanted;
    for (offset, found) in source.slice(gap).match_indices([',', ':']) {
        let start = gap.start + offset as u32;
        let message = match std::mem::take(&mut missing) {
            wanted if wanted == found => continue,
            "" => format!("JSON has no `{found}` here"),
            wanted => format!("expected `{wanted}`, found `{found}`"),
        };
        return Err(Diagnostic::error(Span { start, end: start + 1 }, message));
    }
    match missing {
        "" => Ok(()),
        _ => Err(Diagnostic::error(next, format!("a `{missing}` is missing before this"))),
    }
}
