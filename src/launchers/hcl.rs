//! `polylisp hcl`.

use std::path::PathBuf;
use std::process::ExitCode;

use polylisp_compiler::dialect::Settings;
use polylisp_compiler::{Format, dialect_named};

use crate::commands::repl::interact;
use crate::commands::run::Options;
use crate::messages::fail;
use crate::output::{Build, Finish, Place};
use crate::project;

/// The version of Hot Cocoa Lisp whose language this is.
const LANGUAGE_VERSION: &str = "0.1.11";

#[derive(clap::Args)]
pub struct Arguments {
    /// Run the program after compiling it
    #[arg(short = 'n', long)]
    run_with_node: bool,
    /// Make the functions of the underscore package global
    #[arg(short, long)]
    underscore: bool,
    /// Make the output small rather than readable
    #[arg(short, long)]
    minify: bool,
    /// Wrap the output in a function, with the files that it uses, for a <script> element
    #[arg(short, long)]
    browser: bool,
    /// Show the JavaScript of each REPL entry
    #[arg(short, long)]
    debug: bool,
    /// Print the version
    #[arg(short, long)]
    version: bool,
    /// The source to compile to FILE.js; without one, the REPL starts
    file: Option<PathBuf>,
    /// Arguments for the program, with -n
    #[arg(value_name = "ARG")]
    rest: Vec<String>,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let Arguments { run_with_node, underscore, minify, browser, debug, version, file, rest } =
        arguments;
    if version {
        let ours = env!("CARGO_PKG_VERSION");
        return crate::messages::print(format!(
            "Hot Cocoa Lisp version {LANGUAGE_VERSION} (polylisp {ours})\n"
        ));
    }
    let hcl = dialect_named("hcl").expect("HCL is in the list of dialects");
    let mut program_arguments = Vec::new();
    if let Some(file) = &file {
        let named = std::slice::from_ref(file);
        let jobs = match project::jobs(named, Some(hcl)) {
            Ok(jobs) => jobs,
            Err(message) => return fail(&message),
        };
        let format = if browser { Format::Iife } else { Format::Script };
        let settings = Settings { underscore, ..Settings::default() };
        let status = Build::new(
            named,
            jobs,
            settings,
            format,
            Finish { minify, source_map: false },
            Place::Beside,
        )
        .run();
        if status != ExitCode::SUCCESS || !run_with_node {
            return status;
        }
        program_arguments.push(project::absolute(file).to_string_lossy().into_owned());
        program_arguments.extend(rest);
    }
    let options = Options { underscore, debug, ..Options::default() };
    options.start(Some(hcl), program_arguments).map_or_else(std::convert::identity, |program| {
        // The source runs rather than its output, so that errors point at what the user wrote.
        let outcome = match &file {
            Some(file) => program.run_file(file, Some(hcl)),
            None => interact(&program, hcl),
        };
        program.finish(outcome)
    })
}
