//! Follows a name to its definition, in whichever file and language, and finds its uses.

use std::cell::OnceCell;
use std::sync::Arc;

use polylisp_compiler::camel_case;
use polylisp_compiler::dialect::editing::{Definition, Mention, Role, Target};
use polylisp_compiler::syntax::Name;
use rustc_hash::FxHashMap;

use crate::{Document, Workspace};

/// Imports may form a cycle.
const MOST_STEPS: usize = 64;

/// A definition, with its file.
#[derive(Clone)]
pub struct Symbol {
    pub document: Arc<Document>,
    index: usize,
}

impl Symbol {
    pub fn definition(&self) -> &Definition {
        &self.document.outline.definitions[self.index]
    }

    pub fn name(&self) -> &str {
        self.document.name_at(self.definition().span)
    }

    /// The definitions of a file's top level.
    pub fn all_in(document: &Arc<Document>) -> impl Iterator<Item = Symbol> {
        let all = document.outline.definitions.iter().enumerate();
        let top_level = all.filter(|(_, definition)| definition.is_top_level());
        top_level.map(|(index, _)| Symbol { document: document.clone(), index })
    }

    /// It is only the first assignment in its file, and other files may have theirs.
    fn is_assigned_global(&self) -> bool {
        let mention = self.document.outline.mention_at(self.definition().span.start);
        mention.is_some_and(|mention| mention.role == Role::Assigns)
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        self.document.path == other.document.path
            && self.definition().span == other.definition().span
    }
}

/// The names of one file, with those of the rest of its program, which are gathered if needed.
pub(crate) struct Resolver<'a> {
    pub workspace: &'a Workspace,
    pub document: &'a Arc<Document>,
    globals: OnceCell<FxHashMap<Name, Vec<Symbol>>>,
}

impl<'a> Resolver<'a> {
    pub fn new(workspace: &'a Workspace, document: &'a Arc<Document>) -> Resolver<'a> {
        Resolver { workspace, document, globals: OnceCell::new() }
    }

    /// For each global of the other files, its first definition in each of them, nearest first.
    pub fn globals(&self) -> &FxHashMap<Name, Vec<Symbol>> {
        self.globals.get_or_init(|| {
            let mut globals: FxHashMap<Name, Vec<Symbol>> = FxHashMap::default();
            let program = self.workspace.program_of(self.document);
            for symbol in program.iter().flat_map(Symbol::all_in) {
                if symbol.definition().is_global {
                    let known = globals.entry(symbol.definition().key.clone()).or_default();
                    if known.last().is_none_or(|it| !Arc::ptr_eq(&it.document, &symbol.document)) {
                        known.push(symbol);
                    }
                }
            }
            globals
        })
    }

    /// The definition that a mention refers to directly, which may be an import.
    pub fn meaning(&self, mention: &Mention) -> Option<Symbol> {
        match mention.target {
            Target::Own(index) => Some(Symbol { document: self.document.clone(), index }),
            Target::Export(link) => self.workspace.export(self.document, link, &mention.key),
            Target::Free if self.document.builtins().contains_key(mention.key.as_str()) => None,
            Target::Free => self.globals().get(&mention.key)?.first().cloned(),
        }
    }

    /// The same for all the mentions that must be spelt alike.
    pub fn identity(&self, mention: &Mention) -> Option<Symbol> {
        let symbol = self.workspace.follow(self.meaning(mention)?, false);
        if !symbol.is_assigned_global() {
            return Some(symbol);
        }
        let others = self.globals().get(&mention.key).into_iter().flatten().cloned();
        others.chain([symbol]).min_by_key(|it| (it.is_assigned_global(), it.document.path.clone()))
    }
}

impl Workspace {
    /// What a linked file exports under a name or its camelCase alias.
    pub(crate) fn export(&self, from: &Document, link: usize, name: &str) -> Option<Symbol> {
        let document = self.linked(from, &from.outline.links[link])?;
        let find = |is_named: &dyn Fn(&str) -> bool| {
            document.outline.definitions.iter().position(|it| it.is_exported && is_named(&it.key))
        };
        let index = find(&|key| key == name).or_else(|| find(&|key| camel_case(key) == name))?;
        Some(Symbol { document, index })
    }

    /// Goes from an imported name to what it stands for.
    pub(crate) fn follow(&self, mut symbol: Symbol, past_renaming: bool) -> Symbol {
        for _ in 0..MOST_STEPS {
            let Definition { key, origin, .. } = symbol.definition();
            let next = origin.as_ref().and_then(|origin| {
                let name = origin.name.as_ref().filter(|&name| past_renaming || name == key)?;
                self.export(&symbol.document, origin.link, name)
            });
            let Some(next) = next else { break };
            symbol = next;
        }
        symbol
    }

    /// Where a name is first defined. For one that its program does not seem to define, a global of
    /// any file nearby is a better guess than none.
    pub fn definition(&self, document: &Arc<Document>, mention: &Mention) -> Option<Symbol> {
        if let Some(symbol) = Resolver::new(self, document).identity(mention) {
            return Some(self.follow(symbol, true));
        }
        if mention.target != Target::Free || document.builtins().contains_key(mention.key.as_str())
        {
            return None;
        }
        let nearby = self.paths_near(Some(&document.path));
        let nearby = nearby.iter().filter_map(|path| self.document(path));
        nearby.filter(|it| it.dialect.language().name == document.dialect.language().name).find_map(
            |other| {
                Symbol::all_in(&other)
                    .find(|it| it.definition().is_global && it.definition().key == mention.key)
            },
        )
    }

    /// The globals that the other files of a document's program define.
    pub fn globals(&self, document: &Arc<Document>) -> Vec<Symbol> {
        let resolver = Resolver::new(self, document);
        resolver.globals().values().map(|definitions| definitions[0].clone()).collect()
    }

    /// Every mention of the same thing as this one, file by file.
    pub fn references(
        &self,
        document: &Arc<Document>,
        mention: &Mention,
    ) -> Vec<(Arc<Document>, Vec<Mention>)> {
        let Some(symbol) = Resolver::new(self, document).identity(mention) else {
            return vec![(document.clone(), document.mentions_like(mention))];
        };
        let definition = symbol.definition();
        let mut documents = vec![symbol.document.clone()];
        if definition.is_exported || definition.is_global {
            let mut paths = self.paths_near(Some(&symbol.document.path));
            paths.extend(self.paths_near(Some(&document.path)));
            paths.extend(self.program_of(document).iter().map(|other| other.path.clone()));
            paths.sort();
            paths.dedup();
            let others = paths.iter().filter(|&path| *path != symbol.document.path);
            documents.extend(others.filter_map(|path| self.document(path)));
        }
        let spellings = [definition.key.clone(), camel_case(&definition.key)];
        let search = |document: Arc<Document>| {
            let resolver = Resolver::new(self, &document);
            let is_same = |it: &&Mention| {
                spellings.contains(&it.key) && resolver.identity(it).as_ref() == Some(&symbol)
            };
            let found: Vec<_> = document.outline.mentions.iter().filter(is_same).cloned().collect();
            (!found.is_empty()).then(|| (document.clone(), found))
        };
        documents.into_iter().filter_map(search).collect()
    }
}

impl Document {
    /// The mentions in this file of the same thing as one.
    pub fn mentions_like(&self, mention: &Mention) -> Vec<Mention> {
        let is_same = |it: &&Mention| it.key == mention.key && it.target == mention.target;
        self.outline.mentions.iter().filter(is_same).cloned().collect()
    }
}
