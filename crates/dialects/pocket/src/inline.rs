//! Gives each call Pocket's meaning at the least cost.
//!
//! A function that is known is called directly, or curried here. Any other goes through
//! `$callee(f, count)`, which gives `f` itself when the count is right.

use polylisp_dialect::hosted::Constants;
use polylisp_ir::passes::KnownFunctions;
use polylisp_ir::{Constant, Expr, Kind, LogicalOp, Module, UnaryOp, Usage, Var, Variables};
use polylisp_syntax::{Name, Span, Text};
use rustc_hash::FxHashMap;

use crate::library;

pub fn inline(module: &mut Module) {
    let mut pass = Pass {
        usage: Usage::of(module),
        known: KnownFunctions::of(module),
        curried: FxHashMap::default(),
        variables: &mut module.variables,
        constants: Constants::default(),
        literals: FxHashMap::default(),
        in_function: false,
    };
    module.body.iter_mut().for_each(|statement| pass.visit(&mut statement.expr));
    pass.constants.declare(module);
}

struct Pass<'a> {
    usage: Usage,
    known: KnownFunctions,
    /// The arities of variables that turned out to hold a curried call.
    curried: FxHashMap<Var, usize>,
    variables: &'a mut Variables,
    constants: Constants,
    literals: FxHashMap<Text, Expr>,
    in_function: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Bool,
    Number,
    String,
    Vector,
    HashMap,
}

/// The type of an expression's value, where that is plain to see.
fn type_of(expr: &Expr) -> Option<Type> {
    match &expr.kind {
        Kind::Constant(Constant::Bool(_)) | Kind::Unary(UnaryOp::Not, _) => Some(Type::Bool),
        Kind::Constant(Constant::Number(_)) => Some(Type::Number),
        Kind::Constant(Constant::Text(_)) => Some(Type::String),
        Kind::Array(_) => Some(Type::Vector),
        Kind::Object(_) => Some(Type::HashMap),
        Kind::Sequence(items) => type_of(items.last()?),
        Kind::Call(callee, _) => match &callee.kind {
            Kind::Function(function) => type_of(&function.body),
            _ => match callee.as_helper()? {
                "$equal" | "$unequal" | "$less" | "$atMost" | "$greater" | "$atLeast" | "$not"
                | "$and" | "$or" | "$same" | "$contains" | "$test" => Some(Type::Bool),
                "$number" | "$count" | "$modulo" | "$sum" => Some(Type::Number),
                "$str" => Some(Type::String),
                "$vector" => Some(Type::Vector),
                _ => None,
            },
        },
        _ => None,
    }
}

fn helper(name: &str, arguments: impl Into<Vec<Expr>>, span: Span) -> Expr {
    Expr::helper(name).call(arguments).at(span)
}

fn condition(value: Expr, span: Span) -> Expr {
    if type_of(&value) == Some(Type::Bool) { value } else { helper("$test", [value], span) }
}

/// The property that holds a HashMap's value for a key, if the key is written out.
fn field(key: &Expr) -> Option<Expr> {
    let Constant::Text(key) = key.as_constant()? else { return None };
    let mut field = Text::from("$");
    field.append(key);
    Some(Expr::text(field))
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        self.visit_bare(expr);
        self.mark(expr);
    }

    /// Writes the arity on a function that may be made many times, to save working it out for each.
    fn mark(&self, expr: &mut Expr) {
        if let Kind::Function(function) = &expr.kind
            && self.in_function
        {
            *expr = helper("$lambda", [function.parameters.len().into(), expr.take()], Span::NONE);
        }
    }

    fn visit_bare(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            Kind::Function(function) => {
                let outer = std::mem::replace(&mut self.in_function, true);
                self.visit(&mut function.body);
                self.in_function = outer;
                function.is_arrow = true;
            }
            Kind::Assign(_, place, value) => {
                self.visit_bare(value);
                if let Kind::Function(function) = &mut value.kind {
                    function.is_arrow = false;
                    if let Some(var) = place.as_local().filter(|&var| self.usage.is_fixed(var)) {
                        self.curried.insert(var, function.parameters.len());
                    }
                }
            }
            Kind::Call(callee, arguments) => {
                *expr = self.call(callee.take(), std::mem::take(arguments), expr.span);
            }
            _ => expr.each_child_mut(|child| self.visit(child)),
        }
    }

    fn arity(&self, callee: &Expr) -> Option<usize> {
        match &callee.kind {
            Kind::Helper(name) => library::by_helper(name)?.arity(),
            Kind::Local(var) => self.known.parameters(*var).or(self.curried.get(var).copied()),
            Kind::Function(function) => Some(function.parameters.len()),
            _ => None,
        }
    }

    /// How many more arguments the value of an expression that is not yet visited waits for.
    fn waits_for(&self, expr: &Expr) -> Option<usize> {
        match &expr.kind {
            Kind::Call(callee, given) => {
                self.arity(callee)?.checked_sub(given.len()).filter(|&missing| missing > 0)
            }
            _ => self.arity(expr),
        }
    }

    fn call(&mut self, mut callee: Expr, mut arguments: Vec<Expr>, span: Span) -> Expr {
        if callee.as_helper() == Some("$matches") && self.waits_for(&arguments[0]) == Some(1) {
            let test = arguments.remove(0);
            let span = test.span;
            return condition(self.call(test, arguments, span), span);
        }
        // `((f a) b)` is `(f a b)`.
        if self.waits_for(&callee).is_some_and(|missing| missing >= arguments.len())
            && let Kind::Call(inner, given) = &mut callee.kind
        {
            arguments.splice(0..0, given.drain(..));
            callee = inner.take();
        }
        self.visit_bare(&mut callee);
        arguments.iter_mut().for_each(|argument| self.visit_bare(argument));

        let count = arguments.len();
        match (self.arity(&callee), callee.as_helper().map(Name::from)) {
            (Some(arity), _) if count < arity => self.curry(callee, arguments, arity),
            (arity, Some(name)) if arity.map_or(takes_any_number(&name), |n| n == count) => {
                self.built_in(&name, arguments, span)
            }
            (arity, _) => {
                arguments.iter_mut().for_each(|argument| self.mark(argument));
                if arity != Some(count) {
                    callee = helper("$callee", [callee, count.into()], span);
                }
                callee.call(arguments).at(span)
            }
        }
    }

    /// An expression that has this value from now on, however often it is evaluated.
    fn stable(&mut self, value: Expr, hint: &str, steps: &mut Vec<Expr>) -> Expr {
        match value.kind {
            Kind::Constant(_) | Kind::Helper(_) => value,
            Kind::Local(var) if self.usage.is_fixed(var) => value,
            _ => {
                let var = self.variables.temporary(hint);
                steps.push(Expr::bind(var, value));
                var.into()
            }
        }
    }

    /// A function that takes the missing arguments. Its errors are reported where it is called.
    fn curry(&mut self, callee: Expr, given: Vec<Expr>, arity: usize) -> Expr {
        let mut steps = Vec::new();
        let callee = self.stable(callee, "curried", &mut steps);
        let missing: Vec<Var> =
            (given.len()..arity).map(|_| self.variables.temporary("x")).collect();
        let mut arguments: Vec<Expr> =
            given.into_iter().map(|value| self.stable(value, "given", &mut steps)).collect();
        arguments.extend(missing.iter().map(|&var| Expr::from(var)));
        let mut function = Expr::arrow(missing, callee.call(arguments));
        if !steps.is_empty() {
            self.mark(&mut function);
        }
        steps.push(function);
        Expr::sequence(steps)
    }

    /// A call of a helper with the right number of arguments.
    fn built_in(&mut self, name: &str, mut arguments: Vec<Expr>, span: Span) -> Expr {
        const MAX_SPREAD: usize = 1_000;
        match (name, arguments.as_mut_slice()) {
            ("$number" | "$fraction", [text]) if self.in_function => {
                self.literal(name, text.take())
            }
            // The operators are fastest where an engine has seen them get only whole numbers.
            ("$add" | "$subtract" | "$multiply", operands) if self.any_is_not_whole(operands) => {
                helper(&format!("{name}Others"), arguments, span)
            }
            ("$equal", operands) if self.any_is_not_whole(operands) => {
                arguments.push(Expr::text("=="));
                helper("$same", arguments, span)
            }
            ("$test", [value]) => condition(value.take(), span),
            ("$not", [value]) if type_of(value) == Some(Type::Bool) => {
                value.take().unary(UnaryOp::Not)
            }
            ("$floor", [Expr { kind: Kind::Call(callee, operands), span }])
                if callee.as_helper() == Some("$divide") =>
            {
                helper("$floorDivide", std::mem::take(operands), *span)
            }
            ("$get", [map, key]) if let Some(field) = field(key) => {
                let mut steps = Vec::new();
                let map = self.stable(map.take(), "map", &mut steps);
                let missing = helper("$missing", [map.clone(), key.take()], span);
                steps.push(map.member(field).at(span).logical(LogicalOp::Nullish, missing));
                Expr::sequence(steps)
            }
            ("$map" | "$filter", [f, _]) if self.arity(f) == Some(1) => {
                self.walk(name, arguments, span)
            }
            ("$reduce", [_, f, _]) if self.arity(f) == Some(2) => self.walk(name, arguments, span),
            ("$Vector", [] | [_]) => Expr::array(arguments),
            ("$Vector", [first, rest @ ..]) => {
                let wanted = type_of(first);
                let is_uniform =
                    wanted.is_some() && rest.iter().all(|item| type_of(item) == wanted);
                let items = Expr::array(arguments);
                if is_uniform { items } else { helper("$vector", [items], span) }
            }
            ("$HashMap", items) => {
                let fields =
                    items.chunks(2).map(|pair| field(&pair[0]).filter(|_| pair.len() == 2));
                let Some(fields) = fields.collect::<Option<Vec<Expr>>>() else {
                    return helper("$hashMap", [Expr::array(arguments)], span);
                };
                let values = arguments.into_iter().skip(1).step_by(2);
                Kind::Object(fields.into_iter().zip(values).collect()).into()
            }
            ("$print", values) if values.len() > MAX_SPREAD => {
                helper("$printAll", [Expr::array(arguments)], span)
            }
            _ => helper(name, arguments, span),
        }
    }

    fn any_is_not_whole(&self, operands: &[Expr]) -> bool {
        operands.iter().any(|operand| {
            operand.as_local().is_some_and(|var| self.constants.holds(var))
                || type_of(operand).is_some_and(|found| found != Type::Number)
                || matches!(&operand.kind, Kind::Call(callee, _) if callee.as_helper() == Some("$addOthers"))
        })
    }

    /// A decimal or a fraction, made once.
    fn literal(&mut self, maker: &str, text: Expr) -> Expr {
        let Some(Constant::Text(written)) = text.as_constant().cloned() else { return text };
        let hint = written.as_str().replace('-', "Minus").replace('.', "_").replace('/', "over");
        let hint = format!("n{}", &hint[..hint.len().min(24)]);
        let make = || self.constants.add(self.variables, &hint, Expr::helper(maker).call([text]));
        self.literals.entry(written).or_insert_with(make).clone()
    }

    /// `map`, `filter` or `reduce` of a known function, as the array method that an engine inlines.
    fn walk(&mut self, name: &str, mut arguments: Vec<Expr>, span: Span) -> Expr {
        let method = &name[1..];
        let mut steps = Vec::new();
        let (collection, mut f) =
            (arguments.pop().unwrap_or_default(), arguments.pop().unwrap_or_default());
        let items = |collection| helper("$items", [collection, Expr::text(method)], span);
        if let Some(start) = arguments.pop() {
            let start = self.stable(start, "start", &mut steps);
            steps.push(items(collection).property(method).call([f, start]).at(span));
            return Expr::sequence(steps);
        }
        if name == "$filter" {
            if let Kind::Function(function) = &mut f.kind {
                function.body = condition(function.body.take(), span);
            } else {
                let item = self.variables.temporary("item");
                f = Expr::arrow([item], condition(f.call([item.into()]).at(span), span));
            }
        }
        let collection = self.stable(collection, "collection", &mut steps);
        let mut result = items(collection.clone()).property(method).call([f]).at(span);
        if name == "$map" {
            result = helper("$vector", [result], span);
        }
        steps.push(helper("$like", [collection, result], span));
        Expr::sequence(steps)
    }
}

/// Whether a helper that has no fixed arity can be called as it stands. The expander's own can.
fn takes_any_number(helper: &str) -> bool {
    library::by_helper(helper).is_none_or(library::Entry::is_function)
}
