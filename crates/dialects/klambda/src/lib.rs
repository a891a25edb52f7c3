//! KLambda, the kernel language of Shen: its terms, their translation to the core language, and
//! the runtime that the result needs.

mod library;
mod term;
mod wire;

pub use library::{Library, Native, Returns, Supply};
pub use term::{Term, TermKind};
