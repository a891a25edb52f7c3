//! The built-in macros.

use polylisp_klambda::{Term, interop};
use polylisp_syntax::{Diagnostic, Span, Text};

use crate::terms::{self, Fresh, bind};
use crate::{define, features, library, yacc};

/// `(shen.now CODE)` runs while its file is read, and stands for the value.
pub(crate) const NOW: &str = "shen.now";
/// `(shen.quote FORM)` is the form as data, once macros have been applied to it.
pub(crate) const QUOTE: &str = "shen.quote";
/// The function that installs a user's macro.
pub(crate) const RECORD: &str = "shen.record-macro";

/// Expands every built-in macro in a form, innermost first.
pub(crate) fn expand(form: &Term, fresh: &mut Fresh) -> Result<Term, Diagnostic> {
    terms::try_rewrite(form, |part| {
        let Some((name, arguments)) = part.as_call() else { return Ok(None) };
        if let Some(simpler) = abbreviation(name, arguments, part.span, fresh)? {
            return Ok(Some(simpler.at(part.span)));
        }
        let result = match library::find_macro(name) {
            Some(expander) => expander(part, fresh)?,
            None => interop::expand(part),
        };
        match result {
            Some(result) => expand(&terms::placed(&result, part.span), fresh).map(Some),
            None => Ok(None),
        }
    })
}

/// The macros whose results need no further expansion.
fn abbreviation(
    name: &str,
    arguments: &[Term],
    span: Span,
    fresh: &mut Fresh,
) -> Result<Option<Term>, Diagnostic> {
    let call = |name: &str, arguments: &[Term]| Term::call(name, arguments.to_vec()).at(span);
    let with_last = |last: Term| Term::call(name, arguments.iter().cloned().chain([last]));
    Ok(Some(match (name, arguments) {
        ("+" | "*" | "and" | "or" | "append" | "do" | "@p" | "@v" | "@s", [first @ .., last])
            if first.len() > 1 =>
        {
            first.iter().rfold(last.clone(), |rest, item| {
                Term::call(name, [item.clone(), rest]).at(onward(item, span))
            })
        }
        ("let", [_, _, _, _, ..]) if let (bindings, [body]) = arguments.as_chunks::<2>() => {
            bindings.iter().rfold(body.clone(), |body, [variable, value]| {
                let parts = [variable.clone(), value.clone(), body];
                Term::call("let", parts).at(onward(variable, span))
            })
        }
        ("/.", [parameters @ .., body]) if !parameters.is_empty() => {
            parameters.iter().try_rfold(body.clone(), |body, parameter| {
                expect_variable(parameter)?;
                Ok(Term::call("lambda", [parameter.clone(), body]).at(onward(parameter, span)))
            })?
        }
        ("cases", [_, ..]) => cases(arguments, span)?,
        ("make-string", [template, values @ ..]) => formatted(template, values, span),
        ("error", [template, values @ ..]) => {
            call("simple-error", &[formatted(template, values, span)])
        }
        ("output", [template, values @ ..]) => {
            call("pr", &[formatted(template, values, span), call("stoutput", &[])])
        }
        ("time", [job]) => terms::placed(&timed(job, fresh), span),
        ("u!", [word]) => call("protect", &[upper_case(word)]),
        ("function", [_]) => call("fn", arguments),
        ("nl", []) => with_last(Term::number(1.0)),
        ("pr", [_]) => with_last(call("stoutput", &[])),
        ("read" | "read-byte" | "lineread" | "input", []) | ("input+", [_]) => {
            with_last(call("stinput", &[]))
        }
        ("put", [_, _, _]) | ("get" | "unput", [_, _]) => {
            with_last(call("value", &[Term::symbol("*property-vector*")]))
        }
        _ => return Ok(None),
    }))
}

/// From an item to the end of the form that it is in.
fn onward(item: &Term, form: Span) -> Span {
    if form.start < item.span.start && item.span.end < form.end { item.span.to(form) } else { form }
}

fn expect_variable(term: &Term) -> Result<(), Diagnostic> {
    match terms::as_variable(term) {
        Some(_) => Ok(()),
        None => Err(Diagnostic::error(term.span, format!("{term} is not a variable"))
            .help("a variable starts with a capital letter")),
    }
}

fn cases(arguments: &[Term], span: Span) -> Result<Term, Diagnostic> {
    let (clauses, []) = arguments.as_chunks::<2>() else {
        return Err(Diagnostic::error(span, "`cases` takes pairs of a test and a result"));
    };
    let exhausted = Term::call("simple-error", [Term::text("error: cases exhausted")]).at(span);
    Ok(clauses.iter().rfold(exhausted, |otherwise, [test, result]| {
        if test.is_symbol("true") {
            return result.clone();
        }
        Term::call("if", [test.clone(), result.clone(), otherwise]).at(onward(test, span))
    }))
}

/// The code that fills `values` into the directives of `template`.
fn formatted(template: &Term, values: &[Term], span: Span) -> Term {
    let call = |name, arguments: Vec<Term>| Term::call(name, arguments).at(span);
    let Some(text) = template.as_text() else {
        let start = call("shen.proc-nl", vec![template.clone()]);
        let insert = |text, value: &Term| call("shen.insert", vec![value.clone(), text]);
        return values.iter().fold(start, insert);
    };
    let text = text.as_str().replace("~%", "\n");
    let literal = |text: &str| Term::text(Text::from_stored(text)).at(template.span);
    let directives = text.match_indices('~').filter_map(|(index, _)| {
        let mode = match text.as_bytes().get(index + 1)? {
            b'A' => "shen.a",
            b'S' => "shen.s",
            b'R' => "shen.r",
            _ => return None,
        };
        Some((index, mode))
    });
    let filled: Vec<_> = directives.zip(values).collect();
    let (mut end, mut rest) = (text.len(), None);
    let prefixed = |prefix: &str, rest: Option<Term>| match rest {
        None => literal(prefix),
        Some(rest) if prefix.is_empty() => rest,
        Some(rest) => call("cn", vec![literal(prefix), rest]),
    };
    for ((index, mode), value) in filled.into_iter().rev() {
        let after = prefixed(&text[index + 2..end], rest);
        rest = Some(call("shen.app", vec![value.clone(), after, Term::symbol(mode)]));
        end = index;
    }
    prefixed(&text[..end], rest)
}

fn timed(job: &Term, fresh: &mut Fresh) -> Term {
    let (start, result) = (fresh.variable("Start"), fresh.variable("Result"));
    let now = Term::call("get-time", [Term::symbol("run")]);
    let seconds = Term::call("-", [now.clone(), Term::symbol(start.clone())]);
    let text = formatted(&Term::text("~%run time: ~A secs~%"), &[seconds], Span::NONE);
    let report = Term::call("pr", [text, Term::call("stoutput", [])]);
    let finish = Term::call("do", [report, Term::symbol(result.clone())]);
    bind(&start, now, bind(&result, job.clone(), finish))
}

fn upper_case(word: &Term) -> Term {
    match word.as_symbol() {
        Some(name) => Term::symbol(name.to_ascii_uppercase()).at(word.span),
        None => word.clone(),
    }
}

pub(crate) const DEFINITIONS: &[(&str, library::Expander)] = &[
    ("defmacro", defmacro),
    ("defcc", yacc::defcc),
    ("shen.x.features.cond-expand", features::cond_expand),
];

/// A macro is a function of one form that gives the form back if no rule matches.
fn defmacro(form: &Term, fresh: &mut Fresh) -> Result<Option<Term>, Diagnostic> {
    let Some((_, arguments @ [name, ..])) = form.as_call() else { return Ok(None) };
    if arguments.len() > 1
        && let Some(rule) = define::parse(form)?.rules.iter().find(|rule| rule.patterns.len() != 1)
    {
        return Err(Diagnostic::error(rule.span, "each rule of a macro has exactly one pattern")
            .help("write the whole form as a list: `[unless Test Then] -> ...`"));
    }
    let other = Term::symbol(fresh.variable("Form"));
    let rules = arguments.iter().cloned().chain([other.clone(), Term::symbol("->"), other]);
    let steps = [Term::call("define", rules), Term::call(RECORD, [name.clone()])];
    Ok(Some(Term::call(NOW, [Term::call("do", steps)])))
}
