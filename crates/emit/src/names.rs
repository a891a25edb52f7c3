//! Gives each variable the name that its author chose, unless that would hide something in use.

use std::fmt::Write;

use polylisp_ir::Var;
use polylisp_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::identifier::{is_unbindable, sanitize};
use crate::survey::Facts;

#[derive(Clone, Copy)]
pub(crate) struct Binding {
    /// `None` for a temporary of the lowering's own.
    pub var: Option<Var>,
    function_depth: u32,
}

/// The JavaScript scopes that are open.
#[derive(Default)]
pub(crate) struct Names {
    /// Globals and helpers, which nothing may hide.
    pub reserved: FxHashSet<Name>,
    pub function_depth: u32,
    visible: FxHashMap<Name, Binding>,
    hidden: Vec<(Name, Option<Binding>)>,
    suffixes_used: u32,
}

/// Past this many variables of one name, suffixes are not searched for gaps.
const TIDY_SUFFIXES: u32 = 9;

impl Names {
    /// Opens a block, and gives what [`Names::close`] needs.
    pub fn open(&self) -> usize {
        self.hidden.len()
    }

    pub fn close(&mut self, opened: usize) {
        for (name, hidden) in self.hidden.drain(opened..).rev() {
            match hidden {
                Some(binding) => self.visible.insert(name, binding),
                None => self.visible.remove(&name),
            };
        }
    }

    pub fn binding(&self, name: &str) -> Option<Binding> {
        self.visible.get(name).copied()
    }

    pub fn declare(&mut self, wanted: &Name, var: Option<Var>, facts: &[Facts]) -> Name {
        let base = sanitize(wanted);
        let mut name = base.clone();
        let mut attempt = 0;
        while !self.is_free(&name, var, facts) {
            attempt += 1;
            self.suffixes_used += u32::from(attempt > TIDY_SUFFIXES);
            let suffix =
                if attempt > TIDY_SUFFIXES { TIDY_SUFFIXES + self.suffixes_used } else { attempt };
            name = base.clone();
            _ = write!(name, "${suffix}");
        }
        let binding = Binding { var, function_depth: self.function_depth };
        self.hidden.push((name.clone(), self.visible.insert(name.clone(), binding)));
        name
    }

    fn is_free(&self, name: &str, var: Option<Var>, facts: &[Facts]) -> bool {
        if is_unbindable(name) || self.reserved.contains(name) {
            return false;
        }
        let Some(outer) = self.visible.get(name) else { return true };
        if outer.function_depth == self.function_depth {
            return false;
        }
        // An outer function's variable may be hidden where nothing refers to it.
        let Some(outer) = outer.var.and_then(|outer| facts.get(outer.index())) else { return true };
        let Some(inner) = var.and_then(|var| facts.get(var.index())) else {
            return outer.captures.is_empty();
        };
        let first = outer.captures.partition_point(|&time| time < inner.home.start);
        outer.captures.get(first).is_none_or(|&time| time >= inner.home.end)
    }
}
