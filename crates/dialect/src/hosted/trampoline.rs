//! Keeps the tail calls that no loop replaced from filling the stack.
//!
//! ```js
//! return $isDeep(this) ? $bounce(this, walk, next, [item]) : $unwind(next(item));
//! ```
//!
//! Such a call is a plain one until many are pending. Then one of them starts a loop, to which the
//! later ones return. No other call takes part, so any function can be handed to JavaScript.

use polylisp_ir::passes::KnownFunctions;
use polylisp_ir::{Expr, Function, Kind, Module, Var, Variables};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn guard_tail_calls(module: &mut Module, known: &KnownFunctions, forwarding: &[&str]) {
    let mut pass = Pass {
        known,
        forwarding,
        variables: &mut module.variables,
        bounded: FxHashSet::default(),
        open_calls: FxHashMap::default(),
        callers: FxHashMap::default(),
    };
    module.body.iter_mut().for_each(|statement| pass.survey(&mut statement.expr));
    pass.find_bounded();
    module.body.iter_mut().for_each(|statement| pass.visit(&mut statement.expr, None));
}

struct Pass<'a> {
    known: &'a KnownFunctions,
    forwarding: &'a [&'a str],
    variables: &'a mut Variables,
    /// The functions that can start no endless chain of tail calls.
    bounded: FxHashSet<Var>,
    /// How many of a function's tail calls are not yet known to be bounded.
    open_calls: FxHashMap<Var, usize>,
    callers: FxHashMap<Var, Vec<Var>>,
}

impl Pass<'_> {
    fn is_bounded(&self, callee: &Expr) -> bool {
        match &callee.kind {
            Kind::Helper(name) => !self.forwarding.contains(&name.as_str()),
            Kind::Member(..) | Kind::Global(_) => true,
            Kind::Local(var) => self.bounded.contains(var),
            _ => false,
        }
    }

    fn survey(&mut self, expr: &mut Expr) {
        if let Some((var, function)) = expr.as_definition_mut()
            && self.known.parameters(var).is_some()
        {
            let mut open = 0;
            function.body.each_tail_mut(&mut |tail| match &tail.kind {
                Kind::Call(callee, _) if !self.is_bounded(callee) => {
                    open += 1;
                    if let Some(callee) = callee.as_local() {
                        self.callers.entry(callee).or_default().push(var);
                    }
                }
                _ => {}
            });
            self.open_calls.insert(var, open);
        }
        expr.each_child_mut(|child| self.survey(child));
    }

    fn find_bounded(&mut self) {
        let leaves = self.open_calls.iter().filter(|&(_, &open)| open == 0);
        let mut found: Vec<Var> = leaves.map(|(&var, _)| var).collect();
        while let Some(var) = found.pop() {
            self.bounded.insert(var);
            for caller in self.callers.remove(&var).unwrap_or_default() {
                let open = self.open_calls.entry(caller).or_default();
                *open -= 1;
                if *open == 0 {
                    found.push(caller);
                }
            }
        }
    }

    fn visit(&mut self, expr: &mut Expr, bound_to: Option<Var>) {
        if let Kind::Function(function) = &mut expr.kind {
            self.visit(&mut function.body, None);
            return self.rewrite(function, bound_to);
        }
        let defined = expr.as_definition().map(|(var, _)| var);
        expr.each_child_mut(|child| self.visit(child, defined));
    }

    fn rewrite(&mut self, function: &mut Function, bound_to: Option<Var>) {
        let Function { body, itself, is_arrow, .. } = function;
        body.each_tail_mut(&mut |tail| {
            if !matches!(&tail.kind, Kind::Call(callee, _) if !self.is_bounded(callee)) {
                return;
            }
            *is_arrow = false;
            let caller = match bound_to {
                Some(var) if self.known.parameters(var).is_some() => var,
                Some(var) => *itself.get_or_insert_with(|| self.variables.twin(var)),
                None => *itself.get_or_insert_with(|| self.variables.temporary("lambda")),
            };
            *tail = self.guard(tail.take(), caller);
        });
    }

    fn guard(&mut self, call: Expr, caller: Var) -> Expr {
        let Kind::Call(callee, arguments) = call.kind else { return call };
        let mut operands: Vec<Expr> = [*callee].into_iter().chain(arguments).collect();
        let mut steps = Vec::new();
        // Both branches mention every operand, so each is computed first.
        let is_assignment = &mut |expr: &Expr| matches!(expr.kind, Kind::Assign(..));
        let last_change = operands.iter().rposition(|operand| {
            !matches!(operand.kind, Kind::Function(_)) && operand.contains(is_assignment)
        });
        for (index, operand) in operands.iter_mut().enumerate() {
            let is_stable = match operand.kind {
                Kind::Constant(_) | Kind::Helper(_) => true,
                Kind::Local(_) => last_change.is_none_or(|last| last < index),
                _ => false,
            };
            if !is_stable {
                let var = self.variables.temporary(if index == 0 { "callee" } else { "argument" });
                steps.push(Expr::bind(var, std::mem::replace(operand, var.into())));
            }
        }
        let callee = operands.remove(0);
        let this = Expr::from(Kind::This);
        let bounced = [this.clone(), caller.into(), callee.clone(), Expr::array(operands.clone())];
        steps.push(Expr::conditional(
            Expr::helper("$isDeep").call([this]),
            Expr::helper("$bounce").call(bounced).at(call.span),
            Expr::helper("$unwind").call([callee.call(operands).at(call.span)]),
        ));
        Expr::sequence(steps)
    }
}
