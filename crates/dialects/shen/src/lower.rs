//! Expanded Shen to KLambda.

use polylisp_dialect::Scopes;
use polylisp_klambda::{Term, TermKind};
use polylisp_syntax::{Diagnostic, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::define::{self, Rule};
use crate::inline::inline;
use crate::matching::{self, Body, Code, PathId, Patterns};
use crate::terms::{self, cons_form};
use crate::{library, macros, names, package, portable};

pub(crate) const LATE_BOUND: &str = "shen.late-bound";
pub(crate) const ONCE_DEFINED: &str = "shen.once-defined";

/// Translates the forms of one file or one `eval`.
#[derive(Default)]
pub(crate) struct Lowering {
    /// The program can look at its own definitions, so each keeps its source.
    keeps_sources: bool,
    is_library: bool,
    /// The functions defined so far, with their arities.
    pub defined: FxHashMap<Name, usize>,
    /// The functions that the top-level forms define, sooner or later.
    foreseen: FxHashMap<Name, Foreseen>,
    /// Each call by name of a function that was not yet defined.
    pub calls: Vec<(Name, Span)>,
    scope: Scope,
}

#[derive(Clone, Copy)]
struct Foreseen {
    arity: usize,
    is_redefined: bool,
}

#[derive(Default)]
struct Scope {
    variables: Scopes<Binding>,
    /// The `define` that the code is in.
    function: Option<Function>,
    is_protected: bool,
    /// The parts of the arguments that the code has named.
    used: Vec<PathId>,
}

struct Function {
    name: Name,
    patterns: Patterns,
    /// The variables that stand for a pattern variable of another name in the current rule.
    aliases: FxHashSet<Name>,
    names: UnusedNames,
}

#[derive(Clone)]
struct Binding {
    name: Name,
    path: Option<PathId>,
}

/// Makes names that a definition does not use.
struct UnusedNames {
    used: FxHashSet<Name>,
    counts: FxHashMap<Name, u32>,
}

impl UnusedNames {
    fn make(&mut self, hint: &str) -> Name {
        let count = self.counts.entry(hint.into()).or_insert(0);
        loop {
            *count += 1;
            let name: Name =
                if *count == 1 { hint.into() } else { format!("{hint}{count}").into() };
            if self.used.insert(name.clone()) {
                return name;
            }
        }
    }
}

impl Lowering {
    pub fn new(forms: &[Term], keeps_sources: bool) -> Lowering {
        let mut foreseen = FxHashMap::default();
        for (name, arity) in forms.iter().filter_map(define::outline) {
            let is_redefined = foreseen.contains_key(name);
            foreseen.insert(name.clone(), Foreseen { arity, is_redefined });
        }
        Lowering { keeps_sources, foreseen, ..Lowering::default() }
    }

    pub fn of_library() -> Lowering {
        Lowering { is_library: true, ..Lowering::default() }
    }

    /// A top-level form whose value is not needed. A definition gives a top-level `defun`.
    pub fn statement(&mut self, form: &Term) -> Result<Vec<Term>, Diagnostic> {
        match form.as_call() {
            Some(("define" | "defun", _)) if self.keeps_sources => self.recorded(form),
            Some(("define" | "defun", _)) => Ok(vec![self.defun(form)?]),
            _ => Ok(vec![self.expression(form)?]),
        }
    }

    pub fn expression(&mut self, form: &Term) -> Result<Term, Diagnostic> {
        let items = match &form.kind {
            TermKind::Symbol(name) => return self.symbol(name, form),
            TermKind::List(items) if !items.is_empty() => items,
            _ => return Ok(form.clone()),
        };
        let lowered = match form.as_call() {
            Some((name, arguments)) if !terms::is_variable(name) => {
                self.named(name, arguments, form)?
            }
            _ => Term::list(self.each(items.iter())?),
        };
        Ok(if lowered.span.is_none() { lowered.at(form.span) } else { lowered })
    }

    fn each<'a>(&mut self, forms: impl Iterator<Item = &'a Term>) -> Result<Vec<Term>, Diagnostic> {
        forms.map(|form| self.expression(form)).collect()
    }

    fn named(&mut self, name: &str, arguments: &[Term], form: &Term) -> Result<Term, Diagnostic> {
        let malformed = |usage: &str| {
            Diagnostic::error(form.span, format!("this `{name}` is not well formed"))
                .help(format!("write `{usage}`"))
        };
        Ok(match (name, arguments) {
            ("define" | "defun", _) => Term::call("do", self.recorded(form)?),
            ("let", [variable, value, body]) => {
                let value = self.expression(value)?;
                let (variable, body) = self.binding(variable, body)?;
                Term::call("let", [variable, value, body])
            }
            ("let", _) => {
                let error = malformed("(let Variable Value ... Body)");
                return Err(error.note("the body is one form; `do` runs several"));
            }
            ("lambda", [variable, body]) => {
                Term::call("lambda", <[Term; 2]>::from(self.binding(variable, body)?))
            }
            ("lambda", _) => return Err(malformed("(lambda Variable Body)")),
            ("/.", _) => return Err(malformed("(/. Variable ... Body)")),
            ("package", _) => {
                return Err(Diagnostic::error(form.span, "a package must be at the top level"));
            }
            ("cond", clauses) => {
                let clause = |clause: &Term| match clause.as_list() {
                    Some(pair @ [_, _]) => Ok(Term::list(self.each(pair.iter())?).at(clause.span)),
                    _ => Err(malformed("(cond (Test Result) ...)")),
                };
                Term::call("cond", clauses.iter().map(clause).collect::<Result<Vec<_>, _>>()?)
            }
            ("if", [_, _, otherwise]) if matches!(otherwise.as_call(), Some(("if", [_, _, _]))) => {
                self.conditional(form)?
            }
            ("cons", [_, _]) => self.list(form)?,
            ("do", [_, _]) => Term::call("do", self.each(chain("do", form).into_iter())?),
            ("protect", [code]) => {
                let before = std::mem::replace(&mut self.scope.is_protected, true);
                let code = self.expression(code);
                self.scope.is_protected = before;
                code?
            }
            (macros::NOW, [code]) | ("type", [code, _]) => self.expression(code)?,
            (macros::QUOTE, [data]) => quoted(data),
            ("foreign", [function]) => function.clone(),
            ("input+", [wanted, stream]) => {
                Term::call("input+", [quoted(wanted), self.expression(stream)?])
            }
            (package::RECORD, lists) => Term::call("shen.record-package", lists.iter().map(quoted)),
            ("fn", [function]) if let Some(arity) = self.known_arity(function) => match arity {
                0 => self.expression(&Term::list([function.clone()]))?,
                _ => self.reference(function, arity),
            },
            _ => {
                let head = form.as_list().map_or(form, |items| &items[0]);
                let mut callee = head.clone();
                if !self.defined.contains_key(name) && !names::is_system(name) {
                    self.calls.push((name.into(), head.span));
                    // A partial application may be made before its function is defined.
                    if let Some(own) =
                        self.foreseen.get(name).filter(|it| it.arity > arguments.len())
                    {
                        callee = self.reference(head, own.arity);
                    }
                }
                let mut items = Vec::with_capacity(arguments.len() + 1);
                items.push(callee);
                for argument in arguments {
                    items.push(self.expression(argument)?);
                }
                inline(name, &items[1..]).unwrap_or_else(|| Term::list(items))
            }
        })
    }

    /// A list shares the cells that a pattern took apart and that it would only put together again.
    fn list(&mut self, form: &Term) -> Result<Term, Diagnostic> {
        let (items, end) = terms::cons_items(form);
        let matched = self.matched_end(&items, end).filter(|&(kept, _)| kept < items.len());
        let shared = matched.and_then(|(kept, path)| Some((kept, self.part(path)?)));
        let kept = shared.as_ref().map_or(items.len(), |(kept, _)| *kept);
        let mut parts = self.each(items[..kept].iter().copied())?;
        let end = shared.map_or_else(|| self.expression(end), |(_, part)| Ok(part))?;
        if kept == 0 {
            return Ok(end);
        }
        parts.push(end);
        Ok(Term::call(if kept == 1 { "cons" } else { "kl.list*" }, parts))
    }

    /// The longest end of a list that is a part of an argument, and how many items precede it.
    fn matched_end(&self, items: &[&Term], end: &Term) -> Option<(usize, PathId)> {
        let patterns = &self.scope.function.as_ref()?.patterns;
        let path_of = |form: &Term| self.scope.variables.get(form.as_symbol()?)?.path;
        let (mut kept, mut path) = (items.len(), path_of(end)?);
        while let Some(cell) = items[..kept].last().and_then(|it| patterns.cell(path_of(it)?, path))
        {
            (kept, path) = (kept - 1, cell);
        }
        Some((kept, path))
    }

    /// The variable that holds a part of an argument, unless a `let` or a `lambda` hides it.
    fn part(&mut self, path: PathId) -> Option<Term> {
        let Function { patterns, names, .. } = self.scope.function.as_mut()?;
        let name = patterns.name(path, || names.make("Part"))?.clone();
        if self.scope.variables.get(&name).is_some_and(|it| it.path.is_none()) {
            return None;
        }
        self.scope.used.push(path);
        Some(Term::symbol(name))
    }

    fn known_arity(&self, function: &Term) -> Option<usize> {
        let name = function.as_symbol().filter(|name| self.scope.variables.get(name).is_none())?;
        let own = self.defined.get(name).or_else(|| Some(&self.foreseen.get(name)?.arity));
        own.copied().or_else(|| polylisp_klambda::arity(name)).or_else(|| library::arity(name))
    }

    /// `(fn f)` stands for whatever `f` is when it is called, which may not be what it is now.
    fn reference(&self, function: &Term, arity: usize) -> Term {
        let late = |helper| Term::call(helper, [function.clone(), Term::number(arity as f64)]);
        match function.as_symbol().and_then(|name| Some((name, self.foreseen.get(name)?))) {
            Some((_, own)) if own.is_redefined || self.keeps_sources => late(LATE_BOUND),
            Some((name, _)) if !self.defined.contains_key(name) => late(ONCE_DEFINED),
            _ => Term::call("kl.function", [function.clone()]),
        }
    }

    /// A chain of `if`s as one `cond`.
    fn conditional(&mut self, mut form: &Term) -> Result<Term, Diagnostic> {
        let mut clauses = Vec::new();
        while let Some(("if", [test, then, otherwise])) = form.as_call() {
            clauses.push(Term::list(self.each([test, then].into_iter())?).at(form.span));
            form = otherwise;
        }
        clauses.push(Term::list([true.into(), self.expression(form)?]));
        Ok(Term::call("cond", clauses))
    }

    fn symbol(&mut self, name: &Name, form: &Term) -> Result<Term, Diagnostic> {
        if !terms::is_variable(name) {
            return Ok(form.clone());
        }
        if let Some(binding) = self.scope.variables.get(name) {
            self.scope.used.extend(binding.path);
            return Ok(Term::symbol(binding.name.clone()).at(form.span));
        }
        let Some(function) = &self.scope.function else { return Ok(form.clone()) };
        if !self.scope.is_protected {
            let message = format!("free variable `{name}` in `{}`", function.name);
            let visible = self.scope.variables.visible().map(|(name, _)| name.as_str());
            return Err(Diagnostic::error(form.span, message)
                .help(format!("write `(protect {name})` for the symbol itself"))
                .suggest(name, visible));
        }
        // Another rule's variable of this name may be in scope in the KLambda.
        let is_hidden = function.patterns.has_variable(name);
        Ok(if is_hidden { Term::call("intern", [Term::text(name.as_str())]) } else { form.clone() })
    }

    fn binding(&mut self, variable: &Term, body: &Term) -> Result<(Term, Term), Diagnostic> {
        let Some(own) = variable.as_symbol() else {
            return Err(Diagnostic::error(variable.span, format!("{variable} is not a variable")));
        };
        let name = match &mut self.scope.function {
            Some(function) if function.aliases.contains(own) => function.names.make(own),
            _ => own.clone(),
        };
        self.scope.variables.enter();
        self.scope.variables.bind(own.clone(), Binding { name: name.clone(), path: None });
        let body = self.expression(body);
        self.scope.variables.leave();
        Ok((Term::symbol(name).at(variable.span), body?))
    }

    /// The steps of a definition that the program can know of. The last gives `(fn name)`.
    fn recorded(&mut self, form: &Term) -> Result<Vec<Term>, Diagnostic> {
        let defun = self.defun(form)?;
        let name = defun.as_list().map_or(form, |items| &items[1]).clone();
        if !self.keeps_sources {
            return Ok(vec![defun, Term::call("shen.announce", [name])]);
        }
        let (source, values) = portable::source(&defun);
        let check = Term::call("shen.may-define", [name.clone()]).at(name.span);
        let record = Term::call("shen.defined", [name, source, values]);
        Ok(vec![check, defun, record])
    }

    /// The `defun` for a `define` or a `defun`, which sees none of the variables around it.
    pub fn defun(&mut self, form: &Term) -> Result<Term, Diagnostic> {
        let outer = std::mem::take(&mut self.scope);
        let defun = match form.as_call() {
            Some(("defun", arguments)) => self.kernel_definition(arguments, form.span),
            _ => self.definition(form),
        };
        self.scope = outer;
        Ok(Term::call("defun", defun?).at(form.span))
    }

    fn kernel_definition(&mut self, parts: &[Term], span: Span) -> Result<[Term; 3], Diagnostic> {
        if let [title, list, body] = parts
            && let (Some(name), Some(parameters)) = (title.as_symbol(), list.as_list())
        {
            self.defined.insert(name.clone(), parameters.len());
            return Ok([title.clone(), list.clone(), self.expression(body)?]);
        }
        Err(Diagnostic::error(span, "this `defun` is not well formed")
            .help("write `(defun name (Parameter ...) Body)`"))
    }

    fn definition(&mut self, form: &Term) -> Result<[Term; 3], Diagnostic> {
        let define::Definition { name, name_span, rules } = define::parse(form)?;
        if !self.is_library && names::is_system(name) {
            return Err(Diagnostic::error(
                name_span,
                format!("{name} is not a legitimate function name"),
            )
            .note("the name belongs to Shen, so it cannot be redefined"));
        }
        self.defined.insert(name.clone(), rules[0].patterns.len());
        let variables = terms::symbols(std::slice::from_ref(form));
        let used = variables.filter(|name| terms::is_variable(name)).cloned().collect();
        let mut names = UnusedNames { used, counts: FxHashMap::default() };
        let mut patterns = Patterns::new(&rules)?;
        patterns.name_the_rest(|hint| names.make(hint));
        self.scope.function =
            Some(Function { name: name.clone(), patterns, aliases: FxHashSet::default(), names });
        let bodies = rules.iter().enumerate().map(|(index, rule)| self.body(index, rule));
        let bodies = bodies.collect::<Result<Vec<_>, _>>()?;
        let Some(Function { patterns, mut names, .. }) = self.scope.function.take() else {
            unreachable!("a nested definition puts the scope back");
        };
        let title = Term::symbol(name.clone()).at(name_span);
        let (parameters, body) =
            matching::decide(&title, patterns, &bodies, &mut |hint| names.make(hint));
        Ok([title, Term::list(parameters), body])
    }

    fn body(&mut self, index: usize, rule: &Rule) -> Result<Body, Diagnostic> {
        self.scope.variables.enter();
        if let Some(Function { patterns, aliases, .. }) = &mut self.scope.function {
            aliases.clear();
            for (own, path) in &patterns.rows[index].variables {
                let name = patterns.variable(*path).unwrap_or(own).clone();
                aliases.extend((name != *own).then(|| name.clone()));
                self.scope.variables.bind(own.clone(), Binding { name, path: Some(*path) });
            }
        }
        let result = self.code(rule.result)?;
        let guard = rule.guard.map(|guard| self.code(guard)).transpose()?;
        self.scope.variables.leave();
        Ok(Body { guard, result, backtracks: rule.backtracks })
    }

    fn code(&mut self, form: &Term) -> Result<Code, Diagnostic> {
        let term = self.expression(form)?;
        Ok(Code { term, paths: std::mem::take(&mut self.scope.used) })
    }
}

/// The operands of `(name A (name B C))`.
fn chain<'a>(name: &str, mut form: &'a Term) -> Vec<&'a Term> {
    let mut operands = Vec::new();
    while let Some((_, [first, rest])) = form.as_call().filter(|(head, _)| *head == name) {
        operands.push(first);
        form = rest;
    }
    operands.push(form);
    operands
}

/// The code whose value is the term itself.
fn quoted(term: &Term) -> Term {
    match term.as_list() {
        Some(items) => cons_form(items.iter().map(quoted), Term::nil()),
        None => match terms::as_variable(term) {
            Some(name) => Term::call("intern", [Term::text(name.as_str())]),
            None => term.clone(),
        },
    }
}
