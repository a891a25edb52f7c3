//! JavaScript's operators, and tests of its values.

use polylisp_ir::{BinaryOp, Expr, UnaryOp};

use crate::operation::Code::{Binary, Global, Helper, Other1, Other2, Special, Unary};
use crate::operation::{Primitive, table};

/// These check nothing, convert nothing, and wait for nothing.
pub const RAW: &[Primitive] = table! {
    "js.raw.=="("X Y") -> Value = Binary(BinaryOp::LooseEqual), "JavaScript's `==`.";
    "js.raw.==="("X Y") -> Value = Binary(BinaryOp::Equal), "JavaScript's `===`.";
    "js.raw.!="("X Y") -> Value = Binary(BinaryOp::LooseNotEqual), "JavaScript's `!=`.";
    "js.raw.!=="("X Y") -> Value = Binary(BinaryOp::NotEqual), "JavaScript's `!==`.";
    "js.raw.+"("X Y") -> Value = Binary(BinaryOp::Add), "JavaScript's `+`.";
    "js.raw.-"("X Y") -> Value = Binary(BinaryOp::Subtract), "JavaScript's `-`.";
    "js.raw.*"("X Y") -> Value = Binary(BinaryOp::Multiply), "JavaScript's `*`.";
    "js.raw./"("X Y") -> Value = Binary(BinaryOp::Divide), "JavaScript's `/`.";
    "js.raw.<"("X Y") -> Value = Binary(BinaryOp::Less), "JavaScript's `<`.";
    "js.raw.>"("X Y") -> Value = Binary(BinaryOp::Greater), "JavaScript's `>`.";
    "js.raw.<="("X Y") -> Value = Binary(BinaryOp::LessOrEqual), "JavaScript's `<=`.";
    "js.raw.>="("X Y") -> Value = Binary(BinaryOp::GreaterOrEqual), "JavaScript's `>=`.";
    "js.raw.%"("X Y") -> Value = Binary(BinaryOp::Remainder), "JavaScript's `%`.";
    "js.raw.**"("X Y") -> Value = Binary(BinaryOp::Power), "JavaScript's `**`.";
    "js.raw.bitwise.and"("X Y") -> Value = Binary(BinaryOp::BitAnd), "JavaScript's `&`.";
    "js.raw.bitwise.or"("X Y") -> Value = Binary(BinaryOp::BitOr), "JavaScript's `|`.";
    "js.raw.bitwise.xor"("X Y") -> Value = Binary(BinaryOp::BitXor), "JavaScript's `^`.";
    "js.raw.<<"("X Y") -> Value = Binary(BinaryOp::ShiftLeft), "JavaScript's `<<`.";
    "js.raw.>>"("X Y") -> Value = Binary(BinaryOp::ShiftRight), "JavaScript's `>>`.";
    "js.raw.>>>"("X Y") -> Value = Binary(BinaryOp::ShiftRightUnsigned), "JavaScript's `>>>`.";
    "js.raw.in"("Key Object") -> Value = Binary(BinaryOp::In), "JavaScript's `in`.";
    "js.raw.instanceof"("X Class") -> Value = Binary(BinaryOp::InstanceOf), "JavaScript's `instanceof`.";
    "js.raw.and"("X Y") -> Value = Special, "JavaScript's `&&`.";
    "js.raw.or"("X Y") -> Value = Special, "JavaScript's `||`.";
    "js.raw.not"("X") -> Value = Unary(UnaryOp::Not), "JavaScript's `!`.";
    "js.raw.bitwise.not"("X") -> Value = Unary(UnaryOp::BitNot), "JavaScript's `~`.";
    "js.raw.typeof"("X") -> Value = Unary(UnaryOp::TypeOf), "JavaScript's `typeof`.";
    "js.raw.void"("X") -> Value = Unary(UnaryOp::Void), "JavaScript's `void`.";
    "js.raw.delete"("Object Key") -> Value = Other2(|object, key| object.member(key).unary(UnaryOp::Delete)), "JavaScript's `delete`.";
    "js.raw.eval"("Code") -> Value = Special, "Evaluates JavaScript text, which sees the Shen variables in scope.";
};

/// These check their operands, and give Shen's values.
pub const TYPED: &[Primitive] = table! {
    "js.=="("X Y") -> Test = Binary(BinaryOp::LooseEqual), "JavaScript's `==`, as a Shen boolean.";
    "js.==="("X Y") -> Test = Binary(BinaryOp::Equal), "JavaScript's `===`, as a Shen boolean.";
    "js.!="("X Y") -> Test = Binary(BinaryOp::LooseNotEqual), "JavaScript's `!=`, as a Shen boolean.";
    "js.!=="("X Y") -> Test = Binary(BinaryOp::NotEqual), "JavaScript's `!==`, as a Shen boolean.";
    "js.%"("Number1 Number2") -> Number = Binary(BinaryOp::Remainder), "JavaScript's `%`, on numbers.";
    "js.**"("Number1 Number2") -> Number = Binary(BinaryOp::Power), "JavaScript's `**`, on numbers.";
    "js.bitwise.and"("Number1 Number2") -> Number = Binary(BinaryOp::BitAnd), "JavaScript's `&`, on numbers.";
    "js.bitwise.or"("Number1 Number2") -> Number = Binary(BinaryOp::BitOr), "JavaScript's `|`, on numbers.";
    "js.bitwise.xor"("Number1 Number2") -> Number = Binary(BinaryOp::BitXor), "JavaScript's `^`, on numbers.";
    "js.<<"("Number1 Number2") -> Number = Binary(BinaryOp::ShiftLeft), "JavaScript's `<<`, on numbers.";
    "js.>>"("Number1 Number2") -> Number = Binary(BinaryOp::ShiftRight), "JavaScript's `>>`, on numbers.";
    "js.>>>"("Number1 Number2") -> Number = Binary(BinaryOp::ShiftRightUnsigned), "JavaScript's `>>>`, on numbers.";
    "js.bitwise.not"("Number") -> Number = Unary(UnaryOp::BitNot), "JavaScript's `~`, on a number.";
};

/// These take any value.
pub const RECOGNISERS: &[Primitive] = table! {
    "js.array?"("X") -> Test = Global("Array.isArray"), "Whether a value is an array.";
    "js.async?"("X") -> Test = Helper("$isAsync"), "Whether a value is an `async` function.";
    "js.boolean?"("X") -> Test = Other1(|x| x.has_type("boolean")), "Whether a value is a JavaScript boolean.";
    "js.defined?"("X") -> Test = Other1(|x| x.binary(BinaryOp::NotEqual, Expr::UNDEFINED)), "Whether a value is other than `undefined`.";
    "js.undefined?"("X") -> Test = Other1(|x| x.equals(Expr::UNDEFINED)), "Whether a value is `undefined`.";
    "js.null?"("X") -> Test = Other1(|x| x.equals(Expr::NULL)), "Whether a value is `null`, the empty list.";
    "js.true?"("X") -> Test = Other1(|x| x.equals(true.into())), "Whether a value is JavaScript's `true`.";
    "js.false?"("X") -> Test = Other1(|x| x.equals(false.into())), "Whether a value is JavaScript's `false`.";
    "js.truthy?"("X") -> Test = Global("Boolean"), "Whether a value is true to JavaScript's `if`.";
    "js.falsy?"("X") -> Test = Unary(UnaryOp::Not), "Whether a value is false to JavaScript's `if`.";
    "js.finite?"("X") -> Test = Global("Number.isFinite"), "Whether a value is a finite number.";
    "js.infinite?"("X") -> Test = Helper("$isInfinite"), "Whether a value is one of the two infinities.";
    "js.+infinity?"("X") -> Test = Other1(|x| x.equals(f64::INFINITY.into())), "Whether a value is positive infinity.";
    "js.-infinity?"("X") -> Test = Other1(|x| x.equals(f64::NEG_INFINITY.into())), "Whether a value is negative infinity.";
    "js.integer?"("X") -> Test = Global("Number.isInteger"), "Whether a value is an integer.";
    "js.+integer?"("X") -> Test = Helper("$isPositiveInteger"), "Whether a value is an integer above zero.";
    "js.-integer?"("X") -> Test = Helper("$isNegativeInteger"), "Whether a value is an integer below zero.";
    "js.nan?"("X") -> Test = Global("Number.isNaN"), "Whether a value is `NaN`.";
    "js.function?"("X") -> Test = Other1(|x| x.has_type("function")), "Whether a value is a function, of Shen or of JavaScript.";
    "js.generator?"("X") -> Test = Helper("$isGenerator"), "Whether a value is a generator function.";
    "js.object?"("X") -> Test = Helper("$isPlainObject"), "Whether a value is an object whose prototype is `Object`'s.";
    "js.symbol?"("X") -> Test = Other1(|x| x.has_type("symbol")), "Whether a value is a JavaScript symbol, as Shen's symbols and booleans are.";
};
