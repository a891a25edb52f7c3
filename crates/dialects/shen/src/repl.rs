//! The compiler's side of a running program or REPL: numbered entries and their history.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use polylisp_dialect::{Context, Echo, Failure, Json, Session};
use polylisp_klambda::kernel;
use polylisp_syntax::{Diagnostic, Source};

use crate::session::Service;

#[derive(Default)]
pub(crate) struct Repl {
    service: Service,
    history: RefCell<Vec<Rc<Source>>>,
    has_started: Cell<bool>,
    is_checking: Cell<bool>,
    names: RefCell<Vec<String>>,
}

impl Session for Repl {
    fn enter(&self, source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
        if context.settings().kernel.is_some() {
            return kernel::enter(source, echo, context);
        }
        if !self.has_started.replace(true) && context.settings().type_check {
            context.call("$startChecking", Json::Null, None)?;
        }
        let mut source = source.clone();
        if echo == Echo::Each {
            let Some(meant) = self.recall(&source, context)? else { return Ok(()) };
            self.history.borrow_mut().push(meant.clone());
            source = meant;
        }
        let outcome = run(&source, echo, context);
        if context.settings().interactive
            && let Ok(state) = context.call("$replState", Json::Null, None)
        {
            self.is_checking.set(*state.get("checks") == Json::Bool(true));
            let names = state.get("names").items().iter().filter_map(Json::as_str);
            self.names.replace(names.map(String::from).collect());
        }
        outcome
    }

    fn serve(&self, message: Json, context: &dyn Context) -> Result<Json, Failure> {
        if context.settings().kernel.is_some() {
            return kernel::serve(message, context);
        }
        self.service.serve(&message, context)
    }

    fn prompt(&self) -> String {
        let sign = if self.is_checking.get() { '+' } else { '-' };
        format!("({}{sign}) ", self.history.borrow().len())
    }

    fn names(&self) -> Vec<String> {
        self.names.borrow().clone()
    }
}

impl Repl {
    /// The entry to run. `!!`, `!N` and `!prefix` repeat an earlier one; `%prefix` only lists some.
    fn recall(
        &self,
        source: &Rc<Source>,
        context: &dyn Context,
    ) -> Result<Option<Rc<Source>>, Failure> {
        let Some((mark @ ("!" | "%"), key)) = source.text().trim().split_at_checked(1) else {
            return Ok(Some(source.clone()));
        };
        let history = self.history.borrow().clone();
        let is_meant = |(number, entry): &(usize, &Rc<Source>)| match key.parse::<usize>() {
            Ok(wanted) => wanted == *number,
            Err(_) => key == "!" || entry.text().trim_start_matches(['(', ' ']).starts_with(key),
        };
        let mut found = history.iter().enumerate().filter(is_meant);
        let print = |text: String| context.call("$printLines", text.into(), None);
        if mark == "%" {
            print(
                found
                    .map(|(number, entry)| format!("{number}. {}\n", entry.text().trim()))
                    .collect(),
            )?;
            return Ok(None);
        }
        let Some((_, entry)) = found.next_back() else {
            return Err(Diagnostic::error(source.span(), "no earlier entry matches this").into());
        };
        print(format!("{}\n", entry.text().trim()))?;
        Ok(Some(entry.clone()))
    }
}

fn run(source: &Source, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
    let shown = match echo {
        Echo::Each => "each",
        Echo::Last => "last",
        Echo::None => "none",
    };
    let request = Json::object([
        ("offset", source.span().start.into()),
        ("echo", shown.into()),
        ("text", source.text().trim().into()),
        ("asks", (echo == Echo::Each && context.settings().interactive).into()),
    ]);
    context.call("$runEntry", request, None)?;
    Ok(())
}
