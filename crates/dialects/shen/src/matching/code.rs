//! A decision graph as KLambda. A node that several routes lead to is written once, frozen, at the
//! last node that all of them pass; the back end makes a jump of each `thaw`.

use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Name, Span};
use rustc_hash::FxHashMap;

use super::graph::{self, NO_MATCH, Node, NodeId};
use super::patterns::{Access, Check, PathId, Patterns, TestId};
use crate::inline::FAILURE;
use crate::terms::bind;

/// How many cheap accesses are written one inside another before a variable takes the result.
const INLINE_DEPTH: usize = 4;

/// KLambda, and the parts of the arguments that it names.
pub(crate) struct Code {
    pub term: Term,
    pub paths: Vec<PathId>,
}

/// What a rule does once its patterns have matched.
pub(crate) struct Body {
    pub guard: Option<Code>,
    pub result: Code,
    pub backtracks: bool,
}

/// Gives the parameters and the body of the function `name`.
pub(crate) fn decide(
    name: &Term,
    mut patterns: Patterns,
    bodies: &[Body],
    unused_name: &mut dyn FnMut(&str) -> Name,
) -> (Vec<Term>, Term) {
    let (mut nodes, root) = graph::build(&patterns, bodies);
    merge_tests(&mut nodes, root, &patterns);
    let mut parameters = Vec::new();
    for path in patterns.paths.iter_mut().take_while(|path| path.parent.is_none()) {
        let variable = path.variable.get_or_insert_with(|| Term::symbol(unused_name("Arg")));
        parameters.push(variable.clone());
    }
    let raise = [Term::text("$noRule"), name.clone()].into_iter().chain(parameters.clone());
    let mut writer = Writer {
        is_bound: patterns.paths.iter().map(|path| path.parent.is_none()).collect(),
        bound: Vec::new(),
        joins: joins(&nodes, root, bodies),
        labels: FxHashMap::default(),
        no_match: Term::call("kl.raise", raise).at(name.span),
        span: name.span,
        nodes: &nodes,
        patterns,
        bodies,
        unused_name,
    };
    (parameters, writer.node(root))
}

/// How many edges lead to each node from those that can be reached.
fn count_entries(nodes: &[Node], root: NodeId) -> Vec<usize> {
    let mut entries = vec![0; nodes.len()];
    entries[root] = 1;
    for id in (0..=root).rev() {
        if entries[id] > 0 {
            nodes[id].successors().for_each(|next| entries[next] += 1);
        }
    }
    entries
}

/// Turns `(if A (if B X Else) Else)` into `(if (and A B) X Else)`.
fn merge_tests(nodes: &mut [Node], root: NodeId, patterns: &Patterns) {
    let entries = count_entries(nodes, root);
    let is_inline = |&test: &TestId| {
        let test = &patterns.tests[test];
        is_cheap(patterns, test.path, |_| false)
            && !matches!(test.check, Check::Same(other) if !is_cheap(patterns, other, |_| false))
    };
    for id in 0..=root {
        let (earlier, [Node::Choice { branches, otherwise }, ..]) = nodes.split_at_mut(id) else {
            continue;
        };
        for (tests, next) in branches {
            if let Node::Choice { branches: inner, otherwise: same } = &earlier[*next]
                && let [(more, then)] = &inner[..]
                && (same == otherwise && entries[*next] == 1 && more.iter().all(is_inline))
            {
                tests.extend(more);
                *next = *then;
            }
        }
    }
}

/// Whether a few field reads lead to a path from an argument or a variable.
fn is_cheap(patterns: &Patterns, mut path: PathId, is_bound: impl Fn(PathId) -> bool) -> bool {
    for _ in 0..=INLINE_DEPTH {
        let step = &patterns.paths[path];
        let Some(parent) = step.parent.filter(|_| !is_bound(path)) else { return true };
        if !matches!(step.access, Access::Head | Access::Tail | Access::First | Access::Second) {
            return false;
        }
        path = parent;
    }
    false
}

/// The shared nodes, last to run first, by the node that dominates them.
fn joins(nodes: &[Node], root: NodeId, bodies: &[Body]) -> FxHashMap<NodeId, Vec<NodeId>> {
    let entries = count_entries(nodes, root);
    let is_trivial = |id: NodeId| match nodes[id] {
        Node::Result(rule) => {
            bodies[rule].result.term.as_list().is_none_or(|items| items.is_empty())
        }
        _ => id == NO_MATCH,
    };
    let mut dominators: Vec<Option<NodeId>> = vec![None; nodes.len()];
    for id in (0..=root).rev().filter(|&id| entries[id] > 0) {
        for next in nodes[id].successors().filter(|&next| !is_trivial(next)) {
            let (mut one, mut other) = (id, dominators[next].unwrap_or(id));
            while one != other {
                let lower = if one < other { &mut one } else { &mut other };
                *lower = dominators[*lower].unwrap_or(root);
            }
            dominators[next] = Some(one);
        }
    }
    let mut joins: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
    for (id, dominator) in dominators.into_iter().enumerate() {
        if let Some(dominator) = dominator.filter(|_| entries[id] > 1) {
            joins.entry(dominator).or_default().push(id);
        }
    }
    joins
}

struct Writer<'a> {
    nodes: &'a [Node],
    patterns: Patterns,
    bodies: &'a [Body],
    joins: FxHashMap<NodeId, Vec<NodeId>>,
    labels: FxHashMap<NodeId, Name>,
    /// The paths whose variables are in scope, and the order in which they came.
    is_bound: Vec<bool>,
    bound: Vec<PathId>,
    no_match: Term,
    span: Span,
    unused_name: &'a mut dyn FnMut(&str) -> Name,
}

impl Writer<'_> {
    fn edge(&mut self, id: NodeId) -> Term {
        match self.labels.get(&id) {
            Some(label) => Term::call("thaw", [Term::symbol(label.clone())]),
            None => self.node(id),
        }
    }

    fn node(&mut self, id: NodeId) -> Term {
        let scope = self.bound.len();
        let mut bindings = Vec::new();
        for path in self.unbound_paths(id) {
            self.bind_path(path, &mut bindings);
        }
        for join in self.joins.remove(&id).unwrap_or_default() {
            let frozen = Term::call("freeze", [self.node(join)]);
            let label = (self.unused_name)("Next");
            self.labels.insert(join, label.clone());
            bindings.push((Term::symbol(label), frozen));
        }
        let body = match self.nodes[id] {
            Node::NoMatch => self.no_match.clone(),
            Node::Result(rule) => self.bodies[rule].result.term.clone(),
            Node::Attempt { rule, otherwise } => {
                let name = (self.unused_name)("Result");
                let result = Term::symbol(name.clone());
                let failed = Term::call("=", [result.clone(), Term::symbol(FAILURE)]);
                let choice = Term::call("if", [failed, self.edge(otherwise), result]);
                bind(&name, self.bodies[rule].result.term.clone(), choice)
            }
            Node::Choice { .. } | Node::Guard { .. } => self.clauses(id),
        };
        for path in self.bound.drain(scope..) {
            self.is_bound[path] = false;
        }
        let bind = |body, (variable, value)| Term::call("let", [variable, value, body]);
        bindings.into_iter().rfold(body, bind)
    }

    /// One `cond` for a node and for those that follow when its tests fail.
    fn clauses(&mut self, mut id: NodeId) -> Term {
        let mut clauses = Vec::new();
        let nodes = self.nodes;
        let last = loop {
            id = match &nodes[id] {
                Node::Choice { branches, otherwise } => {
                    for (tests, next) in branches {
                        let each = tests.iter().rev().map(|&test| self.test(test));
                        let all = each.reduce(|rest, test| Term::call("and", [test, rest]));
                        clauses.push([all.unwrap_or(true.into()), self.edge(*next)]);
                    }
                    *otherwise
                }
                Node::Guard { rule, then, otherwise } => {
                    let guard = self.bodies[*rule].guard.as_ref();
                    let test = guard.map_or(true.into(), |guard| guard.term.clone());
                    clauses.push([test, self.edge(*then)]);
                    *otherwise
                }
                _ => break self.edge(id),
            };
            let is_plain = !self.labels.contains_key(&id) && !self.joins.contains_key(&id);
            if !is_plain || !self.unbound_paths(id).is_empty() {
                break self.edge(id);
            }
        };
        clauses.push([true.into(), last]);
        let clause = |clause: [Term; 2]| {
            let span = clause[0].span;
            Term::list(clause).at(span)
        };
        Term::call("cond", clauses.into_iter().map(clause)).at(self.span)
    }

    /// The paths that must get their variables before a node's own code.
    fn unbound_paths(&self, id: NodeId) -> Vec<PathId> {
        let mut paths = match &self.nodes[id] {
            Node::NoMatch => Vec::new(),
            Node::Result(rule) | Node::Attempt { rule, .. } => {
                self.bodies[*rule].result.paths.clone()
            }
            Node::Guard { rule, .. } => {
                self.bodies[*rule].guard.iter().flat_map(|guard| guard.paths.clone()).collect()
            }
            Node::Choice { branches, .. } => {
                let test = &self.patterns.tests[branches[0].0[0]];
                let other = if let Check::Same(other) = test.check { Some(other) } else { None };
                let is_costly =
                    |&path: &PathId| !is_cheap(&self.patterns, path, |id| self.is_bound[id]);
                other.into_iter().chain([test.path]).filter(is_costly).collect()
            }
        };
        paths.retain(|&path| !self.is_bound[path]);
        paths.sort_unstable();
        paths
    }

    fn bind_path(&mut self, path: PathId, bindings: &mut Vec<(Term, Term)>) {
        if self.is_bound[path] {
            return;
        }
        if let Some(parent) = self.patterns.paths[path].parent
            && !is_cheap(&self.patterns, parent, |id| self.is_bound[id])
        {
            self.bind_path(parent, bindings);
        }
        let value = self.value(path);
        let variable = &mut self.patterns.paths[path].variable;
        let variable = variable.get_or_insert_with(|| Term::symbol((self.unused_name)("Part")));
        bindings.push((variable.clone(), value));
        self.is_bound[path] = true;
        self.bound.push(path);
    }

    fn value(&self, id: PathId) -> Term {
        let path = &self.patterns.paths[id];
        let parent = match (path.parent, &path.variable) {
            (Some(parent), _) if !self.is_bound[id] => self.value(parent),
            (_, variable) => return variable.clone().unwrap_or_else(Term::nil).at(Span::NONE),
        };
        let access = match &path.access {
            Access::Argument(_) => parent,
            Access::Head => Term::call("hd", [parent]),
            Access::Tail => Term::call("tl", [parent]),
            Access::First => Term::call("fst", [parent]),
            Access::Second => Term::call("snd", [parent]),
            Access::VectorHead => Term::call("hdv", [parent]),
            Access::VectorTail => Term::call("tlv", [parent]),
            Access::Character => Term::call("pos", [parent, Term::number(0.0)]),
            Access::StringTail => Term::call("tlstr", [parent]),
            Access::After(prefix) => Term::call("shen.after", [Term::text(prefix.clone()), parent]),
        };
        access.at(self.span)
    }

    fn test(&self, id: TestId) -> Term {
        let test = &self.patterns.tests[id];
        let value = self.value(test.path);
        let constant = match &test.check {
            Check::Cons => return Term::call("cons?", [value]),
            Check::Tuple => return Term::call("tuple?", [value]),
            Check::Vector => return Term::call("shen.+vector?", [value]),
            Check::EmptyVector => return Term::call("shen.empty-vector?", [value]),
            Check::NonEmptyText => return Term::call("shen.+string?", [value]),
            Check::Prefix(text) => {
                return Term::call("shen.prefix?", [Term::text(text.clone()), value]);
            }
            Check::Nil => Term::nil(),
            Check::Number(bits) => Term::number(f64::from_bits(*bits)),
            Check::Symbol(name) => Term::symbol(name.clone()),
            Check::Text(text) => Term::text(text.clone()),
            Check::Value(index) => TermKind::Value(*index).into(),
            Check::Same(other) => self.value(*other),
        };
        Term::call("=", [value, constant])
    }
}
