//! `datatype` and `synonyms`. A rule becomes the list `[Conclusion | Steps]`, with its steps in the
//! order that the checker takes them, and each side condition as a function of its variables.

use polylisp_klambda::Term;
use polylisp_syntax::{Diagnostic, Name};

use super::{helper, list_of, quoted, replace_free};
use crate::terms::{self, Fresh};
use crate::{define, macros};

pub(super) fn synonyms(form: &Term, _: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let items = form.as_call().map_or(&[][..], |(_, items)| items);
    for pair in items.chunks(2) {
        let span = pair[0].span.or(form.span);
        if pair.len() == 1 {
            return Err(Diagnostic::error(span, "synonyms requires an even number of arguments")
                .help("follow each synonym with the type that it stands for"));
        }
        if terms::as_variable(&pair[0]).is_some() {
            return Err(Diagnostic::error(span, "a variable cannot be a synonym"));
        }
    }
    let code = helper("$defineSynonyms", [list_of(items.iter().map(quoted))]);
    Ok(Some(Term::call(macros::NOW, [code])))
}

pub(super) fn datatype(form: &Term, fresh: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let Some((_, [name, rest @ ..])) = form.as_call() else {
        return Err(Diagnostic::error(form.span, "this datatype has no name"));
    };
    if name.as_symbol().is_none() {
        return Err(Diagnostic::error(name.span.or(form.span), "a datatype's name is a symbol"));
    }
    let mut parser = Parser { rest, form };
    let mut rules = Vec::new();
    while rules.is_empty() || !parser.rest.is_empty() {
        parser.rule(&mut rules, fresh)?;
    }
    let code = helper("$defineDatatype", [quoted(name), list_of(rules)]);
    Ok(Some(Term::call(macros::NOW, [code])))
}

/// `Assumptions ... >> Formula`. A formula is the code of `[Term Type]`, or else of `[Judgement]`.
struct Sequent<'a> {
    assumptions: Vec<Term>,
    formula: Term,
    items: &'a [Term],
}

impl Sequent<'_> {
    fn is_cut(&self) -> bool {
        matches!(self.items, [only, _] if only.is_symbol("!"))
    }
}

fn step(kind: &str, parts: impl IntoIterator<Item = Term>) -> Term {
    list_of([Term::text(kind)].into_iter().chain(parts))
}

fn premise(formula: Term, assumptions: impl IntoIterator<Item = Term>) -> Term {
    step("premise", [formula, list_of(assumptions)])
}

/// The code as a function of its free variables, and the list of those.
fn side_condition(code: &Term) -> [Term; 2] {
    let mut inputs: Vec<Term> = Vec::new();
    let body = replace_free(code, &mut |variable, _| {
        if !variable.is_symbol("_") && !inputs.contains(variable) {
            inputs.push(variable.clone());
        }
        variable.clone()
    });
    let keyword = if inputs.is_empty() { "freeze" } else { "/." };
    let names = list_of(inputs.iter().map(quoted));
    [Term::call(keyword, inputs.into_iter().chain([body])), names]
}

/// Whether a line of three or more `_` or `=` is a double one.
fn as_line(term: &Term) -> Option<bool> {
    let name = term.as_symbol().filter(|name| name.len() >= 3)?;
    [b'_', b'='].iter().find(|&&own| name.bytes().all(|byte| byte == own)).map(|&own| own == b'=')
}

fn is_punctuation(term: &Term) -> bool {
    [":", ";", ",", ">>"].iter().any(|mark| term.is_symbol(mark)) || as_line(term).is_some()
}

struct Parser<'a> {
    rest: &'a [Term],
    form: &'a Term,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Diagnostic {
        let (found, span) = match self.rest.first() {
            Some(item) if item.as_list().is_some() => ("a list".into(), item.span),
            Some(item) => (format!("`{item}`"), item.span),
            None => {
                let last = self.form.as_list().and_then(<[Term]>::last).unwrap_or(self.form);
                ("the end of the datatype".into(), last.span)
            }
        };
        Diagnostic::error(span.or(self.form.span), format!("expected {what}, found {found}")).help(
            "a rule is side conditions, premises, a line of three or more `_` or `=`, and a \
             conclusion; each premise and the conclusion end with `;`",
        )
    }

    fn eat(&mut self, mark: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|item| item.is_symbol(mark));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn item(&mut self, what: &str) -> Result<&'a Term, Diagnostic> {
        let (item, rest) = self
            .rest
            .split_first()
            .filter(|(item, _)| !is_punctuation(item))
            .ok_or_else(|| self.expected(what))?;
        self.rest = rest;
        Ok(item)
    }

    /// Adds one rule, or two for a double line.
    fn rule(&mut self, rules: &mut Vec<Term>, fresh: &mut Fresh) -> Result<(), Diagnostic> {
        let mut conditions = Vec::new();
        while let Some(condition) = self.condition()? {
            conditions.push(condition);
        }
        let mut premises = Vec::new();
        let (line, is_double) = loop {
            match self.rest {
                [] => return Err(self.expected("a line such as `______`")),
                [line, rest @ ..] if let Some(is_double) = as_line(line) => {
                    self.rest = rest;
                    break (line, is_double);
                }
                _ => premises.push(self.sequent()?),
            }
        };
        let conclusion = self.sequent()?;

        let assumed = |formula: &Term| step("assumed", [formula.clone()]);
        let mut steps = vec![conclusion.formula.clone()];
        steps.extend(conclusion.assumptions.iter().map(assumed));
        steps.extend(conditions.iter().cloned());
        steps.extend(premises.iter().map(|own| match own.is_cut() {
            true => step("cut", []),
            false => premise(own.formula.clone(), own.assumptions.iter().cloned()),
        }));
        rules.push(list_of(steps));
        if !is_double {
            return Ok(());
        }

        if let Some(own) =
            premises.iter().chain([&conclusion]).find(|own| !own.assumptions.is_empty())
        {
            let span = define::extent(own.items, self.form);
            return Err(Diagnostic::error(span, "a rule with a double line cannot use `>>`"));
        }
        if premises.is_empty() {
            let span = line.span.or(self.form.span);
            return Err(Diagnostic::error(span, "a rule with a double line needs a premise"));
        }
        // Whatever follows from the premises follows from the conclusion.
        let goal = list_of([quoted(&Term::symbol(fresh.variable("Goal")))]);
        let mut steps = vec![goal.clone(), assumed(&conclusion.formula)];
        steps.extend(conditions);
        let parts = premises.into_iter().filter(|own| !own.is_cut()).map(|own| own.formula);
        steps.push(premise(goal, parts));
        rules.push(list_of(steps));
        Ok(())
    }

    fn condition(&mut self) -> Result<Option<Term>, Diagnostic> {
        let [keyword, first, ..] = self.rest else { return Ok(None) };
        // A package prefixes `ctxt`, which is no system name.
        let keyword = keyword.as_symbol().map_or("", Name::as_str);
        let keyword = if keyword.ends_with(".ctxt") { "ctxt" } else { keyword };
        if is_punctuation(first) || !["if", "let", "ctxt"].contains(&keyword) {
            return Ok(None);
        }
        self.rest = &self.rest[2..];
        Ok(Some(match keyword {
            "if" => step("if", side_condition(first)),
            "let" => {
                let code = side_condition(self.item("the value of the `let`")?);
                step("let", code.into_iter().chain([pattern(first)]))
            }
            _ => step("context", [quoted(first)]),
        }))
    }

    fn sequent(&mut self) -> Result<Sequent<'a>, Diagnostic> {
        let start = self.rest;
        let mut assumptions = Vec::new();
        self.eat(">>");
        let mut formula = self.formula()?;
        while self.eat(",") {
            assumptions.push(std::mem::replace(&mut formula, self.formula()?));
        }
        if self.eat(">>") {
            assumptions.push(std::mem::replace(&mut formula, self.formula()?));
        } else if !assumptions.is_empty() {
            return Err(self.expected("`>>` after the assumptions"));
        }
        if !self.eat(";") {
            return Err(self.expected("`;`"));
        }
        Ok(Sequent { assumptions, formula, items: &start[..start.len() - self.rest.len()] })
    }

    fn formula(&mut self) -> Result<Term, Diagnostic> {
        // Left as code for now, since the user's macros apply to it.
        let quoted = |term: &Term| Term::call(macros::QUOTE, [term.clone()]);
        let term = self.item("a term")?;
        if self.eat(":") {
            return Ok(list_of([quoted(term), quoted(self.item("a type")?)]));
        }
        Ok(match term.as_list() {
            Some([term, colon, its_type]) if colon.is_symbol(":") => {
                list_of([quoted(term), quoted(its_type)])
            }
            _ => list_of([quoted(term)]),
        })
    }
}

/// What a `let` binds is matched against a value, so its square brackets are real lists.
fn pattern(term: &Term) -> Term {
    let (items, end) = terms::cons_items(term);
    terms::cons_form(items.into_iter().map(pattern), quoted(end))
}
