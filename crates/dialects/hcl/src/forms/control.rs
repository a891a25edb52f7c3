//! Conditions and `attempt`.

use polylisp_ir::{Catch, Expr, Kind, Try, UnaryOp};
use polylisp_syntax::{Diagnostic, Form};

use super::parts;
use crate::expander::{Call, Expanded, Expander};

/// A test that holds when the form's truth is `wanted`.
pub fn test(expander: &mut Expander, form: &Form, wanted: bool) -> Expr {
    let test = expander.expr(form);
    if wanted { test } else { test.unary(UnaryOp::Not) }
}

/// A sequence even of one form, so that `((begin object.method))` is no method call.
pub fn begin(expander: &mut Expander, call: Call) -> Expanded {
    Ok(Kind::Sequence(expander.all(call.arguments)).into())
}

pub fn when(expander: &mut Expander, call: Call, wanted: bool) -> Expanded {
    Ok(test(expander, &call.arguments[0], wanted).and(expander.body(&call.arguments[1..])))
}

pub fn cond(expander: &mut Expander, call: Call) -> Expanded {
    let mut clauses = Vec::new();
    for clause in call.arguments {
        let [test, result, surplus @ ..] = parts(clause, "a test and a result")? else {
            return Err(Diagnostic::error(
                clause.span,
                "a clause of `cond` needs a test and a result",
            ));
        };
        if let Some(ignored) = surplus.first() {
            let warning = Diagnostic::warning(
                ignored.span,
                "a clause of `cond` has one result, so this never runs",
            );
            expander.context.warn(warning.help("put the results in `(begin ...)`"));
        }
        clauses.push((expander.expr(test), expander.expr(result), clause.span));
    }
    let nest = |rest, (test, result, span)| Expr::conditional(test, result, rest).at(span);
    Ok(clauses.into_iter().rfold(Expr::UNDEFINED, nest))
}

pub fn attempt(expander: &mut Expander, call: Call) -> Expanded {
    let mut attempt = Try { body: Expr::UNDEFINED, catch: None, finally: None };
    let mut expected: &[&str] = &["try"];
    for clause in call.arguments {
        match clause.as_call().filter(|(head, _)| expected.contains(head)) {
            Some(("try", body)) => {
                (attempt.body, expected) = (expander.body(body), &["catch", "finally"])
            }
            Some(("finally", body)) => {
                (attempt.finally, expected) = (Some(expander.body(body)), &[])
            }
            Some((_, [name, body @ ..])) => {
                expander.scopes.enter();
                attempt.catch =
                    Some(Catch { thrown: expander.bind(name)?, handler: expander.body(body) });
                expander.scopes.leave();
                expected = &["finally"];
            }
            Some(_) => {
                return Err(Diagnostic::error(clause.span, "`catch` needs a name for the error"));
            }
            None if expected.is_empty() => {
                return Err(Diagnostic::error(clause.span, "nothing may follow `finally`"));
            }
            None => {
                let wanted: Vec<String> =
                    expected.iter().map(|head| format!("`({head} ...)`")).collect();
                let error =
                    Diagnostic::error(clause.span, format!("expected {}", wanted.join(" or ")));
                return Err(error.suggest(
                    clause.as_call().map_or("", |call| call.0),
                    expected.iter().copied(),
                ));
            }
        }
    }
    Ok(Expr::sequence([Kind::Try(Box::new(attempt)).into(), Expr::UNDEFINED]))
}
