//! The command lines of the original implementations.
