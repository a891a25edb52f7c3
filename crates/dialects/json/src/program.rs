//! The stages in order, for a file and for the entries of a session.

use std::cell::RefCell;
use std::rc::Rc;

use polylisp_dialect::{Context, Echo, Failure, Json, Session, Settings, hosted};
use polylisp_ir::{Expr, Module};
use polylisp_syntax::{Source, Span, Text};

use crate::embedded;
use crate::expand::{Expander, Meaning};
use crate::inline::inline;
use crate::macros::Macro;
use crate::natives::{self, NATIVES};
use crate::reader::read;
use crate::top_level::{Meanings, TopLevel};

pub fn compile(source: &Source, context: &dyn Context) -> Result<Module, Failure> {
    let mut expander = Expander::new(context, TopLevel::default());
    read(source)?.iter().try_for_each(|form| expander.statement(form))?;
    let body = expander.finish()?;
    let mut module = Module { variables: expander.variables, body, ..Module::default() };
    let top_level = hosted::TopLevel::Variables;
    for (name, value) in hosted::resolve(&mut module, top_level, |free| built_in(free.name)) {
        hosted::export(&mut module, &name, value);
    }
    let mut unbound = Vec::new();
    finish(&mut module, context.settings(), &mut |name, span| {
        unbound.push((name.as_str().into(), span))
    });
    let natives = NATIVES.iter().map(natives::Native::name);
    hosted::warn_of_unbound(
        &unbound,
        "is not a function here",
        &module.variables,
        natives,
        context,
    );
    Ok(module)
}

/// What a name that the program has not defined means: a native, or else the string itself.
pub fn built_in(name: &str) -> Expr {
    natives::find(name).map_or_else(|| Expr::text(Text::from_stored(name)), natives::Native::value)
}

/// The stages after names are bound. `calls_string` hears of each call that is sure to fail.
pub fn finish(module: &mut Module, settings: &Settings, calls_string: &mut dyn FnMut(&Text, Span)) {
    inline(module, settings.step_budget.is_some(), calls_string);
    hosted::finish(module, settings, &["$apply"]);
}

/// A session. Its top-level definitions live in the running program, where later entries find them.
#[derive(Default)]
pub struct Repl {
    meanings: RefCell<Meanings>,
}

impl Session for Repl {
    fn enter(&self, source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
        let top = TopLevel::lasting(self.meanings.borrow().clone());
        let mut expander = Expander::new(context, top);
        let mut ends = Vec::new();
        for form in read(source)? {
            expander.statement(&form)?;
            ends.push(expander.top.count() - 1);
        }
        let mut body = expander.finish()?;
        for &index in ends.iter().rev().take(hosted::echoed(echo)) {
            body[index].expr = Expr::helper("$print").call([body[index].expr.take()]);
        }

        let mut module = Module { variables: expander.variables, body, ..Module::default() };
        hosted::resolve(&mut module, hosted::TopLevel::Lasting, |free| {
            hosted::lasting(free.name, built_in(free.name))
        });
        finish(&mut module, context.settings(), &mut |_, _| {});
        let mut meanings = expander.top.meanings;
        for (name, meaning) in &mut meanings {
            if let Meaning::Macro(definition) = meaning {
                *definition = Macro::named(name);
            }
        }
        self.meanings.replace(meanings);
        Ok(context.run(module, None)?)
    }

    /// The requests of the npm package's API.
    fn serve(&self, message: Json, context: &dyn Context) -> Result<Json, Failure> {
        match message.get("read").as_str() {
            Some(text) => embedded::outline(text),
            None => embedded::compile(message.get("shape"), context),
        }
    }

    fn prompt(&self) -> String {
        "> ".into()
    }

    fn names(&self) -> Vec<String> {
        self.meanings.borrow().keys().map(|name| name.to_string()).collect()
    }
}
