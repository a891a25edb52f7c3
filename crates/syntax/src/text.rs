//! JavaScript's strings and numbers, as text.

use std::fmt::{self, Write};

use ecow::EcoString;

/// A JavaScript string, which unlike a Rust one may hold lone surrogates.
///
/// Each surrogate is stored as one of the last 2,048 private-use characters. Those characters
/// themselves are stored as their two surrogates, so nothing is ambiguous.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Text(EcoString);

const FIRST_STAND_IN: u32 = 0x10_F800;
const FIRST_SURROGATE: u32 = 0xD800;
/// The first UTF-8 byte of every stand-in.
const STAND_IN_LEAD: u8 = 0xF4;

fn surrogate_for(stand_in: char) -> Option<u32> {
    (stand_in as u32).checked_sub(FIRST_STAND_IN).map(|index| FIRST_SURROGATE + index)
}

impl Text {
    pub fn push_str(&mut self, text: &str) {
        if text.as_bytes().contains(&STAND_IN_LEAD) {
            text.chars().for_each(|character| self.push(character));
        } else {
            self.0.push_str(text);
        }
    }

    pub fn push(&mut self, character: char) {
        if surrogate_for(character).is_none() {
            return self.0.push(character);
        }
        for &mut unit in character.encode_utf16(&mut [0; 2]) {
            self.push_surrogate(unit.into());
        }
    }

    /// Appends a code point or a surrogate. A low surrogate joins the high one before it.
    pub fn push_code(&mut self, code: u32) {
        if let Some(character) = char::from_u32(code) {
            return self.push(character);
        }
        let before = self.0.chars().next_back().and_then(surrogate_for);
        match (before, code) {
            (Some(high @ ..0xDC00), 0xDC00..0xE000) => {
                self.0.pop();
                self.push_code(0x1_0000 + ((high - FIRST_SURROGATE) << 10) + (code - 0xDC00));
            }
            _ => self.push_surrogate(code),
        }
    }

    fn push_surrogate(&mut self, code: u32) {
        let stand_in = char::from_u32(code - FIRST_SURROGATE + FIRST_STAND_IN);
        self.0.push(stand_in.unwrap_or(char::REPLACEMENT_CHARACTER));
    }

    pub fn append(&mut self, other: &Text) {
        self.0.push_str(&other.0);
    }

    /// The stored form, for comparing, searching and slicing. It is the string itself unless that
    /// holds a lone surrogate; [`Text::from_stored`] takes any part of it back.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn from_stored(stored: impl Into<EcoString>) -> Text {
        Text(stored.into())
    }

    /// Writes a literal that is valid JavaScript and JSON, and safe inside an HTML `<script>`.
    pub fn write_quoted(&self, out: &mut String) {
        let text = self.as_str();
        out.push('"');
        let mut plain_from = 0;
        for (index, character) in text.char_indices() {
            let code = match character {
                '<' if text[index + 1..].starts_with("!--") || closes_script(&text[index..]) => {
                    0x3C
                }
                '"' | '\\' | '\0'..' ' | '\u{7F}'..='\u{9F}' => character as u32,
                '\u{2028}' | '\u{2029}' | '\u{FEFF}' => character as u32,
                _ => match surrogate_for(character) {
                    Some(surrogate) => surrogate,
                    None => continue,
                },
            };
            out.push_str(&text[plain_from..index]);
            plain_from = index + character.len_utf8();
            match character {
                '"' => out.push_str("\\\""),
                '\\' => out.push_str("\\\\"),
                '\n' => out.push_str("\\n"),
                '\r' => out.push_str("\\r"),
                '\t' => out.push_str("\\t"),
                _ => _ = write!(out, "\\u{code:04x}"),
            }
        }
        out.push_str(&text[plain_from..]);
        out.push('"');
    }
}

fn closes_script(text: &str) -> bool {
    text.as_bytes().get(..8).is_some_and(|start| start.eq_ignore_ascii_case(b"</script"))
}

impl From<&str> for Text {
    fn from(source: &str) -> Text {
        let mut text = Text::default();
        text.push_str(source);
        text
    }
}

impl From<String> for Text {
    fn from(source: String) -> Text {
        source.as_str().into()
    }
}

impl From<EcoString> for Text {
    fn from(source: EcoString) -> Text {
        if source.as_bytes().contains(&STAND_IN_LEAD) {
            source.as_str().into()
        } else {
            Text(source)
        }
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut quoted = String::new();
        self.write_quoted(&mut quoted);
        formatter.write_str(&quoted)
    }
}

/// Writes a number as JavaScript's `String` does.
pub fn write_number(number: f64, out: &mut String) {
    let whole = number as i32;
    if f64::from(whole) == number {
        _ = write!(out, "{whole}");
    } else {
        out.push_str(ryu_js::Buffer::new().format(number));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_codes(codes: &[u32]) -> Text {
        let mut text = Text::default();
        codes.iter().for_each(|&code| text.push_code(code));
        text
    }

    #[test]
    fn surrogates_pair_up_or_stay_alone() {
        assert_eq!(from_codes(&[0xD83C, 0xDF4B]), Text::from("🍋"));
        assert_eq!(format!("{:?}", from_codes(&[0xDF4B, 0xD83C])), r#""\udf4b\ud83c""#);
    }

    #[test]
    fn a_stand_in_written_by_the_user_is_not_a_lone_surrogate() {
        assert_eq!(format!("{:?}", Text::from("\u{10F800}")), r#""\udbfe\udc00""#);
        assert_eq!(from_codes(&[0xDBFE, 0xDC00]), Text::from("\u{10F800}"));
    }

    #[test]
    fn quoted_text_cannot_end_a_line_or_a_script() {
        let text = Text::from("</SCRIPT><!--\u{2028}\0<b>");
        assert_eq!(format!("{text:?}"), r#""\u003c/SCRIPT>\u003c!--\u2028\u0000<b>""#);
    }
}
