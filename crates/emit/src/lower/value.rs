//! Lowers an expression whose value is an operand of another.

use polylisp_ir::{BinaryOp, Constant, Expr, Kind, RawPart, UnaryOp};
use polylisp_syntax::Name;

use super::{Destination, Lowering, shape};
use crate::identifier::{is_identifier, is_reserved};
use crate::js::{self, Stmt};

impl Lowering {
    /// Gives the expression, after adding to `out` the statements that must run before it.
    pub(super) fn value(&mut self, expr: Expr, out: &mut Vec<Stmt>) -> js::Expr {
        let span = expr.span;
        let kind = match expr.kind {
            Kind::Constant(constant) => return js::Kind::Constant(constant).into(),
            Kind::Local(var) => return js::Expr::identifier(self.name_of(var)),
            Kind::Global(name) => global(name),
            Kind::Helper(name) => return js::Expr::identifier(name),
            Kind::This => js::Kind::Identifier("this".into()),
            Kind::Arguments => js::Kind::Identifier("arguments".into()),
            Kind::Super => js::Kind::Identifier("super".into()),
            Kind::Array(items) => js::Kind::Array(self.all(items, out)),
            Kind::Object(entries) => js::Kind::Object(self.entries(entries, out)),
            Kind::Spread(items) => js::Kind::Spread(self.boxed(*items, out)),
            Kind::Member(object, key) => {
                let (object, key) = self.pair(*object, *key, out);
                js::Kind::Member(object, key)
            }
            Kind::Call(callee, arguments) => {
                let (callee, arguments) = self.call(*callee, arguments, out);
                js::Kind::Call(callee, arguments)
            }
            Kind::New(class, arguments) => {
                let mut values = vec![self.value(*class, out)];
                self.operands(&mut values, arguments, out);
                js::Kind::New(Box::new(values.remove(0)), values)
            }
            Kind::Unary(op, operand) => self.unary(op, *operand, out),
            Kind::Binary(op, left, right) => {
                let (left, right) = self.pair(*left, *right, out);
                js::Kind::Binary(op, left, right)
            }
            Kind::Logical(op, left, right) if !self.needs_statements(&right) => {
                js::Kind::Logical(op, self.boxed(*left, out), self.expression(*right))
            }
            Kind::If(test, then, otherwise) if test.as_constant().is_some() => {
                let holds = test.as_constant().is_some_and(Constant::is_truthy);
                return self.value(if holds { *then } else { *otherwise }, out);
            }
            Kind::If(test, then, otherwise)
                if !self.needs_statements(&then) && !self.needs_statements(&otherwise) =>
            {
                let test = self.boxed(*test, out);
                js::Kind::Conditional(test, self.expression(*then), self.expression(*otherwise))
            }
            Kind::Assign(Some(op), place, value) if self.needs_statements(&value) => {
                // The old value is read before the operand's statements run.
                let mut steps = Vec::new();
                let place = self.stable_place(*place, &mut steps);
                steps.push(place.clone().assign(place.binary(op, *value)).at(span));
                return self.value(Expr::sequence(steps), out);
            }
            Kind::Assign(op, place, value) => self.assignment(op, *place, *value, out),
            Kind::Update(op, place) => js::Kind::Update(op, self.boxed(*place, out)),
            Kind::Sequence(mut items) => {
                let last = items.pop().unwrap_or_default();
                items.into_iter().for_each(|item| self.lower(item, &Destination::Discard, out));
                return self.value(last, out);
            }
            Kind::Function(function) => js::Kind::Function(Box::new(self.function(*function))),
            Kind::Class(class) => js::Kind::Class(Box::new(self.class(*class, out))),
            Kind::Await(promise) => {
                self.awaits = true;
                js::Kind::Await(self.boxed(*promise, out))
            }
            Kind::Raw(parts) => js::Kind::Raw(self.raw(parts, out)),
            kind @ (Kind::If(..) | Kind::Logical(..) | Kind::Try(_) | Kind::Block(..)) => {
                return self.through_temporary(Expr { kind, span }, out);
            }
            kind @ (Kind::Let(..)
            | Kind::Loop(_)
            | Kind::ForEach(_)
            | Kind::Switch(_)
            | Kind::Break(_)
            | Kind::Continue(_)
            | Kind::Return(_)
            | Kind::Throw(_)
            | Kind::RawStatement(_)) => {
                self.lower(Expr { kind, span }, &Destination::Discard, out);
                return js::Expr::undefined();
            }
        };
        js::Expr { kind, span }
    }

    fn boxed(&mut self, expr: Expr, out: &mut Vec<Stmt>) -> Box<js::Expr> {
        Box::new(self.value(expr, out))
    }

    /// Lowers what [`shape::is_expression`] has accepted, without asking again of each part.
    fn expression(&mut self, expr: Expr) -> Box<js::Expr> {
        let outer = std::mem::replace(&mut self.in_expression, true);
        let mut statements = Vec::new();
        let value = self.boxed(expr, &mut statements);
        debug_assert!(statements.is_empty());
        self.in_expression = outer;
        value
    }

    fn all(&mut self, operands: Vec<Expr>, out: &mut Vec<Stmt>) -> Vec<js::Expr> {
        let mut values = Vec::with_capacity(operands.len());
        self.operands(&mut values, operands, out);
        values
    }

    fn entries(
        &mut self,
        entries: Vec<(Expr, Expr)>,
        out: &mut Vec<Stmt>,
    ) -> Vec<(js::Expr, js::Expr)> {
        let mut operands = Vec::with_capacity(2 * entries.len());
        for (key, mut value) in entries {
            self.entitle(&mut value, &key);
            operands.extend([key, value]);
        }
        let mut values = self.all(operands, out).into_iter();
        std::iter::from_fn(|| values.next().zip(values.next())).collect()
    }

    fn unary(&mut self, op: UnaryOp, operand: Expr, out: &mut Vec<Stmt>) -> js::Kind {
        match (op, &operand.kind) {
            (UnaryOp::Not, Kind::Binary(..)) => self.value(operand, out).negated().kind,
            // Strict code may not delete a bare name.
            (UnaryOp::Delete, Kind::Global(name)) => {
                self.unary(op, Expr::global("globalThis").property(name.clone()), out)
            }
            (UnaryOp::Delete, Kind::Local(_)) => {
                self.assignment(None, operand, Expr::UNDEFINED, out)
            }
            _ => js::Kind::Unary(op, self.boxed(operand, out)),
        }
    }

    fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        place: Expr,
        mut value: Expr,
        out: &mut Vec<Stmt>,
    ) -> js::Kind {
        self.entitle(&mut value, &place);
        let (place, value) = match place.kind {
            Kind::Member(object, key) if !shape::is_expression(&value) => {
                let mut values =
                    self.all(vec![*object, *key, value], out).into_iter().map(Box::new);
                let mut next = || values.next().expect("three operands give three values");
                (js::Expr { kind: js::Kind::Member(next(), next()), span: place.span }, *next())
            }
            _ => (self.value(place, out), self.value(value, out)),
        };
        match op {
            Some(op) => js::Kind::Assign(op.symbol(), Box::new(place), Box::new(value)),
            None => assignment(place, value),
        }
    }

    pub(super) fn raw(&mut self, mut parts: Vec<RawPart>, out: &mut Vec<Stmt>) -> Vec<js::RawPart> {
        let operands = parts.iter_mut().filter_map(|part| match part {
            RawPart::Value(value) => Some(value.take()),
            _ => None,
        });
        let mut values = self.all(operands.collect(), out).into_iter();
        let outer = std::mem::take(&mut self.in_expression);
        let lower = |part| match part {
            RawPart::Text(text) => js::RawPart::Text(text),
            RawPart::Value(_) => {
                js::RawPart::Value(values.next().unwrap_or_else(js::Expr::undefined))
            }
            RawPart::Statement(body) => {
                let mut statements = Vec::new();
                self.lower(body, &Destination::Discard, &mut statements);
                js::RawPart::Statements(statements)
            }
        };
        let parts = parts.into_iter().map(lower).collect();
        self.in_expression = outer;
        parts
    }
}

fn global(name: Name) -> js::Kind {
    if is_identifier(&name) && !is_reserved(&name) {
        return js::Kind::Identifier(name);
    }
    let key = js::Kind::Constant(Constant::Text(name.into()));
    js::Kind::Member(Box::new(js::Expr::identifier("globalThis")), Box::new(key.into()))
}

/// `place = value`, or `x += y` for `x = x + y`.
pub(super) fn assignment(place: js::Expr, value: js::Expr) -> js::Kind {
    use BinaryOp::*;
    match (&place.kind, value.kind) {
        (
            js::Kind::Identifier(name),
            js::Kind::Binary(op @ (Add | Subtract | Multiply | Divide), left, right),
        ) if matches!(&left.kind, js::Kind::Identifier(read) if read == name) => {
            js::Kind::Assign(op.symbol(), Box::new(place), right)
        }
        (_, kind) => js::Kind::Assign("", Box::new(place), Box::new(js::Expr { kind, ..value })),
    }
}
