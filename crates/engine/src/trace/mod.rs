//! Shows an uncaught error in terms of the Lisp source.

mod refine;
mod stack;

use std::path::Path;

use polylisp_compiler::dialect::{Dialect, Fault};
use polylisp_compiler::syntax::{Diagnostic, Span, Token, tokens};
use polylisp_compiler::{Compiler, Script, dialect_for};

use crate::files::familiar;
use refine::{Cause, Tokens};
use stack::{Call, Place};

/// The value that both engines give to `Error.stackTraceLimit`.
const TRACE_LIMIT: usize = 32;

/// The globals of Node that the embedded engine lacks.
const NODE_GLOBALS: &str = "AbortController AbortSignal Blob BroadcastChannel Event EventTarget \
    FormData Headers Intl MessageChannel ReadableStream Request Response URL URLSearchParams \
    WebAssembly WritableStream crypto fetch structuredClone";

pub(crate) struct Trace<'a> {
    pub compiler: &'a Compiler,
    /// The language of sources whose name does not tell, such as REPL entries.
    pub dialect: Option<&'static dyn Dialect>,
    pub is_quickjs: bool,
    pub is_sandboxed: bool,
    pub colour: bool,
}

/// A call in code that a user wrote.
#[derive(Clone)]
struct Frame {
    /// `name (FILE:LINE:COL)`
    text: String,
    /// [`Span::NONE`] in JavaScript.
    span: Span,
}

impl Trace<'_> {
    pub fn describe(&self, fault: &Fault, stack: &str) -> String {
        let (name, message) = match fault {
            Fault::Threw { name, message, .. } => (name.as_str(), message.as_str()),
            _ => ("", ""),
        };
        let calls = stack::parse(stack, message, self.is_quickjs);
        let frames = self.frames(&calls, Cause::of_error(name, message));
        let start = frames.iter().map(|frame| frame.span).find(|span| !span.is_none());
        let mut error =
            Diagnostic::error(self.widen(start.unwrap_or(Span::NONE)), fault.to_string());
        if name == "ReferenceError" {
            error.help = self.advice(message, error.span);
            if let Some(spelling) = self.spelling(message, error.span) {
                error.message = format!("{name}: {spelling} is not defined");
            }
        }
        let mut text = self.compiler.render(&error, self.colour);
        // A lone frame without a name says nothing that the marked line does not.
        if frames.len() > 1 || frames.iter().any(|it| it.span.is_none() || it.text.ends_with(')')) {
            let lines: Vec<&str> = frames.iter().map(|frame| frame.text.as_str()).collect();
            text.push_str(&fold(&lines, calls.len() >= TRACE_LIMIT));
        }
        text
    }

    fn frames<'a>(&self, calls: &[Call<'a>], cause: Cause<'a>) -> Vec<Frame> {
        let callees = calls.iter().map(|call| Cause::Call(call.function));
        let causes: Vec<_> = calls.iter().zip([cause].into_iter().chain(callees)).collect();
        // In a deep recursion most calls are like the one before, and are looked up once.
        let runs = causes.chunk_by(|inner, outer| inner == outer);
        runs.filter_map(|run| Some(vec![self.frame(run[0].0, run[0].1)?; run.len()]))
            .flatten()
            .collect()
    }

    fn frame(&self, call: &Call, cause: Cause) -> Option<Frame> {
        let place = call.place.as_ref()?;
        let path = place.script.strip_prefix("file://").unwrap_or(&place.script);
        let titled = |name: Option<&str>, at: String| match name {
            Some(name) if !name.is_empty() => format!("{name} ({at})"),
            _ => at,
        };
        let Some(script) = self.compiler.script(&place.script).or(self.compiler.script(path))
        else {
            let file = match path.strip_prefix('/') {
                Some(name) if self.is_sandboxed => Path::new(name).display(),
                _ => familiar(Path::new(path)).display(),
            };
            let at = format!("{file}:{}:{}", place.line + 1, place.column + 1);
            let text = titled(Some(call.function), at);
            return path.starts_with('/').then_some(Frame { text, span: Span::NONE });
        };
        let frame = script.frame(self.offset(&script, place, cause)?)?;
        let at = self.compiler.sources().describe(frame.span)?;
        Some(Frame { text: titled(frame.function.as_deref(), at), span: frame.span })
    }

    fn offset(&self, script: &Script, place: &Place, cause: Cause) -> Option<usize> {
        let tokens = Tokens::new(script.code());
        Some(if self.is_quickjs {
            tokens.refine_quickjs(script.offset(place.line, 0)? + place.column, cause)
        } else {
            tokens.refine_v8(script.offset(place.line, place.column)?, cause)
        })
    }

    /// From the start of a form to the whole of it.
    fn widen(&self, start: Span) -> Span {
        let Some(source) = self.compiler.sources().find(start.start) else { return start };
        let Some(dialect) = dialect_for(source.path()).or(self.dialect) else { return start };
        let all = tokens(dialect.language().lexicon, &source);
        let mut rest = all.skip_while(|(_, span)| span.start < start.start);
        let end = match rest.next().filter(|(_, span)| span.start == start.start) {
            Some((Ok(Token::Open(_)), _)) => {
                let mut depth = 1;
                let closer = rest.find(|(token, _)| {
                    depth += i32::from(matches!(token, Ok(Token::Open(_))));
                    depth -= i32::from(matches!(token, Ok(Token::Close(_))));
                    depth == 0
                });
                closer.map(|(_, span)| span)
            }
            Some((_, first)) => {
                let members = rest.take_while(|(token, _)| matches!(token, Ok(Token::Member(_))));
                Some(members.last().map_or(first, |(_, span)| span))
            }
            None => None,
        };
        start.to(end.unwrap_or(start))
    }

    /// The user's name for a variable that is not defined. It is the first one in the marked form,
    /// unless a macro brought the variable, and then the letters do not match.
    fn spelling(&self, message: &str, span: Span) -> Option<String> {
        let mut generated = message.strip_suffix(" is not defined")?.chars();
        let source = self.compiler.sources().find(span.start)?;
        let ends_name = |letter: char| letter.is_whitespace() || "()[]{}.|\"".contains(letter);
        let name = source.slice(span).trim_start_matches('(').split(ends_name).next()?;
        let mut letters = name.chars().filter(char::is_ascii_alphanumeric).peekable();
        let is_mangled = name.chars().any(|letter| !letter.is_ascii_alphanumeric());
        let matches =
            letters.peek().is_some() && letters.all(|it| generated.any(|other| other == it));
        (is_mangled && matches).then(|| name.to_owned())
    }

    /// What to do about a variable that is not defined.
    fn advice(&self, message: &str, span: Span) -> Option<String> {
        let name = message.strip_suffix(" is not defined")?;
        if self.is_sandboxed && ["process", "require"].contains(&name) {
            return Some(format!("the sandbox has no `{name}`"));
        }
        if self.is_quickjs && NODE_GLOBALS.split(' ').any(|global| global == name) {
            return Some(format!("`{name}` needs Node, so run with --engine node"));
        }
        let warnings = self.compiler.take_warnings();
        warnings.iter().find(|warning| warning.span.start == span.start)?.help.clone()
    }
}

/// One line for each frame, but a run of frames that comes again and again is shown once.
fn fold(frames: &[&str], is_cut: bool) -> String {
    const LONGEST_CYCLE: usize = 8;
    let mut text = String::new();
    let mut rest = frames;
    while !rest.is_empty() {
        let repeats = |length: usize| rest.chunks(length).take_while(|it| rest.starts_with(it));
        let cycle = (1..=LONGEST_CYCLE).find(|&length| repeats(length).count() > 3);
        let shown = cycle.unwrap_or(1);
        text.extend(rest[..shown].iter().map(|frame| format!("    at {frame}\n")));
        let covered = cycle.map_or(1, |length| repeats(length).map(<[_]>::len).sum());
        rest = &rest[covered..];
        if cycle.is_some() {
            let what = if shown == 1 { "this call".into() } else { format!("these {shown} calls") };
            let bound = if is_cut && rest.is_empty() { "at least " } else { "" };
            text.push_str(&format!("    ... {what} {bound}{} more times\n", covered / shown - 1));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recursion_is_folded() {
        let frames = [&["top"][..], &["a", "b"].repeat(5), &["main"]].concat();
        let folded =
            "    at top\n    at a\n    at b\n    ... these 2 calls 4 more times\n    at main\n";
        assert_eq!(fold(&frames, false), folded);
        assert_eq!(fold(&["a"; 9], true), "    at a\n    ... this call at least 8 more times\n");
        assert_eq!(fold(&["a", "a"], false), "    at a\n    at a\n");
    }
}
