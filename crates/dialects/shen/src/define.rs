//! The syntax of `define`.

use polylisp_klambda::Term;
use polylisp_syntax::{Diagnostic, Name, Span, count};

use crate::terms;

pub(crate) struct Definition<'a> {
    pub name: &'a Name,
    pub name_span: Span,
    /// Never empty, and all with the same number of patterns.
    pub rules: Vec<Rule<'a>>,
}

pub(crate) struct Rule<'a> {
    pub patterns: &'a [Term],
    /// Its arrow is `<-`.
    pub backtracks: bool,
    pub result: &'a Term,
    pub guard: Option<&'a Term>,
    pub span: Span,
}

/// The start of `(define name {signature} ...)` or of a form like it.
pub(crate) struct Heading<'a> {
    pub name: &'a Name,
    pub name_span: Span,
    pub signature: Option<&'a [Term]>,
    pub body: &'a [Term],
}

pub(crate) fn heading(form: &Term) -> Result<Heading<'_>, Diagnostic> {
    let Some((_, [title, body @ ..])) = form.as_call() else {
        return Err(Diagnostic::error(form.span, "this definition has no name"));
    };
    let name_span = title.span.or(form.span);
    let Some(name) = title.as_symbol().filter(|name| !terms::is_variable(name)) else {
        return Err(Diagnostic::error(
            name_span,
            format!("{title} is not a legitimate function name"),
        )
        .help("a function's name is a symbol that does not start with a capital letter"));
    };
    let [brace, inside @ ..] = body else {
        return Ok(Heading { name, name_span, signature: None, body });
    };
    if !brace.is_symbol("{") {
        return Ok(Heading { name, name_span, signature: None, body });
    }
    let Some(end) = inside.iter().position(|item| item.is_symbol("}")) else {
        let message = format!("the signature of `{name}` is never closed");
        return Err(Diagnostic::error(brace.span.or(form.span), message).help("end it with `}`"));
    };
    Ok(Heading { name, name_span, signature: Some(&inside[..end]), body: &inside[end + 1..] })
}

/// The name and the arity of a `define`, at a glance.
pub(crate) fn outline(form: &Term) -> Option<(&Name, usize)> {
    form.as_call().filter(|(head, _)| *head == "define")?;
    let Heading { name, body, .. } = heading(form).ok()?;
    Some((name, body.iter().position(is_arrow)?))
}

fn is_arrow(item: &Term) -> bool {
    item.is_symbol("->") || item.is_symbol("<-")
}

/// From the first of some items to the last, if the user wrote them in that order.
pub(crate) fn extent(items: &[Term], form: &Term) -> Span {
    match (items.first(), items.last()) {
        (Some(first), Some(last)) if first.span.start <= last.span.start => {
            first.span.to(last.span).or(form.span)
        }
        _ => form.span,
    }
}

pub(crate) fn parse(form: &Term) -> Result<Definition<'_>, Diagnostic> {
    let Heading { name, name_span, mut body, .. } = heading(form)?;
    let mut rules: Vec<Rule> = Vec::new();
    while rules.is_empty() || !body.is_empty() {
        let Some(arrow) = body.iter().position(is_arrow) else {
            let message = format!("a rule of `{name}` has no `->` or `<-`");
            let help = match rules.last() {
                Some(_) => "a rule has one result; use `do` to run several forms",
                None => "write `Patterns ... -> Result`",
            };
            return Err(Diagnostic::error(extent(body, form), message).help(help));
        };
        let missing = |after: &Term, what: &str| {
            Diagnostic::error(after.span.or(form.span), format!("{what} must follow `{after}`"))
        };
        let (result, guard, length) = match &body[arrow + 1..] {
            [] => return Err(missing(&body[arrow], "a result")),
            [_, word] if word.is_symbol("where") => return Err(missing(word, "a test")),
            [result, word, guard, ..] if word.is_symbol("where") => (result, Some(guard), 4),
            [result, ..] => (result, None, 2),
        };
        let (whole, rest) = body.split_at(arrow + length);
        let (span, backtracks) = (extent(whole, form), body[arrow].is_symbol("<-"));
        if let Some(first) = rules.first().filter(|first| first.patterns.len() != arrow) {
            let message = format!("this rule of `{name}` has {}", count(arrow, "pattern"));
            let label = format!("the first rule has {}", first.patterns.len());
            return Err(Diagnostic::error(span, message).label(first.span, label));
        }
        rules.push(Rule { patterns: &body[..arrow], backtracks, result, guard, span });
        body = rest;
    }
    Ok(Definition { name, name_span, rules })
}
