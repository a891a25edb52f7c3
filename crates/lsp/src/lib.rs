//! The language server. Requests are answered at once from outlines, while other threads compile
//! and publish diagnostics, so that a slow macro never holds up the editor.

mod abilities;
mod completion;
mod diagnostics;
mod editing;
mod hover;
mod incoming;
mod navigation;
mod positions;
mod report;
mod server;
mod uri;

use std::io::{self, BufRead, Write};
use std::sync::{Arc, Mutex, PoisonError};

use polylisp_compiler::StartHost;
use serde::Serialize;
use serde_json::json;

/// What the server needs of the program around it.
#[derive(Clone, Copy)]
pub struct Options {
    /// Gives the engine for the macros of one compilation. It must keep them from the machine.
    pub sandbox: fn() -> StartHost,
    /// The stack for each thread that compiles.
    pub stack_bytes: usize,
}

/// Serves until the client says `exit` or goes away. Gives whether it asked to shut down first.
pub fn serve(
    mut input: impl BufRead,
    output: impl Write + Send + 'static,
    options: Options,
) -> io::Result<bool> {
    server::run(&mut input, Client(Arc::new(Mutex::new(output))), options)
}

#[derive(Clone)]
struct Client(Arc<Mutex<dyn Write + Send>>);

impl Client {
    /// If the client has gone, the end of the input will say so.
    fn send(&self, message: impl Serialize) {
        let mut message = json!(message);
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let bytes = format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes();
        let mut output = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        _ = output.write_all(&bytes).and_then(|()| output.flush());
    }
}
