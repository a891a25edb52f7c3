//! The warnings that are the same in every language.

use polylisp_compiler::dialect::JAVASCRIPT_GLOBALS;
use polylisp_compiler::dialect::editing::{Call, Mention, Role, Takes, Target, TooFew};
use polylisp_compiler::syntax::{Diagnostic, Name, Span, nearest};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Symbol;
use crate::symbols::Resolver;

/// Each search for a spelling goes through all the names of a file.
const MOST_SEARCHES: usize = 50;
/// A shorter name is near to too many others.
const SHORTEST_SLIP: usize = 6;

/// Warns of each name that nothing defines, other than those that are `reported` already.
pub fn unbound_names(resolver: &Resolver, mut reported: FxHashSet<Name>) -> Vec<Diagnostic> {
    let document = resolver.document;
    let is_unbound = |mention: &&Mention| {
        let key = mention.key.as_str();
        mention.must_be_bound
            && mention.is_sure
            && mention.target == Target::Free
            && !document.builtins().contains_key(key)
            && !JAVASCRIPT_GLOBALS.contains(&key)
            && !resolver.globals().contains_key(key)
            && reported.insert(mention.key.clone())
    };
    let warn = |mention: &Mention| {
        let name = document.name_at(mention.span);
        let own = document.outline.visible_at(mention.span.start);
        let own = own.iter().map(|definition| document.name_at(definition.span));
        let others = resolver.globals().values().map(|symbols| symbols[0].name());
        let warning = Diagnostic::warning(mention.span, format!("`{name}` is not defined"));
        let meant = nearest(name, own.chain(others).chain(document.builtins().keys().copied()));
        let is_slip = || name.len() >= SHORTEST_SLIP && document.mentions_like(mention).len() == 1;
        match meant {
            // Where unseen code may define it, only a near miss that is made once is worth a word.
            _ if document.outline.is_open && !(meant.is_some() && is_slip()) => None,
            Some(meant) => Some(warning.help(format!("did you mean `{meant}`?"))),
            None => Some(warning.help("define it, or import it from the file that does")),
        }
    };
    document
        .outline
        .mentions
        .iter()
        .filter(is_unbound)
        .take(MOST_SEARCHES)
        .filter_map(warn)
        .collect()
}

/// Warns of the locals that no name refers to, and that `is_read` does not vouch for.
pub fn unused_locals(resolver: &Resolver, is_read: impl Fn(Span) -> bool) -> Vec<Diagnostic> {
    let (document, outline) = (resolver.document, &resolver.document.outline);
    let mut is_used = vec![false; outline.definitions.len()];
    for mention in outline.mentions.iter().filter(|mention| mention.role != Role::Defines) {
        if let Target::Own(index) = mention.target {
            is_used[index] = true;
        }
    }
    let warn = |mention: &Mention| {
        let Target::Own(index) = mention.target else { return None };
        let (definition, name) = (&outline.definitions[index], document.name_at(mention.span));
        let is_unused =
            definition.must_be_used && definition.span == mention.span && !is_used[index];
        (is_unused && mention.is_sure && !name.starts_with('_') && !is_read(mention.span)).then(
            || {
                Diagnostic::warning(mention.span, format!("`{name}` is never used"))
                    .help("remove it, or use it")
            },
        )
    };
    outline.mentions.iter().filter_map(warn).collect()
}

pub fn wrong_calls(resolver: &Resolver) -> Vec<Diagnostic> {
    let document = resolver.document;
    let mut callees: FxHashMap<(Name, Option<usize>), Option<Callee>> = FxHashMap::default();
    let mut warn = |call: &Call| {
        let head = document.outline.mention_at(call.head.start).filter(|head| head.is_sure)?;
        let own = if let Target::Own(index) = head.target { Some(index) } else { None };
        let callee =
            callees.entry((head.key.clone(), own)).or_insert_with(|| callee(resolver, head));
        let Callee { takes, symbol } = callee.as_ref()?;
        let name = document.name_at(head.span);
        let is_short = call.arguments < takes.arity.least;
        let is_mistake = match takes.too_few {
            _ if takes.arity.accepts(call.arguments) => false,
            _ if !is_short => !takes.passes_surplus,
            TooFew::Fine => false,
            TooFew::Waits => call.must_finish,
            TooFew::Wrong => true,
        };
        if !is_mistake {
            return None;
        }
        let error = takes.arity.check(name, call.arguments, call.span).err()?;
        let mut warning = Diagnostic::warning(call.span, error.message.as_str());
        if is_short && takes.too_few == TooFew::Waits {
            warning = warning.note("so this only gives a function that waits for the rest");
        }
        let Some(symbol) = symbol else {
            let parameters = document.builtins().get(name)?.parameters.unwrap_or_default();
            let usage = document.dialect.editing().usage(name, parameters);
            return Some(warning.help(format!("write `{usage}`")));
        };
        warning = match symbol.document.path == document.path {
            true => warning.label(symbol.definition().span, "defined here"),
            false => warning
                .note(format!("it is defined in {}", symbol.document.path.file_name()?.display())),
        };
        Some(warning.help(if is_short { "add what is missing" } else { "remove the surplus" }))
    };
    document.outline.calls.iter().filter_map(&mut warn).collect()
}

struct Callee {
    takes: Takes,
    /// `None` for a built-in.
    symbol: Option<Symbol>,
}

fn callee(resolver: &Resolver, head: &Mention) -> Option<Callee> {
    let document = resolver.document;
    if head.target == Target::Free {
        // The files of a program may each define the name in their own way.
        let is_single = |symbols: &Vec<Symbol>| symbols.len() == 1;
        if document.builtins().contains_key(head.key.as_str()) {
            return Some(Callee {
                takes: document.dialect.editing().takes(&head.key)?,
                symbol: None,
            });
        } else if !head.must_be_bound || !resolver.globals().get(&head.key).is_some_and(is_single) {
            return None;
        }
    }
    let symbol = resolver.workspace.follow(resolver.meaning(head)?, true);
    // Another language counts arguments by its own rules.
    let is_native = symbol.document.dialect.language().name == document.dialect.language().name;
    Some(Callee { takes: symbol.definition().takes.filter(|_| is_native)?, symbol: Some(symbol) })
}
