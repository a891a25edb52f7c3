//! `set` and its kin.

use polylisp_ir::{BinaryOp, Expr, Kind, UpdateOp};
use polylisp_syntax::{Bracket, Diagnostic, Form, FormKind, Span};

use crate::expander::{Call, Expanded, Expander, Spelling};
use crate::operators::last;

/// The variables of a CommonJS module, which are not properties of the global object.
const MODULE_VARIABLES: [&str; 2] = ["exports", "module"];

/// The place that a name is. One that nothing binds is a global.
pub fn variable(expander: &mut Expander, form: &Form) -> Expanded {
    let Spelling { name, identifier } = expander.spelling(form)?;
    match expander.scopes.get(&name) {
        Some(var) if expander.imported.contains(var) => Err(Diagnostic::error(
            form.span,
            format!("`{name}` is imported, so it cannot be assigned"),
        )
        .label(expander.module.variables[*var].span, "imported here")),
        Some(&var) => {
            expander.assigned.insert(var);
            Ok(Expr::from(var).at(form.span))
        }
        None => {
            expander.own_globals.insert(name);
            Ok(Expr::global(identifier).at(form.span))
        }
    }
}

/// The place that a form names, after the `steps` that it needs.
fn place(expander: &mut Expander, form: &Form, steps: &mut Vec<Expr>) -> Expanded {
    let is_variable = form.as_symbol().is_some_and(|name| !name.starts_with('@') || name == "@");
    if is_variable || matches!(form.as_call(), Some(("from-js", [_]))) {
        return variable(expander, form);
    }
    let errors = expander.errors.len();
    let place = match form.as_call() {
        Some(("last", [list])) => {
            let list = expander.expr(list);
            last(expander.saved(list, "list", steps), form.span).at(form.span)
        }
        _ => expander.expr(form),
    };
    if matches!(place.kind, Kind::Member(..)) || expander.errors.len() > errors {
        return Ok(place);
    }
    Err(Diagnostic::error(form.span, "this cannot be assigned")
        .help("a place is a name, `object.key` or `(get object key)`"))
}

/// Assigns a place. A plain assignment of a global makes it, in strict code too.
fn store(op: Option<BinaryOp>, mut place: Expr, value: Expr, span: Span) -> Expr {
    if let (None, Kind::Global(name)) = (op, &place.kind)
        && !MODULE_VARIABLES.contains(&name.as_str())
    {
        place = Expr::global("globalThis").property(name.clone());
    }
    Expr::from(Kind::Assign(op, Box::new(place), Box::new(value))).at(span)
}

pub fn assign(expander: &mut Expander, name: &Form, value: &Form, span: Span) -> Expanded {
    Ok(store(None, variable(expander, name)?, expander.expr(value), span))
}

/// The places of a list such as `(a b.c)`. A list that starts with a built-in is one place.
fn pattern<'a>(expander: &Expander, form: &'a Form) -> Option<&'a [Form]> {
    let is_one_place = form.as_call().is_some_and(|(head, _)| expander.builtin(head).is_some());
    match &form.kind {
        FormKind::List(Bracket::Round | Bracket::Square, places) if !is_one_place => Some(places),
        _ => None,
    }
}

pub fn set(expander: &mut Expander, call: Call, op: Option<BinaryOp>) -> Expanded {
    let mut steps = Vec::new();
    let (place, value) = match call.arguments {
        [object, key, value] => {
            (expander.expr(object).member(expander.expr(key)).at(call.span), value)
        }
        [target, value] if pattern(expander, target).is_some() => {
            let value = expander.expr(value);
            let list = scatter(expander, op, target, value, &mut steps)?;
            steps.push(list);
            return Ok(Expr::sequence(steps));
        }
        arguments => (place(expander, &arguments[0], &mut steps)?, &arguments[1]),
    };
    steps.push(store(op, place, expander.expr(value), call.span));
    Ok(Expr::sequence(steps))
}

/// Assigns the elements of `value` to the places of a pattern, and gives the list.
fn scatter(
    expander: &mut Expander,
    op: Option<BinaryOp>,
    target: &Form,
    value: Expr,
    steps: &mut Vec<Expr>,
) -> Expanded {
    let list = expander.saved(value, "list", steps);
    for (index, target) in pattern(expander, target).unwrap_or_default().iter().enumerate() {
        let element = list.clone().member(index.into()).at(target.span);
        if pattern(expander, target).is_some() {
            scatter(expander, op, target, element, steps)?;
        } else {
            let place = place(expander, target, steps)?;
            steps.push(store(op, place, element, target.span));
        }
    }
    Ok(list)
}

/// `set||` and `set&&`, which first compare the place with `null`.
pub fn guarded(expander: &mut Expander, call: Call, comparison: BinaryOp) -> Expanded {
    let mut steps = Vec::new();
    let mut place = place(expander, &call.arguments[0], &mut steps)?;
    if let Kind::Member(object, key) = &mut place.kind {
        **object = expander.saved(object.take(), "object", &mut steps);
        **key = expander.saved(key.take(), "key", &mut steps);
    }
    let assignment = store(None, place.clone(), expander.expr(&call.arguments[1]), call.span);
    steps.push(place.binary(comparison, Expr::NULL).and(assignment));
    Ok(Expr::sequence(steps))
}

pub fn step(expander: &mut Expander, call: Call, op: UpdateOp) -> Expanded {
    let mut steps = Vec::new();
    let place = place(expander, &call.arguments[0], &mut steps)?;
    steps.push(Expr::from(Kind::Update(op, Box::new(place))).at(call.span));
    Ok(Expr::sequence(steps))
}
