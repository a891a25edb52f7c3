//! Random KLambda programs, and an evaluator that says what each must do.

use std::fmt;
use std::rc::Rc;

#[derive(Clone)]
pub enum Term {
    Number(i64),
    Name(String),
    List(Vec<Term>),
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Number(number) => write!(out, "{number}"),
            Term::Name(name) => out.write_str(name),
            Term::List(items) => {
                write!(out, "({})", items.iter().map(Term::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

fn name(name: &str) -> Term {
    Term::Name(name.into())
}

fn call<const N: usize>(head: &str, arguments: [Term; N]) -> Term {
    Term::List([name(head)].into_iter().chain(arguments).collect())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Number,
    Boolean,
    List,
    /// From a number to a number.
    Function,
}

pub struct Generator {
    state: u64,
    scope: Vec<(String, Sort)>,
    /// The functions so far, each of a count and a number, with what they give.
    pub functions: Vec<(String, Sort, Term)>,
    serial: i64,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        Generator { state: seed, scope: Vec::new(), functions: Vec::new(), serial: 0 }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % limit
    }

    fn fresh(&mut self) -> i64 {
        self.serial += 1;
        self.serial
    }

    /// Adds a function that calls itself: in tail position, under a `cons`, or as an operand.
    pub fn define(&mut self) -> Term {
        let title = format!("f{}", self.fresh());
        let sort = [Sort::Number, Sort::Boolean, Sort::List][self.below(3)];
        self.scope = vec![("N".into(), Sort::Number), ("X".into(), Sort::Number)];
        let again =
            call(&title, [call("-", [name("N"), Term::Number(1)]), self.term(Sort::Number, 2)]);
        let again = match (sort, self.below(3)) {
            (_, 0) => call("do", [self.term(Sort::Number, 2), again]),
            (Sort::List, _) => call("cons", [self.term(Sort::Number, 2), again]),
            (Sort::Boolean, _) => call("or", [self.term(Sort::Boolean, 2), again]),
            _ => call("+", [again, self.term(Sort::Number, 2)]),
        };
        let body = call("if", [call("<", [name("N"), Term::Number(1)]), self.term(sort, 3), again]);
        self.functions.push((title.clone(), sort, body.clone()));
        call("defun", [name(&title), Term::List(vec![name("N"), name("X")]), body])
    }

    pub fn expression(&mut self) -> Term {
        self.scope.clear();
        let sort = [Sort::Number, Sort::Boolean, Sort::List][self.below(3)];
        self.term(sort, 5)
    }

    fn binding(&mut self, sort: Sort, body: impl FnOnce(&mut Self) -> Term) -> (Term, Term) {
        // Few names, so that some hide others.
        let variable = format!("V{}", self.below(4));
        let outer = self.scope.clone();
        self.scope.retain(|(own, _)| *own != variable);
        self.scope.push((variable.clone(), sort));
        let body = body(self);
        self.scope = outer;
        (name(&variable), body)
    }

    fn leaf(&mut self, sort: Sort) -> Term {
        let own: Vec<String> =
            self.scope.iter().filter(|it| it.1 == sort).map(|it| it.0.clone()).collect();
        if !own.is_empty() && self.below(4) > 0 {
            return name(&own[self.below(own.len())]);
        }
        match sort {
            Sort::Number => Term::Number(self.below(9) as i64),
            Sort::Boolean => name(["true", "false"][self.below(2)]),
            Sort::List => call("cons", [Term::Number(7), Term::List(Vec::new())]),
            Sort::Function => call("+", [Term::Number(2)]),
        }
    }

    fn term(&mut self, sort: Sort, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(sort) };
        match self.below(20) {
            0..=3 => call("tick", [Term::Number(self.fresh()), self.term(sort, depth)]),
            4 | 5 => call(
                "if",
                [self.term(Sort::Boolean, depth), self.term(sort, depth), self.term(sort, depth)],
            ),
            6 | 7 => {
                let bound =
                    [Sort::Number, Sort::Boolean, Sort::List, Sort::Function][self.below(4)];
                let value = self.term(bound, depth);
                let (variable, body) = self.binding(bound, |this| this.term(sort, depth));
                call("let", [variable, value, body])
            }
            8 => call("do", [self.term(Sort::Number, depth), self.term(sort, depth)]),
            9 => {
                let risk = call(
                    "if",
                    [self.term(Sort::Boolean, depth), self.failure(), self.term(sort, depth)],
                );
                call("trap-error", [risk, call("lambda", [name("E"), self.term(sort, depth)])])
            }
            10 => {
                let clause = |this: &mut Self| {
                    Term::List(vec![
                        this.term(Sort::Boolean, depth / 2),
                        this.term(sort, depth / 2),
                    ])
                };
                let mut items = vec![name("cond")];
                items.extend((0..[2, 8][self.below(2)]).map(|_| clause(self)));
                items.push(Term::List(vec![name("true"), self.term(sort, depth)]));
                Term::List(items)
            }
            11 => {
                let join = name(&format!("K{}", self.fresh()));
                let jump = call("thaw", [join.clone()]);
                let inner = call(
                    "if",
                    [self.term(Sort::Boolean, depth), jump.clone(), self.term(sort, depth)],
                );
                let body = call("if", [self.term(Sort::Boolean, depth), inner, jump]);
                call("let", [join, call("freeze", [self.term(sort, depth)]), body])
            }
            12 => call("thaw", [call("freeze", [self.term(sort, depth)])]),
            13 if self.functions.iter().any(|it| it.1 == sort) => {
                let fitting: Vec<String> = self
                    .functions
                    .iter()
                    .filter(|it| it.1 == sort)
                    .map(|it| it.0.clone())
                    .collect();
                let chosen = &fitting[self.below(fitting.len())];
                call(chosen, [Term::Number(self.below(3) as i64), self.term(Sort::Number, depth)])
            }
            _ => self.operation(sort, depth),
        }
    }

    fn failure(&mut self) -> Term {
        match self.below(3) {
            0 => call("fail", [Term::Number(self.fresh())]),
            1 => call(
                "+",
                [Term::Number(1), call("tick", [Term::Number(self.fresh()), name("pear")])],
            ),
            _ => call("hd", [Term::List(Vec::new())]),
        }
    }

    fn operation(&mut self, sort: Sort, depth: usize) -> Term {
        let choice = self.below(5);
        let mut of = |sort| self.term(sort, depth);
        match (sort, choice) {
            (Sort::Number, 0) => call("+", [of(Sort::Number), of(Sort::Number)]),
            (Sort::Number, 1) => call("-", [of(Sort::Number), of(Sort::Number)]),
            (Sort::Number, 2) => call("hd", [of(Sort::List)]),
            (Sort::Number, _) => Term::List(vec![of(Sort::Function), of(Sort::Number)]),
            (Sort::Boolean, 0) => call("<", [of(Sort::Number), of(Sort::Number)]),
            (Sort::Boolean, 1) => call("and", [of(Sort::Boolean), of(Sort::Boolean)]),
            (Sort::Boolean, 2) => call("or", [of(Sort::Boolean), of(Sort::Boolean)]),
            (Sort::Boolean, 3) => call("=", [of(Sort::List), of(Sort::List)]),
            (Sort::Boolean, _) => call("cons?", [of(Sort::List)]),
            (Sort::List, 0) => call("tl", [of(Sort::List)]),
            (Sort::List, _) => call("cons", [of(Sort::Number), of(Sort::List)]),
            (Sort::Function, 0) => call("+", [of(Sort::Number)]),
            (Sort::Function, _) => {
                let (variable, body) =
                    self.binding(Sort::Number, |this| this.term(Sort::Number, depth));
                call("lambda", [variable, body])
            }
        }
    }
}

#[derive(Clone)]
enum Value<'a> {
    Number(i64),
    Symbol(&'a str),
    List(Vec<i64>),
    Adder(i64),
    Closure(Option<&'a str>, &'a Term, Scope<'a>),
}

type Scope<'a> = Rc<Vec<(&'a str, Value<'a>)>>;

fn extended<'a>(scope: &Scope<'a>, name: &'a str, value: Value<'a>) -> Scope<'a> {
    Rc::new(scope.iter().cloned().chain([(name, value)]).collect())
}

/// Evaluates as the manual says, in the simplest way. `None` is an error.
pub struct Evaluator<'a> {
    functions: &'a [(String, Sort, Term)],
    ticks: String,
}

impl<'a> Evaluator<'a> {
    /// Each tick, and then the value or `error`.
    pub fn line(generator: &'a Generator, term: &'a Term) -> String {
        let mut evaluator = Evaluator { functions: &generator.functions, ticks: String::new() };
        let shown = match evaluator.eval(term, &Scope::default()) {
            Some(Value::Number(number)) => number.to_string(),
            Some(Value::Symbol(name)) => name.into(),
            Some(Value::List(items)) => {
                format!("[{}]", items.iter().map(i64::to_string).collect::<Vec<_>>().join(" "))
            }
            _ => "error".into(),
        };
        evaluator.ticks + &shown
    }

    fn test(&mut self, term: &'a Term, scope: &Scope<'a>) -> Option<bool> {
        match self.eval(term, scope)? {
            Value::Symbol(name) => name.parse().ok(),
            _ => None,
        }
    }

    fn eval(&mut self, term: &'a Term, scope: &Scope<'a>) -> Option<Value<'a>> {
        let boolean = |truth| Some(Value::Symbol(if truth { "true" } else { "false" }));
        let find = |name: &str| scope.iter().rev().find(|it| it.0 == name).map(|it| it.1.clone());
        let (head, arguments) = match term {
            Term::Number(number) => return Some(Value::Number(*number)),
            Term::Name(name) => return find(name).or(Some(Value::Symbol(name))),
            Term::List(items) if items.is_empty() => return Some(Value::List(Vec::new())),
            Term::List(items) => (&items[0], &items[1..]),
        };
        let title = match head {
            Term::Name(name) if find(name).is_none() => name.as_str(),
            _ => "",
        };
        match (title, arguments) {
            ("if", [test, then, otherwise]) => {
                let chosen = if self.test(test, scope)? { then } else { otherwise };
                return self.eval(chosen, scope);
            }
            ("and", [left, right]) => {
                return boolean(self.test(left, scope)? && self.test(right, scope)?);
            }
            ("or", [left, right]) => {
                return boolean(self.test(left, scope)? || self.test(right, scope)?);
            }
            ("let", [Term::Name(variable), value, body]) => {
                let inner = extended(scope, variable, self.eval(value, scope)?);
                return self.eval(body, &inner);
            }
            ("lambda", [Term::Name(variable), body]) => {
                return Some(Value::Closure(Some(variable), body, scope.clone()));
            }
            ("freeze", [body]) => return Some(Value::Closure(None, body, scope.clone())),
            ("trap-error", [body, Term::List(handler)]) => {
                return self.eval(body, scope).or_else(|| self.eval(&handler[2], scope));
            }
            ("cond", clauses) => {
                for clause in clauses {
                    let Term::List(pair) = clause else { return None };
                    if self.test(&pair[0], scope)? {
                        return self.eval(&pair[1], scope);
                    }
                }
                return None;
            }
            _ => {}
        }
        let operands = (title.is_empty().then_some(head).into_iter()).chain(arguments);
        let values =
            operands.map(|operand| self.eval(operand, scope)).collect::<Option<Vec<_>>>()?;
        match (title, &values[..]) {
            ("tick", [Value::Number(serial), value]) => {
                self.ticks += &format!("{serial} ");
                Some(value.clone())
            }
            ("do", [_, value]) => Some(value.clone()),
            ("+", [Value::Number(a)]) => Some(Value::Adder(*a)),
            ("+", [Value::Number(a), Value::Number(b)])
            | ("", [Value::Adder(a), Value::Number(b)]) => Some(Value::Number(a + b)),
            ("-", [Value::Number(a), Value::Number(b)]) => Some(Value::Number(a - b)),
            ("<", [Value::Number(a), Value::Number(b)]) => boolean(a < b),
            ("=", [Value::List(a), Value::List(b)]) => boolean(a == b),
            ("cons?", [Value::List(items)]) => boolean(!items.is_empty()),
            ("cons", [Value::Number(head), Value::List(tail)]) => {
                Some(Value::List([&[*head], &tail[..]].concat()))
            }
            ("hd", [Value::List(items)]) => items.first().copied().map(Value::Number),
            ("tl", [Value::List(items)]) => items.get(1..).map(|tail| Value::List(tail.to_vec())),
            ("thaw", [Value::Closure(None, body, scope)]) => self.eval(body, scope),
            ("", [Value::Closure(Some(variable), body, scope), value]) => {
                self.eval(body, &extended(scope, variable, value.clone()))
            }
            (_, [count, value]) => {
                let (_, _, body) = self.functions.iter().find(|it| it.0 == title)?;
                self.eval(body, &Rc::new(vec![("N", count.clone()), ("X", value.clone())]))
            }
            _ => None,
        }
    }
}
