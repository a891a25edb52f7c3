//! Reads the stack traces of V8 and QuickJS.

/// The length of the text that `commonjs.js` puts before a module's first line.
const WRAPPER_LENGTH: usize =
    "(function (exports, require, module, __filename, __dirname) { ".len();

/// One line of a stack trace.
#[derive(Debug, PartialEq)]
pub(super) struct Call<'a> {
    /// The function's own name, without its receiver. Empty if it has none.
    pub function: &'a str,
    /// `None` for a built-in function.
    pub place: Option<Place>,
}

#[derive(Debug, PartialEq)]
pub(super) struct Place {
    /// A path, `file://` and a path, or a name such as `polylisp:chunk/1`.
    pub script: String,
    /// From 0.
    pub line: usize,
    /// From 0: in UTF-16 units on V8, and in bytes on QuickJS.
    pub column: usize,
}

/// The calls in a stack trace, innermost first.
pub(super) fn parse<'a>(stack: &'a str, message: &str, is_quickjs: bool) -> Vec<Call<'a>> {
    // V8 starts with the message, which may hold anything.
    let start = stack.find(message).filter(|_| !is_quickjs).map_or(0, |at| at + message.len());
    let lines = stack[start..].lines().filter_map(|line| line.strip_prefix("    at "));
    let calls = lines.map(|line| call(line, is_quickjs));
    syntax_error(stack).filter(|_| !is_quickjs).into_iter().chain(calls).collect()
}

fn call(line: &str, is_quickjs: bool) -> Call<'_> {
    let line = line.strip_prefix("async ").unwrap_or(line);
    let named = line.strip_suffix(')').and_then(|line| line.split_once(" ("));
    let (function, location) = named.unwrap_or(("", line));
    let function = function.split(" [as ").next().unwrap_or_default();
    let function = function.rsplit(['.', ' ']).next().filter(|&name| name != "<anonymous>");
    Call { function: function.unwrap_or_default(), place: place(location, is_quickjs) }
}

fn place(location: &str, is_quickjs: bool) -> Option<Place> {
    let mut parts = location.rsplitn(3, ':');
    let mut number = || parts.next()?.parse::<usize>().ok().map(|it| it.saturating_sub(1));
    let (mut column, line) = (number()?, number()?);
    let mut script = parts.next()?.to_owned();
    if !is_quickjs && script.starts_with("file://") {
        script = decode_url(&script);
    } else if is_quickjs && script.starts_with('/') && line == 0 {
        column = column.saturating_sub(WRAPPER_LENGTH);
    }
    Some(Place { script, line, column })
}

/// Node puts the place of a syntax error first: `FILE:LINE`, the line, and a row of marks.
fn syntax_error(stack: &str) -> Option<Call<'static>> {
    let mut lines = stack.lines();
    let (location, marks) = (lines.next()?, lines.nth(1)?);
    let column = marks.find('^').or(marks.trim().is_empty().then_some(marks.len()))?;
    let place = place(&format!("{location}:{}", column + 1), false)?;
    stack.contains("\nSyntaxError: ").then_some(Call { function: "", place: Some(place) })
}

fn decode_url(url: &str) -> String {
    let mut pieces = url.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(function: &'static str, script: &str, line: usize, column: usize) -> Call<'static> {
        Call { function, place: Some(Place { script: script.into(), line, column }) }
    }

    #[test]
    fn v8_frames_are_read_past_a_message_that_looks_like_one() {
        let message = "no\n    at fake (/x.js:1:1)";
        let stack = format!(
            "Error: {message}\n    at Object.go [as run] (/a (b)/m.hcl:3:9)\n    at Array.map (<anonymous>)\n    at async file:///caf%C3%A9/m.hcl:7:1"
        );
        let built_in = Call { function: "map", place: None };
        let expected =
            [at("go", "/a (b)/m.hcl", 2, 8), built_in, at("", "file:///café/m.hcl", 6, 0)];
        assert_eq!(parse(&stack, message, false), expected);
    }

    #[test]
    fn the_wrapper_is_taken_off_a_first_line() {
        let stack = format!("    at <anonymous> (/m.hcl:1:{})\n", WRAPPER_LENGTH + 5);
        assert_eq!(parse(&stack, "at", true), [at("", "/m.hcl", 0, 4)]);
    }
}
