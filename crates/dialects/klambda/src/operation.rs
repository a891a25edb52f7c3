//! Functions whose full application is compiled in place.

use polylisp_dialect::Builtin;
use polylisp_ir::passes::{Check, Type};
use polylisp_ir::{BinaryOp, Expr, UnaryOp};
use polylisp_syntax::Span;

use crate::{Native, Returns, interop, primitives};

pub const CONS: Type = Type::Instance("$Cons");

pub const CHECKS: &[Check] = &[
    Check { helper: "$number", passes: Type::Number },
    Check { helper: "$string", passes: Type::Text },
    Check { helper: "$symbol", passes: Type::Symbol },
    Check { helper: "$cons", passes: CONS },
];

/// A row of the tables of built-in functions.
pub struct Primitive {
    pub name: &'static [&'static str; 1],
    /// As a call writes them. One whose name starts with `Number`, `String` or `Symbol`, or is
    /// `Cons`, is checked to be that.
    pub parameters: &'static str,
    pub code: Code,
    pub returns: Returns,
    pub summary: &'static str,
}

#[derive(Clone, Copy)]
pub enum Code {
    Helper(&'static str),
    /// A function of JavaScript's, by its path from the global object.
    Global(&'static str),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Other1(fn(Expr) -> Expr),
    Other2(fn(Expr, Expr) -> Expr),
    /// A helper that takes the function's name and then the arguments.
    Named(&'static str),
    /// It has a case of its own in the translation.
    Special,
}

/// Makes a table of [`Primitive`]s from rows of `name(parameters) -> returns = code, summary;`.
macro_rules! table {
    ($($name:literal ($parameters:literal) -> $returns:ident = $code:expr, $summary:literal;)*) => {
        &[$($crate::operation::Primitive {
            name: &[$name],
            parameters: $parameters,
            code: $code,
            returns: $crate::Returns::$returns,
            summary: polylisp_dialect::summary($summary),
        }),*]
    };
}
pub(crate) use table;

impl Primitive {
    pub fn all() -> impl Iterator<Item = &'static Primitive> {
        primitives::PRIMITIVES.iter().chain(interop::TABLES.iter().copied().flatten())
    }

    pub fn named(name: &str) -> Option<&'static Primitive> {
        type Index = rustc_hash::FxHashMap<&'static str, &'static Primitive>;
        static INDEX: std::sync::LazyLock<Index> =
            std::sync::LazyLock::new(|| Primitive::all().map(|row| (row.name[0], row)).collect());
        INDEX.get(name).copied()
    }

    pub fn builtin(&self) -> Builtin {
        Builtin { names: self.name, parameters: Some(self.parameters), summary: self.summary }
    }
}

/// A [`Primitive`] or a [`Native`].
#[derive(Clone, Copy)]
pub struct Operation {
    pub arity: usize,
    pub code: Code,
    pub returns: Returns,
    parameters: &'static str,
}

impl From<&Primitive> for Operation {
    fn from(&Primitive { parameters, code, returns, .. }: &Primitive) -> Operation {
        Operation { arity: parameters.split_whitespace().count(), code, returns, parameters }
    }
}

impl From<Native> for Operation {
    fn from(Native { helper, arity, returns }: Native) -> Operation {
        Operation { arity, code: Code::Helper(helper), returns, parameters: "" }
    }
}

impl Operation {
    /// The code for a full application, before anything is done about what it returns.
    pub fn apply(&self, name: &str, mut operands: Vec<Expr>, span: Span) -> Expr {
        for (operand, parameter) in operands.iter_mut().zip(self.parameters.split_whitespace()) {
            let check = match parameter.trim_end_matches(|last: char| last.is_ascii_digit()) {
                "Number" => "$number",
                "String" => "$string",
                "Symbol" => "$symbol",
                "Cons" => "$cons",
                _ => continue,
            };
            *operand = Expr::helper(check).call([operand.take()]).at(span);
        }
        let mut operand = |index: usize| operands[index].take();
        let mut code = match self.code {
            Code::Unary(op) => operand(0).unary(op),
            Code::Binary(op) => operand(0).binary(op, operand(1)),
            Code::Other1(build) => build(operand(0)),
            Code::Other2(build) => build(operand(0), operand(1)),
            Code::Helper(helper) => Expr::helper(helper).call(operands),
            Code::Named(helper) => {
                Expr::helper(helper).call([vec![Expr::text(name)], operands].concat())
            }
            Code::Global(path) => {
                let (object, key) = path.split_once('.').unwrap_or((path, ""));
                let object = Expr::global(object);
                if key.is_empty() { object } else { object.property(key) }.call(operands)
            }
            Code::Special => unreachable!("`{name}` has no code of its own"),
        };
        code.each_child_mut(|part| {
            if matches!(part.kind, polylisp_ir::Kind::Call(..)) {
                part.span = part.span.or(span);
            }
        });
        code.at(span)
    }
}
