//! The command lines of the original implementations.

pub mod hcl;
