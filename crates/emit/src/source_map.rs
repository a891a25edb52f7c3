//! Version 3 source maps.

use std::rc::Rc;

use polylisp_syntax::{Source, Sources, Text};

use crate::Printed;

/// The JSON of the map for `printed`. `name_of` gives the URL of a source, relative to the map.
pub fn source_map(
    printed: &Printed,
    file: &str,
    sources: &Sources,
    name_of: &dyn Fn(&Source) -> String,
) -> String {
    let mut used: Vec<Walker> = Vec::new();
    let mappings = mappings(printed, sources, &mut used);
    let mut json = String::from(r#"{"version":3,"file":"#);
    Text::from(file).write_quoted(&mut json);
    let mut list = |key: &str, text_of: &dyn Fn(&Source) -> Text| {
        json.push_str(key);
        for (index, walker) in used.iter().enumerate() {
            json.push_str(if index > 0 { "," } else { "" });
            text_of(&walker.source).write_quoted(&mut json);
        }
    };
    list(r#","sources":["#, &|source| name_of(source).into());
    list(r#"],"sourcesContent":["#, &|source| source.text().into());
    json.push_str(r#"],"names":[],"mappings":""#);
    json.push_str(&mappings);
    json.push_str("\"}\n");
    json
}

fn mappings(printed: &Printed, sources: &Sources, used: &mut Vec<Walker>) -> String {
    let mut out = String::with_capacity(6 * printed.marks.len());
    let (mut scanned, mut current) = (0, 0);
    let mut line_is_empty = true;
    let mut previous = [0; 3];
    for mark in &printed.marks {
        let mut passed = &printed.code[scanned..mark.generated as usize];
        scanned = mark.generated as usize;
        if let Some(last_break) = passed.bytes().rposition(|byte| byte == b'\n') {
            out.extend(passed.bytes().filter(|&byte| byte == b'\n').map(|_| ';'));
            (passed, line_is_empty) = (&passed[last_break + 1..], true);
        }
        if !std::mem::take(&mut line_is_empty) {
            out.push(',');
        }
        write_delta(utf16_length(passed), &mut out);

        let holds_mark = |walker: &Walker| walker.source.span().touches(mark.original);
        if !used.get(current).is_some_and(holds_mark) {
            let Some(source) = sources.find(mark.original) else { continue };
            current = used.iter().position(holds_mark).unwrap_or_else(|| {
                used.push(Walker { source, index: 0, line: 0, column: 0 });
                used.len() - 1
            });
        }
        let (line, column) = used[current].walk_to(mark.original);
        for (before, now) in previous.iter_mut().zip([current as i64, line, column]) {
            write_delta(now - std::mem::replace(before, now), &mut out);
        }
    }
    out
}

/// Finds lines and UTF-16 columns by moving from the last place, so a long line is not rescanned.
struct Walker {
    source: Rc<Source>,
    index: usize,
    line: usize,
    column: i64,
}

impl Walker {
    fn walk_to(&mut self, offset: u32) -> (i64, i64) {
        let (text, starts) = (self.source.text(), self.source.line_starts());
        let index = text.floor_char_boundary(self.source.index(offset));
        let holds_index = |line: usize| {
            starts.get(line).is_some_and(|&start| start as usize <= index)
                && starts.get(line + 1).is_none_or(|&next| index < next as usize)
        };
        if !holds_index(self.line) {
            self.line =
                if holds_index(self.line + 1) { self.line + 1 } else { self.source.line_of(index) };
            (self.index, self.column) = (starts[self.line] as usize, 0);
        }
        self.column += match index >= self.index {
            true => utf16_length(&text[self.index..index]),
            false => -utf16_length(&text[index..self.index]),
        };
        self.index = index;
        (self.line as i64, self.column)
    }
}

fn utf16_length(text: &str) -> i64 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as i64
}

/// Base64 VLQ: five bits at a time, low bits first, with the sign in the lowest.
fn write_delta(delta: i64, out: &mut String) {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut rest = (delta.unsigned_abs() << 1) | u64::from(delta < 0);
    loop {
        let digit = (rest & 31) as usize;
        rest >>= 5;
        out.push(DIGITS[digit | usize::from(rest > 0) << 5] as char);
        if rest == 0 {
            return;
        }
    }
}
