//! `import` and `export` declarations.

use polylisp_syntax::{Name, Span, Text};

use super::Printer;
use crate::identifier::is_identifier;

impl Printer {
    pub(crate) fn import_namespace(&mut self, name: &str, specifier: &Text, span: Span) {
        self.mark(span);
        self.push("import * as ");
        self.push(name);
        self.push(" from ");
        self.specifier(specifier);
    }

    /// Each pair is the other module's name and ours.
    pub(crate) fn import_names(&mut self, names: &[(Text, Name)], specifier: &Text, span: Span) {
        self.mark(span);
        self.push("import ");
        if !names.is_empty() {
            self.push("{ ");
            self.separated(names, |printer, (theirs, ours)| {
                if theirs.as_str() != ours {
                    printer.outer_name(theirs);
                    printer.push(" as ");
                }
                printer.push(ours);
            });
            self.push(" } from ");
        }
        self.specifier(specifier);
    }

    /// Each pair is our name and the one that others import.
    pub(crate) fn export_names(&mut self, names: &[(Name, Text)]) {
        const MOST_ON_ONE_LINE: usize = 2;
        let is_short = names.len() <= MOST_ON_ONE_LINE;
        self.start_line();
        self.mark_ours();
        self.push("export {");
        for (index, (ours, theirs)) in names.iter().enumerate() {
            self.push(if is_short { " " } else { "\n  " });
            self.push(ours);
            if theirs.as_str() != ours {
                self.push(" as ");
                self.outer_name(theirs);
            }
            self.push(if is_short && index + 1 == names.len() { "" } else { "," });
        }
        self.push(if is_short { " };\n" } else { "\n};\n" });
    }

    fn outer_name(&mut self, name: &Text) {
        if is_identifier(name.as_str()) {
            self.push(name.as_str());
        } else {
            name.write_quoted(&mut self.printed.code);
        }
    }

    fn specifier(&mut self, specifier: &Text) {
        specifier.write_quoted(&mut self.printed.code);
        self.push(";\n");
    }
}
