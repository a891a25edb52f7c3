//! The arguments that `build` and `check` share.

use std::path::PathBuf;

use polylisp_compiler::dialect::{Dialect, Settings};

#[derive(clap::Args)]
pub struct SourceOptions {
    /// Source files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The language of the named files [default: by extension]
    #[arg(long, value_parser = super::run::language())]
    pub lang: Option<&'static dyn Dialect>,
    /// Shen: check types
    #[arg(long)]
    tc: bool,
    /// Pocket and JSON Lisp: stop the program after this many steps
    #[arg(long, value_name = "STEPS")]
    step_budget: Option<u64>,
}

impl SourceOptions {
    pub fn settings(&self) -> Settings {
        Settings { type_check: self.tc, step_budget: self.step_budget, ..Settings::default() }
    }
}
