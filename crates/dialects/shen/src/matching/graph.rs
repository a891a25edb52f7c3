//! The decision graph of a function's rules.
//!
//! A node stands for the rules that can still match and the tests that each has yet to pass, so no
//! route through the graph repeats a test, and routes that leave the same work share a node. Such a
//! graph can be exponentially large: past a budget, the rules are halved and tried half by half.

use rustc_hash::FxHashMap;

use super::code::Body;
use super::patterns::{Patterns, TestId};

pub(super) type NodeId = usize;

/// The node for no rule matching. A node's successors always have smaller numbers.
pub(super) const NO_MATCH: NodeId = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    NoMatch,
    /// The result of a rule.
    Result(usize),
    /// Takes the first branch whose tests all pass.
    Choice {
        branches: Vec<(Vec<TestId>, NodeId)>,
        otherwise: NodeId,
    },
    Guard {
        rule: usize,
        then: NodeId,
        otherwise: NodeId,
    },
    /// The result of a `<-` rule, unless that is the failure object.
    Attempt {
        rule: usize,
        otherwise: NodeId,
    },
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = NodeId> + '_ {
        let (branches, then, otherwise) = match self {
            Node::NoMatch | Node::Result(_) => (&[][..], None, None),
            Node::Choice { branches, otherwise } => (&branches[..], None, Some(*otherwise)),
            Node::Guard { then, otherwise, .. } => (&[][..], Some(*then), Some(*otherwise)),
            Node::Attempt { otherwise, .. } => (&[][..], None, Some(*otherwise)),
        };
        branches.iter().map(|(_, next)| *next).chain(then).chain(otherwise)
    }
}

/// A rule that can still match, with the tests that it has yet to pass.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Candidate {
    rule: usize,
    tests: Vec<TestId>,
}

/// Gives the nodes, and the one to start at.
pub(super) fn build(patterns: &Patterns, bodies: &[Body]) -> (Vec<Node>, NodeId) {
    let candidates = patterns.rows.iter().enumerate();
    let candidates: Vec<_> =
        candidates.map(|(rule, row)| Candidate { rule, tests: row.tests.clone() }).collect();
    let mut graph = Graph { patterns, bodies, nodes: vec![Node::NoMatch], ids: Default::default() };
    let root = graph.within_budget(&candidates, NO_MATCH);
    (graph.nodes, root)
}

struct Graph<'a> {
    patterns: &'a Patterns,
    bodies: &'a [Body],
    nodes: Vec<Node>,
    ids: FxHashMap<Node, NodeId>,
}

/// One try at a graph for some rules.
struct Search {
    /// Where to go if none of them matches.
    fallback: NodeId,
    known: FxHashMap<Vec<Candidate>, NodeId>,
    /// How many more candidates may be copied, and how many more tests written.
    work: usize,
    tests: usize,
}

impl Graph<'_> {
    fn add(&mut self, node: Node) -> NodeId {
        *self.ids.entry(node.clone()).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    fn within_budget(&mut self, candidates: &[Candidate], fallback: NodeId) -> NodeId {
        let size: usize = candidates.iter().map(|candidate| candidate.tests.len() + 1).sum();
        let (work, tests) = (32 * size + 4_000, 2 * size + 32);
        let mut search = Search { fallback, known: Default::default(), work, tests };
        self.decide(candidates.to_vec(), &mut search).unwrap_or_else(|| {
            // A single rule makes each of its tests once, so it is always within the budget.
            let (first, second) = candidates.split_at(candidates.len() / 2);
            let fallback = self.within_budget(second, fallback);
            self.within_budget(first, fallback)
        })
    }

    fn decide(&mut self, mut candidates: Vec<Candidate>, search: &mut Search) -> Option<NodeId> {
        let is_certain = |candidate: &Candidate| {
            let body = &self.bodies[candidate.rule];
            candidate.tests.is_empty() && body.guard.is_none() && !body.backtracks
        };
        if let Some(certain) = candidates.iter().position(is_certain) {
            candidates.truncate(certain + 1);
        }
        if candidates.is_empty() {
            return Some(search.fallback);
        }
        if let Some(&node) = search.known.get(&candidates) {
            return Some(node);
        }
        let matched = candidates.iter().take_while(|candidate| candidate.tests.is_empty()).count();
        let node = if matched == 0 {
            self.choose(&candidates, search)?
        } else {
            search.tests = search.tests.checked_sub(matched)?;
            let rest = self.decide(candidates[matched..].to_vec(), search)?;
            candidates[..matched].iter().rfold(rest, |rest, matched| self.rule(matched.rule, rest))
        };
        search.known.insert(candidates, node);
        Some(node)
    }

    /// The node for a rule whose patterns have matched.
    fn rule(&mut self, rule: usize, otherwise: NodeId) -> NodeId {
        let Body { guard, backtracks, .. } = &self.bodies[rule];
        let then = self.add(if *backtracks {
            Node::Attempt { rule, otherwise }
        } else {
            Node::Result(rule)
        });
        if guard.is_some() { self.add(Node::Guard { rule, then, otherwise }) } else { then }
    }

    /// Branches on the next test of the first candidate, and on all the tests that exclude it.
    fn choose(&mut self, candidates: &[Candidate], search: &mut Search) -> Option<NodeId> {
        let tests = &self.patterns.tests;
        let chosen = candidates[0].tests[0];
        let is_rival = |&id: &TestId| {
            let (one, other) = (&tests[chosen], &tests[id]);
            id == chosen || (one.path == other.path && one.is_exclusive() && other.is_exclusive())
        };
        let mut groups: Vec<(TestId, Vec<Candidate>)> = Vec::new();
        let mut group_of: FxHashMap<TestId, usize> = FxHashMap::default();
        let mut indifferent: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            let mut candidate = candidate.clone();
            let Some(index) = candidate.tests.iter().position(is_rival) else {
                search.work = search.work.checked_sub(groups.len() + 1)?;
                groups.iter_mut().for_each(|(_, group)| group.push(candidate.clone()));
                indifferent.push(candidate);
                continue;
            };
            let test = candidate.tests.remove(index);
            let group = *group_of.entry(test).or_insert(groups.len());
            if group == groups.len() {
                search.work = search.work.checked_sub(indifferent.len())?;
                groups.push((test, indifferent.clone()));
            }
            search.work = search.work.checked_sub(1)?;
            groups[group].1.push(candidate);
        }
        search.tests = search.tests.checked_sub(groups.len())?;
        let otherwise = self.decide(indifferent, search)?;
        let mut branches = Vec::with_capacity(groups.len());
        for (test, group) in groups {
            let next = self.decide(group, search)?;
            if next != otherwise {
                branches.push((vec![test], next));
            }
        }
        Some(if branches.is_empty() {
            otherwise
        } else {
            self.add(Node::Choice { branches, otherwise })
        })
    }
}

#[cfg(test)]
mod tests {
    use polylisp_syntax::Sources;

    use super::*;
    use crate::matching::Code;
    use crate::{define, reader};

    fn graph(rules: &str) -> (Vec<Node>, NodeId) {
        let source = Sources::default().add("test", format!("(define f {rules})")).unwrap();
        let forms = reader::read(&source).unwrap();
        let rules = define::parse(&forms[0]).unwrap().rules;
        let code = |term: &polylisp_klambda::Term| Code { term: term.clone(), paths: Vec::new() };
        let body = |rule: &define::Rule| Body {
            guard: rule.guard.map(code),
            result: code(rule.result),
            backtracks: rule.backtracks,
        };
        build(&Patterns::new(&rules).unwrap(), &rules.iter().map(body).collect::<Vec<_>>())
    }

    fn repeats_a_test(nodes: &[Node], id: NodeId, mut made: Vec<TestId>) -> bool {
        if let Node::Choice { branches, .. } = &nodes[id] {
            let tests: Vec<_> = branches.iter().flat_map(|(tests, _)| tests).collect();
            if tests.iter().any(|test| made.contains(test)) {
                return true;
            }
            made.extend(tests);
        }
        nodes[id].successors().any(|next| repeats_a_test(nodes, next, made.clone()))
    }

    #[test]
    fn no_route_repeats_a_test() {
        let (nodes, root) = graph(
            "[] _ -> 1  _ [] -> 2  [a | _] [X | _] -> 3 where (g X)  [X | _] [X] <- 4
             [a b] _ -> 5  _ [b] -> 6  (@p [] _) [] -> 7",
        );
        assert!(!repeats_a_test(&nodes, root, Vec::new()));
    }

    #[test]
    fn rules_with_an_exponential_tree_get_a_small_graph() {
        // The first 30 rules test one column each. The last 30 depend on all those outcomes.
        let rule = |columns: &[usize]| {
            let cell = |column| if columns.contains(&column) { "a " } else { "_ " };
            (0..60).map(cell).collect::<String>() + "<- 1 "
        };
        let singles = (0..30).map(|column| rule(&[column]));
        let pairs = (0..30).map(|column| rule(&[column, column + 30]));
        let (nodes, _) = graph(&singles.chain(pairs).collect::<String>());
        assert!(nodes.len() < 5_000, "{} nodes", nodes.len());
    }
}
