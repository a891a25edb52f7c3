//! The JavaScript spelling of a name, which programs can see through `from-js` and globals.

use polylisp_syntax::Name;

const SPELLINGS: [(char, &str); 18] = [
    ('-', "_hyphen_"),
    ('?', "_question_"),
    ('_', "__"),
    ('!', "_exclamation_"),
    ('%', "_percent_"),
    ('&', "_ampersand_"),
    ('@', "_at_"),
    ('#', "_pound_"),
    ('|', "_bar_"),
    ('~', "_tilda_"),
    ('*', "_asterisk_"),
    ('+', "_plus_"),
    ('=', "_equals_"),
    ('/', "_slash_"),
    ('<', "_less_than_"),
    ('>', "_greater_than_"),
    ('^', "_caret_"),
    ('`', "_backtick_"),
];

#[rustfmt::skip]
fn is_keyword(name: &str) -> bool {
    matches!(name,
        "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger"
        | "default" | "delete" | "do" | "else" | "enum" | "export" | "extends" | "finally" | "for"
        | "function" | "if" | "implements" | "import" | "in" | "instanceof" | "interface" | "let"
        | "new" | "package" | "private" | "protected" | "public" | "return" | "static" | "super"
        | "switch" | "throw" | "try" | "typeof" | "var" | "void" | "while" | "with" | "yield")
}

pub fn mangle(name: &Name) -> Name {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return if is_keyword(name) { format!("_{name}_").into() } else { name.clone() };
    }
    let mut mangled = String::with_capacity(2 * name.len() + 8);
    for character in name.chars() {
        let specials = if character.is_ascii_alphanumeric() { &[] } else { &SPELLINGS[..] };
        match specials.iter().find(|(special, _)| *special == character) {
            Some((_, spelling)) => mangled.push_str(spelling),
            None => mangled.push(character),
        }
    }
    mangled.into()
}

/// The name that mangles to `identifier`, if there is one.
pub fn demangle(identifier: &str) -> Option<Name> {
    let keyword = identifier.strip_prefix('_').and_then(|rest| rest.strip_suffix('_'));
    if let Some(keyword) = keyword.filter(|word| is_keyword(word)) {
        return Some(keyword.into());
    }
    let (mut name, mut rest) = (Name::new(), identifier);
    while let Some(index) = rest.find('_') {
        let (special, spelling) = SPELLINGS.iter().find(|(_, it)| rest[index..].starts_with(it))?;
        name.push_str(&rest[..index]);
        name.push(*special);
        rest = &rest[index + spelling.len()..];
    }
    name.push_str(rest);
    (!is_keyword(&name)).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn demangling_undoes_mangling() {
        for name in ["plain", "a-b", "a_hyphen_b", "<=>", "_", "class", "_class_", "ok?!"] {
            assert_eq!(demangle(&mangle(&name.into())).unwrap(), name);
        }
        assert_eq!(demangle("snake_case"), None);
    }
}
