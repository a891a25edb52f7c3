//! `polylisp dax`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use polylisp_compiler::dialect::{Dialect, Echo, Failure, Settings};
use polylisp_compiler::syntax::{Span, Text};
use polylisp_compiler::{Format, dialect_named, paths};
use polylisp_engine::Program;

use crate::commands::repl::interact;
use crate::commands::run::{EngineName, Options};
use crate::messages::{self, fail, tell};
use crate::output::{Build, Finish, Place};
use crate::project::{self, absolute};

#[derive(clap::Args)]
#[command(
    override_usage = "polylisp dax [--engine E] FILE [ARG]...\n       polylisp dax [OPTIONS] [FILE]..."
)]
pub struct Arguments {
    /// [default: node if it is on the PATH, else embedded]
    #[arg(long, value_name = "E")]
    engine: Option<EngineName>,
    #[command(flatten)]
    task: Task,
    /// A script and its arguments; or, with options, files to load first
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    words: Vec<String>,
}

#[derive(clap::Parser, Default, PartialEq)]
#[command(name = "polylisp dax", no_binary_name = true, about = None)]
struct Task {
    /// Compile a file to a script
    #[arg(short = 'c', value_name = "IN", group = "input")]
    compile: Option<PathBuf>,
    /// Print a file's forms with their macros expanded
    #[arg(short = 'x', value_name = "IN", group = "input")]
    expand: Option<PathBuf>,
    /// Print a file's forms as they are read
    #[arg(short = 'a', value_name = "IN", group = "input")]
    read: Option<PathBuf>,
    /// Where the result goes [default: standard output]
    #[arg(short = 'o', value_name = "OUT")]
    out: Option<PathBuf>,
    /// The language to compile to
    #[arg(short = 't', value_name = "TARGET")]
    target: Option<Language>,
    /// Evaluate code and print its value
    #[arg(short = 'e', value_name = "EXPR", allow_hyphen_values = true)]
    evaluate: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Language {
    Js,
    #[value(hide = true)]
    Lua,
}

pub fn execute(Arguments { engine, mut task, words }: Arguments) -> ExitCode {
    let dax = dialect_named("dax").expect("Dax is in the list of dialects");
    let options = Options { engine, ..Options::default() };
    let start = |arguments, work: &dyn Fn(&Program) -> Result<(), Failure>| {
        let program = options.start(Some(dax), arguments)?;
        let outcome = work(&program);
        Ok(program.finish(outcome))
    };
    let status = |outcome: Result<ExitCode, ExitCode>| outcome.unwrap_or_else(|status| status);

    if let Some(script) = words.first().filter(|first| task == Task::default() && !is_js(first)) {
        return status(start(words.clone(), &|program| {
            program.run_file(Path::new(script), Some(dax))
        }));
    }
    let files = task.take_options_from(words);
    if task.target == Some(Language::Lua) {
        tell("error: polylisp compiles only to JavaScript; for Lua, use Lumen itself");
        return ExitCode::from(2);
    }
    let out = task.out.as_deref().filter(|out| *out != Path::new("-"));
    if let (Some(input), true) = (&task.compile, files.is_empty()) {
        return compile(dax, input, out);
    }
    let input = task.compile.as_ref().or(task.expand.as_ref()).or(task.read.as_ref());
    let real = |path: &Path| path.canonicalize().ok();
    if let Some(out) = out.filter(|out| out.exists()) {
        let mut inputs = input.map(PathBuf::as_path).into_iter().chain(files.iter().map(Path::new));
        if inputs.any(|input| real(input) == real(out)) {
            return fail(&format!("{} is an input: choose another output", out.display()));
        }
    }
    status(start(files.clone(), &|program| {
        let enter = |code: &str, echo| program.enter(dax, "<command line>", code, echo);
        files.iter().try_for_each(|file| enter(&loading(file), Echo::None))?;
        match (task.text(), out, &task.evaluate) {
            (Some(text), None, _) => {
                enter(&format!("((require 'system) .write {text})"), Echo::None)
            }
            (Some(text), Some(out), _) => enter(
                &format!("((require 'system) .write-file {} {text})", literal(out)),
                Echo::None,
            ),
            (None, _, Some(code)) => enter(code, Echo::Last),
            (None, _, None) => interact(program, dax),
        }
    }))
}

impl Task {
    /// Options may also follow the files to load. Gives the files.
    fn take_options_from(&mut self, words: Vec<String>) -> Vec<String> {
        let (mut files, mut options) = (Vec::new(), Vec::new());
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            if word.starts_with('-') {
                options.extend([word].into_iter().chain(words.next()));
            } else {
                files.push(word);
            }
        }
        clap::Parser::update_from(self, options);
        files
    }

    /// The Dax form for the text that is asked for.
    fn text(&self) -> Option<String> {
        let show = |file, keys| format!("((require 'compiler) .show-file {}{keys})", literal(file));
        let compiled =
            self.compile.as_deref().map(|file| format!("(compile-file {})", literal(file)));
        compiled
            .or_else(|| self.expand.as_deref().map(|file| show(file, " :expanded")))
            .or_else(|| self.read.as_deref().map(|file| show(file, "")))
    }
}

fn is_js(file: &str) -> bool {
    file.ends_with(".js")
}

fn literal(path: &Path) -> String {
    let mut quoted = String::new();
    Text::from(&*path.to_string_lossy()).write_quoted(&mut quoted);
    quoted
}

/// The Dax form that runs a file in the global scope.
fn loading(file: &str) -> String {
    let path = literal(Path::new(file));
    match is_js(file) {
        true => format!("((require 'compiler) .run ((require 'system) .read-file {path}))"),
        false => format!("(load {path})"),
    }
}

/// With no files to load first, compiling needs no program to be running.
fn compile(dax: &'static dyn Dialect, input: &PathBuf, out: Option<&Path>) -> ExitCode {
    if let Some(out) = out {
        let named = std::slice::from_ref(input);
        let finish = Finish { minify: false, source_map: false };
        let place = Place::File(out.to_owned());
        return match project::jobs(named, Some(dax)) {
            Ok(jobs) => {
                Build::new(named, jobs, Settings::default(), Format::Script, finish, place).run()
            }
            Err(message) => fail(&message),
        };
    }
    let compiler = polylisp_engine::compiler(Settings::default(), None);
    let from_here = |file: &Path| paths::specifier(&absolute(Path::new(".")), &absolute(file));
    let output = compiler.load(input, Span::NONE).map_err(Failure::from).and_then(|source| {
        compiler.bundle(compiler.compile(dax, &source)?, Format::Script, &from_here)
    });
    match output {
        Ok(output) => {
            if output.needs_compiler {
                tell("note: this compiles code as it runs, so start it with `polylisp run`");
            }
            messages::print(output.printed.code)
        }
        Err(failure) => {
            tell(&messages::failure(&compiler, &failure, input));
            ExitCode::FAILURE
        }
    }
}
