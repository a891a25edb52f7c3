use polylisp_syntax::Name;
use rustc_hash::FxHashMap;

/// Nested lexical scopes, in which a look-up takes one step however deep they are.
pub struct Scopes<T> {
    /// Each meaning with the depth of its scope.
    visible: FxHashMap<Name, (T, usize)>,
    /// Each binding in order, with what it hid.
    hidden: Vec<(Name, Option<(T, usize)>)>,
    starts: Vec<usize>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { visible: FxHashMap::default(), hidden: Vec::new(), starts: Vec::new() }
    }
}

impl<T> Scopes<T> {
    pub fn enter(&mut self) {
        self.starts.push(self.hidden.len());
    }

    /// Ends the bindings made since the matching [`Scopes::enter`].
    pub fn leave(&mut self) {
        let start = self.starts.pop().unwrap_or(0);
        for (name, hidden) in self.hidden.drain(start..).rev() {
            match hidden {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(&name),
            };
        }
    }

    /// How many scopes are open.
    pub fn depth(&self) -> usize {
        self.starts.len()
    }

    pub fn bind(&mut self, name: Name, meaning: T) {
        let hidden = self.visible.insert(name.clone(), (meaning, self.depth()));
        self.hidden.push((name, hidden));
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.visible.get(name).map(|(meaning, _)| meaning)
    }

    /// Whether the innermost scope binds the name.
    pub fn is_innermost(&self, name: &str) -> bool {
        self.visible.get(name).is_some_and(|&(_, depth)| depth == self.depth())
    }

    pub fn visible(&self) -> impl Iterator<Item = (&Name, &T)> {
        self.visible.iter().map(|(name, (meaning, _))| (name, meaning))
    }
}
