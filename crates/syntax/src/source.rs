use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::decode::{self, Encoding, LineEnd};
use crate::{Diagnostic, Span};

/// The largest file that is read as a program.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// The text of one file or one REPL entry.
#[derive(Debug)]
pub struct Source {
    path: PathBuf,
    text: String,
    start: u32,
    line_starts: OnceCell<Vec<u32>>,
    /// How the file was saved. The text itself always has `\n` line ends.
    pub encoding: Encoding,
    pub line_end: LineEnd,
}

/// A place as people count it: from 1, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Source {
    /// The path as the user gave it, or a description such as `<repl>`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The span of the whole text.
    pub fn span(&self) -> Span {
        self.span_of(0, self.text.len())
    }

    /// The span between two indices of [`Source::text`].
    pub fn span_of(&self, from: usize, to: usize) -> Span {
        Span { start: self.start + from as u32, end: self.start + to as u32 }
    }

    /// The index in [`Source::text`] of one end of a span.
    pub fn index(&self, offset: u32) -> usize {
        (offset.saturating_sub(self.start) as usize).min(self.text.len())
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(self.index(span.start)..self.index(span.end)).unwrap_or("")
    }

    /// The index in [`Source::text`] at which each line starts.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(index, _)| index as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// The line, from 0, that holds an index of [`Source::text`].
    pub fn line_of(&self, index: usize) -> usize {
        self.line_starts().partition_point(|&start| start as usize <= index) - 1
    }

    /// The text of a line, from 0, without its line end.
    pub fn line(&self, line: usize) -> &str {
        let starts = self.line_starts();
        let end = starts.get(line + 1).map_or(self.text.len(), |&next| next as usize - 1);
        &self.text[starts[line] as usize..end]
    }

    pub fn position(&self, offset: u32) -> Position {
        let index = self.text.floor_char_boundary(self.index(offset));
        let line = self.line_of(index);
        let before = &self.text[self.line_starts()[line] as usize..index];
        Position { line: line as u32 + 1, column: before.chars().count() as u32 + 1 }
    }
}

/// Every source of one compilation, laid end to end so that a [`Span`] needs no file.
#[derive(Debug, Default)]
pub struct Sources(RefCell<Vec<Rc<Source>>>);

impl Sources {
    /// Adds a file. This is the one place where bytes become text.
    pub fn add_bytes(
        &self,
        path: impl Into<PathBuf>,
        bytes: Vec<u8>,
    ) -> Result<Rc<Source>, Diagnostic> {
        match decode::decode(bytes) {
            Ok((text, encoding)) => self.add_encoded(path.into(), text, encoding),
            Err(failure) => {
                let end = self.add(path, failure.before)?.span().end;
                Err(Diagnostic::error(Span { start: end, end }, failure.message)
                    .help("save the file as UTF-8"))
            }
        }
    }

    pub fn add(
        &self,
        path: impl Into<PathBuf>,
        text: impl Into<String>,
    ) -> Result<Rc<Source>, Diagnostic> {
        self.add_encoded(path.into(), text.into(), Encoding::Utf8)
    }

    fn add_encoded(
        &self,
        path: PathBuf,
        text: String,
        encoding: Encoding,
    ) -> Result<Rc<Source>, Diagnostic> {
        let mut all = self.0.borrow_mut();
        let start = all.last().map_or(0, |last| last.span().end) + 1;
        if text.len() > MAX_SOURCE_BYTES || text.len() >= (u32::MAX - start) as usize {
            let limit = MAX_SOURCE_BYTES >> 20;
            let message = format!("{} is too large: the limit is {limit} MB", path.display());
            return Err(Diagnostic::error(Span::NONE, message));
        }
        let (text, line_end) = decode::unify_line_ends(text);
        let source =
            Rc::new(Source { path, text, start, line_starts: OnceCell::new(), encoding, line_end });
        all.push(source.clone());
        Ok(source)
    }

    /// Frees the latest source, into which no span may still point.
    pub fn forget_last(&self) {
        self.0.borrow_mut().pop();
    }

    /// The source that holds one end of a span.
    pub fn find(&self, offset: u32) -> Option<Rc<Source>> {
        let all = self.0.borrow();
        let index = all.partition_point(|source| source.start <= offset).checked_sub(1)?;
        Some(all[index].clone())
    }

    /// `FILE:LINE:COL` for the start of a span.
    pub fn describe(&self, span: Span) -> Option<String> {
        let source = self.find(span.start)?;
        let Position { line, column } = source.position(span.start);
        Some(format!("{}:{line}:{column}", source.path.display()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(bytes: &[u8]) -> String {
        Sources::default().add_bytes("a", bytes.to_vec()).unwrap().text().to_owned()
    }

    #[test]
    fn marks_and_line_ends_do_not_change_the_text() {
        assert_eq!(text_of(b"\xEF\xBB\xBFa\r\nb\rc"), "a\nb\nc");
        assert_eq!(text_of(b"\xFF\xFEa\0\r\0\n\0\xE9\0"), "a\né");
        assert_eq!(text_of(b"\xFE\xFF\0a\0\xE9"), "aé");
    }

    #[test]
    fn a_legacy_byte_is_placed_in_characters() {
        let sources = Sources::default();
        sources.add("first", "text").unwrap();
        let error = sources.add_bytes("second", b"a\n\xC3\xA9\xE9".to_vec()).unwrap_err();
        assert_eq!(sources.describe(error.span).unwrap(), "second:2:2");
        assert!(error.message.contains("Windows-1252"));
    }
}
