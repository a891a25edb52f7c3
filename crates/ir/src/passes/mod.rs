//! Rewrites from the core language to itself.

mod self_calls;

pub use self_calls::loop_self_calls;
