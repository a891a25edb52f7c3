//! KLambda's primitives, special forms and globals.

use polylisp_dialect::Builtin;
use polylisp_ir::passes::Type;
use polylisp_ir::{BinaryOp, Constant, Expr};

use crate::operation::Code::{Binary, Global, Helper, Other1, Other2, Special};
use crate::operation::{CONS, Primitive, table};
use crate::{Term, interop};

pub const PRIMITIVES: &[Primitive] = table! {
    "+"("Number1 Number2") -> Number = Binary(BinaryOp::Add), "The sum.";
    "-"("Number1 Number2") -> Number = Binary(BinaryOp::Subtract), "The difference.";
    "*"("Number1 Number2") -> Number = Binary(BinaryOp::Multiply), "The product.";
    "/"("Number1 Number2") -> Number = Other2(divide), "The quotient. Division by zero is an error.";
    "<"("Number1 Number2") -> Test = Binary(BinaryOp::Less), "Whether the first is smaller.";
    "<="("Number1 Number2") -> Test = Binary(BinaryOp::LessOrEqual), "Whether the first is no greater.";
    ">"("Number1 Number2") -> Test = Binary(BinaryOp::Greater), "Whether the first is greater.";
    ">="("Number1 Number2") -> Test = Binary(BinaryOp::GreaterOrEqual), "Whether the first is no smaller.";
    "="("X Y") -> Test = Other2(equal), "Whether two values are equal. Lists, vectors and objects are compared by content.";
    "number?"("X") -> Test = Global("Number.isFinite"), "Whether a value is a finite number.";
    "string?"("X") -> Test = Other1(|x| Type::Text.test(x)), "Whether a value is a string.";
    "cons?"("X") -> Test = Other1(|x| CONS.test(x)), "Whether a value is a non-empty list.";
    "absvector?"("X") -> Test = Global("Array.isArray"), "Whether a value is an absolute vector: a JavaScript array.";
    "cons"("Head Tail") -> Value = Special, "The list with this head and tail.";
    "hd"("Cons") -> Value = Other1(|list| list.property("head")), "The first item of a list.";
    "tl"("Cons") -> Value = Other1(|list| list.property("tail")), "A list without its first item.";
    "cn"("String1 String2") -> Text = Binary(BinaryOp::Add), "Joins two strings.";
    "pos"("String Number") -> Text = Helper("$pos"), "The character at a position, counted from 0.";
    "tlstr"("String") -> Text = Helper("$tlstr"), "A string without its first character.";
    "str"("X") -> Text = Helper("$str"), "An atom as a string.";
    "string->n"("String") -> Number = Helper("$codeOf"), "The code of a string's first character.";
    "n->string"("Number") -> Text = Helper("$character"), "The character that has a code.";
    "intern"("String") -> Value = Global("Symbol.for"), "The symbol that has a name.";
    "set"("Name Value") -> Value = Helper("$set"), "Gives a global its value, and returns the value.";
    "value"("Name") -> Value = Helper("$value"), "The value of a global.";
    "absvector"("Number") -> Value = Helper("$absvector"), "A new absolute vector with this many slots.";
    "<-address"("Vector Index") -> Value = Helper("$address"), "What a slot of an absolute vector holds.";
    "address->"("Vector Index Value") -> Value = Helper("$setAddress"), "Fills a slot of an absolute vector, and returns the vector.";
    "simple-error"("String") -> Never = Helper("$raise"), "Raises an error with this message.";
    "error-to-string"("Error") -> Text = Helper("$errorToString"), "The message of an error.";
    "eval-kl"("Form") -> Outcome = Helper("$evalKl"), "Evaluates a KLambda form.";
    "get-time"("Clock") -> Number = Helper("$getTime"), "Seconds since 1970 for `unix`, or since the start for `run`.";
    "open"("Path Direction") -> Outcome = Helper("$open"), "A stream from a file for `in`, or to one for `out`.";
    "close"("Stream") -> Value = Helper("$close"), "Closes a stream.";
    "read-byte"("Stream") -> Outcome = Helper("$readByte"), "The next byte of a stream, or -1 at its end.";
    "write-byte"("Byte Stream") -> Number = Helper("$writeByte"), "Writes a byte, and returns it.";
    "not"("Boolean") -> Test = Special, "The opposite boolean.";
    "thaw"("Frozen") -> Value = Special, "Evaluates what `freeze` delayed.";
    "if"("Test Then Else") -> Value = Special, "Evaluates `Then` if the test is `true`, and `Else` if it is `false`.";
    "and"("First Second") -> Test = Special, "Whether both are `true`. The second is evaluated only if the first is.";
    "or"("First Second") -> Test = Special, "Whether either is `true`. The second is evaluated only if the first is not.";
    "do"("First Second") -> Value = Special, "Evaluates both in order, and gives the second.";
    "type"("X Type") -> Value = Special, "The value of `X`, which the type checker must find to have this type.";
};

/// The special forms that are not also functions.
pub const FORMS: &[Builtin] = &[
    form(
        &["defun"],
        "Name (Parameters...) Body",
        "Defines a KLambda function, and gives its name.",
    ),
    form(&["lambda"], "Parameter Body", "A function of one argument."),
    form(&["let"], "Variable Value Body", "Evaluates the body with the variable bound."),
    form(&["cond"], "(Test Body)...", "Evaluates the body after the first test that is `true`."),
    form(&["freeze"], "X", "Delays an expression until `thaw`."),
    form(
        &["trap-error"],
        "X Handler",
        "The value of `X` or, if that raises an error, of the handler applied to it.",
    ),
];

const fn form(
    names: &'static [&'static str],
    parameters: &'static str,
    summary: &'static str,
) -> Builtin {
    Builtin { names, parameters: Some(parameters), summary }
}

fn divide(dividend: Expr, divisor: Expr) -> Expr {
    let is_nonzero =
        |expr: &Expr| matches!(expr.as_constant(), Some(Constant::Number(n)) if *n != 0.0);
    let mut is_safe = false;
    divisor.each_child(|checked| is_safe |= is_nonzero(checked));
    let divisor = if is_safe { divisor } else { Expr::helper("$divisor").call([divisor]) };
    dividend.binary(BinaryOp::Divide, divisor)
}

fn equal(left: Expr, right: Expr) -> Expr {
    match (left.as_constant(), right.as_constant()) {
        (None, None) => Expr::helper("$equal").call([left, right]),
        (Some(_), None) => right.equals(left),
        _ => left.equals(right),
    }
}

/// The first value of a global that every program has.
pub fn global(name: &str) -> Option<Term> {
    let from = |helper: &str| Term::call("kl.js", [Term::text(helper)]);
    Some(match name {
        "*stinput*" => from("$stinput"),
        "*stoutput*" => from("$stoutput"),
        "*sterror*" => from("$sterror"),
        "*implementation*" => from("$implementation"),
        "*release*" => from("$release"),
        "*os*" => from("$os"),
        "*home-directory*" => Term::text(""),
        "*language*" => Term::text("JavaScript"),
        "*port*" => Term::text(env!("CARGO_PKG_VERSION")),
        "*porters*" => Term::text("the polylisp authors"),
        _ => return interop::global(name),
    })
}
