//! `polylisp check`.

use std::process::ExitCode;

use polylisp_compiler::dialect::{Failure, Settings};
use polylisp_compiler::{Compiler, Unit};

use super::source_options::SourceOptions;
use crate::messages::{fail, tell};
use crate::project::{self, Job, Recipe};

struct Check(Settings);

impl Recipe for Check {
    type Product = ();

    fn compiler(&self) -> Compiler {
        polylisp_engine::compiler(self.0.clone(), None)
    }

    fn finish(&self, _: &Compiler, _: Unit, _: &Job) -> Result<(), Failure> {
        Ok(())
    }
}

pub fn execute(sources: SourceOptions) -> ExitCode {
    let jobs = match project::jobs(&sources.paths, sources.lang) {
        Ok(jobs) => jobs,
        Err(message) => return fail(&message),
    };
    let mut checked = project::compile_all(jobs, &Check(sources.settings()));
    checked.sort_by(|left, right| left.job.path.cmp(&right.job.path));
    checked.dedup_by(|left, right| left.job.path == right.job.path);
    tell(
        &checked.iter().flat_map(|file| [file.errors.as_str(), &file.warnings]).collect::<String>(),
    );
    if checked.iter().all(|file| file.errors.is_empty()) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
