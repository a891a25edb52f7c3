//! Forms as JSON, for the host. `runtime/wire.js` is the other end.
//!
//! A list is `[start, end, [key, value...], items...]`. The host remembers the span of each list
//! that it is given, so the user's lists come back with theirs wherever a macro has put them.

use polylisp_dialect::Json;
use polylisp_syntax::{Name, Span, Text};
use rustc_hash::FxHashMap;

use crate::node::{List, Node, Shape};

pub fn text(name: &str) -> Json {
    Json::Text(Text::from_stored(name))
}

pub fn encode(node: &Node) -> Json {
    match &node.shape {
        Shape::Absent => Json::Null,
        Shape::Bool(value) => Json::Bool(*value),
        Shape::Number(number) if number.is_finite() => Json::Number(*number),
        Shape::Number(number) => {
            Json::object([("number", number.to_string().replace("inf", "Infinity").into())])
        }
        Shape::Atom(atom) => text(atom),
        Shape::Word(word) => word.name().into(),
        Shape::Held(index) => Json::object([("held", (*index).into())]),
        Shape::List(list) => {
            let keys = list.keys.iter().flat_map(|(key, value)| [text(key), encode(value)]);
            let header =
                [node.span.start.into(), node.span.end.into(), Json::Array(keys.collect())];
            Json::Array(header.into_iter().chain(list.items.iter().map(encode)).collect())
        }
    }
}

/// Gives spans to forms from the host. A string has no identity there, so an atom is taken to be
/// the nearest one of the same spelling among those that were sent.
pub struct Decoder<'a> {
    sent: FxHashMap<&'a str, Vec<Span>>,
    /// The span of whatever the host made up.
    made_at: Span,
}

impl<'a> Decoder<'a> {
    pub fn new(made_at: Span) -> Decoder<'a> {
        Decoder { sent: FxHashMap::default(), made_at }
    }

    pub fn answering(form: &'a Node) -> Decoder<'a> {
        let mut decoder = Decoder::new(form.span);
        decoder.remember(form);
        decoder.sent.values_mut().for_each(|spans| spans.sort_unstable_by_key(|span| span.start));
        decoder
    }

    fn remember(&mut self, node: &'a Node) {
        if let Some(list) = node.as_list() {
            list.items.iter().for_each(|item| self.remember(item));
            list.keys.iter().for_each(|(_, value)| self.remember(value));
        } else if let Shape::Atom(atom) = &node.shape {
            self.sent.entry(atom).or_default().push(node.span);
        }
    }

    pub fn decode(&self, json: &Json) -> Node {
        self.decode_in(json, self.made_at, self.made_at.start)
    }

    fn decode_in(&self, json: &Json, parent: Span, after: u32) -> Node {
        let shape = match json {
            Json::Null => Shape::Absent,
            Json::Bool(value) => Shape::Bool(*value),
            Json::Number(number) => Shape::Number(*number),
            Json::Text(atom) => {
                let spans = self.sent.get(atom.as_str()).map_or(&[][..], Vec::as_slice);
                let from = |start: u32| {
                    let next = spans.get(spans.partition_point(|span| span.start < start));
                    next.copied().filter(|span| span.end <= parent.end)
                };
                let span = from(after).or_else(|| from(parent.start)).unwrap_or(parent);
                return Node::atom(atom.as_str(), span);
            }
            Json::Object(_) => match json.get("held").as_number() {
                Some(index) => Shape::Held(index as u32),
                None => {
                    let number = json.get("number").as_str().and_then(|text| text.parse().ok());
                    Shape::Number(number.unwrap_or(f64::NAN))
                }
            },
            Json::Array(parts) => return self.decode_list(parts),
        };
        Node { shape, span: parent }
    }

    fn decode_list(&self, parts: &[Json]) -> Node {
        let [start, end, keys, items @ ..] = parts else { return Node::default() };
        let offset = |json: &Json| json.as_number().unwrap_or(0.0) as u32;
        let span = Span { start: offset(start), end: offset(end) }.or(self.made_at);
        let mut after = span.start;
        let mut decode = |json: &Json| {
            let node = self.decode_in(json, span, after);
            if node.span != span && span.touches(node.span.end) {
                after = node.span.end;
            }
            node
        };
        let items = items.iter().map(&mut decode).collect();
        let entry = |pair: &[Json]| (Name::from(pair[0].as_str().unwrap_or("")), decode(&pair[1]));
        List { items, keys: keys.items().chunks_exact(2).map(entry).collect() }.at(span)
    }
}
