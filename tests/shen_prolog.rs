//! Random Prolog programs give the solutions, in order, that a naive interpreter finds.

mod support;

use std::fmt::{self, Display, Write};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use support::{ENGINES, Folder};

/// The variables of each clause and query.
const NAMES: [&str; 3] = ["X", "Y", "Z"];

#[derive(Clone, Debug)]
enum Term {
    Variable(usize),
    Atom(&'static str),
    Pair(Box<[Term; 2]>),
    /// `(+ T)` if it may bind, and otherwise `(- T)`.
    Mode(bool, Box<Term>),
}

/// A predicate, by its number, and two terms.
type Call = (usize, [Term; 2]);

#[derive(Clone, Debug)]
enum Goal {
    Cut,
    Unify([Term; 2]),
    IsUnbound(Term),
    Call(Call),
    Fork([Call; 2]),
    Not(Call),
}

type Clause = ([Term; 2], Vec<Goal>);

fn term(has_modes: bool) -> BoxedStrategy<Term> {
    let atom = prop::sample::select(&["a", "b", "1", "[]"][..]).prop_map(Term::Atom);
    let leaf = prop_oneof![2 => (0..NAMES.len()).prop_map(Term::Variable), 1 => atom];
    let tree = leaf.prop_recursive(3, 6, 2, move |part| {
        let pair = [part.clone(), part.clone()].prop_map(|parts| Term::Pair(parts.into()));
        let mode = (any::<bool>(), part).prop_map(|(binds, part)| Term::Mode(binds, part.into()));
        if has_modes { prop_oneof![2 => pair, 1 => mode].boxed() } else { pair.boxed() }
    });
    prop_oneof![(0..NAMES.len()).prop_map(Term::Variable), tree].boxed()
}

fn call(predicates: usize) -> BoxedStrategy<Call> {
    (0..predicates, [term(false), term(false)]).boxed()
}

/// It calls only earlier predicates, so every search ends.
fn predicate(earlier: usize) -> impl Strategy<Value = Vec<Clause>> {
    let mut goal = prop_oneof![
        Just(Goal::Cut),
        [term(false), term(false)].prop_map(Goal::Unify),
        term(false).prop_map(Goal::IsUnbound),
    ]
    .boxed();
    if earlier > 0 {
        let fork = [call(earlier), call(earlier)].prop_map(Goal::Fork);
        let (plain, not) = (call(earlier).prop_map(Goal::Call), call(earlier).prop_map(Goal::Not));
        goal = prop_oneof![4 => goal, 5 => plain, 1 => fork, 1 => not].boxed();
    }
    prop::collection::vec(([term(true), term(true)], prop::collection::vec(goal, 0..4)), 1..5)
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Variable(index) => out.write_str(NAMES[*index]),
            Term::Atom(text) => out.write_str(text),
            Term::Pair(parts) => write!(out, "[{} | {}]", parts[0], parts[1]),
            Term::Mode(binds, part) => write!(out, "({} {part})", if *binds { '+' } else { '-' }),
        }
    }
}

fn goal_text(prefix: &str, goal: &Goal) -> String {
    let call = |(number, [left, right]): &Call| format!("({prefix}{number} {left} {right})");
    match goal {
        Goal::Cut => "!".into(),
        Goal::Unify([left, right]) => format!("(is! {left} {right})"),
        Goal::IsUnbound(term) => format!("(var? {term})"),
        Goal::Call(own) => call(own),
        Goal::Fork([first, second]) => format!("(fork {} {})", call(first), call(second)),
        Goal::Not(own) => format!("(never {})", call(own)),
    }
}

/// The value of each variable made so far. Every alternative has its own copy.
#[derive(Clone)]
struct State(Vec<Option<Term>>);

impl State {
    fn value(&self, term: &Term) -> Term {
        match term {
            Term::Variable(index) if let Some(value) = &self.0[*index] => self.value(value),
            Term::Pair(parts) => Term::Pair(parts.each_ref().map(|part| self.value(part)).into()),
            Term::Mode(_, part) => self.value(part),
            _ => term.clone(),
        }
    }

    fn unify(&mut self, pattern: &Term, term: &Term, binds: bool) -> bool {
        match (pattern, self.value(term)) {
            (Term::Mode(binds, part), term) => self.unify(part, &term, *binds),
            (Term::Variable(index), term) => match (self.value(pattern), term) {
                (Term::Variable(own), Term::Variable(other)) if own == other => true,
                (Term::Variable(own), term) => self.bind(own, term),
                (value, term) => self.0[*index].is_some() && self.unify(&value, &term, true),
            },
            (_, Term::Variable(index)) => binds && self.bind(index, self.value(pattern)),
            (Term::Atom(own), Term::Atom(other)) => *own == other,
            (Term::Pair(own), Term::Pair(other)) => {
                self.unify(&own[0], &other[0], binds) && self.unify(&own[1], &other[1], binds)
            }
            _ => false,
        }
    }

    fn bind(&mut self, index: usize, value: Term) -> bool {
        fn holds(term: &Term, index: usize) -> bool {
            match term {
                Term::Pair(parts) => parts.iter().any(|part| holds(part, index)),
                _ => matches!(term, Term::Variable(own) if *own == index),
            }
        }
        let is_finite = !holds(&value, index);
        self.0[index] = is_finite.then_some(value);
        is_finite
    }
}

/// The term with the variables of a clause that were made at `base`.
fn renamed(term: &Term, base: usize) -> Term {
    match term {
        Term::Variable(index) => Term::Variable(base + index),
        Term::Atom(_) => term.clone(),
        Term::Pair(parts) => Term::Pair(parts.each_ref().map(|part| renamed(part, base)).into()),
        Term::Mode(binds, part) => Term::Mode(*binds, renamed(part, base).into()),
    }
}

fn solve(
    program: &[Vec<Clause>],
    (number, terms): &Call,
    base: usize,
    state: &State,
) -> Vec<State> {
    let mut solutions = Vec::new();
    for (head, goals) in &program[*number] {
        let (mut state, own) = (state.clone(), state.0.len());
        state.0.resize(own + NAMES.len(), None);
        let mut pairs = head.iter().zip(terms);
        if !pairs.all(|(left, right)| state.unify(&renamed(left, own), &renamed(right, base), true))
        {
            continue;
        }
        let (mut states, mut is_cut) = (vec![state], false);
        for goal in goals {
            if let Goal::Cut = goal {
                is_cut |= !states.is_empty();
                states.truncate(1);
            }
            states = states.into_iter().flat_map(|state| step(program, goal, own, state)).collect();
        }
        solutions.extend(states);
        if is_cut {
            break;
        }
    }
    solutions
}

fn step(program: &[Vec<Clause>], goal: &Goal, base: usize, mut state: State) -> Vec<State> {
    let holds = match goal {
        Goal::Call(call) => return solve(program, call, base, &state),
        Goal::Fork(calls) => {
            return calls.iter().flat_map(|call| solve(program, call, base, &state)).collect();
        }
        Goal::Cut => true,
        Goal::Unify([left, right]) => {
            state.unify(&renamed(left, base), &renamed(right, base), true)
        }
        Goal::IsUnbound(term) => matches!(state.value(&renamed(term, base)), Term::Variable(_)),
        Goal::Not(call) => solve(program, call, base, &state).is_empty(),
    };
    if holds { vec![state] } else { Vec::new() }
}

/// As `shape` in the prelude prints it.
fn shape(term: &Term) -> String {
    match term {
        Term::Pair(parts) => format!("({}.{})", shape(&parts[0]), shape(&parts[1])),
        Term::Atom(text) => text.to_string(),
        _ => "_".into(),
    }
}

const PRELUDE: &str = r#"
(defprolog never Goal <-- (call Goal) ! (when false); _ <--;)
(define shape
  [X | Y] -> (make-string "(~A.~A)" (shape X) (shape Y))
  X -> (make-string "~A" X) where (or (symbol? X) (number? X) (empty? X))
  _ -> "_")
(define note Terms -> (do (output "~A " (shape Terms)) false))
"#;

#[test]
fn random_programs_agree_with_a_naive_interpreter() {
    let mut runner = TestRunner::deterministic();
    let strategy = ((0..4).map(predicate).collect::<Vec<_>>(), prop::collection::vec(call(4), 8));
    let (mut source, mut expected, mut solutions) = (PRELUDE.to_owned(), String::new(), 0);
    for serial in 0..100 {
        let (program, queries) = strategy.new_tree(&mut runner).unwrap().current();
        let prefix = format!("p{serial}-");
        for (number, clauses) in program.iter().enumerate() {
            write!(source, "(defprolog {prefix}{number}").unwrap();
            for ([left, right], goals) in clauses {
                let goals: Vec<_> = goals.iter().map(|goal| goal_text(&prefix, goal)).collect();
                write!(source, " {left} {right} <-- {};", goals.join(" ")).unwrap();
            }
            source.push_str(")\n");
        }
        for query in queries {
            let goal = goal_text(&prefix, &Goal::Call(query.clone()));
            writeln!(source, "(prolog? {goal} (when (note [X Y | Z]))) (output \"{goal}~%\")")
                .unwrap();
            for state in solve(&program, &query, 0, &State(vec![None; NAMES.len()])) {
                let [x, y, z] = [0, 1, 2].map(|index| shape(&state.value(&Term::Variable(index))));
                write!(expected, "({x}.({y}.{z})) ").unwrap();
                solutions += 1;
            }
            writeln!(expected, "{goal}").unwrap();
        }
    }
    assert!(solutions > 300, "only {solutions} solutions: the programs test little");
    let folder = Folder::with(&[("main.shen", &source)]);
    for engine in ENGINES {
        let found = folder.polylisp(&["run", "--engine", engine, "main.shen"]).success();
        for (found, expected) in found.lines().zip(expected.lines()) {
            assert_eq!(found, expected, "on {engine}");
        }
        assert_eq!(found.lines().count(), expected.lines().count());
    }
}
