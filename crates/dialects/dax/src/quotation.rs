//! `quote` and `quasiquote`, as the forms that build their lists.

use crate::names::escape;
use crate::node::{List, Node, Shape};
use crate::words::Word;

/// A form that evaluates to `form`.
pub fn quote(mut form: Node) -> Node {
    if let Some(text) = form.as_str() {
        return Node::atom(escape(text), form.span);
    }
    if let Shape::List(list) = &mut form.shape {
        let values = list.items.iter_mut().chain(list.keys.iter_mut().map(|(_, value)| value));
        values.for_each(|value| *value = quote(value.take()));
        list.items.insert(0, Node::word(Word::CoreArray, form.span));
    }
    form
}

/// A form that evaluates to `form`, which is inside `depth` quasiquotes.
pub fn quasiquote(mut form: Node, depth: usize) -> Node {
    let span = form.span;
    let depth = match form.head() {
        Some("unquote" | "unquote-splicing") if depth == 1 => return operand(form),
        Some("unquote" | "unquote-splicing") => depth - 1,
        Some("quasiquote") => depth + 1,
        _ => depth,
    };
    let Some(List { items, keys }) = form.as_list_mut().map(std::mem::take) else {
        return quote(form);
    };
    let new_run = || List { items: vec![Node::word(Word::CoreArray, span)], keys: Vec::new() };
    let mut run = new_run();
    run.keys = keys.into_iter().map(|(key, value)| (key, quasiquote(value, depth))).collect();
    let is_used = |run: &List| run.items.len() > 1 || !run.keys.is_empty();
    let mut pieces = Vec::new();
    for item in items {
        if depth == 1 && item.head() == Some("unquote-splicing") {
            if is_used(&run) {
                pieces.push(std::mem::replace(&mut run, new_run()).at(span));
            }
            pieces.push(operand(item));
        } else {
            run.items.push(quasiquote(item, depth));
        }
    }
    if is_used(&run) || pieces.is_empty() {
        pieces.push(run.at(span));
    }
    if pieces.len() == 1 { pieces.remove(0) } else { Node::form(Word::Join, pieces, span) }
}

fn operand(mut unquote: Node) -> Node {
    let operand = unquote.as_list_mut().and_then(|list| list.items.get_mut(1)).map(Node::take);
    operand.unwrap_or(Node::absent(unquote.span))
}
