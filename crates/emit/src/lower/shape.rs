//! Questions about the shape of an expression, which choose between ways to lower it.

use polylisp_ir::{BinaryOp, Constant, Expr, Kind, LogicalOp, UnaryOp};

/// Whether it can be lowered with no statement before it.
pub fn is_expression(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Function(_) => true,
        Kind::If(..) if is_long_chain(expr) => false,
        Kind::Sequence(items) if items.len() > 1 => false,
        Kind::Let(..) | Kind::Loop(_) | Kind::ForEach(_) | Kind::Switch(_) | Kind::Block(..) => {
            false
        }
        Kind::Break(_) | Kind::Continue(_) | Kind::Return(_) | Kind::Throw(_) => false,
        Kind::Try(_) | Kind::RawStatement(_) => false,
        _ => {
            let mut all = true;
            expr.each_child(|child| all = all && is_expression(child));
            all
        }
    }
}

/// Whether an `If` has so many branches that an engine's parser, which recurses at each `else`,
/// could run out of stack.
pub fn is_long_chain(expr: &Expr) -> bool {
    const MOST_BRANCHES: usize = 100;
    let chain = std::iter::successors(Some(expr), |expr| match &expr.kind {
        Kind::If(_, _, otherwise) => Some(otherwise),
        _ => None,
    });
    chain.take(MOST_BRANCHES + 1).count() > MOST_BRANCHES
}

/// Whether an `If` reads better as `a ? b : c` than as statements, where either would do.
pub fn is_short_conditional(expr: &Expr) -> bool {
    const MOST_NODES: i32 = 24;
    fn fits(expr: &Expr, room: &mut i32) -> bool {
        *room -= 1;
        let mut all = *room >= 0 && !matches!(expr.kind, Kind::If(..) | Kind::Function(_));
        expr.each_child(|child| all = all && fits(child, room));
        all
    }
    let Kind::If(test, then, otherwise) = &expr.kind else { return false };
    let mut room = MOST_NODES;
    [test, then, otherwise].into_iter().all(|part| fits(part, &mut room) && is_expression(part))
}

/// Whether its value comes out of several branches of statements, and so needs a variable.
pub fn ends_in_branches(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Sequence(items) => items.last().is_some_and(ends_in_branches),
        Kind::If(_, then, otherwise) => !is_expression(then) || !is_expression(otherwise),
        Kind::Logical(_, _, right) => !is_expression(right),
        Kind::Try(_) | Kind::Block(..) => true,
        _ => false,
    }
}

pub fn has_spread(items: &[Expr]) -> bool {
    items.iter().any(|item| matches!(item.kind, Kind::Spread(_)))
}

/// Whether its value is always `true` or `false`.
pub fn is_boolean(expr: &Expr) -> bool {
    use BinaryOp::*;
    match &expr.kind {
        Kind::Constant(Constant::Bool(_)) | Kind::Unary(UnaryOp::Not, _) => true,
        Kind::Binary(Less | LessOrEqual | Greater | GreaterOrEqual | In | InstanceOf, ..) => true,
        Kind::Binary(Equal | NotEqual | LooseEqual | LooseNotEqual, ..) => true,
        Kind::Logical(LogicalOp::And | LogicalOp::Or, left, right) => {
            is_boolean(right) && is_boolean(left)
        }
        _ => false,
    }
}
