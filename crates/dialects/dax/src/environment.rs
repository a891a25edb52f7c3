//! What names mean to the expander.

use polylisp_dialect::Scopes;
use polylisp_syntax::Name;
use rustc_hash::FxHashMap;

use crate::node::Node;
use crate::words::{Role, Word};

/// A user's function on the host, which turns a form's arguments into something else.
#[derive(Clone, Copy, Debug)]
pub struct Transformer {
    pub function: u32,
    pub gives: Product,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    Form,
    ExpressionText,
    StatementText,
}

/// All that one frame says about a name. It hides what the frames outside say.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub transformer: Option<Transformer>,
    pub symbol: Option<Node>,
    pub is_variable: bool,
    pub is_imported: bool,
    /// If `let` bound it, how many functions enclose that.
    let_in: Option<usize>,
    frame: usize,
}

impl Entry {
    /// Whether it is a macro, symbol or special form.
    pub fn is_syntax(&self) -> bool {
        self.transformer.is_some() || self.symbol.is_some()
    }
}

/// The meaning of a name at the head of a list.
pub enum Head {
    Builtin(Word),
    User(Transformer),
    Symbol,
    Function,
}

#[derive(Default)]
pub struct Environment {
    top: FxHashMap<Name, Entry>,
    inner: Scopes<Entry>,
    pub functions: usize,
    /// Until a symbol is defined, names that are not heads need no look-up.
    has_symbols: bool,
}

impl Environment {
    pub fn depth(&self) -> usize {
        self.inner.depth()
    }

    pub fn enter(&mut self) {
        self.inner.enter();
    }

    pub fn leave(&mut self) {
        self.inner.leave();
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        self.inner.get(name).or_else(|| self.top.get(name))
    }

    pub fn top_names(&self) -> impl Iterator<Item = &Name> {
        self.top.keys()
    }

    pub fn symbol(&self, name: &str) -> Option<&Node> {
        self.has_symbols.then(|| self.get(name)?.symbol.as_ref())?
    }

    pub fn head(&self, name: &str) -> Head {
        let entry = self.get(name);
        if let Some(transformer) = entry.and_then(|entry| entry.transformer) {
            return Head::User(transformer);
        }
        let survives = |word: &Word| match (word.role(), entry) {
            (_, None) => word.is_macro() || word.is_special(),
            (_, Some(entry)) if entry.is_imported => false,
            // As in Lumen, a top-level variable shares its frame with the built-in macros.
            (Role::Macro | Role::MacroAnd(_), Some(entry)) => entry.frame == 0,
            (Role::Special | Role::Operator(_), Some(entry)) => {
                entry.let_in.is_none() && entry.symbol.is_none()
            }
            _ => false,
        };
        match Word::named(name).filter(survives) {
            Some(word) => Head::Builtin(word),
            None if entry.is_some_and(|entry| entry.symbol.is_some()) => Head::Symbol,
            None => Head::Function,
        }
    }

    /// Whether a `let` of the current function has bound the name.
    pub fn is_let_here(&self, name: &str) -> bool {
        self.inner.get(name).is_some_and(|entry| entry.let_in == Some(self.functions))
    }

    /// Binds a parameter, or with `is_let` a variable of `let` or a loop, in the innermost frame.
    pub fn bind(&mut self, name: Name, is_let: bool) {
        let let_in = is_let.then_some(self.functions);
        let entry = Entry { is_variable: true, let_in, frame: self.depth(), ..Entry::default() };
        self.inner.bind(name, entry);
    }

    /// Adds to what the innermost frame, or the outermost, says about a name.
    pub fn amend(&mut self, name: &Name, outermost: bool, change: impl FnOnce(&mut Entry)) {
        let frame = self.depth();
        if outermost || frame == 0 {
            let entry = self.top.entry(name.clone()).or_default();
            change(entry);
            self.has_symbols |= entry.symbol.is_some();
        } else {
            let present = self.inner.get(name).filter(|entry| entry.frame == frame);
            let mut entry = present.cloned().unwrap_or(Entry { frame, ..Entry::default() });
            change(&mut entry);
            self.has_symbols |= entry.symbol.is_some();
            self.inner.bind(name.clone(), entry);
        }
    }
}
