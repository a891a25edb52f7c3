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
        let mut builder = None;
        if let Some((var, function)) = statement.as_definition()
            && let Some(&Defun { arity, link }) = defuns.get(&var)
            && function.parameters.len() > arity
        {
            builder = finish(var, function, link, &mut module.variables);
        }
        module.body.push(statement);
        if let Some((var, function)) = builder {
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

/// Gives the function that builds its list, if it has become the start of one.
fn finish(
    var: Var,
    function: &mut Function,
    link: Option<Var>,
    variables: &mut Variables,
) -> Option<(Var, Function)> {
    let room = function.parameters.pop()?;
    let (mut self_calls, mut conses) = (0, 0);
    each_ending(&mut function.body, &mut |steps| {
        conses += usize::from(consed_call(steps, link).is_some());
        self_calls += usize::from(tail_call(steps, link).is_some());
    });
    let mut uses = 0;
    function.body.contains(&mut |expr| {
        uses += usize::from(expr.as_local() == Some(room));
        false
    });
    let room = (uses > self_calls + conses).then_some(room);
    let builder = if conses > 0 {
        Some(build_in_loop(var, function, link, room, variables))
    } else {
        each_ending(&mut function.body, &mut |steps| {
            if let Some(call) = tail_call(steps, link) {
                redirect(call, var, room.map(Expr::from));
            }
        });
        function.parameters.extend(room);
        None
    };
    if room.is_some() {
        check_room(function, var);
    }
    builder
}

/// Turns `[H | (f ...)]` in `f` into a loop that adds to the end of a list.
fn build_in_loop(
    var: Var,
    function: &mut Function,
    link: Option<Var>,
    room: Option<Var>,
    variables: &mut Variables,
) -> (Var, Function) {
    let builder = variables.temporary(&format!("{}$list", variables[var].identifier));
    let [first, last, length] = ["first", "last", "length"].map(|name| variables.temporary(name));
    let state = |last: Expr, length: Expr| {
        room.map(Expr::from).into_iter().chain([first.into(), last, length])
    };
    each_ending(&mut function.body, &mut |steps| {
        if let Some(heads) = consed_call(steps, link) {
            steps.truncate(steps.len() - 2);
            let Some(Expr { kind: Kind::Let(_, mut call), .. }) = steps.pop() else { return };
            let add = |end: Expr, head| {
                end.property("tail").assign(Expr::helper("$Cons").construct([head, Expr::NULL]))
            };
            let longer = Expr::helper("$longer").call([length.into()]).at(call.span);
            redirect(&mut call, builder, state(heads.into_iter().fold(last.into(), add), longer));
            steps.push(call.returned());
        } else if let Some(call) = tail_call(steps, link) {
            redirect(call, builder, state(last.into(), length.into()));
        }
    });
    end_list(&mut function.body, builder, first, last);

    let mut inner = std::mem::take(function);
    inner.parameters.extend(room);
    let start = variables.temporary("first");
    function.title = inner.title.clone();
    function.parameters =
        inner.parameters.iter().map(|&parameter| variables.twin(parameter)).collect();
    let mut arguments: Vec<Expr> =
        function.parameters.iter().chain([&start, &start]).map(|&it| it.into()).collect();
    arguments.push(0.into());
    function.body = Expr::sequence([
        Expr::bind(start, Expr::helper("$startList").call([])),
        Expr::from(builder).call(arguments).returned(),
    ]);
    inner.parameters.extend([first, last, length]);
    (builder, inner)
}

/// Makes each result, other than the next round's, the tail of the list.
fn end_list(expr: &mut Expr, builder: Var, first: Var, last: Var) {
    match &mut expr.kind {
        Kind::Function(_) => {}
        Kind::Return(value) => {
            if !matches!(&value.kind, Kind::Call(callee, _) if callee.as_local() == Some(builder)) {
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
