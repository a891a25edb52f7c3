//! Formatting keeps every form and comment on its line, and formatting again changes nothing.

use polylisp_compiler::syntax::{Form, FormKind, Lexicon, Source, Sources, Span, Token};
use polylisp_compiler::syntax::{read, tokens};
use polylisp_format::{format, save_like};

use crate::input::Input;

pub fn check(input: &[u8]) {
    let Some(input) = Input::parse(input) else { return };
    let Some((before, saved)) = format_file(&input) else { return };
    let Some((after, again)) = format_file(&Input { bytes: &saved, ..input }) else {
        panic!("this can no longer be read:\n{}", String::from_utf8_lossy(&saved));
    };
    assert_eq!(before, after);
    assert!(saved == again, "this does not settle:\n{}", String::from_utf8_lossy(&saved));
}

/// The forms, and each token and comment with its line.
type Contents = (String, Vec<(usize, String)>);

/// What a file holds, and the bytes that `polylisp fmt` would save.
fn format_file(input: &Input) -> Option<(Contents, Vec<u8>)> {
    let source = input.source(&Sources::default())?;
    let saved = save_like(&format(input.dialect, &source).ok()?, input.bytes, source.encoding);
    Some((contents(input.dialect.language().lexicon, &source), saved))
}

fn contents(lexicon: &dyn Lexicon, source: &Source) -> Contents {
    let mut forms = read(lexicon, source).forms;
    forget_places(&mut forms);
    let written = tokens(lexicon, source).filter(|(token, _)| *token != Ok(Token::Space));
    let placed = |(_, span): (_, Span)| {
        (source.line_of(source.index(span.start)), source.slice(span).to_owned())
    };
    (format!("{forms:?}"), written.map(placed).collect())
}

fn forget_places(forms: &mut [Form]) {
    for form in forms {
        form.span = Span::NONE;
        if let FormKind::List(_, items) = &mut form.kind {
            forget_places(items);
        }
    }
}
