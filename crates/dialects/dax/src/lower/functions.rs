//! Functions, their parameters, and destructuring.

use polylisp_ir::{Expr, Function, LogicalOp, Var};
use polylisp_syntax::{Diagnostic, Name, Span};

use super::variables::binder;
use super::{Frame, Lowered, Lowering, Use, without_value};
use crate::node::{List, Node};
use crate::pattern;
use crate::words::Word;

/// What every list or object inherits, and so must not be taken for a key.
#[rustfmt::skip]
const INHERITED: &[&str] = &[
    "__proto__", "at", "concat", "constructor", "copyWithin", "entries", "every", "fill", "filter", "find",
    "findIndex", "findLast", "findLastIndex", "flat", "flatMap", "forEach", "hasOwnProperty",
    "includes", "indexOf", "isPrototypeOf", "join", "keys", "lastIndexOf", "map", "pop",
    "propertyIsEnumerable", "push", "reduce", "reduceRight", "reverse", "shift", "slice", "some",
    "sort", "splice", "toLocaleString", "toReversed", "toSorted", "toSpliced", "toString",
    "unshift", "valueOf", "values", "with",
];

impl Lowering<'_> {
    /// Binds the names of a pattern to the parts of a value.
    pub(super) fn destructure(
        &mut self,
        pattern: &Node,
        value: Expr,
        out: &mut Vec<Expr>,
    ) -> Lowered<()> {
        if let Some(list) = pattern.as_list() {
            let whole = self.reusable(value, "parts", out);
            for (index, item) in list.items.iter().enumerate() {
                self.destructure(item, whole.clone().member(index.into()).at(pattern.span), out)?;
            }
            if let Some(rest) = list.key("rest") {
                let others = Expr::helper("$cut").call([whole.clone(), list.items.len().into()]);
                self.destructure(
                    &pattern::of_key(&"rest".into(), rest),
                    others.at(pattern.span),
                    out,
                )?;
            }
            return self.destructure_keys(list, &whole, pattern.span, out);
        }
        let binding = match (binder(pattern), pattern.as_raw()) {
            (Some(name), _) => Expr::bind(self.declare(name, pattern.span), value),
            (None, Some(text)) => self.raw_declaration(text, value, pattern.span)?,
            (None, None) => return Err(pattern.expected("a name or a list of names")),
        };
        out.push(binding);
        Ok(())
    }

    fn destructure_keys(
        &mut self,
        list: &List,
        whole: &Expr,
        span: Span,
        out: &mut Vec<Expr>,
    ) -> Lowered<()> {
        for (key, value) in list.keys.iter().filter(|(key, _)| key != "rest") {
            let part = match INHERITED.contains(&key.as_str()) {
                true => Expr::helper("$keyOf").call([whole.clone(), Expr::text(key.clone())]),
                false => whole.clone().property(key.clone()),
            };
            self.destructure(&pattern::of_key(key, value), part.at(span), out)?;
        }
        Ok(())
    }

    /// Lowers `parameters body...`.
    pub(super) fn function(&mut self, arguments: &[Node]) -> Lowered<Function> {
        self.function_for(arguments, false, Use::Value)
    }

    pub(super) fn function_for(
        &mut self,
        arguments: &[Node],
        is_method: bool,
        usage: Use,
    ) -> Lowered<Function> {
        let frame = Frame { depth: self.frame.depth + 1, is_method, ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, frame);
        let function = self.scoped(|this| {
            let mut function = Function::default();
            let prologue = this.parameters(&arguments[0], &mut function)?;
            this.hoist(&arguments[1..]);
            function.body = match prologue.is_empty() {
                true => this.body(&arguments[1..], usage)?,
                false => this.body_after(prologue, &arguments[1..], usage)?,
            };
            Ok(function)
        });
        let hoisted = std::mem::replace(&mut self.frame, outer).hoisted;
        Ok(Function { hoisted, ..function? })
    }

    /// A variable for an argument, which is added to `patterns` if it has still to be taken apart.
    fn parameter(&mut self, node: &Node, patterns: &mut Vec<(Node, Var)>) -> Lowered<Var> {
        if let Some(name) = binder(node) {
            return Ok(self.declare(name, node.span));
        }
        let var = self.variables.temporary("argument");
        patterns.push((node.clone(), var));
        Ok(var)
    }

    /// Declares the parameters, and gives the code that sorts out the arguments.
    ///
    /// Key arguments arrive as one last argument, which takes the place of the first one left out.
    fn parameters(&mut self, node: &Node, function: &mut Function) -> Lowered<Vec<Expr>> {
        let (mut prologue, mut patterns) = (Vec::new(), Vec::new());
        let all = List { items: Vec::new(), keys: Vec::new() };
        let list = node.as_list().unwrap_or(&all);
        for (index, item) in list.items.iter().enumerate() {
            match item.as_raw().and_then(|raw| raw.strip_prefix("...")) {
                Some(name) if index + 1 == list.items.len() && list.keys.is_empty() => {
                    let name = Node::atom(format!("|{name}|"), item.span);
                    function.rest = Some(self.parameter(&name, &mut patterns)?);
                }
                _ => function.parameters.push(self.parameter(item, &mut patterns)?),
            }
        }
        let rest_key = Name::from("rest");
        let rest = match node.as_list() {
            Some(list) => list.key("rest").map(|rest| pattern::of_key(&rest_key, rest)),
            None => Some(std::borrow::Cow::Borrowed(node)),
        };
        let mut keys = None;
        if let Some(rest) = rest {
            let rest = self.parameter(&rest, &mut patterns)?;
            prologue.push(Expr::from(rest).assign(Expr::helper("$unstash").call([rest.into()])));
            for &parameter in &function.parameters {
                let value = Expr::helper("$destash").call([parameter.into(), rest.into()]);
                prologue.push(Expr::from(parameter).assign(value));
            }
            (function.rest, keys) = (Some(rest), Some(rest));
        } else if !list.keys.is_empty() {
            let extra = self.variables.temporary("extra");
            let or_earlier = |last: Expr, &var: &Var| last.logical(LogicalOp::Nullish, var.into());
            let last = Expr::from(extra).property("at").call([Expr::from(-1)]);
            let last = function.parameters.iter().rev().fold(last, or_earlier);
            let stash =
                self.hold(Expr::helper("$keyArguments").call([last]), "keys", &mut prologue);
            for &parameter in &function.parameters {
                let is_stash = Expr::from(parameter).equals(stash.into());
                let clear = Expr::from(parameter).assign(Expr::UNDEFINED);
                prologue.push(Expr::conditional(is_stash, clear, Expr::UNDEFINED));
            }
            (function.rest, keys) = (Some(extra), Some(stash));
        }
        if let Some(keys) = keys {
            self.destructure_keys(list, &keys.into(), node.span, &mut prologue)?;
        }
        for (pattern, var) in patterns {
            self.destructure(&pattern, var.into(), &mut prologue)?;
        }
        Ok(prologue)
    }

    /// `(%local-function name parameters body...)`, or the global one.
    pub(super) fn define_function(
        &mut self,
        word: Word,
        arguments: &[Node],
        is_async: bool,
        usage: Use,
        span: Span,
    ) -> Lowered {
        let definition = self.define(&arguments[0], word == Word::CoreGlobalFunction, |this| {
            let function = this.function(&arguments[1..])?;
            Ok(Expr::from(Function { title: binder(&arguments[0]), is_async, ..function }).at(span))
        })?;
        Ok(without_value(definition.at(span), usage))
    }

    pub(super) fn async_form(&mut self, function: &Node, usage: Use) -> Lowered {
        match function.as_form() {
            Some((Word::CoreFunction, arguments)) => {
                Ok(Function { is_async: true, ..self.function(arguments)? }.into())
            }
            Some((word @ (Word::CoreLocalFunction | Word::CoreGlobalFunction), arguments)) => {
                self.define_function(word, arguments, true, usage, function.span)
            }
            _ => Err(Diagnostic::error(function.span, "`async` takes a function")
                .help("write `(async (fn (x) ...))` or `(async (define name (x) ...))`")),
        }
    }
}
