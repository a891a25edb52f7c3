//! What the compiled module adds to an outline: the variables that macros bind and use, and all the
//! variables of a language that gives no outline of its own.

use polylisp_compiler::dialect::editing::{Definition, Kind, Outline, Role, Target};
use polylisp_compiler::syntax::Span;
use polylisp_ir::{Expr, Module, Usage};
use rustc_hash::FxHashSet;

/// Where the variables that are read are bound. `place` turns the module's spans into the outline's.
pub fn read_variables(module: &Module, place: impl Fn(Span) -> Span) -> FxHashSet<Span> {
    let usage = Usage::of(module);
    let read = module.variables.iter().filter(|&(var, _)| usage.reads(var) > 0);
    read.map(|(_, variable)| place(variable.span)).collect()
}

/// The outline with the module's bindings where it was unsure; `None` if they add nothing.
pub fn adopt(outline: &Outline, module: &Module, place: impl Fn(Span) -> Span) -> Option<Outline> {
    let unsure = |span: Span, name: &str| {
        let index = outline.mention_index(place(span).start)?;
        let mention = &outline.mentions[index];
        (!mention.is_sure && mention.span == place(span) && mention.key == name).then_some(index)
    };
    let binders: Vec<Option<usize>> = module
        .variables
        .iter()
        .map(|(_, variable)| unsure(variable.span, &variable.name))
        .collect();
    binders.iter().flatten().next()?;

    let mut better = outline.clone();
    for (var, variable) in module.variables.iter() {
        let Some(binder) = binders[var.index()].map(|index| &mut better.mentions[index]) else {
            continue;
        };
        if binder.role != Role::Defines {
            (binder.role, binder.target) = (Role::Defines, Target::Own(better.definitions.len()));
            let mut definition = Definition::new(binder.key.clone(), binder.span, Kind::Variable);
            let statement = module.body.iter().find(|it| it.form.touches(variable.span.start));
            let form = statement.map_or(binder.span, |statement| place(statement.form));
            definition.is_exported = module.exports.iter().any(|export| export.var == var);
            match module.hoisted.contains(&var) {
                true => _ = definition.within(form, binder.span),
                false => definition.scope = form,
            }
            better.definitions.push(definition);
        }
    }
    let mut link = |expr: &Expr| {
        if let Some(var) = expr.as_local()
            && let Some(binder) = binders[var.index()]
            && let Some(mention) = outline.mention_index(place(expr.span).start)
            && outline.mentions[mention].span == place(expr.span)
            && outline.mentions[mention].key == outline.mentions[binder].key
        {
            better.mentions[mention].target = better.mentions[binder].target;
        }
        false
    };
    module.body.iter().for_each(|statement| _ = statement.expr.contains(&mut link));
    Some(better)
}

#[cfg(test)]
mod tests {
    use polylisp_compiler::dialect::editing::{Editing, Outliner, Plain};
    use polylisp_compiler::dialect::{Fault, Settings};
    use polylisp_compiler::syntax::read;
    use polylisp_compiler::{Compiler, Files, dialect_named};

    use super::*;

    struct Nothing;

    impl Files for Nothing {
        fn read(&self, _: &std::path::Path) -> std::io::Result<Vec<u8>> {
            Err(std::io::ErrorKind::NotFound.into())
        }
    }

    #[test]
    fn a_language_with_no_outline_gets_the_bindings_of_its_ir() {
        let no_host = Box::new(|| Err(Fault::Interrupted));
        let compiler = Compiler::new(Box::new(Nothing), Settings::default(), no_host);
        let dialect = dialect_named("hcl").unwrap();
        let source = compiler.sources().add("a", "(def x 1) (let (x x) (f x))").unwrap();
        let mut outliner = Outliner::default();
        Plain.outline(&read(dialect.language().lexicon, &source).forms, &mut outliner);
        let unit = compiler.compile(dialect, &source).unwrap();
        let outline = adopt(&outliner.finish(), unit.module(), |span| span).unwrap();

        let mentions = outline.mentions.iter().filter(|mention| mention.key == "x");
        let binders = mentions.map(|mention| match mention.target {
            Target::Own(index) => source.index(outline.definitions[index].span.start),
            other => panic!("{other:?}"),
        });
        assert_eq!(binders.collect::<Vec<_>>(), [5, 16, 5, 16]);
    }
}
