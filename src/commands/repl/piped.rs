//! The REPL on a pipe or a file: no prompts, and nothing is read beyond the entry, since what
//! follows may be input for the program.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;

use polylisp_compiler::dialect::{Dialect, Echo, Failure};
use polylisp_compiler::syntax::MAX_SOURCE_BYTES;
use polylisp_engine::Program;

use super::{ENTRY, cannot_read, is_unfinished, survive};

pub fn interact(program: &Program, dialect: &'static dyn Dialect) -> Result<(), Failure> {
    let input = io::stdin().as_fd().try_clone_to_owned().map_err(|error| cannot_read(&error))?;
    let input = File::from(input);
    loop {
        let mut entry = Vec::new();
        let has_ended = loop {
            survive(program, program.idle_until(input.as_fd()))?;
            let start = entry.len();
            if !read_line(&input, &mut entry).map_err(|error| cannot_read(&error))? {
                break true;
            }
            // Reading the entry again after each line of a long one would take quadratic time.
            let may_finish = start < LONG_ENTRY || closes_more_than_it_opens(&entry[start..]);
            if may_finish && !is_unfinished(dialect, &String::from_utf8_lossy(&entry)) {
                break false;
            }
        };
        if !entry.trim_ascii().is_empty() {
            let source = program.compiler().sources().add_bytes(ENTRY, entry);
            let entered = source.map_err(Failure::from);
            survive(
                program,
                entered.and_then(|it| program.enter_source(dialect, &it, Echo::Each)),
            )?;
        }
        if has_ended {
            return Ok(());
        }
    }
}

const LONG_ENTRY: usize = 16 << 10;

fn closes_more_than_it_opens(line: &[u8]) -> bool {
    let count = |brackets: &[u8]| line.iter().filter(|byte| brackets.contains(byte)).count();
    count(b")]}") > count(b"([{")
}

/// Appends a line, a byte at a time, and says whether more may follow.
fn read_line(mut input: &File, entry: &mut Vec<u8>) -> io::Result<bool> {
    let mut byte = [0];
    while entry.len() <= MAX_SOURCE_BYTES {
        match input.read(&mut byte) {
            Ok(0) => break,
            Ok(_) => entry.push(byte[0]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            // Node makes the pipe non-blocking if the program touches `process.stdin`.
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                std::thread::sleep(std::time::Duration::from_millis(1));
                continue;
            }
            Err(error) => return Err(error),
        }
        if byte == *b"\n" {
            return Ok(true);
        }
    }
    Ok(false)
}
