//! What Shen's forms do with names, before any macro has run.
//!
//! Functions, globals and datatypes have namespaces of their own, which their keys tell apart. Any
//! other symbol is data, and mentions nothing.

use polylisp_dialect::editing::{Definition, Kind, Origin, Outliner, Takes};
use polylisp_syntax::{Bracket, Form, FormKind, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{clauses, is, items, results, rules, split_signature};
use crate::names::is_system;
use crate::terms::is_variable;

/// The system functions whose first argument names a function.
#[rustfmt::skip]
const NAMING: &[&str] = &[
    "fn", "function", "declare", "destroy", "track", "untrack", "profile", "unprofile",
    "profile-results", "ps", "arity", "specialise", "undefmacro", "systemf",
];

/// The kind of code that a form is in.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    /// The result of a macro, where a list is likely to be a call.
    Template,
    /// A query, whose goals have hidden arguments.
    Logic,
}

struct Walk<'a> {
    out: &'a mut Outliner,
    /// The prefix and the external names of each package around the form, outermost first.
    packages: Vec<(String, FxHashSet<Name>)>,
    /// The external names of the packages so far.
    externals: FxHashMap<Name, Vec<Name>>,
    within: Within,
    /// The variables that the current rule has bound.
    bound: FxHashSet<Name>,
}

pub fn outline(forms: &[Form], out: &mut Outliner) {
    let mut walk = Walk {
        out,
        packages: Vec::new(),
        externals: FxHashMap::default(),
        within: Within::Code,
        bound: FxHashSet::default(),
    };
    forms.iter().for_each(|form| walk.code(form, true));
}

fn constant(form: &Form) -> Option<&Name> {
    form.as_symbol().filter(|name| !is_variable(name))
}

fn is_non_terminal(name: &str) -> bool {
    name.len() > 2 && name.starts_with('<') && name.ends_with('>') && name != "<=>"
}

fn extent(run: &[Form]) -> Span {
    run.first().zip(run.last()).map_or(Span::NONE, |(first, last)| first.span.to(last.span))
}

impl Walk<'_> {
    /// The name with the prefixes of the packages that it is in.
    fn qualified(&self, name: &Name) -> Name {
        self.packages.iter().fold(name.clone(), |name, (prefix, external)| {
            let is_spared = external.contains(&name)
                || name.starts_with(prefix.as_str())
                || name.starts_with("shen.")
                || is_system(&name);
            if is_spared { name } else { format!("{prefix}{name}").into() }
        })
    }

    fn function(&mut self, form: &Form, is_sure: bool) {
        if let Some(name) = constant(form) {
            let key = self.qualified(name);
            let must_be_bound = !is_system(&key) && !key.starts_with("shen.");
            let mention = self.out.outermost(&key, form.span);
            (mention.is_sure, mention.must_be_bound) = (is_sure, must_be_bound);
        }
    }

    fn define(&mut self, title: &Form, kind: Kind, form: Span) -> Option<&mut Definition> {
        let name = self.qualified(constant(title)?);
        let key = if kind == Kind::Type { format!("type {name}").into() } else { name };
        let definition = self.out.define_global(&key, title.span, kind).within(form, title.span);
        definition.is_exported = kind == Kind::Function;
        Some(definition)
    }

    fn all(&mut self, forms: &[Form]) {
        forms.iter().for_each(|form| self.code(form, false));
    }

    /// `must_finish` says that a function would be of no use as the form's value.
    fn code(&mut self, form: &Form, must_finish: bool) {
        match &form.kind {
            FormKind::Symbol(name) if is_variable(name) => _ = self.out.read(name, form.span),
            FormKind::Symbol(name) if is_non_terminal(name) => self.function(form, false),
            FormKind::List(Bracket::Square, list) => match list.split_first() {
                Some((head, rest))
                    if self.within == Within::Template && constant(head).is_some() =>
                {
                    self.function(head, false);
                    self.all(rest);
                }
                _ => self.all(list),
            },
            FormKind::List(_, list) => match list.first().and_then(constant) {
                Some(head) => self.call(head, list, form.span, must_finish),
                None => self.all(list),
            },
            _ => {}
        }
    }

    fn call(&mut self, head: &str, list: &[Form], span: Span, must_finish: bool) {
        let (start, arguments) = (self.out.start_call(), &list[1..]);
        self.function(&list[0], self.within != Within::Logic);
        match (head, arguments) {
            ("define", [title, parts @ ..]) => self.definition(title, parts, span),
            ("defmacro", [title, body @ ..]) => self.macro_definition(title, body, span),
            ("defun", [title, parameters, body @ ..]) => {
                if let Some(definition) = self.define(title, Kind::Function, span) {
                    definition.within(span, parameters.span).takes =
                        Some(Takes::curried(items(parameters).len(), true));
                }
                self.lambda(items(parameters), body, span);
            }
            ("defcc" | "defprolog", [title, parts @ ..]) => {
                let (signature, body) = split_signature(parts);
                if let Some(definition) = self.define(title, Kind::Function, span) {
                    definition.within(span, signature.last().unwrap_or(title).span);
                }
                for clause in clauses(body) {
                    let action = clause.iter().position(|item| is(item, ":="));
                    match (head, action) {
                        ("defcc", Some(at)) => self.rule(&clause[..at], &clause[at..]),
                        _ => self.logic(clause),
                    }
                }
            }
            ("datatype", [title, body @ ..]) => {
                self.define(title, Kind::Type, span);
                self.sequents(body);
            }
            ("prolog?", _) => self.query(arguments),
            ("package", [title, external, body @ ..]) => self.package(title, external, body),
            ("synonyms" | "foreign" | "$", _) => {}
            ("type" | "input+", [first, second]) => {
                self.code(if head == "type" { first } else { second }, false);
            }
            ("cond", _) => arguments.iter().for_each(|clause| self.all(items(clause))),
            ("/." | "lambda", [parameters @ .., body]) => {
                self.lambda(parameters, std::slice::from_ref(body), span);
            }
            ("let", _) => self.bindings(arguments, span, must_finish),
            ("do", [steps @ .., last]) => {
                steps.iter().for_each(|step| self.code(step, true));
                self.code(last, must_finish);
            }
            ("set" | "value" | "bound?", [global, rest @ ..])
                if let Some(name) = constant(global) =>
            {
                match self.qualified(name) {
                    name if is_system(&name) => _ = self.out.outermost(&name, global.span),
                    name if let Some(origin) = rest.first().and_then(|it| self.module(it)) => {
                        let key = format!("value {name}");
                        self.out.define_global(&key, global.span, Kind::Module).origin =
                            Some(origin);
                        return;
                    }
                    name if head == "set" => self.out.assign(&format!("value {name}"), global.span),
                    name => _ = self.out.outermost(&format!("value {name}"), global.span),
                }
                self.all(rest);
            }
            ("load" | "js.import", [path]) if let Some(text) = path.as_text() => {
                self.out.link(text.as_str(), path.span, head == "load");
            }
            ("js.get" | ".", [object, key]) if let Some(name) = key.as_text() => {
                let inside = Span { start: key.span.start + 1, end: key.span.end - 1 };
                match self.module(object) {
                    Some(origin) => self.out.read_export(origin.link, name.as_str(), inside),
                    None => self.code(object, false),
                }
                let is_name = object.as_symbol().is_some_and(|it| is_variable(it));
                if is_name || matches!(object.as_call(), Some(("value", _))) {
                    self.out.member(name.as_str(), inside);
                }
            }
            (_, [name, rest @ ..]) if NAMING.contains(&head) && constant(name).is_some() => {
                self.function(name, matches!(head, "fn" | "function"));
                self.all(rest);
            }
            _ => {
                if matches!(head, "load" | "eval" | "eval-kl" | "asserta" | "assertz") {
                    self.out.open_up();
                }
                for (index, argument) in arguments.iter().enumerate() {
                    self.code(argument, results::wants_data(head) || (head, index) == ("if", 0));
                }
                self.out.end_call(start, span, arguments.len(), must_finish);
            }
        }
    }

    /// The file that a form imports, if it does.
    fn module(&mut self, form: &Form) -> Option<Origin> {
        let Some(("js.import", [path])) = form.as_call() else { return None };
        let link = self.out.link(path.as_text()?.as_str(), path.span, false);
        self.function(&items(form)[0], true);
        Some(Origin { link, name: None })
    }

    fn package(&mut self, title: &Form, external: &Form, body: &[Form]) {
        let mut names = FxHashSet::default();
        let mut pending = vec![external];
        if external.as_call().is_some() {
            self.out.open_up();
        }
        while let Some(form) = pending.pop() {
            match form.as_call() {
                Some(("external", [other])) => {
                    let known = constant(other).and_then(|other| self.externals.get(other));
                    names.extend(known.into_iter().flatten().cloned());
                }
                _ => pending.extend(items(form)),
            }
            if let Some(name) = constant(form) {
                names.insert(name.clone());
                self.function(form, false);
            }
        }
        let depth = self.packages.len();
        if let Some(name) = constant(title).filter(|name| *name != "null") {
            self.externals.entry(name.clone()).or_default().extend(names.iter().cloned());
            self.packages.push((format!("{name}."), names));
        }
        body.iter().for_each(|form| self.code(form, true));
        self.packages.truncate(depth);
    }

    fn definition(&mut self, title: &Form, parts: &[Form], span: Span) {
        let (signature, body) = split_signature(parts);
        if let Some(definition) = self.define(title, Kind::Function, span) {
            let patterns = rules(body).next().map_or(&[][..], |(patterns, _)| patterns);
            let name = constant(title).map_or("", |name| name);
            definition
                .within(span, signature.last().or(patterns.last()).unwrap_or(title).span)
                .takes = results::defined_function(name, signature, body);
        }
        rules(body).for_each(|(patterns, rest)| self.rule(patterns, rest));
    }

    /// A macro is used by the name that its pattern starts with.
    fn macro_definition(&mut self, title: &Form, body: &[Form], span: Span) {
        self.define(title, Kind::Macro, span);
        self.out.open_up();
        let outer = std::mem::replace(&mut self.within, Within::Template);
        for (patterns, rest) in rules(body) {
            if let [pattern] = patterns
                && let Some(head) = items(pattern).first().filter(|_| pattern.as_list().is_none())
                && let Some(definition) = self.define(head, Kind::Macro, span)
            {
                definition.heading = pattern.span;
            }
            self.rule(patterns, rest);
        }
        self.within = outer;
    }

    fn rule(&mut self, patterns: &[Form], rest: &[Form]) {
        let (before, after) = (extent(patterns), extent(rest));
        self.out.enter(before.or(after).to(after.or(before)));
        self.bound.clear();
        patterns.iter().for_each(|pattern| self.pattern(pattern));
        for (index, form) in rest.iter().enumerate() {
            self.code(form, index > 0 && is(&rest[index - 1], "where"));
        }
        self.out.leave();
    }

    /// Binds each variable where it first appears.
    fn pattern(&mut self, form: &Form) {
        match form.as_symbol() {
            Some(name) if is_variable(name) && self.bound.insert(name.clone()) => {
                self.out.bind(name, form.span, Kind::Parameter);
            }
            Some(_) => self.code(form, false),
            None => {
                let head = form.as_call().map(|_| &items(form)[0]);
                head.into_iter().for_each(|head| self.function(head, false));
                items(form)[usize::from(head.is_some())..].iter().for_each(|it| self.pattern(it));
            }
        }
    }

    /// A clause or a sequent rule, all of whose variables are its own.
    fn logic(&mut self, run: &[Form]) {
        self.rule(run, &[]);
    }

    /// A rule ends with the semicolon after its line.
    fn sequents(&mut self, body: &[Form]) {
        let is_line = |name: &Name| name.len() > 2 && name.trim_matches(['_', '=']).is_empty();
        let mut is_below = false;
        let ends_rule = |item: &Form| {
            is_below |= item.as_symbol().is_some_and(is_line);
            is(item, ";") && std::mem::take(&mut is_below)
        };
        body.split_inclusive(ends_rule).for_each(|rule| self.logic(rule));
    }

    /// The variables of a query may be those of the code around it.
    fn query(&mut self, goals: &[Form]) {
        let outer = std::mem::replace(&mut self.within, Within::Logic);
        self.all(goals);
        self.within = outer;
    }

    fn lambda(&mut self, parameters: &[Form], body: &[Form], span: Span) {
        self.out.enter(span);
        for parameter in parameters {
            if let Some(name) = parameter.as_symbol().filter(|name| is_variable(name)) {
                self.out.bind(name, parameter.span, Kind::Parameter);
            }
        }
        self.all(body);
        self.out.leave();
    }

    /// A `let` is also how effects are put in order, so only a binding without one must be used.
    fn bindings(&mut self, arguments: &[Form], span: Span, must_finish: bool) {
        self.out.enter(span);
        let (pairs, body) = arguments.as_chunks::<2>();
        for [target, value] in pairs {
            let origin = self.module(value);
            if origin.is_none() {
                self.code(value, false);
            }
            if let Some(name) = target.as_symbol().filter(|name| is_variable(name)) {
                let local = self.out.bind(name, target.span, Kind::Variable);
                (local.must_be_used, local.origin) = (results::has_no_effect(value), origin);
            }
        }
        body.iter().for_each(|form| self.code(form, must_finish));
        self.out.leave();
    }
}
