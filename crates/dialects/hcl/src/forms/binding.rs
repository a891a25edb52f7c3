//! `def`, `let` and functions.

use polylisp_ir::{Expr, Function, Kind, Var};
use polylisp_syntax::{Diagnostic, Form, FormKind};

use super::{pairs, parts};
use crate::expander::{Call, Expanded, Expander};
use crate::operators::is_plain;

/// Visits each name that a `def` in these forms defines, except inside functions.
pub fn each_definition<'a>(forms: &'a [Form], visit: &mut impl FnMut(&'a Form)) {
    for form in forms {
        let FormKind::List(_, items) = &form.kind else { continue };
        match form.as_call() {
            Some(("#" | "lambda" | "function" | "@#", _)) => continue,
            Some(("def" | "var", arguments)) => arguments.iter().step_by(2).for_each(&mut *visit),
            _ => {}
        }
        each_definition(items, visit);
    }
}

/// Binds what the `def`s of a function or file define.
pub fn hoist(expander: &mut Expander, body: &[Form]) -> Vec<Var> {
    let mut hoisted = Vec::new();
    each_definition(body, &mut |name| {
        // A bad name is reported when its `def` is expanded.
        if let Ok(spelling) = expander.spelling(name)
            && !expander.scopes.is_innermost(&spelling.name)
        {
            let var = expander.variable(spelling, name.span);
            hoisted.push(expander.reveal(var));
        }
    });
    hoisted
}

pub fn define(expander: &mut Expander, call: Call) -> Expanded {
    if let [name] = call.arguments {
        return expander.spelling(name).map(|_| Expr::UNDEFINED);
    }
    let mut steps = Vec::new();
    for [name, value] in pairs(call.arguments, "name")? {
        steps.push(super::assignment::assign(expander, name, value, call.span)?);
    }
    Ok(Expr::sequence(steps))
}

pub fn local(expander: &mut Expander, call: Call) -> Expanded {
    let mut steps = Vec::new();
    let mut bound = Vec::new();
    for [target, value] in pairs(parts(&call.arguments[0], "names and values")?, "name")? {
        let value = expander.expr(value);
        destructure(expander, target, value, &mut steps, &mut bound)?;
    }
    expander.scopes.enter();
    bound.into_iter().for_each(|var| _ = expander.reveal(var));
    steps.extend(call.arguments[1..].iter().map(|form| expander.expr(form)));
    expander.scopes.leave();
    Ok(Expr::sequence(steps))
}

fn destructure(
    expander: &mut Expander,
    target: &Form,
    value: Expr,
    steps: &mut Vec<Expr>,
    bound: &mut Vec<Var>,
) -> Expanded<()> {
    let names =
        target.as_list().filter(|_| !matches!(target.as_call(), Some(("from-js" | ".", _))));
    let Some(names) = names else {
        let var = expander.variable(expander.spelling(target)?, target.span);
        bound.push(var);
        steps.push(Expr::bind(var, value));
        return Ok(());
    };
    let list = if is_plain(&value) { value } else { expander.saved(value, "list", steps) };
    names.iter().enumerate().try_for_each(|(index, name)| {
        destructure(expander, name, list.clone().member(index.into()).at(name.span), steps, bound)
    })
}

pub fn function(expander: &mut Expander, call: Call, keeps_this: bool) -> Expanded {
    let (name, parameters, body) = match call.arguments {
        [name, parameters, body @ ..] if name.as_symbol().is_some() => {
            (Some(name), parameters, body)
        }
        arguments => (None, &arguments[0], &arguments[1..]),
    };
    if body.is_empty() {
        return Err(Diagnostic::error(
            call.span,
            "this function has a name, but lacks parameters or a body",
        )
        .help(format!(
            "write `({0} (parameters) body...)` or `({0} name (parameters) body...)`",
            call.name
        )));
    }
    let mut function = Function::default();
    expander.scopes.enter();
    function.itself = name.map(|name| expander.bind(name)).transpose()?;
    expander.scopes.enter();
    let parameters = parts(parameters, "parameters")?;
    for (index, parameter) in parameters.iter().enumerate() {
        match parameter.as_symbol().and_then(|name| name.strip_suffix("...")) {
            Some(name) if index + 1 == parameters.len() => {
                function.rest = Some(expander.bind(&Form::symbol(name, parameter.span))?);
            }
            Some(_) => {
                return Err(Diagnostic::error(
                    parameter.span,
                    "only the last parameter can be a splat",
                ));
            }
            None => function.parameters.push(expander.bind(parameter)?),
        }
    }
    function.hoisted = hoist(expander, body);
    function.body = expander.body(body);
    expander.scopes.leave();
    expander.scopes.leave();

    // An arrow function has neither a name nor `arguments` of its own.
    function.is_arrow = keeps_this
        && name.is_none()
        && !function.body.uses_own(&|kind| matches!(kind, Kind::Arguments));
    if keeps_this && !function.is_arrow {
        return Ok(Expr::from(function).at(call.span).property("bind").call([Kind::This.into()]));
    }
    Ok(function.into())
}
