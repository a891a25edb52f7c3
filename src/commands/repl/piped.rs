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
    let mut input = Input { file: File::from(input), mark: None };
    loop {
        let mut entry = input.mark.unwrap_or_default().to_vec();
        let has_ended = loop {
            survive(program, program.idle_until(input.file.as_fd()))?;
            let start = entry.len();
            if !input.read_line(&mut entry).map_err(|error| cannot_read(&error))? {
                break true;
            }
            // Reading the entry again after each line of a long one would take quadratic time.
            let may_finish = start < LONG_ENTRY || closes_more_than_it_opens(&entry[start..]);
            if may_finish && !is_unfinished(dialect, &entry) {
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

struct Input {
    file: File,
    /// Once the first bytes are in, the UTF-16 mark that each entry needs, or nothing.
    mark: Option<&'static [u8]>,
}

impl Input {
    /// Appends a line, a byte at a time, and says whether more may follow.
    fn read_line(&mut self, entry: &mut Vec<u8>) -> io::Result<bool> {
        const LITTLE: &[u8] = b"\xFF\xFE";
        const BIG: &[u8] = b"\xFE\xFF";
        while entry.len() <= MAX_SOURCE_BYTES {
            let Some(byte) = self.read_byte()? else { break };
            entry.push(byte);
            if self.mark.is_none() && !matches!(entry[..], [0xFE | 0xFF]) {
                self.mark = [LITTLE, BIG, b""].into_iter().find(|mark| entry.starts_with(mark));
            }
            let line_end: &[u8] = match self.mark {
                Some(LITTLE) => b"\n\0",
                Some(BIG) => b"\0\n",
                _ => b"\n",
            };
            if entry.ends_with(line_end) && entry.len().is_multiple_of(line_end.len()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        let mut byte = [0];
        loop {
            match self.file.read(&mut byte) {
                Ok(count) => return Ok((count > 0).then_some(byte[0])),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                // Node makes the pipe non-blocking if the program touches `process.stdin`.
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    std::thread::sleep(std::time::Duration::from_millis(1));
                }
                Err(error) => return Err(error),
            }
        }
    }
}
