//! One version of one file, as far as reading can tell.

use std::path::PathBuf;
use std::sync::LazyLock;

use polylisp_compiler::dialect::editing::{Outline, Outliner};
use polylisp_compiler::dialect::{Builtin, Dialect};
use polylisp_compiler::dialects;
use polylisp_compiler::syntax::{Source, Sources, Span, Token, read, tokens};
use rustc_hash::FxHashMap;

use crate::workspace::absolute;

/// Its spans are those that its text has as the first of any [`Sources`].
#[derive(Clone)]
pub struct Document {
    /// Absolute.
    pub path: PathBuf,
    /// Its path as the user gave it.
    pub shown_as: PathBuf,
    pub dialect: &'static dyn Dialect,
    pub outline: Outline,
    /// Its tokens and brackets are right.
    pub is_readable: bool,
    /// It looks as if it is meant to pass the type checker.
    pub is_typed: bool,
    text: String,
    line_starts: Vec<u32>,
    start: u32,
}

type Builtins = FxHashMap<&'static str, Builtin>;

static BUILTINS: LazyLock<FxHashMap<&str, Builtins>> = LazyLock::new(|| {
    let by_name = |builtin: Builtin| builtin.names.iter().map(move |&name| (name, builtin));
    let table = |dialect: &&dyn Dialect| {
        (dialect.language().name, dialect.builtins().into_iter().flat_map(by_name).collect())
    };
    dialects().iter().map(table).collect()
});

impl Document {
    /// `source` must be the first of its [`Sources`].
    pub fn of(source: &Source, dialect: &'static dyn Dialect) -> Document {
        let reading = read(dialect.language().lexicon, source);
        let mut outliner = Outliner::default();
        dialect.editing().outline(&reading.forms, &mut outliner);
        Document {
            path: absolute(source.path()),
            shown_as: source.path().to_owned(),
            dialect,
            outline: outliner.finish(),
            is_readable: reading.errors.is_empty(),
            is_typed: dialect.editing().is_typed(&reading.forms),
            text: source.text().to_owned(),
            line_starts: source.line_starts().to_vec(),
            start: source.span().start,
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_starts(&self) -> &[u32] {
        &self.line_starts
    }

    /// The index in the text of one end of a span.
    pub fn index(&self, offset: u32) -> usize {
        (offset.saturating_sub(self.start) as usize).min(self.text.len())
    }

    pub fn offset(&self, index: usize) -> u32 {
        self.start + index as u32
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(self.index(span.start)..self.index(span.end)).unwrap_or("")
    }

    /// The name that a mention's text spells.
    pub fn name_at(&self, span: Span) -> &str {
        let (text, around) = (self.slice(span), self.dialect.editing().spell("").len() / 2);
        text.get(around..text.len().saturating_sub(around)).unwrap_or(text)
    }

    /// The built-ins of its language, under each of their names.
    pub fn builtins(&self) -> &'static Builtins {
        &BUILTINS[self.dialect.language().name]
    }

    /// The comments on the lines right above an offset, without their marks.
    pub fn comment_above(&self, offset: u32) -> String {
        let Ok(source) = Sources::default().add("", self.text.as_str()) else {
            return String::new();
        };
        let mut comments = Vec::new();
        let mut is_line_blank = true;
        let all = tokens(self.dialect.language().lexicon, &source);
        for (token, span) in all.take_while(|(_, span)| span.start < offset) {
            let (text, is_space) = (source.slice(span), token == Ok(Token::Space));
            let breaks = text.matches('\n').count();
            if token == Ok(Token::Comment) && is_line_blank && !text.starts_with("#!") {
                comments.push(text);
            } else if !is_space || breaks > 1 {
                comments.clear();
            }
            is_line_blank = is_space && (is_line_blank || breaks > 0);
        }
        let lines = comments.into_iter().flat_map(|comment| without_marks(comment).lines());
        lines.map(str::trim).collect::<Vec<_>>().join("\n").trim().to_owned()
    }
}

/// Marks are punctuation at the start, and the same mirrored at the end of a block.
fn without_marks(comment: &str) -> &str {
    let text = comment.trim_start_matches(|it: char| it.is_ascii_punctuation() && it != '`');
    let closing: String = comment[..comment.len() - text.len()].chars().rev().collect();
    text.strip_suffix(&closing).unwrap_or(text)
}
