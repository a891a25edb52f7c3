//! `defprolog` and `prolog?`. A predicate is one function that tries its clauses in turn:
//!
//! ```text
//! (define p  Term Query From _ Next ->
//!   (let Mark (enter Query)
//!     (kl.attempt
//!       (if (and (<= From 0) HEAD) (do (choose-clause Query Mark (fn p) 1 Next Term) BODY) (kl.next))
//!       (do (unbind-to Query Mark) LAST-CLAUSE))))
//! ```

use std::hash::{DefaultHasher, Hash, Hasher};

use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Diagnostic, Name, Span, count};
use rustc_hash::FxHashSet;

use super::clause::{Builder, Frame, without_modes};
use super::{Names, helper, list_of, quoted, test};
use crate::define;
use crate::terms::{self, Fresh, bind};

/// A predicate with more facts than this, and no rules, is an indexed table rather than code.
const LONGEST_COMPILED_TABLE: usize = 32;

struct Clause<'a> {
    head: &'a [Term],
    goals: &'a [Term],
    span: Span,
}

fn clauses<'a>(items: &'a [Term], form: &Term) -> Result<Vec<Clause<'a>>, Diagnostic> {
    const USAGE: &str = "a clause is `Terms ... <-- Goals ...;`";
    let mut clauses: Vec<Clause> = Vec::new();
    for items in items.split_inclusive(|item| item.is_symbol(";")) {
        let span = define::extent(items, form);
        let wrong = |message: &str| Diagnostic::error(span, message).help(USAGE);
        let Some(arrow) = items.iter().position(|item| item.is_symbol("<--")) else {
            return Err(wrong("this clause has no `<--`"));
        };
        let (head, goals) = (&items[..arrow], &items[arrow + 1..]);
        let goals = match goals.split_last() {
            Some((end, goals)) if end.is_symbol(";") => goals,
            _ => return Err(wrong("this clause does not end with `;`")),
        };
        if let Some(first) = clauses.first().filter(|first| first.head.len() != arrow) {
            let message = format!("this clause has {}", count(arrow, "term"));
            let label = format!("the first clause has {}", first.head.len());
            return Err(Diagnostic::error(span, message).label(first.span, label));
        }
        clauses.push(Clause { head, goals, span });
    }
    if clauses.is_empty() {
        return Err(Diagnostic::error(form.span, "this predicate has no clauses").help(USAGE));
    }
    Ok(clauses)
}

pub(super) fn defprolog(form: &Term, _: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let names = &mut Names::avoiding(form);
    let heading = define::heading(form)?;
    let clauses = clauses(heading.body, form)?;
    let predicate = Predicate::new(heading.name, &clauses, names);
    let body = match predicate.table(form) {
        Some(table) => table,
        None => predicate.code(names)?,
    };
    let title = Term::symbol(heading.name.clone()).at(heading.name_span);
    let items = [title].into_iter().chain(predicate.parameters());
    Ok(Some(Term::call("define", items.chain([Term::symbol("->"), body]))))
}

/// `(shen.clause Terms ... <-- Goals ...;)` is the function of a predicate with that one clause.
pub(super) fn anonymous_clause(form: &Term, _: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let names = &mut Names::avoiding(form);
    let clauses = clauses(form.as_call().map_or(&[], |(_, items)| items), form)?;
    if let Some(second) = clauses.get(1) {
        return Err(Diagnostic::error(second.span, "only one clause can be asserted at a time"));
    }
    let name = Name::from("an asserted clause");
    let predicate = Predicate::new(&name, &clauses, names);
    let body = predicate.code(names)?;
    Ok(Some(Term::call("/.", predicate.parameters().chain([body]))))
}

pub(super) fn query(form: &Term, _: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let names = &mut Names::avoiding(form);
    let goals = form.as_call().map_or(&[][..], |(_, goals)| goals);
    let query = names.variable("Query");
    let frame = Frame { query: Term::symbol(query.clone()), barrier: Term::nil(), next: None };
    let mut builder = Builder::new(&frame, names, None);
    for part in terms::parts(goals) {
        if let Some(("receive", received)) = part.as_call() {
            builder.receive(terms::symbols(received));
        }
    }
    let start = Term::call("freeze", [builder.body(goals)?]);
    let search = Term::call("kl.call", [Term::text("$solve"), frame.query.clone(), start]);
    Ok(Some(bind(&query, helper("$newQuery", []), search)))
}

struct Predicate<'a> {
    name: &'a Name,
    clauses: &'a [Clause<'a>],
    terms: Vec<Name>,
    query: Term,
    /// The number of the clause to start at.
    from: Term,
    unused: Term,
    next: Term,
}

impl<'a> Predicate<'a> {
    fn new(name: &'a Name, clauses: &'a [Clause<'a>], names: &mut Names) -> Predicate<'a> {
        let terms = clauses[0].head.iter().map(|_| names.variable("Term")).collect();
        let [query, from, unused, next] =
            ["Query", "From", "Unused", "Next"].map(|hint| Term::symbol(names.variable(hint)));
        Predicate { name, clauses, terms, query, from, unused, next }
    }

    fn terms(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().cloned().map(Term::symbol)
    }

    fn parameters(&self) -> impl Iterator<Item = Term> {
        self.terms().chain([&self.query, &self.from, &self.unused, &self.next].map(Term::clone))
    }

    fn table(&self, form: &Term) -> Option<Term> {
        fn data(term: &Term) -> Option<Term> {
            let (items, end) = terms::cons_items(term);
            let end = (end.is_nil() || end.as_list().is_none()).then(|| quoted(end))?;
            let items = items.into_iter().map(data).collect::<Option<Vec<_>>>()?;
            Some(terms::cons_form(items.into_iter(), end))
        }
        let row = |clause: &Clause| {
            let terms = clause.head.iter().map(data).collect::<Option<Vec<_>>>()?;
            clause.goals.is_empty().then(|| list_of(terms))
        };
        if self.clauses.len() <= LONGEST_COMPILED_TABLE {
            return None;
        }
        let rows = list_of(self.clauses.iter().map(row).collect::<Option<Vec<_>>>()?);
        let mut version = DefaultHasher::new();
        form.to_string().hash(&mut version);
        let version = format!("{:016x}", version.finish());
        let texts = ["$searchFacts", self.name, &version].map(Term::text);
        let rest = [Term::call("freeze", [rows]), list_of(self.terms())];
        let control = [self.query.clone(), self.next.clone()];
        Some(Term::call("kl.call", texts.into_iter().chain(rest).chain(control)))
    }

    fn code(&self, names: &mut Names) -> Result<Term, Diagnostic> {
        let (mark, barrier) = (names.variable("Mark"), names.variable("Choices"));
        let frame = Frame {
            query: self.query.clone(),
            barrier: Term::symbol(barrier.clone()),
            next: Some(self.next.clone()),
        };
        let deciders = self.deciders();
        let mut attempts = Vec::new();
        for (index, clause) in self.clauses.iter().enumerate() {
            let is_last = index + 1 == self.clauses.len();
            let choice = (!is_last).then(|| self.choice(index, &mark, deciders[index]));
            let mut builder = Builder::new(&frame, names, choice);
            if !is_last {
                builder.require(Term::call("<=", [self.from.clone(), Term::number(index as f64)]));
            }
            if index > 0 {
                builder.run(helper("$unbindTo", [self.query.clone(), Term::symbol(mark.clone())]));
            }
            for (pattern, term) in clause.head.iter().zip(self.terms()) {
                builder.head_term(pattern, term)?;
            }
            attempts.push(terms::placed(&builder.body(clause.goals)?, clause.span));
        }
        let mut code = if attempts.len() == 1 {
            attempts.remove(0)
        } else {
            Term::call("kl.attempt", attempts)
        };
        if terms::symbols(std::slice::from_ref(&code)).any(|name| *name == barrier) {
            code = bind(&barrier, helper("$choices", [self.query.clone()]), code);
        }
        for (position, name) in self.terms.iter().enumerate().rev() {
            if self.clauses.iter().any(|clause| shape(&clause.head[position]).is_some()) {
                code = bind(name, helper("$deref", [Term::symbol(name.clone())]), code);
            }
        }
        let enter = helper("$enterPredicate", [self.query.clone(), Term::text(self.name.as_str())]);
        Ok(bind(&mark, enter, code))
    }

    /// The code that leaves a choice point for the clauses after this one.
    fn choice(&self, index: usize, mark: &Name, decider: Option<usize>) -> Term {
        let predicate = Term::call("kl.function", [Term::symbol(self.name.clone())]);
        let from = Term::number((index + 1) as f64);
        let control = [self.query.clone(), Term::symbol(mark.clone()), predicate, from];
        let arguments = control.into_iter().chain([self.next.clone()]).chain(self.terms());
        let choose = helper("$chooseClause", arguments);
        let Some(position) = decider else { return choose };
        let was_unbound = test("$isLogicVariable", [Term::symbol(self.terms[position].clone())]);
        Term::call("if", [was_unbound, choose, Term::nil()])
    }

    /// For each clause, a position at which no later clause can match a value that this one does.
    fn deciders(&self) -> Vec<Option<usize>> {
        let mut deciders = vec![None; self.clauses.len()];
        for position in (0..self.terms.len()).rev() {
            let mut later = FxHashSet::default();
            for (clause, decider) in self.clauses.iter().zip(&mut deciders).rev() {
                let Some(shape) = shape(&clause.head[position]) else { break };
                if later.insert(shape) {
                    *decider = Some(position);
                }
            }
        }
        deciders
    }
}

/// Patterns of different shapes match no value in common. A variable has none.
fn shape(pattern: &Term) -> Option<String> {
    let (pattern, _) = without_modes(pattern);
    match &pattern.kind {
        TermKind::Symbol(name) if terms::is_variable(name) || name == "_" => None,
        TermKind::List(items) if !items.is_empty() => Some("pair".into()),
        TermKind::Symbol(name) => Some(format!("'{name}")),
        TermKind::Number(number) => Some((number + 0.0).to_string()),
        _ => Some(pattern.to_string()),
    }
}
