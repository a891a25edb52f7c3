//! What the client has said that it understands. The server may send nothing else.

use lsp_types::{MarkupContent, MarkupKind};
use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Abilities {
    pub hover: Markup,
    pub documentation: Markup,
    pub nests_symbols: bool,
    pub takes_code_actions: bool,
    pub prepares_renames: bool,
    pub watches_files: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Markup {
    Markdown,
    Plain,
}

impl Abilities {
    pub fn of(capabilities: &Value) -> Abilities {
        let text = &capabilities["textDocument"];
        let markup = |formats: &Value| match formats.as_array() {
            Some(formats) if formats.iter().any(|format| format == "markdown") => Markup::Markdown,
            _ => Markup::Plain,
        };
        let watching = &capabilities["workspace"]["didChangeWatchedFiles"];
        Abilities {
            hover: markup(&text["hover"]["contentFormat"]),
            documentation: markup(&text["completion"]["completionItem"]["documentationFormat"]),
            nests_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_code_actions: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            prepares_renames: text["rename"]["prepareSupport"] == true,
            watches_files: watching["dynamicRegistration"] == true,
        }
    }
}

impl Markup {
    pub fn content(self, value: String) -> MarkupContent {
        let is_plain = self == Markup::Plain;
        MarkupContent {
            kind: if is_plain { MarkupKind::PlainText } else { MarkupKind::Markdown },
            value,
        }
    }

    /// A block, whose fence is longer than any run of backquotes in it.
    pub fn code(self, language: &str, text: &str) -> String {
        let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        if self == Markup::Plain {
            text.into()
        } else {
            format!("{fence}{language}\n{text}\n{fence}")
        }
    }

    pub fn emphasis(self, text: &str) -> String {
        if self == Markup::Plain { text.into() } else { format!("*{text}*") }
    }
}
