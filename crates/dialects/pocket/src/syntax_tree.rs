//! Tokens and forms as data, for the `Scanner` and the `Parser` of the npm package.
//!
//! Each is `[kind, start, end, content]`, with offsets in bytes.

use polylisp_dialect::{Failure, Json};
use polylisp_syntax::{Diagnostic, Form, FormKind, Source, Sources, Span, Token, tokens};

use crate::expand::shortcut_parameters;
use crate::lexicon::{SHORTCUT, Tokens};

pub fn scan(text: &str) -> Result<Json, Failure> {
    let source = Sources::default().add("", text)?;
    let describe = |(token, span): (Result<Token, Diagnostic>, Span)| match token {
        Ok(Token::Space | Token::Comment) => None,
        Ok(Token::Atom(kind)) => tree(&source, &Form { kind, span }, false).ok(),
        Ok(_) => Some(node(&source, source.slice(span), span, source.slice(span).into())),
        Err(error) => Some(node(&source, "error", span, error.message.as_str().into())),
    };
    Ok(Json::Array(tokens(&Tokens, &source).filter_map(describe).collect()))
}

/// The top-level forms up to the first error, and then that error.
pub fn read(text: &str) -> Result<Json, Failure> {
    let source = Sources::default().add("", text)?;
    let reading = polylisp_syntax::read(&Tokens, &source);
    let mut error = reading.errors.into_iter().next();
    let limit = error.as_ref().map_or(u32::MAX, |error| error.span.start);
    let sound = reading.forms.iter().take_while(|form| form.span.end <= limit);
    let mut trees: Vec<Json> = sound
        .map_while(|form| tree(&source, form, false).map_err(|found| error = Some(found)).ok())
        .collect();
    trees.extend(
        error.map(|error| node(&source, "error", error.span, error.message.as_str().into())),
    );
    Ok(Json::Array(trees))
}

fn node(source: &Source, kind: &str, span: Span, content: Json) -> Json {
    let [start, end] = [span.start, span.end].map(|offset| source.index(offset) as u32);
    Json::Array(vec![kind.into(), start.into(), end.into(), content])
}

fn tree(source: &Source, form: &Form, in_shortcut: bool) -> Result<Json, Diagnostic> {
    if let Some((SHORTCUT, [body])) = form.as_call() {
        let count = u32::from(shortcut_parameters(body, form.span, in_shortcut)?);
        let content = Json::Array(vec![count.into(), tree(source, body, true)?]);
        return Ok(node(source, SHORTCUT, form.span, content));
    }
    let written = source.slice(form.span);
    let (kind, content) = match &form.kind {
        FormKind::List(_, items) => {
            let items = items.iter().map(|item| tree(source, item, in_shortcut));
            (&written[..1], Json::Array(items.collect::<Result<_, _>>()?))
        }
        FormKind::Text(text) if written.starts_with(':') => ("keyword", text.clone().into()),
        FormKind::Text(text) => ("string", text.clone().into()),
        FormKind::Symbol(_) => ("identifier", written.into()),
        _ if matches!(written, "true" | "false") => ("bool", written.into()),
        _ if written.contains('/') => ("fractionNumber", written.into()),
        _ if written.contains('.') => ("float", written.into()),
        _ => ("int", written.into()),
    };
    Ok(node(source, kind, form.span, content))
}
