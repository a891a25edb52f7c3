//! JavaScript that the user wrote: `|raw|` atoms, `%literal`, and the text of special forms.
//!
//! The variables that the text mentions become references, so the emitter is free to rename them.

use std::sync::LazyLock;

use polylisp_ir::{Expr, Kind, RawPart, Var};
use polylisp_syntax::{Name, Span};
use rustc_hash::FxHashMap;

use super::tokens::{self, PART_START, Piece, VALUE_END};
use super::{Lowered, Lowering, Use};
use crate::names::{identifier, is_reserved};
use crate::node::{List, Node};
use crate::words::{Role, Word};

static LIBRARY: LazyLock<FxHashMap<Name, Word>> = LazyLock::new(|| {
    let values = Word::all().filter(|word| word.has_value() && *word != Word::Nil);
    values.map(|word| (identifier(&word.name().into()), word)).collect()
});

/// The names of variables by their identifiers. It is brought up to date only for raw text.
#[derive(Default)]
pub struct Spellings {
    names: FxHashMap<Name, Vec<Name>>,
    pending: Vec<Name>,
}

impl Spellings {
    pub fn add(&mut self, name: Name) {
        self.pending.push(name);
    }

    fn names(&mut self, spelt: &str) -> Vec<Name> {
        for name in self.pending.drain(..) {
            let names = self.names.entry(identifier(&name)).or_default();
            if !names.contains(&name) {
                names.push(name);
            }
        }
        self.names.get(spelt).cloned().unwrap_or_default()
    }
}

/// Whether the text is like `Math.max`, and starts with no keyword.
fn is_path(text: &str) -> bool {
    let first = text.split('.').next().unwrap_or_default();
    let is_keyword = matches!(first, "null" | "super" | "yield" | "await" | "async");
    text.split('.').all(tokens::is_identifier) && !is_keyword && !is_reserved(first)
}

impl Lowering<'_> {
    fn variable_spelt(&mut self, spelt: &str) -> Option<Var> {
        let names = self.spellings.names(spelt);
        names.iter().filter_map(|name| self.variable(name)).max()
    }

    /// What an identifier in raw text refers to, if the emitter has to know.
    fn raw_reference(&mut self, spelt: &str) -> Option<Expr> {
        if let Some(var) = self.variable_spelt(spelt) {
            return Some(var.into());
        }
        match spelt {
            "this" => return Some(Kind::This.into()),
            "arguments" if self.frame.depth > 0 => return Some(Kind::Arguments.into()),
            _ => self.existing.insert(spelt.into()),
        };
        let is_plain = |word: &Word| !matches!(word.role(), Role::Reflection(_));
        let word = LIBRARY.get(spelt).copied().filter(is_plain);
        self.facts.exposed.extend(word.filter(|word| !self.replaced.contains(word)));
        None
    }

    fn raw_parts(&mut self, text: &str, forms: &[Node], span: Span) -> Lowered<Vec<RawPart>> {
        let mut parts = Vec::new();
        let mut copied = 0;
        for (range, piece) in tokens::pieces(text) {
            let mut before = text[copied..range.start].to_owned();
            let part = match piece {
                Piece::Variable | Piece::Shorthand => {
                    let Some(value) = self.raw_reference(&text[range.clone()]) else { continue };
                    if piece == Piece::Shorthand && value.as_local().is_some() {
                        before = format!("{}: ", &text[copied..range.end]);
                    }
                    RawPart::Value(value.at(span))
                }
                Piece::Value(index) => RawPart::Value(self.optional(forms.get(index), Use::Value)?),
                Piece::Statement(index) => {
                    self.frame.loops.push(None);
                    let statement = self.optional(forms.get(index), Use::Effect);
                    self.frame.loops.pop();
                    RawPart::Statement(statement?)
                }
            };
            parts.extend([RawPart::Text(before), part]);
            copied = range.end;
        }
        parts.push(RawPart::Text(text[copied..].to_owned()));
        parts.retain(|part| !matches!(part, RawPart::Text(text) if text.is_empty()));
        Ok(parts)
    }

    /// Lowers text in which numbered marks stand for `forms`.
    pub(super) fn raw(&mut self, text: &str, forms: &[Node], usage: Use, span: Span) -> Lowered {
        if is_path(text) {
            let mut names = text.split('.');
            let first = names.next().unwrap_or_default();
            let root = self.raw_reference(first).unwrap_or_else(|| Expr::global(first));
            return Ok(names.fold(root.at(span), |object, key| object.property(key).at(span)));
        }
        if text.trim().is_empty() {
            return Ok(Expr::UNDEFINED);
        }
        let parts = self.raw_parts(text, forms, span)?;
        Ok(if usage == Use::Value { Kind::Raw(parts).into() } else { statement(parts) })
    }

    /// Raw text at the head of a list may be a keyword, such as `|import|` or `|yield|`.
    pub(super) fn raw_call(
        &mut self,
        text: &str,
        arguments: &[Node],
        list: &List,
        span: Span,
    ) -> Lowered {
        if is_path(text) {
            return Ok(self
                .raw(text, &[], Use::Value, span)?
                .call(self.arguments(arguments, list)?));
        }
        let mut parts = self.raw_parts(text, &[], span)?;
        parts.push(RawPart::Text("(".into()));
        for (index, argument) in self.arguments(arguments, list)?.into_iter().enumerate() {
            parts.extend((index > 0).then(|| RawPart::Text(", ".into())));
            match argument.kind {
                Kind::Spread(items) => {
                    parts.extend([RawPart::Text("...".into()), RawPart::Value(*items)])
                }
                _ => parts.push(RawPart::Value(argument)),
            }
        }
        parts.push(RawPart::Text(")".into()));
        Ok(Kind::Raw(parts).into())
    }

    /// Binds one of JavaScript's own patterns, as in `(let |{a, b}| object ...)`.
    pub(super) fn raw_declaration(&mut self, pattern: &str, value: Expr, span: Span) -> Lowered {
        let mut parts = self.raw_parts(&format!("var {pattern} = "), &[], span)?;
        parts.push(RawPart::Value(value));
        Ok(statement(parts))
    }

    pub(super) fn literal(&mut self, pieces: &[Node], usage: Use, span: Span) -> Lowered {
        let mut text = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            match (piece.as_raw(), piece.as_name().filter(|name| *name != "nil")) {
                (Some(raw), _) => text.push_str(raw),
                (_, Some(name)) => text.push_str(&identifier(name)),
                _ => text.push_str(&format!("{PART_START}{index}{VALUE_END}")),
            }
        }
        self.raw(&text, pieces, usage, span)
    }

    /// `(%text text parts... :stmt)`.
    pub(super) fn text_form(&mut self, list: &List, usage: Use, span: Span) -> Lowered {
        let (text, forms) = (&list.items[1], &list.items[2..]);
        let text = text.as_str().ok_or_else(|| text.expected("JavaScript text"))?;
        if list.key("stmt").is_some() {
            return Ok(statement(self.raw_parts(text.trim(), forms, span)?));
        }
        self.raw(text, forms, usage, span)
    }
}

fn statement(mut parts: Vec<RawPart>) -> Expr {
    let is_ended = match parts.last() {
        Some(RawPart::Text(text)) => text.trim_end().ends_with(';'),
        Some(RawPart::Value(_)) => false,
        Some(RawPart::Statement(_)) | None => true,
    };
    if !is_ended {
        parts.push(RawPart::Text(";".into()));
    }
    Kind::RawStatement(parts).into()
}
