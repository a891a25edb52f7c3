//! `(shen.x.features.cond-expand Requirement Form ...)`: the form of the first requirement that holds.

use polylisp_klambda::Term;
use polylisp_syntax::Diagnostic;

use crate::terms::Fresh;

const ALWAYS: [&str; 3] = ["true", "shen-script", "js"];

/// Only the running program knows these, since built code may run anywhere.
const OF_THE_PLATFORM: [&str; 5] = ["node", "web", "linux", "macos", "windows"];

const UNFULFILLED: &str = "this system has none of these features";

pub(crate) fn cond_expand(form: &Term, _: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let arguments = form.as_call().map_or(&[][..], |(_, arguments)| arguments);
    let (clauses, []) = arguments.as_chunks::<2>() else {
        let message = "`cond-expand` takes pairs of a requirement and a form";
        return Err(Diagnostic::error(form.span, message));
    };
    let unfulfilled = Term::call("simple-error", [Term::text(UNFULFILLED)]);
    let code = clauses.iter().rfold(unfulfilled.clone(), |otherwise, [requirement, then]| {
        choose(test(requirement), then.clone(), otherwise)
    });
    if code == unfulfilled {
        Err(Diagnostic::error(form.span, UNFULFILLED))
    } else {
        Ok(Some(code))
    }
}

/// The code that tells whether a requirement holds, which is `true` or `false` if we can tell now.
fn test(requirement: &Term) -> Term {
    let is_among = |names: &[&str]| names.iter().any(|name| requirement.is_symbol(name));
    match requirement.as_call() {
        Some(("and", parts)) => {
            parts.iter().rfold(true.into(), |rest, part| choose(test(part), rest, false.into()))
        }
        Some(("or", parts)) => {
            parts.iter().rfold(false.into(), |rest, part| choose(test(part), true.into(), rest))
        }
        Some(("not", [part])) => choose(test(part), false.into(), true.into()),
        _ if is_among(&OF_THE_PLATFORM) => {
            Term::call("element?", [requirement.clone(), Term::call("shen.x.features.current", [])])
        }
        _ => is_among(&ALWAYS).into(),
    }
}

fn choose(test: Term, then: Term, otherwise: Term) -> Term {
    if test.is_symbol("true") || then == otherwise {
        then
    } else if test.is_symbol("false") {
        otherwise
    } else {
        Term::call("if", [test, then, otherwise])
    }
}
