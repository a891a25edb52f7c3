//! The command lines of the original implementations.

pub mod dax;
pub mod hcl;
pub mod shen;
