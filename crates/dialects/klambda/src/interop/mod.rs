//! What Shen programs can do with JavaScript.

mod ast;
mod functions;
mod operators;

use crate::Term;
use crate::operation::Primitive;

pub(crate) const TABLES: &[&[Primitive]] = &[
    operators::RAW,
    operators::TYPED,
    operators::RECOGNISERS,
    functions::FUNCTIONS,
    functions::GLOBALS,
    functions::WEB,
    ast::AST,
];

/// The first value of an interop global.
pub(crate) fn global(name: &str) -> Option<Term> {
    if matches!(name, "shen-script.*instream-supported*" | "shen-script.*outstream-supported*") {
        return Some(true.into());
    }
    let name = name.strip_prefix("js.*")?.strip_suffix('*')?;
    let is_known =
        functions::GLOBALS.iter().any(|row| row.name[0].strip_prefix("js.") == Some(name));
    is_known.then(|| Term::call("kl.js", [Term::text("$findGlobal"), Term::text(name)]))
}

/// Whether a name is that of an interop function, macro or global.
pub fn is_name(name: &str) -> bool {
    matches!(name, ".")
        || (name.contains('.') && Primitive::named(name).is_some())
        || global(name).is_some()
}

/// Expands `(. Object Key...)`, `({ Key Value... })` and `(node.exit)`.
pub fn expand(form: &Term) -> Option<Term> {
    match form.as_call()? {
        (".", [object, keys @ ..]) => {
            let get =
                |object, key: &Term| Term::call("js.get", [object, key.clone()]).at(form.span);
            Some(keys.iter().fold(object.clone(), get))
        }
        ("{", [items @ .., last]) if last.is_symbol("}") => {
            let cons = |tail, head: &Term| Term::call("cons", [head.clone(), tail]);
            Some(Term::call("js.obj", [items.iter().rev().fold(Term::nil(), cons)]).at(form.span))
        }
        ("node.exit", []) => Some(Term::call("node.exit", [Term::number(0.0)]).at(form.span)),
        _ => None,
    }
}
