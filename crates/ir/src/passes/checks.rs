//! Drops the run-time checks and conversions that literals, results, and earlier checks and tests
//! have proved needless.

use rustc_hash::FxHashMap;

use super::definitions::diverges;
use crate::{
    BinaryOp, Constant, Expr, Kind, LogicalOp, Module, Statement, UnaryOp, Usage, Var, Variables,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    Text,
    Symbol,
    /// An instance of the class that is this helper.
    Instance(&'static str),
}

impl Type {
    const PRIMITIVE: [(&str, Type); 3] =
        [("number", Type::Number), ("string", Type::Text), ("symbol", Type::Symbol)];

    /// Whether a value has this type, in the words that the pass learns from.
    pub fn test(self, value: Expr) -> Expr {
        match self {
            Type::Number => value.has_type("number"),
            Type::Text => value.has_type("string"),
            Type::Symbol => value.has_type("symbol"),
            Type::Instance(class) => value.binary(BinaryOp::InstanceOf, Expr::helper(class)),
        }
    }
}

/// A helper that gives back its one argument if that has a type, and otherwise throws.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub helper: &'static str,
    pub passes: Type,
}

impl Check {
    /// The check that an expression is, and its operand.
    pub(super) fn of<'a>(expr: &'a Expr, checks: &[Check]) -> Option<(Check, &'a Expr)> {
        let (helper, [operand]) = helper_call(expr)? else { return None };
        Some((*checks.iter().find(|check| check.helper == helper)?, operand))
    }
}

/// What a dialect knows about its runtime.
pub struct Typing<'a> {
    pub checks: &'a [Check],
    /// The type of what a helper returns.
    pub result: &'a dyn Fn(&str) -> Option<Type>,
    /// Properties that keep their value, so that what is known of `x.key` lasts.
    pub fixed_properties: &'a [&'a str],
    /// A helper that is `===` when either operand is a primitive.
    pub equality: &'a str,
    /// A helper that makes the dialect's boolean from JavaScript's, and one that undoes it.
    pub booleans: (&'a str, &'a str),
}

/// Also, a small top-level function that calls itself with numbers gets a twin without the checks,
/// for every round but the first: an engine keeps the numbers of a loop unboxed only if it never
/// has to ask what they are.
///
/// `finish` gets each statement afterwards, which spares a large module another trip through memory.
pub fn drop_checks(module: &mut Module, typing: &Typing, mut finish: impl FnMut(&mut Expr)) {
    let mut pass = Pass {
        typing,
        usage: Usage::of(module),
        subjects: vec![Subject::default()],
        subject_of: vec![UNKNOWN; module.variables.count()],
        learned: Vec::new(),
        recursion: None,
    };
    for mut statement in std::mem::take(&mut module.body) {
        let defined = statement.as_definition().map(|(var, f)| (var, f.parameters.len()));
        pass.recursion = defined.map(|(var, arity)| (var, vec![true; arity], false));
        pass.visit(&mut statement.expr);
        let twin = pass.twin(&mut statement, &mut module.variables);
        finish(&mut statement.expr);
        module.body.push(statement);
        if let Some((var, mut function)) = twin {
            finish(&mut function);
            module.hoisted.push(var);
            module.body.push(Statement::definition(var, function));
        }
    }
}

/// A value that facts are about: an index into [`Pass::subjects`].
type Id = usize;
type Facts = Vec<(Id, Type)>;

/// The subject that nothing is ever known about.
const UNKNOWN: Id = 0;

#[derive(Default)]
struct Subject {
    known: Option<Type>,
    /// By index in [`Typing::fixed_properties`].
    properties: Vec<Id>,
    /// It is a variable that now holds JavaScript's boolean, where it held the dialect's.
    is_unwrapped: bool,
}

struct Pass<'a> {
    typing: &'a Typing<'a>,
    usage: Usage,
    subjects: Vec<Subject>,
    subject_of: Vec<Id>,
    /// The facts that hold only on the way here, in order.
    learned: Facts,
    /// The function being defined, which arguments are numbers in all its calls of itself so far,
    /// and whether there was any such call.
    recursion: Option<(Var, Vec<bool>, bool)>,
}

fn helper_call(expr: &Expr) -> Option<(&str, &[Expr])> {
    let Kind::Call(callee, arguments) = &expr.kind else { return None };
    let Kind::Helper(name) = &callee.kind else { return None };
    Some((name, arguments))
}

fn is_call_of(expr: &Expr, helper: &str) -> bool {
    helper_call(expr).is_some_and(|(name, arguments)| name == helper && arguments.len() == 1)
}

/// Replaces a call by its last argument.
fn unwrap(call: &mut Expr) {
    if let Kind::Call(_, arguments) = &mut call.kind {
        *call = arguments.pop().unwrap_or_default();
    }
}

impl Pass<'_> {
    fn subject(&mut self, known: Option<Type>) -> Id {
        self.subjects.push(Subject { known, ..Subject::default() });
        self.subjects.len() - 1
    }

    fn typed(&mut self, known: Option<Type>) -> Id {
        known.map_or(UNKNOWN, |known| self.subject(Some(known)))
    }

    fn variable(&mut self, var: Var) -> Id {
        if var.index() >= self.subject_of.len() {
            self.subject_of.resize(var.index() + 1, UNKNOWN);
        }
        if self.subject_of[var.index()] == UNKNOWN && self.usage.is_fixed(var) {
            self.subject_of[var.index()] = self.subject(None);
        }
        self.subject_of[var.index()]
    }

    fn learn(&mut self, facts: &[(Id, Type)]) {
        for &(id, known) in facts {
            if id != UNKNOWN && self.subjects[id].known.is_none() {
                self.subjects[id].known = Some(known);
                self.learned.push((id, known));
            }
        }
    }

    /// Does `work` where `given` holds. Gives those facts and the others that it learned.
    fn supposing<T>(&mut self, given: &Facts, work: impl FnOnce(&mut Self) -> T) -> (T, Facts) {
        let start = self.learned.len();
        self.learn(given);
        let result = work(self);
        let facts = self.learned.split_off(start);
        facts.iter().for_each(|&(id, _)| self.subjects[id].known = None);
        (result, facts)
    }

    fn visit(&mut self, expr: &mut Expr) -> Id {
        match &mut expr.kind {
            Kind::Constant(Constant::Number(_)) => self.typed(Some(Type::Number)),
            Kind::Constant(Constant::Text(_)) => self.typed(Some(Type::Text)),
            Kind::Local(var) => {
                let id = self.variable(*var);
                if !self.subjects[id].is_unwrapped {
                    return id;
                }
                *expr = Expr::helper(self.typing.booleans.0).call([expr.take()]);
                self.typed((self.typing.result)(self.typing.booleans.0))
            }
            Kind::Let(var, value) => {
                let id = self.visit(value);
                let own = self.variable(*var);
                if own != UNKNOWN && is_call_of(value, self.typing.booleans.0) {
                    unwrap(value);
                    self.subjects[own].is_unwrapped = true;
                } else if own != UNKNOWN && id != UNKNOWN {
                    self.subject_of[var.index()] = id;
                }
                UNKNOWN
            }
            Kind::Member(object, key) => {
                let object = self.visit(object);
                self.visit(key);
                self.property(object, key)
            }
            Kind::Call(..) => self.call(expr),
            Kind::New(class, arguments) => {
                arguments.iter_mut().for_each(|argument| _ = self.visit(argument));
                self.visit(class);
                self.typed(self.instance(class))
            }
            Kind::Binary(op, left, right) => {
                let (left, right) = (self.visit(left), self.visit(right));
                let same =
                    self.subjects[left].known.filter(|&t| Some(t) == self.subjects[right].known);
                use BinaryOp::*;
                match (op, same) {
                    (
                        Add | Subtract | Multiply | Divide | Remainder | Power,
                        Some(Type::Number),
                    )
                    | (BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight, Some(Type::Number))
                    | (Add, Some(Type::Text)) => self.typed(same),
                    _ => UNKNOWN,
                }
            }
            Kind::Logical(..) => {
                self.condition(expr);
                UNKNOWN
            }
            Kind::If(test, then, otherwise) => self.branches(test, then, otherwise),
            Kind::Sequence(items) => items.iter_mut().fold(UNKNOWN, |_, item| self.visit(item)),
            Kind::Array(_) | Kind::Unary(..) | Kind::Return(_) | Kind::Assign(None, ..) => {
                expr.each_child_mut(|child| _ = self.visit(child));
                UNKNOWN
            }
            // The parts of anything else may not run, or not to their end.
            _ => {
                expr.each_child_mut(|child| {
                    _ = self.supposing(&Vec::new(), |pass| pass.visit(child))
                });
                UNKNOWN
            }
        }
    }

    fn instance(&self, class: &Expr) -> Option<Type> {
        let Kind::Helper(name) = &class.kind else { return None };
        let mut types = self.typing.checks.iter().map(|check| check.passes);
        types.find(|passes| matches!(passes, Type::Instance(own) if name == own))
    }

    fn property(&mut self, object: Id, key: &Expr) -> Id {
        let fixed = self.typing.fixed_properties;
        let Some(Constant::Text(key)) = key.as_constant() else { return UNKNOWN };
        let index = fixed.iter().position(|fixed| *fixed == key.as_str());
        let Some(index) = index.filter(|_| object != UNKNOWN) else { return UNKNOWN };
        self.subjects[object].properties.resize(fixed.len(), UNKNOWN);
        if self.subjects[object].properties[index] == UNKNOWN {
            self.subjects[object].properties[index] = self.subject(None);
        }
        self.subjects[object].properties[index]
    }

    fn call(&mut self, expr: &mut Expr) -> Id {
        let check = Check::of(expr, self.typing.checks).map(|(check, _)| check);
        let Kind::Call(callee, arguments) = &mut expr.kind else { return UNKNOWN };
        self.visit(callee);
        let ids: Vec<Id> = arguments.iter_mut().map(|argument| self.visit(argument)).collect();
        let known = |index: usize| ids.get(index).and_then(|&id| self.subjects[id].known);
        if let Some(Check { passes, .. }) = check {
            if known(0) == Some(passes) {
                unwrap(expr);
            }
            self.learn(&[(ids[0], passes)]);
            return if ids[0] == UNKNOWN { self.typed(Some(passes)) } else { ids[0] };
        }
        if let Some((function, numbers, recurs)) = &mut self.recursion
            && callee.as_local() == Some(*function)
        {
            *recurs = true;
            for (index, is_number) in numbers.iter_mut().enumerate() {
                *is_number &= known(index) == Some(Type::Number);
            }
        }
        let Kind::Helper(helper) = &callee.kind else { return UNKNOWN };
        let is_primitive = |index| known(index).is_some_and(|t| !matches!(t, Type::Instance(_)));
        let (wraps, unwraps) = self.typing.booleans;
        match arguments.as_mut_slice() {
            [left, right] if helper == self.typing.equality && (0..2).any(is_primitive) => {
                *expr = left.take().equals(right.take());
                UNKNOWN
            }
            [operand] if helper == unwraps && is_call_of(operand, wraps) => {
                unwrap(operand);
                unwrap(expr);
                UNKNOWN
            }
            _ => self.typed((self.typing.result)(helper)),
        }
    }

    /// Gives what holds if the test is true, and what holds if it is false.
    fn condition(&mut self, test: &mut Expr) -> (Facts, Facts) {
        match &mut test.kind {
            Kind::Unary(UnaryOp::Not, operand) => {
                let (yes, no) = self.condition(operand);
                return (no, yes);
            }
            Kind::Logical(op, left, right) => {
                let (yes, no) = self.condition(left);
                let given = match op {
                    LogicalOp::And => yes,
                    LogicalOp::Or => no,
                    LogicalOp::Nullish => Vec::new(),
                };
                let ((yes, no), on_the_way) = self.supposing(&given, |pass| pass.condition(right));
                return match op {
                    LogicalOp::And => ([on_the_way, yes].concat(), Vec::new()),
                    LogicalOp::Or => (Vec::new(), [on_the_way, no].concat()),
                    LogicalOp::Nullish => Default::default(),
                };
            }
            Kind::Binary(BinaryOp::InstanceOf, value, class) => {
                if let Some(known) = self.instance(class) {
                    return (vec![(self.visit(value), known)], Vec::new());
                }
            }
            Kind::Call(callee, arguments) => {
                if let (Kind::Member(object, key), [value]) = (&callee.kind, &mut arguments[..])
                    && object.as_global() == Some("Number")
                    && let Some(Constant::Text(key)) = key.as_constant()
                    && matches!(key.as_str(), "isFinite" | "isInteger")
                {
                    return (vec![(self.visit(value), Type::Number)], Vec::new());
                }
            }
            Kind::Binary(BinaryOp::Equal, left, right) => {
                if let Kind::Unary(UnaryOp::TypeOf, value) = &mut left.kind
                    && let Some(Constant::Text(name)) = right.as_constant()
                    && let Some((_, known)) = Type::PRIMITIVE.iter().find(|t| t.0 == name.as_str())
                {
                    return (vec![(self.visit(value), *known)], Vec::new());
                }
            }
            _ => {}
        }
        self.visit(test);
        Default::default()
    }

    fn branches(&mut self, test: &mut Expr, then: &mut Expr, otherwise: &mut Expr) -> Id {
        let (yes, no) = self.condition(test);
        let mut branch = |given, expr: &mut Expr| {
            self.supposing(given, |pass| {
                let id = pass.visit(expr);
                pass.subjects[id].known
            })
        };
        let ((first, mut after_first), (second, after_second)) =
            (branch(&yes, then), branch(&no, otherwise));
        let (known, after) = if diverges(then) {
            (second, after_second)
        } else if diverges(otherwise) {
            (first, after_first)
        } else {
            let also: FxHashMap<Id, Type> = after_second.into_iter().collect();
            after_first.retain(|(id, known)| also.get(id) == Some(known));
            (first.filter(|_| first == second), after_first)
        };
        self.learn(&after);
        self.typed(known)
    }

    /// Makes the twin of the definition that has just been visited, if it should have one.
    fn twin(
        &mut self,
        statement: &mut Statement,
        variables: &mut Variables,
    ) -> Option<(Var, Expr)> {
        const LARGEST: usize = 200;
        let (_, numbers, _) = self.recursion.take().filter(|recursion| recursion.2)?;
        let (var, function) = statement.as_definition()?;
        let is_number = |operand: &Expr| {
            let index = function.parameters.iter().position(|&p| Some(p) == operand.as_local());
            index.is_some_and(|index| numbers[index])
        };
        let (mut size, mut gains) = (0, false);
        let is_too_much = function.body.contains(&mut |expr| {
            size += 1;
            gains |= Check::of(expr, self.typing.checks).is_some_and(|check| is_number(check.1));
            // The twin's variables are newer than `usage`, so all of them would count as fixed.
            let assigns = matches!(&expr.kind, Kind::Assign(_, place, _) | Kind::Update(_, place)
                if place.as_local().is_some());
            size > LARGEST || assigns || matches!(expr.kind, Kind::Function(_))
        });
        if is_too_much || !gains {
            return None;
        }
        let twin = variables.temporary(&format!("{}$numbers", variables[var].identifier));
        call_instead(&mut function.body, var, twin);
        let copy = function.twin(variables);
        let parameters = copy.parameters.iter().zip(numbers).filter(|(_, is_number)| *is_number);
        let given = parameters.map(|(&var, _)| (self.variable(var), Type::Number)).collect();
        let mut copy = Expr::from(copy);
        self.supposing(&given, |pass| pass.visit(&mut copy));
        Some((twin, copy))
    }
}

fn call_instead(expr: &mut Expr, old: Var, new: Var) {
    if let Kind::Call(callee, _) = &mut expr.kind
        && callee.as_local() == Some(old)
    {
        callee.kind = Kind::Local(new);
    }
    expr.each_child_mut(|child| call_instead(child, old, new));
}
