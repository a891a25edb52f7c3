//! Finds the variables that only ever hold one function.

use crate::{Expr, Function, Kind, Module, Usage, Var};

/// The variables that are given a function literal and nothing else.
pub struct KnownFunctions {
    parameters: Vec<Option<usize>>,
}

impl KnownFunctions {
    pub fn of(module: &Module) -> KnownFunctions {
        let mut known = KnownFunctions { parameters: vec![None; module.variables.count()] };
        let usage = Usage::of(module);
        module.body.iter().for_each(|statement| known.visit(&statement.expr, &usage));
        known
    }

    /// How many parameters the function in this variable has, if it is known.
    pub fn parameters(&self, var: Var) -> Option<usize> {
        *self.parameters.get(var.index())?
    }

    fn visit(&mut self, expr: &Expr, usage: &Usage) {
        if let Some((var, function)) = expr.as_definition()
            && usage.is_fixed(var)
            && function.rest.is_none()
        {
            self.parameters[var.index()] = Some(function.parameters.len());
        }
        expr.each_child(|child| self.visit(child, usage));
    }
}

macro_rules! definition {
    ($(#[$doc:meta])* $name:ident $(, $mutable:tt)?) => {
        $(#[$doc])*
        pub fn $name(&$($mutable)? self) -> Option<(Var, &$($mutable)? Function)> {
            let (var, value) = match &$($mutable)? self.kind {
                Kind::Let(var, value) => (*var, value),
                Kind::Assign(None, place, value) => (place.as_local()?, value),
                _ => return None,
            };
            match &$($mutable)? value.kind {
                Kind::Function(function) => Some((var, function)),
                _ => None,
            }
        }
    };
}

impl Expr {
    definition! {
        /// The variable and the function, if this binds or assigns a function literal.
        as_definition
    }

    definition! {
        /// As [`Expr::as_definition`], for changing the function.
        as_definition_mut, mut
    }
}
