//! The terms in which a language gives its indentation, and the layouts that Lisps share.

use polylisp_syntax::{Bracket, Form};

/// Where a line starts: some columns to the right of an earlier place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    /// From the list's opening bracket.
    Bracket(usize),
    /// From the start of the line that has the opening bracket.
    Line(usize),
    /// From the earlier item with this index.
    Item(usize, usize),
}

/// A list that runs over several lines.
pub struct List<'a> {
    pub bracket: Bracket,
    pub items: &'a [Form],
    /// For each item, whether it is the first on its line.
    pub starts_line: &'a [bool],
    /// The name that the list around this one starts with, and this one's index in it.
    pub parent: Option<(&'a str, usize)>,
}

impl List<'_> {
    /// The name that a list in round brackets starts with.
    pub fn head(&self) -> Option<&str> {
        let head = self.items.first().filter(|_| self.bracket == Bracket::Round)?;
        Some(head.as_symbol()?)
    }

    /// Every item under the first, or two columns in if the bracket ends its line.
    pub fn as_data(&self) -> Vec<Indent> {
        let indent = match (self.starts_line.first(), self.bracket) {
            (Some(false), _) => Indent::Item(0, 0),
            (_, Bracket::Round) => Indent::Bracket(1),
            _ => Indent::Line(2),
        };
        vec![indent; self.items.len()]
    }

    /// Every argument under the first, or `hang` columns in if the name ends its line.
    pub fn as_call(&self, hang: usize) -> Vec<Indent> {
        if self.head().is_some() { self.under_first_argument(hang) } else { self.as_data() }
    }

    /// As [`List::as_call`], whatever the list starts with.
    pub fn under_first_argument(&self, hang: usize) -> Vec<Indent> {
        let indent = match self.starts_line {
            [false, false, ..] => Indent::Item(1, 0),
            [false, ..] => Indent::Bracket(hang),
            _ => return self.as_data(),
        };
        vec![indent; self.items.len()]
    }

    /// A body two columns in, after `leading` arguments that are four columns in.
    pub fn as_body(&self, leading: usize) -> Vec<Indent> {
        let indent = |index| Indent::Bracket(if (1..=leading).contains(&index) { 4 } else { 2 });
        (0..self.items.len()).map(indent).collect()
    }
}
