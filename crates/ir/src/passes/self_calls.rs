//! Turns a function's tail calls of itself into a loop.

use crate::{Expr, Function, Kind, Label, Loop, Module, Usage, Var, Variables};

/// Rewrites every function that is bound to a variable or a global and calls that in tail
/// position. Where the name may have been given another value, the loop first checks that it has not.
pub fn loop_self_calls(module: &mut Module) {
    let mut pass = Pass { usage: Usage::of(module), variables: &mut module.variables };
    for statement in &mut module.body {
        pass.visit(&mut statement.expr, None);
    }
}

struct Pass<'a> {
    usage: Usage,
    variables: &'a mut Variables,
}

/// Whether two places are the same variable, or the same global in either spelling.
fn same_place(left: &Expr, right: &Expr) -> bool {
    match (left.as_local(), right.as_local()) {
        (None, None) => left.as_global().is_some_and(|name| Some(name) == right.as_global()),
        (left, right) => left == right,
    }
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr, bound_to: Option<&Expr>) {
        match &mut expr.kind {
            Kind::Let(var, value) => self.visit(value, Some(&(*var).into())),
            Kind::Assign(None, place, value) => {
                self.visit(place, None);
                self.visit(value, Some(place));
            }
            Kind::Function(function) => {
                self.visit(&mut function.body, None);
                if bound_to.is_some() || function.itself.is_some() {
                    self.rewrite(function, bound_to);
                }
            }
            _ => expr.each_child_mut(|child| self.visit(child, None)),
        }
    }

    fn rewrite(&mut self, function: &mut Function, bound_to: Option<&Expr>) {
        let itself = function.itself;
        let is_self_call = |expr: &Expr| {
            let Kind::Call(callee, arguments) = &expr.kind else { return false };
            let names_itself = itself.is_some() && callee.as_local() == itself;
            (names_itself || bound_to.is_some_and(|place| same_place(place, callee)))
                && !arguments.iter().any(|argument| matches!(argument.kind, Kind::Spread(_)))
        };
        let mut found = false;
        function.body.each_tail_mut(&mut |tail| found |= is_self_call(tail));
        if !found || function.body.uses_own(&|kind| matches!(kind, Kind::This | Kind::Arguments)) {
            return;
        }

        // A closure keeps its round's values, so a captured parameter is copied at each round.
        let mut round = Vec::new();
        for parameter in function.parameters.iter_mut().chain(&mut function.rest) {
            if self.usage.is_captured(*parameter) {
                let incoming = self.variables.twin(*parameter);
                self.variables[incoming].identifier.push_str("$next");
                round.push(Expr::bind(std::mem::replace(parameter, incoming), incoming.into()));
            }
        }
        let label = self.variables.label();
        let mut body = function.body.take();
        body.each_tail_mut(&mut |tail| {
            if is_self_call(tail) {
                *tail = self.next_round(function, tail.take(), label);
            }
        });
        round.extend(function.hoisted.drain(..).map(|var| Expr::bind(var, Expr::UNDEFINED)));
        round.push(body.returned());
        let (start, step, body) = (Expr::UNDEFINED, Expr::UNDEFINED, Expr::sequence(round));
        function.body =
            Kind::Loop(Box::new(Loop { label, start, test: true.into(), body, step })).into();
    }

    fn next_round(&mut self, function: &mut Function, call: Expr, label: Label) -> Expr {
        let Kind::Call(callee, arguments) = call.kind else { return call };
        if callee.as_local().is_some_and(|var| self.usage.is_fixed(var)) {
            return self.jump(function, arguments, label);
        }
        let itself = *function.itself.get_or_insert_with(|| match callee.as_local() {
            Some(var) => self.variables.twin(var),
            None => self.variables.temporary(callee.as_global().unwrap_or("self")),
        });
        let target = self.variables.temporary("callee");
        let mut steps = vec![Expr::bind(target, *callee)];
        let mut values = Vec::new();
        for argument in arguments {
            let value = self.variables.temporary("argument");
            steps.push(Expr::bind(value, argument));
            values.push(Expr::from(value));
        }
        steps.push(Expr::conditional(
            Expr::from(target).equals(itself.into()),
            self.jump(function, values.clone(), label),
            Expr::from(target).call(values).at(call.span),
        ));
        Expr::sequence(steps)
    }

    /// Assigns all the parameters at once, with a temporary only where a later argument needs one.
    fn jump(&mut self, function: &Function, mut arguments: Vec<Expr>, label: Label) -> Expr {
        let mut surplus = arguments.split_off(function.parameters.len().min(arguments.len()));
        arguments.resize(function.parameters.len(), Expr::UNDEFINED);
        if function.rest.is_some() {
            arguments.push(Expr::array(std::mem::take(&mut surplus)));
        }
        arguments.append(&mut surplus);

        let targets: Vec<Var> = function.parameters.iter().chain(&function.rest).copied().collect();
        let (mut steps, mut postponed) = (Vec::new(), Vec::new());
        for index in 0..arguments.len() {
            let value = arguments[index].take();
            let Some(&target) = targets.get(index) else {
                steps.push(value);
                continue;
            };
            let mentions = &mut |inner: &Expr| inner.as_local() == Some(target);
            if !arguments[index + 1..].iter().any(|later| later.contains(mentions)) {
                if value.as_local() != Some(target) {
                    steps.push(Expr::from(target).assign(value));
                }
            } else if value.as_local() != Some(target) || !self.usage.is_fixed(target) {
                let next = self.variables.twin(target);
                self.variables[next].identifier.push_str("$next");
                steps.push(Expr::bind(next, value));
                postponed.push(Expr::from(target).assign(next.into()));
            }
        }
        steps.append(&mut postponed);
        steps.push(Kind::Continue(label).into());
        Expr::sequence(steps)
    }
}
