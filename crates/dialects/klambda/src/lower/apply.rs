//! Applications: of primitives, of global functions, and of values.

use polylisp_ir::{BinaryOp, Expr, Kind};
use polylisp_syntax::{Diagnostic, Span};

use super::{Binding, Lowering, Result, Steps, boolean, malformed};
use crate::operation::{Code, Operation};
use crate::{Returns, Term};

/// A tail call takes this much room, so that a chain of them is cut while it is still short.
const TAIL_CALL_ROOM: i32 = 8;

pub enum Applied {
    Value(Expr),
    /// A call that may give a promise or the signal.
    Outcome(Expr),
}

impl Lowering<'_> {
    /// Translates a list that is not a special form.
    pub(super) fn apply(
        &mut self,
        term: &Term,
        steps: &mut Steps,
        is_tail: bool,
    ) -> Result<Applied> {
        let (span, items) = (term.span, term.as_list().unwrap_or_default());
        let Some(name) = self.literal_name(&items[0]) else {
            if let Some(("js.get", place @ [_, _])) = items[0].as_call() {
                let operands = self.operands(place.iter().chain(&items[1..]), steps)?;
                let call = Expr::helper("$callProperty").call(operands).at(span);
                return Ok(self.returning(Returns::Outcome, call, is_tail));
            }
            return self.apply_value(items, span, steps, is_tail);
        };
        let arguments = &items[1..];
        let helper_returns = match (name.as_str(), arguments) {
            ("thaw", [_]) => return self.apply_value(arguments, span, steps, is_tail),
            ("js.import", [specifier]) => {
                if let Some(namespace) = self.unit.import(specifier) {
                    return Ok(Applied::Value(namespace));
                }
                let specifier = Expr::helper("$string").call([self.value(specifier, steps)?]);
                let call = Expr::import(specifier.at(span)).at(span);
                return Ok(self.returning(Returns::Outcome, call, is_tail));
            }
            ("kl.js", _) => Returns::Value,
            ("kl.test", _) => Returns::Test,
            ("kl.raise", _) => Returns::Never,
            ("kl.call", _) => Returns::Outcome,
            _ => {
                return match self.shortcut(name, arguments, span, steps)? {
                    Some(value) => Ok(Applied::Value(value.at(span))),
                    None => self.apply_name(name, arguments, span, steps, is_tail),
                };
            }
        };
        let (helper, arguments) = arguments.split_first().ok_or_else(|| malformed(name, span))?;
        let call = helper_named(helper)?.call(self.operands(arguments, steps)?).at(span);
        Ok(self.returning(helper_returns, call, is_tail))
    }

    /// Forms that look like applications, and whose operands say more than their values would.
    fn shortcut(
        &mut self,
        name: &str,
        arguments: &[Term],
        span: Span,
        steps: &mut Steps,
    ) -> Result<Option<Expr>> {
        let literal = arguments.first().and_then(|first| self.literal_name(first));
        Ok(Some(match (name, arguments, literal) {
            ("kl.helper", [helper], _) => helper_named(helper)?,
            ("kl.function", [function], _) => {
                let function = function.as_symbol().ok_or_else(|| malformed(name, span))?;
                self.unit.want_function(function);
                Expr::helper("$functionIn").call([self.unit.cell(function)])
            }
            ("value", [_], Some(global)) => {
                self.unit.want_global(global);
                Expr::helper("$read").call([self.unit.cell(global)])
            }
            ("set", [_, value], Some(global)) => {
                self.unit.want_global(global);
                self.unit.cell(global).property("value").assign(self.value(value, steps)?)
            }
            ("intern", [text], _) if let Some(text) = text.as_text() => {
                self.unit.symbol(&text.as_str().into())
            }
            ("=", [first, second], Some(_)) | ("=", [second, first], None)
                if self.literal_name(first).is_some() =>
            {
                boolean(self.value(second, steps)?.equals(self.value(first, steps)?))
            }
            ("js.raw.and" | "js.raw.or", [first, second], _) => {
                let first = self.value(first, steps)?;
                let (first, mut own) = (self.atom(first, steps), Steps::new());
                let second = self.value(second, &mut own)?;
                let (kept, other) = (first.clone(), super::ending_in(own, second));
                let (then, otherwise) =
                    if name == "js.raw.and" { (other, kept) } else { (kept, other) };
                self.temporary("value", Expr::conditional(first, then, otherwise), steps)
            }
            ("js.raw.eval", [code], _) => {
                let visible = self.scopes.visible().filter_map(|(name, binding)| match binding {
                    Binding::Value(value) => Some((name.clone(), value.clone())),
                    Binding::Join(_) => None,
                });
                let mut visible: Vec<_> = visible.collect();
                visible.sort_by(|a, b| a.0.cmp(&b.0));
                let entries =
                    visible.into_iter().map(|(name, value)| (Expr::text(name.as_str()), value));
                let scope = Kind::Object(entries.collect()).into();
                Expr::helper("$evalWith").call([self.value(code, steps)?, scope])
            }
            _ => return Ok(None),
        }))
    }

    fn apply_name(
        &mut self,
        name: &polylisp_syntax::Name,
        arguments: &[Term],
        span: Span,
        steps: &mut Steps,
        is_tail: bool,
    ) -> Result<Applied> {
        let mut operands = self.operands(arguments, steps)?;
        if let Some(operation) = self.inlined(name, arguments.len()) {
            let code = operation.apply(name, operands, span);
            return Ok(self.returning(operation.returns, code, is_tail));
        }
        self.unit.want_function(name);
        let callee = self.unit.link(name, arguments.len()).property("f").at(span);
        self.frame.calls_by_name_only &= is_tail;
        operands.push(self.room(is_tail));
        Ok(Applied::Outcome(callee.call(operands).at(span)))
    }

    /// Applies the first of some terms to the others.
    fn apply_value(
        &mut self,
        terms: &[Term],
        span: Span,
        steps: &mut Steps,
        is_tail: bool,
    ) -> Result<Applied> {
        let mut operands = self.operands(terms, steps)?;
        let callee = Expr::helper("$callable").call([operands.remove(0), operands.len().into()]);
        self.frame.calls_by_name_only = false;
        operands.push(self.room(is_tail));
        Ok(Applied::Outcome(callee.at(span).call(operands).at(span)))
    }

    fn inlined(&mut self, name: &polylisp_syntax::Name, count: usize) -> Option<Operation> {
        let operation = self.unit.operation(name)?;
        (operation.arity == count && !matches!(operation.code, Code::Special)).then_some(operation)
    }

    fn returning(&mut self, returns: Returns, mut code: Expr, is_tail: bool) -> Applied {
        match returns {
            Returns::Test => Applied::Value(boolean(code)),
            Returns::Outcome => {
                self.frame.calls_by_name_only = false;
                if let Kind::Call(callee, operands) = &mut code.kind
                    && matches!(callee.kind, Kind::Helper(_))
                {
                    operands.push(self.room(is_tail));
                }
                Applied::Outcome(code)
            }
            _ => {
                self.unit.note_result(&code, returns);
                Applied::Value(code)
            }
        }
    }

    fn room(&mut self, is_tail: bool) -> Expr {
        self.frame.uses_room = true;
        let taken = if is_tail { TAIL_CALL_ROOM } else { 1 };
        Expr::from(self.frame.room).binary(BinaryOp::Subtract, taken.into())
    }

    pub(super) fn settle(&mut self, applied: Applied, steps: &mut Steps) -> Expr {
        match applied {
            Applied::Value(value) => value,
            Applied::Outcome(call) => self.wait_for(call, steps),
        }
    }

    pub(super) fn wait_for(&mut self, outcome: Expr, steps: &mut Steps) -> Expr {
        (self.frame.uses_room, self.frame.calls_by_name_only) = (true, false);
        self.temporary("r", outcome.awaited(), steps)
    }

    /// Whether a term may have a call in tail position.
    pub(super) fn may_end_in_call(&mut self, term: &Term) -> bool {
        let Some([head, arguments @ ..]) = term.as_list() else { return false };
        match self.literal_name(head) {
            Some(name) if matches!(name.as_str(), "not" | "kl.test") => false,
            Some(name) if matches!(name.as_str(), "and" | "or") => {
                arguments.last().is_some_and(|last| self.may_end_in_call(last))
            }
            Some(name) => {
                self.inlined(name, arguments.len()).is_none_or(|it| it.returns == Returns::Outcome)
            }
            None => true,
        }
    }

    pub(super) fn is_self_call(&self, term: &Term) -> bool {
        let Some([head, arguments @ ..]) = term.as_list() else { return false };
        let own = self.frame.defines.as_ref();
        own.is_some_and(|(name, arity)| {
            self.literal_name(head) == Some(name) && *arity == arguments.len()
        })
    }
}

fn helper_named(name: &Term) -> Result<Expr> {
    let is_helper = |name: &&str| {
        name.strip_prefix('$')
            .is_some_and(|rest| rest.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'))
    };
    match name.as_text().map(|text| text.as_str()).filter(is_helper) {
        Some(name) => Ok(Expr::helper(name)),
        None => Err(Diagnostic::error(name.span, format!("{name} is not the name of a helper"))),
    }
}
