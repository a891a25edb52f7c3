//! The names that can be written at the cursor.

use std::collections::HashSet;
use std::sync::Arc;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, CompletionTextEdit,
    Documentation, TextEdit,
};
use polylisp_analysis::{Document, Symbol};
use polylisp_compiler::dialect::editing::{Definition, Kind, Role, Target};
use polylisp_compiler::syntax::{FormKind, Sources, Span, Token, tokens};

use crate::hover::{heading, usage};
use crate::server::{Answer, Server};

impl Server {
    pub fn completion(&self, params: CompletionParams) -> Answer<CompletionResponse> {
        let cursor = self.cursor(&params.text_document_position);
        Ok(cursor.and_then(|(document, offset)| self.complete(&document, offset)).map(Into::into))
    }

    fn complete(&self, document: &Arc<Document>, offset: u32) -> Option<Vec<CompletionItem>> {
        let mention = document.outline.mention_at(offset).filter(|it| it.span.start < offset);
        let replaced = mention.map(|mention| mention.span).or_else(|| word_at(document, offset))?;
        let mut items = match mention.map(|mention| mention.target) {
            Some(Target::Export(link)) => {
                let module = self.workspace.linked(document, &document.outline.links[link])?;
                let exports = Symbol::all_in(&module).filter(|it| it.definition().is_exported);
                exports.map(|it| defined(&it.definition().key, &module, it.definition())).collect()
            }
            _ => self.names_in_scope(document, replaced),
        };
        let mut seen = HashSet::new();
        items.retain(|item| seen.insert(item.label.clone()));
        // A client takes the word before the cursor by its own rules, which are not Lisp's.
        let range = self.unit.range(document, replaced);
        for (rank, item) in items.iter_mut().enumerate() {
            let text = document.dialect.editing().spell(&item.label);
            item.sort_text = Some(format!("{rank:06}"));
            item.filter_text = Some(text.clone());
            item.text_edit = Some(CompletionTextEdit::Edit(TextEdit::new(range, text)));
        }
        Some(items)
    }

    /// Nearest first: locals, the file's own names, its program's, and the built-ins.
    fn names_in_scope(&self, document: &Arc<Document>, word: Span) -> Vec<CompletionItem> {
        // A form that is still open ends with its last item.
        let mut place = word.start;
        if !document.is_readable && word.start == word.end {
            place = document.offset(document.text()[..document.index(place)].trim_end().len());
        }
        let is_being_named = |definition: &&Definition| {
            let mention = document.outline.mention_at(word.start);
            definition.span == word && mention.is_some_and(|it| it.role != Role::Reads)
        };
        let own = document.outline.visible_at(place).into_iter().filter(|it| !is_being_named(it));
        let mut items: Vec<_> =
            own.map(|it| defined(document.name_at(it.span), document, it)).collect();

        let mut globals = self.workspace.globals(document);
        globals.sort_by(|left, right| left.definition().key.cmp(&right.definition().key));
        items.extend(globals.iter().map(|symbol| {
            // From outside, a name needs its package, but not the word for its namespace.
            let key = symbol.definition().key.rsplit(' ').next().unwrap_or_default();
            defined(key, &symbol.document, symbol.definition())
        }));

        let mut builtins: Vec<_> = document.builtins().iter().collect();
        builtins.sort_by_key(|(name, _)| **name);
        items.extend(builtins.into_iter().map(|(&name, builtin)| CompletionItem {
            label: name.into(),
            kind: Some(match builtin.parameters {
                Some(_) => CompletionItemKind::FUNCTION,
                None => CompletionItemKind::CONSTANT,
            }),
            detail: Some(usage(document, name, builtin)),
            documentation: Some(Documentation::MarkupContent(
                self.abilities.documentation.content(builtin.summary.into()),
            )),
            ..Default::default()
        }));
        items
    }
}

/// What a completion replaces where there is no mention; `None` inside a comment or a literal.
fn word_at(document: &Document, offset: u32) -> Option<Span> {
    let source = Sources::default().add("", document.text()).ok()?;
    let mut all = tokens(document.dialect.language().lexicon, &source);
    let here = Span { start: offset, end: offset };
    match all.find(|(_, span)| span.start < offset && offset <= span.end) {
        Some((Ok(Token::Atom(FormKind::Symbol(_))), span)) => Some(span),
        Some((Ok(Token::Atom(_) | Token::Comment | Token::Member(_)), _)) => None,
        _ => Some(here),
    }
}

fn defined(name: &str, home: &Document, definition: &Definition) -> CompletionItem {
    CompletionItem {
        label: name.into(),
        kind: Some(match definition.kind {
            Kind::Function | Kind::Macro => CompletionItemKind::FUNCTION,
            Kind::Variable | Kind::Parameter => CompletionItemKind::VARIABLE,
            Kind::Type => CompletionItemKind::CLASS,
            Kind::Module => CompletionItemKind::MODULE,
        }),
        detail: (definition.heading != definition.span).then(|| heading(home, definition)),
        ..Default::default()
    }
}
