//! Turns `((a, b) => body)(x, y)`, which is how a language without `let` writes one, into bindings.

use crate::{Expr, Function, Kind, Module, Var};

/// Replaces each call of a function literal by the function's body.
pub fn inline_applied_functions(module: &mut Module) {
    for statement in &mut module.body {
        visit(&mut statement.expr, Some(&mut module.hoisted));
    }
}

/// `hoisted` belongs to the enclosing function. In a loop there is none to add to, since an inlined
/// body needs fresh variables at each round.
fn visit(expr: &mut Expr, mut hoisted: Option<&mut Vec<Var>>) {
    match &mut expr.kind {
        Kind::Function(function) => return visit(&mut function.body, Some(&mut function.hoisted)),
        Kind::Loop(_) | Kind::ForEach(_) => hoisted = None,
        _ => {}
    }
    expr.each_child_mut(|child| visit(child, hoisted.as_deref_mut()));

    let (Kind::Call(callee, arguments), Some(hoisted)) = (&mut expr.kind, hoisted) else { return };
    let Kind::Function(function) = &mut callee.kind else { return };
    let is_spread = |argument: &Expr| matches!(argument.kind, Kind::Spread(_));
    if arguments.len() != function.parameters.len()
        || arguments.iter().any(is_spread)
        || needs_its_own_frame(function)
    {
        return;
    }
    hoisted.append(&mut function.hoisted);
    let bindings = function.parameters.iter().zip(arguments.drain(..));
    let mut steps: Vec<Expr> = bindings.map(|(&var, value)| Expr::bind(var, value)).collect();
    steps.push(function.body.take());
    *expr = Expr::sequence(steps);
}

fn needs_its_own_frame(function: &Function) -> bool {
    let is_tied_to_frame = |kind: &Kind| {
        matches!(kind, Kind::This | Kind::Arguments | Kind::Return(_) | Kind::Await(_))
            || matches!(kind, Kind::Raw(_) | Kind::RawStatement(_))
    };
    function.is_async
        || function.rest.is_some()
        || function.itself.is_some()
        || function.body.uses_own(&is_tied_to_frame)
}
