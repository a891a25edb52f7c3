//! Finds the part of a runtime that a program reaches.
//!
//! A runtime's files follow rules (see `Language::runtime`) that let them be cut into declarations
//! without a parser, which the WebAssembly build could not afford.

use std::sync::{LazyLock, OnceLock};

use polylisp_dialect::{COMMON_RUNTIME, Language};
use polylisp_syntax::Name;
use rustc_hash::FxHashMap;

use crate::dialects;

/// The helper through which a program reaches the compiler.
const COMPILER_HELPER: &str = "$compiler";

/// The globals that helpers use and that do not start with a capital.
#[rustfmt::skip]
const LOWER_CASE_GLOBALS: &[&str] = &[
    "atob", "btoa", "clearInterval", "clearTimeout", "console", "decodeURI", "decodeURIComponent",
    "document", "encodeURI", "encodeURIComponent", "fetch", "isFinite", "isNaN", "parseFloat",
    "parseInt", "performance", "process", "queueMicrotask", "require", "setInterval", "setTimeout",
    "structuredClone", "window",
];

pub(crate) struct Declaration {
    pub name: &'static str,
    /// Without `export`, and ending in a line break.
    pub text: &'static str,
}

pub(crate) struct Runtime {
    declarations: Vec<Declaration>,
    by_name: FxHashMap<&'static str, usize>,
}

/// Some declarations of a runtime, in its order.
pub(crate) struct Linked(pub Vec<&'static Declaration>);

impl Runtime {
    pub fn of(language: &'static Language) -> &'static Runtime {
        static ALL: LazyLock<FxHashMap<&str, OnceLock<Runtime>>> = LazyLock::new(|| {
            dialects().iter().map(|dialect| (dialect.language().name, OnceLock::new())).collect()
        });
        ALL[language.name].get_or_init(|| {
            let mut declarations = Vec::new();
            for file in [COMMON_RUNTIME].iter().chain(language.runtime) {
                split(file, &mut declarations);
            }
            let by_name =
                declarations.iter().enumerate().map(|(index, it)| (it.name, index)).collect();
            Runtime { declarations, by_name }
        })
    }

    pub fn texts(&self) -> impl Iterator<Item = &'static str> {
        self.declarations.iter().map(|declaration| declaration.text)
    }

    /// The declarations that `wanted` reaches without passing through one that `is_linked`.
    /// Fails with a wanted name that the runtime lacks.
    pub fn reach<'a>(
        &'static self,
        wanted: impl IntoIterator<Item = &'a str>,
        is_linked: &dyn Fn(&str) -> bool,
    ) -> Result<Linked, String> {
        let find = |name: &str| {
            self.by_name.get(name).copied().ok_or_else(|| format!("the runtime has no `{name}`"))
        };
        let mut pending = wanted.into_iter().map(find).collect::<Result<Vec<usize>, String>>()?;
        let mut reached = vec![false; self.declarations.len()];
        while let Some(index) = pending.pop() {
            let declaration = &self.declarations[index];
            if !reached[index] && !is_linked(declaration.name) {
                reached[index] = true;
                pending.extend(declaration.helpers().filter_map(|name| self.by_name.get(name)));
            }
        }
        let kept = self.declarations.iter().zip(reached).filter(|&(_, reached)| reached);
        Ok(Linked(kept.map(|(declaration, _)| declaration).collect()))
    }
}

fn is_word_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || character == '$'
}

fn first_word(text: &str) -> &str {
    &text[..text.find(|character| !is_word_part(character)).unwrap_or(text.len())]
}

impl Declaration {
    /// The words that look like helpers.
    pub fn helpers(&self) -> impl Iterator<Item = &'static str> {
        let text = self.text;
        text.match_indices('$').map(move |(index, _)| first_word(&text[index..]))
    }
}

fn split(file: &'static str, declarations: &mut Vec<Declaration>) {
    let mut open: Option<(&str, usize)> = None;
    let mut start = 0;
    for line in file.split_inclusive('\n').chain(["/"]) {
        if line.starts_with(|first: char| first == '/' || first.is_ascii_alphabetic()) {
            if let Some((name, from)) = open.take() {
                declarations.push(Declaration { name, text: file[from..start].trim_end() });
            }
            let declared = line.strip_prefix("export ").unwrap_or(line);
            if matches!(first_word(declared), "function" | "async" | "class" | "const") {
                let name = first_word(&declared[declared.find('$').unwrap_or(0)..]);
                open = Some((name, start + line.len() - declared.len()));
            }
        }
        start += line.len();
    }
}

impl Linked {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|declaration| declaration.name)
    }

    pub fn needs_compiler(&self) -> bool {
        self.names().any(|name| name == COMPILER_HELPER)
    }

    pub fn text(&self) -> String {
        self.0.iter().flat_map(|declaration| [declaration.text, "\n\n"]).collect()
    }

    /// The names that code in the same scope must leave alone: these helpers, and their globals.
    pub fn reserved(&self) -> Vec<Name> {
        let is_global = |word: &&str| {
            word.starts_with(|first: char| first.is_ascii_uppercase())
                || LOWER_CASE_GLOBALS.contains(word)
        };
        let words =
            self.0.iter().flat_map(|it| it.text.split(|character| !is_word_part(character)));
        words.filter(is_global).chain(self.names()).map(Name::from).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_cut_at_its_top_level_declarations() {
        let file = "import { $a } from \"./a.js\";\n\n/** Doc. */\nexport function $b() {\n  return $a;\n}\n\nconst $c = [\n  1,\n];\n";
        let mut declarations = Vec::new();
        split(file, &mut declarations);
        let found: Vec<_> = declarations.iter().map(|it| (it.name, it.text)).collect();
        assert_eq!(
            found,
            [("$b", "function $b() {\n  return $a;\n}"), ("$c", "const $c = [\n  1,\n];")]
        );
    }

    #[test]
    fn every_runtime_keeps_the_rules() {
        for language in dialects().iter().map(|dialect| dialect.language()) {
            let runtime = Runtime::of(language);
            for (index, Declaration { name, .. }) in runtime.declarations.iter().enumerate() {
                assert!(name.starts_with('$'), "{}: `{name}` lacks its `$`", language.name);
                assert_eq!(
                    runtime.by_name[name], index,
                    "{}: `{name}` is declared twice",
                    language.name
                );
            }
            for line in language.runtime.iter().flat_map(|file| file.lines()) {
                let word = first_word(line.strip_prefix("export ").unwrap_or(line));
                let is_allowed =
                    matches!(word, "" | "import" | "function" | "async" | "class" | "const");
                assert!(is_allowed, "{}: the linker would drop `{line}`", language.name);
            }
        }
    }
}
