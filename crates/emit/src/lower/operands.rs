//! Keeps operands in order. When a later one needs statements, the earlier ones must run before
//! those, so each that could change or have an effect is first saved in a temporary.

use polylisp_ir::{Constant, Expr, Kind};

use super::{Lowering, shape};
use crate::js::{self, Keyword, Stmt};

impl Lowering {
    /// Lowers `operands` onto the end of `values`, which are earlier operands of the same operation.
    pub(super) fn operands(
        &mut self,
        values: &mut Vec<js::Expr>,
        operands: impl IntoIterator<Item = Expr>,
        out: &mut Vec<Stmt>,
    ) {
        let mut settled = 0;
        for operand in operands {
            let before = out.len();
            let value = self.value(operand, out);
            if out.len() > before {
                let later = out.split_off(before);
                values[settled..].iter_mut().for_each(|earlier| self.settle(earlier, "value", out));
                settled = values.len();
                out.extend(later);
            }
            values.push(value);
        }
    }

    pub(super) fn pair(
        &mut self,
        left: Expr,
        right: Expr,
        out: &mut Vec<Stmt>,
    ) -> (Box<js::Expr>, Box<js::Expr>) {
        let mut left = self.value(left, out);
        let before = out.len();
        let right = self.value(right, out);
        if out.len() > before {
            let later = out.split_off(before);
            self.settle(&mut left, "value", out);
            out.extend(later);
        }
        (Box::new(left), Box::new(right))
    }

    /// The callee and arguments of a call.
    pub(super) fn call(
        &mut self,
        callee: Expr,
        arguments: Vec<Expr>,
        out: &mut Vec<Stmt>,
    ) -> (Box<js::Expr>, Vec<js::Expr>) {
        let is_method = matches!(callee.kind, Kind::Member(..));
        let mut callee = self.value(callee, out);
        if !is_method && matches!(callee.kind, js::Kind::Member(..)) {
            // A function that some other form read from an object gets no `this`.
            let zero = js::Kind::Constant(Constant::Number(0.0)).into();
            callee = js::Kind::Comma(vec![zero, callee]).into();
        }
        let before = out.len();
        let mut values = Vec::with_capacity(arguments.len());
        self.operands(&mut values, arguments, out);
        if out.len() > before {
            let later = out.split_off(before);
            if let Some(this) = self.settle_callee(&mut callee, out) {
                callee = callee.property("call");
                values.insert(0, this);
            }
            out.extend(later);
        }
        (Box::new(callee), values)
    }

    /// A method is read late, to keep `object.method(...)`, unless the module assigns that key.
    /// If it is read early, this gives the object that it must be called on.
    fn settle_callee(&mut self, callee: &mut js::Expr, out: &mut Vec<Stmt>) -> Option<js::Expr> {
        let js::Kind::Member(object, key) = &mut callee.kind else {
            if !self.is_steady_global(callee) {
                self.settle(callee, "callee", out);
            }
            return None;
        };
        let is_super = matches!(&object.kind, js::Kind::Identifier(name) if name == "super");
        if !self.is_steady_global(object) {
            self.settle(object, "object", out);
        }
        let is_steady = matches!(&key.kind,
            js::Kind::Constant(Constant::Text(key)) if !self.survey.assigned_names.contains(key));
        if is_steady {
            return None;
        }
        let this = if is_super { js::Expr::identifier("this") } else { (**object).clone() };
        self.settle(callee, "method", out);
        Some(this)
    }

    fn is_steady_global(&self, value: &js::Expr) -> bool {
        matches!(&value.kind, js::Kind::Identifier(name)
            if self.survey.needs.globals.contains(name)
                && !self.survey.assigned_names.contains(&name.clone().into()))
    }

    /// Makes a value safe to use after other statements.
    fn settle(&mut self, value: &mut js::Expr, hint: &str, out: &mut Vec<Stmt>) {
        let is_stable = match &mut value.kind {
            js::Kind::Constant(_) | js::Kind::Function(_) => true,
            js::Kind::Identifier(name) => match self.names.binding(name) {
                Some(binding) => binding.var.is_none_or(|var| !self.is_reassigned(var)),
                None => !self.survey.needs.globals.contains(name),
            },
            js::Kind::Spread(items) => {
                let spread =
                    js::Kind::Spread(std::mem::replace(items, Box::new(js::Expr::undefined())));
                **items = js::Kind::Array(vec![spread.into()]).into();
                return self.settle(items, "items", out);
            }
            _ => false,
        };
        if !is_stable {
            let name = self.temporary(hint);
            let saved = std::mem::replace(value, js::Expr::identifier(name.clone()));
            out.push(Stmt::declare(Keyword::Const, name, Some(saved)));
        }
    }

    /// Binds the parts of a place to variables, so that it can be both read and assigned.
    pub(super) fn stable_place(&mut self, mut place: Expr, steps: &mut Vec<Expr>) -> Expr {
        if let Kind::Member(object, key) = &mut place.kind {
            for (part, hint) in [(object, "object"), (key, "key")] {
                let is_fixed = part.as_local().is_some_and(|var| !self.is_reassigned(var));
                if !is_fixed && !matches!(part.kind, Kind::Constant(_) | Kind::This | Kind::Super) {
                    let var = self.new_variable(hint);
                    steps.push(Expr::bind(var, std::mem::replace(part, var.into())));
                }
            }
        }
        place
    }

    pub(super) fn needs_statements(&self, expr: &Expr) -> bool {
        !self.in_expression && !shape::is_expression(expr)
    }
}
