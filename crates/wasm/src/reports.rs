//! Errors and places, as data.

use polylisp_compiler::Compiler;
use polylisp_compiler::dialect::{Failure, Json};
use polylisp_compiler::syntax::{Diagnostic, Severity, Span};

use crate::commands::{list, source, text};

/// No more diagnostics than this are worth reading, or the time to lay them out.
const MOST_DIAGNOSTICS: usize = 100;

pub fn reply(compiler: &Compiler, outcome: Result<Json, Failure>) -> Json {
    let (value, errors) = match outcome {
        Ok(value) => (value, Vec::new()),
        Err(Failure::Errors(errors)) => (Json::Null, errors),
        Err(Failure::Fault(fault)) => {
            (Json::Null, vec![Diagnostic::error(Span::NONE, fault.to_string())])
        }
    };
    let warnings = compiler.take_warnings();
    let all = errors.iter().chain(&warnings).take(MOST_DIAGNOSTICS);
    Json::object([("value", value), ("diagnostics", list(all, |it| describe(compiler, it)))])
}

/// A span in the form that [`report`] takes back.
pub fn span(span: Span) -> Json {
    list([span.start, span.end], Json::from)
}

/// The diagnostic for a `message` about the span `at`, after reading the file at `path`, if any.
pub fn report(compiler: &Compiler, command: &Json) -> Json {
    if command.get("path").as_str().is_some() {
        _ = source(compiler, command);
    }
    let mut ends = command.get("at").items().iter().filter_map(Json::as_number);
    let mut end = || ends.next().unwrap_or_default() as u32;
    let span = Span { start: end(), end: end() };
    describe(compiler, &Diagnostic::error(span, text(command, "message")))
}

/// Where a `line` and a `column` of a chunk, both from 0, came from.
pub fn locate(compiler: &Compiler, command: &Json) -> Option<Json> {
    let number = |key| command.get(key).as_number().map(|number| number as usize);
    let script = compiler.script(text(command, "script"))?;
    let frame = script.frame(script.offset(number("line")?, number("column")?)?)?;
    Some(Json::object([
        ("at", span(frame.span)),
        ("place", compiler.sources().describe(frame.span)?.into()),
        ("name", frame.function.as_deref().map_or(Json::Null, Json::from)),
    ]))
}

fn describe(compiler: &Compiler, diagnostic: &Diagnostic) -> Json {
    let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
    let mut fields = vec![
        ("severity", severity.into()),
        ("message", diagnostic.message.as_str().into()),
        ("notes", list(&diagnostic.notes, |note| note.as_str().into())),
        ("report", compiler.render(diagnostic, false).into()),
    ];
    fields.extend(diagnostic.help.as_deref().map(|help| ("help", help.into())));
    if let Some(source) = compiler.sources().find(diagnostic.span.start) {
        let Span { start, end } = diagnostic.span;
        let (start, end) = (source.position(start), source.position(end.max(start)));
        fields.extend([
            ("file", (&*source.path().to_string_lossy()).into()),
            ("line", start.line.into()),
            ("column", start.column.into()),
            ("endLine", end.line.into()),
            ("endColumn", end.column.into()),
            ("lineText", source.line(start.line as usize - 1).into()),
        ]);
    }
    Json::Object(fields.into_iter().map(|(key, value)| (key.into(), value)).collect())
}
