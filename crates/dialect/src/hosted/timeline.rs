//! Works out whether a definition has certainly run by the time that its name is read.
//!
//! Positions count the definitions and reads of a module in the order of its text. A function that
//! is only stored under a name cannot run before running code mentions that name, so it may rely
//! on all that is defined before the first such mention. That is what lets functions refer to
//! later ones at no cost.

use std::ops::Range;

/// An index of a variable of one scope.
pub type Binding = usize;

/// An index of a stretch of code that may be skipped, such as a branch of an `if`.
pub type Branch = usize;

/// The branch that is the whole of a scope.
pub const ALWAYS: Branch = 0;

/// When a piece of code runs, as seen from a scope around it.
#[derive(Clone, Copy, PartialEq)]
pub enum Runs {
    /// Once, at its position.
    InOrder,
    /// At any time from its position on.
    Later,
    /// Once the variable that holds its function has been read.
    Through(Binding),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Defined {
    Yes,
    No,
    Maybe,
}

#[derive(Default)]
struct History {
    definitions: Vec<(usize, Branch)>,
    /// What the functions that are stored in this variable read.
    reads: Vec<Binding>,
    first_read: Option<usize>,
}

pub struct Timeline {
    now: usize,
    branches: Vec<Range<usize>>,
    histories: Vec<History>,
    /// The reads that no stored function holds back, in order.
    reads: Vec<(usize, Binding)>,
}

impl Timeline {
    pub fn new() -> Timeline {
        let always = 0..usize::MAX;
        Timeline { now: 0, branches: vec![always], histories: Vec::new(), reads: Vec::new() }
    }

    /// Moves on to the next position, and gives it.
    pub fn tick(&mut self) -> usize {
        self.now += 1;
        self.now
    }

    pub fn binding(&mut self) -> Binding {
        self.histories.push(History::default());
        self.histories.len() - 1
    }

    pub fn open_branch(&mut self) -> Branch {
        let start = self.tick();
        self.branches.push(start..start);
        self.branches.len() - 1
    }

    pub fn close_branch(&mut self, branch: Branch) {
        self.branches[branch].end = self.tick();
    }

    pub fn define(&mut self, binding: Binding, branch: Branch) {
        let position = self.tick();
        self.histories[binding].definitions.push((position, branch));
    }

    pub fn read(&mut self, binding: Binding, runs: Runs) {
        match runs {
            Runs::Through(holder) => self.histories[holder].reads.push(binding),
            Runs::InOrder | Runs::Later => self.reads.push((self.now, binding)),
        }
    }

    /// Finds when each variable can first be read. [`Timeline::defined`] needs that.
    pub fn settle(&mut self) {
        for (position, binding) in std::mem::take(&mut self.reads) {
            let mut reached = vec![binding];
            while let Some(binding) = reached.pop() {
                let history = &mut self.histories[binding];
                history.first_read.get_or_insert(position);
                reached.append(&mut history.reads);
            }
        }
    }

    /// Whether the variable has a value for a read at `position`.
    pub fn defined(&self, binding: Binding, position: usize, runs: Runs) -> Defined {
        let earliest = match runs {
            Runs::Through(holder) => {
                self.histories[holder].first_read.unwrap_or(usize::MAX).max(position)
            }
            Runs::InOrder | Runs::Later => position,
        };
        let definitions = &self.histories[binding].definitions;
        let before = &definitions[..definitions.partition_point(|&(at, _)| at < earliest)];
        let covers = |&(_, branch): &(usize, Branch)| self.branches[branch].contains(&position);
        if before.last().is_some_and(covers) || before.iter().any(covers) {
            Defined::Yes
        } else if before.is_empty() && runs == Runs::InOrder {
            Defined::No
        } else {
            Defined::Maybe
        }
    }
}
