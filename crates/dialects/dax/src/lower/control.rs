//! Conditionals, `let`, loops, jumps and exceptions.

use polylisp_ir::{
    BinaryOp, Catch, Expr, ForEach, Iteration, Kind, Label, Loop, RawPart, Try, UpdateOp, Var,
};
use polylisp_syntax::{Diagnostic, Span};

use super::{Lowered, Lowering, Target, Use};
use crate::node::{Node, Shape};
use crate::words::Word;

/// `for (let index = 0; index < limit; index++) body`.
fn counting(label: Label, index: Var, limit: Expr, body: Expr) -> Expr {
    let start = Expr::bind(index, 0.into());
    let test = Expr::from(index).binary(BinaryOp::Less, limit);
    let step = Kind::Update(UpdateOp::Increment, Box::new(index.into())).into();
    Kind::Loop(Box::new(Loop { label, start, test, body, step })).into()
}

fn over_keys(label: Label, variable: Var, subject: Expr, body: Expr) -> Expr {
    let each = ForEach { label, iteration: Iteration::Keys, variable, subject, body };
    Kind::ForEach(Box::new(each)).into()
}

impl Lowering<'_> {
    /// Goes down the else branches without recursion, as there may be thousands.
    pub(super) fn conditional(&mut self, mut arguments: &[Node], usage: Use) -> Lowered {
        let mut branches = Vec::new();
        loop {
            branches.push((self.value(&arguments[0])?, self.optional(arguments.get(1), usage)?));
            match arguments.get(2).and_then(Node::as_form) {
                Some((Word::CoreIf, next)) => arguments = next,
                _ => break,
            }
        }
        let otherwise = self.optional(arguments.get(2), usage)?;
        let nest = |otherwise, (test, then)| Expr::conditional(test, then, otherwise);
        Ok(branches.into_iter().rev().fold(otherwise, nest))
    }

    pub(super) fn let_form(&mut self, arguments: &[Node], usage: Use) -> Lowered {
        let bindings = arguments[0].as_list().map_or(&[][..], |bindings| &bindings.items);
        self.scoped(|this| {
            let mut items = Vec::with_capacity(bindings.len() / 2 + arguments.len());
            for binding in bindings.chunks(2) {
                let value = this.optional(binding.get(1), Use::Value)?;
                this.destructure(&binding[0], value, &mut items)?;
            }
            this.body_after(items, &arguments[1..], usage)
        })
    }

    /// Lowers a loop's body, after the bindings that `start` makes for each round.
    fn round(
        &mut self,
        body: &[Node],
        start: impl FnOnce(&mut Self, &mut Vec<Expr>) -> Lowered<()>,
    ) -> Lowered<(Label, Expr)> {
        let label = self.variables.label();
        self.frame.loops.push(Some(label));
        let body = self.scoped(|this| {
            let mut items = Vec::new();
            start(this, &mut items)?;
            this.body_after(items, body, Use::Effect)
        });
        self.frame.loops.pop();
        Ok((label, body?))
    }

    pub(super) fn while_loop(&mut self, arguments: &[Node]) -> Lowered {
        let mut test = Expr::UNDEFINED;
        let (label, body) = self.round(&arguments[1..], |this, _| {
            test = this.value(&arguments[0])?;
            Ok(())
        })?;
        let (start, step) = (Expr::UNDEFINED, Expr::UNDEFINED);
        Ok(Kind::Loop(Box::new(Loop { label, start, test, body, step })).into())
    }

    pub(super) fn count_loop(&mut self, arguments: &[Node]) -> Lowered {
        self.scoped(|this| {
            let index = this.declare(arguments[0].expect_name()?.clone(), arguments[0].span);
            let limit = this.upper_bound(&arguments[1])?;
            let (label, body) = this.round(&arguments[2..], |_, _| Ok(()))?;
            Ok(counting(label, index, limit, body))
        })
    }

    pub(super) fn step_loop(&mut self, arguments: &[Node]) -> Lowered {
        let mut steps = Vec::new();
        let subject = self.value(&arguments[1])?;
        let list = self.hold(subject, "items", &mut steps);
        let index = self.variables.temporary("i");
        let (label, body) = self.round(&arguments[2..], |this, items| {
            this.destructure(&arguments[0], Expr::from(list).member(index.into()), items)
        })?;
        let length = Expr::from(list).property("length").at(arguments[1].span);
        steps.push(counting(label, index, length, body));
        Ok(Expr::sequence(steps))
    }

    pub(super) fn each_loop(&mut self, arguments: &[Node]) -> Lowered {
        let (key_pattern, value_pattern) = match arguments[0].as_list().map(|list| &list.items[..])
        {
            None => (None, &arguments[0]),
            Some([value]) => (None, value),
            Some([key, value]) => (Some(key), value),
            Some(_) => return Err(arguments[0].expected("`value` or `(key value)`")),
        };
        let mut steps = Vec::new();
        let subject = self.value(&arguments[1])?;
        let object = self.hold(subject, "entries", &mut steps);
        let key = self.variables.temporary("key");
        let (label, body) = self.round(&arguments[2..], |this, items| {
            this.destructure(value_pattern, Expr::from(object).member(key.into()), items)?;
            let position = Expr::helper("$positionOrKey").call([key.into()]);
            key_pattern.map_or(Ok(()), |pattern| this.destructure(pattern, position, items))
        })?;
        steps.push(over_keys(label, key, object.into(), body));
        Ok(Expr::sequence(steps))
    }

    pub(super) fn key_loop(&mut self, arguments: &[Node]) -> Lowered {
        let subject = self.value(&arguments[0])?;
        let key = self.variables.temporary("key");
        let (label, body) = self.round(&arguments[2..], |this, items| {
            items.push(this.assign(&arguments[1], |_| Ok(key.into()))?);
            Ok(())
        })?;
        Ok(over_keys(label, key, subject, body))
    }

    pub(super) fn break_form(&mut self, span: Span) -> Lowered {
        match self.frame.loops.last() {
            Some(Some(label)) => Ok(Kind::Break(*label).into()),
            Some(None) => Ok(Kind::RawStatement(vec![RawPart::Text("break;".into())]).into()),
            None => Err(Diagnostic::error(span, "`break` is outside a loop")),
        }
    }

    pub(super) fn return_form(&mut self, value: Option<&Node>, span: Span) -> Lowered {
        let may_be_inside = self.target == Target::Text || self.frame.loops.contains(&None);
        if self.frame.depth == 0 && !may_be_inside {
            return Err(Diagnostic::error(span, "`return` is outside a function"));
        }
        Ok(self.optional(value, Use::Value)?.returned())
    }

    pub(super) fn guard(&mut self, body: &[Node]) -> Lowered {
        let body = self.body(body, Use::Value)?;
        let thrown = self.variables.temporary("thrown");
        let catch = Some(Catch { thrown, handler: Expr::array([false.into(), thrown.into()]) });
        Ok(Kind::Try(Box::new(Try { body, catch, finally: None })).into())
    }

    pub(super) fn try_form(&mut self, forms: &[Node], usage: Use) -> Lowered {
        let is_clause = |form: &Node| matches!(form.head(), Some("catch" | "finally"));
        let (body, clauses) =
            forms.split_at(forms.iter().position(is_clause).unwrap_or(forms.len()));
        let body = self.body(body, usage)?;
        let thrown = self.variables.temporary("thrown");
        let mut handlers = Vec::new();
        let mut finally = None;
        for clause in clauses {
            match (clause.head(), clause.as_list().map(|list| list.arguments())) {
                (Some("catch"), Some([class, pattern, body @ ..])) => {
                    let test = match class.shape {
                        Shape::Bool(catches) => catches.into(),
                        _ => Expr::from(thrown).binary(BinaryOp::InstanceOf, self.value(class)?),
                    };
                    let handler = self.scoped(|this| {
                        let mut items = Vec::new();
                        this.destructure(pattern, thrown.into(), &mut items)?;
                        this.body_after(items, body, usage)
                    })?;
                    handlers.push((test.at(class.span), handler));
                }
                (Some("finally"), Some(body)) if finally.is_none() => {
                    finally = Some(self.body(body, Use::Effect)?);
                }
                _ => {
                    let message = "only `catch` clauses and one `finally` can end a `try`";
                    return Err(Diagnostic::error(clause.span, message));
                }
            }
        }
        if clauses.is_empty() {
            return Ok(body);
        }
        let nest = |otherwise, (test, handler): (Expr, Expr)| match test.as_constant() {
            Some(constant) if constant.is_truthy() => handler,
            _ => Expr::conditional(test, handler, otherwise),
        };
        let catch = (!handlers.is_empty()).then(|| {
            let handler = handlers.into_iter().rev().fold(Expr::from(thrown).thrown(), nest);
            Catch { thrown, handler }
        });
        Ok(Kind::Try(Box::new(Try { body, catch, finally })).into())
    }
}
