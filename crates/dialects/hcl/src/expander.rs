//! Turns forms into the core language: scopes, names and calls. `forms` has the special forms.

use polylisp_dialect::{Context, JAVASCRIPT_GLOBALS, Scopes};
use polylisp_ir::{Constant, Expr, Kind, Module, Statement, Var};
use polylisp_syntax::{Bracket, Diagnostic, Form, FormKind, Name, Source, Span, nearest};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{self, Entry, Rule};
use crate::forms;
use crate::mangle::{demangle, mangle};
use crate::underscore::UNDERSCORE;

pub type Expanded<T = Expr> = Result<T, Diagnostic>;

/// A use of a built-in: `(name arguments...)`.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub name: &'a str,
    pub arguments: &'a [Form],
    pub span: Span,
}

/// The name of a variable: as scopes know it, and in JavaScript.
pub struct Spelling {
    pub name: Name,
    pub identifier: Name,
}

pub struct Expander<'a> {
    pub source: &'a Source,
    pub context: &'a dyn Context,
    pub module: Module,
    pub errors: Vec<Diagnostic>,
    pub scopes: Scopes<Var>,
    /// The variables that a form has assigned so far.
    pub assigned: FxHashSet<Var>,
    pub imported: FxHashSet<Var>,
    /// The globals that the program itself makes.
    pub own_globals: FxHashSet<Name>,
    /// Top-level definitions are globals, so that they outlast one REPL entry.
    pub is_interactive: bool,
    /// The functions that stand for built-ins used as values, and their definitions.
    builtin_values: FxHashMap<&'static str, Var>,
    prologue: Vec<Statement>,
    /// The first use of each unbound name, with a name in scope there that it resembles.
    unbound: FxHashMap<Name, Option<(Span, Name)>>,
}

fn literal(name: &str) -> Option<Expr> {
    Some(match name {
        "true" => true.into(),
        "false" => false.into(),
        "null" => Expr::NULL,
        "undefined" => Expr::UNDEFINED,
        "NaN" => f64::NAN.into(),
        "Infinity" => f64::INFINITY.into(),
        "-Infinity" => f64::NEG_INFINITY.into(),
        "this" | "@" => Kind::This.into(),
        _ => return None,
    })
}

/// Whether it is named as an array method that calls its first argument for each item.
fn is_iterating(callee: &Expr) -> bool {
    const METHODS: [&str; 9] =
        ["map", "filter", "reduce", "reduceRight", "forEach", "some", "every", "find", "findIndex"];
    let Kind::Member(_, key) = &callee.kind else { return false };
    matches!(key.as_constant(), Some(Constant::Text(name)) if METHODS.contains(&name.as_str()))
}

impl<'a> Expander<'a> {
    pub fn new(source: &'a Source, context: &'a dyn Context) -> Expander<'a> {
        Expander {
            source,
            context,
            module: Module::default(),
            errors: Vec::new(),
            scopes: Scopes::default(),
            assigned: FxHashSet::default(),
            imported: FxHashSet::default(),
            own_globals: FxHashSet::default(),
            is_interactive: false,
            builtin_values: FxHashMap::default(),
            prologue: Vec::new(),
            unbound: FxHashMap::default(),
        }
    }

    pub fn finish(mut self) -> Result<Module, Vec<Diagnostic>> {
        if !self.errors.is_empty() {
            self.errors.sort_by_key(|error| error.span.start);
            return Err(self.errors);
        }
        let unbound = self.unbound.iter().filter(|(name, _)| !self.own_globals.contains(*name));
        let mut slips: Vec<_> =
            unbound.filter_map(|(name, slip)| Some((name, slip.as_ref()?))).collect();
        slips.sort_by_key(|(_, (span, _))| span.start);
        for (name, (span, meant)) in slips {
            let warning = Diagnostic::warning(*span, format!("`{name}` is not defined"));
            self.context.warn(warning.help(format!("did you mean `{meant}`?")));
        }
        self.module.body.splice(..0, self.prologue);
        Ok(self.module)
    }

    /// Expands a form. An error is noted, so that one run reports them all.
    pub fn expr(&mut self, form: &Form) -> Expr {
        let depth = self.scopes.depth();
        let expanded = match &form.kind {
            FormKind::Number(number) => return (*number).into(),
            FormKind::Text(text) => return Expr::text(text.clone()),
            FormKind::Symbol(name) | FormKind::Literal(name) => self.name(name, form.span),
            FormKind::List(Bracket::Round, items) => self.list(items, form.span),
            FormKind::List(Bracket::Square, items) => Ok(Expr::array(self.all(items))),
            FormKind::List(Bracket::Curly, arguments) => {
                forms::data::object(self, Call { name: "object", arguments, span: form.span })
            }
        };
        match expanded {
            Ok(expr) if expr.span.is_none() => expr.at(form.span),
            Ok(expr) => expr,
            Err(mut error) => {
                error.span = error.span.or(form.span);
                while self.scopes.depth() > depth {
                    self.scopes.leave();
                }
                self.errors.push(error);
                Expr::UNDEFINED
            }
        }
    }

    pub fn all(&mut self, forms: &[Form]) -> Vec<Expr> {
        forms.iter().map(|form| self.expr(form)).collect()
    }

    pub fn body(&mut self, forms: &[Form]) -> Expr {
        match forms {
            [only] => self.expr(only),
            _ => Expr::sequence(self.all(forms)),
        }
    }

    /// The built-in that a name means here.
    pub fn builtin(&self, name: &str) -> Option<&'static Entry> {
        builtins::find(name).filter(|entry| {
            !entry.yields || (self.scopes.get(name).is_none() && !self.own_globals.contains(name))
        })
    }

    fn list(&mut self, items: &[Form], span: Span) -> Expanded {
        let Some((head, arguments)) = items.split_first() else { return Ok(Expr::NULL) };
        if let Some(name) = head.as_symbol()
            && let Some(entry) = self.builtin(name)
        {
            entry.check(name, arguments.len(), span)?;
            return match entry.rule {
                Rule::Form(expand) => expand(self, Call { name, arguments, span }),
                Rule::Function(_, operation) => {
                    let operands = self.all(arguments);
                    Ok(operation.apply(self, operands, span))
                }
            };
        }
        let callee = self.expr(head);
        if callee.as_constant().is_some()
            && !matches!(head.kind, FormKind::List(..))
            && self.errors.is_empty()
        {
            return Err(Diagnostic::error(
                head.span,
                format!("`{}` is not a function", self.source.slice(head.span)),
            )
            .help("a list of values goes in square brackets"));
        }
        let callback = arguments.first().filter(|_| is_iterating(&callee));
        let callback = callback.and_then(|form| self.builtin_callback(form));
        let others = self.all(&arguments[usize::from(callback.is_some())..]);
        Ok(callee.call(Vec::from_iter(callback.into_iter().chain(others))))
    }

    /// A built-in, written out where it is passed: V8 inlines the callback of an array method
    /// only if it can see which function that is.
    fn builtin_callback(&mut self, form: &Form) -> Option<Expr> {
        let name = form.as_symbol().filter(|name| self.scopes.get(name).is_none())?;
        let entry = self.builtin(name)?;
        Some(self.builtin_function(entry, form.span)?.at(form.span))
    }

    /// The function that does what a built-in does, unless that is a special form.
    fn builtin_function(&mut self, entry: &Entry, span: Span) -> Option<Expr> {
        let Rule::Function(Some(count), operation) = entry.rule else { return None };
        let parameters: Vec<Var> =
            ["a", "b", "c"][..count].iter().map(|name| self.temporary(name)).collect();
        let body = operation.apply(self, parameters.iter().map(|&var| var.into()).collect(), span);
        Some(Expr::arrow(parameters, body))
    }

    fn name(&mut self, name: &Name, span: Span) -> Expanded {
        if let Some(&var) = self.scopes.get(name) {
            return Ok(var.into());
        }
        if let Some(literal) = literal(name) {
            return Ok(literal);
        }
        if let Some(stem) = name.strip_suffix("...") {
            return Err(Diagnostic::error(span, "only a function's last parameter can be a splat")
                .help(format!("to spread a list over a call, write `(f.apply null {stem})`")));
        }
        if let Some(key) = name.strip_prefix('@') {
            return Ok(Expr::from(Kind::This).property(key));
        }
        match self.builtin(name) {
            // `require.main` and the like are Node's.
            Some(_) if name == "require" => Ok(Expr::global("require")),
            Some(entry) => self.builtin_value(entry, name, span),
            None if name == "arguments" => Ok(Kind::Arguments.into()),
            None => {
                self.note_unbound(name, span);
                Ok(Expr::global(mangle(name)))
            }
        }
    }

    /// Any name may be a global that other code makes, so only a near miss is worth a warning.
    fn note_unbound(&mut self, name: &Name, span: Span) {
        const MOST_SEARCHES: usize = 100;
        if self.unbound.len() >= MOST_SEARCHES || self.unbound.contains_key(name) {
            return;
        }
        let may_be_foreign =
            [JAVASCRIPT_GLOBALS, UNDERSCORE].iter().any(|known| known.contains(&name.as_str()));
        let candidates =
            self.scopes.visible().map(|(name, _)| name.as_str()).chain(builtins::names());
        let meant = (!may_be_foreign)
            .then(|| nearest(name, candidates.chain(JAVASCRIPT_GLOBALS.iter().copied())));
        self.unbound.insert(name.clone(), meant.flatten().map(|meant| (span, meant.into())));
    }

    fn builtin_value(&mut self, entry: &'static Entry, name: &Name, span: Span) -> Expanded {
        let own_name = entry.doc.names[0];
        if let Some(&var) = self.builtin_values.get(own_name) {
            return Ok(var.into());
        }
        let Some(function) = self.builtin_function(entry, Span::NONE) else {
            return Err(Diagnostic::error(
                span,
                format!("`{name}` is a built-in form, not a value"),
            )
            .help(format!(
                "use it as `{}`, inside `(# (...) ...)` if you need a function",
                entry.usage(name)
            )));
        };
        let var = self.module.variables.declare(name.clone(), mangle(name), Span::NONE);
        self.prologue.push(Statement { expr: Expr::bind(var, function), form: Span::NONE });
        self.builtin_values.insert(own_name, var);
        Ok(var.into())
    }

    pub fn temporary(&mut self, hint: &str) -> Var {
        self.module.variables.temporary(hint)
    }

    /// The value as it is now, whatever is assigned later.
    pub fn saved(&mut self, value: Expr, hint: &str, steps: &mut Vec<Expr>) -> Expr {
        if matches!(value.kind, Kind::Constant(_) | Kind::This) {
            return value;
        }
        let var = self.temporary(hint);
        steps.push(Expr::bind(var, value));
        var.into()
    }

    /// Reads a name that is to be bound or assigned.
    pub fn spelling(&self, form: &Form) -> Expanded<Spelling> {
        match (form.as_symbol(), form.as_call()) {
            (Some(name), _) => self.spell(name, form.span),
            (_, Some(("from-js", [identifier]))) => foreign(identifier),
            _ => Err(Diagnostic::error(
                form.span,
                format!("expected a name, found {}", form.describe()),
            )),
        }
    }

    pub fn spell(&self, name: &Name, span: Span) -> Expanded<Spelling> {
        if builtins::find(name).is_some_and(|entry| !entry.yields) {
            return Err(Diagnostic::error(
                span,
                format!("`{name}` is built in, and cannot be bound or assigned"),
            )
            .help("choose another name"));
        }
        if literal(name).is_some() || name.starts_with('@') || name.ends_with("...") {
            return Err(Diagnostic::error(
                span,
                format!("`{name}` cannot be the name of a variable here"),
            ));
        }
        Ok(Spelling { name: name.clone(), identifier: mangle(name) })
    }

    /// Makes a variable, which is not in scope until [`Expander::reveal`].
    pub fn variable(&mut self, Spelling { name, identifier }: Spelling, span: Span) -> Var {
        self.module.variables.declare(name, identifier, span)
    }

    pub fn reveal(&mut self, var: Var) -> Var {
        self.scopes.bind(self.module.variables[var].name.clone(), var);
        var
    }

    /// Binds the name that `form` is, in the current scope.
    pub fn bind(&mut self, form: &Form) -> Expanded<Var> {
        let var = self.variable(self.spelling(form)?, form.span);
        Ok(self.reveal(var))
    }

    /// What `(from-js identifier)` means.
    pub fn foreign_value(&self, identifier: &Form) -> Expanded {
        let Spelling { name, identifier } = foreign(identifier)?;
        let bound = self.scopes.get(&name).map(|&var| var.into());
        let arguments = (identifier == "arguments").then(|| Kind::Arguments.into());
        Ok(bound.or(arguments).or(literal(&identifier)).unwrap_or_else(|| Expr::global(identifier)))
    }
}

fn foreign(form: &Form) -> Expanded<Spelling> {
    let is_part =
        |character: char| character.is_ascii_alphanumeric() || character == '_' || character == '$';
    match form.as_symbol() {
        Some(identifier) if identifier.chars().all(is_part) => {
            // With its space, the fallback is the name of no other variable.
            let name = demangle(identifier).filter(|name| builtins::find(name).is_none());
            let name = name.unwrap_or_else(|| format!("from-js {identifier}").into());
            Ok(Spelling { name, identifier: identifier.clone() })
        }
        Some(name) => {
            Err(Diagnostic::error(form.span, format!("`{name}` is not a JavaScript identifier"))
                .help(format!("for a property of that name, write `(get globalThis \"{name}\")`")))
        }
        None => Err(Diagnostic::error(
            form.span,
            format!("expected an identifier, found {}", form.describe()),
        )),
    }
}
