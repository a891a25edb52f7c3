//! From the core language to JavaScript text and source maps.
//!
//! [`Emitter`] lowers one top-level statement at a time to the [`js`] tree and hands it to a
//! [`Printer`], so the tree of a whole module never exists at once.

mod identifier;
pub mod js;
mod lower;
mod module;
mod names;
mod print;
mod source_map;
mod survey;

pub use identifier::{is_identifier, is_reserved};
pub use module::{Emitter, Layout};
pub use print::{Mark, Printed, Printer, Titled};
pub use source_map::source_map;
pub use survey::{MOST_ARGUMENTS, Needs};
