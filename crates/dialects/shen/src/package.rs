//! Packages, and the expansion of a whole file as far as it can go without running anything.

use polylisp_klambda::Term;
use polylisp_syntax::{Diagnostic, Name};
use rustc_hash::FxHashSet;

use crate::terms::{self, Fresh};
use crate::{macros, names};

/// The head of `(shen.package name (external ...) (internal ...))`, which stands before the forms
/// of a package to tell the running program about it.
pub(crate) const RECORD: &str = "shen.package";

/// Unpacks packages and expands the built-in macros. A package whose external names must be
/// computed is left as it is. `reserved` holds the names that `systemf` was given.
pub(crate) fn prepare(
    mut pending: Vec<Term>,
    reserved: &FxHashSet<Name>,
    fresh: &mut Fresh,
) -> Result<Vec<Term>, Vec<Diagnostic>> {
    let (mut ready, mut errors) = (Vec::with_capacity(pending.len()), Vec::new());
    pending.reverse();
    while let Some(form) = pending.pop() {
        let step = match form.as_call() {
            Some(("package", arguments)) => match unpack(&form, arguments, reserved) {
                Ok(Some(body)) => {
                    pending.extend(body.into_iter().rev());
                    continue;
                }
                other => other.map(|_| form),
            },
            Some((RECORD, _)) => Ok(form),
            _ => match macros::expand(&form, fresh) {
                Ok(expanded) if is_package(&expanded) => {
                    pending.push(expanded);
                    continue;
                }
                other => other,
            },
        };
        match step {
            Ok(form) => ready.push(form),
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(ready) } else { Err(errors) }
}

fn is_package(form: &Term) -> bool {
    matches!(form.as_call(), Some(("package", _)))
}

/// Whether prepared forms still need code to run before they can be compiled.
pub(crate) fn needs_evaluation(forms: &[Term]) -> bool {
    forms.iter().any(is_package) || terms::symbols(forms).any(|name| name == macros::RECORD)
}

fn unpack(
    form: &Term,
    arguments: &[Term],
    reserved: &FxHashSet<Name>,
) -> Result<Option<Vec<Term>>, Diagnostic> {
    let usage = || {
        Diagnostic::error(form.span, "a package needs a name and a list of external names")
            .help("write `(package name [external ...] forms ...)`")
    };
    let [title, external, body @ ..] = arguments else { return Err(usage()) };
    let name = title.as_symbol().ok_or_else(usage)?;
    if name == "null" {
        return Ok(Some(body.to_vec()));
    }
    let (external, end) = terms::cons_items(external);
    if end.as_list().is_none() {
        return Err(usage());
    }
    if !end.is_nil() || external.iter().any(|item| item.as_list().is_some() && !item.is_nil()) {
        return Ok(None);
    }
    let spared: FxHashSet<&Name> = external.iter().filter_map(|item| item.as_symbol()).collect();
    let prefix = format!("{name}.");
    let (mut internal, mut seen) = (Vec::new(), FxHashSet::default());
    let mut qualify = |part: &Term| {
        let own = part.as_symbol()?;
        if spared.contains(own) || reserved.contains(own) || is_always_spared(own) {
            return None;
        }
        let mut full = Name::from(if own.starts_with(&prefix) { "" } else { &prefix });
        full.push_str(own);
        if seen.insert(full.clone()) {
            internal.push(Term::symbol(full.clone()));
        }
        Some(Term::symbol(full).at(part.span))
    };
    let mut forms: Vec<_> = body.iter().map(|form| terms::rewrite(form, &mut qualify)).collect();
    let lists = [title.clone(), Term::list(external.into_iter().cloned()), Term::list(internal)];
    forms.insert(0, Term::call(RECORD, lists));
    Ok(Some(forms))
}

fn is_always_spared(name: &str) -> bool {
    let is_rule_line = |mark| name.len() >= 3 && name.bytes().all(|byte| byte == mark);
    terms::is_variable(name)
        || name.starts_with("shen.")
        || names::is_system(name)
        || is_rule_line(b'_')
        || is_rule_line(b'=')
}
