//! Compiles a whole file ahead of its running.

use std::rc::Rc;

use polylisp_dialect::{Context, Failure};
use polylisp_ir::Module;
use polylisp_klambda::{Options, Term, interop};
use polylisp_syntax::{Diagnostic, Name, Source};
use rustc_hash::FxHashSet;

use crate::library::{self, System};
use crate::lower::Lowering;
use crate::terms::{self, Fresh};
use crate::{ahead, macros, names, package, reader};

/// The names through which a program can find out about its definitions, macros and types.
const REFLECTIVE: &str = "eval load macroexpand read lineread input input+ read-file \
    read-from-string bootstrap undefmacro *macros* ps userdefs track profile systemf package? \
    external internal in-package datatypes include include-all-but preclude preclude-all-but \
    shen.typecheck";

/// The names, besides those of the interop, whose calls may have to wait.
const WAITING: &str = "open read-byte read-file-as-string read-file-as-bytelist write-to-file \
    y-or-n? eval-kl";

/// How many undefined functions are worth a warning each.
const MAX_WARNINGS: usize = 100;

pub(crate) fn compile(source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
    if is_klambda(source) {
        return link(polylisp_klambda::read(source)?, false);
    }
    let mut forms = prepare(source)?;
    if context.settings().type_check || package::needs_evaluation(&forms) {
        forms = ahead::expand(source, context)?;
    }
    translate(forms, context)
}

/// The macros and the type checker of a program that runs at once work inside that program, where
/// what they do lasts.
pub(crate) fn compile_main(source: &Rc<Source>, context: &dyn Context) -> Result<Module, Failure> {
    if is_klambda(source) {
        return compile(source, context);
    }
    let checks = context.settings().type_check;
    let forms = prepare(source)?;
    if !checks && !package::needs_evaluation(&forms) {
        return translate(forms, context);
    }
    let offset = Term::number(source.span().start.into());
    let script = Term::call("shen.script", [offset, checks.into()]);
    polylisp_klambda::program(vec![script], &System, Options { awaits: true, ..Options::default() })
}

fn is_klambda(source: &Source) -> bool {
    source.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("kl"))
}

fn prepare(source: &Source) -> Result<Vec<Term>, Failure> {
    package::prepare(reader::read(source)?, &FxHashSet::default(), &mut Fresh::default())
        .map_err(Failure::Errors)
}

fn translate(forms: Vec<Term>, context: &dyn Context) -> Result<Module, Failure> {
    let is_note = |form: &Term| matches!(form.as_call(), Some((macros::NOW | package::RECORD, _)));
    let is_code = |form: &Term| form.as_list().is_some() && !is_note(form);
    let code = forms.iter().filter(|form| is_code(form)).map(std::slice::from_ref);
    let named: FxHashSet<&str> = code.flat_map(terms::symbols).map(Name::as_str).collect();
    let is_reflective = REFLECTIVE.split(' ').any(|name| named.contains(name))
        || named.iter().any(|name| name.starts_with("shen-script."))
        || macro_names(&forms).any(|name| named.contains(name.as_str()));
    let is_alone = !is_reflective && !named.contains("js.import") && !named.contains("eval-kl");

    let mut lowering = Lowering::new(&forms, is_reflective);
    let (mut code, mut errors) = (Vec::with_capacity(forms.len()), Vec::new());
    for form in forms.into_iter().filter(|form| is_reflective || is_code(form)) {
        match lowering.statement(&form) {
            Ok(statements) => code.extend(statements),
            Err(error) => errors.push(error),
        }
    }
    Failure::check(errors)?;
    if is_alone {
        warn_of_undefined(&lowering, context);
    }
    link(code, is_reflective)
}

fn macro_names(forms: &[Term]) -> impl Iterator<Item = &Name> {
    let acts = forms.iter().filter(|form| matches!(form.as_call(), Some((macros::NOW, _))));
    acts.flat_map(|act| terms::parts(std::slice::from_ref(act))).filter_map(|part| {
        let Some((macros::RECORD, [name])) = part.as_call() else { return None };
        name.as_symbol()
    })
}

fn warn_of_undefined(lowering: &Lowering, context: &dyn Context) {
    let is_undefined = |name: &str| {
        !lowering.defined.contains_key(name)
            && !library::has_function(name)
            && !name.starts_with("kl.")
    };
    let undefined = lowering.calls.iter().filter(|(name, _)| is_undefined(name));
    for (name, span) in undefined.take(MAX_WARNINGS) {
        let own = lowering.defined.keys().map(Name::as_str);
        let warning = Diagnostic::warning(*span, format!("this file does not define `{name}`"));
        context.warn(warning.suggest(name, own.chain(names::system_names())));
    }
}

fn link(code: Vec<Term>, is_reflective: bool) -> Result<Module, Failure> {
    let (mut named, mut computes_names) = (FxHashSet::<&str>::default(), false);
    for part in terms::parts(&code) {
        named.extend(part.as_symbol().map(Name::as_str));
        computes_names |= match part.as_call() {
            Some(("fn" | "arity" | "bound?", _)) => true,
            Some(("kl.function", [name])) => name.is_symbol("fn") || name.is_symbol("arity"),
            Some(("value", [name])) => name.as_symbol().is_none_or(|name| terms::is_variable(name)),
            _ => false,
        };
    }
    // A built program has no compiler to ask, so it gets all that it could look up by name.
    let is_supplied = |name: &&&str| library::has_function(name) || library::has_global(name);
    let also = named.iter().filter(|_| computes_names && !is_reflective).filter(is_supplied);
    let mut also: Vec<Name> = also.map(|&name| name.into()).collect();
    also.sort_unstable();
    let awaits = is_reflective
        || WAITING.split(' ').any(|name| named.contains(name))
        || named.iter().any(|name| interop::is_name(name));
    polylisp_klambda::program(code, &System, Options { exports: true, awaits, also })
}
