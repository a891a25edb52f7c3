//! Prolog and the type checker. `defprolog` and `prolog?` compile to ordinary Shen over the helpers
//! of `runtime/logic/prolog.js`. `datatype` and `synonyms` become data for the checker, which is
//! part of the runtime because side conditions call the program's own functions.

mod clause;
mod datatype;
mod entries;
mod prolog;

use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::library::Extension;
use crate::terms;

pub(crate) const EXTENSION: Extension = Extension {
    macros: &[
        ("defprolog", prolog::defprolog),
        ("prolog?", prolog::query),
        ("shen.clause", prolog::anonymous_clause),
        ("datatype", datatype::datatype),
        ("synonyms", datatype::synonyms),
    ],
    entries: entries::ENTRIES,
    shen: &[include_str!("../../runtime/logic/goals.shen")],
    runtime: &[
        include_str!("../../runtime/logic/terms.js"),
        include_str!("../../runtime/logic/templates.js"),
        include_str!("../../runtime/logic/prolog.js"),
        include_str!("../../runtime/logic/database.js"),
        include_str!("../../runtime/logic/types.js"),
        include_str!("../../runtime/logic/signatures.js"),
        include_str!("../../runtime/logic/phrases.js"),
        include_str!("../../runtime/logic/datatypes.js"),
        include_str!("../../runtime/logic/theory.js"),
        include_str!("../../runtime/logic/prover.js"),
        include_str!("../../runtime/logic/blame.js"),
        include_str!("../../runtime/logic/check.js"),
        include_str!("../../runtime/logic/settings.js"),
    ],
};

/// Makes plain names for the variables of generated code, none of which a form uses.
struct Names {
    taken: FxHashSet<Name>,
    counts: FxHashMap<&'static str, u32>,
}

impl Names {
    fn avoiding(form: &Term) -> Names {
        let taken =
            terms::symbols(std::slice::from_ref(form)).filter(|name| terms::is_variable(name));
        Names { taken: taken.cloned().collect(), counts: FxHashMap::default() }
    }

    fn variable(&mut self, hint: &'static str) -> Name {
        let count = self.counts.entry(hint).or_default();
        loop {
            *count += 1;
            let name: Name =
                if *count == 1 { hint.into() } else { format!("{hint}{count}").into() };
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}

/// A call of a runtime helper.
fn helper(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::call("kl.js", [Term::text(name)].into_iter().chain(arguments))
}

/// A call of a runtime helper that gives a JavaScript boolean.
fn test(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::call("kl.test", [Term::text(name)].into_iter().chain(arguments))
}

/// The code that builds a list.
fn list_of(items: impl IntoIterator<Item = Term>) -> Term {
    let mut items = items.into_iter().peekable();
    if items.peek().is_none() { Term::nil() } else { Term::call("kl.list", items) }
}

/// The code whose value is the term as it is written.
fn quoted(term: &Term) -> Term {
    match term.as_list() {
        Some(items) => list_of(items.iter().map(quoted)),
        None => match terms::as_variable(term) {
            Some(name) => Term::call("intern", [Term::text(name.as_str())]),
            None => term.clone(),
        },
    }
}

/// How much of a logic variable's value a Shen expression asks for.
#[derive(Clone, Copy)]
enum Depth {
    /// `(0 X)`: the variable itself.
    Variable,
    /// `(1 X)`: its value, which may hold bound variables.
    Outermost,
    /// `X`.
    Whole,
}

/// Whether the value of a call cannot depend on what is inside a list that it is given.
fn sees_only_atoms(call: &Term) -> bool {
    let is_arithmetic =
        |term: &Term| matches!(term.as_call(), Some(("+" | "-" | "*" | "/", [_, _])));
    let is_atom = |term: &Term| match term.as_symbol() {
        Some(name) => !terms::is_variable(name),
        None => term.as_list().is_none() || term.is_nil() || is_arithmetic(term),
    };
    match call.as_call() {
        Some(("<" | ">" | "<=" | ">=", [_, _])) => true,
        Some(("cons?" | "empty?" | "number?" | "integer?" | "string?" | "symbol?", [_])) => true,
        Some(("=", [left, right])) => is_atom(left) || is_atom(right),
        _ => is_arithmetic(call),
    }
}

/// Replaces the variables and the `_`s of a Shen expression that it does not bind itself.
fn replace_free(code: &Term, replace: &mut dyn FnMut(&Term, Depth) -> Term) -> Term {
    fn walk(
        code: &Term,
        bound: &mut Vec<Name>,
        replace: &mut dyn FnMut(&Term, Depth) -> Term,
    ) -> Term {
        let is_free = |term: &Term, bound: &[Name]| {
            let name = term.as_symbol().filter(|name| terms::is_variable(name) || *name == "_");
            name.is_some_and(|name| !bound.contains(name))
        };
        let items = match code.as_list() {
            None if is_free(code, bound) => return replace(code, Depth::Whole),
            None => return code.clone(),
            Some(items) => items,
        };
        let rebuilt = match items {
            [Term { kind: TermKind::Number(level @ (0.0 | 1.0)), .. }, variable]
                if is_free(variable, bound) =>
            {
                let depth = if *level == 0.0 { Depth::Variable } else { Depth::Outermost };
                return replace(variable, depth);
            }
            [keyword, variable, values @ .., body]
                if let Some(name) = variable.as_symbol()
                    && (keyword.is_symbol("lambda") || keyword.is_symbol("let")) =>
            {
                let mut items = vec![keyword.clone(), variable.clone()];
                items.extend(values.iter().map(|value| walk(value, bound, replace)));
                bound.push(name.clone());
                items.push(walk(body, bound, replace));
                bound.pop();
                Term::list(items)
            }
            [keyword, _, _] if keyword.is_symbol("cons") => {
                let (items, end) = terms::cons_items(code);
                let items: Vec<_> = items.iter().map(|item| walk(item, bound, replace)).collect();
                terms::cons_form(items.into_iter(), walk(end, bound, replace))
            }
            _ if sees_only_atoms(code) => Term::list(items.iter().map(|item| {
                if is_free(item, bound) {
                    replace(item, Depth::Outermost)
                } else {
                    walk(item, bound, replace)
                }
            })),
            _ => Term::list(items.iter().map(|item| walk(item, bound, replace))),
        };
        rebuilt.at(code.span)
    }
    walk(code, &mut Vec::new(), replace)
}
