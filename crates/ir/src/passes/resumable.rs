//! Lets plain synchronous functions stop at an `Await` and go on later.
//!
//! The function keeps its shape. After each point it tests the result, and if that is pending it
//! returns, handing the runtime a *continuation* and the variables that are still needed:
//!
//! ```js
//! function f(x, extra) {
//!   const r = g(x);
//!   if (r instanceof Promise) return save(r, f$1, x);
//!   return x + r;
//! }
//! function f$1(extra, r, x) { return x + r; }
//! ```
//!
//! A continuation runs only as far as the next point, so together they hold each piece of the
//! function once more.

use rustc_hash::{FxHashMap, FxHashSet};

use polylisp_syntax::Name;

use super::checks::Check;
use super::definitions::{Renamer, diverges};
use crate::{
    BinaryOp, Expr, Function, Kind, Label, Module, Statement, Try, UnaryOp, Var, Variables,
};

/// How a runtime takes over a function that has stopped.
pub struct Protocol<'a> {
    /// The global class of the results that are not yet values.
    pub pending: &'a str,
    /// The helper `save(result, continuation, ...variables)`, for any result. Its own is pending.
    pub save: &'a str,
    /// As `save`, for a continuation that gets what the result throws in place of its value.
    pub trap: &'a str,
    /// Where a result is bound to go through one of these, its test replaces that for `pending`.
    pub checks: &'a [Check],
}

/// Rewrites every function that has an `Await`. Such a function must be in this form:
/// - Its last parameter is one that the runtime supplies afresh, as a continuation's first.
/// - It gives its result by `Return`, and has no loops.
/// - An `Await` is reached only through sequences, `Let`, assignments to a variable, blocks, the
///   branches of `If`, and `Try`.
/// - A `Try` has a handler and no `finally`, assigns nothing outside itself, and is left either
///   always by `Return` or never by a jump.
/// - A variable is not assigned once a closure has it.
///
/// Some of the continuations may be unused: see [`drop_unused_definitions`](super::drop_unused_definitions).
pub fn make_resumable(module: &mut Module, protocol: &Protocol) {
    let bound = module.body.iter().filter_map(|statement| match statement.expr.kind {
        Kind::Let(var, _) => Some(var),
        _ => None,
    });
    let imported = module.imports.iter().flat_map(|import| &import.bindings).map(|(_, var)| var);
    let shared = module.hoisted.iter().chain(&module.parameters).chain(imported).copied();
    let mut pass = Pass {
        protocol,
        shared: shared.chain(bound).collect(),
        variables: &mut module.variables,
        made: Vec::new(),
    };
    for mut statement in std::mem::take(&mut module.body) {
        let defined = statement.as_definition().map(|(var, _)| var);
        pass.visit(&mut statement.expr);
        let stem = defined.map_or("form".into(), |var| pass.variables[var].identifier.clone());
        let place = if defined.is_some() { 0 } else { pass.made.len() };
        let mut group = Vec::new();
        for (number, (var, function)) in (1..).zip(pass.made.drain(..).rev()) {
            pass.variables[var].identifier = format!("{stem}${number}").into();
            module.hoisted.push(var);
            group.push(Statement::definition(var, function.into()));
        }
        group.insert(place, statement);
        module.body.append(&mut group);
    }
}

struct Pass<'a> {
    protocol: &'a Protocol<'a>,
    variables: &'a mut Variables,
    shared: FxHashSet<Var>,
    made: Vec<(Var, Function)>,
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        expr.each_child_mut(|child| self.visit(child));
        let Kind::Function(function) = &mut expr.kind else { return };
        let Some(&extra) = function.parameters.last().filter(|_| has_point(&function.body)) else {
            return;
        };
        self.share_closures(&mut function.body, &mut false);
        let title = function.title.clone();
        let mut splitter =
            Splitter { pass: self, title, extra, labels: FxHashMap::default(), frames: Vec::new() };
        splitter.split(&mut function.body, &Next::Return, false);
    }

    /// A closure that follows a point is copied into a continuation. Copies of copies would be too
    /// many, so one that holds other closures is made by a function that both call.
    fn share_closures(&mut self, expr: &mut Expr, after_point: &mut bool) {
        let Kind::Function(function) = &expr.kind else {
            expr.each_child_mut(|child| self.share_closures(child, after_point));
            *after_point |= matches!(expr.kind, Kind::Await(_));
            return;
        };
        if *after_point && function.body.contains(&mut |e| matches!(e.kind, Kind::Function(_))) {
            let maker = self.lift(None, Vec::new(), expr.take());
            *expr = Expr::from(maker.function).call(maker.saved_values());
        }
    }

    /// Makes a top-level function of `body`. Its free variables follow the given parameters.
    fn lift(&mut self, title: Option<Name>, mut parameters: Vec<Var>, mut body: Expr) -> Lifted {
        let is_shared = |var| self.shared.contains(&var);
        let mut renamer = Renamer::new(self.variables, &is_shared);
        parameters.iter_mut().for_each(|parameter| renamer.bind(parameter));
        renamer.visit(&mut body);
        let Renamer { renamed, free, .. } = renamer;
        parameters.extend(free.iter().map(|var| renamed[var]));
        let function = self.variables.temporary("resume");
        self.shared.insert(function);
        self.made.push((function, Function { title, parameters, body, ..Function::default() }));
        Lifted { function, saved: free }
    }
}

#[derive(Clone)]
struct Lifted {
    function: Var,
    saved: Vec<Var>,
}

impl Lifted {
    fn saved_values(&self) -> Vec<Expr> {
        self.saved.iter().map(|&var| var.into()).collect()
    }

    /// `helper(result, function, ...saved)`.
    fn after(&self, result: Expr, helper: &str) -> Expr {
        Expr::helper(helper)
            .call([vec![result, self.function.into()], self.saved_values()].concat())
    }
}

/// What follows an expression in a continuation.
#[derive(Clone)]
enum Next {
    /// The code after it. No point inside the expression leads there.
    Onward,
    Return,
    Jump(Lifted),
}

struct Splitter<'a, 'b> {
    pass: &'a mut Pass<'b>,
    title: Option<Name>,
    extra: Var,
    /// What follows each enclosing block that has points.
    labels: FxHashMap<Label, Next>,
    /// What each enclosing `Try` has the runtime save as well, and by which helper.
    frames: Vec<(Lifted, &'b str)>,
}

impl Splitter<'_, '_> {
    /// Turns `expr` into its plain form. If a continuation can `reach` it, gives its form there.
    fn split(&mut self, expr: &mut Expr, next: &Next, reach: bool) -> Expr {
        if !has_point(expr) {
            return if reach { self.deliver(self.copy(expr), next) } else { Expr::UNDEFINED };
        }
        // What a `Try` returns must not go on to the code after it.
        let is_final_try = matches!(expr.kind, Kind::Try(_)) && diverges(expr);
        let next = if is_final_try { &Next::Return } else { next };
        match &mut expr.kind {
            Kind::Await(call) => {
                let result = self.pass.variables.temporary("r");
                let (plain, resumed) = self.point(result, call.take(), None, next);
                *expr = Expr::sequence([plain.to_vec(), vec![result.into()]].concat());
                resumed
            }
            Kind::If(test, then, otherwise) => {
                let otherwise = self.split(otherwise, next, reach);
                let then = self.split(then, next, reach);
                Expr::conditional(self.copy(test), then, otherwise)
            }
            Kind::Let(var, value) => Expr::bind(*var, self.split(value, next, reach)),
            Kind::Assign(_, place, value) => {
                self.copy(place).assign(self.split(value, next, reach))
            }
            Kind::Block(label, body) => {
                self.labels.insert(*label, next.clone());
                self.split(body, next, reach)
            }
            Kind::Sequence(items) => self.sequence(items, next, reach),
            Kind::Try(attempt) => self.attempt(attempt, next, reach),
            _ => unreachable!("a point is inside an operand"),
        }
    }

    fn sequence(&mut self, items: &mut Vec<Expr>, next: &Next, reach: bool) -> Expr {
        if items.last().is_some_and(|last| matches!(last.kind, Kind::Let(..) | Kind::Assign(..))) {
            let value = match &items[items.len() - 1].kind {
                Kind::Assign(_, place, _) if place.as_local().is_some() => (**place).clone(),
                _ => Expr::UNDEFINED,
            };
            items.push(value);
        }
        let first_reached =
            if reach { Some(0) } else { items.iter().position(leads_on).map(|i| i + 1) };
        let checks: Vec<_> =
            (0..items.len()).map(|index| self.check_ahead(&items[index..])).collect();
        // Both are built from the end.
        let (mut plain, mut resumed) = (Vec::new(), Vec::new());
        while let Some(mut item) = items.pop() {
            let reach = first_reached.is_some_and(|first| items.len() >= first);
            if plain.is_empty() {
                resumed.push(self.split(&mut item, next, reach));
            } else if !leads_on(&item) {
                resumed.push(self.split(&mut item, &Next::Onward, reach));
            } else {
                let declares = matches!(item.kind, Kind::Let(..));
                let (var, value) = match &mut item.kind {
                    Kind::Let(var, value) => (*var, &mut **value),
                    Kind::Assign(_, place, value) => {
                        (place.as_local().expect("a variable is assigned"), &mut **value)
                    }
                    _ => (self.pass.variables.temporary("_"), &mut item),
                };
                resumed.reverse();
                let rest = self.continuation(var, Expr::sequence(std::mem::take(&mut resumed)));
                if let (true, Kind::Await(call)) = (declares, &mut value.kind) {
                    let check = checks[items.len()];
                    let (steps, later) = self.point(var, call.take(), check, &Next::Jump(rest));
                    plain.extend(steps.into_iter().rev());
                    resumed.push(later);
                    continue;
                }
                resumed.push(self.split(value, &Next::Jump(rest), reach));
            }
            plain.push(item);
        }
        items.extend(plain.into_iter().rev());
        resumed.reverse();
        Expr::sequence(resumed)
    }

    fn point(&self, var: Var, call: Expr, check: Option<Check>, next: &Next) -> ([Expr; 2], Expr) {
        let Protocol { pending, save, .. } = *self.pass.protocol;
        let span = call.span;
        let saving = |result| match next {
            Next::Jump(rest) => rest.after(result, save).at(span),
            _ => result,
        };
        let must_stop = match check {
            Some(check) => check.passes.test(var.into()).unary(UnaryOp::Not),
            None => Expr::from(var).binary(BinaryOp::InstanceOf, Expr::global(pending)),
        };
        let frames = self.frames.iter().rev();
        let stop = frames.fold(saving(var.into()), |inner, (frame, by)| frame.after(inner, by));
        let resumed = saving(call.clone()).returned();
        let test = Expr::conditional(must_stop, stop.returned(), Expr::UNDEFINED);
        ([Expr::bind(var, call), test], resumed)
    }

    /// The runtime keeps the handler, and what follows the `Try`, as frames under the body's.
    fn attempt(&mut self, attempt: &mut Try, next: &Next, reach: bool) -> Expr {
        let Protocol { save, trap, .. } = *self.pass.protocol;
        let catch = attempt.catch.as_mut().expect("a `Try` with points has a handler");
        let outer = self.frames.len();
        if let Next::Jump(rest) = next {
            self.frames.push((rest.clone(), save));
        }
        let handler = self.split(&mut catch.handler, &Next::Return, true);
        let handler = self.continuation(catch.thrown, handler);
        self.frames.push((handler, trap));
        let body = self.split(&mut attempt.body, &Next::Return, reach);
        let nothing = self.pass.variables.temporary("_");
        let start = self.continuation(nothing, body).after(Expr::NULL, save);
        let frames = self.frames.drain(outer..).rev();
        frames.fold(start, |inner, (frame, by)| frame.after(inner, by)).returned()
    }

    fn continuation(&mut self, value: Var, body: Expr) -> Lifted {
        self.pass.lift(self.title.clone(), vec![self.extra, value], body)
    }

    fn deliver(&self, value: Expr, next: &Next) -> Expr {
        match next {
            _ if diverges(&value) => value,
            Next::Onward => value,
            Next::Return => value.returned(),
            Next::Jump(rest) => {
                // The value may assign what is saved, so it comes first.
                let arguments = [vec![self.extra.into(), value], rest.saved_values()].concat();
                Expr::from(rest.function).call(arguments).returned()
            }
        }
    }

    /// A copy for a continuation, where a block that has points is no longer there to leave.
    fn copy(&self, expr: &Expr) -> Expr {
        fn redirect(splitter: &Splitter, expr: &mut Expr) {
            match &expr.kind {
                Kind::Break(label) if splitter.labels.contains_key(label) => {
                    *expr = splitter.deliver(Expr::UNDEFINED, &splitter.labels[label]);
                }
                _ => expr.each_child_mut(|child| redirect(splitter, child)),
            }
        }
        let mut copy = expr.clone();
        if !self.labels.is_empty() {
            redirect(self, &mut copy);
        }
        copy
    }

    /// The check that the result of the point that starts `items` will soon go through.
    fn check_ahead(&self, items: &[Expr]) -> Option<Check> {
        const HOW_FAR: usize = 8;
        let (Expr { kind: Kind::Let(var, value), .. }, later) = items.split_first()? else {
            return None;
        };
        if !matches!(value.kind, Kind::Await(_)) {
            return None;
        }
        for item in later.iter().take(HOW_FAR) {
            let found = self.check_in(item, *var);
            let may_leave = !matches!(item.kind, Kind::Let(..) | Kind::Call(..) | Kind::Assign(..));
            if found.is_some() || may_leave {
                return found;
            }
        }
        None
    }

    fn check_in(&self, expr: &Expr, var: Var) -> Option<Check> {
        match &expr.kind {
            Kind::If(first, ..) | Kind::Logical(_, first, _) => self.check_in(first, var),
            Kind::Function(_) | Kind::Block(..) | Kind::Try(_) | Kind::Sequence(_) => None,
            _ => {
                let own = Check::of(expr, self.pass.protocol.checks);
                let mut found = own.filter(|(_, e)| e.as_local() == Some(var)).map(|own| own.0);
                expr.each_child(|child| found = found.or_else(|| self.check_in(child, var)));
                found
            }
        }
    }
}

fn has_point(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Await(_) => true,
        Kind::Let(_, inner) | Kind::Assign(_, _, inner) | Kind::Block(_, inner) => has_point(inner),
        Kind::If(_, then, otherwise) => has_point(then) || has_point(otherwise),
        Kind::Sequence(items) => items.iter().any(has_point),
        Kind::Try(attempt) => {
            has_point(&attempt.body) || attempt.catch.iter().any(|catch| has_point(&catch.handler))
        }
        _ => false,
    }
}

/// Whether control may go from a point inside an expression to its end.
fn leads_on(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Let(_, inner) | Kind::Assign(_, _, inner) => leads_on(inner),
        Kind::If(_, then, otherwise) => leads_on(then) || leads_on(otherwise),
        Kind::Sequence(items) => !diverges(expr) && items.iter().any(leads_on),
        _ => has_point(expr) && !diverges(expr),
    }
}
