//! Names: looking them up, binding them and assigning them.
//!
//! A `define` belongs to its whole function. Functions inside see it wherever it stands, so they can
//! call one another; the function's own earlier forms still see what it hides.

use polylisp_ir::{BinaryOp, Expr, Kind, UnaryOp, Var};
use polylisp_syntax::{Diagnostic, Name, Span, Text};

use super::{Lowered, Lowering, Target, Use, class_name, library, tokens, without_value};
use crate::names::{identifier, local_identifier};
use crate::node::Node;
use crate::words::{Role, Word};

#[derive(Clone, Copy)]
pub struct Binding {
    pub var: Var,
    /// How many functions enclose it.
    pub depth: u32,
    /// Whether `define` made it, rather than `let` or a parameter list.
    pub is_defined: bool,
    hides: Option<Var>,
}

pub fn global_property(identifier: &Name) -> Expr {
    Expr::global("globalThis").property(identifier.clone())
}

/// The name that a form binds. `|x|` is `x`.
pub fn binder(node: &Node) -> Option<Name> {
    let raw = || node.as_raw().filter(|raw| tokens::is_identifier(raw)).map(Name::from);
    node.as_name().cloned().or_else(raw)
}

/// Makes a staged name give nil where it would throw.
pub fn tolerate_unbound(reference: &mut Expr) {
    if let Kind::Call(callee, _) = &mut reference.kind
        && matches!(&callee.kind, Kind::Helper(name) if name == "$stagedValue")
    {
        **callee = Expr::helper("$stagedValueOrNil");
    }
}

fn library_word(name: &str) -> Option<Word> {
    Word::named(name).filter(|word| word.has_value())
}

impl Lowering<'_> {
    pub(super) fn declare(&mut self, name: Name, span: Span) -> Var {
        self.declare_as(name, span, false)
    }

    fn declare_as(&mut self, name: Name, span: Span, is_defined: bool) -> Var {
        let is_generated = name.starts_with('%');
        let spelt = local_identifier(&name);
        let var = self.variables.declare(
            name.clone(),
            spelt,
            if is_generated { Span::NONE } else { span },
        );
        self.spellings.add(name.clone());
        let hides = self.scopes.get(&name).map(|binding| binding.var);
        self.scopes.bind(name, Binding { var, depth: self.frame.depth, is_defined, hides });
        var
    }

    /// Declares what the forms of a function `define`, outside the functions within it.
    pub(super) fn hoist(&mut self, forms: &[Node]) {
        for form in forms {
            let Some(list) = form.as_list() else { continue };
            let (name, inner) = match form.as_form() {
                Some((Word::CoreLocal, arguments)) => (arguments.first(), &arguments[1..]),
                Some((Word::CoreLocalFunction, arguments)) => (arguments.first(), &[][..]),
                Some((Word::Class, arguments)) => (Some(class_name(arguments)), &[][..]),
                Some((Word::CoreFunction | Word::CoreGlobalFunction, _)) => continue,
                Some((Word::CoreForMacros, _)) if !self.facts.is_open => continue,
                _ => (None, &list.items[..]),
            };
            if let Some((name, span)) = name.and_then(|name| Some((binder(name)?, name.span)))
                && self.scopes.get(&name).is_none_or(|known| known.depth != self.frame.depth)
            {
                let var = self.declare_as(name, span, true);
                self.frame.hoisted.push(var);
                self.awaited.insert(var);
            }
            self.hoist(inner);
            list.keys.iter().for_each(|(_, value)| self.hoist(std::slice::from_ref(value)));
        }
    }

    pub(super) fn variable(&mut self, name: &str) -> Option<Var> {
        let Binding { var, depth, hides, .. } = *self.scopes.get(name)?;
        if !self.awaited.contains(&var) {
            return Some(var);
        }
        let word = library_word(name);
        if depth == self.frame.depth {
            return hides.or(word.is_none().then_some(var));
        }
        let is_plain = |word: &Word| depth == 0 && !matches!(word.role(), Role::Reflection(_));
        if let Some(word) =
            word.filter(is_plain).filter(|&word| !self.seeded.contains(&(var, word)))
        {
            self.seeded.push((var, word));
        }
        Some(var)
    }

    /// The built-in that a name which is no variable is sure to mean.
    pub(super) fn known_word(&mut self, name: &str) -> Option<Word> {
        let word = library_word(name)?;
        if self.replaced.contains(&word) {
            return None;
        }
        self.facts.is_open |= matches!(word.role(), Role::Reflection(_));
        self.used.insert(word);
        let is_global = self.facts.is_open || self.facts.exposed.contains(&word);
        (!is_global || word == Word::Nil).then_some(word)
    }

    pub(super) fn reference(&mut self, name: &Name, span: Span) -> Lowered {
        if let Some(var) = self.variable(name) {
            return Ok(var.into());
        }
        if let Some(word) = self.known_word(name) {
            return Ok(library::value(word));
        }
        Ok(match name.as_str() {
            "this" => Kind::This.into(),
            "arguments" if self.frame.depth > 0 => Kind::Arguments.into(),
            "super" if self.frame.is_method => Kind::Super.into(),
            "super" => return Err(Diagnostic::error(span, "`super` is outside a class's method")),
            "null" => Expr::NULL,
            "undefined" => Expr::UNDEFINED,
            _ if super::calls::accessor(name).is_some() => {
                return Err(Diagnostic::error(span, format!("`{name}` has no object"))
                    .help(format!("write `(object {name})`")));
            }
            _ => match self.staged(name) {
                Some(key) => Expr::helper("$stagedValue").call(key),
                None => {
                    self.free.entry(name.clone()).or_insert(span);
                    Expr::global(identifier(name))
                }
            },
        })
    }

    /// How the host finds a name that the file being compiled may define.
    fn staged(&self, name: &Name) -> Option<Vec<Expr>> {
        let staging = self.staging?;
        let is_global = !staging.definitions.contains_key(name)
            && (library_word(name).is_some() || self.existing.contains(&identifier(name)));
        let key = vec![(staging.unit as usize).into(), Expr::text(Text::from_stored(name.clone()))];
        (!is_global).then_some(key)
    }

    /// Notes that a global is assigned. A name of the library keeps its value until then.
    fn claim_global(&mut self, name: &Name, is_definition: bool, span: Span) -> Lowered<()> {
        if matches!(name.as_str(), "nil" | "null" | "undefined" | "this" | "super") {
            return Err(Diagnostic::error(span, format!("`{name}` cannot be assigned")));
        }
        self.assigned.insert(name.clone());
        if let Some(word) = library_word(name).filter(|word| !self.replaced.contains(word)) {
            if is_definition && self.frame.depth == 0 && !self.used.contains(&word) {
                self.replaced.insert(word);
            } else if matches!(word.role(), Role::Reflection(_)) {
                self.facts.is_open = true;
            } else {
                self.facts.exposed.insert(word);
            }
        }
        Ok(())
    }

    /// Assigns a place. Its parts run before the value.
    pub(super) fn assign(
        &mut self,
        place: &Node,
        value: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let target = match place.as_name() {
            Some(name) if self.variable(name).is_none() => {
                self.claim_global(name, false, place.span)?;
                if let Some(mut arguments) = self.staged(name) {
                    arguments.push(value(self)?);
                    return Ok(Expr::helper("$assignStaged").call(arguments));
                }
                let spelt = identifier(name);
                let exists = self.existing.contains(&spelt)
                    || name == "exports"
                    || self.target == Target::Text;
                if exists { Expr::global(spelt) } else { global_property(&spelt) }.at(place.span)
            }
            _ => self.place(place)?,
        };
        let value = value(self)?;
        Ok(match value.kind {
            Kind::Binary(
                op @ (BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply),
                left,
                right,
            ) if target.as_local().is_some() && left.as_local() == target.as_local() => {
                Kind::Assign(Some(op), Box::new(target), right).into()
            }
            kind => target.assign(Expr { kind, span: value.span }),
        })
    }

    fn place(&mut self, node: &Node) -> Lowered {
        let place = self.value(node)?;
        match place.kind {
            Kind::Local(var) if self.imported.contains(&var) => Err(assigns_import(node.span)),
            Kind::Local(_) | Kind::Member(..) | Kind::Raw(_) | Kind::Global(_) => Ok(place),
            _ => Err(Diagnostic::error(node.span, "this is not a place that can be assigned")
                .help("a place is a name, `(at list i)`, `(get object key)` or `(object .key)`")),
        }
    }

    /// `(%update operator place operands...)`.
    pub(super) fn update(&mut self, arguments: &[Node], span: Span) -> Lowered {
        let operator = match arguments[0].as_str().and_then(Word::named) {
            Some(word @ (Word::Plus | Word::Minus | Word::Cat | Word::Join)) => word,
            _ => return Err(arguments[0].expected("`+`, `-`, `cat` or `join`")),
        };
        let op = if operator == Word::Minus { BinaryOp::Subtract } else { BinaryOp::Add };
        let combine = |old: Expr, operands: Vec<Expr>| match operator {
            Word::Join => Expr::helper("$join").call([vec![old], operands].concat()).at(span),
            _ => operands.into_iter().fold(old, |left, right| left.binary(op, right)),
        };
        if arguments[1].as_name().is_some() {
            let value = |this: &mut Self| {
                Ok(combine(this.value(&arguments[1])?, this.values(&arguments[2..])?))
            };
            return self.assign(&arguments[1], value);
        }
        let mut place = self.place(&arguments[1])?;
        let mut operands = self.values(&arguments[2..])?;
        if operator != Word::Join && operands.len() == 1 {
            return Ok(Kind::Assign(Some(op), Box::new(place), Box::new(operands.remove(0))).into());
        }
        let mut steps = Vec::new();
        if let Kind::Member(object, key) = &mut place.kind {
            **object = self.hold(object.take(), "object", &mut steps).into();
            **key = self.reusable(key.take(), "key", &mut steps);
        }
        steps.push(place.clone().assign(combine(place, operands)).at(span));
        Ok(Expr::sequence(steps))
    }

    pub(super) fn delete(&mut self, place: &Node, usage: Use) -> Lowered {
        let mut removal = self.assign(place, |_| Ok(Expr::UNDEFINED))?;
        if let Kind::Assign(_, target, _) = &mut removal.kind {
            match &target.kind {
                Kind::Global(name) => removal = global_property(name).unary(UnaryOp::Delete),
                Kind::Member(..) | Kind::Raw(_) => removal = target.take().unary(UnaryOp::Delete),
                _ => {}
            }
        }
        Ok(without_value(removal.at(place.span), usage))
    }

    /// `(%local name value)` or `(%global name value)`.
    pub(super) fn define_value(&mut self, word: Word, arguments: &[Node], usage: Use) -> Lowered {
        let value = self.optional(arguments.get(1), Use::Value)?;
        let is_global = word == Word::CoreGlobal;
        if let Some(text) = arguments[0].as_raw().filter(|_| binder(&arguments[0]).is_none()) {
            return match is_global {
                true => self.assign(&arguments[0], |_| Ok(value)),
                false => self.raw_declaration(text, value, arguments[0].span),
            };
        }
        let definition = self.define(&arguments[0], is_global, |_| Ok(value))?;
        Ok(if is_global { definition } else { without_value(definition, usage) })
    }

    /// Makes the name mean its new variable, then lowers the value and assigns it.
    pub(super) fn define(
        &mut self,
        name: &Node,
        is_global: bool,
        value: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let span = name.span;
        let name = binder(name).ok_or_else(|| name.expected("a name"))?;
        let binding = self.scopes.get(&name).filter(|binding| binding.depth == self.frame.depth);
        if let Some(&Binding { var, .. }) = binding.filter(|_| !is_global) {
            if self.imported.contains(&var) {
                return Err(assigns_import(span));
            }
            self.awaited.remove(&var);
            return Ok(Expr::from(var).at(span).assign(value(self)?));
        }
        self.claim_global(&name, true, span)?;
        if let (Target::Definition, false, Some(staging)) = (self.target, is_global, self.staging) {
            let unit = (staging.unit as usize).into();
            return Ok(Expr::helper("$defineStaged").call([unit, Expr::text(name), value(self)?]));
        }
        let spelt = identifier(&name);
        self.global_definitions.push(name);
        let definition = global_property(&spelt).at(span).assign(value(self)?);
        if self.frame.depth == 0 {
            self.existing.insert(spelt);
        }
        Ok(definition)
    }
}

fn assigns_import(span: Span) -> Diagnostic {
    Diagnostic::error(span, "an imported name cannot be assigned or defined again")
}
