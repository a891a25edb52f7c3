//! Shen's indentation. Rules, clauses and sequents are runs of items in one flat list.

use polylisp_dialect::editing::{Indent, List};
use polylisp_syntax::Form;

use super::{clauses, is, rules, split_signature};

pub fn plan(list: &List) -> Vec<Indent> {
    match (list.head(), list.parent) {
        (_, Some(("defun", 2) | ("cond", _))) => list.as_data(),
        (Some("define" | "defmacro"), _) => definition(list, false, |body| {
            rules(body).map(|(patterns, rest)| patterns.len() + rest.len()).collect()
        }),
        (Some(head @ ("defcc" | "defprolog")), _) => {
            definition(list, head == "defprolog", |body| clauses(body).map(<[Form]>::len).collect())
        }
        (Some("datatype" | "defun" | "/." | "lambda"), _) => list.as_body(0),
        // A package is as a rule the whole file, so its forms stay in the margin.
        (Some("package"), _) => {
            let indent = |index| Indent::Bracket(if index < 3 { 2 } else { 0 });
            (0..list.items.len()).map(indent).collect()
        }
        (Some("let"), _) => {
            let mut plan = pairs(list);
            if list.items.len().is_multiple_of(2) {
                plan[list.items.len() - 1] = Indent::Bracket(2);
            }
            plan
        }
        (Some("cases"), _) => pairs(list),
        _ => list.as_call(2),
    }
}

/// The first of each pair under the first argument, and the second a little further in.
fn pairs(list: &List) -> Vec<Indent> {
    let mut plan = list.as_call(2);
    for second in (2..plan.len()).step_by(2) {
        plan[second] = Indent::Item(second - 1, 2);
    }
    plan
}

/// `lengths` divides the body into rules.
fn definition(list: &List, has_goals: bool, lengths: fn(&[Form]) -> Vec<usize>) -> Vec<Indent> {
    let mut plan = list.as_body(0);
    let (signature, body) = split_signature(list.items.get(2..).unwrap_or_default());
    for index in 1..signature.len() {
        plan[2 + index] = if index == 1 { Indent::Item(2, 1) } else { Indent::Item(3, 0) };
    }
    let mut start = 2 + signature.len();
    for length in lengths(body) {
        // The first item after the arrow, or after `where`.
        let mut result = None;
        for (index, indent) in plan.iter_mut().enumerate().take(start + length).skip(start + 1) {
            let follows = |words: &[&str]| words.iter().any(|it| is(&list.items[index - 1], it));
            let is_result = result.is_none() && follows(&["->", "<-", ":=", "<--"]);
            *indent = match result {
                _ if is_result && list.starts_line[index - 1] => Indent::Item(index - 1, 2),
                Some(_) if !has_goals && follows(&["where"]) => Indent::Item(index - 1, 2),
                Some(result) => Indent::Item(result, 0),
                None => Indent::Bracket(4),
            };
            if is_result {
                result = Some(index);
            }
        }
        start += length;
    }
    plan
}
