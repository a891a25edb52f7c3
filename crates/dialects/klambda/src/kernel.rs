//! `--kernel DIR`: runs Shen on the user's copy of an official kernel, in place of our front end.
//!
//! The kernel reads, compiles and prints; only its KLambda reaches the compiler.

use std::path::Path;
use std::rc::Rc;

use polylisp_dialect::{Context, Echo, Failure, Json};
use polylisp_ir::Module;
use polylisp_syntax::{Diagnostic, Source, Span};

use crate::{Library, Native, Options, Returns, Supply, Term, program, read};

/// The files that every release has, in the order in which they start.
#[rustfmt::skip]
const FILES: &[&str] = &[
    "sys", "writer", "core", "reader", "declarations", "toplevel", "macros", "load", "prolog",
    "sequent", "track", "t-star", "yacc", "types",
];

/// Those that only some have.
const OPTIONAL_FILES: &[&str] =
    &["dict", "init", "extension-features", "extension-expand-dynamic", "extension-launcher"];

/// The look-ups that fail by raising an error, which the kernel itself traps many thousands of times.
const LOOK_UPS: &[&str] = &["get", "shen.<-dict"];

/// What a kernel expects of a port beyond the primitives.
const NATIVES: &[(&str, &str, usize, Returns)] = &[
    ("shen.char-stinput?", "$readsCharacters", 1, Returns::Test),
    ("shen.char-stoutput?", "$writesCharacters", 1, Returns::Test),
    ("shen.read-unit-string", "$readCharacter", 1, Returns::Outcome),
    ("shen.write-string", "$writeString", 2, Returns::Text),
];

struct Port;

impl Library for Port {
    fn function(&self, name: &str) -> Option<Supply> {
        let &(_, helper, arity, returns) = NATIVES.iter().find(|native| native.0 == name)?;
        Some(Supply::Native(Native { helper, arity, returns }))
    }

    fn global(&self, _: &str) -> Option<Term> {
        None
    }
}

/// Compiles a file of Shen, or of KLambda if that is its extension, to run on the kernel.
pub fn compile(source: &Rc<Source>, _: &dyn Context) -> Result<Module, Failure> {
    entry(source, Echo::None)
}

/// Runs an entry of the REPL, or the code given to `eval`.
pub fn enter(source: &Rc<Source>, echo: Echo, context: &dyn Context) -> Result<(), Failure> {
    Ok(context.run(entry(source, echo)?, None)?)
}

pub fn serve(message: Json, context: &dyn Context) -> Result<Json, Failure> {
    match (message.get("kernel"), &context.settings().kernel) {
        (Json::Bool(true), Some(folder)) => context.chunk(boot(folder, context)?),
        _ => crate::serve(&message, &Port, context).unwrap_or(Ok(Json::Null)),
    }
}

fn entry(source: &Source, echo: Echo) -> Result<Module, Failure> {
    let call = |helper: &str, arguments: &[Term]| {
        Term::call("kl.call", [&[Term::text(helper)], arguments].concat()).at(source.span())
    };
    let mut forms = vec![call("$bootKernel", &[])];
    if source.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("kl")) {
        forms.extend(read(source)?);
    } else {
        let echo = match echo {
            Echo::Each => "each",
            Echo::Last => "last",
            Echo::None => "none",
        };
        let text = source.text();
        let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        forms.push(call("$evalWithKernel", &[Term::text(&text[start..]), Term::text(echo)]));
    }
    program(forms, &Port, Options { awaits: true, ..Options::default() })
}

/// The whole kernel as one chunk: all its definitions, and then whatever else it does.
fn boot(folder: &Path, context: &dyn Context) -> Result<Module, Failure> {
    let load = |name: &str| context.load(&folder.join(name).with_extension("kl"), Span::NONE);
    let mut forms = Vec::new();
    for name in FILES {
        let needed = |error: Diagnostic| {
            error.help("give `--kernel` the folder that has a kernel's `.kl` files")
        };
        forms.extend(read(&*load(name).map_err(needed)?)?);
    }
    for source in OPTIONAL_FILES.iter().filter_map(|name| load(name).ok()) {
        forms.extend(read(&source)?);
    }
    forms.retain(|form| defined_by(form).is_none_or(|name| Port.function(name).is_none()));
    for form in &mut forms {
        if defined_by(form).is_some_and(|name| LOOK_UPS.contains(&name)) {
            *form = without_traces(form);
        }
    }
    forms.sort_by_key(|form| defined_by(form).is_none());
    if forms.iter().any(|form| defined_by(form) == Some("shen.initialise")) {
        forms.push(Term::call("shen.initialise", []));
    }
    forms.push(Term::nil());
    crate::chunk(&Term::call("do", forms), &Port)
}

fn without_traces(term: &Term) -> Term {
    match (term.as_call(), term.as_list()) {
        (Some(("simple-error", [message])), _) => {
            Term::call("kl.raise", [Term::text("$raiseUntraced"), message.clone()])
        }
        (_, Some(items)) => Term::list(items.iter().map(without_traces)).at(term.span),
        _ => term.clone(),
    }
}

fn defined_by(form: &Term) -> Option<&str> {
    let Some(("defun", [name, ..])) = form.as_call() else { return None };
    Some(name.as_symbol()?)
}
