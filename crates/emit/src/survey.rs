//! The one walk before lowering: what a module needs from outside, and how its variables are used.

use std::ops::Range;

use polylisp_ir::{Constant, Expr, Function, Kind, Module, RawPart, UnaryOp, Var};
use polylisp_syntax::{Name, Span, Text};
use rustc_hash::FxHashSet;

/// What a module needs from the code around it.
#[derive(Debug, Default)]
pub struct Needs {
    pub helpers: FxHashSet<Name>,
    pub globals: FxHashSet<Name>,
    /// Its first `await` outside any function.
    pub top_level_await: Option<Span>,
    /// Its first call with more than [`MOST_ARGUMENTS`].
    pub too_wide_call: Option<Span>,
}

/// Engines count a call's operands in 16 bits, with a few of their own.
pub const MOST_ARGUMENTS: usize = 65_000;

/// Time here counts the references to variables, in the order of the text.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    /// When the function that binds it starts and ends.
    pub home: Range<u32>,
    depth: u32,
    first_reference: Option<u32>,
    /// When inner functions refer to it, in order.
    pub captures: Vec<u32>,
    /// Hoisted, but its first assignment can be its declaration.
    pub is_declared_in_place: bool,
    /// Assigned other than by its declaration.
    pub is_reassigned: bool,
    is_hoisted: bool,
}

impl Facts {
    pub fn is_referenced(&self) -> bool {
        self.first_reference.is_some()
    }
}

#[derive(Default)]
pub(crate) struct Survey {
    pub needs: Needs,
    pub facts: Vec<Facts>,
    /// The globals and the constant keys that the module assigns.
    pub assigned_names: FxHashSet<Text>,
    /// For each top-level statement, whether it declares a variable that later ones may use.
    pub declares: Vec<bool>,
    declarations: u32,
    now: u32,
    depth: u32,
    /// The variables of the functions that are open, whose homes are not known yet.
    bound: Vec<Var>,
}

/// Whether evaluating this can neither call a function nor read a variable.
fn is_inert(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Constant(_) | Kind::Function(_) | Kind::Helper(_) => true,
        Kind::Array(items) => items.iter().all(is_inert),
        Kind::Object(entries) => {
            entries.iter().all(|(key, value)| key.as_constant().is_some() && is_inert(value))
        }
        _ => false,
    }
}

impl Survey {
    pub fn of(module: &Module) -> Survey {
        let facts = vec![Facts::default(); module.variables.count()];
        let mut survey = Survey { facts, ..Survey::default() };
        survey.hoist(&module.hoisted);
        let mut quiet_since = 0;
        for statement in &module.body {
            let before = survey.declarations;
            survey.statement(&statement.expr, &mut quiet_since);
            let Needs { top_level_await, too_wide_call, .. } = &mut survey.needs;
            for span in top_level_await.iter_mut().chain(too_wide_call) {
                *span = span.or(statement.form);
            }
            let is_let = matches!(statement.expr.kind, Kind::Let(..));
            survey.declares.push(is_let || survey.declarations > before);
        }
        module.exports.iter().for_each(|export| survey.refer(export.var));
        survey
    }

    fn bind(&mut self, var: Var) {
        self.facts[var.index()].depth = self.depth;
        self.bound.push(var);
    }

    fn hoist(&mut self, hoisted: &[Var]) {
        for &var in hoisted {
            self.bind(var);
            self.facts[var.index()].is_hoisted = true;
        }
    }

    fn refer(&mut self, var: Var) {
        let facts = &mut self.facts[var.index()];
        facts.first_reference.get_or_insert(self.now);
        if facts.depth != self.depth {
            facts.captures.push(self.now);
        }
        self.now += 1;
    }

    /// Visits a statement that always runs, directly in its function. No code has run since
    /// `quiet_since`, so closures made since then cannot have seen a variable too early.
    fn statement(&mut self, expr: &Expr, quiet_since: &mut u32) {
        match &expr.kind {
            Kind::Sequence(items) => {
                items.iter().for_each(|item| self.statement(item, quiet_since))
            }
            Kind::Assign(None, place, value) if let Kind::Local(var) = place.kind => {
                self.visit(value);
                if !is_inert(value) {
                    *quiet_since = self.now;
                }
                let facts = &mut self.facts[var.index()];
                let in_place = facts.is_hoisted
                    && facts.depth == self.depth
                    && !facts.is_declared_in_place
                    && facts.first_reference.is_none_or(|first| first >= *quiet_since);
                facts.is_declared_in_place |= in_place;
                facts.is_reassigned |= !in_place;
                self.declarations += u32::from(in_place && self.depth == 0);
                self.refer(var);
            }
            _ => {
                self.visit(expr);
                let value = if let Kind::Let(_, value) = &expr.kind { value } else { expr };
                if !is_inert(value) {
                    *quiet_since = self.now;
                }
            }
        }
    }

    fn assigned(&mut self, place: &Expr) {
        match &place.kind {
            Kind::Local(var) => self.facts[var.index()].is_reassigned = true,
            Kind::Global(name) => _ = self.assigned_names.insert(name.clone().into()),
            Kind::Member(_, key) => {
                if let Some(Constant::Text(key)) = key.as_constant() {
                    self.assigned_names.insert(key.clone());
                }
            }
            _ => {}
        }
    }

    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::Constant(_) => return,
            Kind::Local(var) => return self.refer(*var),
            Kind::Function(function) => return self.function(function),
            Kind::Global(name) if !self.needs.globals.contains(name) => {
                self.needs.globals.insert(name.clone());
            }
            Kind::Helper(name) if !self.needs.helpers.contains(name) => {
                self.needs.helpers.insert(name.clone());
            }
            Kind::Assign(_, place, _)
            | Kind::Update(_, place)
            | Kind::Unary(UnaryOp::Delete, place) => {
                self.assigned(place);
            }
            Kind::Let(var, _) => self.bind(*var),
            Kind::ForEach(each) => self.bind(each.variable),
            Kind::Try(attempt) => attempt.catch.iter().for_each(|catch| self.bind(catch.thrown)),
            Kind::Await(_) if self.depth == 0 => {
                _ = self.needs.top_level_await.get_or_insert(expr.span)
            }
            Kind::Call(_, arguments) if arguments.len() > MOST_ARGUMENTS => {
                _ = self.needs.too_wide_call.get_or_insert(expr.span)
            }
            Kind::New(_, arguments) if arguments.len() > MOST_ARGUMENTS => {
                _ = self.needs.too_wide_call.get_or_insert(expr.span)
            }
            Kind::Raw(parts) | Kind::RawStatement(parts) => {
                for part in parts {
                    if let RawPart::Value(value @ Expr { kind: Kind::Local(_), .. }) = part {
                        self.assigned(value);
                    }
                }
            }
            _ => {}
        }
        expr.each_child(|child| self.visit(child));
    }

    fn function(&mut self, function: &Function) {
        let (start, first_bound) = (self.now, self.bound.len());
        self.depth += 1;
        for &var in function.parameters.iter().chain(&function.rest).chain(&function.itself) {
            self.bind(var);
        }
        self.hoist(&function.hoisted);
        self.statement(&function.body, &mut { start });
        self.depth -= 1;
        for var in self.bound.drain(first_bound..) {
            self.facts[var.index()].home = start..self.now;
        }
    }
}
