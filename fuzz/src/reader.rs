//! Tokens cover the text, forms lie within one another, and each error can be shown at its place.

use polylisp_analysis::Document;
use polylisp_compiler::dialect_named;
use polylisp_compiler::syntax::{Form, FormKind, Source, Span, read, tokens};

use crate::compiler::{assert_placed, compiler};

pub fn check(language: &str, bytes: &[u8]) {
    let (dialect, compiler) = (dialect_named(language).unwrap(), compiler());
    let lexicon = dialect.language().lexicon;
    let source = match compiler.sources().add_bytes("main.lisp", bytes.to_vec()) {
        Ok(source) => source,
        Err(error) => return assert_placed(&compiler, &error),
    };

    let mut end = source.span().start;
    for (_, span) in tokens(lexicon, &source) {
        assert!(span.start == end && span.end > end, "a token at {span:?} follows one at {end}");
        end = span.end;
    }
    assert_eq!(end, source.span().end);

    let reading = read(lexicon, &source);
    assert_within(&reading.forms, source.span(), &source);
    assert!(!reading.unfinished || !reading.errors.is_empty());
    let errors = match reading.errors {
        errors if errors.is_empty() => dialect.editing().syntax_errors(&source),
        errors => errors,
    };
    // Rendering is slow, and the search reaches the errors between by way of shorter inputs.
    errors.first().into_iter().chain(errors.last()).for_each(|it| assert_placed(&compiler, it));

    // An editor asks for this after every key, whatever the errors.
    Document::of(&source, dialect);
}

fn assert_within(forms: &[Form], whole: Span, source: &Source) {
    for Form { kind, span } in forms.iter().filter(|form| !form.span.is_none()) {
        assert!(whole.start <= span.start && span.end <= whole.end, "{span:?} leaves {whole:?}");
        assert!(!source.slice(*span).is_empty(), "{span:?} is empty, or cuts a character");
        if let FormKind::List(_, items) = kind {
            assert_within(items, *span, source);
        }
    }
}
