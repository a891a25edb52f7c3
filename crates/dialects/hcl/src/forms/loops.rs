//! `while`, `until`, `times` and `for`.

use polylisp_ir::{BinaryOp, Expr, Kind, Loop, UpdateOp, Var};
use polylisp_syntax::Diagnostic;

use super::{control, parts};
use crate::expander::{Call, Expanded, Expander};

fn repeat(expander: &mut Expander, start: Expr, test: Expr, step: Expr, body: Expr) -> Expr {
    let label = expander.module.variables.label();
    Kind::Loop(Box::new(Loop { label, start, test, body, step })).into()
}

/// Counts from 0 to `limit`. The user's `index` is the counter itself unless the body assigns it,
/// which must not steer the loop.
fn count(
    expander: &mut Expander,
    index: Option<Var>,
    limit: Expr,
    body: impl FnOnce(Var) -> Vec<Expr>,
) -> Expr {
    let counter = index.filter(|index| !expander.assigned.contains(index));
    let counter = counter.unwrap_or_else(|| expander.temporary("i"));
    let mut body = body(counter);
    if let Some(index) = index.filter(|&index| index != counter) {
        body.insert(0, Expr::bind(index, counter.into()));
    }
    let test = Expr::from(counter).binary(BinaryOp::Less, limit);
    let step = Kind::Update(UpdateOp::Increment, Box::new(counter.into())).into();
    repeat(expander, Expr::bind(counter, 0.into()), test, step, Expr::sequence(body))
}

pub fn conditional(expander: &mut Expander, call: Call, wanted: bool) -> Expanded {
    let test = control::test(expander, &call.arguments[0], wanted);
    let body = expander.body(&call.arguments[1..]);
    Ok(repeat(expander, Expr::UNDEFINED, test, Expr::UNDEFINED, body))
}

pub fn times(expander: &mut Expander, call: Call) -> Expanded {
    let header = &call.arguments[0];
    let [name, limit] = parts(header, "a name and a count")? else {
        return Err(Diagnostic::error(header.span, "the header of `times` is a name and a count")
            .help("write `(times (i 10) body...)`"));
    };
    let (mut steps, limit) = (Vec::new(), expander.expr(limit));
    let limit = expander.saved(limit, "count", &mut steps);
    expander.scopes.enter();
    let index = expander.bind(name)?;
    let body = expander.all(&call.arguments[1..]);
    expander.scopes.leave();
    steps.push(count(expander, Some(index), limit, |_| body));
    Ok(Expr::sequence(steps))
}

pub fn each(expander: &mut Expander, call: Call) -> Expanded {
    let (header, body) = (&call.arguments[0], &call.arguments[1..]);
    let (names, list) = match parts(header, "the header of `for`")? {
        [names, list] => (names, list),
        [start, test, step] => {
            let (start, test, step) =
                (expander.expr(start), expander.expr(test), expander.expr(step));
            let body = expander.body(body);
            return Ok(repeat(expander, start, test, step, body));
        }
        _ => {
            return Err(Diagnostic::error(
                header.span,
                "the header of `for` has two or three parts",
            )
            .help("write `(name list)`, `((index name) list)` or `(start test step)`"));
        }
    };
    let (mut steps, items) = (Vec::new(), expander.expr(list));
    let items = expander.saved(items, "items", &mut steps);
    expander.scopes.enter();
    let (index, item) = match names.as_list() {
        Some([index, item]) => (Some(expander.bind(index)?), expander.bind(item)?),
        Some(_) => {
            return Err(Diagnostic::error(
                names.span,
                "expected two names: the index and the element",
            ));
        }
        None => (None, expander.bind(names)?),
    };
    let mut body = expander.all(body);
    expander.scopes.leave();
    let length = items.clone().property("length").at(list.span);
    steps.push(count(expander, index, length, |counter| {
        body.insert(0, Expr::bind(item, items.member(counter.into())));
        body
    }));
    Ok(Expr::sequence(steps))
}
