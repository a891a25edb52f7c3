//! Whole modules: programs, and chunks for a program that is running.

use polylisp_dialect::{Context, Failure, Json};
use polylisp_ir::{BinaryOp, Export, Expr, Module, Statement};
use polylisp_syntax::{Diagnostic, Name, Span, Text};
use rustc_hash::FxHashMap;

use crate::lower::Lowering;
use crate::unit::{Unit, Wanted, identifier};
use crate::{Library, Term};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// It is a file: it exports every function that a top-level form defines, as plain JavaScript,
    /// and imports the files that `js.import` names.
    pub exports: bool,
    /// If the program has to wait, the module does, with a top-level `await`.
    pub awaits: bool,
    /// Built-in functions and globals to supply although no form names them.
    pub also: Vec<Name>,
}

fn added(expr: Expr) -> Statement {
    Statement { expr, form: Span::NONE }
}

/// Compiles top-level forms, which run in order as one computation.
/// Each is freed once it is translated.
pub fn program(
    forms: Vec<Term>,
    library: &dyn Library,
    options: Options,
) -> Result<Module, Failure> {
    let mut lowering = Lowering::new(Unit::new(library));
    lowering.unit.imports = options.exports.then(Vec::new);
    forms.iter().for_each(|form| lowering.unit.survey.add(form));
    let (mut definitions, mut thunks, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for form in forms {
        let lowered = match form.as_call() {
            Some(("defun", [name, parameters, body])) if thunks.is_empty() && errors.is_empty() => {
                lowering
                    .defun(name, parameters, body, "$define", form.span)
                    .map(|expr| definitions.push(Statement { expr, form: form.span }))
            }
            _ => lowering.thunk(&form).map(|thunk| thunks.push(thunk)),
        };
        errors.extend(lowered.err());
    }
    Failure::check(errors)?;
    for name in &options.also {
        lowering.unit.want_function(name);
        lowering.unit.want_global(name);
    }
    let mut statements = supplies(&mut lowering)?;
    statements.append(&mut definitions);

    let mut unit = lowering.unit;
    let exports = if options.exports { exports(&mut unit, &mut statements) } else { Vec::new() };
    if !thunks.is_empty() {
        let running = Expr::helper("$program").call([Expr::array(thunks)]);
        if options.awaits {
            let done = unit.variables.temporary("done");
            let waits = Expr::from(done).binary(BinaryOp::InstanceOf, Expr::global("Promise"));
            statements.push(added(Expr::bind(done, running)));
            statements.push(added(Expr::conditional(
                waits,
                Expr::from(done).awaited(),
                Expr::UNDEFINED,
            )));
        } else {
            statements.push(added(running));
        }
    }
    Ok(Module { exports, ..unit.into_module(statements) })
}

fn exports(unit: &mut Unit, statements: &mut Vec<Statement>) -> Vec<Export> {
    let defined = std::mem::take(&mut unit.defined);
    let mut arities: FxHashMap<&Name, usize> =
        defined.iter().map(|(name, arity)| (name, *arity)).collect();
    let mut exports = Vec::new();
    for (name, _) in &defined {
        let Some(arity) = arities.remove(name) else { continue };
        let var = unit.variables.temporary(&format!("{}$export", identifier(name)));
        let name = Text::from_stored(name.clone());
        statements.push(added(Expr::bind(
            var,
            Expr::helper("$export").call([Expr::text(name.clone()), arity.into()]),
        )));
        exports.push(Export { name, var });
    }
    exports
}

/// Compiles what the module has reached of the library, and gives the statements that install it.
fn supplies(lowering: &mut Lowering) -> Result<Vec<Statement>, Diagnostic> {
    let (mut functions, mut globals) = (Vec::new(), Vec::new());
    while let Some(wanted) = lowering.unit.wanted.pop() {
        match &wanted {
            Wanted::Function(defun) => {
                let Some(("defun", [name, parameters, body])) = defun.as_call() else {
                    return Err(Diagnostic::error(
                        defun.span,
                        format!("the library's {defun} is not a `defun`"),
                    ));
                };
                lowering.unit.survey.add(body);
                functions.push(added(lowering.defun(
                    name,
                    parameters,
                    body,
                    "$provide",
                    Span::NONE,
                )?));
            }
            Wanted::Global(name, first) => {
                let arguments = [Expr::text(name.as_str()), lowering.thunk(first)?];
                globals.push(added(Expr::helper("$provideValue").call(arguments)));
            }
        }
    }
    // A global is met after those whose first values use it.
    functions.extend(globals.into_iter().rev());
    Ok(functions)
}

/// Compiles a form for `$runChunk`.
pub fn chunk(form: &Term, library: &dyn Library) -> Result<Module, Failure> {
    let mut unit = Unit::new(library);
    unit.values = Some(unit.variables.temporary("values"));
    unit.survey.add(form);
    let mut lowering = Lowering::new(unit);
    let thunk = lowering.thunk(form)?;
    let mut statements = supplies(&mut lowering)?;
    statements.push(Statement { expr: thunk, form: form.span });
    Ok(lowering.unit.into_module(statements))
}

/// Answers the runtime's own requests, for `eval-kl`, `js.ast` and a built-in that it lacks. Gives
/// `None` for any other message.
pub fn serve(
    message: &Json,
    library: &dyn Library,
    context: &dyn Context,
) -> Option<Result<Json, Failure>> {
    if let node @ Json::Object(_) = message.get("render") {
        return Some(context.print_estree(node).map(Json::from).map_err(Failure::from));
    }
    let module = match (message.get("kl"), message.get("supply").as_str()) {
        (wire @ Json::Array(_), _) => Term::from_wire(wire, Span::NONE)
            .map_err(Failure::from)
            .and_then(|form| chunk(&form, library)),
        (_, Some(name)) => {
            program(Vec::new(), library, Options { also: vec![name.into()], ..Options::default() })
        }
        _ => return None,
    };
    Some(module.and_then(|module| {
        if module.body.is_empty() { Ok(Json::Null) } else { context.chunk(module) }
    }))
}
