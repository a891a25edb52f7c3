//! Turns calls of natives into JavaScript's own operations, and checks the other calls that need it.

use polylisp_dialect::hosted::Constants;
use polylisp_ir::passes::KnownFunctions;
use polylisp_ir::{BinaryOp, Constant, Expr, Kind, LogicalOp, Module, UnaryOp, Var, Variables};
use polylisp_syntax::{Span, Text};

use crate::natives;

/// More operands than this go into an array, since engines limit nesting and argument lists.
const MAX_OPERANDS: usize = 100;

pub fn inline(module: &mut Module, has_budget: bool, calls_string: &mut dyn FnMut(&Text, Span)) {
    let mut pass = Pass {
        known: KnownFunctions::of(module),
        variables: &mut module.variables,
        constants: Constants::default(),
        has_budget,
        in_function: false,
        calls_string,
    };
    module.body.iter_mut().for_each(|statement| pass.visit(&mut statement.expr));
    pass.constants.declare(module);
}

struct Pass<'a> {
    known: KnownFunctions,
    variables: &'a mut Variables,
    constants: Constants,
    has_budget: bool,
    in_function: bool,
    calls_string: &'a mut dyn FnMut(&Text, Span),
}

/// Whether skipping an expression changes nothing but the time taken.
fn is_pure(expr: &Expr) -> bool {
    let mut is_pure_so_far = match expr.kind {
        Kind::Function(_) => return true,
        Kind::Constant(_) | Kind::Local(_) | Kind::Helper(_) | Kind::Array(_) => true,
        Kind::Unary(..) | Kind::Binary(..) | Kind::Logical(..) | Kind::If(..) => true,
        _ => false,
    };
    expr.each_child(|child| is_pure_so_far = is_pure_so_far && is_pure(child));
    is_pure_so_far
}

fn only_computes(f: &Expr) -> bool {
    matches!(&f.kind, Kind::Function(function) if is_pure(&function.body))
}

fn operator(helper: &str) -> Option<BinaryOp> {
    Some(match helper {
        "$add" => BinaryOp::Add,
        "$subtract" => BinaryOp::Subtract,
        "$multiply" => BinaryOp::Multiply,
        "$divide" => BinaryOp::Divide,
        "$less" => BinaryOp::Less,
        "$atMost" => BinaryOp::LessOrEqual,
        "$greater" => BinaryOp::Greater,
        "$atLeast" => BinaryOp::GreaterOrEqual,
        _ => return None,
    })
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        // Data in the program's text is the same object each time that it is evaluated.
        if self.in_function
            && matches!(expr.kind, Kind::Array(_) | Kind::Object(_))
            && !expr.contains(&mut |part| matches!(part.kind, Kind::Local(_) | Kind::If(..)))
        {
            *expr = self.constants.add(self.variables, "data", expr.take());
        }
        match &mut expr.kind {
            Kind::Function(function) => {
                let outer = std::mem::replace(&mut self.in_function, true);
                self.visit(&mut function.body);
                self.in_function = outer;
                function.is_arrow = true;
            }
            Kind::Assign(_, _, value) => {
                self.visit(value);
                if let Kind::Function(function) = &mut value.kind {
                    function.is_arrow = false;
                }
            }
            Kind::Call(callee, arguments) => {
                self.visit(callee);
                arguments.iter_mut().for_each(|argument| self.visit(argument));
                *expr = self.call(callee.take(), std::mem::take(arguments), expr.span);
            }
            _ => expr.each_child_mut(|child| self.visit(child)),
        }
    }

    fn parameters(&self, f: &Expr) -> Option<usize> {
        match &f.kind {
            Kind::Function(function) => Some(function.parameters.len()),
            Kind::Local(var) => self.known.parameters(*var),
            _ => None,
        }
    }

    fn call(&mut self, mut callee: Expr, mut arguments: Vec<Expr>, span: Span) -> Expr {
        if callee.as_helper() == Some("$list") {
            return Expr::array(arguments);
        }
        if arguments.len() > MAX_OPERANDS {
            return Expr::helper("$apply").call([callee, Expr::array(arguments)]).at(span);
        }
        if let Some(name) = callee.as_helper() {
            if let Some(inlined) = self.native(name, &mut arguments, span) {
                return inlined;
            }
        } else if self.parameters(&callee).is_none() {
            if let Some(Constant::Text(name)) = callee.as_constant() {
                (self.calls_string)(name, span);
            }
            callee = Expr::helper("$callable").call([callee]).at(span);
        }
        callee.call(arguments).at(span)
    }

    /// Leaves the arguments alone if it gives nothing.
    fn native(&mut self, name: &str, arguments: &mut Vec<Expr>, span: Span) -> Option<Expr> {
        let is_fold = matches!(name, "$add" | "$subtract" | "$multiply" | "$divide");
        if let Some(op) = operator(name).filter(|_| is_fold || arguments.len() == 2) {
            let operands = arguments.drain(..).map(|operand| self.weighed(operand, span));
            return operands.reduce(|left, right| left.binary(op, right).at(span));
        }
        Some(match (name, arguments.as_mut_slice()) {
            ("$equal", [left, right]) => left.take().equals(right.take()),
            ("$not", [value]) => value.take().unary(UnaryOp::Not),
            ("$and", _) => self.logical(LogicalOp::And, arguments)?,
            ("$or", _) => self.logical(LogicalOp::Or, arguments)?,
            ("$maybe", [_, _]) => self.logical(LogicalOp::Nullish, arguments)?,
            ("$print", _) if !self.has_budget => {
                Expr::global("console").property("log").call(std::mem::take(arguments)).at(span)
            }
            ("$head", [list]) => self.read(list.take(), 0.into(), span),
            ("$property" | "$nth", [object, key]) => self.read(object.take(), key.take(), span),
            ("$map" | "$filter", [f, list]) => {
                let f = self.callback(f, 1, span)?;
                items(name, list, span).property(&name[1..]).call([f]).at(span)
            }
            ("$reduce", [f, start, list]) if is_pure(start) && !defines(list) => {
                let f = self.callback(f, 2, span)?;
                items(name, list, span).property("reduce").call([f, start.take()]).at(span)
            }
            // These stop at the first item that decides, so they are for tests that do nothing else.
            ("$any" | "$every", [list, f]) if only_computes(f) => {
                let f = self.callback(f, 1, span)?;
                let method = if name == "$any" { "some" } else { "every" };
                items(name, list, span).property(method).call([f]).at(span)
            }
            _ => return None,
        })
    }

    /// Reads a property in place, after the least check that rules out an inherited one.
    fn read(&mut self, object: Expr, key: Expr, span: Span) -> Expr {
        let checked = |helper: &str, arguments| Expr::helper(helper).call(arguments).at(span);
        let object = match key.as_constant() {
            Some(Constant::Number(_)) => checked("$data", vec![object]),
            Some(Constant::Text(name)) if name.as_str() == "length" => {
                checked("$sized", vec![object])
            }
            Some(Constant::Text(name)) if !is_inherited(name.as_str()) => {
                checked("$record", vec![object, key.clone()])
            }
            _ if object.as_local().is_some() && !defines(&key) => {
                return object.clone().member(checked("$key", vec![object, key])).at(span);
            }
            _ => return checked("$property", vec![object, key]),
        };
        object.member(key).at(span)
    }

    fn weighed(&self, operand: Expr, span: Span) -> Expr {
        let is_free = !self.has_budget || operand.as_constant().is_some();
        if is_free { operand } else { Expr::helper("$weighed").call([operand]).at(span) }
    }

    /// JavaScript's operator, after evaluating whatever it could skip.
    fn logical(&mut self, op: LogicalOp, operands: &mut Vec<Expr>) -> Option<Expr> {
        let last_effect = operands.iter().rposition(|operand| !is_pure(operand));
        let mut steps = Vec::new();
        if let Some(last) = last_effect.filter(|&last| last > 0) {
            for operand in &mut operands[..=last] {
                let var = self.variables.temporary("operand");
                steps.push(Expr::bind(var, std::mem::replace(operand, var.into())));
            }
        }
        steps.push(operands.drain(..).reduce(|left, right| left.logical(op, right))?);
        Some(Expr::sequence(steps))
    }

    /// A known function as one that is blind to what an array method passes after `count` arguments.
    fn callback(&mut self, f: &mut Expr, count: usize, span: Span) -> Option<Expr> {
        match self.parameters(f) {
            Some(parameters) => return (parameters <= count).then(|| f.take()),
            None => f.as_helper().filter(|name| natives::is_function(name))?,
        };
        let parameters: Vec<Var> =
            ["a", "b"][..count].iter().map(|hint| self.variables.temporary(hint)).collect();
        let arguments = parameters.iter().map(|&var| var.into()).collect();
        Some(Expr::arrow(parameters, self.call(f.take(), arguments, span)))
    }
}

/// Whether every object may inherit a property of this name.
pub fn is_inherited(name: &str) -> bool {
    name.starts_with("__")
        || matches!(
            name,
            "constructor" | "hasOwnProperty" | "isPrototypeOf" | "propertyIsEnumerable"
        )
        || matches!(name, "toLocaleString" | "toString" | "valueOf")
}

fn defines(expr: &Expr) -> bool {
    expr.contains(&mut |part| matches!(part.kind, Kind::Assign(..)))
}

fn items(helper: &str, list: &mut Expr, span: Span) -> Expr {
    Expr::helper("$items").call([list.take(), Expr::text(&helper[1..])]).at(span)
}
