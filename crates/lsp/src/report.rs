//! The compiler's diagnostics as the protocol has them.

use std::path::Path;

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, Range, Uri};
use polylisp_analysis::Document;
use polylisp_compiler::syntax::{Diagnostic, Severity, Sources, Span};

use crate::positions::Unit;
use crate::uri;

pub struct Reporter<'a> {
    pub document: &'a Document,
    pub uri: &'a Uri,
    pub sources: &'a Sources,
    pub unit: Unit,
}

impl Reporter<'_> {
    fn locate(&self, span: Span) -> Option<Location> {
        let source = self.sources.find(span.start)?;
        let folder = self.document.path.parent().unwrap_or(Path::new("/"));
        let uri = match source.path() == self.document.path {
            true => self.uri.clone(),
            false => uri::from_path(&folder.join(source.path()))?,
        };
        Some(Location::new(uri, self.unit.range_in(&source, span)))
    }

    pub fn convert(&self, found: &Diagnostic) -> lsp_types::Diagnostic {
        let note =
            |location, text: &str| DiagnosticRelatedInformation { location, message: text.into() };
        let labels =
            found.labels.iter().filter_map(|it| Some(note(self.locate(it.span)?, &it.text)));
        let mut related: Vec<_> = labels.collect();
        let mut message = found.message.trim_end().to_owned();
        let range = match self.locate(found.span) {
            Some(location) if location.uri == *self.uri => location.range,
            // An error in another file is shown where this one names that file.
            Some(location) => {
                let path = uri::to_path(&location.uri);
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                message = format!("{name}:{}: {message}", location.range.start.line + 1);
                related.insert(0, note(location, &found.message));
                let link = self.document.outline.links.iter().find(|it| it.path.ends_with(&*name));
                link.map(|link| self.unit.range(self.document, link.span)).unwrap_or_default()
            }
            None => Range::default(),
        };
        message.extend(found.notes.iter().map(|note| format!("\nnote: {note}")));
        message.extend(found.help.iter().map(|help| format!("\nhelp: {help}")));
        lsp_types::Diagnostic {
            range,
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            source: Some("polylisp".into()),
            message,
            related_information: (!related.is_empty()).then_some(related),
            ..Default::default()
        }
    }
}
