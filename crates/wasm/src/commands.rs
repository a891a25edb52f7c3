//! What the package can ask for. A command is a JSON object, whose `command` is its name.

use std::path::Path;
use std::rc::Rc;

use polylisp_compiler::dialect::{Dialect, Echo, Failure, Fault, Json};
use polylisp_compiler::syntax::{Source, Span};
use polylisp_compiler::{BRIDGE, Compiler, Entry, dialect_named, dialects};

use crate::host::Realm;
use crate::{is_set, output, reports};

/// Gives `{ value, diagnostics }`, with no value after an error.
pub fn execute(compiler: &Compiler, command: &Json) -> Json {
    let outcome = match text(command, "command") {
        "bridge" => Ok(BRIDGE.into()),
        // The smaller compilers only answer the requests of running programs.
        name if cfg!(not(feature = "whole")) => Err(unknown(name)),
        "languages" => Ok(languages()),
        "compile" => output::compile(compiler, command),
        "runtime" => output::runtime(command),
        "chunk" => chunk(compiler, command),
        "enter" => enter(compiler, command),
        "locate" => Ok(reports::locate(compiler, command).unwrap_or_default()),
        "report" => Ok(reports::report(compiler, command)),
        name => Err(unknown(name)),
    };
    reports::reply(compiler, outcome)
}

fn unknown(name: &str) -> Failure {
    Fault::Broken(format!("the compiler has no command `{name}`")).into()
}

pub fn text<'a>(command: &'a Json, key: &str) -> &'a str {
    command.get(key).as_str().unwrap_or_default()
}

pub fn dialect(command: &Json) -> Result<&'static dyn Dialect, Fault> {
    let name = text(command, "lang");
    dialect_named(name).ok_or_else(|| Fault::Broken(format!("there is no language `{name}`")))
}

/// The command's `source`, or else the file at its `path`.
pub fn source(compiler: &Compiler, command: &Json) -> Result<Rc<Source>, Failure> {
    let path = Path::new(text(command, "path"));
    Ok(match command.get("source").as_str() {
        Some(source) => compiler.sources().add_bytes(path, source.into())?,
        None => compiler.load(path, Span::NONE)?,
    })
}

pub fn list<T>(items: impl IntoIterator<Item = T>, each: impl FnMut(T) -> Json) -> Json {
    Json::Array(items.into_iter().map(each).collect())
}

fn languages() -> Json {
    list(dialects(), |dialect| {
        let language = dialect.language();
        Json::object([
            ("name", language.name.into()),
            ("title", language.title.into()),
            ("extensions", list(language.extensions, |&extension| extension.into())),
            ("sharesState", language.shares_state.into()),
        ])
    })
}

/// A file as a chunk for the running program.
fn chunk(compiler: &Compiler, command: &Json) -> Result<Json, Failure> {
    let entry = if is_set(command, "isMain") { Entry::Main } else { Entry::Import };
    let unit = compiler.compile_entry(dialect(command)?, &source(compiler, command)?, entry)?;
    let outline = output::outline(&unit);
    Ok(Json::object([("chunk", compiler.chunk(unit, &Realm::Program)?), ("outline", outline)]))
}

/// Runs a REPL entry.
fn enter(compiler: &Compiler, command: &Json) -> Result<Json, Failure> {
    let echo = match text(command, "echo") {
        "each" => Echo::Each,
        "last" => Echo::Last,
        _ => Echo::None,
    };
    compiler.enter(dialect(command)?, &source(compiler, command)?, echo, &Realm::Program)?;
    Ok(Json::Null)
}
