//! `polylisp fmt`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use polylisp_compiler::dialect::{Dialect, Settings};
use polylisp_compiler::syntax::MAX_SOURCE_BYTES;
use polylisp_compiler::{Files, dialect_for, reason};
use polylisp_engine::Disk;

use crate::messages::{self, fail, tell, write_output};
use crate::project::{self, Job};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or folders to search for them; `-` or none for standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
    /// The language of the named files or of standard input [default: by extension]
    #[arg(long, value_parser = super::run::language())]
    lang: Option<&'static dyn Dialect>,
    /// The file that standard input stands for, which gives its language
    #[arg(long, value_name = "PATH")]
    stdin_path: Option<PathBuf>,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    if arguments.paths.iter().all(|path| path == Path::new("-")) {
        return standard_input(&arguments);
    }
    let jobs = match project::jobs(&arguments.paths, arguments.lang) {
        Ok(jobs) => jobs,
        Err(message) => return fail(&message),
    };
    let mut status = ExitCode::SUCCESS;
    for job in &jobs {
        if let Err(report) = file(job, arguments.check) {
            tell(&report);
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// An error is the whole report.
fn formatted(path: &Path, dialect: &dyn Dialect, bytes: &[u8]) -> Result<Vec<u8>, String> {
    let compiler = polylisp_engine::compiler(Settings::default(), None);
    let source = compiler.sources().add_bytes(path, bytes.to_vec()).map_err(|error| vec![error]);
    let saved = source.and_then(|source| {
        let text = polylisp_format::format(dialect, &source)?;
        Ok(polylisp_format::save_like(&text, bytes, source.encoding))
    });
    saved.map_err(|errors| messages::diagnostics(&compiler, &errors))
}

/// Lists a file that `--check` has found. The status says the rest.
fn would_change(path: &Path) -> Result<(), String> {
    write_output(io::stdout(), format!("{}\n", path.display()).as_bytes())?;
    Err(String::new())
}

fn file(Job { path, dialect, .. }: &Job, only_checks: bool) -> Result<(), String> {
    let blame =
        |verb, error| format!("error: cannot {verb} {}: {}", path.display(), reason(&error));
    let old = Disk.read(path).map_err(|error| blame("read", error))?;
    match formatted(path, *dialect, &old)? {
        new if new == old => Ok(()),
        _ if only_checks => would_change(path),
        new => replace(path, &new).map_err(|error| blame("write", error)),
    }
}

/// The file is at all times either the old one or the new, and a link to it stays a link.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = path.canonicalize()?;
    let metadata = real.metadata()?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or not a regular file"));
    }
    let folder = real.parent().unwrap_or(&real);
    let mut staged = tempfile::Builder::new().prefix(".polylisp").tempfile_in(folder)?;
    staged.as_file().set_permissions(metadata.permissions())?;
    staged.write_all(bytes)?;
    staged.persist(&real).map(drop).map_err(|failure| failure.error)
}

fn standard_input(arguments: &Arguments) -> ExitCode {
    let path = arguments.stdin_path.as_deref().unwrap_or(Path::new("<stdin>"));
    let Some(dialect) = arguments.lang.or(dialect_for(path)) else {
        tell("error: name the files to format, or give standard input a --lang or a --stdin-path");
        return ExitCode::from(2);
    };
    let mut old = Vec::new();
    if let Err(error) = io::stdin().take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut old) {
        return fail(&format!("cannot read standard input: {}", reason(&error)));
    }
    let outcome = formatted(path, dialect, &old).and_then(|new| match arguments.check {
        true if new == old => Ok(()),
        true => would_change(path),
        false => write_output(io::stdout(), &new),
    });
    outcome.map_err(|report| tell(&report)).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
