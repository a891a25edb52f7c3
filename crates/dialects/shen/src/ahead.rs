//! Runs a file's macros, and the type checker, on the compiler's own engine: see `runtime/ahead.js`.

use polylisp_dialect::{Context, Failure, Fault, Json};
use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Diagnostic, Source, Span};

use crate::session::Service;
use crate::{macros, package, places, terms};

struct Host<'a> {
    service: Service,
    context: &'a dyn Context,
    /// Where a failure is shown if the form at work has no place.
    start: Span,
}

/// The expanded forms, after the code that ran as they were read.
pub(crate) fn expand(source: &Source, context: &dyn Context) -> Result<Vec<Term>, Failure> {
    let host = Host { service: Service::default(), context, start: source.span_of(0, 0) };
    host.stage("$startExpanding", "$expandNext", "the code that expands this form")?;
    let reply = host.call("$expandedAhead", "the code that expands this file", host.start)?;
    let acts = host.service.forms(reply.get("acts"))?.into_iter().map(|act| match act.as_call() {
        Some((package::RECORD, _)) => act,
        _ => Term::call(macros::NOW, [act]),
    });
    let forms: Vec<Term> = acts.chain(host.service.forms(reply.get("forms"))?).collect();
    if let Some(value) = terms::parts(&forms).find(|part| matches!(part.kind, TermKind::Value(_))) {
        let message = "a macro put a value here that has no syntax, such as a vector or a function";
        let help = "have the macro give the code that builds the value";
        return Err(Diagnostic::error(value.span.or(host.start), message).help(help).into());
    }
    if !context.settings().type_check {
        return Ok(forms);
    }
    host.stage("$startCheckingAhead", "$checkNext", "the type check of this form")?;
    Ok(without_stated_types(forms))
}

/// In `Form : Type`, only the form is code.
fn without_stated_types(forms: Vec<Term>) -> Vec<Term> {
    let (mut code, mut forms) = (Vec::with_capacity(forms.len()), forms.into_iter());
    while let Some(form) = forms.next() {
        code.push(form);
        if matches!(forms.as_slice(), [colon, _, ..] if colon.is_symbol(":")) {
            forms.nth(1);
        }
    }
    code
}

impl Host<'_> {
    /// Each helper gives the place of the form that is next, or `null` after the last.
    fn stage(&self, first: &str, each: &str, what: &str) -> Result<(), Failure> {
        let mut next = self.call(first, what, self.start)?;
        while next != Json::Null {
            next = self.call(each, what, places::list_span(&next).or(self.start))?;
        }
        Ok(())
    }

    fn call(&self, helper: &str, what: &str, span: Span) -> Result<Json, Failure> {
        let mut refusal = None;
        let mut serve = |message: Json| {
            let answer = self.service.serve(&message, self.context);
            answer.inspect_err(|failure| refusal = Some(failure.clone()))
        };
        let reply = self.context.call(helper, self.start.start.into(), Some(&mut serve));
        reply.map_err(|fault| match (fault, refusal) {
            (Fault::Threw { report: Some(_), .. }, Some(failure)) => failure,
            (fault, _) => fault.blame(what, span),
        })
    }
}
