//! One module for each of our own commands.

pub mod eval;
pub mod repl;
pub mod run;
