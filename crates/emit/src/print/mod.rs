//! Prints the JavaScript tree, and notes where each piece came from.

mod expr;
mod linkage;
mod precedence;
mod stmt;

use std::ops::Range;

use polylisp_syntax::{Name, Span};

/// From this byte of the output on, the code comes from this offset of the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub generated: u32,
    /// 0 for code that is ours.
    pub original: u32,
}

/// The bytes of the output that one function takes up.
#[derive(Clone, Debug)]
pub struct Titled {
    pub generated: Range<u32>,
    pub title: Option<Name>,
}

#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub code: String,
    /// In the order of the output.
    pub marks: Vec<Mark>,
    /// Inner functions come before those that hold them.
    pub functions: Vec<Titled>,
}

#[derive(Default)]
pub struct Printer {
    printed: Printed,
    depth: usize,
    wants_blank_line: bool,
    /// Where a `{` would start a block, and a `function` or `class` a declaration.
    statement_start: Option<usize>,
    /// Where a `{` would start the block of an arrow function.
    arrow_body_start: Option<usize>,
    /// In the first part of a `for`, where `in` means something else.
    forbids_in: bool,
}

/// Deeper code is not indented further, so that output stays linear in size.
const DEEPEST_INDENT: usize = 40;

impl Printer {
    pub fn finish(self) -> Printed {
        self.printed
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn dedent(&mut self) {
        self.depth -= 1;
        self.wants_blank_line = false;
    }

    /// Asks for an empty line, if anything more is printed in this block.
    pub fn blank_line(&mut self) {
        self.wants_blank_line =
            !self.printed.code.is_empty() && !self.printed.code.ends_with("{\n");
    }

    /// Prints whole lines of our own JavaScript.
    pub fn lines(&mut self, text: &str) {
        for line in text.lines() {
            if line.is_empty() {
                self.blank_line();
                continue;
            }
            self.start_line();
            self.mark_ours();
            self.push(line);
            self.push("\n");
        }
    }

    /// Prints any text as line comments, without its empty lines.
    pub fn comment(&mut self, text: &str) {
        let is_special = |byte| matches!(byte, b'<' | 0xE2 | 0..=8 | 11..=31);
        for line in text.split('\n').map(str::trim_end).filter(|line| !line.is_empty()) {
            self.start_line();
            self.push("// ");
            if line.bytes().any(is_special) {
                self.escaped_comment(line);
            } else {
                self.push(line);
            }
            self.push("\n");
        }
    }

    /// Spells out what would end the comment, or the `<script>` element around it.
    fn escaped_comment(&mut self, line: &str) {
        for (index, character) in line.char_indices() {
            let rest = &line.as_bytes()[index..];
            let closes_script =
                rest.get(..8).is_some_and(|tag| tag.eq_ignore_ascii_case(b"</script"));
            match character {
                '<' if closes_script || rest.starts_with(b"<!--") => self.push("<\\"),
                '\u{2028}' | '\u{2029}' | '\0'..='\u{8}' | '\u{B}'..='\u{1F}' => {
                    self.push(&format!("\\u{:04x}", character as u32));
                }
                _ => self.printed.code.push(character),
            }
        }
    }

    #[inline]
    fn push(&mut self, text: &str) {
        self.printed.code.push_str(text);
    }

    fn here(&self) -> usize {
        self.printed.code.len()
    }

    fn start_line(&mut self) {
        const SPACES: &str = match str::from_utf8(&[b' '; 2 * DEEPEST_INDENT]) {
            Ok(spaces) => spaces,
            Err(_) => "",
        };
        if std::mem::take(&mut self.wants_blank_line) {
            self.push("\n");
        }
        self.push(&SPACES[..2 * self.depth.min(DEEPEST_INDENT)]);
    }

    #[inline]
    fn mark(&mut self, span: Span) {
        if !span.is_none() {
            self.add_mark(span.start);
        }
    }

    pub(crate) fn mark_ours(&mut self) {
        if !self.printed.marks.is_empty() {
            self.add_mark(0);
        }
    }

    fn add_mark(&mut self, original: u32) {
        let generated = self.here() as u32;
        let marks = &mut self.printed.marks;
        marks.pop_if(|last| last.generated == generated);
        marks.push(Mark { generated, original });
    }

    fn separated<T>(&mut self, items: &[T], mut print: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.push(", ");
            }
            print(self, item);
        }
    }
}
