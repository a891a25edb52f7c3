//! The compiler beside a running program: the REPL, and requests such as `eval`.

use std::cell::RefCell;
use std::rc::Rc;

use polylisp_dialect::{Context, Echo, Failure, Fault, Json, Session};
use polylisp_ir::Expr;
use polylisp_syntax::Source;

use crate::expand::{Expanded, Expander};
use crate::lower::Target;
use crate::node::Node;
use crate::stage::Stage;

#[derive(Default)]
pub struct DaxSession {
    stage: RefCell<Stage>,
}

impl DaxSession {
    /// Requests made during `work` go straight to its expander, so the stage is free otherwise.
    fn with<T>(
        &self,
        context: &dyn Context,
        work: impl FnOnce(&mut Expander) -> Expanded<T>,
    ) -> Expanded<T> {
        let busy = |_| Fault::Broken("the Dax compiler is in the middle of another form".into());
        let mut stage = self.stage.try_borrow_mut().map_err(busy)?;
        work(&mut Expander { stage: &mut stage, context })
    }

    fn run(&self, form: Node, echoes: bool, context: &dyn Context) -> Expanded {
        let echoes = echoes && form.head() != Some("define-global");
        let mut module =
            self.with(context, |expander| expander.compile(vec![form], Target::Entry))?;
        if let Some(last) = module.body.last_mut().filter(|_| echoes) {
            last.expr = Expr::helper("$echo").call([last.expr.take()]);
        }
        Ok(context.run(module, None)?)
    }
}

impl Session for DaxSession {
    fn enter(&self, source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
        let read = |expander: &mut Expander| {
            expander.catch_up()?;
            Ok((expander.read(source)?.into_iter(), expander.stage.has_custom_reader))
        };
        let (mut forms, mut is_custom) = self.with(context, read)?;
        while let Some(form) = forms.next() {
            let (end, is_last) = (source.index(form.span.end), forms.len() == 0);
            self.run(form, echo == Echo::Each || (echo == Echo::Last && is_last), context)?;
            if is_last {
                break;
            }
            self.with(context, |expander| {
                expander.catch_up()?;
                if expander.stage.has_custom_reader && !std::mem::replace(&mut is_custom, true) {
                    forms = expander.read_on_host(source, end)?.into_iter();
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn serve(&self, message: Json, context: &dyn Context) -> Result<Json, Failure> {
        self.with(context, |expander| expander.serve(&message))
    }

    fn prompt(&self) -> String {
        "> ".into()
    }

    fn names(&self) -> Vec<String> {
        let Ok(stage) = self.stage.try_borrow() else { return Vec::new() };
        stage.environment.top_names().map(|name| name.to_string()).collect()
    }
}
