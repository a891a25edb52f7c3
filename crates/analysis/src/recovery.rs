//! Blanks out the top-level forms that cannot be read, so that the rest of a file can be compiled
//! while one form is being written.

use polylisp_compiler::dialect::Dialect;
use polylisp_compiler::syntax::{Diagnostic, Form, Source, Sources, Span, read};

/// The reader reports one unclosed bracket at a time.
const MOST_ROUNDS: usize = 10;

#[derive(Default)]
pub struct Recovery {
    pub errors: Vec<Diagnostic>,
    pub blanked: Vec<Span>,
    /// As long as the source, and with the same lines; `None` if nothing readable is left.
    pub text: Option<String>,
}

/// `source` must be the first of its [`Sources`].
pub fn recover(dialect: &dyn Dialect, source: &Source) -> Recovery {
    let mut recovery = Recovery::default();
    let mut text = source.text().to_owned();
    for _ in 0..MOST_ROUNDS {
        let Ok(attempt) = Sources::default().add("", text.as_str()) else { break };
        let reading = read(dialect.language().lexicon, &attempt);
        if reading.errors.is_empty() {
            recovery.text = Some(text);
            return recovery;
        }
        let in_margin = |&index: &usize| index == 0 || text.as_bytes()[index - 1] == b'\n';
        let start = |form: &Form| attempt.index(form.span.start);
        let starts: Vec<usize> = reading.forms.iter().map(start).filter(in_margin).collect();
        for error in reading.errors {
            // What follows a stray bracket looks like top-level forms, but is not in the margin.
            let next = starts.partition_point(|&start| start <= attempt.index(error.span.start));
            let from = next.checked_sub(1).map_or(0, |previous| starts[previous]);
            let to = starts.get(next).map_or(text.len(), |&start| start);
            let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
            let blanks: String = text[from..to].bytes().map(blank).collect();
            text.replace_range(from..to, &blanks);
            recovery.blanked.push(attempt.span_of(from, to));
            recovery.errors.push(error);
        }
    }
    recovery.blanked.push(source.span());
    recovery
}
