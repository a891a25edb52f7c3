//! What JavaScript accepts as a name.

use std::fmt::Write;

use polylisp_syntax::Name;

fn is_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// Whether the text can follow a dot. Only ASCII counts, which every engine agrees on.
pub fn is_identifier(text: &str) -> bool {
    text.bytes().next().is_some_and(|first| !first.is_ascii_digit()) && text.bytes().all(is_part)
}

/// Whether the word cannot name a variable in a module.
#[rustfmt::skip]
pub fn is_reserved(word: &str) -> bool {
    matches!(word,
        "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger"
        | "default" | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false"
        | "finally" | "for" | "function" | "if" | "implements" | "import" | "in" | "instanceof"
        | "interface" | "let" | "new" | "null" | "package" | "private" | "protected" | "public"
        | "return" | "static" | "super" | "switch" | "this" | "throw" | "true" | "try" | "typeof"
        | "var" | "void" | "while" | "with" | "yield")
}

/// Whether a variable of this name would be refused, or would change what other code means.
pub(crate) fn is_unbindable(word: &str) -> bool {
    is_reserved(word)
        || matches!(word, "arguments" | "eval" | "undefined" | "NaN" | "Infinity" | "globalThis")
}

/// The nearest valid identifier.
pub(crate) fn sanitize(wanted: &Name) -> Name {
    if is_identifier(wanted) {
        return wanted.clone();
    }
    let mut name = Name::new();
    if wanted.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
        name.push('_');
    }
    for character in wanted.chars() {
        match u8::try_from(character) {
            Ok(byte) if is_part(byte) => name.push(character),
            Ok(..0x80) => name.push('_'),
            _ => _ = write!(name, "u{:04X}", character as u32),
        }
    }
    name
}
