//! Prints a whole module: its imports, its statements with their annotations, and its exports.

use std::rc::Rc;

use polylisp_ir::{Export, Import, Imported, Module, Statement, Var};
use polylisp_syntax::{Name, Source, Span};

use crate::js::{Keyword, Stmt};
use crate::lower::{Destination, Lowering};
use crate::print::Printer;
use crate::survey::{Needs, Survey};

/// How a module's statements sit in the text around them.
#[derive(Default)]
pub struct Layout<'a> {
    /// Text that goes between the imports and the statements.
    pub preamble: &'a str,
    /// The names that the surrounding text declares or relies on.
    pub reserved: Vec<Name>,
    /// Top-level variables are `var`s, which other scripts can see.
    pub declares_globals: bool,
    /// The statements stand in a block rather than in a function or a file.
    pub in_block: bool,
    /// The source to show in comments above its JavaScript.
    pub annotations: Option<Rc<Source>>,
}

/// A module that has been surveyed and can be printed. Imports and exports are printed as an ES
/// module's; for any other format the caller rewrites them away first.
pub struct Emitter {
    lowering: Lowering,
    imports: Vec<Import>,
    exports: Vec<Export>,
    hoisted: Vec<Var>,
    body: Vec<Statement>,
}

impl Emitter {
    pub fn new(mut module: Module) -> Emitter {
        polylisp_ir::passes::pool_constants(&mut module);
        let survey = Survey::of(&module);
        let Module { variables, imports, exports, hoisted, body, .. } = module;
        Emitter { lowering: Lowering::new(variables, survey), imports, exports, hoisted, body }
    }

    pub fn needs(&self) -> &Needs {
        &self.lowering.survey.needs
    }

    pub fn print(mut self, layout: Layout, printer: &mut Printer) {
        self.lowering.names.reserved.extend(layout.reserved);
        self.lowering.declares_globals = layout.declares_globals;
        self.lowering.in_block = layout.in_block;
        for import in std::mem::take(&mut self.imports) {
            self.print_import(&import, printer);
        }
        printer.blank_line();
        printer.lines(layout.preamble);
        printer.blank_line();

        let mut statements = Vec::new();
        self.lowering.hoist(&self.hoisted, &mut statements);
        printer.statements(&statements);
        let mut annotations = layout.annotations.map(|source| Annotations { source, shown: 0 });
        for (index, Statement { expr, form }) in
            std::mem::take(&mut self.body).into_iter().enumerate()
        {
            if let Some(annotations) = &mut annotations {
                annotations.print_through(form, printer);
            }
            // What only this statement uses goes in a block, out of the way of the others.
            let is_private = !self.lowering.survey.declares[index]
                || (layout.declares_globals && !matches!(expr.kind, polylisp_ir::Kind::Let(..)));
            let opened = self.lowering.names.open();
            statements.clear();
            self.lowering.lower(expr, &Destination::Discard, &mut statements);
            if is_private {
                self.lowering.names.close(opened);
                if statements
                    .iter()
                    .any(|it| matches!(it, Stmt::Declare(Keyword::Const | Keyword::Let, _)))
                {
                    statements = vec![Stmt::Block(statements)];
                }
            }
            let stands_apart =
                annotations.is_none() && matches!(statements[..], [Stmt::Function(..)]);
            if stands_apart {
                printer.blank_line();
            }
            if form.is_none() && !statements.is_empty() {
                printer.mark_ours();
            }
            printer.statements(&statements);
            if stands_apart {
                printer.blank_line();
            }
        }
        if let Some(annotations) = &mut annotations {
            annotations.print_through(annotations.source.span(), printer);
        }
        self.print_exports(printer);
    }

    fn print_import(&mut self, import: &Import, printer: &mut Printer) {
        let mut named = Vec::new();
        for (imported, var) in &import.bindings {
            let name = self.lowering.declare(*var);
            match imported {
                Imported::Name(theirs) => named.push((theirs.clone(), name)),
                Imported::Namespace => {
                    printer.import_namespace(&name, &import.specifier, import.span)
                }
            }
        }
        if !named.is_empty() || import.bindings.is_empty() {
            printer.import_names(&named, &import.specifier, import.span);
        }
    }

    fn print_exports(&self, printer: &mut Printer) {
        if !self.exports.is_empty() {
            let name = |export: &Export| (self.lowering.name_of(export.var), export.name.clone());
            printer.blank_line();
            printer.export_names(&self.exports.iter().map(name).collect::<Vec<_>>());
        }
    }
}

struct Annotations {
    source: Rc<Source>,
    /// How much of the source has been shown.
    shown: usize,
}

impl Annotations {
    /// Shows the source up to the end of `form`, with the comments before it and on its last line.
    fn print_through(&mut self, form: Span, printer: &mut Printer) {
        let text = self.source.text();
        let mut end = self.source.index(form.end);
        if form.is_none() || end <= self.shown {
            return;
        }
        if text[end..].trim_start_matches([' ', '\t']).starts_with(';') {
            end += text[end..].find('\n').unwrap_or(text.len() - end);
        }
        printer.blank_line();
        printer.comment(text[self.shown..end].trim_start_matches([' ', '\t']));
        self.shown = end;
    }
}
