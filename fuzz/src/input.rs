//! The input of a target that serves all languages: one byte that picks an extension, then a file.

use std::rc::Rc;

use polylisp_compiler::dialect::Dialect;
use polylisp_compiler::dialects;
use polylisp_compiler::syntax::{Source, Sources};

pub struct Input<'a> {
    pub dialect: &'static dyn Dialect,
    pub extension: &'static str,
    pub bytes: &'a [u8],
}

fn kinds() -> Vec<(&'static dyn Dialect, &'static str)> {
    let extensions = |&dialect: &&'static dyn Dialect| {
        dialect.language().extensions.iter().map(move |&extension| (dialect, extension))
    };
    dialects().iter().flat_map(extensions).collect()
}

impl Input<'_> {
    pub fn parse(input: &[u8]) -> Option<Input<'_>> {
        let ((&choice, bytes), kinds) = (input.split_first()?, kinds());
        let (dialect, extension) = kinds[choice as usize % kinds.len()];
        Some(Input { dialect, extension, bytes })
    }

    /// The first byte of an input with this extension.
    pub fn choice_of(extension: &str) -> Option<u8> {
        kinds().iter().position(|&(_, known)| known == extension).map(|index| index as u8)
    }

    /// `None` if the bytes are not text.
    pub fn source(&self, sources: &Sources) -> Option<Rc<Source>> {
        sources.add_bytes(format!("main.{}", self.extension), self.bytes.to_vec()).ok()
    }
}
