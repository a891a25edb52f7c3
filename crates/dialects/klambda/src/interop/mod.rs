//! What Shen programs can do with JavaScript.

use crate::Term;
use crate::operation::Primitive;

pub(crate) const TABLES: &[&[Primitive]] = &[];

pub(crate) fn global(_name: &str) -> Option<Term> {
    None
}

/// Whether a name is that of an interop function, macro or global.
pub fn is_name(name: &str) -> bool {
    matches!(name, ".")
        || (name.contains('.') && Primitive::named(name).is_some())
        || global(name).is_some()
}

/// Expands `(. Object Key...)` and `({ Key Value... })`.
pub fn expand(form: &Term) -> Option<Term> {
    match form.as_call()? {
        (".", [object, keys @ ..]) if !keys.is_empty() => {
            let get =
                |object, key: &Term| Term::call("js.get", [object, key.clone()]).at(form.span);
            Some(keys.iter().fold(object.clone(), get))
        }
        ("{", [items @ .., last]) if last.is_symbol("}") => {
            let cons = |tail, head: &Term| Term::call("cons", [head.clone(), tail]);
            Some(Term::call("js.obj", [items.iter().rev().fold(Term::nil(), cons)]).at(form.span))
        }
        _ => None,
    }
}
