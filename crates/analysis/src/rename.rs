//! Renames a definition and its uses, unless that would change what any name means.

use std::sync::Arc;

use polylisp_compiler::camel_case;
use polylisp_compiler::dialect::editing::{Mention, Target};
use polylisp_compiler::syntax::{Sources, Span};

use crate::symbols::Resolver;
use crate::{Document, Symbol, Workspace};

pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// A document, and what is to change in it.
type Edits = (Arc<Document>, Vec<Edit>);

impl Workspace {
    /// What renaming a mention would rename, or why that cannot be done.
    pub fn renamable(&self, document: &Arc<Document>, mention: &Mention) -> Result<Symbol, String> {
        let name = document.name_at(mention.span);
        let Some(symbol) = Resolver::new(self, document).identity(mention) else {
            let is_built_in = document.builtins().contains_key(mention.key.as_str());
            let reason = if is_built_in { "built in" } else { "not defined in this program" };
            return Err(format!("`{name}` is {reason}"));
        };
        let definition = symbol.definition();
        if definition.has_fixed_name {
            return Err(format!("`{name}` is also the key that its callers write"));
        }
        if definition.origin.as_ref().is_some_and(|it| it.name.as_ref() == Some(&definition.key)) {
            return Err(format!("`{name}` is imported, and its definition cannot be found"));
        }
        Ok(symbol)
    }

    pub fn rename(
        &self,
        document: &Arc<Document>,
        mention: &Mention,
        new: &str,
    ) -> Result<Vec<Edits>, String> {
        let symbol = self.renamable(document, mention)?;
        let key = &symbol.definition().key;
        // The user sees the name as it is written here, which may be with its package.
        let prefix = document.name_at(mention.span).strip_suffix(symbol.name()).unwrap_or("");
        let new = new.strip_prefix(prefix).unwrap_or(new);
        let mut changes = Vec::new();
        for (document, mentions) in self.references(document, mention) {
            let mut edits = Vec::new();
            for mention in mentions {
                let written = document.name_at(mention.span);
                let whole = format!("{}{new}", key.strip_suffix(symbol.name()).unwrap_or(""));
                let name = match written.strip_suffix(symbol.name()) {
                    _ if mention.key != *key => camel_case(&whole).to_string(),
                    Some(prefix) => format!("{prefix}{new}"),
                    None => new.to_owned(),
                };
                if document.builtins().contains_key(name.as_str()) {
                    let language = document.dialect.language().title;
                    return Err(format!("`{name}` is built into {language}"));
                }
                edits.push(Edit {
                    span: mention.span,
                    text: document.dialect.editing().spell(&name),
                });
            }
            self.check(&document, &edits, new)?;
            changes.push((document, edits));
        }
        Ok(changes)
    }

    /// Reads the edited file, in which each name must be bound just as it was.
    fn check(&self, document: &Arc<Document>, edits: &[Edit], new: &str) -> Result<(), String> {
        let (mut text, mut done) = (String::new(), 0);
        for edit in edits {
            text.extend([&document.text()[done..document.index(edit.span.start)], &edit.text]);
            done = document.index(edit.span.end);
        }
        text.push_str(&document.text()[done..]);
        let read = |text: &str| {
            let source =
                Sources::default().add(&document.path, text).map_err(|it| it.message.clone());
            source.map(|source| Document::of(&source, document.dialect))
        };
        let (before, after) = (read(document.text())?, read(&text)?);
        let file = document.path.file_name().unwrap_or_default().display();
        if !before.is_readable {
            return Err(format!("{file} cannot be read: mend it first"));
        }
        let pairs = || before.outline.mentions.iter().zip(&after.outline.mentions);
        let mut edits = edits.iter().peekable();
        let is_spelt_right = |(old, now): (&Mention, &Mention)| {
            let edit = edits.next_if(|edit| edit.span == old.span);
            after.slice(now.span) == edit.map_or(before.slice(old.span), |edit| &edit.text)
        };
        if !after.is_readable
            || before.outline.mentions.len() != after.outline.mentions.len()
            || !pairs().all(is_spelt_right)
        {
            return Err(format!("`{new}` cannot stand as this name in {file}"));
        }
        let resolver = Resolver::new(self, document);
        let is_taken = |now: &Mention| {
            let is_global = match now.target {
                Target::Own(index) => after.outline.definitions[index].is_global,
                target => target == Target::Free,
            };
            is_global && resolver.globals().contains_key(&now.key)
        };
        match pairs()
            .find(|(old, now)| old.target != now.target || (old.key != now.key && is_taken(now)))
        {
            Some((old, _)) => {
                let index = document.index(old.span.start) as u32;
                let line = document.line_starts().partition_point(|&start| start <= index);
                Err(format!("`{new}` would change what a name means at {file}:{line}"))
            }
            None => Ok(()),
        }
    }
}
