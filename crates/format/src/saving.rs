//! Turns formatted text back into the bytes of a file.

use polylisp_syntax::Encoding;

/// `text` in the encoding of `original`, each line with the end that it had there.
pub fn save_like(text: &str, original: &[u8], encoding: Encoding) -> Vec<u8> {
    let pairs = || original.as_chunks::<2>().0.iter().copied();
    let ends = match encoding {
        Encoding::Utf16LittleEndian => line_ends(pairs().map(u16::from_le_bytes)),
        Encoding::Utf16BigEndian => line_ends(pairs().map(u16::from_be_bytes)),
        _ => line_ends(original.iter().map(|&byte| byte.into())),
    };
    let mut whole = String::from(if encoding == Encoding::Utf8 { "" } else { "\u{FEFF}" });
    let mut previous = "";
    for (number, line) in text.split_terminator('\n').enumerate() {
        let end = ends.get(number).or(ends.last()).map_or("\n", |end| end);
        // With nothing between them, these two line ends would be read as one.
        previous = if line.is_empty() && previous == "\r" && end == "\n" { "\r\n" } else { end };
        whole.extend([line, previous]);
    }
    match encoding {
        Encoding::Utf16LittleEndian => whole.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16BigEndian => whole.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => whole.into_bytes(),
    }
}

fn line_ends(units: impl Iterator<Item = u16>) -> Vec<&'static str> {
    const FEED: u16 = b'\n' as u16;
    const RETURN: u16 = b'\r' as u16;
    let (mut units, mut ends) = (units.peekable(), Vec::new());
    while let Some(unit) = units.next() {
        match unit {
            FEED => ends.push("\n"),
            RETURN if units.next_if_eq(&FEED).is_some() => ends.push("\r\n"),
            RETURN => ends.push("\r"),
            _ => {}
        }
    }
    ends
}
