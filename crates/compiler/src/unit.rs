//! A compiled file before it is printed, and the rewrites that fit it to an output format.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use polylisp_dialect::Dialect;
use polylisp_ir::{
    Constant, Export, Expr, Import, Imported, Interface, Kind, Module, Statement, Usage, Var,
    passes,
};
use polylisp_syntax::{Name, Source, Span, Text};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::paths::{is_relative, resolve};
use crate::{Dependency, dialect_for};

pub struct Unit {
    pub dialect: &'static dyn Dialect,
    pub source: Rc<Source>,
    pub(crate) module: Module,
    /// Its imports will be resolved by an engine, which takes them for URLs, and not by a bundler.
    pub(crate) is_for_an_engine: bool,
}

/// A module that exports `then` is taken for a promise by `import()` and by Node's start-up, which
/// call that function. So between Lisp files the name travels as `then$`.
fn rename_then(module: &mut Module) {
    let is_lisp =
        |import: &&mut Import| dialect_for(Path::new(import.specifier.as_str())).is_some();
    let bindings = module.imports.iter_mut().filter(is_lisp).flat_map(|it| &mut it.bindings);
    let imported = bindings.filter_map(|(imported, _)| match imported {
        Imported::Name(name) => Some(name),
        Imported::Namespace => None,
    });
    let names = module.exports.iter_mut().map(|export| &mut export.name).chain(imported);
    names.filter(|name| name.as_str() == "then").for_each(|name| *name = "then$".into());
}

impl Unit {
    pub(crate) fn new(
        dialect: &'static dyn Dialect,
        source: Rc<Source>,
        mut module: Module,
    ) -> Unit {
        passes::loop_self_calls(&mut module);
        add_aliases(&mut module.exports);
        rename_then(&mut module);
        Unit { dialect, source, module, is_for_an_engine: false }
    }

    pub fn module(&self) -> &Module {
        &self.module
    }

    pub fn imports(&self) -> Vec<Dependency> {
        let dependency = |import: &Import| {
            let names = import.bindings.iter().filter_map(|(imported, var)| match imported {
                Imported::Name(name) => {
                    Some((name.as_str().to_owned(), self.module.variables[*var].span))
                }
                Imported::Namespace => None,
            });
            Dependency {
                specifier: import.specifier.as_str().to_owned(),
                span: import.span,
                names: names.collect(),
            }
        };
        self.module.imports.iter().map(dependency).collect()
    }

    /// The files that it names with HCL's `compile`.
    pub fn companions(&self) -> Vec<Dependency> {
        let dependency = |(path, span): &(Text, Span)| Dependency {
            specifier: path.as_str().to_owned(),
            span: *span,
            names: Vec::new(),
        };
        self.module.companions.iter().map(dependency).collect()
    }

    /// What it exports; `None` for a script, which decides that as it runs.
    pub fn export_names(&self) -> Option<Vec<String>> {
        let names = self.module.exports.iter().map(|export| export.name.as_str().to_owned());
        (!self.is_script()).then(|| names.collect())
    }

    /// Points imports and `require`s away from the source's folder: those of Lisp files at outputs
    /// with this `extension` in the same places, and those of other files at what `outside` gives.
    pub fn redirect(&mut self, extension: &str, outside: &dyn Fn(&Path) -> String) {
        self.redirect_imports(extension, outside);
        self.each_required_file(&mut |path, is_companion, call| {
            if !is_companion {
                *call = Expr::global("require").call([Expr::text(outside(path))]).at(call.span);
            }
        });
    }

    pub(crate) fn redirect_imports(&mut self, extension: &str, outside: &dyn Fn(&Path) -> String) {
        self.is_for_an_engine = true;
        for (dependency, import) in self.imports().into_iter().zip(&mut self.module.imports) {
            if dependency.lisp_file(&self.source).is_some() {
                let output = Path::new(&dependency.specifier).with_extension(extension);
                import.specifier = output.to_string_lossy().as_ref().into();
            } else if let Some(file) = dependency.file(&self.source) {
                import.specifier = outside(&file).into();
            }
        }
    }

    /// Visits each `require` of a literal, relative path, with the file that it means: the source,
    /// if that is a companion.
    pub(crate) fn each_required_file(&mut self, visit: &mut dyn FnMut(&Path, bool, &mut Expr)) {
        let source = self.source.clone();
        // Most files need not be walked.
        if !["\"./", "\"../", "'./", "'../"].iter().any(|start| source.text().contains(start))
            && self.module.companions.is_empty()
        {
            return;
        }
        let companions: Vec<PathBuf> =
            self.companions().iter().filter_map(|it| it.file(&source)).collect();
        self.rewrite(&mut |expr| {
            let Kind::Call(callee, arguments) = &expr.kind else { return };
            let ([argument], Some("require")) = (&arguments[..], callee.as_global()) else {
                return;
            };
            let Some(specifier) = text_of(argument).filter(|it| is_relative(it.as_str())) else {
                return;
            };
            let path = resolve(source.path(), specifier.as_str());
            let companion = companions.iter().find(|source| source.with_extension("js") == path);
            visit(companion.unwrap_or(&path), companion.is_some(), expr);
        });
    }

    pub(crate) fn is_script(&self) -> bool {
        self.module.interface == Interface::Script
    }

    /// Replaces the imports by uses of the namespace objects that `namespace_of` gives.
    /// Each name is read where it is used, so that modules in a cycle see each other.
    pub(crate) fn lower_imports(
        &mut self,
        mut namespace_of: impl FnMut(&mut Module, &Text, Span) -> Expr,
    ) {
        let mut meanings: FxHashMap<Var, Expr> = FxHashMap::default();
        for import in std::mem::take(&mut self.module.imports) {
            let namespace = namespace_of(&mut self.module, &import.specifier, import.span);
            for (imported, var) in import.bindings {
                meanings.insert(
                    var,
                    match imported {
                        Imported::Namespace => namespace.clone(),
                        Imported::Name(name) => namespace.clone().property(name),
                    },
                );
            }
        }
        if meanings.is_empty() {
            return;
        }
        for index in 0..self.module.exports.len() {
            let var = self.module.exports[index].var;
            if meanings.contains_key(&var) {
                let copy = self.module.variables.twin(var);
                self.module.exports[index].var = copy;
                self.append(Expr::bind(copy, var.into()));
            }
        }
        self.rewrite(&mut |expr| {
            if let Some(meaning) = expr.as_local().and_then(|var| meanings.get(&var)) {
                expr.kind = meaning.kind.clone();
            }
        });
    }

    /// Replaces the exports by properties of `object`. Each is set before any code runs after its
    /// definition, since in a cycle that code may call back for it.
    pub(crate) fn lower_exports(&mut self, object: &Expr) {
        if self.module.exports.is_empty() {
            return;
        }
        let usage = Usage::of(&self.module);
        let mut waiting: BTreeMap<Var, Vec<Statement>> = BTreeMap::new();
        for Export { name, var } in std::mem::take(&mut self.module.exports) {
            let expr = if usage.is_fixed(var) && name.as_str() != "__proto__" {
                object.clone().property(name).assign(var.into())
            } else {
                let getter = (Expr::text("get"), Expr::arrow([], var.into()));
                let descriptor =
                    Kind::Object(vec![(Expr::text("enumerable"), true.into()), getter]);
                let arguments = [object.clone(), Expr::text(name), descriptor.into()];
                Expr::global("Object").property("defineProperty").call(arguments)
            };
            waiting.entry(var).or_default().push(Statement { expr, form: Span::NONE });
        }
        let mut ready = Vec::new();
        for statement in std::mem::take(&mut self.module.body) {
            let (defined, value) = match &statement.expr.kind {
                Kind::Let(var, value) => (Some(*var), &**value),
                Kind::Assign(None, place, value) => (place.as_local(), &**value),
                _ => (None, &statement.expr),
            };
            if !matches!(value.kind, Kind::Function(_) | Kind::Constant(_)) {
                self.module.body.append(&mut ready);
            }
            ready.extend(defined.and_then(|var| waiting.remove(&var)).into_iter().flatten());
            self.module.body.push(statement);
        }
        self.module.body.extend(ready.into_iter().chain(waiting.into_values().flatten()));
    }

    /// Gives a script that fills `exports` the exports that Node would see in it: the whole object
    /// as `default`, and each key that its text assigns.
    pub(crate) fn export_common_js(&mut self) {
        let is_exports = |expr: &Expr| match &expr.kind {
            Kind::Member(object, key) => {
                object.as_global() == Some("module")
                    && text_of(key).is_some_and(|key| key.as_str() == "exports")
            }
            _ => expr.as_global() == Some("exports"),
        };
        let (mut is_used, mut keys) = (false, Vec::new());
        self.rewrite(&mut |expr| {
            is_used |= is_exports(expr);
            let Kind::Assign(None, place, value) = &expr.kind else { return };
            match (&place.kind, &value.kind) {
                (Kind::Member(object, key), _) if is_exports(object) => {
                    keys.extend(text_of(key).cloned())
                }
                (_, Kind::Object(entries)) if is_exports(place) => {
                    keys.extend(entries.iter().filter_map(|(key, _)| text_of(key).cloned()));
                }
                _ => {}
            }
        });
        if !is_used {
            return;
        }
        let whole = Expr::global("module").property("exports");
        let mut seen = FxHashSet::from_iter([Text::from("default")]);
        keys.retain(|key| seen.insert(key.clone()));
        let named = keys.into_iter().map(|key| (key.clone(), whole.clone().property(key)));
        for (name, value) in named.chain([("default".into(), whole.clone())]) {
            let var = self.module.variables.temporary(if name.as_str() == "default" {
                "exported"
            } else {
                name.as_str()
            });
            self.append(Expr::bind(var, value));
            self.module.exports.push(Export { name, var });
        }
        add_aliases(&mut self.module.exports);
    }

    fn append(&mut self, expr: Expr) {
        self.module.body.push(Statement { expr, form: Span::NONE });
    }

    /// Visits every expression, inner ones first.
    pub(crate) fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        fn visit(expr: &mut Expr, change: &mut impl FnMut(&mut Expr)) {
            expr.each_child_mut(|child| visit(child, change));
            change(expr);
        }
        self.module.body.iter_mut().for_each(|statement| visit(&mut statement.expr, change));
    }
}

fn text_of(expr: &Expr) -> Option<&Text> {
    match expr.as_constant()? {
        Constant::Text(text) => Some(text),
        _ => None,
    }
}

/// Adds `doMath` for `do-math`, unless another export has that name.
fn add_aliases(exports: &mut Vec<Export>) {
    let mut taken = FxHashSet::default();
    exports.retain(|export| taken.insert(export.name.clone()));
    for index in 0..exports.len() {
        let name = Text::from(camel_case(exports[index].name.as_str()));
        if !name.as_str().is_empty() && taken.insert(name.clone()) {
            exports.push(Export { name, var: exports[index].var });
        }
    }
}

/// Joins the words of a name: `all-small?` is `allSmall`, and `list->text` is `listText`.
pub fn camel_case(name: &str) -> Name {
    let is_separator =
        |character: char| !character.is_alphanumeric() && character != '_' && character != '$';
    let mut joined = Name::new();
    for word in name.split(is_separator) {
        let mut characters = word.chars();
        if !joined.is_empty() {
            characters
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .for_each(|first| joined.push(first));
        }
        joined.push_str(characters.as_str());
    }
    joined
}
