//! Calls, `.name` accessors, and the construction of lists and objects.

use polylisp_ir::{Expr, Kind};
use polylisp_syntax::{Span, Text};

use super::{Lowered, Lowering, Target, Use, library};
use crate::macros::key_literal;
use crate::names::{camel_case, unescape};
use crate::node::{List, Node, Shape};

const NO_KEYS: &List = &List { items: Vec::new(), keys: Vec::new() };

/// The modules of Node that programs often use. Any other may be JavaScript compiled by Lumen.
#[rustfmt::skip]
const NODE_MODULES: &[&str] = &[
    "assert", "buffer", "child_process", "crypto", "events", "fs", "fs/promises", "http", "https",
    "net", "os", "path", "process", "readline", "stream", "url", "util", "vm", "zlib",
];

/// The key that `.key` names.
pub fn accessor(name: &str) -> Option<&str> {
    name.strip_prefix('.').filter(|key| !key.is_empty() && !key.starts_with('.'))
}

/// Whether an item is `.key` or `(.key arguments...)`.
fn is_access(item: &Node) -> bool {
    item.as_str().or_else(|| item.head()).and_then(accessor).is_some()
}

fn before_access(items: &[Node]) -> (&[Node], &[Node]) {
    items.split_at(items.iter().position(is_access).unwrap_or(items.len()))
}

impl Lowering<'_> {
    /// The values of the arguments, and then the keys of `list` as one more.
    pub(super) fn arguments(&mut self, arguments: &[Node], list: &List) -> Lowered<Vec<Expr>> {
        let mut values = self.values(arguments)?;
        if !list.keys.is_empty() {
            let mut entries = vec![(Expr::text("_stash"), true.into())];
            for (key, value) in &list.keys {
                entries.push((self.value(&key_literal(key, value.span))?, self.value(value)?));
            }
            values.push(Kind::Object(entries).into());
        }
        Ok(values)
    }

    /// Lowers `items`, which are a function and its arguments, with the keys of `list`.
    pub(super) fn call(&mut self, items: &[Node], list: &List, usage: Use, span: Span) -> Lowered {
        let (arguments, accesses) = before_access(&items[1..]);
        if accesses.is_empty() {
            return self.plain_call(&items[0], arguments, list, usage, span);
        }
        let object = match arguments {
            [] => self.value(&items[0])?,
            _ => self.plain_call(&items[0], arguments, NO_KEYS, Use::Value, span)?.at(span),
        };
        self.chain(object, accesses, list, span)
    }

    /// Applies `.key`, `.method arguments...` and `(.method arguments...)` in turn.
    fn chain(&mut self, mut value: Expr, mut items: &[Node], list: &List, span: Span) -> Lowered {
        while let Some((access, after)) = items.split_first() {
            let key = access.as_str().or_else(|| access.head()).and_then(accessor).unwrap_or("");
            value = self.member(value, key).at(span);
            if let Some(call) = access.as_list() {
                value = value.call(self.arguments(call.arguments(), call)?).at(access.span);
            }
            let arguments;
            (arguments, items) = before_access(after);
            let keys = if items.is_empty() { list } else { NO_KEYS };
            if !arguments.is_empty() || !keys.keys.is_empty() {
                value = value.call(self.arguments(arguments, keys)?).at(span);
            }
        }
        Ok(value)
    }

    /// `.to-upper-case` is the key of that name, unless the object has only `toUpperCase`.
    fn member(&mut self, object: Expr, key: &str) -> Expr {
        let Some(camel) = camel_case(key) else { return object.property(key) };
        let (object, again) = match object.kind {
            Kind::Local(_) | Kind::This | Kind::Global(_) => (object.clone(), object),
            Kind::Super => (object, Kind::This.into()),
            _ => {
                let held = self.variables.temporary("object");
                self.frame.hoisted.push(held);
                (Expr::from(held).assign(object), held.into())
            }
        };
        object.member(Expr::helper("$spelling").call([again, Expr::text(key), Expr::text(camel)]))
    }

    fn plain_call(
        &mut self,
        head: &Node,
        arguments: &[Node],
        list: &List,
        usage: Use,
        span: Span,
    ) -> Lowered {
        let word = match &head.shape {
            Shape::Word(word) => Some(*word),
            Shape::Atom(text) => match (head.as_raw(), self.variable(text)) {
                (Some(raw), _) => return self.raw_call(raw, arguments, list, head.span),
                (_, Some(var)) => {
                    return Ok(Expr::from(var)
                        .at(head.span)
                        .call(self.arguments(arguments, list)?));
                }
                _ if text == "require" && arguments.len() == 1 => {
                    return self.require(head, &arguments[0]);
                }
                _ => self.known_word(text),
            },
            _ => None,
        };
        Ok(match word {
            Some(word) if list.keys.is_empty() => {
                library::call(word, self.values(arguments)?, usage, span)
            }
            _ => self.value(head)?.call(self.arguments(arguments, list)?),
        })
    }

    fn require(&mut self, head: &Node, module: &Node) -> Lowered {
        let name = match module.as_str().filter(|text| text.starts_with('"')) {
            Some(literal) => unescape(literal, module.span)?,
            None => Text::default(),
        };
        let is_nodes = name.as_str().starts_with("node:") || NODE_MODULES.contains(&name.as_str());
        Ok(match name.as_str() {
            "reader" => Expr::helper("$reader"),
            "system" => Expr::helper("$system"),
            "compiler" => {
                self.facts.is_open = true;
                Expr::helper("$compilerModule")
            }
            _ if is_nodes || name.as_str().starts_with('.') || !self.facts.is_open => {
                self.requires_packages |= !is_nodes;
                Expr::global("require").at(head.span).call([self.value(module)?])
            }
            _ => {
                let own = (self.target == Target::File).then(|| Expr::global("require"));
                let arguments: Vec<_> = std::iter::once(self.value(module)?).chain(own).collect();
                Expr::helper("$require").call(arguments)
            }
        })
    }

    /// `(new (Class arguments...))`, `(new Class)` or `(new Class arguments...)`.
    pub(super) fn new_form(&mut self, form: &List, span: Span) -> Lowered {
        let (items, accesses) = before_access(form.arguments());
        let (items, keys) = match items {
            [] => return Err(form.arguments()[0].expected("a class")),
            [only] if only.as_form().is_none() => match only.as_list() {
                Some(call) if !call.items.is_empty() => (&call.items[..], call),
                _ => (items, form),
            },
            _ => (items, form),
        };
        let object = if items.iter().any(is_access) {
            let mut class = self.call(items, keys, Use::Value, span)?;
            match &mut class.kind {
                Kind::Call(class, arguments) => class.take().construct(std::mem::take(arguments)),
                _ => class.construct([]),
            }
        } else {
            self.value(&items[0])?.construct(self.arguments(&items[1..], keys)?)
        };
        self.chain(object.at(span), accesses, NO_KEYS, span)
    }

    pub(super) fn array(&mut self, items: &[Node], list: &List) -> Lowered {
        let array = Expr::array(self.values(items)?);
        if list.keys.is_empty() {
            return Ok(array);
        }
        let mut steps = Vec::new();
        let var = self.hold(array, "list", &mut steps);
        for (key, value) in &list.keys {
            let (name, lowered) = (Expr::text(Text::from_stored(key.clone())), self.value(value)?);
            let step = match key.as_str() {
                "__proto__" => Expr::helper("$setKey").call([var.into(), name, lowered]),
                _ => Expr::from(var).member(name).assign(lowered),
            };
            steps.push(step.at(value.span));
        }
        steps.push(var.into());
        Ok(Expr::sequence(steps))
    }

    /// `(%object key value...)`. An entry whose value expanded to nothing is left out.
    pub(super) fn object(&mut self, items: &[Node]) -> Lowered {
        let mut entries = Vec::with_capacity(items.len() / 2);
        for entry in items.chunks(2) {
            if let Some(value) = entry.get(1).filter(|value| !value.is_absent()) {
                entries.push((self.value(&entry[0])?, self.value(value)?));
            }
        }
        Ok(Kind::Object(entries).into())
    }
}
