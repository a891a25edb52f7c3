//! The requests whose answers change the text: renaming, quick fixes and formatting.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use lsp_types::*;
use polylisp_compiler::syntax::Sources;

use crate::server::{Answer, Server};
use crate::uri;

impl Server {
    pub fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Answer<PrepareRenameResponse> {
        let Some((document, mention)) = self.subject(&place) else { return Ok(None) };
        self.workspace.refresh();
        let symbol = self.workspace.renamable(&document, &mention)?;
        let range = self.unit.range(&document, mention.span);
        Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
            range,
            placeholder: symbol.name().into(),
        }))
    }

    pub fn rename(&self, params: RenameParams) -> Answer<WorkspaceEdit> {
        let Some((document, mention)) = self.subject(&params.text_document_position) else {
            return Err("there is no name here".into());
        };
        self.workspace.refresh();
        let mut changes = Vec::new();
        for (document, edits) in self.workspace.rename(&document, &mention, &params.new_name)? {
            let uri = self.uri(&document.path).ok_or("the path of a file is not UTF-8")?;
            let edits = edits.into_iter();
            let edits = edits.map(|it| TextEdit::new(self.unit.range(&document, it.span), it.text));
            changes.push((uri, edits.collect()));
        }
        Ok(Some(WorkspaceEdit::new(changes.into_iter().collect())))
    }

    /// Offers the spelling that a diagnostic suggests, where it marks just the name.
    pub fn fixes(&self, params: CodeActionParams) -> Answer<CodeActionResponse> {
        let only = params.context.only.clone().unwrap_or(vec![CodeActionKind::QUICKFIX]);
        if !self.abilities.takes_code_actions || !only.contains(&CodeActionKind::QUICKFIX) {
            return Ok(None);
        }
        let fix = |diagnostic: &Diagnostic| {
            let (_, meant) = diagnostic.message.rsplit_once("\nhelp: did you mean `")?;
            let meant = meant.strip_suffix("`?")?;
            let (file, range) = (params.text_document.clone(), diagnostic.range);
            let (document, mention) =
                self.subject(&TextDocumentPositionParams::new(file, range.start))?;
            let edit = TextEdit::new(range, document.dialect.editing().spell(meant));
            let action = CodeAction {
                title: format!("Change to `{meant}`"),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(WorkspaceEdit::new(HashMap::from([(
                    params.text_document.uri.clone(),
                    vec![edit],
                )]))),
                is_preferred: Some(true),
                ..Default::default()
            };
            (self.unit.range(&document, mention.span) == range).then_some(action.into())
        };
        // Not the request's own copies, whose columns some clients have changed.
        let found = self.checker.found(&uri::to_path(&params.text_document.uri));
        let lines = params.range.start.line..=params.range.end.line;
        let in_range = found.iter().filter(|it| lines.contains(&it.range.start.line));
        Ok(Some(in_range.filter_map(fix).collect()))
    }

    pub fn format(&self, params: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
        Ok(self.reindent(&params.text_document.uri, 0..=u32::MAX))
    }

    pub fn format_range(&self, params: DocumentRangeFormattingParams) -> Answer<Vec<TextEdit>> {
        let Range { start, end } = params.range;
        let last =
            if end.character == 0 && end.line > start.line { end.line - 1 } else { end.line };
        Ok(self.reindent(&params.text_document.uri, start.line..=last))
    }

    /// Edits only the ends of lines, so that the cursor, marks and line ends stay as they are.
    /// A file that cannot be read gets none: its diagnostics say why.
    fn reindent(&self, uri: &Uri, wanted: RangeInclusive<u32>) -> Option<Vec<TextEdit>> {
        let document = self.document(uri)?;
        let source = Sources::default().add(&document.path, document.text()).ok()?;
        let formatted = polylisp_format::format(document.dialect, &source).ok()?;
        let mut edits = Vec::new();
        let mut new_lines = formatted.split('\n');
        for (number, old) in document.text().split('\n').enumerate() {
            let new = new_lines.next().unwrap_or_default();
            let is_last = number + 1 == source.line_starts().len();
            let ending = if is_last && !new.is_empty() { "\n" } else { "" };
            if !wanted.contains(&(number as u32)) {
                continue;
            }
            let kept = new.trim_start_matches(' ');
            let from = old.find(kept).unwrap_or(0);
            let indent = &new[..new.len() - kept.len()];
            for (range, text) in [(0..from, indent), (from + kept.len()..old.len(), ending)] {
                let start = source.line_starts()[number] as usize;
                let span = source.span_of(start + range.start, start + range.end);
                if old[range] != *text {
                    edits.push(TextEdit::new(self.unit.range(&document, span), text.into()));
                }
            }
        }
        Some(edits)
    }
}
