//! The system functions: one table of names, written in JavaScript or in Shen. A function in Shen
//! is read and compiled only when a program reaches it.

use std::sync::LazyLock;

use polylisp_dialect::{Builtin, Failure};
use polylisp_klambda::{Library, Native, Returns, Supply, Term};
use polylisp_syntax::{Diagnostic, Sources, Span};
use rustc_hash::FxHashMap;

use crate::lower::Lowering;
use crate::terms::{self, Fresh};
use crate::{logic, macros, names, reader, system};

/// A built-in macro. It gets a form whose items are expanded, and its result is expanded again.
pub(crate) type Expander = fn(&Term, &mut Fresh) -> Result<Option<Term>, Diagnostic>;

/// One part of the language.
pub(crate) struct Extension {
    pub macros: &'static [(&'static str, Expander)],
    pub entries: &'static [Entry],
    /// Shen files in which each definition, and nothing else, opens a bracket in the first column.
    pub shen: &'static [&'static str],
    pub runtime: &'static [&'static str],
}

pub(crate) const EXTENSIONS: [&Extension; 2] = [&system::EXTENSION, &logic::EXTENSION];

pub(crate) struct Entry {
    pub name: &'static str,
    parameters: &'static str,
    body: Body,
    /// Empty for an internal name.
    summary: &'static str,
}

#[derive(Clone, Copy)]
enum Body {
    Helper(&'static str, Returns),
    /// A form, a macro or a `define` in one of the Shen files.
    Elsewhere,
    /// A constant of the runtime, or else Shen code.
    Global(&'static str),
}

type Str = &'static str;

impl Entry {
    /// A helper that calls no Shen function.
    pub const fn js(name: Str, parameters: Str, helper: Str, summary: Str) -> Entry {
        Entry {
            name,
            parameters,
            body: Body::Helper(helper, Returns::Value),
            summary: polylisp_dialect::summary(summary),
        }
    }

    /// A helper that gives a JavaScript boolean.
    pub const fn test(name: Str, parameters: Str, helper: Str, summary: Str) -> Entry {
        Entry::js(name, parameters, helper, summary).returns(Returns::Test)
    }

    /// A helper that follows the calling convention, so it may call Shen code or wait.
    pub const fn calling(name: Str, parameters: Str, helper: Str, summary: Str) -> Entry {
        Entry::js(name, parameters, helper, summary).returns(Returns::Outcome)
    }

    pub const fn shen(name: Str, parameters: Str, summary: Str) -> Entry {
        Entry {
            name,
            parameters,
            body: Body::Elsewhere,
            summary: polylisp_dialect::summary(summary),
        }
    }

    pub const fn global(name: Str, first_value: Str, summary: Str) -> Entry {
        Entry {
            name,
            parameters: "",
            body: Body::Global(first_value),
            summary: polylisp_dialect::summary(summary),
        }
    }

    pub const fn returns(mut self, returns: Returns) -> Entry {
        if let Body::Helper(helper, _) = self.body {
            self.body = Body::Helper(helper, returns);
        }
        self
    }

    fn native(&self) -> Option<Native> {
        let Body::Helper(helper, returns) = self.body else { return None };
        Some(Native { helper, arity: self.parameters.split_whitespace().count(), returns })
    }
}

struct Index {
    entries: FxHashMap<Str, &'static Entry>,
    definitions: FxHashMap<Str, Str>,
    macros: FxHashMap<Str, Expander>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let files = EXTENSIONS.iter().flat_map(|extension| extension.shen);
    Index {
        entries: entries().map(|entry| (entry.name, entry)).collect(),
        definitions: files.flat_map(|file| definitions(file)).collect(),
        macros: EXTENSIONS.iter().flat_map(|extension| extension.macros).copied().collect(),
    }
});

fn entries() -> impl Iterator<Item = &'static Entry> {
    EXTENSIONS.iter().flat_map(|extension| extension.entries)
}

/// The name and the text of each definition in a file.
fn definitions(file: Str) -> impl Iterator<Item = (Str, Str)> {
    let starts: Vec<_> = file.match_indices("\n(").map(|(index, _)| index).collect();
    (0..starts.len()).filter_map(move |index| {
        let text = &file[starts[index]..starts.get(index + 1).map_or(file.len(), |&next| next)];
        Some((text.split_whitespace().nth(1)?, text))
    })
}

pub(crate) fn documented() -> impl Iterator<Item = &'static Entry> {
    entries().filter(|entry| !entry.summary.is_empty())
}

pub(crate) fn builtins() -> impl Iterator<Item = Builtin> {
    documented().map(|entry| Builtin {
        names: std::slice::from_ref(&entry.name),
        parameters: (!matches!(entry.body, Body::Global(_))).then_some(entry.parameters),
        summary: entry.summary,
    })
}

pub(crate) fn find_macro(name: &str) -> Option<Expander> {
    INDEX.macros.get(name).copied()
}

pub(crate) fn has_function(name: &str) -> bool {
    INDEX.definitions.contains_key(name) || native(name).is_some()
}

pub(crate) fn has_global(name: &str) -> bool {
    INDEX.entries.get(name).is_some_and(|entry| matches!(entry.body, Body::Global(_)))
}

/// The arity of a function that has an entry.
pub(crate) fn arity(name: &str) -> Option<usize> {
    let entry = INDEX.entries.get(name).filter(|_| has_function(name))?;
    Some(entry.parameters.split_whitespace().count())
}

pub(crate) fn native(name: &str) -> Option<Native> {
    INDEX.entries.get(name)?.native()
}

/// The KLambda of a form of the library. It has no spans, which hides it from stack traces.
fn translate(text: &str) -> Result<Term, Failure> {
    let source = Sources::default().add("library", text)?;
    let form = Term::call("do", reader::read(&source)?);
    let form = terms::rewrite(&form, |part| Some(part.clone().at(Span::NONE)));
    let form = form.as_list().and_then(<[Term]>::last).unwrap_or(&form);
    let expanded = macros::expand(form, &mut Fresh::default())?;
    Ok(Lowering::of_library().statement(&expanded)?.swap_remove(0))
}

/// A `defun` around a helper, for a name whose callers must see a redefinition.
fn wrapped(name: &str, native: Native) -> Term {
    let parameters = (0..native.arity).map(|index| Term::symbol(format!("Arg{index}")));
    let form = match native.returns {
        Returns::Test => "kl.test",
        Returns::Outcome => "kl.call",
        _ => "kl.js",
    };
    let call = Term::call(form, [Term::text(native.helper)].into_iter().chain(parameters.clone()));
    Term::call("defun", [Term::symbol(name), Term::list(parameters), call])
}

/// The whole library. Its own tests show that every definition translates.
pub(crate) struct System;

impl Library for System {
    fn function(&self, name: &str) -> Option<Supply> {
        match native(name) {
            Some(native) if names::is_unreserved(name) => {
                Some(Supply::Defun(wrapped(name, native)))
            }
            Some(native) => Some(Supply::Native(native)),
            None => translate(INDEX.definitions.get(name)?).ok().map(Supply::Defun),
        }
    }

    fn global(&self, name: &str) -> Option<Term> {
        match INDEX.entries.get(name)?.body {
            Body::Global(helper) if helper.starts_with('$') => {
                Some(Term::call("kl.helper", [Term::text(helper)]))
            }
            Body::Global(code) => translate(code).ok(),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_definition_translates_and_agrees_with_its_entry() {
        for (name, text) in &INDEX.definitions {
            let defun = translate(text).unwrap_or_else(|error| panic!("{name}: {error:?}"));
            let Some(("defun", [_, parameters, _])) = defun.as_call() else { panic!("{name}") };
            let count = parameters.as_list().unwrap().len();
            assert_eq!(arity(name).unwrap_or(count), count, "{name}");
        }
    }

    #[test]
    fn every_helper_is_in_the_runtime() {
        let runtime = crate::LANGUAGE.runtime.concat();
        for entry in entries() {
            let (Body::Helper(helper, _) | Body::Global(helper)) = entry.body else { continue };
            let is_declared = [format!("function {helper}("), format!("const {helper} ")]
                .iter()
                .any(|declaration| runtime.contains(declaration));
            assert!(is_declared || !helper.starts_with('$'), "{helper}");
        }
    }

    #[test]
    fn no_name_has_two_entries() {
        assert_eq!(entries().count(), INDEX.entries.len());
    }
}
