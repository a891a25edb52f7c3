//! How each variable of a module is used.

use crate::{Expr, Kind, Module, RawPart, UnaryOp, Var};

#[derive(Clone, Copy, Default)]
struct Uses {
    reads: u32,
    assignments: u32,
    /// How many functions enclose its binding.
    depth: u32,
    /// How many loops enclose its binding.
    loops: u32,
    hoisted: bool,
    captured: bool,
    assigned_repeatedly: bool,
}

/// Facts about variables, from one walk. A variable made later counts as unused.
pub struct Usage {
    uses: Vec<Uses>,
    depth: u32,
    loops: u32,
}

impl Usage {
    pub fn of(module: &Module) -> Usage {
        let uses = vec![Uses::default(); module.variables.count()];
        let mut usage = Usage { uses, depth: 0, loops: 0 };
        usage.hoist(&module.hoisted);
        module.body.iter().for_each(|statement| usage.visit(&statement.expr));
        module.exports.iter().for_each(|export| usage.uses[export.var.index()].reads += 1);
        usage
    }

    fn get(&self, var: Var) -> Uses {
        self.uses.get(var.index()).copied().unwrap_or_default()
    }

    pub fn reads(&self, var: Var) -> u32 {
        self.get(var).reads
    }

    /// Whether a function other than its own refers to it.
    pub fn is_captured(&self, var: Var) -> bool {
        self.get(var).captured
    }

    /// Whether it keeps the first value that it is given. A hoisted variable is given that by its
    /// one `Assign`, and is `undefined` before.
    pub fn is_fixed(&self, var: Var) -> bool {
        let uses = self.get(var);
        uses.assignments <= u32::from(uses.hoisted) && !uses.assigned_repeatedly
    }

    fn bind(&mut self, var: Var) {
        let uses = &mut self.uses[var.index()];
        (uses.depth, uses.loops) = (self.depth, self.loops);
    }

    fn hoist(&mut self, hoisted: &[Var]) {
        for &var in hoisted {
            self.bind(var);
            self.uses[var.index()].hoisted = true;
        }
    }

    fn place(&mut self, place: &Expr) {
        let Some(var) = place.as_local() else { return self.visit(place) };
        let uses = &mut self.uses[var.index()];
        uses.assignments += 1;
        uses.captured |= uses.depth != self.depth;
        uses.assigned_repeatedly |= uses.depth != self.depth || uses.loops != self.loops;
    }

    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::Local(var) => {
                let uses = &mut self.uses[var.index()];
                uses.reads += 1;
                uses.captured |= uses.depth != self.depth;
                return;
            }
            Kind::Assign(None, place, value) => {
                self.place(place);
                return self.visit(value);
            }
            Kind::Assign(_, place, _)
            | Kind::Update(_, place)
            | Kind::Unary(UnaryOp::Delete, place)
                if place.as_local().is_some() =>
            {
                self.place(place);
            }
            Kind::Let(var, _) => self.bind(*var),
            Kind::Try(attempt) => attempt.catch.iter().for_each(|catch| self.bind(catch.thrown)),
            Kind::Raw(parts) | Kind::RawStatement(parts) => {
                for part in parts {
                    if let RawPart::Value(Expr { kind: Kind::Local(var), .. }) = part {
                        self.uses[var.index()].assigned_repeatedly = true;
                    }
                }
            }
            Kind::Function(function) => {
                self.depth += 1;
                let bound =
                    function.parameters.iter().chain(&function.rest).chain(&function.itself);
                bound.for_each(|&var| self.bind(var));
                self.hoist(&function.hoisted);
                self.visit(&function.body);
                self.depth -= 1;
                return;
            }
            Kind::Loop(_) | Kind::ForEach(_) => {
                self.loops += 1;
                if let Kind::ForEach(each) = &expr.kind {
                    self.bind(each.variable);
                }
                expr.each_child(|child| self.visit(child));
                self.loops -= 1;
                return;
            }
            _ => {}
        }
        expr.each_child(|child| self.visit(child));
    }
}
