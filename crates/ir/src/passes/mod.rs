//! Rewrites from the core language to itself.

mod applied_functions;
mod known_functions;
mod mutual_calls;
mod self_calls;

pub use applied_functions::inline_applied_functions;
pub use known_functions::KnownFunctions;
pub use mutual_calls::merge_mutual_calls;
pub use self_calls::loop_self_calls;
