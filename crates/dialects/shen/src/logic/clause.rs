//! One Prolog clause or query as Shen code. Its head and its first built-in goals are tests that
//! jump straight to the next clause, so a clause that they or a cut decide leaves no choice point.

use polylisp_dialect::Arity;
use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Diagnostic, Name, Span};
use rustc_hash::FxHashSet;

use super::{Depth, Names, helper, list_of, replace_free, test};
use crate::terms::{self, bind};

/// What the clauses of a predicate share.
pub(super) struct Frame {
    pub query: Term,
    /// The choice points that a cut keeps.
    pub barrier: Term,
    /// The continuation. A query has none.
    pub next: Option<Term>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// `+`: an unbound variable takes the pattern's shape.
    Unify,
    /// `-`.
    Match,
}

/// A pattern without the `(- P)`, `(+ P)` or `(mode P -)` around it, and the innermost of those.
pub(super) fn without_modes(mut pattern: &Term) -> (&Term, Option<Mode>) {
    let mut mode = None;
    loop {
        let (sign, inner) = match pattern.as_call() {
            Some(("mode", [inner, sign])) => (sign.as_symbol().map_or("", Name::as_str), inner),
            Some((sign, [inner])) => (sign, inner),
            _ => return (pattern, mode),
        };
        mode = Some(match sign {
            "+" => Mode::Unify,
            "-" => Mode::Match,
            _ => return (pattern, mode),
        });
        pattern = inner;
    }
}

enum Step {
    Bind(Name, Term),
    Run(Term),
    /// A test, and what to do if it is false.
    Require(Term, Term),
    /// A predicate and its terms. The steps after it are its continuation.
    Call(Vec<Term>, Span),
}

pub(super) struct Builder<'a> {
    frame: &'a Frame,
    names: &'a mut Names,
    /// Leaves a choice point for the later clauses. Until it has run, failing is a jump to them.
    choice: Option<Term>,
    /// Whether a cut may have choice points to drop.
    has_called: bool,
    /// Whether a parameter that was unbound when the call began may be bound by now.
    may_have_bound: bool,
    known: FxHashSet<Name>,
    steps: Vec<Step>,
}

impl<'a> Builder<'a> {
    pub fn new(frame: &'a Frame, names: &'a mut Names, choice: Option<Term>) -> Builder<'a> {
        let (known, steps) = (FxHashSet::default(), Vec::new());
        Builder { frame, names, choice, has_called: false, may_have_bound: false, known, steps }
    }

    /// These are variables of the Shen code around the query.
    pub fn receive<'n>(&mut self, received: impl Iterator<Item = &'n Name>) {
        self.known.extend(received.cloned());
    }

    pub fn require(&mut self, condition: Term) {
        let failure = if self.choice.is_some() { Term::call("kl.next", []) } else { false.into() };
        self.steps.push(Step::Require(condition, failure));
    }

    pub fn run(&mut self, effect: Term) {
        self.steps.push(Step::Run(effect));
    }

    fn name(&mut self, hint: &'static str, value: Term) -> Term {
        let name = self.names.variable(hint);
        self.steps.push(Step::Bind(name.clone(), value));
        Term::symbol(name)
    }

    fn unify(&mut self, how: &str, left: Term, right: Term) {
        self.may_have_bound = true;
        self.require(test(how, [self.frame.query.clone(), left, right]));
    }

    /// `parameter` was dereferenced when the call began, unless the pattern is a variable.
    pub fn head_term(&mut self, pattern: &Term, parameter: Term) -> Result<(), Diagnostic> {
        self.pattern(pattern, parameter, Mode::Unify, None)
    }

    /// `outer` is the value that the nearest two-way list around the pattern met. If that was
    /// unbound then the whole list is being built, one-way parts too.
    fn pattern(
        &mut self,
        mut pattern: &Term,
        mut value: Term,
        mut mode: Mode,
        mut outer: Option<Term>,
    ) -> Result<(), Diagnostic> {
        let mut may_be_constant = true;
        loop {
            let own_mode;
            (pattern, own_mode) = without_modes(pattern);
            mode = own_mode.unwrap_or(mode);
            if pattern.is_symbol("_") {
                return Ok(());
            }
            if let Some(name) = terms::as_variable(pattern) {
                if self.known.insert(name.clone()) {
                    self.steps.push(Step::Bind(name.clone(), value));
                } else {
                    self.unify("$unifyRepeated", pattern.clone(), value);
                }
                return Ok(());
            }
            if value.as_symbol().is_none() || self.may_have_bound {
                value = self.name("Part", helper("$deref", [value]));
            }
            if mode == Mode::Unify && may_be_constant && is_long_constant(pattern) {
                self.unify("$unify", value, pattern.clone());
                return Ok(());
            }
            may_be_constant = false;

            let parts = match pattern.as_call() {
                Some(("cons", [head, tail])) => Some((head, tail)),
                _ if pattern.is_nil() || pattern.as_list().is_none() => None,
                _ => return Err(not_a_term(pattern)),
            };
            if mode == Mode::Match {
                let has_shape = match parts {
                    Some(_) => Term::call("cons?", [value.clone()]),
                    None => Term::call("=", [value.clone(), pattern.clone()]),
                };
                self.require(match &outer {
                    Some(outer) => Term::call("or", [has_shape, is_unbound(outer.clone())]),
                    None => has_shape,
                });
            }
            let may_build = mode == Mode::Unify || outer.is_some();
            let Some((head, tail)) = parts else {
                let is_opaque = matches!(pattern.kind, TermKind::Value(_));
                let how = if is_opaque { "$unify" } else { "$unifyAtom" };
                if may_build {
                    self.unify(how, value, pattern.clone());
                }
                return Ok(());
            };

            let mut pair = value.clone();
            let known_head = terms::as_variable(head).is_some_and(|name| self.known.contains(name));
            if may_build {
                let arguments = [self.frame.query.clone(), value.clone()].into_iter();
                let code = match known_head {
                    true => helper("$asPairOf", arguments.chain([head.clone()])),
                    false => helper("$asPair", arguments),
                };
                pair = self.name("Pair", code);
                self.may_have_bound = true;
                self.require(Term::call("cons?", [pair.clone()]));
            }
            if mode == Mode::Unify {
                outer = Some(value);
            }
            if !(may_build && known_head) {
                self.pattern(head, Term::call("hd", [pair.clone()]), mode, outer.clone())?;
            }
            (pattern, value) = (tail, Term::call("tl", [pair]));
        }
    }

    /// The code of the head so far and of these goals.
    pub fn body(mut self, goals: &[Term]) -> Result<Term, Diagnostic> {
        let frame = self.frame;
        let succeed = frame.next.clone().map_or(true.into(), |next| Term::call("thaw", [next]));
        let mut answer = None;
        for goal in goals {
            if let Some(("return", [value])) = goal.as_call() {
                self.commit();
                let value = self.expression(value);
                answer = Some(helper("$answer", [frame.query.clone(), value]).at(goal.span));
                break;
            }
            self.goal(goal)?;
        }
        self.commit();
        let last = answer.unwrap_or_else(|| succeed.clone());
        Ok(self.steps.into_iter().rfold(last, |then, step| match step {
            Step::Bind(name, value) => bind(&name, value, then),
            Step::Run(effect) => Term::call("do", [effect, then]),
            Step::Require(condition, failure) => {
                let span = condition.span;
                Term::call("if", [condition, then, failure]).at(span)
            }
            Step::Call(call, span) => {
                let next = frame.next.clone().filter(|_| then == succeed);
                let next = next.unwrap_or_else(|| Term::call("freeze", [then]));
                let control = [frame.query.clone(), Term::number(0.0), Term::number(0.0), next];
                Term::list(call.into_iter().chain(control)).at(span)
            }
        }))
    }

    /// From here on, the later clauses are reached through a choice point.
    fn commit(&mut self) {
        if let Some(choice) = self.choice.take() {
            self.run(choice);
        }
    }

    fn goal(&mut self, goal: &Term) -> Result<(), Diagnostic> {
        if goal.is_symbol("!") {
            self.choice = None;
            if self.has_called {
                self.run(helper("$cutTo", [self.frame.query.clone(), self.frame.barrier.clone()]));
            }
            return Ok(());
        }
        let goal = with_listed_forks(goal);
        let (predicate, arguments) = match goal.as_list() {
            Some([predicate, arguments @ ..]) if is_callable(predicate) => (predicate, arguments),
            _ => {
                return Err(Diagnostic::error(goal.span, "this is not a goal")
                    .help("a goal is `!` or `(predicate Terms ...)`, and a clause ends with `;`"));
            }
        };
        let name = predicate.as_symbol().map_or("", Name::as_str);
        if let Some(terms) = built_in_terms(name) {
            Arity::exactly(terms).check(name, arguments.len(), goal.span)?;
        }
        match (name, arguments) {
            ("when", [condition]) => {
                let condition = self.expression(condition);
                self.require(condition);
            }
            ("var?", [term]) => {
                let term = self.term(term);
                self.require(is_unbound(helper("$deref", [term])));
            }
            ("is" | "is!" | "bind", [left, right]) => {
                if !self.alias(left, right) && !self.alias(right, left) {
                    let (left, right) = (self.term(left), self.term(right));
                    let how = if name == "is!" { "$unifyFinite" } else { "$unify" };
                    self.unify(how, left, right);
                }
            }
            _ => {
                self.commit();
                self.has_called = true;
                let mut call = vec![self.expression(predicate)];
                call.extend(arguments.iter().map(|argument| self.term(argument)));
                self.steps.push(Step::Call(call, goal.span));
            }
        }
        Ok(())
    }

    /// Unifying with a variable that is used here for the first time only gives a term a name.
    fn alias(&mut self, variable: &Term, term: &Term) -> bool {
        let is_new = |name: &&Name| {
            !self.known.contains(*name)
                && terms::symbols(std::slice::from_ref(term)).all(|other| other != *name)
        };
        let Some(name) = terms::as_variable(variable).filter(is_new) else { return false };
        let value = self.term(term);
        self.known.insert(name.clone());
        self.steps.push(Step::Bind(name.clone(), value));
        true
    }

    /// A variable or `_`, made if this is its first use.
    fn variable(&mut self, variable: &Term) -> Term {
        let new = helper("$newVariable", [self.frame.query.clone()]);
        let Some(name) = terms::as_variable(variable) else { return self.name("Any", new) };
        if self.known.insert(name.clone()) {
            self.steps.push(Step::Bind(name.clone(), new));
        }
        variable.clone()
    }

    /// A term of a goal: lists hold variables as they are, and a call gets their values.
    fn term(&mut self, term: &Term) -> Term {
        let (items, end) = terms::cons_items(term);
        let items: Vec<_> = items.into_iter().map(|item| self.term(item)).collect();
        let end = if end.is_symbol("_") {
            helper("$newVariable", [self.frame.query.clone()])
        } else if terms::as_variable(end).is_some() {
            self.variable(end)
        } else {
            self.expression(end)
        };
        terms::cons_form(items.into_iter(), end)
    }

    fn expression(&mut self, code: &Term) -> Term {
        let code = terms::rewrite(code, |part| match part.as_call() {
            Some(("receive", [received])) => Some(received.clone()),
            _ => None,
        });
        replace_free(&code, &mut |variable, depth| {
            let variable = self.variable(variable);
            match depth {
                Depth::Variable => variable,
                Depth::Outermost => helper("$deref", [variable]),
                Depth::Whole => helper("$withValues", [variable]),
            }
        })
    }
}

fn is_unbound(term: Term) -> Term {
    test("$isLogicVariable", [term])
}

fn is_callable(predicate: &Term) -> bool {
    let is_name = predicate.as_symbol().is_some_and(|name| name != "cons");
    is_name || predicate.as_list().is_some_and(|items| !items.is_empty())
}

fn built_in_terms(name: &str) -> Option<usize> {
    match name {
        "call" | "return" | "var?" | "when" => Some(1),
        "bind" | "is" | "is!" => Some(2),
        "findall" => Some(3),
        _ => None,
    }
}

/// `fork` is a predicate of one list, which may be written without its brackets.
fn with_listed_forks(goal: &Term) -> Term {
    terms::rewrite(goal, |part| match part.as_call() {
        Some(("fork", goals)) if goals.len() != 1 => {
            Some(Term::call("fork", [list_of(goals.iter().cloned())]).at(part.span))
        }
        _ => None,
    })
}

/// A list that is better unified as a whole than taken apart by code of its own.
fn is_long_constant(pattern: &Term) -> bool {
    const SHORT: usize = 3;
    let mut pairs = 0;
    let is_constant =
        terms::parts(std::slice::from_ref(pattern)).all(|part| match part.as_call() {
            Some(("cons", [_, _])) => {
                pairs += 1;
                true
            }
            _ if part.as_list().is_some() => part.is_nil(),
            _ => terms::as_variable(part).is_none() && !part.is_symbol("_"),
        });
    is_constant && pairs > SHORT
}

fn not_a_term(pattern: &Term) -> Diagnostic {
    Diagnostic::error(pattern.span, "the head of a clause cannot hold a call")
        .help("write a list in square brackets, or compute in the body with `is`")
}
