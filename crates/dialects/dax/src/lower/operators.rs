//! Arithmetic, comparison and logic, with any number of operands.

use polylisp_ir::{BinaryOp, Expr, Kind, LogicalOp, UnaryOp};
use polylisp_syntax::Span;

use super::{Lowered, Lowering};
use crate::node::Node;
use crate::words::Word;

pub fn negate(mut value: Expr) -> Expr {
    let Kind::Binary(op, ..) = &mut value.kind else { return value.unary(UnaryOp::Not) };
    *op = match op {
        BinaryOp::Equal => BinaryOp::NotEqual,
        BinaryOp::NotEqual => BinaryOp::Equal,
        BinaryOp::LooseEqual => BinaryOp::LooseNotEqual,
        BinaryOp::LooseNotEqual => BinaryOp::LooseEqual,
        _ => return value.unary(UnaryOp::Not),
    };
    value
}

impl Lowering<'_> {
    pub(super) fn operator(&mut self, word: Word, operands: &[Node], span: Span) -> Lowered {
        let (op, identity) = match word {
            Word::And => return self.fold(operands, true.into(), Expr::and),
            Word::Or => {
                return self.fold(operands, false.into(), |a, b| a.logical(LogicalOp::Or, b));
            }
            Word::Equal => return self.compare(BinaryOp::Equal, operands, span),
            Word::Less => return self.compare(BinaryOp::Less, operands, span),
            Word::Greater => return self.compare(BinaryOp::Greater, operands, span),
            Word::AtMost => return self.compare(BinaryOp::LessOrEqual, operands, span),
            Word::AtLeast => return self.compare(BinaryOp::GreaterOrEqual, operands, span),
            Word::Minus if operands.len() == 1 => {
                return Ok(self.value(&operands[0])?.unary(UnaryOp::Negate));
            }
            Word::Cat => (BinaryOp::Add, Expr::text("")),
            Word::Plus => (BinaryOp::Add, 0.into()),
            Word::Minus => (BinaryOp::Subtract, 0.into()),
            Word::Times => (BinaryOp::Multiply, 1.into()),
            Word::Divide => (BinaryOp::Divide, 1.into()),
            Word::Remainder => (BinaryOp::Remainder, 0.into()),
            _ => unreachable!("`{}` is not an operator", word.name()),
        };
        self.fold(operands, identity, |left, right| left.binary(op, right).at(span))
    }

    fn fold(
        &mut self,
        operands: &[Node],
        none: Expr,
        join: impl Fn(Expr, Expr) -> Expr,
    ) -> Lowered {
        let Some((first, others)) = operands.split_first() else { return Ok(none) };
        let first = self.value(first)?;
        others.iter().try_fold(first, |left, right| Ok(join(left, self.value(right)?)))
    }

    /// The larger side of `<` or `>`. There a missing length does as well as the 0 that `#` gives.
    pub(super) fn upper_bound(&mut self, operand: &Node) -> Lowered {
        let mut value = self.value(operand)?;
        Ok(match &mut value.kind {
            Kind::Logical(_, length, _) if operand.head() == Some(Word::Length.name()) => {
                length.take()
            }
            _ => value,
        })
    }

    /// `a < (middle = b) && middle < c`, which stops at the first pair that fails.
    fn compare(&mut self, op: BinaryOp, operands: &[Node], span: Span) -> Lowered {
        match (op, operands) {
            (BinaryOp::Less, [low, high]) => {
                return Ok(self.value(low)?.binary(op, self.upper_bound(high)?));
            }
            (BinaryOp::Greater, [high, low]) => {
                return Ok(self.upper_bound(high)?.binary(op, self.value(low)?));
            }
            _ => {}
        }
        let Some((first, others)) = operands.split_first() else { return Ok(true.into()) };
        let mut left = self.value(first)?;
        let mut all: Option<Expr> = None;
        for (index, operand) in others.iter().enumerate() {
            let mut right = self.value(operand)?;
            let next = if index + 1 == others.len() {
                Expr::UNDEFINED
            } else if right.as_local().is_some() || right.as_constant().is_some() {
                right.clone()
            } else {
                let middle = self.variables.temporary("middle");
                self.frame.hoisted.push(middle);
                right = Expr::from(middle).assign(right);
                middle.into()
            };
            let pair = std::mem::replace(&mut left, next).binary(op, right).at(span);
            all = Some(match all {
                Some(before) => before.and(pair),
                None => pair,
            });
        }
        Ok(all.unwrap_or_else(|| Expr::sequence([left, true.into()])))
    }
}
