//! Each error has a place, and what is accepted is JavaScript. Macros run in the sandbox.

use std::time::Duration;

use polylisp_compiler::dialect::{Failure, Fault, Settings};
use polylisp_compiler::syntax::Diagnostic;
use polylisp_compiler::{Compiler, Format, Linkage, Target};
use polylisp_engine::Limits;
use rquickjs::{CatchResultExt, CaughtError, Context, Module, Runtime};

use crate::corpus::on_a_large_stack;
use crate::input::Input;

const LIMITS: Limits = Limits { time: Duration::from_secs(1), memory: 128 << 20 };

pub(crate) fn compiler() -> Compiler {
    polylisp_engine::compiler(Settings::default(), Some(LIMITS))
}

pub(crate) fn assert_placed(compiler: &Compiler, diagnostic: &Diagnostic) {
    let report = compiler.render(diagnostic, false);
    assert!(report.contains("--> "), "this has no place: {report}");
}

pub fn check(input: &[u8]) {
    let input = input.to_vec();
    on_a_large_stack(move || Input::parse(&input).iter().for_each(compile));
}

fn compile(input: &Input) {
    let compiler = compiler();
    let Some(source) = input.source(compiler.sources()) else { return };
    let format = [Format::Esm, Format::Cjs, Format::Iife][input.bytes.len() % 3];
    let target = Target { format, linkage: Linkage::Bridge, annotate: true };
    match compiler.compile(input.dialect, &source).and_then(|unit| unit.print(&target)) {
        Err(Failure::Errors(errors)) => errors.iter().for_each(|it| assert_placed(&compiler, it)),
        Err(Failure::Fault(fault)) => {
            assert!(matches!(*fault, Fault::Limit(_) | Fault::Exited(_)), "{fault:?}");
        }
        Ok(_) if input.dialect.language().name == "dax" && may_be_raw(source.text()) => {}
        Ok(output) => assert_javascript(&output.printed.code, format),
    }
    compiler.take_warnings().iter().for_each(|warning| assert_placed(&compiler, warning));
}

/// Dax lets its users write JavaScript text, and their mistakes in it are their own.
fn may_be_raw(text: &str) -> bool {
    ["|", "%literal", "define-special"].iter().any(|mark| text.contains(mark))
}

/// An engine, unlike a parser, also finds a name that is declared twice or a missing label.
fn assert_javascript(code: &str, format: Format) {
    let runtime = Runtime::new().unwrap();
    runtime.set_max_stack_size(0);
    Context::full(&runtime).unwrap().with(|context| {
        let parsed = match format {
            Format::Esm => Module::declare(context.clone(), "main", code).map(drop),
            _ => {
                let mut sloppy = rquickjs::context::EvalOptions::default();
                sloppy.strict = false;
                context.eval_with_options(format!("void function () {{\n{code}\n}}"), sloppy)
            }
        };
        // An import that cannot be found is another kind of error.
        if let Err(CaughtError::Exception(error)) = parsed.catch(&context) {
            let name: String = error.get("name").unwrap();
            assert!(name != "SyntaxError", "{error} in\n{code}");
        }
    });
}
