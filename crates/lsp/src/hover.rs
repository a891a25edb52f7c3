//! What a name is, in a few lines.

use std::sync::Arc;

use lsp_types::{Hover, HoverContents, HoverParams};
use polylisp_analysis::Document;
use polylisp_compiler::dialect::Builtin;
use polylisp_compiler::dialect::editing::{Definition, Kind, Target};

use crate::server::{Answer, Server};

impl Server {
    pub fn hover(&self, params: HoverParams) -> Answer<Hover> {
        let markup = self.abilities.hover;
        let code = |home: &Document, text: &str| markup.code(home.dialect.language().name, text);
        let hover = |(document, offset): (Arc<Document>, u32)| {
            let mention = document.outline.mention_at(offset)?;
            let builtin = document.builtins().get(mention.key.as_str());
            let text = match builtin.filter(|_| mention.target == Target::Free) {
                Some(builtin) => {
                    let others = builtin.names.iter().filter(|&&name| mention.key != name);
                    let others: Vec<_> = others.map(|name| format!("`{name}`")).collect();
                    let also = match others.is_empty() {
                        true => String::new(),
                        false => format!("\n\nAlso called {}.", others.join(", ")),
                    };
                    let usage = code(&document, &usage(&document, &mention.key, builtin));
                    format!("{usage}\n\n{}{also}", builtin.summary)
                }
                None => {
                    let symbol = self.workspace.definition(&document, mention)?;
                    let (home, definition) = (&symbol.document, symbol.definition());
                    let mut parts = vec![code(home, &heading(home, definition))];
                    if definition.form != definition.span {
                        parts.push(home.comment_above(definition.form.start));
                    }
                    let what = markup.emphasis(description(definition));
                    parts.push(match home.path == document.path {
                        true => what,
                        false => format!("{what} in `{}`", home.path.file_name()?.display()),
                    });
                    parts.retain(|part| !part.is_empty());
                    parts.join("\n\n")
                }
            };
            let range = Some(self.unit.range(&document, mention.span));
            Some(Hover { contents: HoverContents::Markup(markup.content(text)), range })
        };
        Ok(self.cursor(&params.text_document_position_params).and_then(hover))
    }
}

pub fn usage(document: &Document, name: &str, builtin: &Builtin) -> String {
    let editing = document.dialect.editing();
    builtin.parameters.map_or(editing.spell(name), |parameters| editing.usage(name, parameters))
}

/// The start of the form that defines a name, on one line.
pub fn heading(document: &Document, definition: &Definition) -> String {
    const MOST_WORDS: usize = 40;
    let words = document.slice(definition.heading).split_whitespace().take(MOST_WORDS);
    let is_cut =
        definition.heading.start == definition.form.start && definition.heading != definition.form;
    words.chain(is_cut.then_some("…")).collect::<Vec<_>>().join(" ")
}

fn description(definition: &Definition) -> &'static str {
    match (definition.kind, definition.is_top_level()) {
        (Kind::Function, true) => "function",
        (Kind::Function, false) => "local function",
        (Kind::Variable, true) => "variable",
        (Kind::Variable, false) => "local variable",
        (Kind::Macro, _) => "macro",
        (Kind::Parameter, _) => "parameter",
        (Kind::Type, _) => "type",
        (Kind::Module, _) => "module",
    }
}
