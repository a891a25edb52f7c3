//! What each target of `cargo fuzz` holds to be true of any bytes at all.

pub mod compiler;
pub mod formatter;
mod input;
pub mod mutate;
pub mod reader;
pub mod seeds;

#[allow(dead_code)]
#[path = "../../tests/tooling/corpus.rs"]
mod corpus;

/// What `corpus` expects of the test binary that it was written for.
mod support {
    use std::path::Path;

    pub fn repository() -> &'static Path {
        Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
    }
}
