//! What `polylisp check` and the language server know of source files: their names, how those
//! lead from file to file, and what is wrong with them. It names no language.
//!
//! A [`Document`] comes from reading alone, so it is quick, runs none of the user's code, and
//! survives errors. Only [`Workspace::diagnose`] compiles.

mod bindings;
mod diagnose;
mod document;
mod lints;
mod recovery;
mod rename;
mod symbols;
mod workspace;

pub use diagnose::Diagnosis;
pub use document::Document;
pub use rename::Edit;
pub use symbols::Symbol;
pub use workspace::Workspace;
