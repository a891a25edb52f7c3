//! Branches, loops, jumps and `try`.

use std::fmt::Write;

use polylisp_ir::{
    BinaryOp, Constant, Expr, ForEach, Iteration, Kind, Label, LogicalOp, Loop, Switch, Try,
};
use polylisp_syntax::Name;

use super::function::drop_final;
use super::{Destination, Lowering, Target, TargetKind, deliver, shape};
use crate::js::{self, Keyword, Stmt};

impl Lowering {
    /// An `If` as statements. After a branch that always jumps, the rest needs no `else`.
    pub(super) fn branches(&mut self, expr: Expr, destination: &Destination, out: &mut Vec<Stmt>) {
        if matches!(destination, Destination::Return) || !shape::is_long_chain(&expr) {
            return self.chain(expr, destination, None, out);
        }
        let (exit, mut flat) = (self.variables.label(), Vec::new());
        self.enter(exit, TargetKind::Block);
        let opened = self.names.open();
        self.chain(expr, destination, Some(exit), &mut flat);
        self.names.close(opened);
        self.leave(Stmt::Block(flat), out);
    }

    /// With an `exit`, every branch is made to jump, by leaving that block.
    fn chain(
        &mut self,
        mut expr: Expr,
        destination: &Destination,
        exit: Option<Label>,
        out: &mut Vec<Stmt>,
    ) {
        let mut is_first = true;
        while let Kind::If(test, then, otherwise) = expr.kind {
            if let Some(known) = test.as_constant() {
                expr = if known.is_truthy() { *then } else { *otherwise };
                continue;
            }
            let test = self.value(*test, out);
            let mut then = self.block(*then, destination);
            if let Some(exit) = exit.filter(|_| !js::always_jumps(&then)) {
                then.push(self.jump(exit, true));
            }
            if js::always_jumps(&then) {
                out.push(Stmt::branch(test, then, Vec::new()));
                (expr, is_first) = (*otherwise, false);
                continue;
            }
            let otherwise = self.block(*otherwise, destination);
            return out.push(match then.is_empty() && !otherwise.is_empty() && is_first {
                true => Stmt::branch(test.negated(), otherwise, then),
                false => Stmt::branch(test, then, otherwise),
            });
        }
        self.lower(expr, destination, out);
    }

    /// `left && right` and its kin as an `If`, so that `right` can be statements.
    pub(super) fn logical_as_branches(
        &mut self,
        op: LogicalOp,
        left: Expr,
        right: Expr,
        discards: bool,
    ) -> Expr {
        let (binding, test, decided) = if discards {
            (Expr::UNDEFINED, left, Expr::UNDEFINED)
        } else if op != LogicalOp::Nullish && shape::is_boolean(&left) {
            (Expr::UNDEFINED, left, Expr::from(op == LogicalOp::Or))
        } else if let Some(var) = left.as_local() {
            (Expr::UNDEFINED, left, var.into())
        } else {
            let var = self.new_variable("value");
            (Expr::bind(var, left), var.into(), var.into())
        };
        let choice = match op {
            LogicalOp::And => Expr::conditional(test, right, decided),
            LogicalOp::Or => Expr::conditional(test, decided, right),
            LogicalOp::Nullish => {
                Expr::conditional(test.binary(BinaryOp::LooseEqual, Expr::NULL), right, decided)
            }
        };
        Expr::sequence([binding, choice])
    }

    pub(super) fn attempt(&mut self, attempt: Try, destination: &Destination, out: &mut Vec<Stmt>) {
        if attempt.catch.is_none() && attempt.finally.is_none() {
            return self.lower(attempt.body, destination, out);
        }
        // The `finally` block runs before the assignment, and may cancel it.
        if attempt.finally.is_some() && matches!(destination, Destination::Assign(_)) {
            let value = self.through_temporary(Kind::Try(Box::new(attempt)).into(), out);
            return deliver(value, destination, out);
        }
        // A result that such a block cancels stays in the variable, so each branch must set it.
        let destination = match destination {
            Destination::Initialize(name)
                if attempt.catch.is_some() && may_finalize(&attempt.body) =>
            {
                &Destination::Assign(name.clone())
            }
            other => other,
        };
        let body = self.block(attempt.body, destination);
        let catch = attempt.catch.map(|catch| {
            let opened = self.names.open();
            let is_used = self.survey.facts[catch.thrown.index()].is_referenced();
            let thrown = is_used.then(|| js::Expr::identifier(self.declare(catch.thrown)));
            let handler = self.block(catch.handler, destination);
            self.names.close(opened);
            (thrown, handler)
        });
        let finally = attempt.finally.map(|finally| self.block(finally, &Destination::Discard));
        out.push(Stmt::Try(Box::new(js::Try { body, catch, finally })));
    }

    pub(super) fn labelled_block(
        &mut self,
        label: Label,
        body: Expr,
        destination: &Destination,
        out: &mut Vec<Stmt>,
    ) {
        if matches!(destination, Destination::Assign(_)) {
            let value = self.through_temporary(Kind::Block(label, Box::new(body)).into(), out);
            return deliver(value, destination, out);
        }
        self.enter(label, TargetKind::Block);
        let body = self.block(body, destination);
        if self.leave(Stmt::Block(body), out) {
            deliver(js::Expr::undefined(), destination, out);
        }
    }

    pub(super) fn repeat(&mut self, looped: Loop, out: &mut Vec<Stmt>) {
        let Loop { label, start, test, mut body, mut step } = looped;
        // A variable that the header declares is out of scope after the loop.
        let has_header = match &start.kind {
            Kind::Let(_, value) => shape::is_expression(value),
            _ => shape::is_expression(&start),
        };
        let mut header = Vec::new();
        let before_start = self.names.open();
        self.lower(start, &Destination::Discard, &mut header);
        let start = header.pop_if(|last| matches!(last, Stmt::Declare(..) | Stmt::Expr(_)));
        out.append(&mut header);
        let opened = if has_header { before_start } else { self.names.open() };

        self.enter(label, TargetKind::Loop);
        let mut statements = Vec::new();
        let mut test = self.value(test, &mut statements);
        if !statements.is_empty() {
            let stop =
                std::mem::replace(&mut test, js::Kind::Constant(Constant::Bool(true)).into());
            statements.push(Stmt::branch(stop.negated(), vec![self.jump(label, true)], Vec::new()));
        }
        let steps = match &mut step.kind {
            Kind::Sequence(items) => std::mem::take(items),
            _ => vec![step],
        };
        let mut step = None;
        if steps.iter().all(shape::is_expression) {
            let steps = steps.into_iter().filter(|step| step.as_constant().is_none());
            let mut steps: Vec<js::Expr> =
                steps.map(|step| self.value(step, &mut statements)).collect();
            step = if steps.len() > 1 { Some(js::Kind::Comma(steps).into()) } else { steps.pop() };
            self.lower(body, &Destination::Discard, &mut statements);
        } else {
            if body.contains(&mut |inner| matches!(inner.kind, Kind::Continue(aim) if aim == label))
            {
                self.enter(label, TargetKind::Round);
                let round = self.block(body.take(), &Destination::Discard);
                self.leave(Stmt::Block(round), &mut statements);
            }
            self.lower(
                Expr::sequence([body, Expr::sequence(steps)]),
                &Destination::Discard,
                &mut statements,
            );
        }
        drop_final(&mut statements, &|last| matches!(last, Stmt::Continue(None)));
        self.names.close(opened);

        let is_endless = matches!(&test.kind, js::Kind::Constant(known) if known.is_truthy())
            && self.targets.last().is_some_and(|target| !target.is_broken);
        self.leave(
            Stmt::For(Box::new(js::For { start, test, step, body: statements, is_endless })),
            out,
        );
    }

    pub(super) fn for_each(&mut self, each: ForEach, out: &mut Vec<Stmt>) {
        let subject = self.value(each.subject, out);
        let opened = self.names.open();
        let keyword = if self.is_reassigned(each.variable) { Keyword::Let } else { Keyword::Const };
        let variable = Stmt::declare(keyword, self.declare(each.variable), None);
        self.enter(each.label, TargetKind::Loop);
        let body = self.block(each.body, &Destination::Discard);
        self.names.close(opened);
        let word = if each.iteration == Iteration::Keys { "in" } else { "of" };
        self.leave(
            Stmt::ForEach(Box::new(js::ForEach { variable, word, awaits: false, subject, body })),
            out,
        );
    }

    pub(super) fn switch(&mut self, switch: Switch, out: &mut Vec<Stmt>) {
        let subject = self.value(switch.subject, out);
        self.enter(switch.label, TargetKind::Switch);
        let mut cases = Vec::new();
        for (key, body) in switch.cases {
            let body = self.block(body, &Destination::Discard);
            let declares = body.iter().any(|statement| matches!(statement, Stmt::Declare(..)));
            let body = if declares { vec![Stmt::Block(body)] } else { body };
            cases.push((key.map(|key| js::Kind::Constant(key).into()), body));
        }
        self.leave(Stmt::Switch(Box::new(subject), cases), out);
    }

    fn enter(&mut self, label: Label, kind: TargetKind) {
        self.targets.push(Target { label, kind, name: None, is_broken: false });
    }

    /// Adds the statement of the innermost target, and says whether a `break` leaves it.
    fn leave(&mut self, statement: Stmt, out: &mut Vec<Stmt>) -> bool {
        let target = self.targets.pop().expect("every leave follows an enter");
        out.push(match target.name {
            Some(name) => Stmt::Labelled(name, Box::new(statement)),
            None => statement,
        });
        target.is_broken
    }

    /// A `break` or a `continue`, with a label only if the nearest statement is not the one meant.
    pub(super) fn jump(&mut self, label: Label, is_break: bool) -> Stmt {
        let aims_here = |target: &Target| {
            target.label == label && !(is_break && target.kind == TargetKind::Round)
        };
        let index = self.targets.iter().rposition(aims_here).expect("a jump is inside its target");
        let is_break = is_break || self.targets[index].kind == TargetKind::Round;
        let nearest = self.targets.iter().rposition(|target| {
            target.kind == TargetKind::Loop || (is_break && target.kind == TargetKind::Switch)
        });
        let target = &mut self.targets[index];
        target.is_broken |= is_break;
        let name = (nearest != Some(index)).then(|| {
            let mut name =
                Name::from(if target.kind == TargetKind::Loop { "loop" } else { "block" });
            if index > 0 {
                _ = write!(name, "{}", index + 1);
            }
            target.name.insert(name).clone()
        });
        if is_break { Stmt::Break(name) } else { Stmt::Continue(name) }
    }
}

/// Whether the value of this may come out of a `Try` with a `finally`.
fn may_finalize(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Try(_) => true,
        Kind::Sequence(items) => items.last().is_some_and(may_finalize),
        Kind::If(_, then, otherwise) => may_finalize(then) || may_finalize(otherwise),
        Kind::Logical(_, _, last) | Kind::Block(_, last) => may_finalize(last),
        _ => false,
    }
}
