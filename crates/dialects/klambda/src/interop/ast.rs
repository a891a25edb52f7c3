//! ESTree nodes.

use crate::operation::Code::{self, Helper, Named};
use crate::operation::{Primitive, table};

const BUILD: Code = Named("$buildAst");

/// `[]` stands for an absent node.
pub const AST: &[Primitive] = table! {
    "js.ast.arguments"("") -> Value = BUILD, "The node of `arguments`.";
    "js.ast.array"("Items") -> Value = BUILD, "The node of `[x, y]`.";
    "js.ast.arrow"("Parameters Body") -> Value = BUILD, "The node of `(x, y) => body`.";
    "js.ast.assign"("Target Value") -> Value = BUILD, "The node of `x = y`.";
    "js.ast.await"("X") -> Value = BUILD, "The node of `await x`.";
    "js.ast.binary"("Operator Left Right") -> Value = BUILD, "The node of `x + y`, with any binary or logical operator.";
    "js.ast.block"("Statements") -> Value = BUILD, "The node of `{ x; y; }`.";
    "js.ast.call"("Function Arguments") -> Value = BUILD, "The node of `f(x, y)`.";
    "js.ast.catch"("Parameter Body") -> Value = BUILD, "The node of `catch (e) { }`.";
    "js.ast.class"("Name Parent Slots") -> Value = BUILD, "The node of `class Name extends Parent { }`.";
    "js.ast.const"("Name Value") -> Value = BUILD, "The node of `const x = y`.";
    "js.ast.constructor"("Function") -> Value = BUILD, "The node of a class's constructor.";
    "js.ast.debugger"("") -> Value = BUILD, "The node of `debugger`.";
    "js.ast.do-while"("Test Body") -> Value = BUILD, "The node of `do { } while (test)`.";
    "js.ast.empty"("") -> Value = BUILD, "The node of the empty statement.";
    "js.ast.for"("Start Test Step Body") -> Value = BUILD, "The node of `for (start; test; step) { }`.";
    "js.ast.for-await-of"("Left Right Body") -> Value = BUILD, "The node of `for await (left of right) { }`.";
    "js.ast.for-in"("Left Right Body") -> Value = BUILD, "The node of `for (left in right) { }`.";
    "js.ast.for-of"("Left Right Body") -> Value = BUILD, "The node of `for (left of right) { }`.";
    "js.ast.function"("Name Parameters Body") -> Value = BUILD, "The node of `function name(x, y) { }`.";
    "js.ast.function*"("Name Parameters Body") -> Value = BUILD, "The node of `function* name(x, y) { }`.";
    "js.ast.getter"("Name Function") -> Value = BUILD, "The node of a class's getter.";
    "js.ast.id"("Name") -> Value = BUILD, "The node of an identifier.";
    "js.ast.if"("Test Then Else") -> Value = BUILD, "The node of `if (test) { } else { }`.";
    "js.ast.let"("Name Value") -> Value = BUILD, "The node of `let x = y`.";
    "js.ast.literal"("Value") -> Value = BUILD, "The node of a literal.";
    "js.ast.member"("Object Key") -> Value = BUILD, "The node of `x.y` if the key is an identifier, and else `x[y]`.";
    "js.ast.method"("Name Function") -> Value = BUILD, "The node of a class's method.";
    "js.ast.new-target"("") -> Value = BUILD, "The node of `new.target`.";
    "js.ast.object"("List") -> Value = BUILD, "The node of `{ a: x }`, from keys and values in turn.";
    "js.ast.return"("X") -> Value = BUILD, "The node of `return x`.";
    "js.ast.safe-id"("Name") -> Value = BUILD, "The node of an identifier that is valid whatever the name.";
    "js.ast.sequence"("Items") -> Value = BUILD, "The node of `x, y`.";
    "js.ast.setter"("Name Function") -> Value = BUILD, "The node of a class's setter.";
    "js.ast.slot"("Kind Name Function") -> Value = BUILD, "The node of a class's `constructor`, `method`, `get` or `set`.";
    "js.ast.spread"("X") -> Value = BUILD, "The node of `...x`.";
    "js.ast.statement"("X") -> Value = BUILD, "The node of an expression as a statement.";
    "js.ast.super"("Arguments") -> Value = BUILD, "The node of `super(x, y)`.";
    "js.ast.ternary"("Test Then Else") -> Value = BUILD, "The node of `x ? y : z`.";
    "js.ast.this"("") -> Value = BUILD, "The node of `this`.";
    "js.ast.try"("Body Handler") -> Value = BUILD, "The node of `try { }` with a `js.ast.catch`.";
    "js.ast.unary"("Operator X") -> Value = BUILD, "The node of `-x`, with any prefix operator.";
    "js.ast.update"("Operator Target Value") -> Value = BUILD, "The node of `x += y`, given the operator without its `=`.";
    "js.ast.var"("Name Value") -> Value = BUILD, "The node of `var x = y`.";
    "js.ast.while"("Test Body") -> Value = BUILD, "The node of `while (test) { }`.";
    "js.ast.yield"("X") -> Value = BUILD, "The node of `yield x`.";
    "js.ast.yield*"("X") -> Value = BUILD, "The node of `yield* x`.";
    "js.ast.async"("Node") -> Value = BUILD, "Makes a function or a method `async`, and gives the same node.";
    "js.ast.static"("Node") -> Value = BUILD, "Makes a class's member `static`, and gives the same node.";
    "js.ast.compile"("Form") -> Value = Helper("$compileToAst"), "The node of an expression that evaluates a KLambda form, for `js.ast.eval`.";
    "js.ast.eval"("Node") -> Outcome = Helper("$evalAst"), "Evaluates a node. A statement gives what it returns.";
    "js.ast.render"("Node") -> Text = Helper("$renderAst"), "The JavaScript text of a node.";
};
