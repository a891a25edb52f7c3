//! Just enough of JavaScript's lexical grammar to find the variables in the user's own text.

use std::ops::Range;

/// What `compile` gives a special form for a list: this, the list's number, and one of the two ends.
pub const PART_START: char = '\u{1}';
pub const VALUE_END: char = '\u{2}';
pub const STATEMENT_END: char = '\u{3}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Variable,
    /// A variable that is also its own key, as in `{ x, y }`.
    Shorthand,
    Value(usize),
    Statement(usize),
}

fn continues_identifier(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(continues_identifier)
}

/// The length of a string or a regular expression, whose opening `closer` is the first byte.
fn quoted_length(text: &str, closer: u8) -> usize {
    let (bytes, mut index, mut in_class) = (text.as_bytes(), 1, false);
    while let Some(&byte) = bytes.get(index) {
        index += if byte == b'\\' { 2 } else { 1 };
        match byte {
            b'[' | b']' if closer == b'/' => in_class = byte == b'[',
            _ if byte == closer && !in_class => break,
            _ => {}
        }
    }
    index.min(text.len())
}

/// The length of a template's text after its first byte, and whether a `${` ends it.
fn template_length(text: &str) -> (usize, bool) {
    let (bytes, mut index) = (text.as_bytes(), 1);
    while let Some(&byte) = bytes.get(index) {
        match byte {
            b'`' => return (index + 1, false),
            b'$' if bytes.get(index + 1) == Some(&b'{') => return (index + 2, true),
            b'\\' => index += 2,
            _ => index += 1,
        }
    }
    (text.len(), false)
}

/// Whether a `/` after this token divides, rather than starting a regular expression.
fn ends_operand(token: &str) -> bool {
    let is_keyword =
        matches!(token, "return" | "typeof" | "case" | "in" | "of" | "yield" | "await");
    let is_closing = |last: char| continues_identifier(last) || ")]\"'`\u{2}".contains(last);
    matches!(token, "++" | "--") || (token.ends_with(is_closing) && !is_keyword)
}

/// The length and meaning of the mark that a text starts with.
fn mark(text: &str) -> Option<(usize, Piece)> {
    let digits = text[1..].bytes().take_while(u8::is_ascii_digit).count();
    let index = text[1..=digits].parse().ok()?;
    match text[1 + digits..].chars().next()? {
        VALUE_END => Some((digits + 2, Piece::Value(index))),
        STATEMENT_END => Some((digits + 2, Piece::Statement(index))),
        _ => None,
    }
}

/// The marks that are inside strings and comments, with their numbers.
pub fn quoted_marks(text: &str) -> Vec<(Range<usize>, usize)> {
    let in_code = pieces(text);
    let is_quoted =
        |start: &usize| in_code.binary_search_by_key(start, |(range, _)| range.start).is_err();
    let starts = text.match_indices(PART_START).map(|(start, _)| start).filter(is_quoted);
    starts
        .filter_map(|start| match mark(&text[start..])? {
            (length, Piece::Value(index) | Piece::Statement(index)) => {
                Some((start..start + length, index))
            }
            _ => None,
        })
        .collect()
}

/// The variables and the parts in a text, in order. Keys and what is quoted are left out.
pub fn pieces(text: &str) -> Vec<(Range<usize>, Piece)> {
    let mut found = Vec::new();
    // The brackets that are open; a backquote stands for a template's `${`.
    let mut open = Vec::new();
    let (mut start, mut previous) = (0, "");
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until = |end: &str| rest.find(end).map_or(rest.len(), |index| index + end.len());
        let is_comment = rest.starts_with("//") || rest.starts_with("/*");
        let length = match first {
            '/' if is_comment => until(if rest.starts_with("//") { "\n" } else { "*/" }),
            '/' if !ends_operand(previous) => {
                let body = quoted_length(rest, b'/');
                body + rest[body..].bytes().take_while(u8::is_ascii_alphabetic).count()
            }
            '"' | '\'' => quoted_length(rest, first as u8),
            '`' | '}' if first == '`' || open.pop_if(|last| *last == '`').is_some() => {
                let (length, interpolates) = template_length(rest);
                open.extend(interpolates.then_some('`'));
                length
            }
            '(' | '[' | '{' => {
                open.push(first);
                1
            }
            ')' | ']' | '}' => {
                open.pop();
                1
            }
            PART_START => mark(rest).map_or(1, |(length, piece)| {
                found.push((start..start + length, piece));
                length
            }),
            _ if continues_identifier(first) => {
                let length = rest.find(|next| !continues_identifier(next)).unwrap_or(rest.len());
                let next = rest[length..].trim_start().chars().next();
                let starts_entry = open.last() == Some(&'{') && matches!(previous, "{" | ",");
                let is_key = matches!(previous, "." | "#") || (starts_entry && next == Some(':'));
                if !is_key && !first.is_ascii_digit() {
                    let is_short = starts_entry && matches!(next, Some(',' | '}'));
                    let piece = if is_short { Piece::Shorthand } else { Piece::Variable };
                    found.push((start..start + length, piece));
                }
                length
            }
            _ if rest.starts_with("...") => 3,
            _ if rest.starts_with("++") || rest.starts_with("--") => 2,
            _ => first.len_utf8(),
        };
        if !is_comment && !first.is_whitespace() {
            previous = &rest[..length];
        }
        start += length;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn variables(text: &str) -> String {
        pieces(text).into_iter().map(|(range, _)| &text[range]).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn keys_and_quoted_text_are_not_variables() {
        assert_eq!(variables("a.b?.c + f(...d, {e: g}, 1e3)"), "a f d g");
        assert_eq!(variables(r#"'a\'b' + "c" + d /* e */ // f"#), "d");
        assert_eq!(variables("`a ${b + `c ${ {d: e} }`} f` + g"), "b e g");
        assert_eq!(variables("a ? b : c"), "a b c");
    }

    #[test]
    fn a_slash_divides_only_after_an_operand() {
        assert_eq!(variables("a / b / c"), "a b c");
        assert_eq!(variables("f(/a[/]b/gi, c++ / d)"), "f c d");
    }

    #[test]
    fn unfinished_text_is_no_trouble() {
        for text in ["\"é\\", "`${", "/[", "\u{1}", "\u{1}7", "/*", "}", "'\\é"] {
            assert_eq!(pieces(text), []);
        }
    }
}
