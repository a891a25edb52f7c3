//! Functions, closures and top-level forms.

use polylisp_ir::{Expr, Function, Var};
use polylisp_syntax::{Name, Span};

use super::control::Exit;
use super::{Lowering, Result, Steps, malformed};
use crate::Term;
use crate::loops::check_room;
use crate::unit::Unit;

/// The function that is being translated.
pub struct Frame {
    pub room: Var,
    pub uses_room: bool,
    /// All its calls so far are tail calls of global functions, which check the room for it.
    pub calls_by_name_only: bool,
    /// The name and arity of its `defun`.
    pub defines: Option<(Name, usize)>,
    /// What a stack trace calls it, or none if it is a top-level form.
    title: Option<Name>,
}

impl Frame {
    pub fn new(unit: &mut Unit, title: Option<Name>) -> Frame {
        let room = unit.variables.temporary("room");
        Frame { room, uses_room: false, calls_by_name_only: true, defines: None, title }
    }

    pub fn is_top_level(&self) -> bool {
        self.title.is_none()
    }
}

impl Lowering<'_> {
    fn function(
        &mut self,
        frame: Frame,
        parameters: &[&Term],
        body: &Term,
    ) -> Result<(Function, Frame)> {
        let outer = std::mem::replace(&mut self.frame, frame);
        self.scopes.enter();
        let mut parameters =
            parameters.iter().map(|it| self.declare(it)).collect::<Result<Vec<_>>>()?;
        let mut steps = Steps::new();
        self.finish(body, Exit::RETURN, &mut steps)?;
        self.scopes.leave();
        let frame = std::mem::replace(&mut self.frame, outer);
        parameters.extend(frame.uses_room.then_some(frame.room));
        let (title, body) = (frame.title.clone(), Expr::sequence(steps));
        Ok((Function { title, parameters, body, ..Function::default() }, frame))
    }

    /// A function of the room that evaluates a top-level form.
    pub fn thunk(&mut self, form: &Term) -> Result<Expr> {
        // After an error in an earlier form, its scopes are still open.
        self.scopes = Default::default();
        let frame = Frame::new(&mut self.unit, None);
        let (function, _) = self.function(frame, &[], form)?;
        Ok(Expr::from(Function { is_arrow: true, ..function }).at(form.span))
    }

    /// A `freeze`, or a `lambda` with those directly inside it.
    pub(super) fn closure(&mut self, term: &Term) -> Result<Expr> {
        let (mut parameters, mut body) = (Vec::new(), term);
        while let Some(("lambda", [parameter, inner])) = body.as_call() {
            parameters.push(parameter);
            body = inner;
        }
        if let Some(("freeze", [frozen])) = term.as_call() {
            body = frozen;
        }
        let title = self.frame.title.clone().unwrap_or_else(|| "lambda".into());
        let frame = Frame::new(&mut self.unit, Some(title));
        let (function, frame) = self.function(frame, &parameters, body)?;
        let function = self.inner_function(function, !frame.calls_by_name_only).at(term.span);
        Ok(Expr::helper("$lambda").call([parameters.len().into(), function]))
    }

    fn inner_function(&mut self, mut function: Function, checks_room: bool) -> Expr {
        function.is_arrow = !checks_room;
        if checks_room {
            let itself = *function.itself.insert(self.unit.variables.temporary("self"));
            check_room(&mut function, itself);
        }
        function.into()
    }

    /// The call of `helper` that makes the definition.
    pub fn defun(
        &mut self,
        name: &Term,
        parameters: &Term,
        body: &Term,
        helper: &str,
        span: Span,
    ) -> Result<Expr> {
        let (Some(title), Some(parameters)) = (name.as_symbol(), parameters.as_list()) else {
            return Err(malformed("defun", span));
        };
        let (arity, is_closed) = (parameters.len(), self.scopes.visible().next().is_none());
        let mut frame = Frame::new(&mut self.unit, Some(title.clone()));
        frame.defines = is_closed.then(|| (title.clone(), arity));
        let (function, frame) =
            self.function(frame, &parameters.iter().collect::<Vec<_>>(), body)?;
        if self.frame.is_top_level() && helper == "$define" {
            self.unit.note_definition(title, arity);
        }
        let function = match is_closed {
            true => self.unit.define(title, name.span, arity, Expr::from(function).at(span)),
            false => self.inner_function(function, frame.uses_room).at(span),
        };
        Ok(Expr::helper(helper).call([Expr::text(title.as_str()), arity.into(), function]).at(span))
    }
}
