//! What can be told of a form's value at a glance. Any call may be curried, so its number of
//! arguments is a mistake only where a function cannot be what was meant.

use polylisp_dialect::Arity;
use polylisp_dialect::editing::Takes;
use polylisp_syntax::Form;

use super::{is, items, rules};
use crate::{library, terms};

/// System functions that have no effect, and whose result is never a function.
#[rustfmt::skip]
const PLAIN: &[&str] = &[
    "+", "-", "*", "/", "<", "<=", ">", ">=", "=", "==", "@p", "@s", "@v", "adjoin", "and", "append",
    "atom?", "boolean?", "cn", "concat", "cons", "cons?", "difference", "element?", "empty?",
    "explode", "hdstr", "integer?", "intersection", "length", "limit", "n->string", "not",
    "number?", "occurrences", "or", "pos", "remove", "reverse", "str", "string->n", "string?", "sum",
    "symbol?", "tail", "tlstr", "tuple?", "union", "variable?", "vector", "vector?",
];

/// Those that take any number of arguments above two.
const NESTING: &[&str] = &["+", "*", "and", "or", "append", "@p", "@s", "@v"];

/// Those whose operands are never functions.
const ARITHMETIC: &[&str] = &["+", "-", "*", "/", "<", "<=", ">", ">=", "not", "cn", "@s"];

pub fn wants_data(head: &str) -> bool {
    ARITHMETIC.contains(&head)
}

pub fn system_function(name: &str) -> Option<Takes> {
    let is_plain = PLAIN.contains(&name) || matches!(name, "map" | "mapcan" | "vector->");
    let is_fixed = is_plain || matches!(name, "if" | "set" | "nth" | "print");
    let count = is_fixed.then(|| polylisp_klambda::arity(name).or(library::arity(name)))??;
    let mut takes = Takes::curried(count, !is_plain);
    if NESTING.contains(&name) {
        takes.arity = Arity::at_least(count);
    }
    Some(takes)
}

/// Whether nothing is lost if the form is never evaluated.
pub fn has_no_effect(form: &Form) -> bool {
    let is_harmless = match form.as_call() {
        Some(("/." | "lambda" | "freeze", _)) => return true,
        Some((head, _)) => PLAIN.contains(&head) || matches!(head, "if" | "hd" | "tl" | "head"),
        None => form.as_list().is_none_or(<[Form]>::is_empty),
    };
    is_harmless && items(form).iter().all(has_no_effect)
}

/// What the function `name` takes, going by its signature or else by its rules.
pub fn defined_function(name: &str, signature: &[Form], body: &[Form]) -> Option<Takes> {
    let count = rules(body).next().filter(|(_, rest)| !rest.is_empty())?.0.len();
    let gives_data = match signature {
        [.., last, _] => {
            let arrows = signature.iter().filter(|item| is(item, "-->")).count();
            let is_data = |name: &str| matches!(name, "number" | "string" | "boolean" | "symbol");
            arrows == count.max(1)
                && (last.as_symbol().is_some_and(|name| is_data(name))
                    || matches!(last.as_call(), Some(("list" | "vector", _))))
        }
        _ => rules(body).all(|(_, rest)| rest.get(1).is_some_and(|it| is_data(it, name, count))),
    };
    Some(Takes::curried(count, !gives_data))
}

/// Whether the value cannot be a function, if that of `(own ...)` with `count` arguments cannot.
fn is_data(form: &Form, own: &str, count: usize) -> bool {
    let all = |forms: &[Form]| forms.iter().all(|form| is_data(form, own, count));
    match form.as_call() {
        Some(("if", [_, branches @ ..])) => branches.len() == 2 && all(branches),
        Some(("let" | "do", [.., last])) => is_data(last, own, count),
        Some(("output" | "make-string" | "error", _)) => true,
        Some((head, arguments)) if head == own => arguments.len() == count,
        Some((head, arguments)) => system_function(head)
            .is_some_and(|takes| !takes.passes_surplus && takes.arity.accepts(arguments.len())),
        None => {
            form.as_list().is_none() && form.as_symbol().is_none_or(|it| !terms::is_variable(it))
        }
    }
}
