//! The compiler's state while it works on a file, or beside a running program.
//!
//! A macro may use what its file has defined so far. Nothing of the file runs for that until the
//! macro reads a name: then the host asks for that one definition.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use polylisp_dialect::Failure;
use polylisp_ir::Module;
use polylisp_syntax::{MAX_NESTING, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::environment::Environment;
use crate::expand::{Expanded, Expander};
use crate::lower::{self, Staging, Target};
use crate::modules::{Library, imported_names, normalize};
use crate::node::{Node, Shape};
use crate::pruning::mark_macro_helpers;
use crate::words::Word;

#[derive(Default)]
pub struct Stage {
    pub environment: Environment,
    /// How many forms enclose the one being expanded.
    pub depth: usize,
    pub expansions: Expansions,
    pub allowance: Allowance,
    /// Each use of a user's macro, for error messages.
    pub uses: Vec<(Span, Name)>,
    pub units: FxHashMap<UnitId, Unit>,
    pub current: Option<UnitId>,
    /// The files that macros were imported from; `None` while one is being expanded.
    pub libraries: FxHashMap<PathBuf, Option<Library>>,
    pub has_custom_reader: bool,
}

/// The uses of the user's macros that led to the form being expanded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Expansions {
    count: usize,
    /// The size of the latest, and the total size of those that were larger than the one before.
    size: usize,
    growth: usize,
}

impl Expansions {
    /// Adds a use, and gives whether there can still be an end to them. Forms that keep growing
    /// are stopped sooner, as each costs more than the last.
    pub fn add(&mut self, size: usize) -> bool {
        const MOST_GROWTH: usize = 1_000_000;
        const FEW: usize = 16;
        self.count += 1;
        self.growth += if size > self.size { size } else { 0 };
        self.size = size;
        self.count <= FEW || (self.count <= MAX_NESTING && self.growth <= MOST_GROWTH)
    }

    pub fn count(self) -> usize {
        self.count
    }
}

/// How many forms the outermost use of a macro may still give rise to. This stops one that branches
/// for ever, although no branch of it is deep.
#[derive(Default)]
pub struct Allowance(usize);

impl Allowance {
    /// What a use costs besides its result, in forms.
    const USE: usize = 100;

    /// Whatever is written inside a use may be more uses, with others in their expansions.
    pub fn for_use(size: usize) -> Allowance {
        const LEAST: usize = 5_000_000;
        Allowance(LEAST + 32 * Allowance::USE * size)
    }

    /// Pays for an expansion, and gives whether anything is left.
    pub fn spend(&mut self, size: usize) -> bool {
        self.0 = self.0.saturating_sub(Allowance::USE + size);
        self.0 > 0
    }
}

/// Unique in the process, since files may share a host.
pub type UnitId = u32;

/// The expanded top-level forms of a file, a REPL entry or an argument of `eval`.
#[derive(Default)]
pub struct Unit {
    pub forms: Vec<Node>,
    /// The form that defines each name, among the first `indexed`.
    pub definitions: FxHashMap<Name, usize>,
    indexed: usize,
    /// The names that the host has asked for, and the forms that it has been given.
    pub asked: FxHashSet<Name>,
    pub given: FxHashSet<usize>,
}

impl Stage {
    pub fn for_file(path: &Path) -> Stage {
        let mut stage = Stage::default();
        stage.libraries.insert(normalize(path), None);
        stage
    }

    /// Names the macro whose use holds each error.
    pub fn explain(&self, mut failure: Failure) -> Failure {
        let Failure::Errors(errors) = &mut failure else { return failure };
        for error in errors {
            let holds = |used: Span| !used.is_none() && used.touches(error.span.start);
            let is_named = |name: &Name| {
                let name = format!("`{name}`");
                error.notes.iter().chain([&error.message]).any(|text| text.contains(&name))
            };
            let innermost = self.uses.iter().rev().find(|(span, _)| holds(*span));
            if let Some((_, name)) = innermost.filter(|(_, name)| !is_named(name)) {
                error.notes.push(format!("in the expansion of the macro `{name}`"));
            }
        }
        failure
    }
}

impl Unit {
    /// Takes in the newest forms. Gives the names that the host knows an older meaning of.
    pub fn index(&mut self) -> Vec<Name> {
        let mut stale = Vec::new();
        for (index, form) in self.forms.iter().enumerate().skip(self.indexed) {
            each_definition(form, &mut |name| {
                self.definitions.insert(name.clone(), index);
                stale.extend(self.asked.take(name));
            });
        }
        self.indexed = self.forms.len();
        stale
    }
}

fn each_definition(form: &Node, visit: &mut impl FnMut(&Name)) {
    let Some((word, arguments)) = form.as_form() else { return };
    match word {
        Word::CoreLocal | Word::CoreLocalFunction | Word::CoreGlobal | Word::CoreGlobalFunction => {
            arguments[0].as_name().into_iter().for_each(visit);
        }
        Word::Class => lower::class_name(arguments).as_name().into_iter().for_each(visit),
        Word::Import => imported_names(arguments).iter().for_each(visit),
        Word::Do | Word::Async => arguments.iter().for_each(|item| each_definition(item, visit)),
        Word::CoreLet => arguments[1..].iter().for_each(|item| each_definition(item, visit)),
        _ => {}
    }
}

/// A top-level form with only its definitions and the `let`s around them.
pub fn without_effects(form: &Node) -> Node {
    let (word, arguments, kept) = match form.as_form() {
        Some((Word::Do, arguments)) => (Word::Do, arguments, 0),
        Some((Word::CoreLet, arguments)) => (Word::CoreLet, arguments, 1),
        _ => return form.clone(),
    };
    let defines = |item: &&Node| {
        let mut found = false;
        each_definition(item, &mut |_| found = true);
        found
    };
    let body = arguments[kept..].iter().filter(defines).map(without_effects);
    Node::form(word, arguments[..kept].iter().cloned().chain(body), form.span)
}

impl Expander<'_> {
    /// Expands and lowers top-level forms.
    pub fn compile(&mut self, forms: Vec<Node>, target: Target) -> Expanded<Module> {
        let uses = self.stage.uses.len();
        let module = self.expand_unit(forms).and_then(|id| {
            let mut unit = self.stage.units.remove(&id).unwrap_or_default();
            self.take_exported_syntax(&mut unit.forms);
            if target == Target::File {
                mark_macro_helpers(&mut unit);
            }
            self.lower(&unit.forms, target, self.stage.current)
        });
        let module = module.map_err(|failure| self.stage.explain(failure));
        self.stage.uses.truncate(uses);
        module
    }

    /// Lowers expanded forms. On the host, they see the definitions of `unit`.
    pub fn lower(&self, forms: &[Node], target: Target, unit: Option<UnitId>) -> Expanded<Module> {
        let staging = unit.filter(|_| target.is_on_host());
        let staging = staging.and_then(|unit| {
            Some(Staging { unit, definitions: &self.stage.units.get(&unit)?.definitions })
        });
        Ok(lower::module(forms, target, staging, self.context)?)
    }

    pub fn expand_unit(&mut self, forms: Vec<Node>) -> Expanded<UnitId> {
        static UNITS: AtomicU32 = AtomicU32::new(0);
        let id = UNITS.fetch_add(1, Ordering::Relaxed);
        self.stage.units.insert(id, Unit::default());
        let outer = self.stage.current.replace(id);
        let outcome = forms.into_iter().try_for_each(|form| self.expand_top_level(form, id));
        self.stage.current = outer;
        if outcome.is_err() {
            self.stage.units.remove(&id);
        }
        outcome.map(|()| id)
    }

    /// The forms of a top-level `do` are top-level too, so each sees the ones before.
    fn expand_top_level(&mut self, mut form: Node, unit: UnitId) -> Expanded {
        let expansions = self.stage.expansions;
        let outcome = self.expand_head(&mut form).and_then(|is_finished| {
            let is_do = matches!(form.as_form(), Some((Word::Do, [_, ..])));
            if let (false, true, Shape::List(list)) = (is_finished, is_do, &mut form.shape) {
                return list
                    .items
                    .drain(1..)
                    .try_for_each(|item| self.expand_top_level(item, unit));
            }
            if !is_finished {
                self.expand(&mut form)?;
            }
            if !form.is_absent() {
                self.stage.units.entry(unit).or_default().forms.push(form);
            }
            Ok(())
        });
        self.stage.expansions = expansions;
        outcome
    }
}
