//! Asks the dialect where the items of each list go, and ties each line to that place.

use polylisp_dialect::editing::{Editing, Indent, List};
use polylisp_syntax::{Bracket, Form, FormKind, Source};

use crate::lines::{Anchor, Line};

pub fn anchor(lines: &mut [Line], forms: &[Form], editing: &dyn Editing, source: &Source) {
    let mut layout = Layout { lines, next: 0, editing, source };
    for form in forms {
        layout.settle(layout.start(form), Anchor::Margin);
        layout.form(form, None);
    }
}

/// Goes through the forms and the lines together, in the order of the text.
struct Layout<'a> {
    lines: &'a mut [Line],
    /// The first line that has not been placed.
    next: usize,
    editing: &'a dyn Editing,
    source: &'a Source,
}

impl Layout<'_> {
    fn start(&self, form: &Form) -> usize {
        self.source.index(form.span.start)
    }

    fn has_line_up_to(&self, place: usize) -> bool {
        self.lines.get(self.next).is_some_and(|line| line.start <= place)
    }

    /// Places the lines that start at or before `place`.
    fn settle(&mut self, place: usize, anchor: Anchor) {
        while self.has_line_up_to(place) {
            let line = &mut self.lines[self.next];
            if line.anchor == Anchor::Margin {
                line.anchor = anchor;
            }
            self.next += 1;
        }
    }

    fn form(&mut self, form: &Form, parent: Option<(&str, usize)>) {
        let (start, last) = (self.start(form), self.source.index(form.span.end) - 1);
        if !self.has_line_up_to(last) {
            return;
        }
        if let FormKind::List(bracket, items) = &form.kind {
            let head = items.first().and_then(Form::as_symbol).map_or("", |name| name);
            // A prefix or a member makes a list that has no brackets of its own.
            if items.first().is_none_or(|first| first.span.start > form.span.start) {
                return self.list(*bracket, items, (start, last), head, parent);
            }
            for (index, item) in items.iter().enumerate().filter(|(_, it)| !it.span.is_none()) {
                self.settle(self.start(item), Anchor::Place(start, 2));
                self.form(item, Some((head, index)));
            }
        }
        self.settle(last, Anchor::Place(start, 2));
    }

    fn list(
        &mut self,
        bracket: Bracket,
        items: &[Form],
        (open, close): (usize, usize),
        head: &str,
        parent: Option<(&str, usize)>,
    ) {
        let mut before = open;
        let starts_line = |item: &Form| {
            let gap = &self.source.text()[before..self.start(item)];
            before = self.source.index(item.span.end);
            gap.contains('\n')
        };
        let starts_line: Vec<bool> = items.iter().map(starts_line).collect();
        let plan = self.editing.indent(&List { bracket, items, starts_line: &starts_line, parent });

        // Comments after the last item go under the last line.
        let mut latest = Anchor::Place(open, if bracket == Bracket::Round { 2 } else { 1 });
        for (index, item) in items.iter().enumerate() {
            if starts_line[index] {
                latest = match plan.get(index) {
                    Some(&Indent::Bracket(more)) => Anchor::Place(open, more),
                    Some(&Indent::Line(more)) => Anchor::LineOf(open, more),
                    Some(&Indent::Item(earlier, more)) if earlier < index => {
                        Anchor::Place(self.start(&items[earlier]), more)
                    }
                    _ => Anchor::Place(open, 1),
                };
            }
            self.settle(self.start(item), latest);
            self.form(item, Some((head, index)));
        }
        if items.is_empty() {
            latest = Anchor::LineOf(open, 2);
        }
        self.settle(close - 1, latest);
        let hangs = matches!(latest, Anchor::LineOf(..));
        self.settle(close, if hangs { Anchor::LineOf(open, 0) } else { Anchor::Place(open, 0) });
    }
}
