//! Lists that are written out, of any length.

use polylisp_ir::Expr;

use super::{Lowering, Result, Steps};
use crate::Term;

/// The most items that are joined by nested `new $Cons`.
const SHORT: usize = 4;
/// The most items that are kept in variables while a later one is computed.
const LONG: usize = 16;
/// The most forms of a list that one function computes, since each may need a variable.
const HUGE: usize = 2_048;

/// The items of a chain of list forms, and its tail unless that is the empty list.
fn parts(mut term: &Term) -> (Vec<&Term>, Option<&Term>) {
    let mut items = Vec::new();
    loop {
        match term.as_call() {
            Some(("cons", [head, tail])) => {
                items.push(head);
                term = tail;
            }
            Some(("kl.list*", [heads @ .., tail])) => {
                items.extend(heads);
                term = tail;
            }
            Some(("kl.list", all)) => {
                items.extend(all);
                return (items, None);
            }
            _ => return (items, Some(term).filter(|tail| !tail.is_nil())),
        }
    }
}

/// The same list, with each piece's tail computed by a function of its own.
fn in_pieces(items: &[&Term], tail: Option<&Term>) -> Term {
    let join = |rest: Term, piece: &[&Term]| {
        let list = Term::call("kl.list*", piece.iter().copied().cloned().chain([rest]));
        Term::list([Term::call("freeze", [list])])
    };
    items.chunks(HUGE).rev().fold(tail.cloned().unwrap_or_else(Term::nil), join)
}

impl Lowering<'_> {
    pub(super) fn list(&mut self, term: &Term, steps: &mut Steps) -> Result<Expr> {
        let (items, tail) = parts(term);
        if items.iter().filter(|item| item.as_list().is_some()).count() > HUGE {
            return self.value(&in_pieces(&items, tail), steps);
        }
        if items.len() > LONG {
            return self.long_list(&items, tail, steps);
        }
        let mut values = self.operands(items.into_iter().chain(tail), steps)?;
        let tail = tail.and_then(|_| values.pop());
        Ok(self.join(values, tail))
    }

    fn join(&mut self, items: Vec<Expr>, tail: Option<Expr>) -> Expr {
        // No Shen code can change a list, so one of constants is made once.
        let is_constant = !items.is_empty()
            && !self.frame.is_top_level()
            && items.iter().chain(&tail).all(|item| self.unit.is_constant(item));
        let list = if items.len() > SHORT {
            Expr::helper("$list")
                .call([Expr::array(items)].into_iter().chain(tail).collect::<Vec<_>>())
        } else {
            let cons = |tail, head| Expr::helper("$Cons").construct([head, tail]);
            items.into_iter().rev().fold(tail.unwrap_or(Expr::NULL), cons)
        };
        if is_constant { self.unit.constant("list", list) } else { list }
    }

    /// Gathers the items in an array, so that each call among them has only that to save.
    fn long_list(
        &mut self,
        items: &[&Term],
        tail: Option<&Term>,
        steps: &mut Steps,
    ) -> Result<Expr> {
        let (mut gathered, mut values): (Option<Expr>, Vec<Expr>) = (None, Vec::new());
        for item in items.iter().copied().chain(tail) {
            let mut own = Steps::new();
            let value = self.value(item, &mut own)?;
            if !own.is_empty() {
                self.gather(&mut gathered, std::mem::take(&mut values), steps);
                steps.append(&mut own);
            }
            values.push(value);
        }
        let tail = tail.and_then(|_| values.pop());
        if gathered.is_none() {
            return Ok(self.join(values, tail));
        }
        self.gather(&mut gathered, values, steps);
        Ok(Expr::helper("$list").call(gathered.into_iter().chain(tail).collect::<Vec<_>>()))
    }

    fn gather(&mut self, gathered: &mut Option<Expr>, values: Vec<Expr>, steps: &mut Steps) {
        match gathered {
            Some(array) => steps.extend(
                values.into_iter().map(|value| array.clone().property("push").call([value])),
            ),
            None => *gathered = Some(self.temporary("items", Expr::array(values), steps)),
        }
    }
}
