//! What Dax's forms do with names, before any macro has run.

use std::path::Path;

use polylisp_dialect::editing::{Kind, Outliner, Takes};
use polylisp_syntax::{Form, FormKind, Span, Text};

use crate::modules::is_dax;
use crate::names::{identifier, unescape};
use crate::words::Word;

pub fn outline(forms: &[Form], outliner: &mut Outliner) {
    Walk(outliner).all(forms);
}

fn items(form: &Form) -> &[Form] {
    form.as_list().unwrap_or_default()
}

fn is_key(form: &Form) -> bool {
    form.as_symbol().is_some_and(|name| name.len() > 1 && name.ends_with(':'))
}

fn flag(form: &Form) -> Option<&str> {
    form.as_symbol()?.strip_prefix(':').filter(|name| !name.is_empty())
}

fn accessor(form: &Form) -> Option<&str> {
    form.as_symbol()?.strip_prefix('.').filter(|name| !name.is_empty())
}

fn named(form: &Form) -> Option<&str> {
    let name = form.as_symbol().filter(|name| *name != "true" && *name != "false")?;
    (!is_key(form) && flag(form).is_none() && accessor(form).is_none()).then_some(name)
}

fn string(form: &Form) -> Option<Text> {
    match &form.kind {
        FormKind::Literal(text) if text.starts_with('"') => unescape(text, form.span).ok(),
        _ => None,
    }
}

/// The span without its first character.
fn after_mark(span: Span) -> Span {
    Span { start: span.start + 1, ..span }
}

/// How many arguments are not keys. What follows a `.key` belongs to the result.
fn positional(forms: &[Form]) -> usize {
    let forms = forms.split(|form| accessor(form).is_some()).next().unwrap_or_default();
    let keyed = |form: &Form| 2 * usize::from(is_key(form)) + usize::from(flag(form).is_some());
    forms.len().saturating_sub(forms.iter().map(keyed).sum())
}

/// Whether a function can see arguments that its parameters do not name.
fn is_variadic(form: &Form) -> bool {
    match &form.kind {
        FormKind::Symbol(name) => matches!(name.as_str(), "arguments" | "rest:" | ":rest"),
        FormKind::Literal(raw) => raw.starts_with("|...") || raw.contains("arguments"),
        _ => items(form).iter().any(is_variadic),
    }
}

struct Walk<'a>(&'a mut Outliner);

impl Walk<'_> {
    fn all(&mut self, forms: &[Form]) {
        forms.iter().for_each(|form| self.form(form));
    }

    fn form(&mut self, form: &Form) {
        match &form.kind {
            FormKind::List(_, list) => self.list(list, form.span),
            FormKind::Literal(raw) if raw.starts_with('|') => self.raw(raw, form.span),
            _ if let Some(name) = named(form) => {
                self.0.read(name, form.span).must_be_bound = identifier(&name.into()) != name;
            }
            _ => {}
        }
    }

    /// Any identifier in raw JavaScript may be a variable.
    fn raw(&mut self, text: &str, span: Span) {
        let mut start = 0;
        for word in text.split(|it: char| it.is_ascii() && !it.is_ascii_alphanumeric() && it != '_')
        {
            if !word.is_empty() && !text[..start].ends_with(['.', '"', '\'', '$']) {
                let from = span.start + start as u32;
                self.0.read(word, Span { start: from, end: from + word.len() as u32 }).is_sure =
                    false;
            }
            start += word.len() + 1;
        }
    }

    fn list(&mut self, list: &[Form], span: Span) {
        let Some((head, arguments)) = list.split_first() else { return };
        let Some(name) = named(head) else { return self.all(list) };
        let start = self.0.start_call();
        // The head of `'x` is not a name in the text.
        if head.span.start > span.start {
            self.form(head);
        }
        if name == "require" {
            self.0.open_up();
        }
        if Word::named(name).is_some_and(|word| self.built_in(word, arguments, span)) {
            return;
        }
        match arguments.first().and_then(|key| Some((accessor(key)?, key.span))) {
            Some((key, at)) => {
                self.0.member(key, after_mark(at));
                self.all(arguments);
            }
            None => {
                self.all(arguments);
                self.0.end_call(start, span, positional(arguments), false);
            }
        }
    }

    /// Gives `false` if the form is like any call.
    fn built_in(&mut self, word: Word, arguments: &[Form], span: Span) -> bool {
        match (word, arguments) {
            (Word::Quote, _) => {}
            (Word::Quasiquote, [template]) => self.template(template, 1),
            (Word::Fn | Word::CoreFunction, _) => self.function(arguments, span),
            (Word::Define | Word::DefineGlobal, [name, rest @ ..]) => {
                self.define(word, name, rest, span);
            }
            (Word::DefineMacro | Word::DefineSpecial, [name, rest @ ..]) => {
                self.define_syntax(name, rest.first(), span);
                self.function(rest, span);
            }
            (Word::DefineSymbol, [name, rest @ ..]) => {
                self.define_syntax(name, None, span);
                rest.iter().for_each(|form| self.template(form, 1));
            }
            (Word::DefineReader, [trigger, body @ ..]) => {
                self.0.enter_function(span);
                self.pattern(trigger, Kind::Parameter);
                self.scope_ends_with(body);
            }
            (Word::Let | Word::LetSymbol, [bindings, body @ ..])
                if bindings.as_list().is_some() =>
            {
                self.bindings(items(bindings), word == Word::Let, span);
                self.scope_ends_with(body);
            }
            (
                Word::Let | Word::With | Word::LetWhen | Word::Each | Word::For | Word::Step,
                [_, _, body @ ..],
            ) => {
                self.bindings(&arguments[..2], word == Word::Let, span);
                self.scope_ends_with(body);
            }
            (Word::LetUnique, [names, body @ ..]) => {
                self.0.enter(span);
                self.pattern(names, Kind::Variable);
                self.scope_ends_with(body);
            }
            (Word::LetMacro, [definitions, body @ ..]) => {
                self.0.enter(span);
                for definition in items(definitions) {
                    let [name, rest @ ..] = items(definition) else { continue };
                    self.pattern(name, Kind::Macro);
                    self.function(rest, definition.span);
                }
                self.scope_ends_with(body);
            }
            (Word::WithBindings, [names, body @ ..]) => {
                self.all(items(names));
                self.all(body);
            }
            (Word::Set, _) => arguments.chunks(2).for_each(|pair| self.assign(pair)),
            (Word::Case, [value, clauses @ ..]) => {
                self.form(value);
                clauses.chunks(2).for_each(|clause| self.all(&clause[clause.len() - 1..]));
            }
            (Word::SetOf, _) => {}
            // This is how a program asks whether a global exists.
            (Word::Typeof, [value]) if let Some(name) = named(value) => {
                self.0.read(name, value.span);
            }
            (Word::Target, _) => {
                let is_ours = |key: &Form| key.as_symbol().is_some_and(|key| key == "js:");
                arguments.windows(2).filter(|it| is_ours(&it[0])).for_each(|it| self.form(&it[1]));
            }
            (Word::Get, [object, key]) if named(object).is_some() => {
                self.form(object);
                match key.as_call() {
                    Some(("quote", [key])) if let Some(name) = named(key) => {
                        self.0.member(name, key.span);
                    }
                    _ => self.form(key),
                }
            }
            (Word::Try, _) => arguments.iter().for_each(|clause| self.clause(clause)),
            (Word::Class, [title, members @ ..]) => self.class(title, members, span),
            (Word::Async, [_, _, ..]) => self.list(arguments, span),
            (Word::Import, [taken, path]) if let Some(text) = string(path) => {
                let has_macros = is_dax(Path::new(text.as_str()));
                let parts = [taken.clone(), Form { kind: FormKind::Text(text), span: path.span }];
                if let Ok(import) = polylisp_dialect::parse_import(&parts, span) {
                    self.0.import(import, taken, span, has_macros);
                }
            }
            (Word::Export, _) => {
                for (name, form) in arguments.iter().filter_map(|it| Some((named(it)?, it))) {
                    self.0.export(name, form.span);
                }
            }
            (Word::Load, [path]) if let Some(text) = string(path) => {
                self.0.link(text.as_str(), path.span, true);
            }
            _ => {
                if matches!(word, Word::Load | Word::Eval | Word::Setenv) {
                    self.0.open_up();
                }
                return false;
            }
        }
        true
    }

    fn scope_ends_with(&mut self, body: &[Form]) {
        self.all(body);
        self.0.leave();
    }

    /// Opens a scope in which each binding sees those before it.
    fn bindings(&mut self, pairs: &[Form], must_be_used: bool, span: Span) {
        self.0.enter(span);
        for pair in pairs.chunks(2) {
            self.all(&pair[1..]);
            match named(&pair[0]) {
                Some(name) => {
                    self.0.bind(name, pair[0].span, Kind::Variable).must_be_used = must_be_used;
                }
                None => self.pattern(&pair[0], Kind::Variable),
            }
        }
    }

    fn pattern(&mut self, pattern: &Form, kind: Kind) {
        if let Some(name) = named(pattern) {
            self.0.bind(name, pattern.span, kind);
        } else if let Some(name) = flag(pattern) {
            self.0.bind(name, after_mark(pattern.span), kind).has_fixed_name = true;
        }
        items(pattern).iter().for_each(|part| self.pattern(part, kind));
    }

    fn assign(&mut self, pair: &[Form]) {
        match named(&pair[0]) {
            Some(name) => self.0.assign(name, pair[0].span),
            None => self.form(&pair[0]),
        }
        self.all(&pair[1..]);
    }

    fn function(&mut self, parts: &[Form], span: Span) {
        let Some((parameters, body)) = parts.split_first() else { return };
        self.0.enter_function(span);
        self.pattern(parameters, Kind::Parameter);
        self.scope_ends_with(body);
    }

    fn define(&mut self, word: Word, target: &Form, rest: &[Form], span: Span) {
        let is_function = rest.len() > 1;
        if let Some(name) = named(target) {
            let kind = if is_function { Kind::Function } else { Kind::Variable };
            let definition = match word {
                Word::DefineGlobal => self.0.define_global(name, target.span, kind),
                _ => self.0.define(name, target.span, kind),
            };
            definition.within(span, if is_function { rest[0].span } else { target.span });
            definition.starts_at = if is_function { span.start } else { span.end };
            // `load` makes the definitions of a file global.
            definition.is_global |= definition.is_top_level();
            if is_function && !rest.iter().any(is_variadic) {
                definition.takes = rest[0].as_list().map(|list| Takes::up_to(positional(list)));
            }
        }
        if is_function { self.function(rest, span) } else { self.all(rest) }
    }

    fn define_syntax(&mut self, target: &Form, parameters: Option<&Form>, span: Span) {
        let Some(name) = named(target) else { return };
        let definition = self.0.define(name, target.span, Kind::Macro);
        definition.within(span, parameters.unwrap_or(target).span).must_be_used = false;
        definition.is_global = definition.is_top_level();
    }

    /// A name in a template means what it means where the macro is used: as a rule, the top level's.
    fn template(&mut self, form: &Form, depth: usize) {
        match form.as_call() {
            Some(("unquote" | "unquote-splicing", [code])) if depth == 1 => self.form(code),
            Some(("unquote" | "unquote-splicing", [inner])) => self.template(inner, depth - 1),
            Some(("quasiquote", [inner])) => self.template(inner, depth + 1),
            Some(("quote", [name])) if name.as_list().is_none() => {}
            _ if let Some(name) = named(form) => self.0.outermost(name, form.span).is_sure = false,
            _ => items(form).iter().for_each(|item| self.template(item, depth)),
        }
    }

    fn clause(&mut self, clause: &Form) {
        match clause.as_call() {
            Some(("catch", [class, name, body @ ..])) => {
                self.form(class);
                self.0.enter(clause.span);
                self.pattern(name, Kind::Variable);
                self.scope_ends_with(body);
            }
            Some(("finally", body)) => self.all(body),
            _ => self.form(clause),
        }
    }

    fn class(&mut self, title: &Form, members: &[Form], span: Span) {
        let (target, parent) = items(title).split_first().unwrap_or((title, &[]));
        if let Some(name) = named(target) {
            self.0.define(name, target.span, Kind::Type).within(span, title.span);
        }
        self.all(parent);
        for member in members {
            self.function(items(member).get(2..).unwrap_or_default(), member.span);
        }
    }
}
