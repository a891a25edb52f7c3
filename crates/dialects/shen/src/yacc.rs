//! `defcc`: each alternative of a grammar becomes a backtracking rule of an ordinary function,
//! which gives the rest of the input and a result, or the failure object.

use polylisp_klambda::Term;
use polylisp_syntax::{Diagnostic, Name};

use crate::define::{self, Heading};
use crate::terms::{self, Fresh, bind};

pub(crate) fn defcc(form: &Term, fresh: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let Heading { name, name_span, signature, body } = define::heading(form)?;
    let mut items = vec![Term::symbol(name.clone()).at(name_span)];
    if let Some(signature) = signature {
        items.extend(function_signature(signature, form)?);
    }
    let input = Term::symbol(fresh.variable("Input"));
    let mut alternatives = body.split_inclusive(|item| item.is_symbol(";")).peekable();
    if alternatives.peek().is_none() {
        items.extend([input.clone(), Term::symbol("->"), no_parse()]);
    }
    while let Some(alternative) = alternatives.next() {
        let span = define::extent(alternative, form);
        let code = Alternative { fresh, steps: Vec::new(), results: Vec::new() }.translate(
            alternative,
            &input,
            form,
        )?;
        let arrow = if alternatives.peek().is_some() { "<-" } else { "->" };
        items.extend([input.clone().at(span), Term::symbol(arrow), terms::placed(&code, span)]);
    }
    Ok(Some(Term::call("define", items)))
}

/// `{(list A) ==> B}` is short for `{(list A) --> (str (list A) B)}`.
fn function_signature(signature: &[Term], form: &Term) -> Result<[Term; 5], Diagnostic> {
    match signature {
        [input, arrow, result] if arrow.is_symbol("==>") => {
            let parse = Term::call("str", [input.clone(), result.clone()]);
            let [open, arrow, close] = ["{", "-->", "}"].map(Term::symbol);
            Ok([open, input.clone(), arrow, parse, close])
        }
        _ => Err(Diagnostic::error(
            define::extent(signature, form),
            "the signature of a grammar has the form `{(list A) ==> B}`",
        )),
    }
}

fn no_parse() -> Term {
    Term::call("shen.no-parse", [])
}

/// `<name>`, perhaps after the prefixes of packages.
fn is_non_terminal(name: &str) -> bool {
    name.len() > 2 && name.ends_with('>') && (name.starts_with('<') || name.contains(".<"))
}

fn is_constant(item: &Term) -> bool {
    item.as_list().is_none_or(<[Term]>::is_empty)
        && terms::as_variable(item).is_none()
        && !item.is_symbol("_")
}

enum Step {
    Require(Term),
    Bind(Name, Term),
}

/// What one item adds to the result of an alternative that has no action.
enum Piece {
    Item(Term),
    Items(Term),
}

struct Alternative<'a> {
    fresh: &'a mut Fresh,
    steps: Vec<Step>,
    /// Each non-terminal so far, with the code that gives its result.
    results: Vec<(Name, Term)>,
}

impl Alternative<'_> {
    fn translate(mut self, items: &[Term], input: &Term, form: &Term) -> Result<Term, Diagnostic> {
        let wrong = |message: &str| Diagnostic::error(define::extent(items, form), message);
        let Some((_, items)) = items.split_last().filter(|(last, _)| last.is_symbol(";")) else {
            return Err(wrong("this alternative does not end with `;`"));
        };
        let split = items.iter().position(|item| item.is_symbol(":=")).unwrap_or(items.len());
        let (syntax, semantics) = items.split_at(split);
        if syntax.is_empty() {
            return Err(wrong("this alternative matches nothing").help("write `<e>` for no input"));
        }
        let (rest, pieces) = self.sequence(syntax.iter(), input.clone())?;
        let action = match semantics {
            [] => rebuilt(pieces, Term::nil()),
            [_, action] => self.with_results(action),
            [_, action, word, guard] if word.is_symbol("where") => {
                let test = self.with_results(guard);
                self.steps.push(Step::Require(test));
                self.with_results(action)
            }
            _ => {
                return Err(wrong("one action must follow `:=`")
                    .help("write `Items ... := Action;` or `Items ... := Action where Test;`"));
            }
        };
        let success = Term::call("shen.parsed", [rest, action]);
        Ok(self.steps.into_iter().rfold(success, |then, step| match step {
            Step::Require(test) => Term::call("if", [test, then, no_parse()]),
            Step::Bind(name, value) => bind(&name, value, then),
        }))
    }

    /// Adds the steps that match `items`, and gives the input that is left.
    fn sequence<'t>(
        &mut self,
        items: impl Iterator<Item = &'t Term>,
        mut input: Term,
    ) -> Result<(Term, Vec<Piece>), Diagnostic> {
        let mut pieces = Vec::new();
        for item in items {
            if input.as_symbol().is_none() {
                input = self.name("Input", input);
            }
            if let Some(name) = item.as_symbol().filter(|name| is_non_terminal(name)) {
                let result;
                (result, input) = self.non_terminal(item, input);
                self.results.push((name.clone(), result.clone()));
                pieces.push(Piece::Items(result));
            } else if is_constant(item) {
                let test = Term::call("shen.hds=?", [input.clone(), item.clone()]);
                self.steps.push(Step::Require(test.at(item.span)));
                pieces.push(Piece::Item(item.clone()));
                input = Term::call("tail", [input]);
            } else {
                self.steps.push(Step::Require(Term::call("cons?", [input.clone()])));
                pieces.push(Piece::Item(self.terminal(item, Term::call("head", [input.clone()]))?));
                input = Term::call("tail", [input]);
            }
        }
        Ok((input, pieces))
    }

    /// Adds the steps that match a non-terminal, and gives its result and the input that is left.
    fn non_terminal(&mut self, name: &Term, input: Term) -> (Term, Term) {
        match name.as_symbol().map(Name::as_str) {
            Some("<e>") => (Term::nil(), input),
            Some("<!>") => (input, Term::nil()),
            Some("<end>") => {
                self.steps.push(Step::Require(Term::call("empty?", [input.clone()])));
                (Term::nil(), input)
            }
            _ => {
                let parse = self.name("Parse", Term::list([name.clone(), input]).at(name.span));
                self.steps.push(Step::Require(Term::call("shen.parsed?", [parse.clone()])));
                (Term::call("shen.result", [parse.clone()]), Term::call("shen.remainder", [parse]))
            }
        }
    }

    /// Adds the steps that match one item of the input, and gives the code that rebuilds it.
    fn terminal(&mut self, item: &Term, next: Term) -> Result<Term, Diagnostic> {
        if let Some(("cons", [_, _])) = item.as_call() {
            let (inner, end) = terms::cons_items(item);
            let list = self.name("Inner", next);
            self.steps.push(Step::Require(Term::call("cons?", [list.clone()])));
            let spliced = end.as_symbol().is_some_and(|name| is_non_terminal(name));
            let inner = inner.into_iter().chain(spliced.then_some(end));
            let (rest, pieces) = self.sequence(inner, list)?;
            let end = if spliced { &Term::nil() } else { end };
            return Ok(rebuilt(pieces, self.terminal(end, rest)?));
        }
        if let Some(variable) = terms::as_variable(item) {
            self.steps.push(Step::Bind(variable.clone(), next));
        } else if item.as_list().is_some() && !item.is_nil() {
            return Err(Diagnostic::error(item.span, "a grammar cannot match a call")
                .help("write a list in square brackets, or test a variable with `where`"));
        } else if !item.is_symbol("_") {
            self.steps.push(Step::Require(Term::call("=", [next, item.clone()]).at(item.span)));
        }
        Ok(item.clone())
    }

    fn name(&mut self, hint: &str, value: Term) -> Term {
        let name = self.fresh.variable(hint);
        self.steps.push(Step::Bind(name.clone(), value));
        Term::symbol(name)
    }

    /// In an action, a non-terminal stands for the result of its last match. Inside a form that is
    /// a variable, whose type the checker can take apart.
    fn with_results(&mut self, code: &Term) -> Term {
        terms::rewrite(code, |part| {
            let name = part.as_symbol()?;
            let index = self.results.iter().rposition(|(matched, _)| matched == name)?;
            if code.as_list().is_some() && self.results[index].1.as_symbol().is_none() {
                self.results[index].1 = self.name("Value", self.results[index].1.clone());
            }
            Some(self.results[index].1.clone().at(part.span))
        })
    }
}

fn rebuilt(pieces: Vec<Piece>, end: Term) -> Term {
    pieces.into_iter().rfold(end, |rest, piece| match piece {
        Piece::Items(items) if items.is_nil() => rest,
        Piece::Item(item) => Term::call("cons", [item, rest]),
        Piece::Items(items) if rest.is_nil() => items,
        Piece::Items(items) => Term::call("append", [items, rest]),
    })
}
