//! Leads from a place in generated JavaScript back to the Lisp that it came from.

use polylisp_emit::Printed;
use polylisp_syntax::{Name, Span};

/// JavaScript that an engine has been given.
pub struct Script(Printed);

/// One line of a stack trace, in Lisp terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Empty, at the start of the form.
    pub span: Span,
    pub function: Option<Name>,
}

impl Script {
    pub(crate) fn new(printed: Printed) -> Script {
        Script(printed)
    }

    pub fn code(&self) -> &str {
        &self.0.code
    }

    /// The byte at a line and a UTF-16 column, both from 0.
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        let mut lines = self.code().split_inclusive('\n');
        let start: usize = lines.by_ref().take(line).map(str::len).sum();
        let text = lines.next()?;
        let mut units = 0;
        let within = text.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > column
        });
        Some(start + within.map_or(text.len() - 1, |(index, _)| index))
    }

    /// Where a byte of the code came from; `None` if it is ours.
    pub fn frame(&self, offset: usize) -> Option<Frame> {
        let offset = u32::try_from(offset).ok()?;
        let Printed { marks, functions, .. } = &self.0;
        let mark = marks[..marks.partition_point(|mark| mark.generated <= offset)].last()?;
        let innermost = functions.iter().find(|function| function.generated.contains(&offset));
        // A function with no mark of its own was written by the compiler.
        let is_ours = innermost.is_some_and(|function| {
            let first = marks.partition_point(|mark| mark.generated < function.generated.start);
            marks.get(first).is_none_or(|mark| mark.generated >= function.generated.end)
        });
        let span = Span { start: mark.original, end: mark.original };
        let function = innermost.and_then(|function| function.title.clone());
        (!span.is_none() && !is_ours).then_some(Frame { span, function })
    }
}
