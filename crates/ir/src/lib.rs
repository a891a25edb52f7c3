//! The core language that every dialect compiles to, and the passes over it.
//!
//! Everything is an expression with JavaScript's meaning, evaluated left to right, and every name
//! is resolved. Which expressions become statements is the emitter's business.

mod build;
mod expr;
mod module;
mod operator;
pub mod passes;
mod usage;
mod walk;

pub use expr::{
    Catch, Class, Constant, Expr, ForEach, Function, Iteration, Kind, Label, Loop, Method,
    MethodKind, RawPart, Switch, Try,
};
pub use module::{
    Export, Import, Imported, Interface, Module, Statement, Var, Variable, Variables,
};
pub use operator::{BinaryOp, LogicalOp, UnaryOp, UpdateOp};
pub use usage::Usage;
