//! Compiles for a host whose scopes are objects. `npm/src/json` is the other end.
//!
//! The host may read or change any scope that it is handed, and may put a special form under any
//! name, so nothing is known of a name until it is read. Two things keep that cheap. A native
//! special form is compiled in place, behind a test that its name still holds it. And a call has
//! an object for its scope only once something needs one; until then its parameters are variables.

use polylisp_dialect::hosted::embedded::{self, Nodes};
use polylisp_dialect::{Context, Failure, Json, hosted};
use polylisp_ir::{BinaryOp, Expr, Function, Kind, LogicalOp, UnaryOp, Var, Variables};
use polylisp_syntax::{Bracket, Form, FormKind, Name, Source, Sources, Span, Text};

use crate::inline::is_inherited;
use crate::natives::{self, Special};
use crate::reader::read;

/// Each call nests blocks, which engines limit. A deeper form is compiled when it is reached.
const MAX_DEPTH: usize = 64;

/// Gives the `values` of a text, each as text, and the line and column of each of its `arrays`
/// outside objects, in order. Or else gives an `error`, with its `place`.
pub fn outline(text: &str) -> Result<Json, Failure> {
    fn place(source: &Source, span: Span) -> Json {
        let position = source.position(span.start);
        Json::Array(vec![position.line.into(), position.column.into()])
    }
    fn find_arrays(source: &Source, forms: &[Form], found: &mut Vec<Json>) {
        for form in forms {
            if let FormKind::List(Bracket::Square, items) = &form.kind {
                found.push(place(source, form.span));
                find_arrays(source, items, found);
            }
        }
    }
    let source = Sources::default().add("", text)?;
    let forms = match read(&source) {
        Err(Failure::Errors(errors)) => {
            let (message, span) = (errors[0].message.as_str(), errors[0].span);
            let error = [("error", message.into()), ("place", place(&source, span))];
            return Ok(Json::object(error));
        }
        outcome => outcome?,
    };
    let values = forms.iter().map(|form| source.slice(form.span).into()).collect();
    let mut arrays = Vec::new();
    find_arrays(&source, &forms, &mut arrays);
    Ok(Json::object([("values", Json::Array(values)), ("arrays", Json::Array(arrays))]))
}

/// Gives `(nodes, budget) => (scope) => value`.
pub fn compile(shape: &Json, context: &dyn Context) -> Result<Json, Failure> {
    let mut variables = Variables::default();
    let [nodes, budget, scope] = ["nodes", "budget", "scope"].map(|name| variables.temporary(name));
    let frame = Frame { own: scope, outer: None, parameters: Vec::new() };
    let mut lowering = Lowering { variables, nodes: Nodes(nodes), budget, frame, depth: 0 };
    let body = lowering.optional(embedded::forms(std::slice::from_ref(shape)).first());
    let run = Function { parameters: vec![scope], body, ..Function::default() };
    embedded::chunk(lowering.variables, Expr::arrow([nodes, budget], run.into()), context)
}

/// The scope of the code that is being compiled.
struct Frame {
    /// Its object. In a function this is `undefined` until [`Lowering::scope`] has run.
    own: Var,
    /// The object of the scope around the function.
    outer: Option<Var>,
    parameters: Vec<(Name, Var)>,
}

struct Lowering {
    variables: Variables,
    nodes: Nodes,
    budget: Var,
    frame: Frame,
    depth: usize,
}

fn helper<const N: usize>(name: &str, arguments: [Expr; N]) -> Expr {
    Expr::helper(name).call(arguments)
}

fn key(name: &Name) -> Expr {
    Expr::text(Text::from_stored(name.clone()))
}

impl Lowering {
    /// The object of the current scope, which is made if need be.
    fn scope(&self) -> Expr {
        let Frame { own, outer, parameters } = &self.frame;
        let Some(outer) = *outer else { return (*own).into() };
        let entries = parameters.iter().map(|(name, var)| (key(name), (*var).into()));
        let made = helper("$frame", [Kind::Object(entries.collect()).into(), outer.into()]);
        Expr::from(*own).logical(LogicalOp::Nullish, Expr::from(*own).assign(made))
    }

    fn read(&self, name: &Name) -> Expr {
        let Frame { own, outer, parameters } = &self.frame;
        let own = Expr::from(*own);
        if let Some((_, var)) = parameters.iter().rfind(|(parameter, _)| parameter == name) {
            let is_plain = own.clone().equals(Expr::UNDEFINED);
            return Expr::conditional(is_plain, (*var).into(), own.member(key(name)));
        }
        let nearest = outer.iter().fold(own, |own, &it| own.logical(LogicalOp::Nullish, it.into()));
        let checked = helper("$lookUp", [nearest.clone(), key(name)]);
        if is_inherited(name) {
            return checked;
        }
        nearest.member(key(name)).logical(LogicalOp::Nullish, checked)
    }

    fn optional(&mut self, form: Option<&Form>) -> Expr {
        form.map_or(Expr::UNDEFINED, |form| self.lower(form))
    }

    fn all(&mut self, forms: &[Form]) -> Vec<Expr> {
        forms.iter().map(|form| self.lower(form)).collect()
    }

    fn lower(&mut self, form: &Form) -> Expr {
        match &form.kind {
            FormKind::Symbol(name) => self.read(name),
            FormKind::List(..) if self.depth == MAX_DEPTH => {
                helper("$compile", [self.nodes.at(form.span)]).call([self.scope()])
            }
            FormKind::List(_, items) => {
                self.depth += 1;
                let call = self.call(items, form.span);
                self.depth -= 1;
                call
            }
            _ => self.nodes.at(form.span),
        }
    }

    fn malformed(&self, message: &str, span: Span) -> Expr {
        helper("$malformed", [Expr::text(message), self.nodes.at(span)])
    }

    fn call(&mut self, items: &[Form], span: Span) -> Expr {
        let Some((head, operands)) = items.split_first() else {
            return self.malformed("an empty array has no function to call", span);
        };
        let node = self.nodes.at(span);
        if let FormKind::Symbol(name) | FormKind::Literal(name) = &head.kind
            && let Some(special) = natives::find(name).and_then(|native| native.special)
            && let Some(in_place) = self.special(special, operands, span)
        {
            if head.as_symbol().is_none() {
                return in_place;
            }
            let is_native = self.read(name).equals(Expr::helper("$specialForms").member(key(name)));
            let otherwise = helper("$formCall", [self.read(name), node]).call([self.scope()]);
            return Expr::conditional(is_native, in_place, otherwise);
        }
        let var = self.variables.temporary("callee");
        let callee = || Expr::from(var);
        let found = Expr::bind(var, self.lower(head));
        let adapted = callee().assign(helper("$foreign", [callee(), self.scope(), node.clone()]));
        let takes_values =
            helper("$isOwn", [callee()]).or(helper("$takesForms", [adapted]).unary(UnaryOp::Not));
        let with_forms = helper("$formCall", [callee(), node]).call([self.frame.own.into()]);
        let arguments = self.all(operands);
        let with_values = self.nodes.call(callee(), arguments, span);
        Expr::sequence([found, Expr::conditional(takes_values, with_values, with_forms)])
    }

    /// Gives nothing for those that the package has as macros.
    fn special(&mut self, special: Special, operands: &[Form], span: Span) -> Option<Expr> {
        let [first, second, third] = [0, 1, 2].map(|index| operands.get(index));
        Some(match special {
            Special::ThreadFirst | Special::ThreadLast => return None,
            Special::Do if operands.is_empty() => Expr::NULL,
            Special::Do => Expr::sequence(self.all(operands)),
            Special::If => {
                Expr::conditional(self.optional(first), self.optional(second), self.optional(third))
            }
            Special::Quote => first.map_or(Expr::UNDEFINED, |form| self.nodes.at(form.span)),
            Special::Fn => self.function("lambda", "$own", operands, span),
            Special::Def | Special::Defn | Special::Defmacro => {
                let Some(name) = first.and_then(Form::as_symbol) else {
                    return Some(self.malformed("expected a name, which is a string", span));
                };
                let value = match special {
                    Special::Def => self.optional(second),
                    Special::Defn => self.function(name, "$own", &operands[1..], span),
                    _ => self.function(name, "$macro", &operands[1..], span),
                };
                helper("$define", [self.scope(), key(name), value])
            }
            Special::Expand => {
                match first.and_then(|call| Some((call, call.as_list()?.first()?))) {
                    Some((call, head)) => {
                        helper("$expand", [self.lower(head), self.nodes.at(call.span)])
                    }
                    None => self.malformed("`expand` takes a call of a macro", span),
                }
            }
        })
    }

    /// `marker` is the helper that says what kind of function it is.
    fn function(&mut self, name: &str, marker: &str, operands: &[Form], span: Span) -> Expr {
        let names = operands.first().and_then(Form::as_list);
        let names = names.and_then(|names| names.iter().map(Form::as_symbol).collect());
        let Some::<Vec<&Name>>(names) = names else {
            return self.malformed("expected an array of parameter names", span);
        };
        let mut declare = |name: &Name| hosted::declare(&mut self.variables, name, Span::NONE);
        let itself = declare(&name.into());
        let parameters: Vec<Var> = names.iter().map(|name| declare(name)).collect();
        let [outer, own] = ["outer", "own"].map(|hint| self.variables.temporary(hint));
        let named = names.into_iter().cloned().zip(parameters.iter().copied()).collect();
        let inner = Frame { own, outer: Some(outer), parameters: named };
        let around = std::mem::replace(&mut self.frame, inner);
        let body = self.optional(operands.get(1));
        self.frame = around;

        // JavaScript may call the function after the evaluation that made it, and its budget, ended.
        let in_force = Expr::helper("$steps").property("budget");
        let values = Expr::array(parameters.iter().map(|&var| var.into()).collect::<Vec<Expr>>());
        let body = Expr::conditional(
            Expr::from(self.budget).binary(BinaryOp::Less, in_force),
            helper("$metered", [self.budget.into(), itself.into(), values]),
            Expr::sequence([Expr::bind(own, Expr::UNDEFINED), helper("$spend", [1.into()]), body]),
        );
        let function = Function { itself: Some(itself), parameters, body, ..Function::default() };
        Expr::sequence([Expr::bind(outer, self.scope()), helper(marker, [function.into()])])
    }
}
