//! The library as values, and the calls of it that are plain JavaScript.

use polylisp_ir::{BinaryOp, Expr, Kind, LogicalOp, UnaryOp};
use polylisp_syntax::Span;

use super::{Use, without_value};
use crate::words::{Role, Word};

pub fn value(word: Word) -> Expr {
    match (word, word.role()) {
        (Word::Nan, _) => f64::NAN.into(),
        (Word::Inf, _) => f64::INFINITY.into(),
        (Word::MinusInf, _) => f64::NEG_INFINITY.into(),
        (_, Role::Maths) => Expr::global("Math").property(word.name()),
        (
            _,
            Role::MacroAnd(helper)
            | Role::Operator(helper)
            | Role::Library(helper)
            | Role::Reflection(helper),
        ) => Expr::helper(helper),
        _ => Expr::UNDEFINED,
    }
}

pub fn call(word: Word, mut arguments: Vec<Expr>, usage: Use, span: Span) -> Expr {
    let is_spread = arguments.iter().any(|argument| matches!(argument.kind, Kind::Spread(_)));
    let inlined = if is_spread { None } else { inline(word, &mut arguments, usage, span) };
    inlined.unwrap_or_else(|| value(word).call(arguments))
}

/// Takes the arguments only if it gives a result.
fn inline(word: Word, arguments: &mut [Expr], usage: Use, span: Span) -> Option<Expr> {
    let raw_length = |list: &mut Expr| list.take().property("length").at(span);
    let length = |list: &mut Expr| raw_length(list).or(0.into());
    let method = |object: &mut Expr, name: &str, arguments: &mut [Expr]| {
        let arguments: Vec<_> = arguments.iter_mut().map(Expr::take).collect();
        object.take().property(name).at(span).call(arguments).at(span)
    };
    // `typeof` would hide that a global does not exist.
    let is_global = |value: &Expr| matches!(value.kind, Kind::Global(_));
    Some(match (word, arguments) {
        (Word::IsNil, [value]) => value.take().binary(BinaryOp::LooseEqual, Expr::NULL),
        (Word::Is, [value]) => value.take().binary(BinaryOp::LooseNotEqual, Expr::NULL),
        (Word::Either, [value, fallback])
            if fallback.as_constant().is_some() || fallback.as_local().is_some() =>
        {
            value.take().logical(LogicalOp::Nullish, fallback.take())
        }
        (Word::IsString, [value]) if !is_global(value) => value.take().has_type("string"),
        (Word::IsNumber, [value]) if !is_global(value) => value.take().has_type("number"),
        (Word::IsBoolean, [value]) if !is_global(value) => value.take().has_type("boolean"),
        (Word::IsFunction, [value]) if !is_global(value) => value.take().has_type("function"),
        (Word::Type, [value]) if !is_global(value) => value.take().unary(UnaryOp::TypeOf),
        (Word::Length, [list]) => length(list),
        (Word::Edge, [list]) => length(list).binary(BinaryOp::Subtract, 1.into()),
        (Word::IsNone, [list]) => raw_length(list).unary(UnaryOp::Not),
        (Word::IsSome, [list]) => raw_length(list).binary(BinaryOp::Greater, 0.into()),
        (Word::IsOne, [list]) => raw_length(list).equals(1.into()),
        (Word::IsTwo, [list]) => raw_length(list).equals(2.into()),
        (Word::Hd, [list]) => list.take().member(0.into()),
        (Word::Add, [list, item]) => {
            without_value(method(list, "push", std::slice::from_mut(item)), usage)
        }
        (Word::Drop, [list]) => method(list, "pop", &mut []),
        (Word::Char, [text, rest @ ..]) => method(text, "charAt", rest),
        (Word::Code, [text, rest @ ..]) => method(text, "charCodeAt", rest),
        (Word::Clip, [text, rest @ ..]) => method(text, "substring", rest),
        (Word::Print, value @ [_]) => method(&mut Expr::global("console"), "log", value),
        (Word::Error, [message]) => {
            Expr::global("Error").construct([message.take()]).at(span).thrown()
        }
        _ => return None,
    })
}
