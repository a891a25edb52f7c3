//! Merges functions that call each other in tail position into one that calls itself:
//!
//! ```js
//! function evenOrOdd(which, a) {
//!   switch (which) {
//!     case 0: { const n = a; return n === 0 || evenOrOdd(1, n - 1); }
//!     case 1: { const n = a; return n !== 0 && evenOrOdd(0, n - 1); }
//!   }
//! }
//! function even(n) { return evenOrOdd(0, n); }
//! function odd(n) { return evenOrOdd(1, n); }
//! ```

use rustc_hash::FxHashMap;

use super::KnownFunctions;
use crate::{Constant, Expr, Function, Kind, Module, Switch, Var, Variables};

/// Prepares each cycle of tail calls, among hoisted functions that are defined side by side, for
/// [`loop_self_calls`](super::loop_self_calls). No variable may be called before it is assigned.
pub fn merge_mutual_calls(module: &mut Module) {
    let mut pass = Pass { known: KnownFunctions::of(module), variables: &mut module.variables };
    let statements = module.body.iter_mut().map(|statement| &mut statement.expr);
    pass.siblings(statements.collect(), &mut module.hoisted);
}

struct Pass<'a> {
    known: KnownFunctions,
    variables: &'a mut Variables,
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr, hoisted: &mut Vec<Var>) {
        match &mut expr.kind {
            Kind::Function(function) => self.visit(&mut function.body, &mut function.hoisted),
            Kind::Sequence(items) => self.siblings(items.iter_mut().collect(), hoisted),
            _ => expr.each_child_mut(|child| self.visit(child, hoisted)),
        }
    }

    fn siblings(&mut self, mut items: Vec<&mut Expr>, hoisted: &mut Vec<Var>) {
        items.iter_mut().for_each(|item| self.visit(item, hoisted));
        // A body moves up to the first of its cycle, so it must not pass a binding on the way.
        for run in items.split_mut(|item| matches!(item.kind, Kind::Let(..))) {
            let candidates = run.iter_mut().filter(|item| self.can_merge(item));
            let mut definitions: Vec<&mut Expr> = candidates.map(|item| &mut **item).collect();
            if definitions.len() < 2 {
                continue;
            }
            for cycle in cycles(&tail_call_graph(&mut definitions)) {
                let (var, merged) = self.merge(&cycle, &mut definitions);
                let first = &mut *definitions[cycle[0]];
                *first = Expr::sequence([Expr::from(var).assign(merged.into()), first.take()]);
                hoisted.push(var);
            }
        }
    }

    fn can_merge(&self, item: &Expr) -> bool {
        let needs_frame =
            |kind: &Kind| matches!(kind, Kind::This | Kind::Arguments | Kind::Await(_));
        item.as_definition().is_some_and(|(var, function)| {
            self.known.parameters(var).is_some()
                && !function.is_async
                && function.itself.is_none()
                && !function.body.uses_own(&needs_frame)
        })
    }

    /// Moves the bodies into one function, and leaves calls of it in their place.
    fn merge(&mut self, cycle: &[usize], definitions: &mut [&mut Expr]) -> (Var, Function) {
        let members: Vec<Var> =
            cycle.iter().filter_map(|&index| Some(definitions[index].as_definition()?.0)).collect();
        let numbers: FxHashMap<Var, usize> = members.iter().copied().zip(0..).collect();
        let var = self.variable_for(&members);
        let width = members.iter().filter_map(|&var| self.known.parameters(var)).max().unwrap_or(0);
        let which = self.variables.temporary("which");
        let slots: Vec<Var> =
            (1..=width).map(|number| self.variables.temporary(&format!("arg{number}"))).collect();

        let mut merged = Function::default();
        let mut cases = Vec::new();
        for (number, &index) in cycle.iter().enumerate() {
            let Some((_, function)) = definitions[index].as_definition_mut() else { continue };
            let mut body = function.body.take();
            body.each_tail_mut(&mut |tail| {
                if let Kind::Call(callee, arguments) = &mut tail.kind
                    && let Some(&target) = callee.as_local().and_then(|var| numbers.get(&var))
                {
                    **callee = var.into();
                    arguments.insert(0, target.into());
                }
            });
            let mut steps = Vec::new();
            let mut arguments = vec![Expr::from(number)];
            for (parameter, &slot) in function.parameters.iter_mut().zip(&slots) {
                steps.push(Expr::bind(*parameter, slot.into()));
                *parameter = self.variables.twin(*parameter);
                arguments.push((*parameter).into());
            }
            steps.push(body.returned());
            cases.push((Some(Constant::Number(number as f64)), Expr::sequence(steps)));
            merged.hoisted.append(&mut function.hoisted);
            function.body = Expr::from(var).call(arguments);
        }
        if let Some((last, _)) = cases.last_mut() {
            *last = None;
        }
        let switch = Switch { label: self.variables.label(), subject: which.into(), cases };
        merged.body = Kind::Switch(Box::new(switch)).into();
        merged.parameters = [which].into_iter().chain(slots).collect();
        (var, merged)
    }

    fn variable_for(&mut self, members: &[Var]) -> Var {
        let (first, second) = (&self.variables[members[0]], &self.variables[members[1]]);
        let (name, identifier) = match members.len() {
            2 => (second.name.as_str(), second.identifier.as_str()),
            _ => ("its partners", "partners"),
        };
        let mut letters = identifier.chars();
        let initial: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
        let identifier = format!("{}Or{initial}{}", first.identifier, letters.as_str());
        let name = format!("{} or {name}", first.name);
        let var = self.variables.temporary(&identifier);
        self.variables[var].name = name.into();
        var
    }
}

/// For each definition, the indices of those that it calls in tail position.
fn tail_call_graph(definitions: &mut [&mut Expr]) -> Vec<Vec<usize>> {
    let vars = definitions.iter().filter_map(|item| Some(item.as_definition()?.0));
    let indices: FxHashMap<Var, usize> = vars.zip(0..).collect();
    let callees = |(_, function): (Var, &mut Function)| {
        let mut callees = Vec::new();
        function.body.each_tail_mut(&mut |tail| {
            if let Kind::Call(callee, _) = &tail.kind {
                callees.extend(callee.as_local().and_then(|var| indices.get(&var)));
            }
        });
        callees
    };
    definitions.iter_mut().filter_map(|item| item.as_definition_mut()).map(callees).collect()
}

/// The strongly connected components of more than one node, each sorted (Kosaraju's algorithm).
fn cycles(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (from, targets) in graph.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    let mut seen = vec![false; graph.len()];
    let finished: Vec<usize> =
        (0..graph.len()).flat_map(|root| post_order(graph, root, &mut seen)).collect();
    seen.fill(false);
    let components = finished.into_iter().rev().map(|root| post_order(&reversed, root, &mut seen));
    let mut cycles: Vec<Vec<usize>> = components.filter(|nodes| nodes.len() > 1).collect();
    cycles.iter_mut().for_each(|nodes| nodes.sort_unstable());
    cycles
}

fn post_order(graph: &[Vec<usize>], root: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut path, mut order) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[root], true) {
        path.push((root, graph[root].iter()));
    }
    while let Some((node, targets)) = path.last_mut() {
        match targets.find(|&&next| !seen[next]) {
            Some(&next) => {
                seen[next] = true;
                path.push((next, graph[next].iter()));
            }
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::cycles;

    #[test]
    fn only_nodes_that_reach_each_other_form_a_cycle() {
        let graph = [vec![1], vec![2, 3], vec![1], vec![3, 4], vec![6], vec![4], vec![5]];
        assert_eq!(cycles(&graph), [vec![1, 2], vec![4, 5, 6]]);
    }
}
