//! KLambda, the kernel language of Shen: its terms, their translation to the core language, and
//! the runtime that the result needs. `docs/calling-convention.md` explains the code that comes out.

pub mod interop;
pub mod kernel;
mod library;
mod loops;
mod lower;
mod operation;
mod primitives;
mod program;
mod reader;
mod survey;
mod term;
mod unfold;
mod unit;
mod wire;

use polylisp_dialect::Builtin;

pub use library::{Library, Native, Returns, Supply};
use operation::{Operation, Primitive};
pub use program::{Options, chunk, program, serve};
pub use reader::read;
pub use term::{Term, TermKind};

/// The start of the runtime of a language that compiles to KLambda.
pub const RUNTIME: &str = concat!(
    include_str!("../runtime/data.js"),
    include_str!("../runtime/control.js"),
    include_str!("../runtime/calls.js"),
    include_str!("../runtime/cells.js"),
    include_str!("../runtime/exports.js"),
    include_str!("../runtime/streams.js"),
    include_str!("../runtime/wire.js"),
    include_str!("../runtime/eval.js"),
    include_str!("../runtime/kernel.js"),
    include_str!("../runtime/interop/objects.js"),
    include_str!("../runtime/interop/ast.js"),
    include_str!("../runtime/interop/web.js"),
    include_str!("../runtime/interop/environment.js"),
);

/// How many arguments a primitive or an interop function takes.
pub fn arity(name: &str) -> Option<usize> {
    Primitive::named(name).map(|primitive| Operation::from(primitive).arity)
}

/// The special forms, the primitives and the interop functions.
pub fn builtins() -> Vec<Builtin> {
    primitives::FORMS.iter().copied().chain(Primitive::all().map(Primitive::builtin)).collect()
}
