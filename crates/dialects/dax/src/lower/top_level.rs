//! A whole module: its imports, its exports, and what must happen before its first form.

use std::path::PathBuf;

use polylisp_dialect::{Context, ImportForm, JAVASCRIPT_GLOBALS};
use polylisp_ir::{Export, Expr, Import, Imported, Interface, Module, Statement, UnaryOp};
use polylisp_syntax::{Diagnostic, Name, Span, nearest};

use super::variables::global_property;
use super::{Facts, Lowered, Lowering, Staging, Target, Use, library};
use crate::modules::{import_form, import_path};
use crate::names::identifier;
use crate::node::Node;
use crate::words::Word;

pub fn module(
    forms: &[Node],
    target: Target,
    staging: Option<Staging>,
    context: &dyn Context,
) -> Lowered<Module> {
    let mut facts = Facts { is_open: !target.is_whole_file(), ..Facts::default() };
    loop {
        let mut lowering = Lowering::new(target, staging, facts.clone());
        let (imports, body) = lowering.statements(forms, context)?;
        if facts.is_open || facts == lowering.facts {
            lowering.warn_of_unbound_names(context);
            return Ok(lowering.finish(imports, body));
        }
        facts = lowering.facts;
    }
}

impl<'a> Lowering<'a> {
    fn new(target: Target, staging: Option<Staging<'a>>, facts: Facts) -> Lowering<'a> {
        Lowering { target, staging, facts, ..Lowering::default() }
    }

    fn statements(
        &mut self,
        forms: &[Node],
        context: &dyn Context,
    ) -> Lowered<(Vec<Import>, Vec<Statement>)> {
        let (mut imports, mut body) = (Vec::new(), Vec::with_capacity(forms.len()));
        for form in forms {
            if let Some((Word::Import, arguments)) = form.as_form() {
                let import = import_form(arguments, form.span)?;
                let path = import_path(&import, context);
                let import = self.import(import)?;
                match self.target {
                    Target::File => imports.push(import),
                    _ => self.import_while_running(import, path, &mut body),
                }
            }
        }
        if !self.target.is_on_host() {
            self.hoist(forms);
        }
        for (index, form) in forms.iter().enumerate() {
            let is_result = self.target.is_on_host() && index + 1 == forms.len();
            let is_raw =
                form.as_raw().is_some() || matches!(form.head(), Some("%text" | "%literal"));
            let is_used = is_result || (self.target == Target::Text && is_raw);
            let usage = if is_used { Use::Value } else { Use::Effect };
            let expr = match form.as_form() {
                Some((Word::Import, _)) if is_result => Expr::UNDEFINED,
                Some((Word::Import, _)) => continue,
                _ => self.lower(form, usage)?,
            };
            body.push(Statement { expr, form: form.span });
        }
        Ok((imports, body))
    }

    fn import(&mut self, form: ImportForm) -> Lowered<Import> {
        let mut bindings = Vec::new();
        for (imported, name, span) in form.bindings {
            if self.scopes.get(&name).is_some() {
                return Err(Diagnostic::error(span, format!("`{name}` is imported twice")));
            }
            let var = self.declare(name, span);
            self.imported.insert(var);
            bindings.push((imported, var));
        }
        self.is_module |= self.target == Target::File;
        Ok(Import { specifier: form.specifier, span: form.specifier_span, bindings })
    }

    /// On the host, what is imported is also kept in globals, for later code.
    fn import_while_running(
        &mut self,
        import: Import,
        path: Option<PathBuf>,
        body: &mut Vec<Statement>,
    ) {
        let specifier = Expr::text(import.specifier);
        let loaded = match (self.target, path) {
            (Target::Entry, _) => Expr::helper("$import").call([specifier]).awaited(),
            (Target::FileText | Target::Text, _) | (_, None) => {
                Expr::global("require").call([specifier])
            }
            (_, Some(path)) => {
                Expr::helper("$requireFile").call([Expr::text(&*path.to_string_lossy())])
            }
        };
        let mut steps = Vec::new();
        let namespace = Expr::from(self.hold(loaded.at(import.span), "namespace", &mut steps));
        for (imported, var) in import.bindings {
            steps.push(Expr::bind(
                var,
                match imported {
                    Imported::Namespace => namespace.clone(),
                    Imported::Name(name) => namespace.clone().property(name),
                },
            ));
            if self.target.is_on_host() {
                steps.push(
                    global_property(&identifier(&self.variables[var].name)).assign(var.into()),
                );
            }
        }
        body.extend(steps.into_iter().map(|expr| Statement { expr, form: import.span }));
    }

    /// A file's own exports, unless there is an `exports` object to fill as Lumen does.
    pub(super) fn export(&mut self, names: &[Node]) -> Lowered {
        let object = self.variable("exports").map(Expr::from);
        let is_own = self.target == Target::File && self.frame.depth == 0 && object.is_none();
        self.is_module |= is_own;
        let mut steps = Vec::new();
        for node in names {
            let name = node.expect_name()?;
            if is_own {
                steps.extend(self.export_own(name, node)?);
                continue;
            }
            let exports = object.clone().unwrap_or_else(|| Expr::global("exports"));
            let mut step = exports.clone().property(name.clone()).assign(self.value(node)?);
            if self.target.is_on_host() {
                let exists = exports.has_type("undefined").unary(UnaryOp::Not);
                step = Expr::conditional(exists, step, Expr::UNDEFINED);
            }
            steps.push(step.at(node.span));
        }
        Ok(Expr::sequence(steps))
    }

    fn export_own(&mut self, name: &Name, node: &Node) -> Lowered<Option<Expr>> {
        if !self.exported.insert(name.clone()) {
            return Ok(None);
        }
        let (var, copy) = match self.scopes.get(name).copied() {
            Some(own) if own.is_defined || self.imported.contains(&own.var) => (own.var, None),
            local => {
                let is_known =
                    local.is_some() || self.assigned.contains(name) || self.facts.is_open;
                if !is_known && Word::named(name).is_none_or(|word| !word.has_value()) {
                    let message = format!("`{name}` is exported, but has not been defined");
                    let defined = self.scopes.visible().map(|(name, _)| name.as_str());
                    return Err(Diagnostic::error(node.span, message).suggest(name, defined));
                }
                let var = self.variables.declare(name.clone(), identifier(name), Span::NONE);
                self.frame.hoisted.push(var);
                (var, Some(Expr::from(var).assign(self.value(node)?)))
            }
        };
        self.exports.push(Export { name: name.clone().into(), var });
        Ok(copy)
    }

    fn prologue(&mut self) -> Vec<Expr> {
        let mut prologue = Vec::new();
        if self.facts.is_open {
            prologue.push(Expr::helper("$open").call([]));
        } else {
            prologue.extend(self.requires_packages.then(|| Expr::helper("$offerLibrary").call([])));
            prologue.extend(self.facts.exposed.iter().map(|&word| {
                let name = Expr::text(identifier(&word.name().into()));
                Expr::helper("$provide").call([name, library::value(word)])
            }));
        }
        let seeds =
            self.seeded.iter().map(|&(var, word)| Expr::from(var).assign(library::value(word)));
        prologue.extend(seeds);
        if self.used.contains(&Word::IsBound) || self.used.contains(&Word::Environment) {
            let variables = self.frame.hoisted.iter().map(|&var| &self.variables[var]);
            let own = variables
                .filter(|variable| !variable.span.is_none())
                .map(|variable| &variable.name);
            let names: Vec<_> =
                own.chain(&self.global_definitions).cloned().map(Expr::text).collect();
            prologue.push(Expr::helper("$declare").call([Expr::array(names)]));
        }
        if self.facts.is_open && !self.is_module {
            // What a script defines at its top level, the code that it evaluates or loads can use.
            for var in self.frame.hoisted.clone() {
                let variable = &self.variables[var];
                if variable.span.is_none() {
                    continue;
                }
                let name = Expr::text(identifier(&variable.name));
                let value = self.variables.temporary("value");
                let read = Expr::arrow([], var.into());
                let write = Expr::arrow([value], Expr::from(var).assign(value.into()));
                prologue.push(Expr::helper("$share").call([name, read, write]));
            }
        }
        prologue
    }

    fn finish(mut self, imports: Vec<Import>, mut body: Vec<Statement>) -> Module {
        if self.target.is_whole_file() {
            let prologue = self.prologue().into_iter();
            body.splice(..0, prologue.map(|expr| Statement { expr, form: Span::NONE }));
        }
        Module {
            variables: self.variables,
            interface: if self.is_module { Interface::Module } else { Interface::Script },
            imports,
            exports: self.exports,
            hoisted: self.frame.hoisted,
            body,
            ..Module::default()
        }
    }

    /// Any name may be a global, so this speaks only where nothing else could have defined it.
    fn warn_of_unbound_names(&self, context: &dyn Context) {
        const MOST_WARNINGS: usize = 20;
        if self.facts.is_open || self.requires_packages || !self.imported.is_empty() {
            return;
        }
        let may_exist = |name: &Name| {
            name.starts_with(|first: char| first.is_ascii_uppercase())
                || JAVASCRIPT_GLOBALS.contains(&name.as_str())
                || self.assigned.contains(name)
                || self.existing.contains(&identifier(name))
        };
        let mut unbound: Vec<_> = self.free.iter().filter(|(name, _)| !may_exist(name)).collect();
        unbound.sort_by_key(|(name, span)| (span.start, *name));
        for (name, span) in unbound.into_iter().take(MOST_WARNINGS) {
            let variables = self.variables.iter().filter(|(_, variable)| !variable.span.is_none());
            let variables = variables.map(|(_, variable)| variable.name.as_str());
            let globals = self.assigned.iter().map(Name::as_str);
            let near =
                nearest(name, variables.chain(globals).chain(Word::all().map(|word| word.name())));
            let mut warning = Diagnostic::warning(*span, format!("`{name}` is not defined"));
            if Word::named(name).is_some() {
                warning =
                    warning.note(format!("the built-in `{name}` is a form, and has no value"));
            } else if let Some(near) = near {
                warning = warning.help(format!("did you mean `{near}`?"));
            } else if identifier(name) == *name {
                continue;
            }
            context.warn(warning);
        }
    }
}
