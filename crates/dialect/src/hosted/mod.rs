//! What the languages that run other people's scripts have in common: definitions that take effect
//! when they run, tail calls in constant stack, and a budget of steps.
//!
//! A dialect expands its forms with every name left open, has [`resolve`] bind the names, inlines
//! what it knows of its library, and ends with [`finish`].

mod declarations;
mod definitions;
pub mod embedded;
mod timeline;
mod trampoline;

use std::collections::BTreeMap;

use polylisp_ir::passes::{
    KnownFunctions, inline_applied_functions, loop_self_calls, merge_mutual_calls,
};
use polylisp_ir::{Export, Expr, Kind, Module, Statement, Var, Variables};
use polylisp_syntax::{Diagnostic, Name, Span, Text};

use crate::{Context, Echo, Settings};
pub use definitions::{Free, TopLevel, define, lasting, outermost, reference, resolve, wanted};

/// The helpers that this module's code calls. A dialect lists them before its own.
pub const RUNTIME: &str = include_str!("../../runtime/hosted.js");

/// Counts steps if there is a budget, and makes every tail call run in constant stack.
/// `forwarding` names the helpers that end in a `$tailCall` themselves.
pub fn finish(module: &mut Module, settings: &Settings, forwarding: &[&str]) {
    inline_applied_functions(module);
    if let Some(budget) = settings.step_budget {
        module.body.iter_mut().for_each(|statement| count_calls(&mut statement.expr));
        module.body.insert(0, added(Expr::helper("$allow").call([(budget as f64).into()])));
    }
    merge_mutual_calls(module);
    declarations::declare_in_place(module);
    let known = KnownFunctions::of(module);
    loop_self_calls(module);
    trampoline::guard_tail_calls(module, &known, forwarding);
}

/// These languages loop only by calling, so no program runs long without entering a function.
pub fn count_calls(expr: &mut Expr) {
    expr.each_child_mut(count_calls);
    if let Kind::Function(function) = &mut expr.kind {
        function.body =
            prefixed(vec![Expr::helper("$spend").call([1.into()])], function.body.take());
    }
}

/// Runs `steps` before `body`, in one flat sequence.
fn prefixed(mut steps: Vec<Expr>, body: Expr) -> Expr {
    match body.kind {
        Kind::Sequence(items) if !items.is_empty() => steps.extend(items),
        _ => steps.push(body),
    }
    Expr::sequence(steps)
}

/// A sequence with those inside it spliced in, so that its definitions stand side by side.
pub fn flat_sequence(items: Vec<Expr>) -> Expr {
    let is_open = |item: &Expr| !matches!(item.kind, Kind::Let(..));
    let mut flat = Vec::with_capacity(items.len());
    for item in items {
        match item.kind {
            Kind::Sequence(inner) if !inner.is_empty() && inner.iter().all(is_open) => {
                flat.extend(inner);
            }
            _ => flat.push(item),
        }
    }
    Expr::sequence(flat)
}

/// Values that are made once, before the program starts.
#[derive(Default)]
pub struct Constants(BTreeMap<Var, Expr>);

impl Constants {
    /// Gives the variable that will hold the value.
    pub fn add(&mut self, variables: &mut Variables, hint: &str, value: Expr) -> Expr {
        let var = variables.temporary(hint);
        self.0.insert(var, value);
        var.into()
    }

    pub fn holds(&self, var: Var) -> bool {
        self.0.contains_key(&var)
    }

    pub fn declare(self, module: &mut Module) {
        module
            .body
            .splice(0..0, self.0.into_iter().map(|(var, value)| added(Expr::bind(var, value))));
    }
}

/// A statement that no form stands behind.
fn added(expr: Expr) -> Statement {
    Statement { expr, form: Span::NONE }
}

/// Exports what `value` is once the module has run.
pub fn export(module: &mut Module, name: &str, value: Expr) {
    let var = value.as_local().unwrap_or_else(|| {
        let var = module.variables.temporary(&identifier(&format!("exported-{name}")));
        module.body.push(added(Expr::bind(var, value)));
        var
    });
    module.exports.push(Export { name: Text::from_stored(name), var });
}

/// How many of an entry's last forms have their values printed.
pub fn echoed(echo: Echo) -> usize {
    match echo {
        Echo::Each => usize::MAX,
        Echo::Last => 1,
        Echo::None => 0,
    }
}

/// Warns of names that will fail if they are reached, and offers the first few a spelling.
pub fn warn_of_unbound(
    unbound: &[(Name, Span)],
    complaint: &str,
    variables: &Variables,
    builtins: impl Iterator<Item = &'static str>,
    context: &dyn Context,
) {
    const MAX_SUGGESTIONS: usize = 20;
    let written = variables.iter().filter(|(_, variable)| !variable.span.is_none());
    let mut names: Vec<&str> = written.map(|(_, variable)| variable.name.as_str()).collect();
    builtins.for_each(|name| names.push(name));
    for (index, (name, span)) in unbound.iter().enumerate() {
        let warning = Diagnostic::warning(*span, format!("`{name}` {complaint}"));
        let candidates = if index < MAX_SUGGESTIONS { &names[..] } else { &[] };
        context.warn(warning.suggest(name, candidates.iter().copied()));
    }
}

/// A variable that the user named at `span`.
pub fn declare(variables: &mut Variables, name: &Name, span: Span) -> Var {
    variables.declare(name.clone(), identifier(name), span)
}

/// A readable JavaScript identifier for any name: `add-tax` is `addTax`, and `even?` is `isEven`.
fn identifier(name: &str) -> Name {
    let mut identifier = Name::new();
    let is_question = name.ends_with('?') && !name.starts_with("is") && !name.starts_with("has");
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    for word in is_question.then_some("is").into_iter().chain(words).filter(|word| !word.is_empty())
    {
        let (initial, rest) = word.split_at(1);
        if !identifier.is_empty() {
            identifier.push_str(&initial.to_ascii_uppercase());
        } else if initial.starts_with(|initial: char| initial.is_ascii_digit()) {
            identifier.push('x');
            identifier.push_str(initial);
        } else {
            identifier.push_str(initial);
        }
        identifier.push_str(rest);
    }
    if identifier.is_empty() { "op".into() } else { identifier }
}

#[cfg(test)]
mod tests {
    use super::identifier;

    #[test]
    fn any_name_has_an_identifier() {
        let names = ["add-tax", "even?", "is-odd?", "%1", "<=>", "km/h", "a_b", "", "é 2"];
        let expected = ["addTax", "isEven", "isOdd", "x1", "op", "kmH", "a_b", "op", "x2"];
        assert_eq!(names.map(identifier), expected);
    }
}
