//! Lowers expressions to JavaScript statements, guided by where each value goes.

mod bindings;
mod control;
mod function;
mod operands;
mod shape;
mod value;

use polylisp_ir::{Expr, Kind, Label, Var, Variables};
use polylisp_syntax::Name;

use crate::js::{self, Keyword, Stmt};
use crate::names::Names;
use crate::survey::Survey;

/// Where the value of an expression goes. `(if a (f) (g))` is, for each of them:
///
/// ```text
/// Discard   if (a) { f(); } else { g(); }
/// Return    return a ? f() : g();
/// Assign    x = a ? f() : g();
/// ```
///
/// An operand has no destination: [`Lowering::value`] gives it as a JavaScript expression, after
/// the statements that must run first.
#[derive(Clone)]
pub(crate) enum Destination {
    Discard,
    Return,
    Assign(Name),
    /// As `Assign`, to a variable that is still `undefined` and that nothing else can see.
    Initialize(Name),
}

/// A statement that `break` or `continue` can aim at.
struct Target {
    label: Label,
    kind: TargetKind,
    /// Its JavaScript label, once a jump has needed one.
    name: Option<Name>,
    is_broken: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum TargetKind {
    Loop,
    Switch,
    Block,
    /// The body of a loop whose step is statements after it, so `Continue` leaves this block.
    Round,
}

pub(crate) struct Lowering {
    variables: Variables,
    pub survey: Survey,
    pub names: Names,
    /// The JavaScript name of each variable that has been declared.
    chosen: Vec<Name>,
    /// Hoisted variables whose declaration is still to come, with the depth of their function.
    awaiting_declaration: Vec<Option<u32>>,
    targets: Vec<Target>,
    /// The current function has an `await`.
    awaits: bool,
    /// The expression being lowered is known to need no statements.
    in_expression: bool,
    /// Top-level variables are `var`s, which other scripts can see.
    pub declares_globals: bool,
    /// The top-level statements stand in a block, out of which a function declaration would leak.
    pub in_block: bool,
}

impl Lowering {
    pub fn new(variables: Variables, survey: Survey) -> Lowering {
        let mut names = Names::default();
        names.reserved.extend(survey.needs.globals.iter().chain(&survey.needs.helpers).cloned());
        Lowering {
            chosen: vec![Name::new(); variables.count()],
            awaiting_declaration: vec![None; variables.count()],
            variables,
            survey,
            names,
            targets: Vec::new(),
            awaits: false,
            in_expression: false,
            declares_globals: false,
            in_block: false,
        }
    }

    pub fn lower(&mut self, expr: Expr, destination: &Destination, out: &mut Vec<Stmt>) {
        let discards = matches!(destination, Destination::Discard);
        let span = expr.span;
        match expr.kind {
            Kind::Sequence(mut items) => {
                let last = items.pop().unwrap_or_default();
                items.into_iter().for_each(|item| self.lower(item, &Destination::Discard, out));
                return self.lower(last, destination, out);
            }
            Kind::If(..) if discards || !shape::is_short_conditional(&expr) => {
                return self.branches(expr, destination, out);
            }
            Kind::Logical(op, left, right) if discards || !shape::is_expression(&right) => {
                let branches = self.logical_as_branches(op, *left, *right, discards);
                return self.lower(branches, destination, out);
            }
            Kind::Try(attempt) => return self.attempt(*attempt, destination, out),
            Kind::Block(label, body) => return self.labelled_block(label, *body, destination, out),
            Kind::Return(value) => return self.lower(*value, &Destination::Return, out),
            Kind::Throw(value) => {
                let value = self.value(*value, out);
                return out.push(Stmt::Throw(js::Expr { span: value.span.or(span), ..value }));
            }
            Kind::Break(label) => return out.push(self.jump(label, true)),
            Kind::Continue(label) => return out.push(self.jump(label, false)),
            Kind::Let(var, value) => self.define(var, *value, false, out),
            Kind::Assign(None, place, value)
                if let Some(var) = place.as_local()
                    && (self.is_awaiting_declaration(var) || shape::ends_in_branches(&value)) =>
            {
                self.assign(var, *value, out);
                return self.lower(*place, destination, out);
            }
            Kind::Loop(looped) => self.repeat(*looped, out),
            Kind::ForEach(each) => self.for_each(*each, out),
            Kind::Switch(switch) => self.switch(*switch, out),
            Kind::RawStatement(parts) => {
                let parts = self.raw(parts, out);
                out.push(Stmt::Raw(parts));
            }
            Kind::Constant(_)
            | Kind::Local(_)
            | Kind::Helper(_)
            | Kind::This
            | Kind::Function(_)
                if discards => {}
            Kind::Array(items) if discards && !shape::has_spread(&items) => {
                items.into_iter().for_each(|item| self.lower(item, destination, out));
            }
            kind => {
                let value = self.value(Expr { kind, span }, out);
                return deliver(value, destination, out);
            }
        }
        deliver(js::Expr::undefined(), destination, out);
    }

    /// Lowers into a JavaScript block of its own.
    fn block(&mut self, expr: Expr, destination: &Destination) -> Vec<Stmt> {
        let opened = self.names.open();
        let mut statements = Vec::new();
        self.lower(expr, destination, &mut statements);
        self.names.close(opened);
        statements
    }

    pub fn declare(&mut self, var: Var) -> Name {
        let name =
            self.names.declare(&self.variables[var].identifier, Some(var), &self.survey.facts);
        self.chosen[var.index()] = name.clone();
        name
    }

    pub fn name_of(&self, var: Var) -> Name {
        let name = &self.chosen[var.index()];
        debug_assert!(!name.is_empty(), "{:?} is used outside its scope", self.variables[var]);
        name.clone()
    }

    fn temporary(&mut self, hint: &str) -> Name {
        self.names.declare(&hint.into(), None, &self.survey.facts)
    }

    /// A variable for an expression that the lowering itself writes in the core language.
    fn new_variable(&mut self, hint: &str) -> Var {
        self.chosen.push(Name::new());
        self.awaiting_declaration.push(None);
        self.variables.temporary(hint)
    }

    /// Runs an expression as statements, and gives the variable that then holds its value.
    fn through_temporary(&mut self, expr: Expr, out: &mut Vec<Stmt>) -> js::Expr {
        let name = self.temporary("result");
        out.push(Stmt::declare(Keyword::Let, name.clone(), None));
        self.lower(expr, &Destination::Initialize(name.clone()), out);
        js::Expr::identifier(name)
    }
}

fn deliver(value: js::Expr, destination: &Destination, out: &mut Vec<Stmt>) {
    let statement = match destination {
        Destination::Discard | Destination::Initialize(_) if value.is_undefined() => return,
        _ if value.is_undefined() && js::always_jumps(out) => return,
        Destination::Discard => Stmt::Expr(value),
        Destination::Return => Stmt::Return((!value.is_undefined()).then_some(value)),
        Destination::Assign(name) | Destination::Initialize(name) => {
            Stmt::Expr(value::assignment(js::Expr::identifier(name.clone()), value).into())
        }
    };
    out.push(statement);
}
