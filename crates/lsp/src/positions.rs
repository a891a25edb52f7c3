//! Places in a text as the client counts them.

use lsp_types::{Position, PositionEncodingKind, Range};
use polylisp_analysis::Document;
use polylisp_compiler::syntax::{Source, Span};

/// What a column counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Utf8,
    Utf16,
    Utf32,
}

impl Unit {
    /// The first that the client offers, or else the one that every client knows.
    pub fn choose(offered: &[PositionEncodingKind]) -> Unit {
        let known =
            |kind| [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|it| it.kind() == kind);
        offered.iter().cloned().find_map(known).unwrap_or(Unit::Utf16)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn length(self, text: &str) -> usize {
        match self {
            Unit::Utf16 if !text.is_ascii() => text.encode_utf16().count(),
            Unit::Utf32 => text.chars().count(),
            _ => text.len(),
        }
    }

    pub fn position(self, text: &str, line_starts: &[u32], index: usize) -> Position {
        let index = text.floor_char_boundary(index);
        let line = line_starts.partition_point(|&start| start as usize <= index) - 1;
        Position::new(line as u32, self.length(&text[line_starts[line] as usize..index]) as u32)
    }

    pub fn range(self, document: &Document, span: Span) -> Range {
        let at =
            |offset| self.position(document.text(), document.line_starts(), document.index(offset));
        Range::new(at(span.start), at(span.end))
    }

    pub fn range_in(self, source: &Source, span: Span) -> Range {
        let at = |offset| self.position(source.text(), source.line_starts(), source.index(offset));
        Range::new(at(span.start), at(span.end.max(span.start)))
    }

    /// The index in the text of a position. One past the end of its line means that end.
    pub fn index(self, text: &str, line_starts: &[u32], position: Position) -> usize {
        let Some(&start) = line_starts.get(position.line as usize) else { return text.len() };
        let line = text[start as usize..].split('\n').next().unwrap_or("");
        let mut column = 0;
        let is_past = |&(_, character): &(usize, char)| {
            column += self.length(character.encode_utf8(&mut [0; 4]));
            column > position.character as usize
        };
        start as usize + line.char_indices().find(is_past).map_or(line.len(), |(index, _)| index)
    }
}
