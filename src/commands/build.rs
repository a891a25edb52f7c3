//! `polylisp build`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use polylisp_compiler::Format;

use super::source_options::SourceOptions;
use crate::messages::{fail, tell};
use crate::output::{Build, Finish, Place};
use crate::{allocator, project};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: SourceOptions,
    /// A folder for the output, or one self-contained file [default: beside each source]
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
    /// [default: esm, or cjs if OUT ends in .cjs]
    #[arg(long)]
    format: Option<FormatName>,
    /// Make the output small rather than readable
    #[arg(long)]
    minify: bool,
    /// Write no .map files
    #[arg(long)]
    no_source_map: bool,
    /// Keep running, and build again whatever changes
    #[arg(long)]
    watch: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Esm,
    Cjs,
    Iife,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let Arguments { sources, out, format, minify, no_source_map, watch } = arguments;
    let find_jobs = || project::jobs(&sources.paths, sources.lang);
    let jobs = match find_jobs() {
        Ok(jobs) => jobs,
        Err(message) => return fail(&message),
    };
    let out_file = out.as_ref().filter(|out| names_a_file(out)).cloned();
    if out_file.is_some() && (sources.paths.len() > 1 || sources.paths[0].is_dir()) {
        tell("error: several sources need a folder as their output; end its name with a `/`");
        return ExitCode::from(2);
    }
    let format = match format {
        Some(FormatName::Cjs) => Format::Cjs,
        Some(FormatName::Iife) => Format::Iife,
        None if out_file.as_ref().and_then(|out| out.extension()).is_some_and(|it| it == "cjs") => {
            Format::Cjs
        }
        Some(FormatName::Esm) | None => Format::Esm,
    };
    let is_stream = out_file.as_ref().is_some_and(|out| out.exists() && !out.is_file());
    let finish = Finish { minify, source_map: !no_source_map && !is_stream };
    let place = match (out_file, out) {
        (Some(file), _) => Place::File(file),
        (None, Some(folder)) => Place::Folder(folder),
        (None, None) => Place::Beside,
    };
    let build = Build::new(&sources.paths, jobs, sources.settings(), format, finish, place);
    if !watch {
        allocator::return_free_pages_promptly();
        return build.run();
    }
    let Err(message) = build.watch(&sources.paths, find_jobs);
    fail(&message)
}

fn names_a_file(out: &Path) -> bool {
    let looks_like_one =
        out.extension().is_some() && !out.to_string_lossy().ends_with(std::path::is_separator);
    if out.exists() { !out.is_dir() } else { looks_like_one }
}
