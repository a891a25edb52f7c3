//! Binds names in languages where a definition belongs to the enclosing function, may be repeated,
//! and takes effect only when it runs. Until then the name means what it means outside.
//!
//! Nearly every read becomes a plain variable. One that may come too early is tested:
//! `x === $unset ? outer : x`.

use polylisp_ir::{BinaryOp, Constant, Expr, Kind, Module, Var, Variables};
use polylisp_syntax::{Name, Span, Text};
use rustc_hash::FxHashSet;

use super::timeline::{ALWAYS, Binding, Branch, Defined, Runs, Timeline};
use super::{added, declare, prefixed};
use crate::Scopes;

/// A read of a name, for [`resolve`] to bind.
pub fn reference(name: impl Into<Name>, span: Span) -> Expr {
    Expr::global(name).at(span)
}

/// A read of a name as the top level sees it, whatever hides it here.
pub fn outermost(name: &str, span: Span) -> Expr {
    Expr::from(Kind::This).property(Text::from_stored(name)).at(span)
}

/// A definition, which gives its value.
pub fn define(name: impl Into<Name>, span: Span, value: Expr) -> Expr {
    reference(name, span).assign(value)
}

/// The value that an earlier entry of a session gave to a name, if there is one.
pub fn lasting(name: &str, otherwise: Expr) -> Expr {
    let key = Expr::text(Text::from_stored(name));
    let is_defined = key.clone().binary(BinaryOp::In, Expr::helper("$scope"));
    Expr::conditional(is_defined, Expr::helper("$scope").member(key), otherwise)
}

/// Where top-level definitions are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TopLevel {
    /// In variables of the module.
    Variables,
    /// In the object that [`lasting`] reads.
    Lasting,
}

/// A read that may find no definition in the module.
pub struct Free<'a> {
    pub name: &'a Name,
    pub span: Span,
    /// No definition can have run, as opposed to one that may not have.
    pub is_certain: bool,
}

/// Binds each [`reference`] and [`define`], and asks `outside` what the free names mean.
///
/// Each function is a scope in which its parameters have their own names, except that an arrow
/// shares the scope around it. Gives the top-level names, with their values at the module's end.
pub fn resolve(
    module: &mut Module,
    top_level: TopLevel,
    mut outside: impl FnMut(Free) -> Expr,
) -> Vec<(Name, Expr)> {
    let mut resolver = Resolver {
        variables: &mut module.variables,
        timeline: Timeline::new(),
        names: Scopes::default(),
        slots: Vec::new(),
        frames: vec![Frame::new()],
        reads: Vec::new(),
    };
    if top_level == TopLevel::Variables {
        module.body.iter().for_each(|item| resolver.hoist(&item.expr, &mut module.hoisted));
    }
    let names: Vec<Name> =
        module.hoisted.iter().map(|&var| resolver.variables[var].name.clone()).collect();
    let mut last_values: Vec<Expr> =
        names.iter().map(|name| reference(name.clone(), Span::NONE)).collect();
    module.body.iter_mut().for_each(|statement| resolver.visit(&mut statement.expr, true));
    let in_program = resolver.reads.len();
    last_values.iter_mut().for_each(|value| resolver.visit(value, false));

    let Resolver { mut timeline, slots, reads, .. } = resolver;
    timeline.settle();
    let mut tested = FxHashSet::default();
    for (index, read) in reads.into_iter().enumerate() {
        let Read { expr, name, position, candidates } = read;
        let span = expr.span;
        let (mut doubtful, mut certain) = (Vec::new(), None);
        for (binding, runs) in candidates {
            match timeline.defined(binding, position, runs) {
                Defined::No => {}
                Defined::Maybe => doubtful.push(slots[binding].var),
                Defined::Yes => {
                    certain = Some(Expr::from(slots[binding].var).at(span));
                    break;
                }
            }
        }
        let last_resort = match certain {
            Some(value) => value,
            None if index >= in_program => Expr::UNDEFINED,
            None => outside(Free { name: &name, span, is_certain: doubtful.is_empty() }),
        };
        tested.extend(doubtful.iter().copied());
        *expr = doubtful.into_iter().rfold(last_resort, |outer, var| {
            let is_unset = Expr::from(var).equals(Expr::helper("$unset"));
            Expr::conditional(is_unset, outer, Expr::from(var).at(span))
        });
    }
    if !tested.is_empty() {
        module.body.iter_mut().for_each(|statement| mark_unset(&mut statement.expr, &tested));
        module.body.splice(0..0, unset(&module.hoisted, &tested).map(added));
    }
    names.into_iter().zip(last_values).collect()
}

fn unset(hoisted: &[Var], tested: &FxHashSet<Var>) -> impl Iterator<Item = Expr> {
    let vars = hoisted.iter().filter(|var| tested.contains(var));
    vars.map(|&var| Expr::from(var).assign(Expr::helper("$unset")))
}

fn mark_unset(expr: &mut Expr, tested: &FxHashSet<Var>) {
    expr.each_child_mut(|child| mark_unset(child, tested));
    if let Kind::Function(function) = &mut expr.kind {
        function.body = prefixed(unset(&function.hoisted, tested).collect(), function.body.take());
    }
}

/// What a name is in one scope.
struct Slot {
    var: Var,
    /// The index of that scope's frame.
    depth: usize,
    is_parameter: bool,
    /// The same name in the nearest scope further out.
    outer: Option<Binding>,
}

/// Where the walk is, as seen from one of the scopes around it.
struct Frame {
    branch: Branch,
    runs: Runs,
}

impl Frame {
    fn new() -> Frame {
        Frame { branch: ALWAYS, runs: Runs::InOrder }
    }
}

struct Read<'e> {
    expr: &'e mut Expr,
    name: Name,
    position: usize,
    /// Innermost first.
    candidates: Vec<(Binding, Runs)>,
}

struct Resolver<'v, 'e> {
    variables: &'v mut Variables,
    timeline: Timeline,
    names: Scopes<Binding>,
    slots: Vec<Slot>,
    frames: Vec<Frame>,
    reads: Vec<Read<'e>>,
}

/// The name that a read asks for, and whether it is an [`outermost`] one.
pub fn wanted(expr: &Expr) -> Option<(Name, bool)> {
    match &expr.kind {
        Kind::Global(name) => Some((name.clone(), false)),
        Kind::Member(object, key) => match (&object.kind, key.as_constant()?) {
            (Kind::This, Constant::Text(name)) => Some((name.as_str().into(), true)),
            _ => None,
        },
        _ => None,
    }
}

impl<'e> Resolver<'_, 'e> {
    fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    fn frame(&mut self) -> &mut Frame {
        let depth = self.depth();
        &mut self.frames[depth]
    }

    fn own_binding(&self, name: &str) -> Option<Binding> {
        self.names.get(name).copied().filter(|&binding| self.slots[binding].depth == self.depth())
    }

    fn bind(&mut self, var: Var, is_parameter: bool) {
        let name = self.variables[var].name.clone();
        let binding = self.timeline.binding();
        let outer = self.names.get(&name).copied();
        self.slots.push(Slot { var, depth: self.depth(), is_parameter, outer });
        self.names.bind(name, binding);
        if is_parameter {
            self.timeline.define(binding, ALWAYS);
        }
    }

    /// Makes a variable for each name that the current scope defines anywhere.
    fn hoist(&mut self, expr: &Expr, hoisted: &mut Vec<Var>) {
        match &expr.kind {
            Kind::Function(function) if !function.is_arrow => return,
            Kind::Assign(None, place, _) => {
                if let Kind::Global(name) = &place.kind
                    && self.own_binding(name).is_none()
                {
                    let var = declare(self.variables, name, place.span);
                    self.bind(var, false);
                    hoisted.push(var);
                }
            }
            _ => {}
        }
        expr.each_child(|child| self.hoist(child, hoisted));
    }

    fn visit(&mut self, expr: &'e mut Expr, is_discarded: bool) {
        if let Some((name, is_outermost)) = wanted(expr) {
            return self.read(expr, name, is_outermost);
        }
        match expr {
            Expr { kind: Kind::Function(_), .. } => self.function(expr, Runs::Later),
            Expr { kind: Kind::Assign(None, place, value), .. } => {
                self.definition(place, value, is_discarded);
            }
            Expr { kind: Kind::Sequence(items), .. } => {
                let count = items.len();
                for (number, item) in (1..).zip(items) {
                    self.visit(item, is_discarded || number < count);
                }
            }
            Expr { kind: Kind::If(test, then, otherwise), .. } => {
                self.visit(test, false);
                self.branch(then, is_discarded);
                self.branch(otherwise, is_discarded);
            }
            Expr { kind: Kind::Logical(_, left, right), .. } => {
                self.visit(left, false);
                self.branch(right, is_discarded);
            }
            _ => expr.each_child_mut(|child| self.visit(child, false)),
        }
    }

    fn read(&mut self, expr: &'e mut Expr, name: Name, is_outermost: bool) {
        let position = self.timeline.tick();
        let mut candidates = Vec::new();
        let mut next = self.names.get(&name).copied();
        while let Some(binding) = next {
            let slot = &self.slots[binding];
            next = slot.outer;
            if slot.depth == 0 || !is_outermost {
                let runs = self.frames[slot.depth].runs;
                self.timeline.read(binding, runs);
                candidates.push((binding, runs));
                next = next.filter(|_| !slot.is_parameter);
            }
        }
        self.reads.push(Read { expr, name, position, candidates });
    }

    fn definition(&mut self, place: &'e mut Expr, value: &'e mut Expr, is_discarded: bool) {
        let Kind::Global(name) = &place.kind else { return self.visit(value, false) };
        let Some(binding) = self.own_binding(name) else {
            *place = Expr::helper("$scope").property(Text::from_stored(name.clone()));
            return self.visit(value, false);
        };
        place.kind = Kind::Local(self.slots[binding].var);
        let branch = self.frame().branch;
        if matches!(value.kind, Kind::Function(_)) {
            // The function cannot run before it is stored, so it can count on its own name.
            self.timeline.define(binding, branch);
            self.function(value, if is_discarded { Runs::Through(binding) } else { Runs::Later });
        } else {
            self.visit(value, false);
            self.timeline.define(binding, branch);
        }
    }

    fn branch(&mut self, expr: &'e mut Expr, is_discarded: bool) {
        let branch = self.timeline.open_branch();
        let outer = std::mem::replace(&mut self.frame().branch, branch);
        self.visit(expr, is_discarded);
        self.frame().branch = outer;
        self.timeline.close_branch(branch);
    }

    fn function(&mut self, expr: &'e mut Expr, runs: Runs) {
        let Kind::Function(function) = &mut expr.kind else { return };
        let outer = std::mem::replace(&mut self.frame().runs, runs);
        if function.is_arrow {
            self.branch(&mut function.body, false);
        } else {
            self.names.enter();
            self.frames.push(Frame::new());
            function.parameters.iter().for_each(|&var| self.bind(var, true));
            self.hoist(&function.body, &mut function.hoisted);
            self.visit(&mut function.body, false);
            self.frames.pop();
            self.names.leave();
        }
        self.frame().runs = outer;
    }
}
