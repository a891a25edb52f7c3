//! Finishes each `defun`, once its continuations have been taken from it: its calls of itself
//! become direct, so that the driver makes them a loop, and it checks the room if it needs any.
//!
//! The continuations still call it by name, so a redefinition reaches a loop that has waited.

use polylisp_ir::{
    BinaryOp, Constant, Expr, Function, Kind, Module, Statement, UnaryOp, Var, Variables,
};
use rustc_hash::FxHashMap;

use crate::lower::is_atom;

/// A function that is defined at the top of the module.
pub struct Defun {
    pub arity: usize,
    /// What its full applications of its own name go through, if it has any.
    pub link: Option<Var>,
}

pub fn finish_defuns(module: &mut Module, defuns: &FxHashMap<Var, Defun>) {
    for mut statement in std::mem::take(&mut module.body) {
        let mut partner = None;
        if let Some((var, function)) = statement.as_definition()
            && let Some(&Defun { arity, link }) = defuns.get(&var)
            && function.parameters.len() > arity
        {
            partner = finish(var, function, link, &mut module.variables);
        }
        module.body.push(statement);
        if let Some((var, function)) = partner {
            module.hoisted.push(var);
            module.body.push(Statement::definition(var, function.into()));
        }
    }
}

/// Starts a function, whose last parameter is the room, with its check of that.
pub fn check_room(function: &mut Function, itself: Var) {
    /// A function takes one more unit of room for each so many variables.
    const VARIABLES_PER_UNIT: usize = 40;
    let Some((&room, parameters)) = function.parameters.split_last() else { return };
    let weight = (count_variables(&function.body) + parameters.len()) / VARIABLES_PER_UNIT;
    let left = match weight {
        0 => Expr::from(room),
        _ => Kind::Assign(
            Some(BinaryOp::Subtract),
            Box::new(room.into()),
            Box::new(weight.min(200).into()),
        )
        .into(),
    };
    // Written so that a missing argument fails it too.
    let is_full = left.binary(BinaryOp::Greater, 0.into()).unary(UnaryOp::Not);
    let arguments: Vec<Expr> =
        [itself, room].iter().chain(parameters).map(|&var| var.into()).collect();
    let deferred = Expr::helper("$defer").call(arguments).at(first_place(&function.body));
    let mut steps = vec![Expr::conditional(is_full, deferred.returned(), Expr::UNDEFINED)];
    match function.body.take() {
        Expr { kind: Kind::Sequence(mut body), .. } => steps.append(&mut body),
        body => steps.push(body),
    }
    function.body = Expr::sequence(steps);
}

/// Where endless recursion through this function is reported.
fn first_place(body: &Expr) -> polylisp_syntax::Span {
    let mut place = polylisp_syntax::Span::NONE;
    body.contains(&mut |expr| {
        if matches!(&expr.kind, Kind::Call(callee, _) if !matches!(callee.kind, Kind::Helper(_))) {
            place = expr.span;
        }
        !place.is_none()
    });
    place
}

fn count_variables(expr: &Expr) -> usize {
    let mut count = usize::from(matches!(expr.kind, Kind::Let(..)));
    if !matches!(expr.kind, Kind::Function(_)) {
        expr.each_child(|child| count += count_variables(child));
    }
    count
}

/// Gives the function that it now shares its work with, if any.
fn finish(
    var: Var,
    function: &mut Function,
    link: Option<Var>,
    variables: &mut Variables,
) -> Option<(Var, Function)> {
    let room = function.parameters.pop()?;
    let (mut rounds, mut builds_list) = (0, false);
    let mut unchanged = function.parameters.clone();
    let Function { parameters, body, .. } = function;
    each_ending(body, &mut |steps| {
        let is_consed = consed_call(steps, link).is_some();
        let call = match &mut steps[..] {
            [.., Expr { kind: Kind::Let(_, call), .. }, _, _] if is_consed => Some(&mut **call),
            steps => tail_call(steps, link),
        };
        let Some(Expr { kind: Kind::Call(_, arguments), .. }) = call else { return };
        (rounds, builds_list) = (rounds + 1, builds_list || is_consed);
        let changes =
            parameters.iter().zip(arguments).filter(|(old, new)| new.as_local() != Some(**old));
        changes.for_each(|(changed, _)| unchanged.retain(|parameter| parameter != changed));
    });
    let room = (count(body, |expr| expr.as_local() == Some(room)) > rounds).then_some(room);
    let mut state = Vec::new();
    if rounds > 0 {
        hoist_callables(body, &unchanged, &mut state, variables);
    }
    if builds_list || !state.is_empty() {
        function.parameters.extend(room);
        let inner = split(var, function, link, Loop { room, state, builds_list }, variables);
        if room.is_some() {
            check_room(function, var);
        }
        return Some(inner);
    }
    each_ending(body, &mut |steps| {
        if let Some(call) = tail_call(steps, link) {
            redirect(call, var, room.map(Expr::from));
        }
    });
    function.parameters.push(room?);
    check_room(function, var);
    unroll(var, function, link?, rounds, variables)
}

fn count(expr: &Expr, test: impl Fn(&Expr) -> bool) -> usize {
    let mut found = 0;
    expr.contains(&mut |inner| {
        found += usize::from(test(inner));
        false
    });
    found
}

/// Engines do not inline a function into itself, but do inline its twin. So a small function that
/// calls itself more than once calls a twin instead, for as long as it is not redefined.
fn unroll(
    var: Var,
    function: &mut Function,
    link: Var,
    rounds: usize,
    variables: &mut Variables,
) -> Option<(Var, Function)> {
    const LARGEST: usize = 160;
    fn retarget(expr: &mut Expr, replace: &impl Fn(&Expr) -> Option<Expr>) {
        let new = replace(expr);
        if let (Kind::Call(callee, _), Some(new)) = (&mut expr.kind, new) {
            **callee = new;
        }
        expr.each_child_mut(|child| retarget(child, replace));
    }
    let calls = count(&function.body, |expr| is_call_through(expr, Some(link)));
    let has_closure = count(&function.body, |expr| matches!(expr.kind, Kind::Function(_))) > 0;
    if calls == 0 || calls + rounds < 2 || has_closure || count(&function.body, |_| true) > LARGEST
    {
        return None;
    }
    let name = variables.temporary(&format!("{}$twin", variables[var].identifier));
    let mut twin = function.twin(variables);
    retarget(&mut twin.body, &|call| is_call_of(call, var).then(|| name.into()));
    let current = || Expr::from(link).property("f");
    let chosen = || Expr::conditional(current().equals(var.into()), name.into(), current());
    retarget(&mut function.body, &|call| is_call_through(call, Some(link)).then(chosen));
    Some((name, twin))
}

fn is_call_of(expr: &Expr, function: Var) -> bool {
    matches!(&expr.kind, Kind::Call(callee, _) if callee.as_local() == Some(function))
}

/// What a loop carries besides the function's parameters.
struct Loop {
    room: Option<Var>,
    /// Variables that keep these first values.
    state: Vec<(Var, Expr)>,
    builds_list: bool,
}

/// Has each parameter that is only passed on be made callable once, and not in each round.
fn hoist_callables(
    expr: &mut Expr,
    unchanged: &[Var],
    state: &mut Vec<(Var, Expr)>,
    variables: &mut Variables,
) {
    match &expr.kind {
        Kind::Function(_) => {}
        Kind::Call(callee, operands)
            if matches!(&callee.kind, Kind::Helper(name) if name == "$callable")
                && operands[0].as_local().is_some_and(|var| unchanged.contains(&var)) =>
        {
            let callable = variables.temporary("call");
            let span = expr.span;
            state.push((callable, std::mem::replace(expr, Expr::from(callable).at(span))));
        }
        _ => expr.each_child_mut(|child| hoist_callables(child, unchanged, state, variables)),
    }
}

/// Moves a function's body to a loop of its own, and leaves it to start that. In a loop that builds
/// a list, `[H | (f ...)]` adds to the end of the list.
fn split(
    var: Var,
    function: &mut Function,
    link: Option<Var>,
    Loop { room, state, builds_list }: Loop,
    variables: &mut Variables,
) -> (Var, Function) {
    let name = variables.temporary(&format!("{}$loop", variables[var].identifier));
    let [first, last, length] = ["first", "last", "length"].map(|name| variables.temporary(name));
    let carried = |last: Expr, length: Expr| {
        let kept = room.into_iter().chain(state.iter().map(|(var, _)| *var)).map(Expr::from);
        kept.chain([first.into(), last, length].into_iter().filter(|_| builds_list))
    };
    each_ending(&mut function.body, &mut |steps| {
        if let Some(heads) = consed_call(steps, link) {
            steps.truncate(steps.len() - 2);
            let Some(Expr { kind: Kind::Let(_, mut call), .. }) = steps.pop() else { return };
            let add = |end: Expr, head| {
                end.property("tail").assign(Expr::helper("$Cons").construct([head, Expr::NULL]))
            };
            let longer = Expr::helper("$longer").call([length.into()]).at(call.span);
            redirect(&mut call, name, carried(heads.into_iter().fold(last.into(), add), longer));
            steps.push(call.returned());
        } else if let Some(call) = tail_call(steps, link) {
            redirect(call, name, carried(last.into(), length.into()));
        }
    });
    let mut inner = Function { body: function.body.take(), ..function.clone() };
    let mut arguments: Vec<Expr> = function.parameters.iter().map(|&var| var.into()).collect();
    for (var, value) in state {
        inner.parameters.push(var);
        arguments.push(value);
    }
    let mut steps = Vec::new();
    if builds_list {
        end_list(&mut inner.body, name, first, last);
        inner.parameters.extend([first, last, length]);
        steps.push(Expr::bind(first, Expr::helper("$startList").call([])));
        arguments.extend([first.into(), first.into(), 0.into()]);
    }
    steps.push(Expr::from(name).call(arguments).returned());
    function.body = Expr::sequence(steps);
    *function = function.twin(variables);
    (name, inner)
}

/// Makes each result, other than the next round's, the tail of the list.
fn end_list(expr: &mut Expr, builder: Var, first: Var, last: Var) {
    match &mut expr.kind {
        Kind::Function(_) => {}
        Kind::Return(value) => {
            if !is_call_of(value, builder) {
                **value = Expr::helper("$endList").call([value.take(), first.into(), last.into()]);
            }
        }
        _ => expr.each_child_mut(|child| end_list(child, builder, first, last)),
    }
}

/// Has a call by name call `callee`, with `more` in place of the room.
fn redirect(call: &mut Expr, callee: Var, more: impl IntoIterator<Item = Expr>) {
    if let Kind::Call(old, arguments) = &mut call.kind {
        **old = callee.into();
        arguments.pop();
        arguments.extend(more);
    }
}

/// Visits each run of steps that ends in a `Return` and is not under a trap.
fn each_ending(expr: &mut Expr, visit: &mut impl FnMut(&mut Vec<Expr>)) {
    match &mut expr.kind {
        Kind::Sequence(steps) => {
            let ends = matches!(steps.last(), Some(Expr { kind: Kind::Return(_), .. }));
            let before = steps.len() - usize::from(ends);
            steps[..before].iter_mut().for_each(|step| each_ending(step, visit));
            if ends {
                visit(steps);
            }
        }
        Kind::If(_, then, otherwise) => {
            each_ending(then, visit);
            each_ending(otherwise, visit);
        }
        Kind::Block(_, body) => each_ending(body, visit),
        Kind::Return(_) => {
            let mut steps = vec![expr.take()];
            visit(&mut steps);
            *expr = Expr::sequence(steps);
        }
        _ => {}
    }
}

fn is_call_through(expr: &Expr, link: Option<Var>) -> bool {
    let Kind::Call(callee, _) = &expr.kind else { return false };
    matches!(&callee.kind, Kind::Member(object, key)
        if link.is_some() && object.as_local() == link && key.as_constant() == Some(&Constant::Text("f".into())))
}

fn tail_call(steps: &mut [Expr], link: Option<Var>) -> Option<&mut Expr> {
    let Kind::Return(value) = &mut steps.last_mut()?.kind else { return None };
    is_call_through(value, link).then_some(value)
}

/// The heads, if the steps end with a call, its test, and the return of its result under them.
fn consed_call(steps: &[Expr], link: Option<Var>) -> Option<Vec<Expr>> {
    let [.., Expr { kind: Kind::Let(result, call), .. }, _, Expr { kind: Kind::Return(list), .. }] =
        steps
    else {
        return None;
    };
    let (mut heads, mut rest) = (Vec::new(), &**list);
    while let Kind::New(_, parts) = &rest.kind
        && let [head, tail] = &parts[..]
        && is_atom(head)
        && head.as_local() != Some(*result)
    {
        heads.push(head.clone());
        rest = tail;
    }
    (is_call_through(call, link) && !heads.is_empty() && rest.as_local() == Some(*result))
        .then_some(heads)
}
