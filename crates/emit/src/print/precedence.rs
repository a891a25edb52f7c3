//! Which expressions need parentheses, and which are too long for one line.

use polylisp_ir::{BinaryOp, Constant, LogicalOp};

use crate::js::{Expr, Kind, RawPart};

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Comma,
    Assign,
    Conditional,
    Nullish,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relation,
    Shift,
    Sum,
    Product,
    Power,
    Prefix,
    Postfix,
    Call,
}

/// The level of an operator, and the levels that its left and right operands need.
pub fn of_binary(op: BinaryOp) -> (Level, Level, Level) {
    use BinaryOp::*;
    let (own, next) = match op {
        BitOr => (Level::BitOr, Level::BitXor),
        BitXor => (Level::BitXor, Level::BitAnd),
        BitAnd => (Level::BitAnd, Level::Equality),
        Equal | NotEqual | LooseEqual | LooseNotEqual => (Level::Equality, Level::Relation),
        Less | LessOrEqual | Greater | GreaterOrEqual | In | InstanceOf => {
            (Level::Relation, Level::Shift)
        }
        ShiftLeft | ShiftRight | ShiftRightUnsigned => (Level::Shift, Level::Sum),
        Add | Subtract => (Level::Sum, Level::Product),
        Multiply | Divide | Remainder => (Level::Product, Level::Power),
        Power => return (Level::Power, Level::Postfix, Level::Power),
    };
    (own, own, next)
}

/// The level of an operator. Regrouping it changes nothing, so both operands may have that level.
pub fn of_logical(op: LogicalOp) -> Level {
    match op {
        LogicalOp::Nullish => Level::Nullish,
        LogicalOp::Or => Level::Or,
        LogicalOp::And => Level::And,
    }
}

pub fn level(expr: &Expr) -> Level {
    match &expr.kind {
        Kind::Comma(_) => Level::Comma,
        Kind::Raw(parts) if !is_path(parts) => Level::Comma,
        Kind::Assign(..) | Kind::Yield { .. } | Kind::Spread(_) => Level::Assign,
        Kind::Function(function) if function.is_arrow => Level::Assign,
        Kind::Conditional(..) => Level::Conditional,
        Kind::Logical(op, ..) => of_logical(*op),
        Kind::Binary(op, ..) => of_binary(*op).0,
        Kind::Unary(..) | Kind::Await(_) => Level::Prefix,
        Kind::Constant(Constant::Number(number)) if number.is_sign_negative() => Level::Prefix,
        // A dot after a number would be read as its decimal point.
        Kind::Update(..) | Kind::Constant(Constant::Number(_)) | Kind::Function(_) => {
            Level::Postfix
        }
        _ => Level::Call,
    }
}

/// Whether raw text is only names and dots, such as `Math.max`.
fn is_path(parts: &[RawPart]) -> bool {
    parts.iter().enumerate().all(|(index, part)| match part {
        RawPart::Text(text) => {
            text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$.".contains(&byte))
                && !(index == 0 && text.starts_with(|first: char| first.is_ascii_digit()))
        }
        RawPart::Value(_) => true,
        RawPart::Statements(_) => false,
    })
}

/// Whether `new` would take this expression's arguments for its own.
pub fn starts_with_call(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Call(..) => true,
        Kind::Member(object, _) => starts_with_call(object),
        _ => false,
    }
}

/// Takes roughly the width of an expression from `room`, and says whether it fitted.
pub fn fits(expr: &Expr, room: &mut isize) -> bool {
    *room -= match &expr.kind {
        Kind::Identifier(name) => name.len() as isize + 1,
        Kind::Constant(Constant::Text(text)) => text.as_str().len() as isize + 2,
        Kind::Function(_) | Kind::Class(_) => return false,
        _ => 3,
    };
    *room >= 0
        && match &expr.kind {
            Kind::Array(items) | Kind::Comma(items) => items.iter().all(|item| fits(item, room)),
            Kind::Object(entries) => {
                entries.iter().all(|(key, value)| fits(key, room) && fits(value, room))
            }
            Kind::Call(callee, arguments) | Kind::New(callee, arguments) => {
                fits(callee, room) && arguments.iter().all(|argument| fits(argument, room))
            }
            Kind::Member(left, right)
            | Kind::Binary(_, left, right)
            | Kind::Logical(_, left, right)
            | Kind::Assign(_, left, right) => fits(left, room) && fits(right, room),
            Kind::Conditional(test, then, otherwise) => {
                fits(test, room) && fits(then, room) && fits(otherwise, room)
            }
            Kind::Unary(_, only) | Kind::Await(only) | Kind::Spread(only) => fits(only, room),
            _ => true,
        }
}
