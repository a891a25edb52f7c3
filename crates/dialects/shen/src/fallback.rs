//! `(trap-error (get ...) (/. E Default))` is how Shen asks whether something is there. Raising an
//! error costs hundreds of look-ups, so where the handler ignores it, a miss raises none.

use polylisp_klambda::Term;

use crate::terms::{self, bind};

/// What a quiet look-up gives for a miss.
const MISSING: &str = "shen.missing!";

/// Each look-up, with its arity and its quiet twin.
const LOOK_UPS: [(&str, usize, &str); 3] = [
    ("get", 3, "shen.seek"),
    ("<-vector", 2, "shen.seek-item"),
    ("shen.<-dict", 2, "shen.seek-key"),
];

/// Takes KLambda. The trap stays, for the errors of the operands.
pub(crate) fn without_raising(body: &Term, handler: &Term) -> Option<Term> {
    let (name, operands) = body.as_call()?;
    let (_, _, quiet) = LOOK_UPS.iter().find(|it| it.0 == name && it.1 == operands.len())?;
    let Some(("lambda", [error, default])) = handler.as_call() else { return None };
    // The default does not use this variable, so it is free to hold the result.
    let variable = terms::as_variable(error)?;
    if terms::symbols(std::slice::from_ref(default)).any(|it| it == variable || it == "js.raw.eval")
    {
        return None;
    }
    let missing = Term::symbol(MISSING);
    let look_up = Term::call(*quiet, operands.iter().cloned()).at(body.span);
    let miss = Term::call("lambda", [error.clone(), missing.clone()]);
    let is_miss = Term::call("=", [error.clone(), missing]);
    let choice = Term::call("if", [is_miss, default.clone(), error.clone()]);
    Some(bind(variable, Term::call("trap-error", [look_up, miss]), choice))
}

/// The standard look-up that a quiet one stands for.
pub(crate) fn raising(quiet: &str) -> Option<&'static str> {
    LOOK_UPS.iter().find(|it| it.2 == quiet).map(|it| it.0)
}
