//! Takes down what a dialect says of a file's names, and then resolves them. Resolving comes last
//! so that a definition can be used before the place where it stands.

use std::ops::Range;

use polylisp_ir::Imported;
use polylisp_syntax::{Form, FormKind, Name, Span};
use rustc_hash::FxHashMap;

use super::{Call, Definition, Kind, Link, Mention, Origin, Outline, Role, Target};
use crate::{ImportForm, Scopes};

enum Event {
    /// Opens a scope; with an index into [`Outliner::hoisted`] if it is a function's.
    Enter(Option<usize>),
    Leave,
    Bind(usize),
    Mention(usize),
    /// A mention that sees only the top level.
    Outermost(usize),
}

pub struct Outliner {
    outline: Outline,
    events: Vec<Event>,
    /// The open scopes, each with the function that it is in.
    open: Vec<(Span, usize)>,
    /// For the file and then each function: its span, and what it defines.
    hoisted: Vec<(Span, Vec<usize>)>,
    /// For each call, its mentions, of which the head is the first.
    calls: Vec<Range<usize>>,
    /// The mentions of an object and of a key of it.
    members: Vec<(usize, Mention)>,
    exports: Vec<usize>,
}

impl Default for Outliner {
    fn default() -> Outliner {
        Outliner {
            outline: Outline::default(),
            events: vec![Event::Enter(Some(0))],
            open: Vec::new(),
            hoisted: vec![(Span::NONE, Vec::new())],
            calls: Vec::new(),
            members: Vec::new(),
            exports: Vec::new(),
        }
    }
}

fn mention(key: Name, span: Span, role: Role, target: Target) -> Mention {
    Mention { key, span, role, target, is_sure: true, must_be_bound: false }
}

impl Outliner {
    fn function(&self) -> usize {
        self.open.last().map_or(0, |&(_, function)| function)
    }

    pub fn is_in_function(&self) -> bool {
        self.function() > 0
    }

    /// Opens a scope for [`Outliner::bind`].
    pub fn enter(&mut self, span: Span) {
        self.open.push((span, self.function()));
        self.events.push(Event::Enter(None));
    }

    /// Opens a scope for [`Outliner::define`] too.
    pub fn enter_function(&mut self, span: Span) {
        self.open.push((span, self.hoisted.len()));
        self.events.push(Event::Enter(Some(self.hoisted.len())));
        self.hoisted.push((span, Vec::new()));
    }

    pub fn leave(&mut self) {
        self.open.pop();
        self.events.push(Event::Leave);
    }

    /// Binds a name from here to the end of the innermost scope.
    pub fn bind(&mut self, key: &str, span: Span, kind: Kind) -> &mut Definition {
        let scope = self.open.last().map_or(Span::NONE, |&(scope, _)| span.to(scope));
        self.events.push(Event::Bind(self.outline.definitions.len()));
        self.add(Definition { scope, ..Definition::new(key.into(), span, kind) })
    }

    /// Defines a name for the whole of the innermost function, or of the file.
    pub fn define(&mut self, key: &str, span: Span, kind: Kind) -> &mut Definition {
        let function = self.function();
        let (scope, defined) = &mut self.hoisted[function];
        defined.push(self.outline.definitions.len());
        let definition = Definition { scope: *scope, ..Definition::new(key.into(), span, kind) };
        self.add(Definition { must_be_used: function > 0, ..definition })
    }

    /// Defines a name for the whole program.
    pub fn define_global(&mut self, key: &str, span: Span, kind: Kind) -> &mut Definition {
        let index = self.outline.definitions.len();
        self.hoisted[0].1.push(index);
        self.outermost(key, span).role = Role::Defines;
        self.outline.definitions.push(Definition::new(key.into(), span, kind));
        self.outline.definitions[index].is_global = true;
        &mut self.outline.definitions[index]
    }

    fn add(&mut self, definition: Definition) -> &mut Definition {
        self.read(&definition.key, definition.span).role = Role::Defines;
        self.outline.definitions.push_mut(definition)
    }

    pub fn read(&mut self, key: &str, span: Span) -> &mut Mention {
        self.events.push(Event::Mention(self.outline.mentions.len()));
        self.outline.mentions.push_mut(mention(key.into(), span, Role::Reads, Target::Free))
    }

    /// Reads a name as the top level sees it.
    pub fn outermost(&mut self, key: &str, span: Span) -> &mut Mention {
        self.events.push(Event::Outermost(self.outline.mentions.len()));
        self.outline.mentions.push_mut(mention(key.into(), span, Role::Reads, Target::Free))
    }

    /// Assigns a name. If nothing binds it, that makes a global.
    pub fn assign(&mut self, key: &str, span: Span) {
        self.read(key, span).role = Role::Assigns;
    }

    /// Takes each name in a form for a use, until the IR says better.
    pub fn guess(&mut self, form: &Form) {
        match &form.kind {
            FormKind::Symbol(name) if !form.span.is_none() => {
                self.read(name, form.span).is_sure = false;
            }
            FormKind::List(_, items) => items.iter().for_each(|item| self.guess(item)),
            _ => {}
        }
    }

    /// Marks the start of a call, whose head is to be the next mention.
    pub fn start_call(&self) -> usize {
        self.outline.mentions.len()
    }

    /// Ends a call, once its arguments have been gone through.
    pub fn end_call(&mut self, start: usize, span: Span, arguments: usize, must_finish: bool) {
        if let Some(head) = self.outline.mentions.get(start) {
            self.outline.calls.push(Call { span, head: head.span, arguments, must_finish });
            self.calls.push(start..self.outline.mentions.len());
        }
    }

    /// Reads a key of what the latest mention names, which counts if that is a module.
    pub fn member(&mut self, key: &str, span: Span) {
        if let Some(object) = self.outline.mentions.len().checked_sub(1) {
            self.members.push((object, mention(key.into(), span, Role::Reads, Target::Free)));
        }
    }

    /// Reads an export of a linked file.
    pub fn read_export(&mut self, link: usize, key: &str, span: Span) {
        self.outline.mentions.push(mention(key.into(), span, Role::Reads, Target::Export(link)));
    }

    pub fn link(&mut self, path: &str, span: Span, is_loaded: bool) -> usize {
        self.outline.is_open |= is_loaded;
        self.outline.links.push(Link { path: path.to_owned(), span, is_loaded });
        self.outline.links.len() - 1
    }

    /// Says that code which cannot be seen may define names.
    pub fn open_up(&mut self) {
        self.outline.is_open = true;
    }

    /// Defines the names of the `import` form at `span`, whose first argument is `taken`.
    pub fn import(&mut self, import: ImportForm, taken: &Form, span: Span, has_macros: bool) {
        let link = self.link(import.specifier.as_str(), import.specifier_span, false);
        for item in taken.as_list().unwrap_or_default() {
            if let Some((theirs, [_])) = item.as_call() {
                self.read_export(link, theirs, item.as_list().map_or(item, |pair| &pair[0]).span);
            }
        }
        for (imported, ours, at) in import.bindings {
            let (kind, name) = match imported {
                Imported::Name(name) => (Kind::Variable, Some(name.as_str().into())),
                Imported::Namespace => (Kind::Module, None),
            };
            let definition = self.define(&ours, at, kind).within(span, span);
            definition.may_be_macro = has_macros && name.is_some();
            definition.origin = Some(Origin { link, name });
        }
    }

    pub fn export(&mut self, key: &str, span: Span) {
        self.exports.push(self.outline.mentions.len());
        self.read(key, span);
    }

    pub fn finish(mut self) -> Outline {
        self.resolve();
        self.make_globals();
        self.doubt_macro_arguments();
        let Outline { definitions, mentions, .. } = &mut self.outline;
        for &export in &self.exports {
            if let Target::Own(index) = mentions[export].target {
                definitions[index].is_exported = true;
            }
        }
        for (object, mut key) in self.members {
            if let Target::Own(index) = mentions[object].target
                && let Some(Origin { link, name: None }) = definitions[index].origin
            {
                key.target = Target::Export(link);
                mentions.push(key);
            }
        }
        // Nothing is known of a name that is given a second value.
        for mention in mentions.iter().filter(|mention| mention.role != Role::Reads) {
            if let Target::Own(index) = mention.target
                && definitions[index].span != mention.span
            {
                definitions[index].takes = None;
            }
        }
        mentions.sort_by_key(|mention| mention.span.start);
        self.outline
    }

    fn resolve(&mut self) {
        let Outline { definitions, mentions, .. } = &mut self.outline;
        let mut scopes: Scopes<usize> = Scopes::default();
        let mut top_level = FxHashMap::default();
        let mut functions: Vec<usize> = Vec::new();
        // For each hoisted definition, its function and what it hides.
        let mut homes = vec![None; definitions.len()];
        for event in &self.events {
            let current = functions.last().copied().unwrap_or(0);
            match *event {
                Event::Enter(function) => {
                    scopes.enter();
                    functions.push(function.unwrap_or(current));
                    for &index in function.iter().flat_map(|&it| &self.hoisted[it].1) {
                        let key = &definitions[index].key;
                        if function == Some(0) {
                            let first = *top_level.entry(key.clone()).or_insert(index);
                            definitions[first].may_be_macro |= definitions[index].may_be_macro;
                        }
                        let key = &definitions[index].key;
                        if !scopes.is_innermost(key) {
                            homes[index] = function.zip(scopes.get(key).copied());
                            scopes.bind(key.clone(), index);
                        }
                    }
                }
                Event::Leave => {
                    scopes.leave();
                    functions.pop();
                }
                Event::Bind(index) => scopes.bind(definitions[index].key.clone(), index),
                Event::Mention(index) => {
                    let mention = &mut mentions[index];
                    let Some(&found) = scopes.get(&mention.key) else { continue };
                    let is_early = mention.role != Role::Defines
                        && mention.span.start < definitions[found].starts_at;
                    mention.target = Target::Own(match homes[found] {
                        Some((home, hidden)) if is_early && home == current => hidden,
                        _ => found,
                    });
                }
                Event::Outermost(index) => {
                    let found = top_level.get(&mentions[index].key);
                    mentions[index].target = found.map_or(Target::Free, |&it| Target::Own(it));
                }
            }
        }
    }

    /// The first assignment of a name that nothing binds stands for its definition.
    fn make_globals(&mut self) {
        let Outline { definitions, mentions, .. } = &mut self.outline;
        let mut made = FxHashMap::default();
        let is_free = |mention: &&mut Mention| mention.target == Target::Free;
        for mention in mentions.iter_mut().filter(is_free).filter(|it| it.role == Role::Assigns) {
            made.entry(mention.key.clone()).or_insert_with(|| {
                let global = Definition::new(mention.key.clone(), mention.span, Kind::Variable);
                definitions.push(Definition { is_global: true, ..global });
                definitions.len() - 1
            });
        }
        for mention in mentions.iter_mut().filter(is_free) {
            mention.target = made.get(&mention.key).map_or(Target::Free, |&it| Target::Own(it));
        }
    }

    fn doubt_macro_arguments(&mut self) {
        let Outline { definitions, mentions, is_open, .. } = &mut self.outline;
        // A call ends after those inside it, so backwards the outermost comes first.
        let mut doubted = 0..0;
        for call in self.calls.iter().rev() {
            if let Target::Own(head) = mentions[call.start].target
                && definitions[head].may_be_macro
                && !doubted.contains(&call.start)
            {
                *is_open = true;
                doubted = call.start + 1..call.end;
                mentions[doubted.clone()].iter_mut().for_each(|mention| mention.is_sure = false);
            }
        }
    }
}
