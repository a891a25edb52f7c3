//! Runs macros while the program is compiled.
//!
//! A macro is *staged* on the host together with the top-level statements that it depends on. It
//! is staged again if one of the names that it reads has since been given another definition.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use polylisp_dialect::hosted::{self, TopLevel};
use polylisp_dialect::{Failure, Fault, Json, Scopes};
use polylisp_ir::{Expr, Kind, Module, Statement, Var, Variables};
use polylisp_syntax::{Diagnostic, Form, Name, Span, Text};
use rustc_hash::FxHashMap;

use crate::expand::{Expanded, Expander};
use crate::natives::NATIVES;
use crate::program;
use crate::wire::Exchange;

/// How many forms one call in the source may grow to, and what each use of a macro counts as.
const MAX_FORMS: usize = 4_000_000;
const FORMS_PER_CALL: usize = 100;

pub struct Macro {
    name: Name,
    /// Evaluates to the macro, at the top level.
    value: Expr,
    /// A variable of a function around it that it reads.
    captured: Option<Name>,
    staged: RefCell<Option<Staged>>,
}

struct Staged {
    id: u32,
    /// Each name that it depends on, and how many definitions that had.
    reads: Vec<(Name, usize)>,
}

impl Macro {
    /// The macro that a top-level name holds.
    pub fn named(name: &Name) -> Rc<Macro> {
        let value = hosted::reference(name.clone(), Span::NONE);
        Rc::new(Macro { name: name.clone(), value, captured: None, staged: RefCell::default() })
    }
}

/// A macro's id, its operands as text, and how many functions are around the call.
type Call = (u32, String, usize);

#[derive(Default)]
pub struct Expansions {
    /// The calls whose results are being expanded, each with the function that repeats it, if the
    /// result holds the same call again.
    pub active: FxHashMap<Call, Option<Var>>,
    produced: usize,
    staged: u32,
}

impl Expander<'_> {
    /// A macro that is defined in the middle of a statement.
    pub fn macro_of(&self, name: &Name, value: Expr) -> Rc<Macro> {
        let mut reads = free_names(&value, &self.variables).into_iter();
        let captured = reads.find(|name| self.locals.get(name).is_some());
        Rc::new(Macro { name: name.clone(), value, captured, staged: RefCell::default() })
    }

    pub fn macro_call(&mut self, definition: &Macro, operands: &[Form], span: Span) -> Expanded {
        let blame = |fault: Fault| fault.blame(&format!("the macro `{}`", definition.name), span);
        let id = self.stage(definition, span, &blame)?;
        let mut exchange = Exchange::new(span);
        let forms = Json::Array(operands.iter().map(|form| exchange.send(form)).collect());

        // A macro such as `while` ends in the very call that it came from.
        let call = (id, forms.to_string(), self.locals.depth());
        if let Some(again) = self.expansions.active.get_mut(&call) {
            let again = again.get_or_insert_with(|| self.variables.temporary("again"));
            return Ok(Expr::from(*again).call([]).at(span));
        }

        let request = Json::object([("id", id.into()), ("forms", forms)]);
        let reply = self.context.call("$runMacro", request, None).map_err(blame)?;
        let mut replies = reply.items().iter().map(|reply| exchange.receive(reply));
        let (result, printed) = (replies.next(), replies.collect::<Vec<Form>>());
        if self.expansions.active.is_empty() {
            self.expansions.produced = 0;
        }
        self.expansions.produced += FORMS_PER_CALL + exchange.received;
        let Some(result) = result.filter(|_| self.expansions.produced <= MAX_FORMS) else {
            let message = format!("the expansion of `{}` does not come to an end", definition.name);
            return Err(Diagnostic::error(span, message).into());
        };

        let print =
            |values| Expr::helper("$apply").call([Expr::helper("$print"), self.data(values)]);
        let mut steps: Vec<Expr> = printed.iter().map(print).collect();
        self.expansions.active.insert(call.clone(), None);
        steps.push(self.expand(&result)?);
        let body = hosted::flat_sequence(steps);
        let Some(again) = self.expansions.active.remove(&call).flatten() else { return Ok(body) };
        let start = Expr::from(again).call([]).at(span);
        Ok(Expr::sequence([Expr::bind(again, Expr::arrow([], body)), start]))
    }

    fn stage(
        &mut self,
        definition: &Macro,
        span: Span,
        blame: &dyn Fn(Fault) -> Failure,
    ) -> Result<u32, Failure> {
        if let Some(Staged { id, reads }) = &*definition.staged.borrow()
            && reads.iter().all(|(name, count)| self.top.definitions(name).len() == *count)
        {
            return Ok(*id);
        }
        let unseen = |name: &Name| {
            let message =
                format!("the macro `{}` needs `{name}`, which has no value yet", definition.name);
            let note = "a macro runs when the program is compiled, with the top-level definitions before it";
            Failure::from(Diagnostic::error(span, message).note(note))
        };
        if let Some(name) = &definition.captured {
            return Err(unseen(name));
        }

        let mut statements = BTreeMap::new();
        let mut reads = BTreeSet::new();
        let mut wanted: Vec<Name> =
            free_names(&definition.value, &self.variables).into_iter().collect();
        while let Some(name) = wanted.pop() {
            if !reads.insert(name.clone()) {
                continue;
            }
            for index in self.top.definitions(&name).to_vec() {
                if statements.contains_key(&index) {
                    continue;
                }
                let expr = self.expanded(index)?.ok_or_else(|| unseen(&name))?.clone();
                wanted.extend(free_names(&expr, &self.variables));
                statements.insert(index, expr);
            }
        }
        let reads: Vec<(Name, usize)> = reads
            .into_iter()
            .map(|name| (name.clone(), self.top.definitions(&name).len()))
            .collect();

        self.expansions.staged += 1;
        let id = self.expansions.staged;
        let defined = reads.iter().filter(|(_, count)| *count > 0).map(|(name, _)| name);
        let steps = statements.into_values().chain([registration(id, &definition.value, defined)]);
        let body = steps.map(|expr| Statement { form: expr.span, expr }).collect();
        let mut module = Module { variables: self.variables.clone(), body, ..Module::default() };
        hosted::resolve(&mut module, TopLevel::Variables, |free| {
            let built_in = match free.name.as_str() {
                "print" => Expr::helper("$printLater"),
                name => program::built_in(name),
            };
            if self.top.is_lasting { hosted::lasting(free.name, built_in) } else { built_in }
        });
        program::finish(&mut module, self.context.settings(), &mut |_, _| {});
        self.context.run(module, None).map_err(blame)?;
        definition.staged.replace(Some(Staged { id, reads }));
        Ok(id)
    }
}

/// Hands the host a macro, and the names by which a function in its result can be written.
fn registration<'a>(id: u32, value: &Expr, defined: impl Iterator<Item = &'a Name>) -> Expr {
    let object = |entries: Vec<(&str, Expr)>| {
        let entry = |(key, value)| (Expr::text(Text::from_stored(key)), value);
        Expr::from(Kind::Object(entries.into_iter().map(entry).collect()))
    };
    let natives = NATIVES.iter().map(|native| (native.name(), native.value()));
    let defined = defined.map(|name| (name.as_str(), hosted::reference(name.clone(), Span::NONE)));
    let staged = vec![
        ("macro", value.clone()),
        ("natives", object(natives.collect())),
        ("defined", object(defined.collect())),
    ];
    Expr::helper("$register").call([f64::from(id).into(), object(staged)])
}

/// The names that code may read from outside itself.
fn free_names(expr: &Expr, variables: &Variables) -> BTreeSet<Name> {
    struct Search<'a> {
        variables: &'a Variables,
        bound: Scopes<()>,
        found: BTreeSet<Name>,
    }

    impl Search<'_> {
        fn visit(&mut self, expr: &Expr) {
            match (&expr.kind, hosted::wanted(expr)) {
                (_, Some((name, is_outermost))) => {
                    if is_outermost || self.bound.get(&name).is_none() {
                        self.found.insert(name);
                    }
                }
                (Kind::Assign(_, place, value), _) => {
                    self.visit(value);
                    if let Some((name, _)) = hosted::wanted(place) {
                        self.bound.bind(name, ());
                    }
                }
                (Kind::Function(function), _) => {
                    self.bound.enter();
                    for &parameter in &function.parameters {
                        self.bound.bind(self.variables[parameter].name.clone(), ());
                    }
                    self.visit(&function.body);
                    self.bound.leave();
                }
                // What a branch defines may not be defined after it.
                (Kind::If(..), _) => expr.each_child(|branch| {
                    self.bound.enter();
                    self.visit(branch);
                    self.bound.leave();
                }),
                _ => expr.each_child(|child| self.visit(child)),
            }
        }
    }

    let mut search = Search { variables, bound: Scopes::default(), found: BTreeSet::new() };
    search.visit(expr);
    search.found
}
