//! `polylisp lsp`.

use std::process::ExitCode;

use polylisp_lsp::Options;

use super::sandboxed;
use crate::messages::fail;

#[derive(clap::Args)]
pub struct Arguments {
    /// Some clients add this; there is no other way to talk to the server
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn execute(_: Arguments) -> ExitCode {
    let options = Options { sandbox: sandboxed::engine, stack_bytes: crate::STACK_BYTES / 4 };
    let served = sandboxed::take_standard_output()
        .and_then(|output| polylisp_lsp::serve(std::io::stdin().lock(), output, options));
    match served {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => fail(&format!("the language server cannot go on: {error}")),
    }
}
