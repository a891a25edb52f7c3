//! The statements of a program, and the order in which they are expanded.
//!
//! The body of a top-level function waits until running code mentions the function. By then it
//! sees the macros that its first call would see, wherever in the file they stand.

use std::collections::BTreeSet;
use std::mem::take;

use polylisp_dialect::{Failure, hosted};
use polylisp_ir::{Expr, Statement};
use polylisp_syntax::{Form, Name, Span};
use rustc_hash::FxHashMap;

use crate::expand::{Expander, Meaning, as_array, name_of};
use crate::macros::Macro;
use crate::natives::Special;

/// What the program's own top-level names mean.
pub type Meanings = FxHashMap<Name, Meaning>;

enum State {
    /// A `defn` or a `defmacro`, with its operands.
    Postponed(Special, Vec<Form>),
    Underway,
    Done(Expr),
}

#[derive(Default)]
pub struct TopLevel {
    pub meanings: Meanings,
    /// Earlier entries of a session may have defined any name.
    pub is_lasting: bool,
    statements: Vec<(State, Span)>,
    /// The statements that define each name, in order.
    definitions: FxHashMap<Name, Vec<usize>>,
    postponed: FxHashMap<Name, Vec<usize>>,
    mentioned: BTreeSet<usize>,
}

impl TopLevel {
    pub fn lasting(meanings: Meanings) -> TopLevel {
        TopLevel { meanings, is_lasting: true, ..TopLevel::default() }
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name).cloned()
    }

    /// Records a definition in the latest statement.
    pub fn define(&mut self, name: Name, meaning: Meaning) {
        self.definitions.entry(name.clone()).or_default().push(self.statements.len() - 1);
        self.meanings.insert(name, meaning);
    }

    pub fn definitions(&self, name: &str) -> &[usize] {
        self.definitions.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn mention(&mut self, name: &str) {
        self.mentioned.extend(self.postponed.remove(name).into_iter().flatten());
    }

    pub fn count(&self) -> usize {
        self.statements.len()
    }
}

impl Expander<'_> {
    /// Adds a form to the program, as one statement or, for a `do`, as several.
    pub fn statement(&mut self, form: &Form) -> Result<(), Failure> {
        match self.as_special(form) {
            Some((Special::Do, forms @ [_, ..])) => {
                return forms.iter().try_for_each(|form| self.statement(form));
            }
            Some((special @ (Special::Defn | Special::Defmacro), operands)) => {
                self.warn_of_surplus(special, operands);
                return self.postpone(special, operands.to_vec(), form.span);
            }
            Some((Special::Def, [name, value]))
                if let Some((Special::Fn, operands)) = self.as_special(value) =>
            {
                self.warn_of_surplus(Special::Fn, operands);
                let operands = [name].into_iter().chain(operands).cloned().collect();
                return self.postpone(Special::Defn, operands, form.span);
            }
            _ => {}
        }
        let index = self.top.count();
        self.top.statements.push((State::Underway, form.span));
        self.top.statements[index].0 = State::Done(self.expand(form)?);
        while let Some(index) = self.top.mentioned.pop_first() {
            self.expanded(index)?;
        }
        Ok(())
    }

    fn as_special<'f>(&self, form: &'f Form) -> Option<(Special, &'f [Form])> {
        let (head, operands) = as_array(form)?.split_first()?;
        let Meaning::Special(special) = self.meaning(head) else { return None };
        Some((special, operands))
    }

    fn postpone(
        &mut self,
        special: Special,
        operands: Vec<Form>,
        span: Span,
    ) -> Result<(), Failure> {
        let name = name_of(operands.first(), span)?;
        let meaning = match special {
            Special::Defmacro => Meaning::Macro(Macro::named(&name)),
            _ => Meaning::Value,
        };
        self.top.postponed.entry(name.clone()).or_default().push(self.top.statements.len());
        self.top.statements.push((State::Postponed(special, operands), span));
        self.top.define(name, meaning);
        Ok(())
    }

    /// A statement's code, unless it is in the middle of being expanded.
    pub fn expanded(&mut self, index: usize) -> Result<Option<&Expr>, Failure> {
        let (state, span) = &mut self.top.statements[index];
        if let State::Postponed(special, operands) = state {
            let (special, operands, span) = (*special, take(operands), *span);
            *state = State::Underway;
            let name = name_of(operands.first(), span)?;
            let interrupted = (take(&mut self.locals), take(&mut self.expansions.active));
            let mut value = self.function(&operands[1..], span)?;
            (self.locals, self.expansions.active) = interrupted;
            if special == Special::Defmacro {
                value = Expr::helper("$macro").call([self.data(&operands[0]), value]);
            }
            let definition = hosted::define(name, operands[0].span, value).at(span);
            self.top.statements[index].0 = State::Done(definition);
        }
        Ok(match &self.top.statements[index].0 {
            State::Done(expr) => Some(expr),
            _ => None,
        })
    }

    /// Expands what is still postponed, and gives all the statements.
    pub fn finish(&mut self) -> Result<Vec<Statement>, Failure> {
        (0..self.top.count()).try_for_each(|index| self.expanded(index).map(drop))?;
        let statement = |(state, form)| match state {
            State::Done(expr) => Some(Statement { expr, form }),
            _ => None,
        };
        Ok(take(&mut self.top.statements).into_iter().filter_map(statement).collect())
    }
}
