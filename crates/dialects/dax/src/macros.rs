//! The built-in macros that only rearrange their arguments.
//!
//! What they add is made of [`Word`]s, which no binding can capture. Their own variables start with
//! `%` and are never used inside the user's forms, so they need not be unique.

use polylisp_syntax::{Diagnostic, Name, Span};

use crate::names::escape;
use crate::node::{List, Node, Shape};
use crate::quotation::{quasiquote, quote};
use crate::words::Word;

type Rewritten = Result<Node, Diagnostic>;

/// Expands one use of a macro, whose number of arguments has been checked.
pub fn rewrite(word: Word, mut list: List, span: Span) -> Rewritten {
    let form = |head: Word, arguments: Vec<Node>| Node::form(head, arguments, span);
    let renamed = |mut list: List, head: Word| {
        list.items[0].shape = Shape::Word(head);
        list.at(span)
    };
    let items = &mut list.items;
    Ok(match word {
        Word::Quote => quote(items[1].take()),
        Word::Quasiquote => quasiquote(items[1].take(), 1),
        Word::Unquote | Word::UnquoteSplicing => {
            return Err(Diagnostic::error(span, "this comma is not inside a quasiquote")
                .help("items are separated by spaces; a template starts with a backquote"));
        }
        Word::At => renamed(list, Word::Get),
        Word::Wipe => renamed(list, Word::CoreDelete),
        Word::List => renamed(list, Word::CoreArray),
        Word::For => renamed(list, Word::CoreCount),
        Word::Step => renamed(list, Word::CoreStep),
        Word::Each => renamed(list, Word::CoreEach),
        Word::Export => renamed(list, Word::CoreExport),
        Word::Fn => renamed(list, Word::CoreFunction),
        Word::Define if items.len() > 3 => renamed(list, Word::CoreLocalFunction),
        Word::Define => renamed(list, Word::CoreLocal),
        Word::DefineGlobal if items.len() > 3 => renamed(list, Word::CoreGlobalFunction),
        Word::DefineGlobal => renamed(list, Word::CoreGlobal),
        Word::Set if items.len() == 3 => form(Word::Do, vec![renamed(list, Word::CoreSet)]),
        Word::Set => {
            let assign = |pair: &mut [Node]| {
                Node::form(Word::CoreSet, pair.iter_mut().map(Node::take), span)
            };
            Node::form(Word::Do, items[1..].chunks_mut(2).map(assign), span)
        }
        Word::If if matches!(items.len(), 3 | 4) => renamed(list, Word::CoreIf),
        Word::If => branches(items.split_off(1), span),
        Word::When | Word::Unless => {
            let mut test = items.remove(1);
            if word == Word::Unless {
                test = Node::form(Word::Not, [test], span);
            }
            Node::form(Word::If, [test, renamed(list, Word::Do)], span)
        }
        Word::Case => case(items.remove(1), items.split_off(1), span),
        Word::Let => {
            if items[1].as_list().is_none() {
                let value = if items.len() > 2 { items.remove(2) } else { Node::absent(span) };
                items[1] = Node::list([items[1].take(), value], span);
            }
            renamed(list, Word::CoreLet)
        }
        Word::With => {
            items.push(items[1].clone());
            items[1] = Node::list([items[1].take(), items.remove(2)], span);
            renamed(list, Word::Let)
        }
        Word::LetWhen => {
            let value = Node::atom("%value", span);
            let binding = Node::list([value.clone(), items.remove(2)], span);
            items[1] = Node::list([items[1].take(), value.clone()], span);
            let test = form(Word::Yes, vec![value]);
            let body = form(Word::CoreIf, vec![test, renamed(list, Word::CoreLet)]);
            form(Word::CoreLet, vec![binding, body])
        }
        Word::LetUnique => {
            let mut bindings = Vec::new();
            for name in &expect_list(&items[1], "a list of names")?.items {
                bindings.extend([name.clone(), form(Word::Unique, vec![quote(name.clone())])]);
            }
            items[1] = Node::list(bindings, span);
            renamed(list, Word::CoreLet)
        }
        Word::Obj => {
            if let Some(item) = items[1..].iter().find(|item| !item.is_absent()) {
                return Err(item.expected("a key").help("write `(obj name: value :flag)`"));
            }
            let entry = |(key, value): (Name, Node)| [key_literal(&key, span), value];
            Node::form(Word::CoreObject, list.keys.into_iter().flat_map(entry), span)
        }
        Word::SetOf => {
            let mut entries = Vec::new();
            for member in items.drain(1..).chain(list.keys.into_iter().map(|(_, value)| value)) {
                let key = member.as_str().map(|key| key_literal(key, member.span));
                if member.as_list().is_some() {
                    return Err(member.expected("a name, a string or a number"));
                }
                entries.extend([key.unwrap_or(member), Node::flag(span)]);
            }
            form(Word::CoreObject, entries)
        }
        Word::Apply => {
            if items.len() > 3 {
                let last = items.pop().unwrap_or_default();
                let leading = form(Word::CoreArray, items.split_off(2));
                items.push(form(Word::Join, vec![leading, last]));
            }
            items.insert(1, Node::word(Word::Apply, span));
            renamed(list, Word::CoreCall)
        }
        Word::Guard => {
            let success = form(Word::CoreArray, vec![Node::flag(span), items[1].take()]);
            form(Word::CoreTry, vec![success])
        }
        Word::Inc | Word::Dec => {
            let one = Node { shape: Shape::Number(1.0), span };
            items.retain(|item| !item.is_absent());
            items.resize(3, one);
            update(if word == Word::Inc { Word::Plus } else { Word::Minus }, list, span)
        }
        Word::CatInto => update(Word::Cat, list, span),
        Word::JoinInto => update(Word::Join, list, span),
        Word::DefineReader => {
            let trigger = items[1].take();
            let Some([character, stream]) = trigger.as_list().map(|list| &list.items[..]) else {
                return Err(trigger.expected("`(character stream)`"));
            };
            items[1] = Node::list([stream.clone()], span);
            let place = form(Word::Get, vec![Node::atom("read-table", span), character.clone()]);
            form(Word::CoreSet, vec![place, renamed(list, Word::CoreFunction)])
        }
        Word::WithFrame => {
            let frames = || Node::word(Word::Environment, span);
            let open = form(Word::Add, vec![frames(), form(Word::CoreObject, Vec::new())]);
            bracketed(open, renamed(list, Word::Do), form(Word::Drop, vec![frames()]))
        }
        Word::WithBindings => {
            let Some([names]) = items[1].as_list().map(|list| &list.items[..]) else {
                return Err(items[1].expected("one form in brackets"));
            };
            let name = Node::atom("%name", span);
            let declare = List {
                items: vec![Node::word(Word::Setenv, span), name.clone()],
                keys: vec![("variable".into(), Node::flag(span))],
            };
            items[1] = form(Word::CoreEach, vec![name, names.clone(), declare.at(span)]);
            renamed(list, Word::WithFrame)
        }
        Word::WithIndent => {
            let level = |change| form(change, vec![Node::atom(Word::IndentLevel.name(), span)]);
            bracketed(level(Word::Inc), items[1].take(), level(Word::Dec))
        }
        Word::Target => list.key("js").cloned().unwrap_or(Node::absent(span)),
        Word::Language => Node::atom("\"js\"", span),
        _ => unreachable!("`{}` needs the expander", word.name()),
    })
}

pub fn expect_list<'a>(node: &'a Node, wanted: &str) -> Result<&'a List, Diagnostic> {
    node.as_list().ok_or_else(|| node.expected(wanted))
}

/// A key as a string literal. A macro may have made it one already.
pub fn key_literal(key: &str, span: Span) -> Node {
    let is_literal = key.len() > 1 && key.starts_with('"') && key.ends_with('"');
    Node::atom(if is_literal { key.into() } else { escape(key) }, span)
}

/// Nests tests and branches from the end, as there may be thousands.
fn branches(mut forms: Vec<Node>, span: Span) -> Node {
    let mut otherwise = if forms.len() % 2 == 1 { forms.pop() } else { None };
    while let (Some(then), Some(test)) = (forms.pop(), forms.pop()) {
        otherwise = Some(Node::form(Word::CoreIf, [test, then].into_iter().chain(otherwise), span));
    }
    otherwise.unwrap_or_else(|| Node::atom("nil", span))
}

fn case(value: Node, mut clauses: Vec<Node>, span: Span) -> Node {
    let subject = Node::atom("%subject", span);
    let matches = |key: Node| Node::form(Word::Equal, [subject.clone(), quote(key)], span);
    for clause in clauses.chunks_exact_mut(2) {
        clause[0] = match clause[0].take() {
            Node { shape: Shape::List(keys), .. } => {
                Node::form(Word::Or, keys.items.into_iter().map(matches), span)
            }
            key => matches(key),
        };
    }
    Node::form(Word::CoreLet, [Node::list([subject, value], span), branches(clauses, span)], span)
}

/// `(inc place amount)` and its kin. The parts of a place that is a list must run only once.
fn update(operator: Word, mut list: List, span: Span) -> Node {
    list.items[0].shape = Shape::Word(operator);
    if list.items[1].as_list().is_none() {
        return Node::form(Word::Set, [list.items[1].clone(), list.at(span)], span);
    }
    list.items.insert(0, Node::word(Word::CoreUpdate, span));
    list.at(span)
}

/// Gives the value of `body`, and runs `close` however that ends.
fn bracketed(open: Node, body: Node, close: Node) -> Node {
    let span = body.span;
    let finally = Node::list([Node::atom("finally", span), close], span);
    Node::form(Word::Do, [open, Node::form(Word::Try, [body, finally], span)], span)
}
