//! One module for each of our own commands.

pub mod build;
pub mod check;
pub mod completions;
pub mod eval;
pub mod fmt;
pub mod lsp;
pub mod repl;
pub mod run;
mod sandboxed;
pub mod source_options;
