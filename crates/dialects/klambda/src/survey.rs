//! What must be known of a form before it is translated, from one walk.

use polylisp_dialect::Scopes;
use polylisp_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Term;

#[derive(Default)]
pub struct Survey {
    /// The names that have a `defun` anywhere.
    pub defined: FxHashSet<Name>,
    /// Each `(let K (freeze JOIN) BODY)` whose body uses `K` only as `(thaw K)` in tail position,
    /// by the address of its items. That is a jump, and needs no closure. The term is kept so that
    /// no other can get its address.
    joins: FxHashMap<*const Term, Term>,
    /// The `let`s of a `freeze` that are in scope, as indices into `candidates`.
    scopes: Scopes<usize>,
    /// For each, the region that it is in, or none once it has been used in another way.
    candidates: Vec<Option<Region>>,
    regions: Region,
}

/// Terms share a region if the value of one can be, by tail position, the value of the other.
type Region = usize;

impl Survey {
    pub fn is_join(&self, items: &[Term]) -> bool {
        self.joins.contains_key(&items.as_ptr())
    }

    pub fn add(&mut self, term: &Term) {
        self.regions += 1;
        self.visit(term, self.regions);
    }

    fn visit(&mut self, mut term: &Term, mut region: Region) {
        loop {
            let Some(items) = term.as_list() else { return self.escape(term) };
            let Some((last, before)) = items.split_last() else { return };
            match term.as_call() {
                Some(("thaw", [name])) if self.is_jump(name, region) => return,
                Some(("let", [name, value, body])) => {
                    if let (Some(name), Some(("freeze", [join]))) =
                        (name.as_symbol(), value.as_call())
                    {
                        self.scopes.enter();
                        self.scopes.bind(name.clone(), self.candidates.len());
                        self.candidates.push(Some(region));
                        self.visit(body, region);
                        self.scopes.leave();
                        if self.candidates.pop().flatten().is_none() {
                            return self.add(join);
                        }
                        self.joins.insert(items.as_ptr(), term.clone());
                        term = join;
                        continue;
                    }
                    self.escape(name);
                    self.add(value);
                }
                Some(("if", [test, then, _])) => {
                    self.add(test);
                    self.visit(then, region);
                }
                Some(("cond", clauses)) => {
                    return clauses.iter().for_each(|c| self.clause(c, region));
                }
                Some(("do", [_, _, ..])) => before.iter().for_each(|item| self.add(item)),
                call => {
                    if let Some(("defun", [name, _, _])) = call {
                        self.defined.extend(name.as_symbol().cloned());
                    }
                    before.iter().for_each(|item| self.add(item));
                    self.regions += 1;
                    region = self.regions;
                }
            }
            term = last;
        }
    }

    fn clause(&mut self, clause: &Term, region: Region) {
        let Some([test, body]) = clause.as_list() else { return self.add(clause) };
        self.add(test);
        self.visit(body, region);
    }

    fn candidate(&self, term: &Term) -> Option<usize> {
        self.scopes.get(term.as_symbol().filter(|_| !self.candidates.is_empty())?).copied()
    }

    fn is_jump(&self, name: &Term, region: Region) -> bool {
        self.candidate(name).is_some_and(|index| self.candidates[index] == Some(region))
    }

    fn escape(&mut self, term: &Term) {
        if let Some(index) = self.candidate(term) {
            self.candidates[index] = None;
        }
    }
}
