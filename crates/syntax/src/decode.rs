//! Turns the bytes of a file, as people save it, into text with `\n` line ends.

/// How a file's characters are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
}

/// What ends the first line of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    #[default]
    Lf,
    CrLf,
    Cr,
}

/// Bytes that are not text. `before` is all that could be read, which places the error.
pub(crate) struct Undecodable {
    pub before: String,
    pub message: String,
}

pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), Undecodable> {
    let encoding = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Undecodable {
                before: String::new(),
                message: "this file is in UTF-32".into(),
            });
        }
        [0xFF, 0xFE, rest @ ..] => {
            return Ok((utf16(rest, u16::from_le_bytes)?, Encoding::Utf16LittleEndian));
        }
        [0xFE, 0xFF, rest @ ..] => {
            return Ok((utf16(rest, u16::from_be_bytes)?, Encoding::Utf16BigEndian));
        }
        [0xEF, 0xBB, 0xBF, ..] => {
            bytes.drain(..3);
            Encoding::Utf8WithMark
        }
        [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] => {
            let message = "this file looks like UTF-16 without a byte-order mark".into();
            return Err(Undecodable { before: String::new(), message });
        }
        _ => Encoding::Utf8,
    };
    String::from_utf8(bytes).map(|text| (text, encoding)).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        Undecodable {
            before: String::from_utf8_lossy(valid).into_owned(),
            message: format!(
                "the byte 0x{:02X} is not UTF-8; the file may be in Windows-1252 or Latin-1",
                rest[0]
            ),
        }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let damaged = |before| Undecodable { before, message: "this is not valid UTF-16".into() };
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(damaged(text)),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(damaged(text)) }
}

pub(crate) fn unify_line_ends(text: String) -> (String, LineEnd) {
    let Some(first_return) = text.find('\r') else { return (text, LineEnd::Lf) };
    let line_end = if text[..first_return].contains('\n') {
        LineEnd::Lf
    } else if text[first_return..].starts_with("\r\n") {
        LineEnd::CrLf
    } else {
        LineEnd::Cr
    };
    (text.replace("\r\n", "\n").replace('\r', "\n"), line_end)
}
