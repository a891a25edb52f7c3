//! Shows a diagnostic with its source lines.

use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use polylisp_syntax::{Diagnostic, Severity, Source, Sources, Span};

/// Longer lines are not shown, only named.
const LONGEST_LINE: usize = 10_000;

/// A marked range of one line.
struct Marked<'a> {
    source: Rc<Source>,
    line: usize,
    range: Range<usize>,
    label: Option<&'a str>,
}

/// Marks only the first line of a span, since a form may run to pages.
fn marked<'a>(sources: &Sources, span: Span, label: Option<&'a str>) -> Option<Marked<'a>> {
    let source = sources.find(span.start)?;
    let start = source.text().floor_char_boundary(source.index(span.start));
    let line = source.line_of(start);
    let line_end = source.line_starts()[line] as usize + source.line(line).len();
    let end = source.text().floor_char_boundary(source.index(span.end)).clamp(start, line_end);
    Some(Marked { source, line, range: start..end, label })
}

pub(crate) fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(diagnostic.message.as_str()));

    let labels = diagnostic.labels.iter().map(|label| (label.span, Some(label.text.as_str())));
    let spans = [(diagnostic.span, None)].into_iter().chain(labels);
    let marks: Vec<Marked> =
        spans.filter_map(|(span, label)| marked(sources, span, label)).collect();
    for marks in marks.chunk_by(|left, right| Rc::ptr_eq(&left.source, &right.source)) {
        let source = &marks[0].source;
        let path = source.path().to_string_lossy();
        if marks.iter().any(|mark| source.line(mark.line).len() > LONGEST_LINE) {
            let place = source.position(source.span_of(marks[0].range.start, 0).start);
            group = group.element(
                Origin::path(path).line(place.line as usize).char_column(place.column as usize),
            );
            continue;
        }
        let first = marks.iter().map(|mark| mark.line).min().unwrap_or(0);
        let last = marks.iter().map(|mark| mark.line).max().unwrap_or(0);
        let from = source.line_starts()[first] as usize;
        let to = source.line_starts()[last] as usize + source.line(last).len();
        let annotations = marks.iter().map(|mark| {
            let kind = if mark.label.is_some() {
                AnnotationKind::Context
            } else {
                AnnotationKind::Primary
            };
            kind.span(mark.range.start - from..mark.range.end - from).label(mark.label)
        });
        let snippet = Snippet::source(&source.text()[from..to]).line_start(first + 1).path(path);
        group = group.element(snippet.annotations(annotations));
    }
    group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note.as_str())));
    group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help.as_str())));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}
