//! The built-ins that evaluate all their arguments. Each is written once, for calls and as a value.

use polylisp_ir::{BinaryOp, Expr, Kind, LogicalOp, UnaryOp};
use polylisp_syntax::Span;

use crate::expander::Expander;

#[derive(Clone, Copy)]
pub enum Operation {
    Nullary(fn() -> Expr),
    Unary(fn(Expr) -> Expr),
    /// Uses its operand several times, so unless that is plain it calls the named helper instead.
    /// The span is the call's.
    Reusing(fn(Expr, Span) -> Expr, &'static str),
    Binary(fn(Expr, Expr) -> Expr),
    Ternary(fn(Expr, Expr, Expr) -> Expr),
    Variadic(fn(Vec<Expr>) -> Expr),
    /// `a + b + c`.
    Fold(BinaryOp),
    /// `a && b && c`.
    Shortcut(LogicalOp),
    /// `a < b && b < c`.
    Chain(BinaryOp),
    /// `a + 1`.
    WithNumber(BinaryOp, i32),
}

impl Operation {
    /// The table has already checked the number of operands.
    pub fn apply(self, expander: &mut Expander, operands: Vec<Expr>, span: Span) -> Expr {
        let mut operands = operands.into_iter();
        let mut next = || operands.next().unwrap_or_default();
        let mut result = match self {
            Operation::Nullary(build) => build(),
            Operation::Unary(build) => build(next()),
            Operation::Binary(build) => build(next(), next()),
            Operation::Ternary(build) => build(next(), next(), next()),
            Operation::WithNumber(op, number) => next().binary(op, number.into()),
            Operation::Variadic(build) => build(operands.collect()),
            Operation::Reusing(build, helper) => match next() {
                operand if is_plain(&operand) => build(operand, span),
                operand => Expr::helper(helper).call([operand]),
            },
            Operation::Fold(op) => {
                let first = next();
                match (op, operands.len()) {
                    (BinaryOp::Subtract, 0) => first.unary(UnaryOp::Negate),
                    _ => operands.fold(first, |left, right| left.binary(op, right)),
                }
            }
            Operation::Shortcut(op) => {
                let first = next();
                operands.fold(first, |left, right| left.logical(op, right))
            }
            Operation::Chain(op) => {
                let first = next();
                chain(expander, op, first, &mut operands)
            }
        };
        if let Kind::Throw(error) = &mut result.kind {
            error.span = span;
        }
        result.at(span)
    }
}

/// Whether it is only a name or a constant, and so can be written twice.
pub fn is_plain(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        Kind::Constant(_) | Kind::Local(_) | Kind::Global(_) | Kind::This | Kind::Arguments
    )
}

/// Evaluates each operand once, and none after the first pair that fails.
fn chain(
    expander: &mut Expander,
    op: BinaryOp,
    mut left: Expr,
    rest: &mut std::vec::IntoIter<Expr>,
) -> Expr {
    let mut right = rest.next().unwrap_or_default();
    if rest.len() == 0 {
        return left.binary(op, right);
    }
    let mut steps = Vec::new();
    if !is_plain(&right) {
        left = expander.saved(left, "left", &mut steps);
        right = expander.saved(right, "middle", &mut steps);
    }
    steps.push(left.binary(op, right.clone()).and(chain(expander, op, right, rest)));
    Expr::sequence(steps)
}

/// Calls a function of a global object, such as `Math.sqrt`.
pub fn standard<const N: usize>(object: &str, function: &str, arguments: [Expr; N]) -> Expr {
    Expr::global(object).property(function).call(arguments)
}

/// Slices arrays, strings and `arguments` alike into an array.
pub fn slice<const N: usize>(arguments: [Expr; N]) -> Expr {
    Expr::global("Array").property("prototype").property("slice").property("call").call(arguments)
}

pub fn last(list: Expr, span: Span) -> Expr {
    let index = list.clone().property("length").at(span).binary(BinaryOp::Subtract, 1.into());
    list.member(index)
}

pub fn is_empty(value: Expr, span: Span) -> Expr {
    value.clone().equals(Expr::NULL).or(value.property("length").at(span).equals(0.into()))
}

pub fn is_number(value: Expr, _: Span) -> Expr {
    value.clone().has_type("number").and(standard("Number", "isNaN", [value]).unary(UnaryOp::Not))
}

pub fn is_nil(value: Expr) -> Expr {
    value.binary(BinaryOp::LooseEqual, Expr::NULL)
}

pub fn has_tag(value: Expr, tag: &str) -> Expr {
    Expr::helper("$hasTag").call([value, Expr::text(tag)])
}

pub fn parity(number: Expr) -> Expr {
    number.binary(BinaryOp::Remainder, 2.into())
}

pub fn parse_number(text: Expr) -> Expr {
    Expr::global("parseFloat").call([text])
}

pub fn random_integer(limit: Expr) -> Expr {
    standard("Math", "trunc", [standard("Math", "random", []).binary(BinaryOp::Multiply, limit)])
}

pub fn contains(list: Expr, item: Expr) -> Expr {
    list.property("indexOf").call([item]).binary(BinaryOp::NotEqual, (-1).into())
}
