//! Functions at the top of a module, and what the passes that make more of them share.

use rustc_hash::FxHashMap;

use crate::{Expr, Function, Kind, Module, Statement, Var, Variables};

impl Statement {
    /// Gives a function to a variable, which the caller must hoist.
    pub fn definition(var: Var, function: Expr) -> Statement {
        Statement { form: function.span, expr: Expr::from(var).assign(function) }
    }

    /// The parts of a [`Statement::definition`].
    pub fn as_definition(&mut self) -> Option<(Var, &mut Function)> {
        let Kind::Assign(None, place, value) = &mut self.expr.kind else { return None };
        let Kind::Function(function) = &mut value.kind else { return None };
        Some((place.as_local()?, function))
    }
}

impl Function {
    /// A copy with variables of its own.
    pub fn twin(&self, variables: &mut Variables) -> Function {
        let mut copy = Expr::from(self.clone());
        Renamer::new(variables, &|_| true).visit(&mut copy);
        let Kind::Function(function) = copy.kind else { unreachable!("it was a function") };
        *function
    }
}

/// Removes each [`Statement::definition`] that no other statement or export leads to.
pub fn drop_unused_definitions(module: &mut Module) {
    let mut unreached: FxHashMap<Var, usize> = FxHashMap::default();
    let mut pending = Vec::new();
    for (index, statement) in module.body.iter_mut().enumerate() {
        match statement.as_definition() {
            Some((var, _)) => pending.extend(unreached.insert(var, index)),
            None => pending.push(index),
        }
    }
    pending.extend(module.exports.iter().filter_map(|export| unreached.remove(&export.var)));
    while let Some(index) = pending.pop() {
        module.body[index].expr.contains(&mut |expr| {
            pending.extend(expr.as_local().and_then(|var| unreached.remove(&var)));
            false
        });
    }
    module.hoisted.retain(|var| !unreached.contains_key(var));
    module.body.retain_mut(|statement| {
        statement.as_definition().is_none_or(|(var, _)| !unreached.contains_key(&var))
    });
}

/// Gives an expression variables of its own, so that it can stand beside the one it was copied from.
pub(super) struct Renamer<'a> {
    pub variables: &'a mut Variables,
    /// Says which variables belong to the module, and so stay.
    pub is_shared: &'a dyn Fn(Var) -> bool,
    pub renamed: FxHashMap<Var, Var>,
    /// The variables that were met before any binding of them, by their old names.
    pub free: Vec<Var>,
}

impl<'a> Renamer<'a> {
    pub fn new(variables: &'a mut Variables, is_shared: &'a dyn Fn(Var) -> bool) -> Renamer<'a> {
        Renamer { variables, is_shared, renamed: FxHashMap::default(), free: Vec::new() }
    }

    pub fn bind(&mut self, var: &mut Var) {
        let twin = self.variables.twin(*var);
        self.renamed.insert(std::mem::replace(var, twin), twin);
    }

    pub fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            Kind::Local(var) => match self.renamed.get(var) {
                Some(twin) => *var = *twin,
                None if (self.is_shared)(*var) => {}
                None => {
                    self.free.push(*var);
                    self.bind(var);
                }
            },
            Kind::Let(var, _) => self.bind(var),
            Kind::ForEach(each) => self.bind(&mut each.variable),
            Kind::Try(attempt) => {
                attempt.catch.iter_mut().for_each(|catch| self.bind(&mut catch.thrown))
            }
            Kind::Function(function) => {
                let Function { parameters, rest, itself, hoisted, .. } = &mut **function;
                let bound = parameters.iter_mut().chain(rest).chain(itself).chain(hoisted);
                bound.for_each(|var| self.bind(var));
            }
            _ => {}
        }
        expr.each_child_mut(|child| self.visit(child));
    }
}

/// Whether control never reaches the end of an expression.
pub(super) fn diverges(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Return(_) | Kind::Throw(_) | Kind::Break(_) | Kind::Continue(_) => true,
        Kind::Sequence(items) => items.last().is_some_and(diverges),
        Kind::If(_, then, otherwise) => diverges(otherwise) && diverges(then),
        Kind::Try(attempt) => {
            diverges(&attempt.body) && attempt.catch.iter().all(|catch| diverges(&catch.handler))
        }
        _ => false,
    }
}
