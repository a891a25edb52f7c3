//! Traversal, so that a pass spells out only the nodes that it cares about.

use crate::{Expr, Kind, RawPart};

macro_rules! children {
    ($(#[$doc:meta])* $name:ident $(, $mutable:tt)?) => {
        $(#[$doc])*
        pub fn $name<'a>(&'a $($mutable)? self, mut visit: impl FnMut(&'a $($mutable)? Expr)) {
            match &$($mutable)? self.kind {
                Kind::Constant(_)
                | Kind::Local(_)
                | Kind::Global(_)
                | Kind::Helper(_)
                | Kind::This
                | Kind::Arguments
                | Kind::Super
                | Kind::Break(_)
                | Kind::Continue(_) => {}
                Kind::Spread(only)
                | Kind::Unary(_, only)
                | Kind::Update(_, only)
                | Kind::Let(_, only)
                | Kind::Block(_, only)
                | Kind::Return(only)
                | Kind::Throw(only)
                | Kind::Await(only) => visit(only),
                Kind::Member(left, right)
                | Kind::Binary(_, left, right)
                | Kind::Logical(_, left, right)
                | Kind::Assign(_, left, right) => {
                    visit(left);
                    visit(right);
                }
                Kind::If(test, then, otherwise) => {
                    visit(test);
                    visit(then);
                    visit(otherwise);
                }
                Kind::Array(items) | Kind::Sequence(items) => items.into_iter().for_each(visit),
                Kind::Object(entries) => {
                    for (key, value) in entries {
                        visit(key);
                        visit(value);
                    }
                }
                Kind::Call(callee, arguments) => {
                    visit(callee);
                    arguments.into_iter().for_each(visit);
                }
                Kind::New(class, arguments) => {
                    visit(class);
                    arguments.into_iter().for_each(visit);
                }
                Kind::Function(function) => visit(&$($mutable)? function.body),
                Kind::Class(class) => {
                    (&$($mutable)? class.parent).into_iter().for_each(&mut visit);
                    for method in &$($mutable)? class.methods {
                        visit(&$($mutable)? method.function);
                    }
                }
                Kind::Loop(looped) => {
                    visit(&$($mutable)? looped.start);
                    visit(&$($mutable)? looped.test);
                    visit(&$($mutable)? looped.body);
                    visit(&$($mutable)? looped.step);
                }
                Kind::ForEach(each) => {
                    visit(&$($mutable)? each.subject);
                    visit(&$($mutable)? each.body);
                }
                Kind::Switch(switch) => {
                    visit(&$($mutable)? switch.subject);
                    for (_, body) in &$($mutable)? switch.cases {
                        visit(body);
                    }
                }
                Kind::Try(attempt) => {
                    visit(&$($mutable)? attempt.body);
                    if let Some(catch) = &$($mutable)? attempt.catch {
                        visit(&$($mutable)? catch.handler);
                    }
                    (&$($mutable)? attempt.finally).into_iter().for_each(visit);
                }
                Kind::Raw(parts) | Kind::RawStatement(parts) => {
                    for part in parts {
                        if let RawPart::Value(inner) | RawPart::Statement(inner) = part {
                            visit(inner);
                        }
                    }
                }
            }
        }
    };
}

impl Expr {
    children! {
        /// Visits the direct children in the order in which they run, function bodies included.
        each_child
    }

    children! {
        /// As [`Expr::each_child`], for changing them.
        each_child_mut, mut
    }

    /// Whether this expression or any inside it, in functions too, passes the test.
    pub fn contains(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.each_child(|child| found = found || child.contains(test));
        found
    }

    /// Whether a node that passes the test shares this expression's `this` and `arguments`.
    pub fn uses_own(&self, test: &impl Fn(&Kind) -> bool) -> bool {
        let mut found = test(&self.kind);
        if !matches!(&self.kind, Kind::Function(function) if !function.is_arrow) {
            self.each_child(|child| found = found || child.uses_own(test));
        }
        found
    }

    /// Visits each expression whose value is the result of the function that has this body: the
    /// ends of its branches, and the operands of its `Return`s. Nothing inside a `Try` counts.
    pub fn each_tail_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.tails(true, visit);
    }

    fn tails(&mut self, is_tail: bool, visit: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            Kind::Function(_) | Kind::Class(_) | Kind::Try(_) => {}
            Kind::Raw(_) | Kind::RawStatement(_) => {}
            Kind::Return(value) => value.tails(true, visit),
            Kind::If(test, then, otherwise) => {
                test.tails(false, visit);
                then.tails(is_tail, visit);
                otherwise.tails(is_tail, visit);
            }
            Kind::Logical(_, left, right) => {
                left.tails(false, visit);
                right.tails(is_tail, visit);
            }
            Kind::Block(_, body) => body.tails(is_tail, visit),
            Kind::Sequence(items) if !items.is_empty() => {
                let last = items.len() - 1;
                for (index, item) in items.iter_mut().enumerate() {
                    item.tails(is_tail && index == last, visit);
                }
            }
            _ => {
                self.each_child_mut(|child| child.tails(false, visit));
                if is_tail {
                    visit(self);
                }
            }
        }
    }
}
