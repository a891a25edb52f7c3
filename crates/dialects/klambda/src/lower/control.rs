//! Choices, jumps, traps and tail positions.

use polylisp_ir::{Catch, Constant, Expr, Kind, Label, Try, Var};
use polylisp_syntax::Span;

use super::apply::Applied;
use super::{Binding, Lowering, Result, Steps, boolean, ending_in, flatten, malformed};
use crate::Term;

/// Where the value of a term goes, when it is translated to steps that always jump.
#[derive(Clone, Copy)]
pub struct Exit {
    to: Target,
    /// Where `(kl.next)` goes.
    next: Option<Label>,
    /// The value is the last operand of this `and` or `or`, so it must be a boolean.
    operand_of: Option<Span>,
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// It is returned, and a call is a tail call.
    Caller,
    /// It is returned from under a trap, which a call must not escape.
    CallerAfterTrap,
    /// It is assigned to the variable, and the block is left.
    Variable(Var, Label),
}

impl Exit {
    pub const RETURN: Exit = Exit { to: Target::Caller, next: None, operand_of: None };
}

/// A test and its body.
type Clause<'t> = (&'t Term, &'t Term);

/// The clauses of a `cond` or a chain of `if`s, and what is left if all fail.
fn clauses(mut term: &Term) -> Result<(Vec<Clause<'_>>, Option<&Term>)> {
    let mut clauses = Vec::new();
    loop {
        match term.as_call() {
            Some(("if", [test, then, otherwise])) => {
                clauses.push((test, then));
                term = otherwise;
            }
            Some(("cond", pairs)) => {
                for pair in pairs {
                    match pair.as_list() {
                        Some([test, body]) if test.is_symbol("true") => {
                            return Ok((clauses, Some(body)));
                        }
                        Some([test, body]) => clauses.push((test, body)),
                        _ => return Err(malformed("cond", pair.span)),
                    }
                }
                return Ok((clauses, None));
            }
            _ => return Ok((clauses, Some(term))),
        }
    }
}

fn no_clause(span: Span) -> Expr {
    Expr::helper("$raise").call([Expr::text("no test of this cond is true")]).at(span)
}

fn when(test: Expr, then: Steps) -> Expr {
    Expr::conditional(test, Expr::sequence(then), Expr::UNDEFINED)
}

/// The block that `Break(label)` leaves, without the breaks that only go to its end.
fn block(label: Label, steps: Steps) -> Expr {
    fn trim(expr: &mut Expr, label: Label) {
        match &mut expr.kind {
            Kind::Break(own) if *own == label => *expr = Expr::UNDEFINED,
            Kind::Sequence(items) => {
                let breaks =
                    |last: &mut Expr| matches!(last.kind, Kind::Break(own) if own == label);
                if items.pop_if(breaks).is_some() && items.is_empty() {
                    items.push(Expr::UNDEFINED);
                }
                items.last_mut().into_iter().for_each(|last| trim(last, label));
            }
            Kind::If(_, then, otherwise)
                if otherwise.as_constant() == Some(&Constant::Undefined) =>
            {
                trim(then, label)
            }
            _ => {}
        }
    }
    let mut body = Expr::sequence(steps);
    trim(&mut body, label);
    if body.contains(&mut |inner| matches!(inner.kind, Kind::Break(own) if own == label)) {
        return Kind::Block(label, Box::new(body)).into();
    }
    body
}

impl Lowering<'_> {
    /// Adds steps that compute a term and send its value to the exit.
    pub(super) fn finish(&mut self, term: &Term, exit: Exit, steps: &mut Steps) -> Result<()> {
        let depth = self.scopes.depth();
        let mut rest = Some((term, exit));
        while let Some((term, exit)) = rest {
            rest = self.begin(term, exit, steps)?;
        }
        (depth..self.scopes.depth()).for_each(|_| self.scopes.leave());
        Ok(())
    }

    /// As `finish`, but may stop short of a last part, and gives that.
    fn begin<'t>(
        &mut self,
        term: &'t Term,
        exit: Exit,
        steps: &mut Steps,
    ) -> Result<Option<(&'t Term, Exit)>> {
        let span = term.span;
        let is_returned = !matches!(exit.to, Target::Variable(..));
        let last = match term.as_call() {
            Some(("let", [name, value, body]))
                if self.unit.survey.is_join(term.as_list().unwrap_or(&[])) =>
            {
                let (label, mut inner) = (self.unit.variables.label(), Steps::new());
                self.scopes.enter();
                self.scopes.bind(super::variable_name(name)?.clone(), Binding::Join(label));
                self.finish(body, exit, &mut inner)?;
                self.scopes.leave();
                steps.push(block(label, inner));
                value.as_list().and_then(<[Term]>::last)
            }
            Some(("let", [variable, value, body])) => {
                self.enter_let(variable, value, steps)?;
                Some(body)
            }
            Some(("do", [_, _, ..])) => Some(self.effects(term, steps)?),
            Some(("type", [value, _])) => Some(value),
            Some(("if", [_, _, _]) | ("cond", _)) => {
                let (clauses, otherwise) = clauses(term)?;
                for (test, body) in clauses {
                    self.clause(test, body, exit, span, steps)?;
                }
                if otherwise.is_none() {
                    self.deliver(no_clause(span), exit, steps);
                }
                otherwise
            }
            Some(("kl.attempt", [attempts @ .., last])) => {
                for attempt in attempts {
                    let (label, mut inner) = (self.unit.variables.label(), Steps::new());
                    self.finish(attempt, Exit { next: Some(label), ..exit }, &mut inner)?;
                    steps.push(block(label, inner));
                }
                Some(last)
            }
            Some(("kl.next", [])) => {
                steps
                    .push(Kind::Break(exit.next.ok_or_else(|| malformed("kl.next", span))?).into());
                None
            }
            Some(("thaw", [name]))
                if let Some(Binding::Join(label)) =
                    name.as_symbol().and_then(|n| self.scopes.get(n)) =>
            {
                steps.push(Kind::Break(*label).into());
                None
            }
            Some((name @ ("and" | "or"), [_, _, ..]))
                if exit.to == Target::Caller
                    && let [before @ .., last] = &flatten(name, term)[..]
                    && self.may_end_in_call(last) =>
            {
                let test = self.junction(name, before, span, steps)?;
                let (decides, value) = match name {
                    "and" => (test.unary(polylisp_ir::UnaryOp::Not), "$false"),
                    _ => (test, "$true"),
                };
                steps.push(when(decides, vec![Expr::helper(value).returned()]));
                return Ok(Some((last, Exit { operand_of: Some(span), next: None, ..exit })));
            }
            Some(("trap-error", [body, handler])) if is_returned && !is_probe(body, handler) => {
                let mut inner = Steps::new();
                self.finish(
                    body,
                    Exit { to: Target::CallerAfterTrap, next: None, ..exit },
                    &mut inner,
                )?;
                let catch = self.handler(handler, |this, body| {
                    let mut steps = Steps::new();
                    this.finish(body, Exit { next: None, ..exit }, &mut steps)?;
                    Ok(Expr::sequence(steps))
                })?;
                steps.push(guarded(Expr::sequence(inner), catch));
                None
            }
            _ => {
                self.finish_plainly(term, exit, steps)?;
                None
            }
        };
        Ok(last.map(|last| (last, exit)))
    }

    fn finish_plainly(&mut self, term: &Term, exit: Exit, steps: &mut Steps) -> Result<()> {
        let value = match term.as_list() {
            Some(items @ [_, ..]) if exit.to == Target::Caller => {
                match self.special(term, items, steps)? {
                    Some(value) => value,
                    None => match self.apply(term, steps, true)? {
                        Applied::Value(value) => value,
                        Applied::Outcome(call) => {
                            // A call of itself must stay bare to become a loop.
                            let call = match exit.operand_of.filter(|_| !self.is_self_call(term)) {
                                Some(span) => Expr::helper("$truth").call([call]).at(span),
                                None if self.frame.is_top_level() && !term.span.is_none() => {
                                    Expr::helper("$traced").call([call]).at(term.span)
                                }
                                None => call,
                            };
                            steps.push(call.returned());
                            return Ok(());
                        }
                    },
                }
            }
            _ => self.value(term, steps)?,
        };
        self.deliver(value, exit, steps);
        Ok(())
    }

    fn deliver(&mut self, value: Expr, exit: Exit, steps: &mut Steps) {
        let value = match exit.operand_of {
            Some(span) => boolean(self.truth(value, span)),
            None => value,
        };
        match exit.to {
            Target::Caller | Target::CallerAfterTrap => steps.push(value.returned()),
            Target::Variable(var, label) => {
                steps.extend([Expr::from(var).assign(value), Kind::Break(label).into()])
            }
        }
    }

    /// Adds steps that finish the body if the test is true, and else go on.
    fn clause(
        &mut self,
        test: &Term,
        body: &Term,
        exit: Exit,
        span: Span,
        steps: &mut Steps,
    ) -> Result<()> {
        // An operand of `and` that needs steps starts an inner `if`.
        let mut levels: Vec<(Steps, Expr)> = Vec::new();
        for operand in flatten("and", test) {
            let mut own = Steps::new();
            let test = self.test(operand, span, &mut own)?;
            match levels.last_mut() {
                Some((_, earlier)) if own.is_empty() => *earlier = earlier.take().and(test),
                _ => levels.push((own, test)),
            }
        }
        let mut inner = Steps::new();
        self.finish(body, exit, &mut inner)?;
        for (mut before, test) in levels.into_iter().rev() {
            before.push(when(test, inner));
            inner = before;
        }
        steps.append(&mut inner);
        Ok(())
    }

    /// The value of a term that is easier to translate to jumps.
    pub(super) fn through_variable(&mut self, term: &Term, steps: &mut Steps) -> Result<Expr> {
        let (var, label) = (self.unit.variables.temporary("chosen"), self.unit.variables.label());
        let mut inner = Steps::new();
        self.finish(term, Exit { to: Target::Variable(var, label), ..Exit::RETURN }, &mut inner)?;
        steps.extend([Expr::bind(var, Expr::UNDEFINED), block(label, inner)]);
        // A variable that is never assigned can have its type known.
        Ok(self.temporary("value", var.into(), steps))
    }

    /// The value of an `if` or a `cond`.
    pub(super) fn choice(&mut self, term: &Term, steps: &mut Steps) -> Result<Expr> {
        const MOST_NESTED: usize = 6;
        let (clauses, otherwise) = clauses(term)?;
        if clauses.len() > MOST_NESTED {
            return self.through_variable(term, steps);
        }
        self.nested_choice(&clauses, otherwise, term.span, steps)
    }

    fn nested_choice(
        &mut self,
        clauses: &[Clause],
        otherwise: Option<&Term>,
        span: Span,
        steps: &mut Steps,
    ) -> Result<Expr> {
        let Some(((test, body), later)) = clauses.split_first() else {
            return otherwise.map_or(Ok(no_clause(span)), |last| self.value(last, steps));
        };
        let test = self.test(test, span, steps)?;
        let (mut first, mut second) = (Steps::new(), Steps::new());
        let then = self.value(body, &mut first)?;
        let otherwise = self.nested_choice(later, otherwise, span, &mut second)?;
        if first.is_empty() && second.is_empty() {
            return Ok(Expr::conditional(test, then, otherwise));
        }
        let chosen = Expr::conditional(test, ending_in(first, then), ending_in(second, otherwise));
        Ok(self.temporary("value", chosen, steps))
    }

    /// The JavaScript test for the `and` or the `or` of some operands.
    pub(super) fn junction(
        &mut self,
        name: &str,
        operands: &[&Term],
        span: Span,
        steps: &mut Steps,
    ) -> Result<Expr> {
        let mut whole = self.test(operands[0], span, steps)?;
        for operand in &operands[1..] {
            let mut own = Steps::new();
            let test = self.test(operand, span, &mut own)?;
            whole = match (name, own.is_empty()) {
                ("and", true) => whole.and(test),
                (_, true) => whole.or(test),
                ("and", false) => self.temporary(
                    "both",
                    Expr::conditional(whole, ending_in(own, test), false.into()),
                    steps,
                ),
                (_, false) => self.temporary(
                    "either",
                    Expr::conditional(whole, true.into(), ending_in(own, test)),
                    steps,
                ),
            };
        }
        Ok(whole)
    }

    /// The value of a `trap-error`.
    pub(super) fn trap_value(
        &mut self,
        body: &Term,
        handler: &Term,
        span: Span,
        steps: &mut Steps,
    ) -> Result<Expr> {
        if is_probe(body, handler)
            && let (Some([_, operands @ ..]), Some([_, _, fallback])) =
                (body.as_list(), handler.as_list())
        {
            let test =
                Term::call("kl.test", [Term::text("$hasAddress")].iter().chain(operands).cloned());
            return self
                .value(&Term::call("if", [test, body.clone(), fallback.clone()]).at(span), steps);
        }
        let as_value = |this: &mut Self, term: &Term| {
            let mut own = Steps::new();
            let value = this.value(term, &mut own)?;
            Ok(ending_in(own, value))
        };
        let body = as_value(self, body)?;
        let catch = self.handler(handler, as_value)?;
        Ok(self.temporary("value", guarded(body, catch), steps))
    }

    fn handler(
        &mut self,
        handler: &Term,
        translate: impl FnOnce(&mut Self, &Term) -> Result<Expr>,
    ) -> Result<Catch> {
        let (variable, body) = match handler.as_call() {
            Some(("lambda", [variable, body])) => (variable.clone(), body.clone()),
            _ => {
                // No reader makes this name, so it hides nothing.
                let error = Term::symbol("the error");
                (error.clone(), Term::list([handler.clone(), error]).at(handler.span))
            }
        };
        self.scopes.enter();
        let thrown = self.declare(&variable)?;
        let handler = translate(self, &body)?;
        self.scopes.leave();
        Ok(Catch { thrown, handler })
    }
}

fn guarded(body: Expr, catch: Catch) -> Expr {
    Kind::Try(Box::new(Try { body, catch: Some(catch), finally: None })).into()
}

/// Whether a trap only asks if a vector has a slot, which is KLambda's one way to ask. Throwing
/// costs a thousand times as much as testing.
fn is_probe(body: &Term, handler: &Term) -> bool {
    let is_atom = |term: &Term| term.as_list().is_none();
    matches!((body.as_call(), handler.as_call()),
        (Some(("<-address", [vector, index])), Some(("lambda", [error, fallback])))
            if is_atom(vector) && is_atom(index) && is_atom(fallback) && error != fallback)
}
