//! What each [`Node`] means, evaluated strictly from left to right.

use std::cell::Cell;
use std::rc::Rc;

use super::{Node, Program};

/// A value, or the number that was thrown.
type Outcome = Result<i64, i64>;

#[derive(Clone)]
struct Scope(Vec<(&'static str, Rc<Cell<i64>>)>);

impl Scope {
    fn with(&self, name: &'static str, value: i64) -> Scope {
        Scope([&self.0[..], &[(name, Rc::new(Cell::new(value)))]].concat())
    }

    fn cell(&self, name: &str) -> &Cell<i64> {
        &self.0.iter().rfind(|(bound, _)| *bound == name).unwrap().1
    }
}

pub struct Machine {
    trace: Vec<String>,
    object: [i64; 2],
}

impl Machine {
    /// The line that the program prints.
    pub fn run(program: &Program) -> String {
        let mut machine = Machine { trace: Vec::new(), object: [3, 4] };
        let scope = Scope(Vec::new()).with("a", 1).with("b", 2).with("c", 3);
        let ending = Node::Mix(Box::new(["a", "b", "c"].map(Node::Read)));
        let whole =
            [Node::Note(Box::new(Node::Begin(program.0.clone()))), Node::Note(Box::new(ending))];
        if let Err(thrown) = machine.eval(&Node::Begin(whole.into()), &scope) {
            machine.trace.push(format!("!{thrown}"));
        }
        machine.trace.join(" ")
    }

    fn note(&mut self, value: i64) -> i64 {
        self.trace.push(value.to_string());
        value
    }

    fn eval(&mut self, node: &Node, scope: &Scope) -> Outcome {
        let mut eval = |node: &Node| self.eval(node, scope);
        Ok(match node {
            Node::Number(number) => *number,
            Node::Read(name) => scope.cell(name).get(),
            Node::Step(name) => scope.cell(name).replace(scope.cell(name).get() + 1),
            Node::Store { adds, key, value } => {
                let key = eval(key)?.rem_euclid(2) as usize;
                let old = if *adds { self.object[key] } else { 0 };
                self.object[key] = old + self.eval(value, scope)? % 9;
                self.object[key]
            }
            Node::Fetch(key) => {
                let key = eval(key)?.rem_euclid(2) as usize;
                self.object[key]
            }
            Node::Set { name, adds, value } => {
                let new =
                    if *adds { scope.cell(name).get() + eval(value)? % 9 } else { eval(value)? };
                scope.cell(name).set(new);
                new
            }
            Node::Define(value) => eval(value)? + 1,
            Node::Note(value) => eval(value).map(|value| self.note(value))?,
            Node::Mix(it) => {
                let sum = eval(&it[0])? + 3 * eval(&it[1])? + 5 * eval(&it[2])?;
                self.note(sum % 97)
            }
            Node::Subtract(it) => eval(&it[0])? - eval(&it[1])?,
            Node::Rising(it) => {
                let (first, second) = (eval(&it[0])?, eval(&it[1])?);
                (first <= second && second <= eval(&it[2])?).into()
            }
            Node::And(it) => match eval(&it[0])? {
                0 => 0,
                _ => eval(&it[1])?,
            },
            Node::Or(it) => match eval(&it[0])? {
                0 => eval(&it[1])?,
                value => value,
            },
            Node::If(it) => {
                let branch = if eval(&it[0])? != 0 { &it[1] } else { &it[2] };
                eval(branch)?
            }
            Node::Begin(all) => all.iter().try_fold(0, |_, node| eval(node))?,
            Node::Pick(it) => (eval(&it[0])?, eval(&it[1])?).0,
            Node::Let([first, second], it) => {
                let inner = scope.with(first, eval(&it[0])?).with(second, eval(&it[1])?);
                self.eval(&it[2], &inner)?
            }
            Node::Apply(name, it) => {
                let inner = scope.with(name, eval(&it[1])?);
                self.eval(&it[0], &inner)?
            }
            Node::Delayed(name, it) => {
                let rounds = [0, 1].map(|round| scope.with(name, round));
                rounds.iter().try_for_each(|round| self.eval(&it[1], round).map(drop))?;
                self.eval(&it[0], &rounds[0])? - self.eval(&it[0], &rounds[1])?
            }
            Node::While(it) => [0, 1, 0, 1, 0]
                .iter()
                .try_for_each(|&part| eval(&it[part]).map(drop))
                .map(|()| 3)?,
            Node::Recur(it) => {
                let mut round =
                    scope.with("a", scope.cell("a").get()).with("b", scope.cell("b").get());
                for _ in 0..2 {
                    round = scope
                        .with("a", self.eval(&it[1], &round)?)
                        .with("b", self.eval(&it[2], &round)?);
                }
                self.eval(&it[0], &round)?
            }
            Node::Throw(value) => return Err(eval(value)?),
            Node::Attempt(it) => {
                let outcome = eval(&it[0]).or_else(|thrown| Ok(thrown - eval(&it[1])?));
                eval(&it[2])?;
                return outcome;
            }
        })
    }
}
