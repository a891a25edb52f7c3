//! Every built-in of HCL: its names, its documentation and how it compiles.

use std::sync::LazyLock;

use polylisp_dialect::{Arity, Builtin};
use polylisp_ir::BinaryOp::*;
use polylisp_ir::{Expr, LogicalOp, UnaryOp, UpdateOp};
use polylisp_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::expander::{Call, Expanded, Expander};
use crate::forms::{assignment, binding, control, data, loops, modules};
use crate::operators::Operation::{self, *};
use crate::operators::{self as ops, standard};

pub struct Entry {
    pub doc: Builtin,
    arity: Arity,
    pub rule: Rule,
    /// A program's own definition of the name wins.
    pub yields: bool,
}

type Expand = fn(&mut Expander, Call) -> Expanded;

#[derive(Clone, Copy)]
pub enum Rule {
    Form(Expand),
    /// With the number of arguments that it takes as a value, if it can be one.
    Function(Option<usize>, Operation),
}

impl Entry {
    pub fn usage(&self, name: &str) -> String {
        match self.doc.parameters {
            Some("") | None => format!("({name})"),
            Some(parameters) => format!("({name} {parameters})"),
        }
    }

    pub fn check(&self, name: &str, given: usize, span: Span) -> Result<(), Diagnostic> {
        self.arity
            .check(name, given, span)
            .map_err(|error| error.help(format!("write `{}`", self.usage(name))))
    }

    const fn yielding(self) -> Entry {
        Entry { yields: true, ..self }
    }
}

pub fn find(name: &str) -> Option<&'static Entry> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Entry>> = LazyLock::new(|| {
        TABLE
            .iter()
            .flat_map(|entry| entry.doc.names.iter().map(move |&name| (name, entry)))
            .collect()
    });
    BY_NAME.get(name).copied()
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    TABLE.iter().flat_map(|entry| entry.doc.names).copied()
}

type Names = &'static [&'static str];
type Doc = &'static str;

const fn entry(names: Names, parameters: Doc, arity: Arity, rule: Rule, summary: Doc) -> Entry {
    Entry {
        doc: Builtin { names, parameters: Some(parameters), summary },
        arity,
        rule,
        yields: false,
    }
}

const fn form(names: Names, parameters: Doc, arity: Arity, expand: Expand, summary: Doc) -> Entry {
    entry(names, parameters, arity, Rule::Form(expand), summary)
}

/// A function of fixed arity, which is also a value.
const fn function(names: Names, parameters: Doc, operation: Operation, summary: Doc) -> Entry {
    let count = match operation {
        Nullary(_) => 0,
        Unary(_) | Reusing(..) | WithNumber(..) => 1,
        Ternary(_) => 3,
        _ => 2,
    };
    entry(names, parameters, Arity::exactly(count), Rule::Function(Some(count), operation), summary)
}

/// Takes two or more arguments in a call, and exactly two as a value.
const fn operator(names: Names, operation: Operation, summary: Doc) -> Entry {
    entry(names, "a b ...", MANY, Rule::Function(Some(2), operation), summary)
}

const fn setter(names: Names, expand: Expand, summary: Doc) -> Entry {
    form(names, "place [key] value", Arity::between(2, 3), expand, summary)
}

const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const ANY: Arity = Arity::at_least(0);
const SOME: Arity = Arity::at_least(1);
const MANY: Arity = Arity::at_least(2);

#[rustfmt::skip]
pub static TABLE: &[Entry] = &[
    form(&["def", "var"], "name value ...", SOME, binding::define,
        "Defines variables in the enclosing function or file, and gives the last value. A lone name needs no value."),
    form(&["let"], "(name value ...) body...", MANY, binding::local,
        "Binds names, all at once, for the body. A list of names takes a list's elements."),
    form(&["#", "lambda", "function"], "[name] (parameters) body...", MANY, |it, call| binding::function(it, call, false),
        "Makes a function. A last parameter that ends in `...` gathers the remaining arguments."),
    form(&["@#"], "[name] (parameters) body...", MANY, |it, call| binding::function(it, call, true),
        "Makes a function that keeps the `this` of the place where it is made."),
    form(&["from-js"], "identifier", ONE, |it, call| it.foreign_value(&call.arguments[0]),
        "The variable with exactly this JavaScript name."),

    setter(&["set"], |it, call| assignment::set(it, call, None), "Assigns a variable, a property or a list of places, and gives the value."),
    setter(&["set+"], |it, call| assignment::set(it, call, Some(Add)), "JavaScript's `+=`."),
    setter(&["set-"], |it, call| assignment::set(it, call, Some(Subtract)), "JavaScript's `-=`."),
    setter(&["set*"], |it, call| assignment::set(it, call, Some(Multiply)), "JavaScript's `*=`."),
    setter(&["set/"], |it, call| assignment::set(it, call, Some(Divide)), "JavaScript's `/=`."),
    setter(&["set%"], |it, call| assignment::set(it, call, Some(Remainder)), "JavaScript's `%=`."),
    setter(&["set<<"], |it, call| assignment::set(it, call, Some(ShiftLeft)), "JavaScript's `<<=`."),
    setter(&["set>>"], |it, call| assignment::set(it, call, Some(ShiftRight)), "JavaScript's `>>=`."),
    setter(&["set&"], |it, call| assignment::set(it, call, Some(BitAnd)), "JavaScript's `&=`."),
    setter(&["set|"], |it, call| assignment::set(it, call, Some(BitOr)), "JavaScript's `|=`."),
    form(&["set||", "set-guard"], "place value", TWO, |it, call| assignment::guarded(it, call, LooseEqual),
        "Assigns only if the place holds `null` or `undefined`; otherwise gives `false`."),
    form(&["set&&"], "place value", TWO, |it, call| assignment::guarded(it, call, LooseNotEqual),
        "Assigns unless the place holds `null` or `undefined`; then it gives `false`."),
    form(&["++", "inc"], "place", ONE, |it, call| assignment::step(it, call, UpdateOp::Increment), "Adds 1 to a place, and gives the old value."),
    form(&["--", "dec"], "place", ONE, |it, call| assignment::step(it, call, UpdateOp::Decrement), "Takes 1 from a place, and gives the old value."),

    function(&["if"], "test then else", Ternary(Expr::conditional), "Evaluates `then` or `else`. As a value it evaluates both."),
    form(&["cond"], "(test result) ...", SOME, control::cond, "The result of the first test that holds, or `undefined`."),
    form(&["when"], "test body...", MANY, |it, call| control::when(it, call, true), "Evaluates the body if the test holds; otherwise gives the test's value."),
    form(&["unless"], "test body...", MANY, |it, call| control::when(it, call, false), "Evaluates the body if the test fails; otherwise gives `false`."),
    form(&["begin"], "body...", SOME, control::begin, "Evaluates each form, and gives the last value."),
    form(&["while"], "test body...", MANY, |it, call| loops::conditional(it, call, true), "Repeats the body while the test holds."),
    form(&["until"], "test body...", MANY, |it, call| loops::conditional(it, call, false), "Repeats the body until the test holds."),
    form(&["times"], "(name count) body...", MANY, loops::times, "Repeats the body with the name bound to 0, 1, ... up to the count."),
    form(&["for"], "(name list) body...", MANY, loops::each,
        "Repeats the body for each element. The header may also be `((index name) list)`, or `(start test step)` as in JavaScript."),
    form(&["attempt"], "(try ...) (catch name ...) (finally ...)", Arity::between(2, 3), control::attempt,
        "JavaScript's `try`, with a `catch`, a `finally` or both. Gives `undefined`."),
    entry(&["error", "throw"], "message", ONE, Rule::Function(None, Unary(|message| Expr::global("Error").construct([message]).thrown())),
        "Throws an `Error` with this message."),
    entry(&["await"], "promise", ONE, Rule::Function(None, Unary(Expr::awaited)),
        "Waits for a promise. The enclosing function becomes asynchronous.").yielding(),
    function(&["nop"], "", Nullary(Expr::default), "Gives `undefined`."),

    form(&["import"], "(names...) \"path\"", ANY, modules::misplaced,
        "Takes names from a module. With one name in place of the list, binds the whole module.").yielding(),
    form(&["export"], "names...", ANY, modules::misplaced, "Offers top-level variables to other modules.").yielding(),
    form(&["require", "load"], "path", ONE, modules::require, "Node's `require`."),
    form(&["compile"], "\"file.hcl\"", ONE, modules::compile, "Compiles another file, and gives the path of its JavaScript for `require`."),

    entry(&["list", "array"], "items...", ANY, Rule::Function(None, Variadic(Expr::array)), "Makes an array, as `[...]` does."),
    form(&["object"], "key value ...", ANY, data::object, "Makes an object, as `{...}` does."),
    form(&["."], "object keys...", MANY, data::dot, "Reads properties in turn, as `object.key` does."),
    function(&["get", "nth"], "object key", Binary(Expr::member), "Reads the property or element with a computed key."),
    function(&["inherit", "new"], "prototype", Unary(|it| standard("Object", "create", [it])), "Makes an object with this prototype."),
    form(&["construct"], "class arguments...", SOME, data::construct, "JavaScript's `new`.").yielding(),
    function(&["first", "car"], "list", Unary(|list| list.member(0.into())), "Element 0."),
    function(&["second", "cadr"], "list", Unary(|list| list.member(1.into())), "Element 1."),
    function(&["last"], "list", Reusing(ops::last, "$last"), "The final element."),
    function(&["rest", "cdr"], "list", Unary(|list| ops::slice([list, 1.into()])), "A new array without the first element."),
    function(&["initial"], "list", Unary(|list| ops::slice([list, 0.into(), (-1).into()])), "A new array without the final element."),
    function(&["cons"], "item list", Binary(|item, list| Expr::array([item]).property("concat").call([list])), "A new array with the item in front."),
    function(&["size", "length", "count"], "list", Unary(|list| list.property("length")), "The length of a list or string."),
    function(&["contains?"], "list item", Binary(ops::contains), "Whether a list holds the item, or a string the text."),

    operator(&["+", "cat"], Fold(Add), "Adds numbers or joins strings."),
    entry(&["-"], "a ...", SOME, Rule::Function(Some(2), Fold(Subtract)), "Subtracts from the first operand, or negates a lone one."),
    operator(&["*"], Fold(Multiply), "Multiplies."),
    operator(&["/"], Fold(Divide), "Divides the first operand by the others."),
    operator(&["%", "mod"], Fold(Remainder), "The remainder, with the sign of the first operand."),
    function(&["^"], "base exponent", Fold(Power), "Raises to a power."),
    function(&["+1"], "number", WithNumber(Add, 1), "The number plus 1."),
    function(&["--1"], "number", WithNumber(Subtract, 1), "The number minus 1."),
    function(&["*2", "double"], "number", WithNumber(Multiply, 2), "Twice the number."),
    function(&["/2", "half"], "number", WithNumber(Divide, 2), "Half the number."),
    function(&["^2", "square"], "number", Reusing(|it, _| it.clone().binary(Multiply, it), "$square"), "The number times itself."),
    function(&["sqrt"], "number", Unary(|it| standard("Math", "sqrt", [it])), "The square root."),
    function(&["random-float"], "", Nullary(|| standard("Math", "random", [])), "A number from 0 up to, but not including, 1."),
    function(&["random-integer"], "limit", Unary(ops::random_integer), "An integer from 0 up to, but not including, the limit."),
    function(&["&", "bit-and"], "a b", Fold(BitAnd), "Bitwise and."),
    function(&["|", "bit-or"], "a b", Fold(BitOr), "Bitwise or."),
    function(&["bit-xor"], "a b", Fold(BitXor), "Bitwise exclusive or."),
    function(&["<<", "bit-shift-left"], "number bits", Fold(ShiftLeft), "Shifts left."),
    function(&[">>", "bit-shift-right"], "number bits", Fold(ShiftRight), "Shifts right, keeping the sign."),

    operator(&["=", "is", "is?", "eq", "eq?", "equal", "equal?", "equals", "equals?"], Chain(Equal), "Whether all operands are identical, as by `===`."),
    operator(&["!=", "isnt", "isnt?", "neq", "neq?"], Chain(NotEqual), "Whether each operand differs from the next."),
    operator(&["<", "lt?"], Chain(Less), "Whether the operands rise."),
    operator(&[">", "gt?"], Chain(Greater), "Whether the operands fall."),
    operator(&["<=", "lte?"], Chain(LessOrEqual), "Whether the operands never fall."),
    operator(&[">=", "gte?"], Chain(GreaterOrEqual), "Whether the operands never rise."),
    function(&["=0", "zero?"], "number", WithNumber(Equal, 0), "Whether it is 0."),
    function(&[">0", "positive?"], "number", WithNumber(Greater, 0), "Whether it is above 0."),
    function(&["<0", "negative?"], "number", WithNumber(Less, 0), "Whether it is below 0."),
    function(&[">=0", "non-negative?"], "number", WithNumber(GreaterOrEqual, 0), "Whether it is 0 or above."),
    function(&["<=0", "non-positive?"], "number", WithNumber(LessOrEqual, 0), "Whether it is 0 or below."),
    function(&["even?"], "number", Unary(|it| ops::parity(it).equals(0.into())), "Whether it is an even integer."),
    function(&["odd?"], "number", Unary(|it| standard("Math", "abs", [ops::parity(it)]).equals(1.into())), "Whether it is an odd integer."),

    function(&["not", "not?", "!"], "value", Unary(|it| it.unary(UnaryOp::Not)), "Whether the value is falsy."),
    operator(&["and", "and?", "&&"], Shortcut(LogicalOp::And), "The first falsy operand, or the last."),
    operator(&["or", "or?", "||"], Shortcut(LogicalOp::Or), "The first truthy operand, or the last."),
    function(&["xor"], "a b", Binary(|a, b| Expr::helper("$xor").call([a, b])), "Whether exactly one operand is truthy."),

    function(&["type", "typeof"], "value", Unary(|it| Expr::helper("$type").call([it])),
        "The name of the value's type: null, undefined, nan, boolean, number, string, array, object, regex or function."),
    function(&["nil?"], "value", Unary(ops::is_nil), "Whether it is `null` or `undefined`."),
    function(&["boolean?"], "value", Unary(|it| it.has_type("boolean")), "Whether it is `true` or `false`."),
    function(&["number?"], "value", Reusing(ops::is_number, "$isNumber"), "Whether it is a number other than `NaN`."),
    function(&["integer?"], "value", Unary(|it| standard("Number", "isInteger", [it])), "Whether it is a whole number."),
    function(&["string?"], "value", Unary(|it| it.has_type("string")), "Whether it is a string."),
    function(&["list?", "array?"], "value", Unary(|it| standard("Array", "isArray", [it])), "Whether it is an array."),
    function(&["object?"], "value", Unary(|it| ops::has_tag(it, "Object")), "Whether it is an object of no built-in class."),
    function(&["re?", "regex?", "regexp?"], "value", Unary(|it| ops::has_tag(it, "RegExp")), "Whether it is a regular expression."),
    function(&["function?", "lambda?", "#?"], "value", Unary(|it| it.has_type("function")), "Whether it is a function."),
    function(&["empty?"], "value", Reusing(ops::is_empty, "$isEmpty"), "Whether it is `null` or has length 0."),

    function(&["string"], "value", Unary(|it| it.property("toString").call([])), "The value as a string."),
    function(&["number"], "text", Unary(ops::parse_number), "The number that the text starts with, or `NaN`."),
    function(&["integer"], "text", Unary(|it| standard("Math", "floor", [ops::parse_number(it)])), "As `number`, rounded down."),
    form(&["re", "regex", "regexp"], "pattern [flags]", Arity::between(1, 2), data::pattern,
        "Makes a regular expression. In a literal pattern, backslashes need no doubling."),
    function(&["replace"], "text search replacement", Ternary(|text, old, new| text.property("replace").call([old, new])),
        "Replaces the first match, or each match of a regular expression with the `g` flag."),
    entry(&["format"], "template values", ANY, Rule::Function(Some(2), Variadic(|all| Expr::helper("$format").call(all))),
        "Fills each `~~` with the next element of a list, and each `~key~` with that property.").yielding(),
];
