//! The compiler as a WebAssembly module. `npm/src/compiler/machine.js` is the other end.
//!
//! All that crosses is numbers and text, so there is no binding generator. JavaScript says how long
//! a text is and keeps it until `take` asks for it; a result goes back through `give`.

mod commands;
mod host;
mod output;
mod reports;

use std::rc::Rc;

use polylisp_compiler::Compiler;
use polylisp_compiler::dialect::{Json, Settings};

use host::{Realm, Serve, give_text, take_text};

/// Starts a compiler with the settings that wait to be taken.
#[unsafe(no_mangle)]
pub extern "C" fn compiler_open(length: usize) -> *const Compiler {
    std::panic::set_hook(Box::new(|panic| give_text(&panic.to_string())));
    let options = Json::parse(&take_text(length)).unwrap_or_default();
    let settings = Settings {
        underscore: is_set(&options, "underscore"),
        type_check: is_set(&options, "typeCheck"),
        step_budget: options.get("stepBudget").as_number().map(|steps| steps as u64),
        ..Settings::default()
    };
    let start_macros = Box::new(|| Ok(Rc::new(Realm::Macros) as _));
    Box::into_raw(Box::new(Compiler::new(Box::new(host::Disk), settings, start_macros)))
}

/// # Safety
/// `compiler` came from [`compiler_open`], is not at work, and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn compiler_close(compiler: *mut Compiler) {
    // SAFETY: the caller gives up the box.
    drop(unsafe { Box::from_raw(compiler) });
}

/// Carries out one of [`commands`].
#[unsafe(no_mangle)]
pub extern "C" fn compiler_command(compiler: &Compiler, length: usize) {
    let command = Json::parse(&take_text(length)).unwrap_or_default();
    give_text(&commands::execute(compiler, &command).to_string());
}

/// Answers a `send` of the bridge. `serve` is that of the innermost open `exchange` with the realm
/// that sends, if there is one.
#[unsafe(no_mangle)]
pub extern "C" fn compiler_send(compiler: &Compiler, length: usize, serve: Option<&mut Serve>) {
    let request = take_text(length);
    give_text(&match serve {
        Some(serve) => serve(&request),
        None => compiler.serve(&request, &Realm::Program),
    });
}

fn is_set(options: &Json, key: &str) -> bool {
    matches!(options.get(key), Json::Bool(true))
}
