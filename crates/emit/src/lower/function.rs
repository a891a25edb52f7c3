//! Functions and classes.

use polylisp_ir::{Class, Constant, Function, Kind};

use super::{Destination, Lowering};
use crate::js::{self, Stmt};

impl Lowering {
    pub(super) fn function(&mut self, function: Function) -> js::Function {
        let outer_targets = std::mem::take(&mut self.targets);
        let outer_awaits = std::mem::take(&mut self.awaits);
        let outer_in_expression = std::mem::take(&mut self.in_expression);
        let opened = self.names.open();
        self.names.function_depth += 1;

        let name = function.itself.map(|var| self.declare(var));
        let mut parameters: Vec<js::Expr> = function
            .parameters
            .iter()
            .map(|&var| js::Expr::identifier(self.declare(var)))
            .collect();
        if let Some(rest) = function.rest {
            let rest = js::Expr::identifier(self.declare(rest));
            parameters.push(js::Kind::Spread(Box::new(rest)).into());
        }
        let mut body = Vec::new();
        self.hoist(&function.hoisted, &mut body);
        self.lower(function.body, &Destination::Return, &mut body);
        drop_final(&mut body, &|last| matches!(last, Stmt::Return(None)));

        self.names.function_depth -= 1;
        self.names.close(opened);
        self.targets = outer_targets;
        self.in_expression = outer_in_expression;
        let awaits = std::mem::replace(&mut self.awaits, outer_awaits);
        js::Function {
            title: function.title.or(function.itself.map(|var| self.variables[var].name.clone())),
            // Only a `function` can name itself; one that does has no use for `this`.
            is_arrow: function.is_arrow && name.is_none(),
            is_async: function.is_async || awaits,
            is_generator: false,
            name,
            parameters,
            body,
        }
    }

    pub(super) fn class(&mut self, class: Class, out: &mut Vec<Stmt>) -> js::Class {
        let parent = class.parent.map(|parent| self.value(parent, out));
        let mut methods = Vec::new();
        for method in class.methods {
            let Kind::Function(mut function) = method.function.kind else { continue };
            function.title.get_or_insert_with(|| method.key.as_str().into());
            methods.push(js::Method {
                kind: method.kind,
                is_static: method.is_static,
                key: js::Expr {
                    kind: js::Kind::Constant(Constant::Text(method.key)),
                    span: method.function.span,
                },
                function: self.function(*function),
            });
        }
        js::Class { name: None, parent, methods }
    }
}

/// Removes a jump that only goes where control would go anyway: off the end of these statements.
pub(super) fn drop_final(statements: &mut Vec<Stmt>, is_needless: &impl Fn(&Stmt) -> bool) {
    statements.pop_if(|last| is_needless(last));
    match statements.last_mut() {
        Some(Stmt::If(branch)) => {
            drop_final(&mut branch.then, is_needless);
            drop_final(&mut branch.otherwise, is_needless);
        }
        Some(Stmt::Try(attempt)) => {
            drop_final(&mut attempt.body, is_needless);
            if let Some((_, handler)) = &mut attempt.catch {
                drop_final(handler, is_needless);
            }
        }
        _ => {}
    }
}
