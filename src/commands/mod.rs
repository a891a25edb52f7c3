//! One module for each of our own commands.

pub mod build;
pub mod check;
pub mod eval;
pub mod repl;
pub mod run;
pub mod source_options;
