//! Compiles a whole file.

use polylisp_dialect::{Context, Failure};
use polylisp_ir::{Expr, Interface, Module, Statement};
use polylisp_syntax::{Form, FormKind, Source, Span, read};

use crate::builtins::TABLE;
use crate::expander::{Call, Expander};
use crate::forms::{binding, modules};
use crate::lexicon::Tokens;
use crate::underscore::use_underscore;

pub fn compile(source: &Source, context: &dyn Context) -> Result<Module, Failure> {
    let reading = read(&Tokens, source);
    Failure::check(reading.errors)?;
    let mut expander = Expander::new(source, context);
    expander.module.interface = Interface::Script;
    expander.module.annotated = true;
    expander.module.hoisted = binding::hoist(&mut expander, &reading.forms);
    for name in TABLE.iter().filter(|entry| entry.yields).map(|entry| entry.doc.names[0]) {
        if source.text().contains(name) && reading.forms.iter().any(|form| sets(form, name)) {
            expander.own_globals.insert(name.into());
        }
    }
    if context.settings().underscore {
        let expr = use_underscore(source.span());
        expander.module.body.push(Statement { expr, form: Span::NONE });
    }

    // Imports are bound before anything else, as in JavaScript.
    let mut linked = vec![false; reading.forms.len()];
    for (name, link) in
        [("import", modules::import as fn(&mut Expander, Call) -> _), ("export", modules::export)]
    {
        let is_built_in = expander.builtin(name).is_some();
        for (form, linked) in reading.forms.iter().zip(&mut linked) {
            if let Some((_, arguments)) =
                form.as_call().filter(|call| is_built_in && call.0 == name)
            {
                let outcome = link(&mut expander, Call { name, arguments, span: form.span });
                expander.errors.extend(outcome.err());
                *linked = true;
            }
        }
    }
    for (form, is_linked) in reading.forms.into_iter().zip(linked) {
        let expr = if is_linked { Expr::UNDEFINED } else { expander.expr(&form) };
        expander.module.body.push(Statement { expr, form: form.span });
    }
    expander.finish().map_err(Failure::Errors)
}

/// Whether `(set name ...)` occurs anywhere in the form.
fn sets(form: &Form, name: &str) -> bool {
    matches!(form.as_call(), Some(("set", [place, _])) if place.as_symbol().is_some_and(|it| it == name))
        || matches!(&form.kind, FormKind::List(_, items) if items.iter().any(|item| sets(item, name)))
}
