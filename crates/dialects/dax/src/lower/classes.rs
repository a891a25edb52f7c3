//! Classes and their methods.

use polylisp_ir::{Class, Expr, Kind, Method, MethodKind};
use polylisp_syntax::{Diagnostic, Span, Text};

use super::{Lowered, Lowering, Use, without_value};
use crate::names::unescape;
use crate::node::{List, Node};

/// The name in the arguments of an expanded `class`.
pub fn class_name(arguments: &[Node]) -> &Node {
    arguments[0].as_list().and_then(|title| title.items.first()).unwrap_or(&arguments[0])
}

impl Lowering<'_> {
    pub(super) fn class(&mut self, arguments: &[Node], span: Span) -> Lowered {
        let parent = arguments[0].as_list().and_then(|title| title.items.get(1));
        let parent = parent.map(|parent| self.value(parent)).transpose()?;
        self.define(class_name(arguments), false, |this| {
            let mut has_constructor = false;
            let methods = arguments[1..]
                .iter()
                .map(|member| this.method(member, parent.is_some(), &mut has_constructor));
            let methods = methods.collect::<Lowered<_>>()?;
            Ok(Expr::from(Kind::Class(Box::new(Class { parent, methods }))).at(span))
        })
    }

    fn method(
        &mut self,
        member: &Node,
        has_parent: bool,
        has_constructor: &mut bool,
    ) -> Lowered<Method> {
        let Some([name, function @ ..]) = member.as_list().map(List::arguments) else {
            return Err(member.expected("a method"));
        };
        let key = match name.as_str() {
            Some(literal) if literal.starts_with('"') => unescape(literal, name.span)?,
            _ => Text::from(name.expect_name()?.clone()),
        };
        let (kind, arity) = match member.head() {
            Some("get") => (MethodKind::Getter, Some(0)),
            Some("set") => (MethodKind::Setter, Some(1)),
            _ => (MethodKind::Plain, None),
        };
        let is_static = member.head() == Some("static");
        let is_constructor = !is_static && key.as_str() == "constructor";
        let refuse = |message| Err(Diagnostic::error(name.span, message));
        if is_static && key.as_str() == "prototype" {
            return refuse("a static method cannot be named `prototype`");
        } else if is_constructor && member.head() != Some("define") {
            return refuse("a constructor starts with `define`");
        } else if is_constructor && std::mem::replace(has_constructor, true) {
            return refuse("this class already has a constructor");
        }
        // JavaScript would take a constructor's value for the new object.
        let usage = if is_constructor { Use::Effect } else { Use::Value };
        let mut lowered = self.function_for(function, true, usage)?;
        if arity.is_some_and(|arity| lowered.parameters.len() != arity || lowered.rest.is_some()) {
            let message = "a getter has no parameters, and a setter has one";
            return Err(Diagnostic::error(function[0].span, message));
        }
        check_super(&lowered.body, is_constructor && has_parent)?;
        if let Some(span) = first_await(&lowered.body).filter(|_| is_constructor || arity.is_some())
        {
            return Err(Diagnostic::error(
                span.or(member.span),
                "a constructor, getter or setter cannot `await`",
            )
            .help("do that in another method"));
        }
        if is_constructor {
            lowered.body = without_value(lowered.body, Use::Value);
        }
        lowered.is_async = member.head() == Some("async");
        lowered.title = Some(key.as_str().into());
        let function = Expr::from(lowered).at(member.span);
        Ok(Method { kind, is_static, key, function })
    }
}

/// JavaScript's `super` is no value: it has properties, and one kind of method may call it.
fn check_super(expr: &Expr, may_call: bool) -> Lowered<()> {
    let is_super = |expr: &Expr| matches!(expr.kind, Kind::Super);
    let refuse = |message| {
        Err(Diagnostic::error(expr.span, message)
            .help("for a method of the parent, write `(super (.name arguments...))`"))
    };
    match &expr.kind {
        Kind::Function(_) => Ok(()),
        Kind::Super => refuse("`super` is not a value"),
        Kind::Member(object, key) if is_super(object) => check_super(key, may_call),
        Kind::Call(callee, arguments) if is_super(callee) => match may_call {
            true => arguments.iter().try_for_each(|argument| check_super(argument, may_call)),
            false => refuse("only the constructor of a class with a parent can call `super`"),
        },
        _ => {
            let mut outcome = Ok(());
            expr.each_child(|child| {
                if outcome.is_ok() {
                    outcome = check_super(child, may_call);
                }
            });
            outcome
        }
    }
}

/// Where the code waits, leaving aside the functions in it.
fn first_await(expr: &Expr) -> Option<Span> {
    let mut found = None;
    match expr.kind {
        Kind::Function(_) => {}
        Kind::Await(_) => found = Some(expr.span),
        _ => expr.each_child(|child| found = found.or_else(|| first_await(child))),
    }
    found
}
