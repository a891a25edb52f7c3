//! The REPL at a terminal. The line editor has a thread of its own, so that the program's timers
//! run while it waits.

use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};

use polylisp_compiler::dialect::{Dialect, Echo, Failure, Fault};
use polylisp_engine::Program;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::{ENTRY, cannot_read, is_unfinished, survive};

/// What the editor needs for one entry.
struct Request {
    prompt: String,
    names: Vec<String>,
}

type Answer = rustyline::Result<String>;

pub fn interact(program: &Program, dialect: &'static dyn Dialect) -> Result<(), Failure> {
    let modes = Modes::save();
    let (mut rung, bell) = io::pipe().map_err(|error| cannot_read(&error))?;
    let (ask, requests) = channel();
    let (answer, answers) = channel();
    std::thread::spawn(move || edit(dialect, &requests, &answer, bell));

    let session = program.compiler().session(dialect);
    loop {
        let _ = ask.send(Request { prompt: session.prompt(), names: session.names() });
        // After a failure in a timer the editor is still waiting for its line.
        while let Err(failure) = program.idle_until(rung.as_fd()) {
            survive(program, Err(failure))
                .inspect_err(|_| modes.iter().for_each(Modes::restore))?;
        }
        let _ = rung.read(&mut [0]);
        match answers.recv().unwrap_or(Err(ReadlineError::Eof)) {
            Ok(entry) if entry.trim().is_empty() => {}
            Ok(entry) => survive(program, program.enter(dialect, ENTRY, &entry, Echo::Each))?,
            Err(ReadlineError::Interrupted) => {}
            // Timers do not keep a session open once the user has left it.
            Err(ReadlineError::Eof) => return program.exit(),
            Err(error) => return Err(Fault::Broken(format!("the terminal failed: {error}")).into()),
        }
    }
}

/// Answers each request with an entry, and rings the bell to say that it is there.
fn edit(
    dialect: &'static dyn Dialect,
    requests: &Receiver<Request>,
    answer: &Sender<Answer>,
    mut bell: io::PipeWriter,
) {
    crate::signals::leave_ctrl_c_to_other_threads();
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
    let mut editor = match config.and_then(|config| Editor::with_config(config.build())) {
        Ok(editor) => editor,
        Err(error) => return drop(answer.send(Err(error))),
    };
    let history = history_file(dialect);
    // A session is no worse for having no history.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let builtins: Vec<String> =
        dialect.builtins().iter().flat_map(|it| it.names).map(|name| name.to_string()).collect();
    for Request { prompt, mut names } in requests {
        names.extend(builtins.iter().cloned());
        names.sort();
        names.dedup();
        editor.set_helper(Some(Lisp { dialect, names }));
        let entry = editor.readline(&prompt);
        if let Ok(entry) = &entry {
            remember(&mut editor, entry, history.as_ref());
        }
        let _ = answer.send(entry);
        let _ = bell.write_all(b"!");
    }
}

fn remember(editor: &mut Editor<Lisp, FileHistory>, entry: &str, file: Option<&PathBuf>) {
    if let (Ok(true), Some(file)) = (editor.add_history_entry(entry), file) {
        let _ = file.parent().map(std::fs::create_dir_all);
        let _ = editor.append_history(file);
    }
}

fn history_file(dialect: &dyn Dialect) -> Option<PathBuf> {
    let chosen =
        std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let state = chosen.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("polylisp").join(format!("{}-history", dialect.language().name)))
}

struct Lisp {
    dialect: &'static dyn Dialect,
    /// Sorted.
    names: Vec<String>,
}

impl Completer for Lisp {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let ends_name = |letter: char| letter.is_whitespace() || "()[]{}\"'`,;".contains(letter);
        let typed = line[..at].rsplit(ends_name).next().unwrap_or_default();
        let found = self.names.iter().filter(|name| !typed.is_empty() && name.starts_with(typed));
        Ok((at - typed.len(), found.cloned().collect()))
    }
}

impl Validator for Lisp {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match is_unfinished(self.dialect, context.input().as_bytes()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl Hinter for Lisp {
    type Hint = String;
}

impl Highlighter for Lisp {}

impl Helper for Lisp {}

/// The terminal's modes from before a line is edited.
struct Modes(libc::termios);

impl Modes {
    fn save() -> Option<Modes> {
        // SAFETY: all zeroes is a valid `termios`, which the call fills in.
        unsafe {
            let mut modes = std::mem::zeroed();
            (libc::tcgetattr(0, &mut modes) == 0).then_some(Modes(modes))
        }
    }

    /// Undoes what the editor has set, for when a timer ends the program in the middle of a line.
    fn restore(&self) {
        const END_BRACKETED_PASTE: &str = "\x1b[?2004l";
        // SAFETY: the modes came from `tcgetattr`.
        unsafe { libc::tcsetattr(0, libc::TCSANOW, &self.0) };
        let _ = writeln!(io::stdout(), "{END_BRACKETED_PASTE}");
    }
}
