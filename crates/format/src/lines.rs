//! A source as lines whose indentation may be changed, and their printing.

use std::collections::HashMap;

use polylisp_syntax::{Lexicon, Source, Token, tokens};
use unicode_width::UnicodeWidthChar;

const BLANKS: [char; 2] = [' ', '\t'];
const TAB_STOP: usize = 8;

/// All places are indices into the source's text.
pub struct Line {
    /// Its text without the white space that may be changed.
    pub start: usize,
    pub end: usize,
    pub anchor: Anchor,
}

/// Where a line is to start.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    /// In the first column, until the layout says otherwise.
    Margin,
    /// Where it does: it is part of a string or a block comment.
    Fixed,
    /// Some columns to the right of a place on an earlier line.
    Place(usize, usize),
    /// Some columns to the right of the start of the line that holds a place.
    LineOf(usize, usize),
}

pub fn split(lexicon: &dyn Lexicon, source: &Source) -> Vec<Line> {
    let text = source.text();
    let whole = |(number, &start): (usize, &u32)| {
        let start = start as usize;
        Line { start, end: start + source.line(number).len(), anchor: Anchor::Margin }
    };
    let mut lines: Vec<Line> = source.line_starts().iter().enumerate().map(whole).collect();
    // For each line, where its last token ends, and where a comment after its code starts.
    let mut kept = vec![0; lines.len()];
    let mut remarks = vec![None; lines.len()];
    let mut number = 0;
    for (token, span) in tokens(lexicon, source).filter(|(token, _)| *token != Ok(Token::Space)) {
        let (start, end) = (source.index(span.start), source.index(span.end));
        while lines[number].end < start {
            number += 1;
        }
        if token == Ok(Token::Comment) {
            let is_first = kept[number] == 0;
            let column = |place: usize, line: usize| width(0, &text[lines[line].start..place]);
            // A comment right under one that follows code goes on with it.
            let above = number
                .checked_sub(1)
                .and_then(|above| remarks[above])
                .filter(|&above| is_first && column(above, number - 1) == column(start, number));
            if is_first && end > lines[number].end {
                lines[number].anchor = Anchor::Fixed;
            } else if let Some(above) = above {
                lines[number].anchor = Anchor::Place(above, 0);
            }
            if !is_first || above.is_some() {
                remarks[number] = Some(start);
            }
        }
        while lines[number].end < end {
            kept[number] = lines[number].end;
            number += 1;
            lines[number].anchor = Anchor::Fixed;
        }
        kept[number] = end;
    }
    // In the first column it would become a comment.
    if text.trim_start_matches(BLANKS).starts_with("#!") {
        lines[0].anchor = Anchor::Fixed;
    }
    for (line, kept) in lines.iter_mut().zip(kept) {
        line.end = kept.max(line.start + text[line.start..line.end].trim_end_matches(BLANKS).len());
        if line.anchor != Anchor::Fixed {
            line.start = line.end - text[line.start..line.end].trim_start_matches(BLANKS).len();
        }
    }
    lines
}

/// The column after a text that starts in `column`.
fn width(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, character| match character {
        '\t' => (column / TAB_STOP + 1) * TAB_STOP,
        _ => column + character.width().unwrap_or(0),
    })
}

pub fn print(lines: &[Line], source: &Source) -> String {
    let text = source.text();
    let mut out = String::with_capacity(text.len() + text.len() / 8);
    let mut indents: Vec<usize> = Vec::with_capacity(lines.len());
    // Many lines may hang from one place far along a line.
    let mut columns = HashMap::new();
    for line in lines {
        let indent = match line.anchor {
            Anchor::Margin | Anchor::Fixed => 0,
            Anchor::LineOf(place, more) => indents[source.line_of(place)] + more,
            Anchor::Place(place, more) => {
                let column = columns.entry(place).or_insert_with(|| {
                    let number = source.line_of(place);
                    width(indents[number], &text[lines[number].start..place])
                });
                *column + more
            }
        };
        indents.push(indent);
        if line.start < line.end {
            out.extend(std::iter::repeat_n(' ', indent));
            out.push_str(&text[line.start..line.end]);
        }
        if line.start < line.end || indents.len() < lines.len() {
            out.push('\n');
        }
    }
    out
}
