//! The stages in order, for a file and for the entries of a session.

use std::cell::RefCell;
use std::mem::take;
use std::rc::Rc;

use polylisp_dialect::hosted::{self, Free, TopLevel};
use polylisp_dialect::{Context, Echo, Failure, Json, Session};
use polylisp_ir::{Expr, Kind, Module, Statement};
use polylisp_syntax::{Diagnostic, Form, Name, Source, Span, read};

use crate::expand::Expander;
use crate::inline::inline;
use crate::lexicon::Tokens;
use crate::{embedded, library, syntax_tree};

pub fn compile(source: &Source, context: &dyn Context) -> Result<Module, Failure> {
    let mut module = expand(&mut Expander::default(), &forms_of(source)?)?;
    let mut unbound = Vec::new();
    let definitions = hosted::resolve(&mut module, TopLevel::Variables, |free| {
        library::value(free.name).unwrap_or_else(|| {
            if free.is_certain {
                unbound.push((free.name.clone(), free.span));
            }
            failing(&free)
        })
    });
    warn(&module, &unbound, context);
    inline(&mut module);
    for (name, value) in definitions {
        hosted::export(&mut module, &name, Expr::helper("$export").call([value]));
    }
    hosted::finish(&mut module, context.settings(), &[]);
    Ok(module)
}

fn forms_of(source: &Source) -> Result<Vec<Form>, Failure> {
    let reading = read(&Tokens, source);
    Failure::check(reading.errors)?;
    Ok(reading.forms)
}

fn expand(expander: &mut Expander, forms: &[Form]) -> Result<Module, Failure> {
    let statement = |form: &Form| Statement { expr: expander.expand(form), form: form.span };
    let body = forms.iter().map(statement).collect();
    let module = Module { variables: take(&mut expander.variables), body, ..Module::default() };
    Failure::check(take(&mut expander.errors))?;
    Ok(module)
}

fn failing(free: &Free) -> Expr {
    Expr::helper("$unbound").call([Expr::text(free.name.as_str())]).at(free.span)
}

/// Reports what will fail if it is reached.
fn warn(module: &Module, unbound: &[(Name, Span)], context: &dyn Context) {
    let builtins = library::builtins().map(|builtin| builtin.names[0]);
    hosted::warn_of_unbound(unbound, "is not defined here", &module.variables, builtins, context);
    for statement in &module.body {
        statement.expr.contains(&mut |expr| {
            if matches!(&expr.kind, Kind::Call(callee, _) if callee.as_helper() == Some("$locked"))
            {
                let message = "a standard name cannot be defined at the top level";
                context.warn(Diagnostic::warning(expr.span, message));
            }
            false
        });
    }
}

/// A session. Its top-level definitions live in the running program, where later entries find them.
#[derive(Default)]
pub struct Repl {
    expander: RefCell<Expander>,
    names: RefCell<Vec<String>>,
}

impl Session for Repl {
    fn enter(&self, source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
        let mut module = expand(&mut self.expander.borrow_mut(), &forms_of(source)?)?;
        for statement in module.body.iter_mut().rev().take(hosted::echoed(echo)) {
            statement.expr = Expr::helper("$echo").call([statement.expr.take()]).at(statement.form);
        }
        hosted::resolve(&mut module, TopLevel::Lasting, |free| {
            let built_in = library::value(free.name).unwrap_or_else(|| failing(&free));
            if library::is_locked(free.name) {
                built_in
            } else {
                hosted::lasting(free.name, built_in)
            }
        });
        inline(&mut module);
        hosted::finish(&mut module, context.settings(), &[]);
        context.run(module, None)?;
        if context.settings().interactive {
            let names = context.call("$definedNames", Json::Null, None)?;
            let names = names.items().iter().filter_map(Json::as_str);
            self.names.replace(names.map(String::from).collect());
        }
        Ok(())
    }

    /// The requests of the npm package's API.
    fn serve(&self, message: Json, context: &dyn Context) -> Result<Json, Failure> {
        match (message.get("read").as_str(), message.get("scan").as_str()) {
            (Some(text), _) => syntax_tree::read(text),
            (_, Some(text)) => syntax_tree::scan(text),
            _ => embedded::compile(message.get("shapes"), message.get("hidden"), context),
        }
    }

    fn prompt(&self) -> String {
        "> ".into()
    }

    fn names(&self) -> Vec<String> {
        self.names.borrow().clone()
    }
}
