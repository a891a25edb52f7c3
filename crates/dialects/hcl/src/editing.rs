//! HCL's indentation, and what its forms do with names.

use polylisp_dialect::editing::{Editing, Indent, Kind, List, Outliner, Takes};
use polylisp_dialect::parse_import;
use polylisp_syntax::{Bracket, Form, FormKind, Span};

use crate::builtins;

pub struct Rules;

fn is_function(head: &str) -> bool {
    matches!(head, "#" | "@#" | "lambda" | "function")
}

impl Editing for Rules {
    fn indent(&self, list: &List) -> Vec<Indent> {
        match (list.head(), list.parent) {
            (_, Some(("let", 1) | ("cond", _))) => list.as_data(),
            (_, Some((parent, 1))) if is_function(parent) => list.as_data(),
            (Some(head), _) if is_function(head) => {
                list.as_body(1 + usize::from(list.items.get(1).and_then(Form::as_symbol).is_some()))
            }
            (Some("def" | "var"), _) if list.items.len() <= 3 => list.as_body(1),
            (
                Some("let" | "when" | "unless" | "while" | "until" | "times" | "for" | "catch"),
                _,
            ) => list.as_body(1),
            (Some("begin" | "attempt" | "try" | "finally"), _) => list.as_call(2),
            // A method's name is read as `(. object key)`.
            _ if matches!(list.items.first().and_then(Form::as_call), Some((".", _)))
                && list.bracket == Bracket::Round =>
            {
                list.under_first_argument(2)
            }
            _ => list.as_call(2),
        }
    }

    fn outline(&self, forms: &[Form], outliner: &mut Outliner) {
        let mut walk = Walk(outliner);
        for form in forms {
            match form.as_call() {
                Some(("import", arguments)) if let Ok(it) = parse_import(arguments, form.span) => {
                    walk.0.import(it, &arguments[0], form.span, false);
                }
                Some(("export", names)) => {
                    walk.0.read("export", items(form)[0].span);
                    for (name, span) in names.iter().filter_map(named) {
                        walk.0.export(name, span);
                    }
                }
                _ => walk.form(form),
            }
        }
    }
}

fn items(form: &Form) -> &[Form] {
    match &form.kind {
        FormKind::List(_, items) => items,
        _ => &[],
    }
}

fn named(form: &Form) -> Option<(&str, Span)> {
    // The dot that `a.b` is read as has no place.
    Some((form.as_symbol().filter(|_| !form.span.is_none())?, form.span))
}

/// The name, the parameters and the body in the arguments of `#`.
fn function_parts(arguments: &[Form]) -> Option<(Option<&Form>, &Form, &[Form])> {
    match arguments {
        [name, parameters, body @ ..] if name.as_symbol().is_some() => {
            Some((Some(name), parameters, body))
        }
        [parameters, body @ ..] => Some((None, parameters, body)),
        [] => None,
    }
}

/// Whether a function can see arguments that its parameters do not name.
fn is_variadic(form: &Form) -> bool {
    form.as_symbol().is_some_and(|name| name == "arguments" || name.ends_with("..."))
        || items(form).iter().any(is_variadic)
}

struct Walk<'a>(&'a mut Outliner);

impl Walk<'_> {
    fn all(&mut self, forms: &[Form]) {
        forms.iter().for_each(|form| self.form(form));
    }

    fn form(&mut self, form: &Form) {
        match &form.kind {
            FormKind::Symbol(name) if name.starts_with('@') || form.span.is_none() => {}
            FormKind::Symbol(name) => {
                self.0.read(name, form.span).must_be_bound = name
                    .contains(|it: char| !it.is_alphanumeric() && !"_$".contains(it))
                    && name != "-Infinity";
            }
            FormKind::List(Bracket::Round, items) => self.list(items, form.span),
            FormKind::List(Bracket::Square, items) => self.all(items),
            FormKind::List(Bracket::Curly, entries) => self.values(entries),
            _ => {}
        }
    }

    fn values(&mut self, pairs: &[Form]) {
        pairs.iter().skip(1).step_by(2).for_each(|value| self.form(value));
    }

    fn list(&mut self, list: &[Form], span: Span) {
        let Some((head, arguments)) = list.split_first() else { return };
        let start = self.0.start_call();
        self.form(head);
        let Some(name) = head.as_symbol().filter(|name| !name.starts_with('@')) else {
            return self.all(arguments);
        };
        let Some(entry) = builtins::find(name).filter(|entry| !entry.yields) else {
            self.all(arguments);
            return self.0.end_call(start, span, arguments.len(), false);
        };
        match (entry.doc.names[0], arguments) {
            ("def", _) => arguments.chunks(2).for_each(|pair| self.define(pair, span)),
            ("#" | "@#", _) => self.function(arguments, span),
            ("let", [bindings, body @ ..]) => {
                self.values(items(bindings));
                self.0.enter(span);
                for target in items(bindings).iter().step_by(2) {
                    self.bind(target, target.as_symbol().is_some());
                }
                self.scope_ends_with(body);
            }
            ("times" | "for", [header, body @ ..]) if let [names, value] = items(header) => {
                self.form(value);
                self.0.enter(span);
                self.bind(names, false);
                self.scope_ends_with(body);
            }
            ("for", [header, body @ ..]) => {
                self.all(items(header));
                self.all(body);
            }
            ("cond", _) => arguments.iter().for_each(|clause| self.all(items(clause))),
            ("attempt", _) => arguments.iter().for_each(|clause| self.clause(clause)),
            ("from-js", _) => {}
            ("object", _) => self.values(arguments),
            (".", [object, keys @ ..]) => {
                self.form(object);
                if let (Some(_), Some((key, at))) = (named(object), keys.first().and_then(named)) {
                    self.0.member(key, Span { start: at.end - key.len() as u32, end: at.end });
                }
            }
            ("compile", [path]) if let Some(text) = path.as_text() => {
                self.0.link(text.as_str(), path.span, true);
            }
            ("require", _) => {
                self.0.open_up();
                self.all(arguments);
            }
            (setter, [place, value]) if setter.starts_with("set") => {
                self.place(place, setter == "set" || setter == "set||");
                self.form(value);
            }
            _ => self.all(arguments),
        }
    }

    fn scope_ends_with(&mut self, body: &[Form]) {
        self.all(body);
        self.0.leave();
    }

    fn place(&mut self, place: &Form, replaces: bool) {
        match (named(place), place.as_call()) {
            (Some((name, span)), _) if replaces && !name.starts_with('@') => {
                self.0.assign(name, span);
            }
            (None, call) if call.is_none_or(|(head, _)| builtins::find(head).is_none()) => {
                items(place).iter().for_each(|part| self.place(part, replaces));
            }
            _ => self.form(place),
        }
    }

    fn bind(&mut self, target: &Form, must_be_used: bool) {
        match (named(target), target.as_call()) {
            (Some((name, span)), _) => {
                self.0.bind(name, span, Kind::Variable).must_be_used = must_be_used;
            }
            (_, Some(("from-js", _))) => {}
            _ => items(target).iter().for_each(|part| self.bind(part, false)),
        }
    }

    fn define(&mut self, pair: &[Form], form: Span) {
        if let Some((name, span)) = named(&pair[0]) {
            let call = pair.get(1).and_then(Form::as_call).filter(|(head, _)| is_function(head));
            match call.and_then(|(_, arguments)| function_parts(arguments)) {
                Some((_, parameters, _)) => {
                    let takes = Takes::up_to(items(parameters).len());
                    self.0.define(name, span, Kind::Function).within(form, parameters.span).takes =
                        (!is_variadic(&pair[1])).then_some(takes);
                }
                None => _ = self.0.define(name, span, Kind::Variable).within(form, span),
            }
        }
        self.all(&pair[1..]);
    }

    fn function(&mut self, arguments: &[Form], span: Span) {
        let Some((name, parameters, body)) = function_parts(arguments) else { return };
        self.0.enter(span);
        if let Some((name, at)) = name.and_then(named) {
            self.0.bind(name, at, Kind::Function).within(span, parameters.span);
        }
        self.0.enter_function(span);
        for (name, at) in items(parameters).iter().filter_map(named) {
            let name = name.strip_suffix("...").unwrap_or(name);
            self.0.bind(name, Span { end: at.start + name.len() as u32, ..at }, Kind::Parameter);
        }
        self.scope_ends_with(body);
        self.0.leave();
    }

    fn clause(&mut self, clause: &Form) {
        match clause.as_call() {
            Some(("catch", [name, body @ ..])) => {
                self.0.enter(clause.span);
                self.bind(name, false);
                self.scope_ends_with(body);
            }
            Some((_, body)) => self.all(body),
            None => {}
        }
    }
}
