//! The REPL, where top-level definitions are globals.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use polylisp_dialect::{Context, Echo, Failure, Session};
use polylisp_ir::{Expr, Interface, Module, Statement, Variables};
use polylisp_syntax::{Form, Name, Source, Span, read};
use rustc_hash::FxHashSet;

use crate::expander::{Call, Expander};
use crate::forms::{binding, modules};
use crate::lexicon::Tokens;
use crate::underscore::use_underscore;

#[derive(Default)]
pub struct Repl {
    defined: RefCell<FxHashSet<Name>>,
    has_started: Cell<bool>,
}

impl Repl {
    fn expand(
        &self,
        form: &Form,
        source: &Source,
        context: &dyn Context,
    ) -> Result<Module, Failure> {
        let mut expander = Expander::new(source, context);
        expander.is_interactive = true;
        expander.module.interface = Interface::Script;
        expander.own_globals = self.defined.borrow().clone();
        let mut declared = Vec::new();
        binding::each_definition(std::slice::from_ref(form), &mut |name| {
            declared.extend(expander.spelling(name))
        });
        declared.retain(|spelling| expander.own_globals.insert(spelling.name.clone()));

        let expr = match form.as_call() {
            Some((name @ "import", arguments)) if expander.builtin(name).is_some() => {
                modules::import_now(&mut expander, Call { name, arguments, span: form.span })?
            }
            _ => expander.expr(form),
        };
        // As in a file, a definition exists from the start, which matters if the form reads it.
        for spelling in declared {
            let mut uses = 0;
            expr.contains(&mut |inner| {
                uses += usize::from(inner.as_global() == Some(&spelling.identifier));
                false
            });
            if uses != 1 {
                let global = Expr::global("globalThis").property(spelling.identifier);
                expander
                    .module
                    .body
                    .push(Statement { expr: global.clone().assign(global), form: Span::NONE });
            }
        }
        expander.module.body.push(Statement { expr, form: form.span });
        let defined = std::mem::take(&mut expander.own_globals);
        let module = expander.finish().map_err(Failure::Errors)?;
        self.defined.replace(defined);
        Ok(module)
    }
}

impl Session for Repl {
    fn enter(&self, source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
        let run = |expr| context.run(Module::of(Variables::default(), expr), None);
        if !self.has_started.replace(true) && context.settings().underscore {
            run(use_underscore(Span::NONE))?;
        }
        let forms = read(&Tokens, source).finish()?;
        for (index, form) in forms.iter().enumerate() {
            let mut module = self.expand(form, source, context)?;
            if context.settings().debug {
                let shown = format!("js: {}", context.print(module.clone())?.trim_end());
                run(Expr::global("console").property("log").call([Expr::text(shown)]))?;
            }
            let is_echoed = echo == Echo::Each || (echo == Echo::Last && index + 1 == forms.len());
            if let Some(last) = module.body.last_mut().filter(|_| is_echoed) {
                last.expr = Expr::helper("$echo").call([last.expr.take()]);
            }
            context.run(module, None)?;
        }
        Ok(())
    }

    fn prompt(&self) -> String {
        "hcl> ".into()
    }

    fn names(&self) -> Vec<String> {
        self.defined.borrow().iter().map(Name::to_string).collect()
    }
}
