//! Compiles the rules of a `define`: patterns become tests on paths into the arguments, the tests
//! of all rules become one decision graph, and the graph becomes KLambda.

mod code;
mod graph;
mod patterns;

pub(crate) use code::{Body, Code, decide};
pub(crate) use patterns::{PathId, Patterns};
