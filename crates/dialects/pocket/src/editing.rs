//! Pocket's indentation, and what its forms do with names.

use polylisp_dialect::editing::{Editing, Indent, Kind, List, Outliner, Takes};
use polylisp_syntax::{Bracket, Form, FormKind, Span};

use crate::expand::core_form;
use crate::lexicon::SHORTCUT;
use crate::library;

pub struct Rules;

/// The built-ins whose result may be a function.
const MAY_GIVE_FUNCTIONS: [&str; 6] = ["const", "get", "head", "reduce", "copy", "deep-copy"];

impl Editing for Rules {
    fn indent(&self, list: &List) -> Vec<Indent> {
        match (list.head(), list.parent) {
            (_, Some(("case", 2..))) => list.as_data(),
            (Some("def" | "fn" | "if" | "case"), _) => list.as_body(1),
            (Some("defn"), _) => list.as_body(0),
            _ => list.as_call(2),
        }
    }

    fn outline(&self, forms: &[Form], outliner: &mut Outliner) {
        forms.iter().for_each(|form| walk(form, true, outliner));
    }

    fn takes(&self, name: &str) -> Option<Takes> {
        let builtin = library::builtins().find(|builtin| builtin.names[0] == name)?;
        let parameters = builtin.parameters.filter(|text| !text.ends_with("..."))?;
        let takes = Takes::curried(parameters.split_whitespace().count(), false);
        (core_form(name).is_none() && !MAY_GIVE_FUNCTIONS.contains(&name)).then_some(takes)
    }
}

fn vector(form: &Form) -> &[Form] {
    match &form.kind {
        FormKind::List(Bracket::Square, items) => items,
        _ => &[],
    }
}

/// Whether the form's value cannot be a function.
fn is_data(form: &Form) -> bool {
    match form.as_call() {
        Some(("if", [_, then, otherwise])) => is_data(then) && is_data(otherwise),
        Some(("do", [.., last])) => is_data(last),
        Some((name, arguments)) => {
            Rules.takes(name).is_some_and(|takes| takes.arity.accepts(arguments.len()))
        }
        None => form.as_symbol().is_none() && form.as_list().is_none(),
    }
}

/// `must_finish` says that a function would be of no use as the form's value.
fn walk(form: &Form, must_finish: bool, outliner: &mut Outliner) {
    let items = match &form.kind {
        FormKind::Symbol(name) => {
            outliner.read(name, form.span);
            return;
        }
        FormKind::List(_, items) => items,
        _ => return,
    };
    let Some((head, operands)) = form.as_call() else {
        return items.iter().for_each(|item| walk(item, false, outliner));
    };
    let start = outliner.start_call();
    if head != SHORTCUT {
        outliner.read(head, items[0].span);
    }
    match (head, operands) {
        (SHORTCUT, _) => function(&[], operands, form.span, outliner),
        ("fn", [parameters, body @ ..]) => function(vector(parameters), body, form.span, outliner),
        ("defn", [name, parts @ ..]) => {
            define(name, parts, form.span, outliner);
            if let [parameters, body @ ..] = parts {
                function(vector(parameters), body, form.span, outliner);
            }
        }
        ("def", [name, values @ ..]) => {
            let call = values.first().and_then(Form::as_call).filter(|(head, _)| *head == "fn");
            define(name, call.map_or(&[], |(_, parts)| parts), form.span, outliner);
            values.iter().for_each(|value| walk(value, false, outliner));
        }
        ("do", [steps @ .., last]) => {
            steps.iter().for_each(|step| walk(step, true, outliner));
            walk(last, must_finish, outliner);
        }
        ("if", [test, branches @ ..]) => {
            walk(test, true, outliner);
            branches.iter().for_each(|branch| walk(branch, must_finish, outliner));
        }
        ("case", [subject, clauses @ ..]) => {
            walk(subject, false, outliner);
            let parts = clauses.iter().filter_map(Form::as_list).flatten();
            parts.for_each(|part| walk(part, false, outliner));
        }
        _ => {
            let wants_data = matches!(head, "print" | "+" | "-" | "*" | "/");
            operands.iter().for_each(|operand| walk(operand, wants_data, outliner));
            outliner.end_call(start, form.span, operands.len(), must_finish);
        }
    }
}

/// `parts` are the parameters and the body, if this defines a function.
fn define(target: &Form, parts: &[Form], form: Span, outliner: &mut Outliner) {
    let Some(name) = target.as_symbol() else { return };
    let kind = if parts.is_empty() { Kind::Variable } else { Kind::Function };
    let definition = outliner.define(name, target.span, kind);
    definition.within(form, parts.first().unwrap_or(target).span).starts_at = form.end;
    definition.is_exported = definition.is_top_level();
    if let [parameters, body] = parts {
        definition.takes = Some(Takes::curried(vector(parameters).len(), !is_data(body)));
    }
}

fn function(parameters: &[Form], body: &[Form], span: Span, outliner: &mut Outliner) {
    outliner.enter_function(span);
    for parameter in parameters {
        if let Some(name) = parameter.as_symbol() {
            outliner.bind(name, parameter.span, Kind::Parameter);
        }
    }
    body.iter().for_each(|form| walk(form, false, outliner));
    outliner.leave();
}
