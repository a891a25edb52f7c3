#![no_main]

use polylisp_fuzz::{compiler, mutate, seeds};

libfuzzer_sys::fuzz_target!(
    init: seeds::of_all_languages(env!("CARGO_BIN_NAME")),
    |input: &[u8]| compiler::check(input)
);

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, room: usize, seed: u32| {
    mutate::change(data, size, room, seed)
});

libfuzzer_sys::fuzz_crossover!(|host: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
    mutate::cross(host, donor, out, seed)
});
