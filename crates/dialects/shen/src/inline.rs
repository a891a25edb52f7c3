//! The system functions that are so short in KLambda that a full application becomes their code.

use polylisp_klambda::Term;

use crate::fallback;
use crate::terms::cons_form;

pub(crate) const FAILURE: &str = "shen.fail!";

/// Takes arguments that are KLambda already.
pub(crate) fn inline(name: &str, arguments: &[Term]) -> Option<Term> {
    let call = |name: &str| Term::call(name, arguments.iter().cloned());
    let with = |name: &str, last: Term| Term::call(name, arguments.iter().cloned().chain([last]));
    Some(match (name, arguments) {
        ("fail" | "shen.no-parse", []) => Term::symbol(FAILURE),
        ("trap-error", [body, handler]) => fallback::without_raising(body, handler)?,
        ("empty?", [_]) => with("=", Term::nil()),
        ("==", [_, _]) => call("="),
        ("head" | "shen.remainder", [_]) => call("hd"),
        ("tail", [_]) => call("tl"),
        ("@s", [_, _]) => call("cn"),
        ("hdstr", [_]) => with("pos", Term::number(0.0)),
        ("shen.hds=?", [list, item]) if list.as_list().is_none() && item.as_list().is_none() => {
            let is_next = Term::call("=", [Term::call("hd", [list.clone()]), item.clone()]);
            Term::call("and", [Term::call("cons?", [list.clone()]), is_next])
        }
        ("shen.parsed?", [_]) => Term::call("not", [with("=", Term::symbol(FAILURE))]),
        ("shen.result", [_]) => Term::call("hd", [call("tl")]),
        ("shen.parsed", [rest, result]) => match rest.as_call() {
            // An alternative that only passes a parse on needs no new one.
            Some(("hd", same @ [parse]))
                if Some(result) == inline("shen.result", same).as_ref() =>
            {
                parse.clone()
            }
            _ => cons_form(arguments.iter().cloned(), Term::nil()),
        },
        _ => return None,
    })
}
