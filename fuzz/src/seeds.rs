//! Starts a target's corpus with every program in the repository.

use std::fs;
use std::path::Path;

use crate::corpus::{Program, own_programs};
use crate::input::Input;

/// Larger programs slow the search more than they teach it.
const LARGEST: usize = 4096;

pub fn of_language(target: &str, language: &str) {
    write(target, |Program { dialect, text, .. }| {
        (dialect.language().name == language).then(|| text.into_bytes())
    });
}

pub fn of_all_languages(target: &str) {
    write(target, |Program { name, dialect, text }| {
        let written = name.rsplit('.').next().and_then(Input::choice_of);
        let choice = written.or(Input::choice_of(dialect.language().extensions[0]))?;
        Some([&[choice], text.as_bytes()].concat())
    });
}

fn write(target: &str, input_of: impl Fn(Program) -> Option<Vec<u8>>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder).unwrap();
    let inputs = own_programs().into_iter().filter_map(input_of);
    for (number, input) in inputs.filter(|input| input.len() <= LARGEST).enumerate() {
        fs::write(folder.join(format!("seed-{number}")), input).unwrap();
    }
}
