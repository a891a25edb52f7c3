//! Declarations: `const` where a variable never changes, and no earlier than needed.

use polylisp_ir::{Expr, Kind, Var};

use super::{Destination, Lowering, shape};
use crate::js::{self, Keyword, Stmt};

impl Lowering {
    fn variable_keyword(&self, is_hoisted: bool) -> Option<Keyword> {
        (self.declares_globals && self.names.function_depth == 0 && is_hoisted)
            .then_some(Keyword::Var)
    }

    pub(super) fn is_reassigned(&self, var: Var) -> bool {
        self.survey.facts.get(var.index()).is_some_and(|facts| facts.is_reassigned)
    }

    /// Names the hoisted variables of a function or module, and declares those that must exist
    /// from its start.
    pub fn hoist(&mut self, hoisted: &[Var], out: &mut Vec<Stmt>) {
        for &var in hoisted {
            let name = self.declare(var);
            let facts = &self.survey.facts[var.index()];
            let keyword = self.variable_keyword(true);
            if facts.is_declared_in_place {
                self.awaiting_declaration[var.index()] = Some(self.names.function_depth);
            } else if facts.is_referenced() || keyword.is_some() {
                out.push(Stmt::declare(keyword.unwrap_or(Keyword::Let), name, None));
            }
        }
    }

    pub(super) fn is_awaiting_declaration(&self, var: Var) -> bool {
        self.awaiting_declaration[var.index()] == Some(self.names.function_depth)
    }

    /// `var = value` as a statement.
    pub(super) fn assign(&mut self, var: Var, value: Expr, out: &mut Vec<Stmt>) {
        if self.is_awaiting_declaration(var) {
            self.awaiting_declaration[var.index()] = None;
            self.define(var, value, true, out);
        } else {
            self.lower(value, &Destination::Assign(self.name_of(var)), out);
        }
    }

    /// Declares a variable with its first value.
    pub(super) fn define(
        &mut self,
        var: Var,
        mut value: Expr,
        is_hoisted: bool,
        out: &mut Vec<Stmt>,
    ) {
        if let Some(original) =
            value.as_local().filter(|&original| self.is_mere_copy(var, original))
        {
            self.chosen[var.index()] = self.name_of(original);
            return;
        }
        let name = if is_hoisted { self.name_of(var) } else { self.declare(var) };
        let global = self.variable_keyword(is_hoisted);
        let is_reassigned = self.is_reassigned(var);
        if shape::ends_in_branches(&value) {
            out.push(Stmt::declare(global.unwrap_or(Keyword::Let), name.clone(), None));
            return self.lower(value, &Destination::Initialize(name), out);
        }
        self.entitle(&mut value, &var.into());
        let is_outermost = is_hoisted && !(self.in_block && self.names.function_depth == 0);
        let value = self.value(value, out);
        out.push(match value.kind {
            js::Kind::Function(mut function)
                if is_outermost && !function.is_arrow && function.name.is_none() =>
            {
                function.name = Some(name);
                Stmt::Function(function, value.span)
            }
            _ if is_reassigned && value.is_undefined() => {
                Stmt::declare(global.unwrap_or(Keyword::Let), name, None)
            }
            _ => {
                let local = if is_reassigned { Keyword::Let } else { Keyword::Const };
                Stmt::declare(global.unwrap_or(local), name, Some(value))
            }
        });
    }

    /// Whether a variable of the compiler's can simply be the one that it copies.
    fn is_mere_copy(&self, var: Var, original: Var) -> bool {
        self.variables[var].span.is_none()
            && !self.is_reassigned(original)
            && self.survey.facts.get(var.index()).is_some_and(|facts| {
                !facts.is_reassigned && !facts.is_declared_in_place && facts.captures.is_empty()
            })
    }

    /// Titles a function after the variable, global or key that it is stored under.
    pub(super) fn entitle(&self, value: &mut Expr, place: &Expr) {
        let Kind::Function(function) = &mut value.kind else { return };
        if function.title.is_some() {
            return;
        }
        let key = if let Kind::Member(_, key) = &place.kind { key } else { place };
        function.title = match &key.kind {
            Kind::Local(var) if !self.variables[*var].span.is_none() => {
                Some(self.variables[*var].name.clone())
            }
            Kind::Global(name) => Some(name.clone()),
            Kind::Constant(polylisp_ir::Constant::Text(text)) => Some(text.as_str().into()),
            _ => None,
        };
    }
}
