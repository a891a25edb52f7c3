//! `polylisp run`, and the options of every command that starts a program.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use polylisp_compiler::dialect::{Dialect, Settings};
use polylisp_compiler::{dialect_for, dialect_named, dialects};
use polylisp_engine::{Engine, Launch, Limits, Program};

use crate::messages::fail;

/// Runs a program
#[derive(Args)]
pub struct Arguments {
    /// The language, if the file's extension does not say
    #[arg(long, value_name = "L", value_parser = language())]
    lang: Option<&'static dyn Dialect>,
    #[command(flatten)]
    options: Options,
    /// Start the program again whenever its sources change
    #[arg(long)]
    watch: bool,
    /// The program, or `-` to read it from standard input, and then its own arguments
    #[arg(required = true, trailing_var_arg = true, value_names = ["FILE", "ARG"], num_args = 1..)]
    words: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum EngineName {
    /// QuickJS: starts at once, and needs nothing installed
    Embedded,
    /// Node 20 or later: faster on long work, and has all of Node's library
    Node,
}

#[derive(Args, Default)]
pub struct Options {
    /// [default: node if it is on the PATH; embedded for Pocket, JSON Lisp and --sandbox]
    #[arg(long, value_name = "E")]
    pub engine: Option<EngineName>,
    /// Gives the program and its macros no files, process, environment or modules
    #[arg(long)]
    pub sandbox: bool,
    /// Stops a sandboxed program after this long [default: 10]
    #[arg(long, value_name = "SECONDS", requires = "sandbox", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stops a sandboxed program that holds more than this [default: 256]
    #[arg(long, value_name = "MB", requires = "sandbox")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub memory_limit: Option<u32>,
    /// Shen: checks types
    #[arg(long)]
    pub tc: bool,
    /// Shen: boots the official kernel whose .kl files are in this folder
    #[arg(long, value_name = "DIR")]
    pub kernel: Option<PathBuf>,
    /// Pocket and JSON Lisp: stops the program after this many steps
    #[arg(long, value_name = "N")]
    pub step_budget: Option<u64>,
    #[arg(skip)]
    pub underscore: bool,
    #[arg(skip)]
    pub debug: bool,
}

impl Options {
    /// Starts a program whose `process.argv` goes on with `arguments`. A failure has been reported.
    pub fn start(
        &self,
        dialect: Option<&'static dyn Dialect>,
        arguments: Vec<String>,
    ) -> Result<Program, ExitCode> {
        let engine = match (self.sandbox, self.engine) {
            (true, Some(EngineName::Node)) => {
                return Err(misuse("--sandbox needs the embedded engine, not --engine node"));
            }
            (true, _) => Engine::Sandbox(self.limits()),
            (false, Some(EngineName::Node)) => Engine::Node,
            (false, Some(EngineName::Embedded)) => Engine::Embedded,
            (false, None) => Engine::default_for(dialect),
        };
        Program::start(Launch { engine, settings: self.settings(), arguments })
            .map_err(|fault| fail(&fault.to_string()))
    }

    fn limits(&self) -> Limits {
        let Limits { time, memory } = Limits::default();
        let bytes = |megabytes: u32| (megabytes as usize).saturating_mul(1 << 20);
        Limits {
            time: self.time_limit.unwrap_or(time),
            memory: self.memory_limit.map_or(memory, bytes),
        }
    }

    fn settings(&self) -> Settings {
        Settings {
            underscore: self.underscore,
            debug: self.debug,
            type_check: self.tc,
            kernel: self.kernel.clone(),
            step_budget: self.step_budget,
            interactive: !self.sandbox && std::io::stdin().is_terminal(),
        }
    }
}

/// Reads the value of `--lang`.
pub fn language() -> impl TypedValueParser<Value = &'static dyn Dialect> {
    let languages = dialects().iter().map(|dialect| dialect.language());
    PossibleValuesParser::new(languages.map(|it| PossibleValue::new(it.name).help(it.title)))
        .try_map(|name| dialect_named(&name).ok_or("no such language"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

fn misuse(message: &str) -> ExitCode {
    fail(message);
    ExitCode::from(2)
}

fn is_javascript(path: &Path) -> bool {
    path.extension().is_some_and(|end| ["js", "mjs", "cjs"].iter().any(|known| end == *known))
}

pub fn execute(Arguments { lang, options, watch, mut words }: Arguments) -> ExitCode {
    let file = PathBuf::from(&words[0]);
    let dialect = lang.or_else(|| dialect_for(&file));
    let is_stdin = file.as_os_str() == "-";
    if dialect.is_none() && !is_javascript(&file) && !file.is_dir() {
        let name = if is_stdin { Path::new("standard input") } else { &file }.display();
        return misuse(&format!("cannot tell the language of {name}: name it with --lang"));
    }
    if watch {
        return crate::watch::restart::execute(&file);
    }
    if !is_stdin {
        words[0] = std::path::absolute(&file).unwrap_or_else(|_| file.clone()).into();
    }
    let arguments = words.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    match options.start(dialect, arguments) {
        Ok(program) => {
            let outcome = program.run_file(&file, dialect);
            program.finish(outcome)
        }
        Err(status) => status,
    }
}
