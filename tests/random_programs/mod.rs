//! Generators of HCL programs.

mod machine;

use std::fmt;

pub use machine::Machine;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

pub const PRELUDE: &str = r#"
(var trace)
(def note (# (n) (trace.push n) n))
(def mix (# (x y z) (note (% (+ x (* 3 y) (* 5 z)) 97))))
(def report (# (f)
  (set trace [])
  (attempt (try (note (f 1 2 {p 3 q 4}))) (catch e (note (cat "!" e.message))))
  (console.log (trace.join " "))))
"#;

/// Every expression gives a whole number. `a`, `b` and `c` are always bound, and `o` is an object.
#[derive(Clone, Debug)]
pub enum Node {
    Number(i64),
    Read(&'static str),
    /// `(set o KEY value)` or `set+`, where the parity of the key picks `p` or `q`.
    Store {
        adds: bool,
        key: Box<Node>,
        value: Box<Node>,
    },
    Fetch(Box<Node>),
    Set {
        name: &'static str,
        adds: bool,
        value: Box<Node>,
    },
    Define(Box<Node>),
    Step(&'static str),
    Note(Box<Node>),
    Mix(Box<[Node; 3]>),
    Subtract(Box<[Node; 2]>),
    Rising(Box<[Node; 3]>),
    And(Box<[Node; 2]>),
    Or(Box<[Node; 2]>),
    If(Box<[Node; 3]>),
    Begin(Vec<Node>),
    Pick(Box<[Node; 2]>),
    Let([&'static str; 2], Box<[Node; 3]>),
    /// A function of one parameter, applied at once.
    Apply(&'static str, Box<[Node; 2]>),
    /// Closures made in a `times` loop, and called after it.
    Delayed(&'static str, Box<[Node; 2]>),
    /// A `while` loop whose test also evaluates an expression.
    While(Box<[Node; 2]>),
    /// A self tail call that rebinds `a` and `b` twice.
    Recur(Box<[Node; 3]>),
    Throw(Box<Node>),
    Attempt(Box<[Node; 3]>),
}

#[derive(Clone, Debug)]
pub struct Program(pub Vec<Node>);

pub fn program() -> impl Strategy<Value = Program> {
    let name = || select(&["a", "b", "c"][..]);
    let leaf = prop_oneof![
        2 => (0..4_i64).prop_map(Node::Number),
        3 => name().prop_map(Node::Read),
        1 => name().prop_map(Node::Step),
    ];
    let node = leaf.prop_recursive(6, 60, 3, move |inner| {
        let one = || inner.clone().prop_map(Box::new);
        let two = || [inner.clone(), inner.clone()].prop_map(Box::new);
        let three = || [inner.clone(), inner.clone(), inner.clone()].prop_map(Box::new);
        prop_oneof![
            2 => (any::<bool>(), one(), one()).prop_map(|(adds, key, value)| Node::Store { adds, key, value }),
            2 => one().prop_map(Node::Fetch),
            4 => (name(), any::<bool>(), one()).prop_map(|(name, adds, value)| Node::Set { name, adds, value }),
            2 => one().prop_map(Node::Define),
            4 => one().prop_map(Node::Note),
            4 => three().prop_map(Node::Mix),
            4 => two().prop_map(Node::Subtract),
            2 => three().prop_map(Node::Rising),
            2 => two().prop_map(Node::And),
            2 => two().prop_map(Node::Or),
            4 => three().prop_map(Node::If),
            2 => vec(inner.clone(), 1..4).prop_map(Node::Begin),
            2 => two().prop_map(Node::Pick),
            3 => ([name(), name()], three()).prop_map(|(names, parts)| Node::Let(names, parts)),
            2 => (name(), two()).prop_map(|(name, parts)| Node::Apply(name, parts)),
            1 => (name(), two()).prop_map(|(name, parts)| Node::Delayed(name, parts)),
            1 => two().prop_map(Node::While),
            1 => three().prop_map(Node::Recur),
            1 => one().prop_map(Node::Throw),
            2 => three().prop_map(Node::Attempt),
        ]
    });
    vec(node, 1..4).prop_map(Program)
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            out,
            "(report (# (a b o) (def c 3) {} (mix a b c)))",
            Node::Note(Box::new(Node::Begin(self.0.clone())))
        )
    }
}

impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let set = |adds: &bool| if *adds { "set+" } else { "set" };
        let key = |key: &Node| format!(r#"(if (even? {key}) "p" "q")"#);
        let text = match self {
            Node::Number(number) => number.to_string(),
            Node::Read(name) => name.to_string(),
            Node::Store { adds, key: which, value } => {
                format!("({} o {} (% {value} 9))", set(adds), key(which))
            }
            Node::Fetch(which) => format!("(get o {})", key(which)),
            Node::Set { name, adds: true, value } => format!("(set+ {name} (% {value} 9))"),
            Node::Set { name, value, .. } => format!("(set {name} {value})"),
            Node::Define(value) => {
                format!("((# () (def d {value}) (def e (# () d)) (set+ d 1) (e)))")
            }
            Node::Step(name) => format!("(++ {name})"),
            Node::Note(value) => format!("(note {value})"),
            Node::Mix(it) => format!("(mix {} {} {})", it[0], it[1], it[2]),
            Node::Subtract(it) => format!("(- {} {})", it[0], it[1]),
            Node::Rising(it) => format!("(if (<= {} {} {}) 1 0)", it[0], it[1], it[2]),
            Node::And(it) => format!("(and {} {})", it[0], it[1]),
            Node::Or(it) => format!("(or {} {})", it[0], it[1]),
            Node::If(it) => format!("(if {} {} {})", it[0], it[1], it[2]),
            Node::Begin(all) => {
                format!("(begin {})", all.iter().map(Node::to_string).collect::<Vec<_>>().join(" "))
            }
            Node::Pick(it) => format!("{{x {} y [{}]}}.x", it[0], it[1]),
            Node::Let([first, second], it) => {
                format!("(let ({first} {} {second} {}) {})", it[0], it[1], it[2])
            }
            Node::Apply(name, it) => format!("((# ({name}) {}) {})", it[0], it[1]),
            Node::Delayed(name, it) => format!(
                "(let (fs []) (times ({name} 2) (fs.push (# () {})) {}) (- ((first fs)) ((last fs))))",
                it[0], it[1]
            ),
            Node::While(it) => {
                format!("(let (n 0) (while (begin {} (< (++ n) 2)) {}) n)", it[0], it[1])
            }
            Node::Recur(it) => {
                format!(
                    "((# again (n a b) (if (=0 n) {} (again (--1 n) {} {}))) 2 a b)",
                    it[0], it[1], it[2]
                )
            }
            Node::Throw(value) => format!("(error {value})"),
            Node::Attempt(it) => format!(
                "(let (r 0) (attempt (try (set r {})) (catch e (set r (- (number e.message) {}))) (finally {})) r)",
                it[0], it[1], it[2]
            ),
        };
        out.write_str(&text)
    }
}

/// Any well-formed top-level form, of any type, with the names and literals that trip printers.
pub fn any_form() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const ATOMS: &[&str] = &[
        "1", "-1", "-0", "2.5", "1e21", "-1/2", "NaN", "-Infinity", "null", "()", "@", "@k", "x", "class", "let-", "yield",
        "eval", "arguments", "async", "Math", "é", "+", "first", r#""s""#, r#""</script>\u2028\ud800""#, "{}", "[]",
    ];
    #[rustfmt::skip]
    const SHAPES: &[&str] = &[
        "(- A)", "(not A)", "(- A B)", "(+ A B)", "(^ A B)", "(/ A B)", "(| A B)", "(<< A B)", "(< A B A)", "(and A B)",
        "(or A B)", "(if A B A)", "(when A B)", "(cond (A B))", "(begin A B)", "(string? A)", "(last A)", "(size A)",
        "(. A k)", "(. A a-b)", "(get A B)", "((begin A) B)", "((. A k) B)", "(construct A B)", "[A B]", "{k A __proto__ B}",
        "(# (x static) A)", "(# x (eval...) (x A B))", "(@# () A)", "(@# (x x) A B)", "(await A)", "(error A)",
        "(def x A)", "(def static A)", "(set x A)", "(set y A)", "(set+ x A)", "(set+ A B A)", "(set|| (get A B) A)",
        "(set (x (. A k)) B)", "(++ (. A k))", "(let (x A in B) x)", "(let ((x Math) A) B)", "(while A B)",
        "(times (x A) B)", "(for ((i x) A) B)", "(for (A B A) B)", "(attempt (try A) (catch x B))", "(attempt (try A) (finally B))",
    ];
    select(ATOMS).prop_map(String::from).prop_recursive(4, 12, 2, |inner| {
        (select(SHAPES), inner.clone(), inner).prop_map(|(shape, a, b)| {
            shape
                .chars()
                .map(|it| {
                    if it == 'A' {
                        a.clone()
                    } else if it == 'B' {
                        b.clone()
                    } else {
                        it.into()
                    }
                })
                .collect()
        })
    })
}
