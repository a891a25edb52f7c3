//! Generated functions must choose the rule that trying each in turn would choose.

mod support;

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use support::Folder;

/// A value, or a pattern if it has variables.
#[derive(Clone, Debug, PartialEq)]
enum Tree {
    Atom(&'static str),
    Variable(&'static str),
    Text(String),
    /// `cons`, `@p`, `@v` or, in a pattern, `@s`.
    Pair(&'static str, Box<Tree>, Box<Tree>),
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Atom(name) | Tree::Variable(name) => formatter.write_str(name),
            Tree::Text(text) => write!(formatter, "\"{text}\""),
            Tree::Pair(kind, first, second) => write!(formatter, "({kind} {first} {second})"),
        }
    }
}

fn pair(kind: &'static str, (first, second): (Tree, Tree)) -> Tree {
    Tree::Pair(kind, first.into(), second.into())
}

fn text() -> impl Strategy<Value = Tree> + Clone {
    prop::sample::select(&["", "a", "b", "ab", "aba"][..]).prop_map(|it| Tree::Text(it.into()))
}

fn trees(variables: u32) -> BoxedStrategy<Tree> {
    let atom = prop::sample::select(&["0", "a", "[]", "<>"][..]).prop_map(Tree::Atom);
    let variable = prop::sample::select(&["_", "_", "X", "Y", "Z"][..]).prop_map(Tree::Variable);
    let piece = prop_oneof![text(), variable.clone()];
    let string = (piece.clone(), piece).prop_map(|parts| pair("@s", parts));
    let leaf = prop_oneof![3 => atom, 1 => text(), 6 * variables => variable, variables => string];
    leaf.prop_recursive(2, 6, 2, |inner| {
        prop_oneof![
            4 => (inner.clone(), inner.clone()).prop_map(|parts| pair("cons", parts)),
            1 => (inner.clone(), inner.clone()).prop_map(|parts| pair("@p", parts)),
            1 => inner.prop_map(|item| pair("@v", (item, Tree::Atom("<>")))),
        ]
    })
    .boxed()
}

fn matches(pattern: &Tree, value: &Tree, bound: &mut Vec<(&'static str, Tree)>) -> bool {
    match (pattern, value) {
        (Tree::Variable("_"), _) => true,
        (Tree::Variable(name), _) => match bound.iter().find(|(other, _)| other == name) {
            Some((_, earlier)) => earlier == value,
            None => {
                bound.push((name, value.clone()));
                true
            }
        },
        (Tree::Pair("@s", first, rest), Tree::Text(text)) => {
            let length = if let Tree::Text(prefix) = &**first { prefix.len() } else { 1 };
            text.split_at_checked(length).is_some_and(|(front, back)| {
                matches(first, &Tree::Text(front.into()), bound)
                    && matches(rest, &Tree::Text(back.into()), bound)
            })
        }
        (Tree::Pair(kind, first, second), Tree::Pair(same, one, other)) => {
            kind == same && matches(first, one, bound) && matches(second, other, bound)
        }
        _ => pattern == value,
    }
}

/// A value of the pattern's shape, which other patterns may or may not match as well.
fn instance(pattern: &Tree, any: &mut impl FnMut() -> Tree) -> Tree {
    match pattern {
        Tree::Variable(_) => any(),
        Tree::Pair("@s", ..) => Tree::Text("aba".into()),
        Tree::Pair(kind, first, second) => {
            pair(kind, (instance(first, any), instance(second, any)))
        }
        _ => pattern.clone(),
    }
}

fn variables(pattern: &Tree, names: &mut Vec<&'static str>) {
    match pattern {
        Tree::Variable(name) if *name != "_" && !names.contains(name) => names.push(name),
        Tree::Pair(_, first, second) => [first, second].iter().for_each(|it| variables(it, names)),
        _ => {}
    }
}

#[test]
fn compiled_rules_agree_with_trying_each_in_turn() {
    let mut runner = TestRunner::deterministic();
    // Each rule logs its variables, and then stands or gives way, by a guard or by failing.
    let rules = vec((vec(trees(1), 2), 0..5_u8), 1..10);
    let fillers = prop_oneof![2 => Just(Tree::Atom("a")), 1 => trees(0)];
    let mut program = String::from(
        "(define log Entry Result -> (do (set log [Entry | (value log)]) Result))
         (define try N Job Expected -> (do (set log []) (trap-error (thaw Job) (/. E none))
           (if (= (reverse (value log)) Expected) (pr \".\") (output \"~%~A: ~S~%\" N (value log)))))\n",
    );
    let (functions, calls, mut logged) = (120, 10, 0);
    for function in 0..functions {
        let rules = rules.new_tree(&mut runner).unwrap().current();
        program += &format!("(define f{function}\n");
        for (index, (patterns, kind)) in rules.iter().enumerate() {
            let mut names = Vec::new();
            patterns.iter().for_each(|pattern| variables(pattern, &mut names));
            let log = format!("log [{index} {}]", names.join(" "));
            let ending = match kind {
                0 => format!("-> ({log} done)"),
                1 => format!("-> done where ({log} true)"),
                2 => format!("<- ({log} done)"),
                3 => format!("-> never where ({log} false)"),
                _ => format!("<- ({log} (fail))"),
            };
            program += &format!("  {} {} {ending}\n", patterns[0], patterns[1]);
        }
        program += ")\n";
        for call in 0..calls {
            let mut any = || fillers.new_tree(&mut runner).unwrap().current();
            let like = &rules[call % rules.len()].0;
            let values = [instance(&like[0], &mut any), instance(&like[1], &mut any)];
            let mut expected = String::new();
            for (index, (patterns, kind)) in rules.iter().enumerate() {
                let mut bound = Vec::new();
                if patterns.iter().zip(&values).all(|(it, value)| matches(it, value, &mut bound)) {
                    let values: Vec<_> = bound.iter().map(|(_, value)| value.to_string()).collect();
                    expected += &format!("[{index} {}]", values.join(" "));
                    logged += 1;
                    if *kind < 3 {
                        break;
                    }
                }
            }
            let call = format!("(f{function} {} {})", values[0], values[1]);
            program += &format!("(try {function} (freeze {call}) [{expected}])\n");
        }
    }
    assert!(logged > functions * calls / 2, "only {logged} rules matched");
    let folder = Folder::with(&[("main.shen", &program)]);
    let output = folder.polylisp(&["run", "--engine", "embedded", "main.shen"]).success();
    assert_eq!(output, ".".repeat(functions * calls));
}
