//! Minifies with oxc, and carries the marks of the source map across.

use std::path::PathBuf;

use oxc_allocator::Allocator;
use oxc_codegen::{Codegen, CodegenOptions};
use oxc_minifier::{Minifier, MinifierOptions};
use oxc_parser::Parser;
use oxc_span::SourceType;
use polylisp_compiler::Format;
use polylisp_compiler::dialect::Fault;
use polylisp_compiler::emit::{Mark, Printed};

pub fn minify(plain: &Printed, format: Format, keeps_marks: bool) -> Result<Printed, Fault> {
    let source_type = match format {
        Format::Esm => SourceType::mjs(),
        Format::Cjs => SourceType::cjs(),
        Format::Iife | Format::Script => SourceType::script(),
    };
    let allocator = Allocator::default();
    let mut parsed = Parser::new(&allocator, &plain.code, source_type).parse();
    if let Some(error) = parsed.diagnostics.first() {
        return Err(Fault::Broken(format!("its JavaScript cannot be minified: {error}")));
    }
    let mut options = MinifierOptions::default();
    // oxc folds operations on a string with a lone surrogate as if that were U+FFFD and four digits.
    options.compress.take_if(|_| escapes_a_surrogate(&plain.code));
    let minified = Minifier::new(options).minify(&allocator, &mut parsed.program);
    let options = CodegenOptions {
        source_map_path: keeps_marks.then(PathBuf::new),
        ..CodegenOptions::minify()
    };
    let generated =
        Codegen::new().with_options(options).with_scoping(minified.scoping).build(&parsed.program);

    let (mut before, mut after) = (Offsets::new(&plain.code), Offsets::new(&generated.code));
    let mut marks = Vec::new();
    for token in generated.map.iter().flat_map(|map| map.get_tokens()) {
        let origin = before.at(token.get_src_line(), token.get_src_col());
        let covering =
            plain.marks[..plain.marks.partition_point(|mark| mark.generated <= origin)].last();
        let generated = after.at(token.get_dst_line(), token.get_dst_col());
        marks.push(Mark { generated, original: covering.map_or(0, |mark| mark.original) });
    }
    marks.dedup_by_key(|mark| mark.original);
    Ok(Printed { code: generated.code + "\n", marks, functions: Vec::new() })
}

fn escapes_a_surrogate(code: &str) -> bool {
    let code_of = |rest: &str| u16::from_str_radix(rest.trim_start_matches('{').get(..4)?, 16).ok();
    code.split("\\u").skip(1).filter_map(code_of).any(|code| matches!(code, 0xD800..=0xDFFF))
}

/// Finds the byte at a line and a UTF-16 column, moving on from the last one where it can.
struct Offsets<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    line: u32,
    column: u32,
    offset: usize,
}

impl<'a> Offsets<'a> {
    fn new(text: &'a str) -> Offsets<'a> {
        let after_breaks = text.match_indices('\n').map(|(index, _)| index + 1);
        Offsets {
            text,
            line_starts: [0].into_iter().chain(after_breaks).collect(),
            line: 0,
            column: 0,
            offset: 0,
        }
    }

    fn at(&mut self, line: u32, column: u32) -> u32 {
        if line != self.line || column < self.column {
            let start = self.line_starts.get(line as usize).copied().unwrap_or(self.text.len());
            (self.line, self.column, self.offset) = (line, 0, start);
        }
        for character in self.text[self.offset..].chars() {
            if self.column >= column {
                break;
            }
            self.column += character.len_utf16() as u32;
            self.offset += character.len_utf8();
        }
        self.offset as u32
    }
}
