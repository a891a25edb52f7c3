//! The commands whose result is JavaScript for a file.

use std::path::Path;

use polylisp_compiler::dialect::{Failure, Json};
use polylisp_compiler::emit::source_map;
use polylisp_compiler::{Compiler, Dependency, Format, Linkage, Output, Target, Unit, paths};

use crate::commands::{dialect, list, source, text};
use crate::{is_set, reports};

fn format(command: &Json) -> Format {
    match text(command, "format") {
        "cjs" => Format::Cjs,
        "iife" => Format::Iife,
        _ => Format::Esm,
    }
}

/// With a `folder`, the output is for that folder: either it is a `bundle`, or the Lisp files that
/// it imports have outputs with this `extension`. Without one, imports stay as they are written.
/// An output that `isBare` does not repeat its source in comments.
pub fn compile(compiler: &Compiler, command: &Json) -> Result<Json, Failure> {
    let mut unit = compiler.compile(dialect(command)?, &source(compiler, command)?)?;
    let (outline, format) = (outline(&unit), format(command));
    let folder = command.get("folder").as_str().map(Path::new);
    let redirect = |file: &Path| paths::specifier(folder.unwrap_or(Path::new("")), file);
    let linkage = match text(command, "linkage") {
        "connected" => Linkage::Connected,
        "bridge" => Linkage::Bridge,
        "file" => Linkage::File(text(command, "runtime").into()),
        _ => Linkage::Inline,
    };
    let output = if is_set(command, "bundle") {
        compiler.bundle(unit, format, &redirect)?
    } else {
        if folder.is_some() {
            unit.redirect(text(command, "extension"), &redirect);
        }
        unit.print(&Target { format, linkage, annotate: !is_set(command, "isBare") })?
    };
    let map = source_map(&output.printed, text(command, "file"), compiler.sources(), &|source| {
        source.path().to_string_lossy().into_owned()
    });
    Ok(Json::object([
        ("code", output.printed.code.into()),
        ("map", map.into()),
        ("helpers", list(&output.helpers, |helper| helper.as_str().into())),
        ("needsCompiler", output.needs_compiler.into()),
        ("usesBridge", output.uses_bridge.into()),
        ("inputs", list(compiler.files_read(), |path| (&*path.to_string_lossy()).into())),
        ("outline", outline),
    ]))
}

/// The file from which several outputs take these `helpers`, or all helpers if none are named.
pub fn runtime(command: &Json) -> Result<Json, Failure> {
    let dialect = dialect(command)?;
    let Json::Array(helpers) = command.get("helpers") else {
        return Ok(Output::whole_runtime(dialect).into());
    };
    let helpers = helpers.iter().filter_map(Json::as_str).map(Into::into).collect();
    Ok(Output::shared_runtime(dialect, helpers, format(command))?.printed.code.into())
}

/// What a file takes from others, and gives to them.
pub fn outline(unit: &Unit) -> Json {
    let dependency = |dependency: Dependency| {
        let name = |(name, span): &(String, _)| {
            Json::object([("name", name.as_str().into()), ("at", reports::span(*span))])
        };
        Json::object([
            ("specifier", dependency.specifier.as_str().into()),
            ("at", reports::span(dependency.span)),
            ("names", list(&dependency.names, name)),
        ])
    };
    Json::object([
        ("imports", list(unit.imports(), dependency)),
        ("companions", list(unit.companions(), dependency)),
        ("exports", unit.export_names().map_or(Json::Null, |names| list(names, Json::from))),
    ])
}
