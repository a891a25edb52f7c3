//! KLambda as programs see it, through `ps` and `bootstrap`: without the back end's own forms.

use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::Text;

use crate::fallback;
use crate::inline::FAILURE;
use crate::lower::{LATE_BOUND, ONCE_DEFINED};
use crate::terms::{self, cons_form};

fn portable(code: &Term) -> Term {
    terms::rewrite(code, |part| {
        if part.is_symbol(FAILURE) {
            return Some(Term::call("fail", []));
        }
        let standard = match part.as_call()? {
            ("kl.function" | LATE_BOUND | ONCE_DEFINED, [name, ..]) => {
                Term::call("fn", [name.clone()])
            }
            ("kl.list*", [items @ .., end]) => cons_form(items.iter().cloned(), end.clone()),
            ("kl.raise", [helper, name, ..]) if *helper == Term::text("$noRule") => {
                Term::call("shen.f-error", [name.clone()])
            }
            ("do", [steps @ .., last]) if steps.len() > 1 => steps
                .iter()
                .rfold(last.clone(), |rest, step| Term::call("do", [step.clone(), rest])),
            (name, operands) => Term::call(fallback::raising(name)?, operands.iter().cloned()),
        };
        Some(standard.at(part.span))
    })
}

/// A `defun` as a string that costs little until `ps` decodes it, and the code for a list of the
/// run-time values in it.
pub(crate) fn source(defun: &Term) -> (Term, Term) {
    let mut values = Vec::new();
    let renumbered = terms::rewrite(&portable(defun), |part| {
        let TermKind::Value(_) = part.kind else { return None };
        values.push(part.clone());
        Some(TermKind::Value(values.len() as u32 - 1).into())
    });
    let text = Text::from(renumbered.to_wire().to_string());
    (Term::text(text), cons_form(values.into_iter(), Term::nil()))
}

/// The text of a `.kl` file.
pub(crate) fn text(code: &[Term]) -> String {
    let escaped = |part: &Term| {
        let text = part.as_text()?.as_str().replace("c#", "c#99;#").replace('"', "c#34;");
        Some(Term::text(Text::from_stored(text)))
    };
    code.iter().map(|form| format!("{}\n\n", terms::rewrite(&portable(form), escaped))).collect()
}
