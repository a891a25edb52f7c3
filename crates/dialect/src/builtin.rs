use std::fmt;

use polylisp_syntax::{Diagnostic, Span, count};

/// A built-in name, as errors, completion, hover and the reference show it.
#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// Its name, then its synonyms.
    pub names: &'static [&'static str],
    /// Its parameters as a call writes them, such as `test then else`; `None` if it is a value.
    pub parameters: Option<&'static str>,
    /// One or two sentences.
    pub summary: &'static str,
}

/// The WebAssembly build serves no editor, and is the smaller download without what only they need.
pub(crate) const SERVES_EDITORS: bool = !cfg!(target_family = "wasm");

/// A built-in's summary as a table keeps it. Whether it is empty stays as it is.
pub const fn summary(text: &'static str) -> &'static str {
    if SERVES_EDITORS || text.is_empty() { text } else { "-" }
}

/// How many arguments something takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub least: usize,
    pub most: Option<usize>,
}

impl Arity {
    pub const fn exactly(number: usize) -> Arity {
        Arity::between(number, number)
    }

    pub const fn between(least: usize, most: usize) -> Arity {
        Arity { least, most: Some(most) }
    }

    pub const fn at_least(least: usize) -> Arity {
        Arity { least, most: None }
    }

    pub fn accepts(self, given: usize) -> bool {
        given >= self.least && self.most.is_none_or(|most| given <= most)
    }

    /// The error for a call of `name` at `span` with a wrong number of arguments.
    pub fn check(self, name: &str, given: usize, span: Span) -> Result<(), Diagnostic> {
        if self.accepts(given) {
            return Ok(());
        }
        Err(Diagnostic::error(span, format!("`{name}` takes {self}, but has {given} here")))
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let least = self.least;
        match self.most {
            None => write!(formatter, "at least {}", count(least, "argument")),
            Some(0) => formatter.write_str("no arguments"),
            Some(most) if most == least => formatter.write_str(&count(most, "argument")),
            Some(most) if most == least + 1 => write!(formatter, "{least} or {most} arguments"),
            Some(most) => write!(formatter, "{least} to {most} arguments"),
        }
    }
}
