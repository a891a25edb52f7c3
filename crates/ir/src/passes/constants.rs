//! Keeps a module's variables few, however many literals and continuations it has. QuickJS takes quadratic time to
//! declare variables, and refuses more than 65,534 in one function.

use polylisp_syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Expr, Kind, Module, Statement, Var};

/// How many of them keep a variable of their own.
const MOST_NAMED: usize = 4_096;

/// Moves the surplus of the top-level variables that a dialect has made into one array.
pub fn pool_constants(module: &mut Module) {
    if module.body.len() <= MOST_NAMED {
        return;
    }
    let exported: FxHashSet<Var> = module.exports.iter().map(|export| export.var).collect();
    let hoisted: FxHashSet<Var> = module.hoisted.iter().copied().collect();
    let defined = |statement: &Statement| match &statement.expr.kind {
        Kind::Let(var, _) => Some(*var),
        Kind::Assign(None, place, _) => place.as_local().filter(|var| hoisted.contains(var)),
        _ => None,
    };
    let is_ours = |var: &Var| module.variables[*var].span.is_none() && !exported.contains(var);
    let constants = module.body.iter().filter_map(defined).filter(is_ours);
    let slots: FxHashMap<Var, usize> = constants.skip(MOST_NAMED).zip(0..).collect();
    if slots.is_empty() {
        return;
    }
    module.hoisted.retain(|var| !slots.contains_key(var));
    let pool = module.variables.temporary("constants");
    let place = |var| slots.get(&var).map(|&slot| Expr::from(pool).member(slot.into()));
    for Statement { expr, .. } in &mut module.body {
        redirect(expr, &place);
    }
    module.body.insert(0, Statement { expr: Expr::bind(pool, Expr::array([])), form: Span::NONE });
}

fn redirect(expr: &mut Expr, place_of: &impl Fn(Var) -> Option<Expr>) {
    expr.each_child_mut(|child| redirect(child, place_of));
    match &mut expr.kind {
        Kind::Local(var) if let Some(place) = place_of(*var) => expr.kind = place.kind,
        Kind::Let(var, value) if let Some(place) = place_of(*var) => {
            expr.kind = place.assign(value.take()).kind;
        }
        _ => {}
    }
}
