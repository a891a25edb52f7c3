//! Declares a function's variables where they get their values, as far as that changes nothing.
//! Left hoisted, they would start each round of the function's loop as `undefined`.

use polylisp_ir::{Expr, Kind, Module, Usage, Var};
use rustc_hash::FxHashSet;

pub fn declare_in_place(module: &mut Module) {
    let mut pass = Pass {
        usage: Usage::of(module),
        reads: vec![0; module.variables.count()],
        hoisted: FxHashSet::default(),
    };
    module.body.iter_mut().for_each(|statement| pass.visit(&mut statement.expr));
}

struct Pass {
    usage: Usage,
    /// How many reads of each variable the walk has passed.
    reads: Vec<u32>,
    hoisted: FxHashSet<Var>,
}

impl Pass {
    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            Kind::Local(var) => self.reads[var.index()] += 1,
            Kind::Assign(None, place, value) if place.as_local().is_some() => self.visit(value),
            Kind::Function(function) => {
                self.hoisted.extend(&function.hoisted);
                self.visit(&mut function.body);
                function.hoisted.retain(|var| self.hoisted.remove(var));
            }
            Kind::Sequence(items) => self.sequence(items),
            _ => expr.each_child_mut(|child| self.visit(child)),
        }
    }

    fn sequence(&mut self, items: &mut [Expr]) {
        let mut unread = Vec::new();
        let count = items.len();
        for (index, item) in items.iter_mut().enumerate() {
            let defined = self.unread_target(item).filter(|_| index + 1 < count);
            self.visit(item);
            // Only a function may refer to the variable that it is bound to.
            let is_sound = item.as_definition().is_some() || self.unread_target(item).is_some();
            unread.extend(defined.filter(|_| is_sound).map(|var| (index, var)));
        }
        for (index, var) in unread {
            if self.reads[var.index()] == self.usage.reads(var)
                && let Kind::Assign(_, _, value) = &mut items[index].kind
            {
                items[index].kind = Kind::Let(var, Box::new(value.take()));
                self.hoisted.remove(&var);
            }
        }
    }

    /// The variable that this is the only assignment of, if nothing has read it yet.
    fn unread_target(&self, item: &Expr) -> Option<Var> {
        let Kind::Assign(None, place, _) = &item.kind else { return None };
        place.as_local().filter(|var| {
            self.hoisted.contains(var) && self.usage.is_fixed(*var) && self.reads[var.index()] == 0
        })
    }
}
