//! A dialect's outline repeats its rules of scope. This keeps the two in step.

use std::collections::HashMap;

use polylisp_analysis::Document;
use polylisp_compiler::Compiler;
use polylisp_compiler::dialect::editing::{Kind, Target};
use polylisp_compiler::dialect::{Fault, Settings};
use polylisp_compiler::syntax::Span;
use polylisp_engine::Disk;

use super::corpus::{Program, on_a_large_stack, own_programs};

#[test]
fn outlines_bind_names_as_the_compiler_does() {
    on_a_large_stack(|| {
        let (mut compared, mut differences) = (0, Vec::new());
        for Program { name, dialect, text } in own_programs() {
            let no_macros = Box::new(|| Err(Fault::Interrupted));
            let compiler = Compiler::new(Box::new(Disk), Settings::default(), no_macros);
            let source = compiler.sources().add(&name, text).unwrap();
            let Ok(unit) = compiler.compile(dialect, &source) else { continue };
            let (module, outline) = (unit.module(), Document::of(&source, dialect).outline);
            // A name that may be read before its definition runs has two variables.
            let mut agrees: HashMap<Span, bool> = HashMap::new();
            for statement in &module.body {
                statement.expr.contains(&mut |expr| {
                    let Some(variable) = expr.as_local().map(|var| &module.variables[var]) else {
                        return false;
                    };
                    let [used, bound] = [expr.span, variable.span].map(|span| {
                        outline.mention_at(span.start).filter(|it| it.span == span && it.key == variable.name)
                    });
                    let (Some(used), Some(bound)) = (used, bound) else { return false };
                    // The rules of a Shen function share their variables.
                    let is_shared = dialect.language().name == "shen"
                        && matches!(bound.target, Target::Own(it) if outline.definitions[it].kind == Kind::Parameter);
                    if !is_shared {
                        *agrees.entry(used.span).or_default() |= used.target == bound.target;
                    }
                    false
                });
            }
            compared += agrees.len();
            agrees.retain(|_, agrees| !*agrees);
            differences.extend(agrees.keys().filter_map(|&span| compiler.sources().describe(span)));
        }
        assert_eq!(differences, [""; 0]);
        assert!(compared > 2_000, "{compared}");
    });
}
