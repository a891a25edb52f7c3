use std::ops::{Index, IndexMut};

use polylisp_syntax::{Name, Span, Text};

use crate::{Expr, Label};

/// A resolved variable: an index into its module's [`Variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// The name as the user wrote it.
    pub name: Name,
    /// The JavaScript identifier that it gets, unless that is a keyword or would hide something.
    pub identifier: Name,
    /// Where the user's text binds it; none for a variable that the compiler made.
    pub span: Span,
}

/// Hands out the variables and labels of one module.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    all: Vec<Variable>,
    labels: u32,
}

impl Variables {
    pub fn declare(&mut self, name: Name, identifier: Name, span: Span) -> Var {
        self.all.push(Variable { name, identifier, span });
        Var(self.all.len() as u32 - 1)
    }

    /// A variable of the compiler's own. The hint must be a JavaScript identifier.
    pub fn temporary(&mut self, hint: &str) -> Var {
        self.declare(hint.into(), hint.into(), Span::NONE)
    }

    /// Another variable with the names of `original`.
    pub fn twin(&mut self, original: Var) -> Var {
        let Variable { name, identifier, span } = self[original].clone();
        self.declare(name, identifier, span)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, &Variable)> {
        (0..).map(Var).zip(&self.all)
    }
}

impl Index<Var> for Variables {
    type Output = Variable;

    fn index(&self, var: Var) -> &Variable {
        &self.all[var.index()]
    }
}

impl IndexMut<Var> for Variables {
    fn index_mut(&mut self, var: Var) -> &mut Variable {
        &mut self.all[var.index()]
    }
}

/// A file, a REPL entry or an argument of `eval`.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub variables: Variables,
    pub interface: Interface,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// Source files that the program names by their compiled `.js` path, as HCL's `compile` does.
    pub companions: Vec<(Text, Span)>,
    /// What code compiled for a running program is called with.
    pub parameters: Vec<Var>,
    /// As [`Function::hoisted`](crate::Function::hoisted).
    pub hoisted: Vec<Var>,
    /// Code compiled for a running program gives the value of the last statement.
    pub body: Vec<Statement>,
    /// Built output shows each statement's source in a comment above it.
    pub annotated: bool,
}

/// How a module meets the JavaScript around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Interface {
    /// Strict code that deals only through its imports and exports.
    #[default]
    Module,
    /// Sloppy code that may use the globals `require`, `module` and `exports`.
    Script,
}

/// What one top-level form became.
#[derive(Clone, Debug)]
pub struct Statement {
    pub expr: Expr,
    /// The form, or none for code that the dialect added.
    pub form: Span,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub specifier: Text,
    pub span: Span,
    pub bindings: Vec<(Imported, Var)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Imported {
    Namespace,
    Name(Text),
}

/// A top-level variable that others may import. The driver adds the camelCase alias.
#[derive(Clone, Debug)]
pub struct Export {
    pub name: Text,
    pub var: Var,
}

impl Module {
    /// A module that only evaluates `expr`.
    pub fn of(variables: Variables, expr: Expr) -> Module {
        Module { variables, body: vec![Statement { form: expr.span, expr }], ..Module::default() }
    }
}
