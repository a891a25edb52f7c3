use std::fmt;

use polylisp_syntax::{Diagnostic, Span};

/// Why JavaScript that the compiler asked for gave no result.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Threw {
        /// The error's `name`; empty if what was thrown is not an `Error`.
        name: String,
        message: String,
        /// The engine's own stack trace, with positions in the generated JavaScript.
        stack: String,
        /// The whole report, if this is a compile error that a program met through `eval`.
        report: Option<String>,
    },
    /// Code run by the compiler, such as a macro, went past its time.
    TooSlow,
    /// Such code used up the time or memory that an editor or `check` gives a file.
    TooCostly,
    /// The user pressed Ctrl-C.
    Interrupted,
    /// The program asked to end, with this exit status.
    Exited(i32),
    /// A limit of the sandbox, which the text names, stopped the program.
    Limit(String),
    /// The engine itself failed.
    Broken(String),
}

impl Fault {
    /// Turns a fault of the user's compile-time code into an error at its use. `what` is, for
    /// example, "the macro `swap!`". A fault that ends the whole program stays as it is.
    pub fn blame(self, what: &str, span: Span) -> Failure {
        match self {
            Fault::Threw { message, .. } => {
                Diagnostic::error(span, message).note(format!("raised by {what}")).into()
            }
            Fault::TooSlow => {
                Diagnostic::error(span, format!("{what} did not finish in time")).into()
            }
            Fault::TooCostly => {
                Diagnostic::error(span, format!("{what} ran out of time or memory")).into()
            }
            other => other.into(),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Threw { name, message, .. } if !name.is_empty() && name != "Error" => {
                write!(formatter, "{name}: {message}")
            }
            Fault::Threw { message, .. } | Fault::Limit(message) | Fault::Broken(message) => {
                formatter.write_str(message)
            }
            Fault::TooCostly => formatter.write_str("compile-time code ran out of time or memory"),
            Fault::TooSlow => formatter.write_str("compile-time code did not finish in time"),
            Fault::Interrupted => formatter.write_str("interrupted"),
            Fault::Exited(status) => write!(formatter, "the program exited with status {status}"),
        }
    }
}

/// Why compiling or evaluating stopped.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// Errors in the source; never none.
    Errors(Vec<Diagnostic>),
    Fault(Box<Fault>),
}

impl Failure {
    /// Fails if there are any errors.
    pub fn check(errors: Vec<Diagnostic>) -> Result<(), Failure> {
        if errors.is_empty() { Ok(()) } else { Err(Failure::Errors(errors)) }
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Errors(vec![error])
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Fault(Box::new(fault))
    }
}
