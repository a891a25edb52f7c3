//! KLambda to the core language, in the form that `make_resumable` takes.
//!
//! A call that is not a tail call becomes a step of its own, `Let(r, Await(call))`, so what is
//! left of an expression never stops.

mod apply;
mod control;
mod function;
mod list;

use polylisp_dialect::Scopes;
use polylisp_ir::{Expr, Kind, Label, Var};
use polylisp_syntax::{Diagnostic, Name, Span};

use crate::unit::{Unit, identifier};
use crate::{Term, TermKind};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// Statements that run in order.
type Steps = Vec<Expr>;

pub struct Lowering<'a> {
    pub unit: Unit<'a>,
    scopes: Scopes<Binding>,
    frame: function::Frame,
}

#[derive(Clone)]
enum Binding {
    /// A variable or a constant.
    Value(Expr),
    /// A frozen expression that is only ever thawed as a jump.
    Join(Label),
}

/// What an error says that a special form should look like.
fn malformed(name: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(span, format!("this `{name}` is malformed"));
    match crate::primitives::FORMS.iter().find(|form| form.names[0] == name) {
        Some(form) => {
            error.help(format!("write `({name} {})`", form.parameters.unwrap_or_default()))
        }
        None => error,
    }
}

/// Whether evaluating it later, twice or never makes no difference.
pub fn is_atom(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Constant(_) | Kind::Local(_) | Kind::Helper(_))
}

fn ending_in(mut steps: Steps, value: Expr) -> Expr {
    steps.push(value);
    Expr::sequence(steps)
}

/// Shen's boolean for a JavaScript test.
fn boolean(test: Expr) -> Expr {
    Expr::helper("$boolean").call([test])
}

impl<'a> Lowering<'a> {
    pub fn new(mut unit: Unit<'a>) -> Lowering<'a> {
        let frame = function::Frame::new(&mut unit, None);
        Lowering { unit, scopes: Scopes::default(), frame }
    }

    /// Adds the steps that a term needs, and gives what computes its value after them.
    pub fn value(&mut self, term: &Term, steps: &mut Steps) -> Result<Expr> {
        Ok(match &term.kind {
            TermKind::Number(number) => (*number).into(),
            TermKind::Text(text) => Expr::text(text.clone()),
            TermKind::Value(index) => self.unit.embedded(*index),
            TermKind::Symbol(name) => match self.scopes.get(name) {
                Some(Binding::Value(value)) => value.clone().at(term.span),
                Some(Binding::Join(_)) => return Err(malformed("thaw", term.span)),
                None => self.unit.symbol(name),
            },
            TermKind::List(items) if items.is_empty() => Expr::NULL,
            TermKind::List(items) => match self.special(term, items, steps)? {
                Some(value) => value,
                None => {
                    let applied = self.apply(term, steps, false)?;
                    self.settle(applied, steps)
                }
            },
        })
    }

    /// The value of a special form, or none if this is an application.
    fn special(&mut self, term: &Term, items: &[Term], steps: &mut Steps) -> Result<Option<Expr>> {
        let Some((name, arguments)) = term.as_call() else { return Ok(None) };
        let span = term.span;
        Ok(Some(match (name, arguments) {
            ("let", [_, _, _]) if self.unit.survey.is_join(items) => {
                self.through_variable(term, steps)?
            }
            ("let", [variable, value, body]) => {
                self.enter_let(variable, value, steps)?;
                let value = self.value(body, steps);
                self.scopes.leave();
                value?
            }
            ("do", [_, _, ..]) => {
                let last = self.effects(term, steps)?;
                self.value(last, steps)?
            }
            ("type", [value, _]) => self.value(value, steps)?,
            ("if", [_, _, _]) | ("cond", _) => self.choice(term, steps)?,
            ("and" | "or", [_, _, ..]) => {
                boolean(self.junction(name, &flatten(name, term), span, steps)?)
            }
            ("not", [operand]) => {
                boolean(self.test(operand, span, steps)?.unary(polylisp_ir::UnaryOp::Not))
            }
            ("kl.attempt", [_, ..]) => self.through_variable(term, steps)?,
            ("trap-error", [body, handler]) => self.trap_value(body, handler, span, steps)?,
            ("lambda", [_, _]) | ("freeze", [_]) => self.closure(term)?,
            ("defun", [name, parameters, body]) => {
                let defining = self.defun(name, parameters, body, "$define", span)?;
                if self.frame.is_top_level() {
                    return Ok(Some(defining));
                }
                self.wait_for(Expr::helper("$relink").call([defining]), steps)
            }
            ("cons", [_, _]) | ("kl.list", _) | ("kl.list*", [_, ..]) => self.list(term, steps)?,
            ("let" | "trap-error" | "lambda" | "freeze" | "defun", _)
            | ("kl.attempt" | "kl.next" | "kl.list*", _) => return Err(malformed(name, span)),
            _ => return Ok(None),
        }))
    }

    /// The JavaScript test for a term that must be a boolean.
    fn test(&mut self, term: &Term, span: Span, steps: &mut Steps) -> Result<Expr> {
        let value = self.value(term, steps)?;
        Ok(self.truth(value, term.span.or(span)))
    }

    fn truth(&self, mut value: Expr, span: Span) -> Expr {
        match &mut value.kind {
            Kind::Helper(name) if name == "$true" || name == "$false" => (name == "$true").into(),
            Kind::Call(callee, test) if matches!(&callee.kind, Kind::Helper(h) if h == "$boolean") => {
                test[0].take()
            }
            Kind::If(test, then, otherwise) => Expr::conditional(
                test.take(),
                self.truth(then.take(), span),
                self.truth(otherwise.take(), span),
            ),
            _ => Expr::helper("$test").call([value]).at(span),
        }
    }

    /// The values of terms. One that a later term's steps would overtake is computed before them.
    fn operands<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        steps: &mut Steps,
    ) -> Result<Vec<Expr>> {
        let (mut values, mut settled): (Vec<Expr>, usize) = (Vec::new(), 0);
        for term in terms {
            let mut own = Steps::new();
            let value = self.value(term, &mut own)?;
            if !own.is_empty() {
                for earlier in &mut values[settled..] {
                    *earlier = self.atom(earlier.take(), steps);
                }
                settled = values.len();
                steps.append(&mut own);
            }
            values.push(value);
        }
        Ok(values)
    }

    fn atom(&mut self, value: Expr, steps: &mut Steps) -> Expr {
        if is_atom(&value) { value } else { self.temporary("value", value, steps) }
    }

    fn temporary(&mut self, hint: &str, value: Expr, steps: &mut Steps) -> Expr {
        let var = self.unit.variables.temporary(hint);
        steps.push(Expr::bind(var, value));
        var.into()
    }

    /// Opens a scope in which the variable has the value. The caller leaves it.
    fn enter_let(&mut self, variable: &Term, value: &Term, steps: &mut Steps) -> Result<()> {
        let name = variable_name(variable)?;
        let before = steps.len();
        let value = self.value(value, steps)?;
        let value = self.atom(value, steps);
        if let Some(Kind::Let(var, _)) = steps[before..].last().map(|step| &step.kind)
            && value.as_local() == Some(*var)
        {
            let own = &mut self.unit.variables[*var];
            (own.name, own.identifier, own.span) = (name.clone(), identifier(name), variable.span);
        }
        self.scopes.enter();
        self.scopes.bind(name.clone(), Binding::Value(value));
        Ok(())
    }

    fn declare(&mut self, variable: &Term) -> Result<Var> {
        let name = variable_name(variable)?;
        let var = self.unit.variables.declare(name.clone(), identifier(name), variable.span);
        self.scopes.bind(name.clone(), Binding::Value(var.into()));
        Ok(var)
    }

    /// Adds the steps of all but the last form of a `do`, and gives that.
    fn effects<'t>(&mut self, mut term: &'t Term, steps: &mut Steps) -> Result<&'t Term> {
        while let Some(("do", [before @ .., last])) = term.as_call()
            && !before.is_empty()
        {
            for effect in before {
                let value = self.value(effect, steps)?;
                steps.extend((!is_atom(&value)).then_some(value));
            }
            term = last;
        }
        Ok(term)
    }

    /// The name that a term stands for, if it is a symbol and not a variable.
    fn literal_name<'t>(&self, term: &'t Term) -> Option<&'t Name> {
        term.as_symbol().filter(|name| self.scopes.get(name).is_none())
    }
}

fn variable_name(variable: &Term) -> Result<&Name> {
    let wrong = || Diagnostic::error(variable.span, format!("`{variable}` cannot be a variable"));
    variable.as_symbol().ok_or_else(wrong)
}

/// The operands of an `and` or `or`, with those of the same form in its last place.
fn flatten<'t>(name: &str, mut term: &'t Term) -> Vec<&'t Term> {
    let mut operands = Vec::new();
    while let Some((head, [before @ .., last])) = term.as_call()
        && head == name
        && !before.is_empty()
    {
        operands.extend(before);
        term = last;
    }
    operands.push(term);
    operands
}
