//! How names and strings are spelt in JavaScript. `runtime/names.js` agrees with this.

use std::fmt::Write;

use polylisp_syntax::{Cursor, Diagnostic, Name, Sources, Span, Text};

/// Lumen also avoids Lua's keywords, and JavaScript that it compiled depends on that.
#[rustfmt::skip]
pub fn is_reserved(name: &str) -> bool {
    matches!(
        name,
        "and" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default"
            | "delete" | "do" | "else" | "elseif" | "end" | "enum" | "eval" | "export" | "extends"
            | "false" | "finally" | "for" | "function" | "if" | "import" | "in" | "instanceof"
            | "let" | "load" | "local" | "new" | "nil" | "not" | "or" | "repeat" | "return"
            | "switch" | "then" | "throw" | "true" | "try" | "typeof" | "until" | "var" | "void"
            | "while" | "with"
    )
}

/// The identifier that JavaScript knows a name by: `ok-now?` is `ok_now63`.
pub fn identifier(name: &Name) -> Name {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let starts_well = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    if starts_well && name.bytes().all(is_plain) && !is_reserved(name) {
        return name.clone();
    }
    let mut spelt = Name::new();
    if name == "-" {
        return "_45".into();
    }
    if is_reserved(name) || !(starts_well || name.starts_with('-')) {
        spelt.push('_');
    }
    for unit in name.encode_utf16() {
        match u8::try_from(unit) {
            Ok(b'-') => spelt.push('_'),
            Ok(byte) if is_plain(byte) => spelt.push(byte.into()),
            _ => _ = write!(spelt, "{unit}"),
        }
    }
    spelt
}

/// What a local variable is called in the output. The marks that make a generated name unique
/// are left out, as the emitter keeps variables apart by itself.
pub fn local_identifier(name: &Name) -> Name {
    let stem = match name.strip_prefix("__") {
        Some(unique) => unique.trim_end_matches(|last: char| last.is_ascii_digit()),
        None => name.strip_prefix('%').unwrap_or_default(),
    };
    if stem.is_empty() { identifier(name) } else { identifier(&stem.into()) }
}

/// `toUpperCase` for `to-upper-case`; nothing for a name that has no other spelling.
pub fn camel_case(name: &str) -> Option<String> {
    let mut camel = String::new();
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let joins = character == '-' && camel.ends_with(|last: char| last.is_ascii_alphanumeric());
        match characters.next_if(|next| joins && next.is_ascii_alphanumeric()) {
            Some(next) => camel.push(next.to_ascii_uppercase()),
            None => camel.push(character),
        }
    }
    (camel != name).then_some(camel)
}

/// The string literal that evaluates to `text`.
pub fn escape(text: &str) -> Name {
    let mut literal = Name::from("\"");
    for character in text.chars() {
        match character {
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '"' => literal.push_str("\\\""),
            '\\' => literal.push_str("\\\\"),
            _ => literal.push(character),
        }
    }
    literal.push('"');
    literal
}

/// The value of a string literal, which may be one that a macro put together.
pub fn unescape(literal: &str, span: Span) -> Result<Text, Diagnostic> {
    let malformed = || {
        Diagnostic::error(span, format!("{literal} is not a well-formed string"))
            .help("use `escape` to make a string literal from any text")
    };
    let inner = literal[1..].strip_suffix('"').ok_or_else(malformed)?;
    if !inner.contains(['\\', '"']) {
        return Ok(Text::from_stored(inner));
    }
    let source = Sources::default().add("", literal[1..].replace('\r', "\\r"))?;
    let mut cursor = Cursor::new(&source);
    cursor.javascript_string('"').ok().filter(|_| cursor.rest().is_empty()).ok_or_else(malformed)
}
