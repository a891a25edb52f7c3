//! `polylisp shen`: the launcher that Shen's ports share.

use std::path::Path;
use std::process::ExitCode;

use polylisp_compiler::dialect::{Dialect, Echo, Failure};
use polylisp_compiler::dialect_named;
use polylisp_engine::Program;

use crate::commands::repl::interact;
use crate::commands::run::{EngineName, Options};
use crate::messages::{print, tell};

const LANGUAGE_VERSION: &str = "41.2";

const HELP: &str = "\
Usage: shen [--engine node|embedded] [COMMAND]
       shen --version | --help

Commands:
  repl [ARG...]         Start the REPL; also what happens without a command
  script FILE [ARG...]  Run a file, with *argv* set to [FILE ARG ...]
  eval STEP...          Take these steps from left to right:
    -e, --eval EXPR       Evaluate an expression and print its value
    -l, --load FILE       Load a file
    -q, --quiet           Silence standard output, except for the values of --eval
    -s, --set KEY VALUE   Evaluate both, and set the global
    -r, --repl            Start the REPL after the other steps";

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    #[arg(long, value_name = "E")]
    engine: Option<EngineName>,
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    words: Vec<String>,
}

/// What `shen eval` is asked to do.
#[derive(Default)]
struct Steps {
    entries: Vec<String>,
    starts_repl: bool,
}

pub fn execute(Arguments { engine, words }: Arguments) -> ExitCode {
    let shen = dialect_named("shen").expect("Shen is in the list of dialects");
    let start = |arguments: &[&str], work: &dyn Fn(&Program) -> Result<(), Failure>| {
        let arguments = arguments.iter().map(|&word| word.into()).collect();
        match (Options { engine, ..Options::default() }).start(Some(shen), arguments) {
            Ok(program) => {
                let outcome = work(&program);
                if let Some(failure) = outcome.as_ref().err().filter(|it| program.outlives(it)) {
                    tell(&format!("ERROR: {}", headline(failure)));
                    // A report with no place would only say the same again.
                    if matches!(failure, Failure::Errors(errors) if errors[0].span.is_none()) {
                        return ExitCode::FAILURE;
                    }
                }
                program.finish(outcome)
            }
            Err(status) => status,
        }
    };
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--help" | "-h", ..] => say(HELP),
        ["--version", ..] => say(&format!(
            "{LANGUAGE_VERSION} (port (\"JavaScript\" \"{0}\") implementation (\"polylisp\" \"{0}\"))",
            env!("CARGO_PKG_VERSION")
        )),
        [] => start(&[], &|program| interact(program, shen)),
        ["repl", ref arguments @ ..] => start(arguments, &|program| interact(program, shen)),
        ["script", ref arguments @ ..] => match arguments.first() {
            Some(file) => {
                start(arguments, &|program| program.run_file(Path::new(file), Some(shen)))
            }
            None => misuse("`script` needs a file"),
        },
        ["eval", ref flags @ ..] => match Steps::parse(flags) {
            Ok(steps) => start(&[], &|program| steps.take(program, shen)),
            Err(message) => misuse(&message),
        },
        [word, ..] => misuse(&format!("Invalid argument: {word}")),
    }
}

impl Steps {
    fn parse(mut flags: &[&str]) -> Result<Steps, String> {
        let mut steps = Steps::default();
        while let [flag, rest @ ..] = flags {
            let (entry, taken) = match (*flag, rest) {
                ("-e" | "--eval", [code, ..]) => {
                    (format!("(shen.eval-step {})", string_literal(code)), 1)
                }
                ("-l" | "--load", [file, ..]) => (format!("(load {})", string_literal(file)), 1),
                ("-s" | "--set", [key, code, ..]) => {
                    (format!("(shen.set-step {} {})", string_literal(key), string_literal(code)), 2)
                }
                ("-q" | "--quiet", _) => ("(hush +)".into(), 0),
                ("-r" | "--repl", _) => {
                    steps.starts_repl = true;
                    (String::new(), 0)
                }
                _ => return Err(format!("Invalid eval argument: {flag}")),
            };
            steps.entries.push(entry);
            flags = &rest[taken..];
        }
        Ok(steps)
    }

    fn take(&self, program: &Program, shen: &'static dyn Dialect) -> Result<(), Failure> {
        for entry in &self.entries {
            program.enter(shen, "<launcher>", entry, Echo::None)?;
        }
        if self.starts_repl { interact(program, shen) } else { Ok(()) }
    }
}

/// What the other ports print of a failure. The report with its place follows.
fn headline(failure: &Failure) -> String {
    match failure {
        Failure::Errors(errors) => errors[0].message.clone(),
        Failure::Fault(fault) => fault.to_string(),
    }
}

fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace("c#", "c#99;#").replace('"', "c#34;"))
}

fn say(text: &str) -> ExitCode {
    print(format!("{text}\n"))
}

/// The other ports give status 1 here, and scripts may count on it.
fn misuse(message: &str) -> ExitCode {
    tell(&format!("ERROR: {message}\nTry `shen --help' for more information."));
    ExitCode::FAILURE
}
