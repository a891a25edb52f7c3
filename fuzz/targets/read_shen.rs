#![no_main]

use polylisp_fuzz::{reader, seeds};

libfuzzer_sys::fuzz_target!(
    init: seeds::of_language(env!("CARGO_BIN_NAME"), "shen"),
    |bytes: &[u8]| reader::check("shen", bytes)
);
