//! Rewrites from the core language to itself.

mod applied_functions;
mod checks;
mod constants;
mod definitions;
mod known_functions;
mod mutual_calls;
mod resumable;
mod self_calls;

pub use applied_functions::inline_applied_functions;
pub use checks::{Check, Type, Typing, drop_checks};
pub use constants::pool_constants;
pub use definitions::drop_unused_definitions;
pub use known_functions::KnownFunctions;
pub use mutual_calls::merge_mutual_calls;
pub use resumable::{Protocol, make_resumable};
pub use self_calls::loop_self_calls;
