//! Patterns as tests on the parts of the arguments.

use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Diagnostic, Name, Span, Text};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::define::Rule;
use crate::terms;

/// The most tests in one rule. Each is a level of nesting in the JavaScript.
const MAX_TESTS: usize = 4_000;

pub(crate) type PathId = usize;
pub(super) type TestId = usize;

/// How to get from a value to one of its parts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Access {
    Argument(usize),
    Head,
    Tail,
    First,
    Second,
    VectorHead,
    VectorTail,
    Character,
    StringTail,
    After(Text),
}

pub(super) struct Path {
    pub parent: Option<PathId>,
    pub access: Access,
    /// The variable that holds this part, if one must.
    pub variable: Option<Term>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Check {
    Cons,
    Tuple,
    Vector,
    EmptyVector,
    Nil,
    Number(u64),
    Symbol(Name),
    Text(Text),
    NonEmptyText,
    Prefix(Text),
    Value(u32),
    Same(PathId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Test {
    pub path: PathId,
    pub check: Check,
}

impl Test {
    /// Whether a value that passes this fails every other such test of its path.
    pub fn is_exclusive(&self) -> bool {
        !matches!(
            self.check,
            Check::NonEmptyText | Check::Prefix(_) | Check::Value(_) | Check::Same(_)
        )
    }
}

/// The patterns of one rule.
#[derive(Default)]
pub(crate) struct Row {
    /// A test comes after those that make its path safe to take.
    pub(super) tests: Vec<TestId>,
    pub variables: Vec<(Name, PathId)>,
}

/// The patterns of all the rules of a function. Its first paths are the arguments.
#[derive(Default)]
pub(crate) struct Patterns {
    pub rows: Vec<Row>,
    pub(super) paths: Vec<Path>,
    pub(super) tests: Vec<Test>,
    path_ids: FxHashMap<(PathId, Access), PathId>,
    test_ids: FxHashMap<Test, TestId>,
    /// The names that paths have taken from the user's variables.
    taken: FxHashSet<Name>,
}

impl Patterns {
    pub fn new(rules: &[Rule]) -> Result<Patterns, Diagnostic> {
        let mut patterns = Patterns::default();
        for index in 0..rules[0].patterns.len() {
            let access = Access::Argument(index);
            patterns.paths.push(Path { parent: None, access, variable: None });
        }
        for rule in rules {
            let row = patterns.row(rule)?;
            patterns.rows.push(row);
        }
        Ok(patterns)
    }

    /// The one name that a path has in all rules. Any path that a pattern names has one.
    pub fn variable(&self, path: PathId) -> Option<&Name> {
        self.paths[path].variable.as_ref()?.as_symbol()
    }

    /// As [`Patterns::variable`], for a path that may have no name yet.
    pub fn name(&mut self, path: PathId, unused_name: impl FnOnce() -> Name) -> Option<&Name> {
        self.paths[path].variable.get_or_insert_with(|| Term::symbol(unused_name())).as_symbol()
    }

    /// The cons whose two halves these are.
    pub fn cell(&self, head: PathId, tail: PathId) -> Option<PathId> {
        let (head, tail) = (&self.paths[head], &self.paths[tail]);
        let are_halves = head.access == Access::Head && tail.access == Access::Tail;
        head.parent.filter(|_| are_halves && head.parent == tail.parent)
    }

    pub fn has_variable(&self, name: &Name) -> bool {
        self.taken.contains(name)
    }

    /// Names the paths whose variables are repeated, or gave their names to other paths.
    pub fn name_the_rest(&mut self, mut unused_name: impl FnMut(&str) -> Name) {
        for (name, path) in self.rows.iter().flat_map(|row| &row.variables) {
            self.paths[*path].variable.get_or_insert_with(|| {
                let is_free = self.taken.insert(name.clone());
                Term::symbol(if is_free { name.clone() } else { unused_name(name) })
            });
        }
    }

    fn row(&mut self, rule: &Rule) -> Result<Row, Diagnostic> {
        let mut row = Row::default();
        let mut first_uses: FxHashMap<&Name, PathId> = FxHashMap::default();
        let (mut written, mut repeated) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(PathId, &Term)> = rule.patterns.iter().enumerate().rev().collect();
        while let Some((path, pattern)) = pending.pop() {
            let check = match &pattern.kind {
                TermKind::Symbol(name) if name == "_" => continue,
                TermKind::Symbol(name) if terms::is_variable(name) => {
                    if let Some(&first) = first_uses.get(name) {
                        repeated.insert(name);
                        Check::Same(first)
                    } else {
                        first_uses.insert(name, path);
                        row.variables.push((name.clone(), path));
                        written.push(pattern);
                        continue;
                    }
                }
                TermKind::Symbol(name) => Check::Symbol(name.clone()),
                TermKind::Number(number) => Check::Number((number + 0.0).to_bits()),
                TermKind::Text(text) => Check::Text(text.clone()),
                TermKind::Value(index) => Check::Value(*index),
                TermKind::List(_) => {
                    let (check, parts) = constructor(pattern, rule.span)?;
                    let first = pending.len();
                    for (access, part) in parts {
                        pending.push((self.path(path, access), part));
                    }
                    pending[first..].reverse();
                    check
                }
            };
            row.tests.push(self.test(Test { path, check }));
            if row.tests.len() > MAX_TESTS {
                let message = format!("the patterns of this rule have over {MAX_TESTS} parts");
                return Err(Diagnostic::error(rule.span, message).help("compare with `where`"));
            }
        }
        // In `Limit Limit -> ...` the first is not the limit, and another rule may say what it is.
        for ((name, path), variable) in row.variables.iter().zip(written) {
            let path = &mut self.paths[*path];
            if path.variable.is_none()
                && !repeated.contains(name)
                && self.taken.insert(name.clone())
            {
                path.variable = Some(variable.clone());
            }
        }
        Ok(row)
    }

    fn path(&mut self, parent: PathId, access: Access) -> PathId {
        *self.path_ids.entry((parent, access.clone())).or_insert_with(|| {
            self.paths.push(Path { parent: Some(parent), access, variable: None });
            self.paths.len() - 1
        })
    }

    fn test(&mut self, test: Test) -> TestId {
        *self.test_ids.entry(test.clone()).or_insert_with(|| {
            self.tests.push(test);
            self.tests.len() - 1
        })
    }
}

type Parts<'a> = Vec<(Access, &'a Term)>;

/// What a compound pattern asks of a value, and the patterns for the value's parts.
fn constructor(pattern: &Term, rule: Span) -> Result<(Check, Parts<'_>), Diagnostic> {
    use Access::*;
    Ok(match pattern.as_call() {
        Some(("cons", [head, tail])) => (Check::Cons, vec![(Head, head), (Tail, tail)]),
        Some(("@p", [first, second])) => (Check::Tuple, vec![(First, first), (Second, second)]),
        Some(("@v", [head, tail])) => (Check::Vector, vec![(VectorHead, head), (VectorTail, tail)]),
        Some(("@s", [head, tail])) => match head.as_text() {
            Some(text) if !matches!(text.as_str().as_bytes(), [_]) => {
                (Check::Prefix(text.clone()), vec![(After(text.clone()), tail)])
            }
            _ => (Check::NonEmptyText, vec![(Character, head), (StringTail, tail)]),
        },
        Some(("vector", [size])) if *size == Term::number(0.0) => (Check::EmptyVector, Vec::new()),
        _ if pattern.is_nil() => (Check::Nil, Vec::new()),
        _ => {
            return Err(Diagnostic::error(pattern.span.or(rule), "this is not a pattern")
                .note("a pattern is an atom, a list in square brackets, or `@p`, `@v` or `@s`")
                .help("test for anything else with `where`"));
        }
    })
}
