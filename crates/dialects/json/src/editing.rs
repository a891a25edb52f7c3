//! JSON Lisp's indentation, and what its forms do with names.

use polylisp_dialect::editing::{Editing, Indent, Kind, List, Outliner, Takes};
use polylisp_dialect::{Arity, Failure, Json};
use polylisp_syntax::{Bracket, Diagnostic, Form, Source, Span};

use crate::expand::as_array;
use crate::natives::{self, Special};
use crate::reader;

pub struct Rules;

impl Editing for Rules {
    fn indent(&self, list: &List) -> Vec<Indent> {
        let is_call = list.bracket == Bracket::Square
            && list.starts_line.first() == Some(&false)
            && list.items[0].as_text().is_some();
        if is_call { list.as_body(0) } else { list.as_data() }
    }

    fn outline(&self, forms: &[Form], outliner: &mut Outliner) {
        forms.iter().for_each(|form| walk(form, 0, outliner));
    }

    fn syntax_errors(&self, source: &Source) -> Vec<Diagnostic> {
        match reader::read(source) {
            Err(Failure::Errors(errors)) => errors,
            _ => Vec::new(),
        }
    }

    fn takes(&self, name: &str) -> Option<Takes> {
        let native = natives::find(name).filter(|native| native.special.is_none())?;
        let parameters = native.builtin.parameters.filter(|text| !text.ends_with("..."))?;
        Some(Takes::strictly(Arity::exactly(parameters.split_whitespace().count())))
    }

    fn spell(&self, name: &str) -> String {
        Json::from(name).to_string()
    }

    fn usage(&self, name: &str, parameters: &str) -> String {
        let parts = parameters.split_whitespace().map(|parameter| format!(", {parameter}"));
        format!("[{}{}]", self.spell(name), parts.collect::<String>())
    }
}

fn named(form: &Form) -> Option<&str> {
    Some(form.as_text()?.as_str())
}

fn special(head: &Form) -> Option<Special> {
    natives::find(named(head)?)?.special
}

/// `threaded` is how many arguments a threading form adds to this one.
fn walk(form: &Form, threaded: usize, outliner: &mut Outliner) {
    if let Some(name) = named(form) {
        outliner.read(name, form.span);
    }
    let Some([head, operands @ ..]) = as_array(form) else { return };
    let start = outliner.start_call();
    walk(head, 0, outliner);
    match (special(head), operands) {
        (Some(Special::Quote), _) => operands.iter().for_each(|data| template(data, outliner)),
        (Some(Special::Fn), _) => function(operands, form.span, outliner),
        (Some(definer @ (Special::Defn | Special::Defmacro)), [name, parts @ ..]) => {
            let kind = if definer == Special::Defn { Kind::Function } else { Kind::Macro };
            define(name, kind, parts.first(), form.span, outliner);
            function(parts, form.span, outliner);
        }
        (Some(Special::Def), [name, values @ ..]) => {
            match values.first().and_then(as_array) {
                Some([head, parameters, ..]) if special(head) == Some(Special::Fn) => {
                    define(name, Kind::Function, Some(parameters), form.span, outliner);
                }
                _ => define(name, Kind::Variable, None, form.span, outliner),
            }
            values.iter().for_each(|value| walk(value, 0, outliner));
        }
        (Some(Special::ThreadFirst | Special::ThreadLast), [value, steps @ ..]) => {
            walk(value, 0, outliner);
            steps.iter().for_each(|step| walk(step, 1, outliner));
        }
        _ => {
            operands.iter().for_each(|operand| walk(operand, 0, outliner));
            if named(head).is_some() {
                outliner.end_call(start, form.span, operands.len() + threaded, false);
            }
        }
    }
}

/// Quoted data is text, unless a function gives it: then it may be a macro's result.
fn template(form: &Form, outliner: &mut Outliner) {
    match named(form) {
        Some(name) if outliner.is_in_function() => {
            outliner.outermost(name, form.span).is_sure = false;
        }
        _ => as_array(form).into_iter().flatten().for_each(|item| template(item, outliner)),
    }
}

fn define(target: &Form, kind: Kind, parameters: Option<&Form>, form: Span, out: &mut Outliner) {
    let Some(name) = named(target) else { return };
    let definition = out.define(name, target.span, kind);
    definition.within(form, parameters.unwrap_or(target).span).starts_at = form.end;
    definition.is_exported = definition.is_top_level();
    let parameters = parameters.and_then(as_array).filter(|_| kind == Kind::Function);
    definition.takes = parameters.map(|names| Takes::up_to(names.len()));
}

fn function(parts: &[Form], span: Span, outliner: &mut Outliner) {
    let Some((parameters, body)) = parts.split_first() else { return };
    outliner.enter_function(span);
    for parameter in as_array(parameters).unwrap_or_default() {
        if let Some(name) = named(parameter) {
            outliner.bind(name, parameter.span, Kind::Parameter);
        }
    }
    body.iter().for_each(|form| walk(form, 0, outliner));
    outliner.leave();
}
