//! Compiles for a host that brings its own literals and globals. `npm/src/pocket` is the other end.
//!
//! The result is a function of the host's globals and the program's nodes. Each global is a cell
//! that is found once, and a function is an object that holds its arity and its code.

use polylisp_dialect::hosted::embedded::{self, Nodes};
use polylisp_dialect::hosted::{self, TopLevel};
use polylisp_dialect::{Context, Failure, Json};
use polylisp_ir::passes::inline_applied_functions;
use polylisp_ir::{Constant, Expr, Function, Kind, LogicalOp, Module, Var, Variables};
use polylisp_syntax::{Bracket, Form, FormKind, Name, Span};
use rustc_hash::FxHashMap;

use crate::expand::Expander;

/// `hidden` lists the core forms whose names hold something else.
pub fn compile(shapes: &Json, hidden: &Json, context: &dyn Context) -> Result<Json, Failure> {
    let mut forms = embedded::forms(shapes.items());
    forms.iter_mut().for_each(restore_brackets);
    let mut expander = Expander::embedded(hidden.items().iter().filter_map(Json::as_str));
    let body = Expr::sequence(forms.iter().map(|form| expander.expand(form)).collect::<Vec<_>>());
    let mut module = Module::of(expander.variables, body);
    hosted::resolve(&mut module, TopLevel::Lasting, |free| {
        Expr::helper("$scope").property(free.name.as_str()).at(free.span)
    });
    inline_applied_functions(&mut module);

    let Module { mut variables, hoisted, mut body, .. } = module;
    let mut body = body.remove(0).expr;
    let [globals, nodes] = ["globals", "nodes"].map(|name| variables.temporary(name));
    let (cells, steps) = Default::default();
    let mut pass = Pass { variables: &mut variables, globals, nodes: Nodes(nodes), cells, steps };
    pass.visit(&mut body);
    hosted::count_calls(&mut body);
    pass.steps.push(body);
    let (parameters, body) = (vec![globals, nodes], Expr::sequence(pass.steps));
    let program = Function { parameters, hoisted, body, ..Function::default() };
    embedded::chunk(variables, program.into(), context)
}

/// In a tree, `[a b]` is `(Vector a b)`, also where it lists parameters.
fn restore_brackets(form: &mut Form) {
    let is_vector = matches!(form.as_call(), Some(("Vector", _)));
    let FormKind::List(bracket, items) = &mut form.kind else { return };
    if is_vector {
        *bracket = Bracket::Square;
        items.remove(0);
    }
    items.iter_mut().for_each(restore_brackets);
}

struct Pass<'a> {
    variables: &'a mut Variables,
    globals: Var,
    nodes: Nodes,
    cells: FxHashMap<Name, Var>,
    /// What finds the cells.
    steps: Vec<Expr>,
}

impl Pass<'_> {
    /// The cell of a global, if that is what the expression names.
    fn cell(&mut self, expr: &Expr) -> Option<Expr> {
        let Kind::Member(object, key) = &expr.kind else { return None };
        let (Some("$scope"), Constant::Text(name)) = (object.as_helper(), key.as_constant()?)
        else {
            return None;
        };
        let cell = self.cells.entry(name.as_str().into()).or_insert_with_key(|name| {
            let var = hosted::declare(self.variables, name, Span::NONE);
            let found = Expr::from(self.globals).property("cell").call([(**key).clone()]);
            self.steps.push(Expr::bind(var, found));
            var
        });
        Some((*cell).into())
    }

    fn visit(&mut self, expr: &mut Expr) {
        let (nodes, span) = (self.nodes, expr.span);
        if let Some(cell) = self.cell(expr) {
            let checked = Expr::helper("$read").call([cell.clone(), nodes.at(span)]);
            *expr = cell.property("value").logical(LogicalOp::Nullish, checked);
            return;
        }
        if let Kind::Assign(_, place, value) = &mut expr.kind
            && let Some(cell) = self.cell(place)
        {
            self.visit(value);
            *expr = Expr::helper("$define").call([cell, value.take(), nodes.at(span)]);
            return;
        }
        expr.each_child_mut(|child| self.visit(child));
        *expr = match &mut expr.kind {
            Kind::Constant(Constant::Number(index)) => {
                Expr::from(nodes.0).member((*index).into()).property("value")
            }
            Kind::Function(function) if !function.is_arrow => {
                Expr::helper("$closure").call([function.parameters.len().into(), expr.take()])
            }
            Kind::Call(callee, arguments) if callee.as_helper().is_some() => {
                return arguments.extend([nodes.at(span), self.globals.into()]);
            }
            Kind::Call(callee, arguments) => {
                let operands = [callee.take(), arguments.len().into(), nodes.at(span)];
                nodes.call(Expr::helper("$callee").call(operands), std::mem::take(arguments), span)
            }
            _ => return,
        };
    }
}
