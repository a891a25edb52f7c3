//! Objects, their keys, and regular expressions.

use polylisp_ir::{Expr, Kind};
use polylisp_syntax::{Diagnostic, Form, FormKind, Text, write_number};

use super::pairs;
use crate::expander::{Call, Expanded, Expander};

/// A key is never evaluated or mangled.
fn key(form: &Form) -> Expanded {
    Ok(Expr::text(match &form.kind {
        FormKind::Symbol(name) | FormKind::Literal(name) => name.clone().into(),
        FormKind::Text(text) => text.clone(),
        FormKind::Number(number) => {
            let mut text = String::new();
            write_number(*number, &mut text);
            Text::from(text)
        }
        FormKind::List(..) => {
            return Err(Diagnostic::error(form.span, "a key must be a name, a string or a number")
                .help("for a computed key, write `(get object key)` or `(set object key value)`"));
        }
    }))
}

pub fn object(expander: &mut Expander, call: Call) -> Expanded {
    let entry = |[name, value]: &[Form; 2]| Ok((key(name)?, expander.expr(value)));
    Ok(Kind::Object(pairs(call.arguments, "key")?.iter().map(entry).collect::<Expanded<_>>()?)
        .into())
}

pub fn dot(expander: &mut Expander, call: Call) -> Expanded {
    let object = expander.expr(&call.arguments[0]);
    call.arguments[1..]
        .iter()
        .try_fold(object, |object, name| Ok(object.member(key(name)?).at(call.span)))
}

pub fn construct(expander: &mut Expander, call: Call) -> Expanded {
    Ok(expander.expr(&call.arguments[0]).construct(expander.all(&call.arguments[1..])))
}

pub fn pattern(expander: &mut Expander, call: Call) -> Expanded {
    let mut arguments = expander.all(call.arguments);
    if call.arguments[0].as_text().is_some() {
        arguments[0] = Expr::text(raw(expander.source.slice(call.arguments[0].span)));
    }
    Ok(Expr::global("RegExp").construct(arguments))
}

/// What is between the quotes of a literal. Only a quote and a line break are escapes there.
fn raw(literal: &str) -> String {
    let quote = literal.chars().next();
    let mut characters = literal[1..literal.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('\n') => {}
            escaped if escaped == quote => text.extend(escaped),
            Some(escaped) => text.extend(['\\', escaped]),
        }
    }
    text
}
