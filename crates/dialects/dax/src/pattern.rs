//! Parameter lists and the patterns of `let`: `(a (b c) key: d :flag rest: more)`.

use std::borrow::Cow;

use polylisp_syntax::{Diagnostic, Name};

use crate::node::{Node, Shape};

/// The pattern that a key's value is bound to. A flag binds its own name.
pub fn of_key<'a>(key: &Name, value: &'a Node) -> Cow<'a, Node> {
    match value.shape {
        Shape::Bool(true) => Cow::Owned(Node::atom(key.clone(), value.span)),
        _ => Cow::Borrowed(value),
    }
}

/// Visits the names that a pattern binds, and checks that it is one.
pub fn each_name(pattern: &Node, visit: &mut impl FnMut(&Name)) -> Result<(), Diagnostic> {
    if let Some(name) = pattern.as_name() {
        visit(name);
    } else if let Some(list) = pattern.as_list() {
        list.items.iter().try_for_each(|item| each_name(item, visit))?;
        list.keys.iter().try_for_each(|(key, value)| each_name(&of_key(key, value), visit))?;
    } else if pattern.as_raw().is_none() {
        return Err(pattern.expected("a name or a list of names"));
    }
    Ok(())
}
