//! Finds the functions that only macros call, so that a built file need not carry them, nor the
//! compiler that they may use.

use polylisp_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::identifier;
use crate::node::Node;
use crate::stage::Unit;
use crate::words::Word;

/// The top-level functions, by their identifiers, as raw JavaScript may mention them too.
struct Functions<'a> {
    forms: &'a [Node],
    by_identifier: FxHashMap<Name, Vec<usize>>,
}

fn function_name(form: &Node) -> Option<&Name> {
    match form.as_form()? {
        (Word::CoreLocalFunction, [name, ..]) => name.as_name(),
        _ => None,
    }
}

fn is_macro_definition(form: &Node) -> bool {
    matches!(form.as_form(), Some((Word::CoreSetenv, _)))
}

impl Functions<'_> {
    fn mentions(&self, node: &Node, found: &mut Vec<usize>) {
        let mut mention =
            |spelt: &str| found.extend(self.by_identifier.get(spelt).into_iter().flatten());
        let words = |text: &'_ str, mention: &mut dyn FnMut(&str)| {
            text.split(|next: char| !next.is_alphanumeric() && next != '_').for_each(mention);
        };
        if let Some((Word::CoreText, [text, ..])) = node.as_form() {
            words(text.as_str().unwrap_or_default(), &mut mention);
        }
        if let Some(raw) = node.as_raw() {
            words(raw, &mut mention);
        } else if let Some(name) = node.as_name() {
            mention(&identifier(name));
        } else if let Some(list) = node.as_list() {
            let parts = list.items.iter().chain(list.keys.iter().map(|(_, value)| value));
            parts.for_each(|part| self.mentions(part, found));
        }
    }

    /// The forms that `pending` lead to, and those themselves.
    fn reach(&self, mut pending: Vec<usize>) -> FxHashSet<usize> {
        let mut reached = FxHashSet::default();
        while let Some(index) = pending.pop() {
            if reached.insert(index) {
                self.mentions(&self.forms[index], &mut pending);
            }
        }
        reached
    }
}

/// Wraps each such function in `%for-macros`.
pub fn mark_macro_helpers(unit: &mut Unit) {
    let forms = &unit.forms;
    let where_is = |test: &dyn Fn(usize, &Node) -> bool| -> Vec<usize> {
        (0..forms.len()).filter(|&index| test(index, &forms[index])).collect()
    };
    let macros = where_is(&|index, form| is_macro_definition(form) || unit.given.contains(&index));
    if macros.is_empty() {
        return;
    }
    let mut functions = Functions { forms, by_identifier: FxHashMap::default() };
    for (index, name) in forms.iter().map(function_name).enumerate() {
        if let Some(name) = name {
            functions.by_identifier.entry(identifier(name)).or_default().push(index);
        }
    }
    let for_macros = functions.reach(macros);
    let is_helper =
        |index, form: &Node| for_macros.contains(&index) && function_name(form).is_some();
    if where_is(&is_helper).is_empty() {
        return;
    }
    let program = where_is(&|index, form| !is_macro_definition(form) && !is_helper(index, form));
    let for_program = functions.reach(program);
    for index in where_is(&|index, form| is_helper(index, form) && !for_program.contains(&index)) {
        let form = unit.forms[index].take();
        let span = form.span;
        unit.forms[index] = Node::form(Word::CoreForMacros, [form], span);
    }
}
