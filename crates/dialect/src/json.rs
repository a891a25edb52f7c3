//! The messages between the compiler and JavaScript. Unlike a general JSON library, this keeps
//! lone surrogates and the order of keys.

use std::fmt;

use polylisp_syntax::{MAX_NESTING, Text, write_number};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Json {
    #[default]
    Null,
    Bool(bool),
    /// As in JavaScript, one that is not finite is written as `null`.
    Number(f64),
    Text(Text),
    Array(Vec<Json>),
    Object(Vec<(Text, Json)>),
}

/// Room for a few levels of message for each level of a form.
const MAX_DEPTH: usize = 4 * MAX_NESTING;

impl Json {
    pub fn object<const N: usize>(entries: [(&str, Json); N]) -> Json {
        Json::Object(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    /// Reads what `JSON.stringify` wrote. Gives `None` for anything else, or if it is too deep.
    pub fn parse(text: &str) -> Option<Json> {
        let mut parser = Parser { rest: text };
        parser.value(0).filter(|_| parser.rest.is_empty())
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Json::Text(text) => Some(text.as_str()),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match self {
            Json::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The items of an array, and none of anything else.
    pub fn items(&self) -> &[Json] {
        match self {
            Json::Array(items) => items,
            _ => &[],
        }
    }

    /// The value of a key, or `null`.
    pub fn get(&self, key: &str) -> &Json {
        let Json::Object(entries) = self else { return &Json::Null };
        entries.iter().find(|(name, _)| name.as_str() == key).map_or(&Json::Null, |entry| &entry.1)
    }

    pub fn write(&self, out: &mut String) {
        match self {
            Json::Number(number) if number.is_sign_negative() && *number == 0.0 => {
                out.push_str("-0")
            }
            Json::Number(number) if number.is_finite() => write_number(*number, out),
            Json::Null | Json::Number(_) => out.push_str("null"),
            Json::Bool(value) => out.push_str(if *value { "true" } else { "false" }),
            Json::Text(text) => text.write_quoted(out),
            Json::Array(items) => {
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.push_str(if index > 0 { "," } else { "" });
                    item.write(out);
                }
                out.push(']');
            }
            Json::Object(entries) => {
                out.push('{');
                for (index, (key, value)) in entries.iter().enumerate() {
                    out.push_str(if index > 0 { "," } else { "" });
                    key.write_quoted(out);
                    out.push(':');
                    value.write(out);
                }
                out.push('}');
            }
        }
    }
}

impl fmt::Display for Json {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        formatter.write_str(&text)
    }
}

macro_rules! json_from {
    ($($from:ty => |$value:ident| $json:expr),* $(,)?) => {$(
        impl From<$from> for Json {
            fn from($value: $from) -> Json {
                $json
            }
        }
    )*};
}

json_from! {
    bool => |value| Json::Bool(value),
    f64 => |number| Json::Number(number),
    u32 => |number| Json::Number(number.into()),
    &str => |text| Json::Text(text.into()),
    String => |text| Json::Text(text.into()),
    Text => |text| Json::Text(text),
    Vec<Json> => |items| Json::Array(items),
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, bytes: usize) -> Option<&str> {
        let taken;
        (taken, self.rest) = self.rest.split_at_checked(bytes)?;
        Some(taken)
    }

    fn value(&mut self, depth: usize) -> Option<Json> {
        match self.rest.bytes().next().filter(|_| depth <= MAX_DEPTH)? {
            b'"' => self.text().map(Json::Text),
            b'[' => self.items("]", |parser| parser.value(depth + 1)).map(Json::Array),
            b'{' => {
                let entry = |parser: &mut Self| {
                    let key = parser.text().filter(|_| parser.eat(":"))?;
                    Some((key, parser.value(depth + 1)?))
                };
                self.items("}", entry).map(Json::Object)
            }
            b'n' => self.eat("null").then_some(Json::Null),
            b't' => self.eat("true").then_some(Json::Bool(true)),
            b'f' => self.eat("false").then_some(Json::Bool(false)),
            _ => {
                let length = self.rest.find([',', ']', '}']).unwrap_or(self.rest.len());
                self.take(length)?.parse().ok().map(Json::Number)
            }
        }
    }

    fn items<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.take(1)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            (items.is_empty() || self.eat(",")).then_some(())?;
            items.push(item(self)?);
        }
        Some(items)
    }

    fn text(&mut self) -> Option<Text> {
        self.eat("\"").then_some(())?;
        let mut text = Text::default();
        loop {
            text.push_str(self.take(self.rest.find(['"', '\\'])?)?);
            if self.take(1)? == "\"" {
                return Some(text);
            }
            match self.take(1)? {
                "u" => text.push_code(u32::from_str_radix(self.take(4)?, 16).ok()?),
                "b" => text.push('\u{8}'),
                "f" => text.push('\u{C}'),
                "n" => text.push('\n'),
                "r" => text.push('\r'),
                "t" => text.push('\t'),
                itself => text.push_str(itself),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_comes_back_as_it_went() {
        let text = r#"{"z":[1,-0,2.5e-7,null,true,[]],"a":"\ud800é\n\"\\"}"#;
        assert_eq!(Json::parse(text).unwrap().to_string(), text);
    }

    #[test]
    fn broken_text_is_refused() {
        for text in ["", "[1", "[1,]", "{\"a\"}", "\"\\u12\"", "\"open", "1,2"] {
            assert_eq!(Json::parse(text), None, "{text}");
        }
    }
}
