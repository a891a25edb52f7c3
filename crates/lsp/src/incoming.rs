//! Reads the client's messages. One that is faulty ends only itself, and not the session.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message};
use serde_json::Value;

use crate::uri;

/// A message, or why it is none.
pub type Incoming = Result<Message, (ErrorCode, String)>;

/// Gives `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut length = None;
    loop {
        let mut header = String::new();
        if input.read_line(&mut header)? == 0 {
            return Ok(None);
        }
        match header.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok();
            }
            Some(_) => {}
            None => break,
        }
    }
    let length = length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| parse(&String::from_utf8_lossy(&body))))
}

fn parse(body: &str) -> Incoming {
    let value = serde_json::from_str(body).or_else(|_| serde_json::from_str(&well_formed(body)));
    let mut value = value.map_err(|error| (ErrorCode::ParseError, error.to_string()))?;
    mend_uris(&mut value);
    let refusal = |_| (ErrorCode::InvalidRequest, "this is not a JSON-RPC message".into());
    serde_json::from_value(value).map_err(refusal)
}

/// JSON text with U+FFFD for each lone surrogate, which an editor's buffer can hold and Rust's
/// strings cannot. Both are one UTF-16 unit, so no column moves.
fn well_formed(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(backslash) = rest.find('\\') {
        let (plain, escape) = rest.split_at(backslash);
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, false),
            (Some(0xD800..=0xDFFF), _) => (6, true),
            _ => (escape.ceil_char_boundary(2), false),
        };
        mended.extend([plain, if is_lone { "\u{FFFD}" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    mended + rest
}

fn mend_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(mend_uris),
        Value::Object(entries) => entries.iter_mut().for_each(|(key, value)| match value {
            Value::String(text) if key == "uri" || key == "rootUri" => *text = uri::mend(text),
            _ => mend_uris(value),
        }),
        _ => {}
    }
}
