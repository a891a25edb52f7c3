//! What a front end adds to KLambda's primitives.

use crate::Term;

/// Functions and globals that exist without a definition. Only those that a program names are
/// compiled into it, and none replaces a definition that the running program already has.
pub trait Library {
    fn function(&self, name: &str) -> Option<Supply>;

    /// The first value of a global: a term that calls only primitives and plain [`Native`]s.
    fn global(&self, name: &str) -> Option<Term>;
}

/// A library with nothing in it.
impl Library for () {
    fn function(&self, _: &str) -> Option<Supply> {
        None
    }

    fn global(&self, _: &str) -> Option<Term> {
        None
    }
}

#[derive(Clone, Debug)]
pub enum Supply {
    /// A full application calls the helper directly, so callers never see a redefinition.
    Native(Native),
    /// A `defun` form, called like any other.
    Defun(Term),
}

/// A function of the runtime that Shen code may call.
#[derive(Clone, Copy, Debug)]
pub struct Native {
    pub helper: &'static str,
    pub arity: usize,
    pub returns: Returns,
}

/// What a [`Native`] gives. All but [`Returns::Outcome`] are *plain*: they call no Shen function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// Any Shen value.
    Value,
    Number,
    Text,
    /// A JavaScript boolean, which Shen code sees as `true` or `false`.
    Test,
    /// It always throws.
    Never,
    /// A value, a promise or the signal. It gets `room` after its arguments.
    Outcome,
}
