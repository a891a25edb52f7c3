//! Changes whole forms, since most changes of bytes never get past the reader.

use std::ops::Range;

use fastrand::Rng;
use polylisp_compiler::syntax::{Form, FormKind, Sources, read};

use crate::input::Input;

/// Atoms that JavaScript gives a meaning of its own, or that lie at an edge.
const AWKWARD: &str = r#"__proto__ constructor await yield arguments this eval undefined let async
    static super NaN -0 1e999 4294967296 -1 0.5 "" "__proto__" "\u2028" "*/" () [] {} ... _ é"#;

/// A custom mutator of libFuzzer's: changes `data[..size]` in place, and gives its new size.
pub fn change(data: &mut [u8], size: usize, room: usize, seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    let input = &data[..size];
    let changed = if random.u8(..4) > 0 { change_a_form(input, &mut random) } else { None };
    match changed.filter(|changed| changed.len() <= room) {
        Some(changed) => put(&changed, data),
        None => libfuzzer_sys::fuzzer_mutate(data, size, room),
    }
}

/// A custom crossover of libFuzzer's: puts a form of `donor` in place of one of `host`.
pub fn cross(host: &[u8], donor: &[u8], out: &mut [u8], seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    match (random.choice(places(host)), random.choice(places(donor))) {
        (Some(to), Some(from)) => put(&replace(host, to, &[&donor[from]]), out),
        _ => 0,
    }
}

fn change_a_form(input: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let places = places(input);
    let (place, other) = (random.choice(&places)?.clone(), random.choice(&places)?.clone());
    let (form, other) = (&input[place.clone()], &input[other]);
    let names = random.choice(Input::parse(input)?.dialect.builtins())?.names;
    let builtin = random.choice(names)?.as_bytes();
    let awkward = random.choice(AWKWARD.split_whitespace().collect::<Vec<_>>())?.as_bytes();
    let choices: [&[&[u8]]; 9] = [
        &[],
        &[other],
        &[builtin],
        &[awkward],
        &[form, b" ", other],
        &[b"\n", form],
        &[b"(", builtin, b" ", form, b")"],
        &[b"(", builtin, b" ", other, b" ", form, b")"],
        &[b"[\"", builtin, b"\",", other, b",", form, b"]"],
    ];
    Some(replace(input, place, random.choice(choices)?))
}

/// Where each form of an input lies, if its bytes are its text.
fn places(input: &[u8]) -> Vec<Range<usize>> {
    let Some(input) = Input::parse(input) else { return Vec::new() };
    let source = input.source(&Sources::default());
    let Some(source) = source.filter(|source| source.text().as_bytes() == input.bytes) else {
        return Vec::new();
    };
    let (mut pending, mut places) = (read(input.dialect.language().lexicon, &source).forms, vec![]);
    while let Some(Form { kind, span }) = pending.pop() {
        places.push(1 + source.index(span.start)..1 + source.index(span.end));
        if let FormKind::List(_, items) = kind {
            pending.extend(items);
        }
    }
    places
}

fn replace(input: &[u8], place: Range<usize>, pieces: &[&[u8]]) -> Vec<u8> {
    [&input[..place.start], &pieces.concat(), &input[place.end..]].concat()
}

fn put(bytes: &[u8], out: &mut [u8]) -> usize {
    let size = bytes.len().min(out.len());
    out[..size].copy_from_slice(&bytes[..size]);
    size
}
