//! Scripts that an application holds as trees of its own objects, as in the npm package's APIs.
//!
//! Only a tree's *shape* crosses to the compiler: an array for a list, a string for a name, and
//! `null` for any other value. The code gets the tree's nodes, in pre-order, when it runs. So any
//! JavaScript value can stand in a script, and scripts of one shape share their code.
//!
//! The helpers that this code calls are in the package, whose end is `npm/src/embedded`.

use polylisp_ir::passes::KnownFunctions;
use polylisp_ir::{Expr, Module, Var, Variables};
use polylisp_syntax::{Form, FormKind, Span};

use super::trampoline::guard_tail_calls;
use crate::{Context, Failure, Json};

/// The forms of a shape. A span holds its node's number, and so does the `Number` that stands for
/// a value. `{ "native": name }`, a value that the compiler knows, becomes a `Literal`.
pub fn forms(shapes: &[Json]) -> Vec<Form> {
    fn form(shape: &Json, count: &mut u32) -> Form {
        *count += 1;
        let span = Span { start: *count, end: *count };
        let kind = match (shape, shape.get("native").as_str()) {
            (Json::Array(items), _) => {
                return Form::list(items.iter().map(|item| form(item, count)).collect(), span);
            }
            (Json::Text(name), _) => FormKind::Symbol(name.as_str().into()),
            (_, Some(name)) => FormKind::Literal(name.into()),
            (_, None) => FormKind::Number(f64::from(span.start - 1)),
        };
        Form { kind, span }
    }
    let mut count = 0;
    shapes.iter().map(|shape| form(shape, &mut count)).collect()
}

/// The variable that holds a script's nodes.
#[derive(Clone, Copy)]
pub struct Nodes(pub Var);

impl Nodes {
    /// The node that a span of [`forms`] stands for.
    pub fn at(self, span: Span) -> Expr {
        Expr::from(self.0).member(f64::from(span.start.saturating_sub(1)).into())
    }

    /// A call that notes its node once the arguments are known, for the place of an error.
    pub fn call(self, mut callee: Expr, mut arguments: Vec<Expr>, span: Span) -> Expr {
        /// Engines limit the length of an argument list.
        const MOST_ARGUMENTS: usize = 1_000;
        let last = arguments.last_mut().unwrap_or(&mut callee);
        *last = Expr::helper("$at").call([self.at(span), last.take()]);
        if arguments.len() > MOST_ARGUMENTS {
            return Expr::helper("$spread").call([callee, Expr::array(arguments)]);
        }
        callee.call(arguments)
    }
}

/// A chunk whose value is `function`, with its tail calls in constant stack.
pub fn chunk(variables: Variables, mut function: Expr, to: &dyn Context) -> Result<Json, Failure> {
    // The compiler would keep a chunk that has places for as long as it lives.
    fn forget_places(expr: &mut Expr) {
        expr.span = Span::NONE;
        expr.each_child_mut(forget_places);
    }
    forget_places(&mut function);
    let mut module = Module::of(variables, function);
    let known = KnownFunctions::of(&module);
    guard_tail_calls(&mut module, &known, &[]);
    to.chunk(module)
}
