//! `require`, `compile`, `import` and `export`.

use std::path::Path;

use polylisp_dialect::{export_names, parse_import};
use polylisp_ir::{Export, Expr, Import, Imported, Interface};
use polylisp_syntax::{Diagnostic, Form, Text};

use crate::expander::{Call, Expanded, Expander};

/// Checks the file that a `compile` names, and gives the path that `require` takes for it.
fn compiled_path(expander: &mut Expander, argument: &Form) -> Expanded<String> {
    let Some(path) = argument.as_text().map(Text::as_str) else {
        return Err(Diagnostic::error(
            argument.span,
            "the path of `compile` must be a literal string",
        )
        .note("the file is compiled with this one, before the program runs"));
    };
    let folder = expander.source.path().parent().unwrap_or(Path::new(""));
    expander.context.load(&folder.join(path.strip_prefix("./").unwrap_or(path)), argument.span)?;
    if expander.is_interactive {
        return Ok(path.to_owned());
    }
    expander.module.companions.push((as_relative(path.to_owned()).into(), argument.span));
    Ok(Path::new(path).with_extension("js").to_string_lossy().into_owned())
}

/// A path that Node does not take for the name of a package.
fn as_relative(path: String) -> String {
    let is_clear =
        ["./", "../"].iter().any(|start| path.starts_with(start)) || Path::new(&path).is_absolute();
    if is_clear { path } else { format!("./{path}") }
}

pub fn compile(expander: &mut Expander, call: Call) -> Expanded {
    Ok(Expr::text(compiled_path(expander, &call.arguments[0])?))
}

pub fn require(expander: &mut Expander, call: Call) -> Expanded {
    let path = match call.arguments[0].as_call() {
        Some(("compile", [file])) => Expr::text(as_relative(compiled_path(expander, file)?)),
        _ => expander.expr(&call.arguments[0]),
    };
    Ok(Expr::global("require").call([path]))
}

pub fn misplaced(_: &mut Expander, call: Call) -> Expanded {
    Err(Diagnostic::error(call.span, format!("`{}` must be at the top level of a file", call.name)))
}

pub fn import(expander: &mut Expander, call: Call) -> Expanded<()> {
    let form = parse_import(call.arguments, call.span)?;
    let mut bindings = Vec::new();
    for (imported, name, span) in form.bindings {
        if let Some(&earlier) = expander.scopes.get(&name) {
            return Err(Diagnostic::error(span, format!("`{name}` is both imported and defined"))
                .label(expander.module.variables[earlier].span, "defined here")
                .help(format!(
                    "import it under another name: `(import (({name} other-name)) ...)`"
                )));
        }
        let spelling = expander.spell(&name, span).map_err(|error| match imported {
            Imported::Name(_) => error.help(format!(
                "import it under another name: `(import (({name} other-name)) ...)`"
            )),
            Imported::Namespace => error,
        })?;
        let var = expander.variable(spelling, span);
        expander.imported.insert(var);
        bindings.push((imported, expander.reveal(var)));
    }
    expander.module.interface = Interface::Module;
    expander.module.imports.push(Import {
        specifier: form.specifier,
        span: form.specifier_span,
        bindings,
    });
    Ok(())
}

/// At the REPL an import happens when it is entered, and its names become globals.
pub fn import_now(expander: &mut Expander, call: Call) -> Expanded {
    let form = parse_import(call.arguments, call.span)?;
    let mut steps = Vec::new();
    let loading = Expr::helper("$import").call([Expr::text(form.specifier)]).at(call.span);
    let namespace = expander.saved(loading.awaited(), "namespace", &mut steps);
    for (imported, name, span) in form.bindings {
        let place = Expr::global("globalThis").property(expander.spell(&name, span)?.identifier);
        expander.own_globals.insert(name);
        steps.push(place.assign(match imported {
            Imported::Namespace => namespace.clone(),
            Imported::Name(name) => namespace.clone().property(name),
        }));
    }
    steps.push(Expr::UNDEFINED);
    Ok(Expr::sequence(steps))
}

pub fn export(expander: &mut Expander, call: Call) -> Expanded<()> {
    expander.module.interface = Interface::Module;
    for (name, span) in export_names(call.arguments)? {
        let Some(&var) = expander.scopes.get(&name) else {
            let defined = expander.scopes.visible().map(|(name, _)| name.as_str());
            let error = Diagnostic::error(
                span,
                format!("`{name}` is not defined at the top level of this file"),
            );
            return Err(error.suggest(&name, defined));
        };
        expander.module.exports.push(Export { name: name.into(), var });
    }
    Ok(())
}
