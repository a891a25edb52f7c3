//! The names of one file: what defines them, and where they are used.

use polylisp_syntax::{Name, Span};

use crate::Arity;

#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub definitions: Vec<Definition>,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    pub calls: Vec<Call>,
    pub links: Vec<Link>,
    /// Code that the outline cannot see may define names.
    pub is_open: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    Macro,
    Variable,
    Parameter,
    Type,
    Module,
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// What it is looked up by: its name, with whatever tells its package or its namespace.
    pub key: Name,
    /// Its name in the text.
    pub span: Span,
    pub kind: Kind,
    /// The whole form that defines it.
    pub form: Span,
    /// The part of that form which says what it is, such as its name and parameters.
    pub heading: Span,
    /// Where a local can be used; none at the top level.
    pub scope: Span,
    pub takes: Option<Takes>,
    pub origin: Option<Origin>,
    /// Other files of the program see it without importing it.
    pub is_global: bool,
    pub is_exported: bool,
    /// It has no purpose unless it is used.
    pub must_be_used: bool,
    /// The arguments of its calls may not be code.
    pub may_be_macro: bool,
    /// Its spelling has a meaning of its own, as that of a keyword parameter has.
    pub has_fixed_name: bool,
    /// Before this offset, its function's own code still sees what the name meant outside.
    pub starts_at: u32,
}

/// What an imported name stands for.
#[derive(Clone, Debug)]
pub struct Origin {
    /// An index into [`Outline::links`].
    pub link: usize,
    /// `None` for the whole module.
    pub name: Option<Name>,
}

/// How many arguments a function takes, and which other numbers are mistakes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Takes {
    pub arity: Arity,
    pub too_few: TooFew,
    /// Surplus arguments go to its result, which may be a function.
    pub passes_surplus: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooFew {
    /// Any argument may be left out.
    Fine,
    /// The call gives a function that waits for the rest.
    Waits,
    Wrong,
}

impl Takes {
    /// A function that does without missing arguments and ignores surplus ones.
    pub fn up_to(count: usize) -> Takes {
        Takes { arity: Arity::exactly(count), too_few: TooFew::Fine, passes_surplus: false }
    }

    pub fn curried(count: usize, passes_surplus: bool) -> Takes {
        Takes { arity: Arity::exactly(count), too_few: TooFew::Waits, passes_surplus }
    }

    pub fn strictly(arity: Arity) -> Takes {
        Takes { arity, too_few: TooFew::Wrong, passes_surplus: false }
    }
}

/// One appearance of a name.
#[derive(Clone, Debug)]
pub struct Mention {
    pub key: Name,
    pub span: Span,
    pub role: Role,
    pub target: Target,
    /// It is plain code, not part of a template or of a macro's arguments.
    pub is_sure: bool,
    /// Only Lisp code can give it a meaning: it is not a global of JavaScript, or data.
    pub must_be_bound: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Defines,
    Assigns,
    Reads,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A built-in, another file's global, or nothing.
    Free,
    /// An index into [`Outline::definitions`].
    Own(usize),
    /// An export of the file that this index into [`Outline::links`] names.
    Export(usize),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub span: Span,
    /// The mention of what is called.
    pub head: Span,
    pub arguments: usize,
    /// A function would be of no use as its result.
    pub must_finish: bool,
}

/// Another file that this one names.
#[derive(Clone, Debug)]
pub struct Link {
    /// From this file's folder.
    pub path: String,
    pub span: Span,
    /// Its globals are defined once this file has loaded it.
    pub is_loaded: bool,
}

impl Definition {
    pub fn new(key: Name, span: Span, kind: Kind) -> Definition {
        Definition {
            key,
            span,
            kind,
            form: span,
            heading: span,
            scope: Span::NONE,
            takes: None,
            origin: None,
            is_global: false,
            is_exported: false,
            must_be_used: false,
            may_be_macro: kind == Kind::Macro,
            has_fixed_name: false,
            starts_at: 0,
        }
    }

    /// Sets its form, whose heading ends with `last`.
    pub fn within(&mut self, form: Span, last: Span) -> &mut Definition {
        (self.form, self.heading) = (form, form.to(last));
        self
    }

    pub fn is_top_level(&self) -> bool {
        self.scope.is_none()
    }
}

impl Outline {
    /// The index of the mention that holds an offset, or else of the one that ends there.
    pub fn mention_index(&self, offset: u32) -> Option<usize> {
        let after = self.mentions.partition_point(|mention| mention.span.start <= offset);
        after.checked_sub(1).filter(|&index| self.mentions[index].span.touches(offset))
    }

    pub fn mention_at(&self, offset: u32) -> Option<&Mention> {
        self.mention_index(offset).map(|index| &self.mentions[index])
    }

    /// The definitions that can be used at an offset, innermost first.
    pub fn visible_at(&self, offset: u32) -> Vec<&Definition> {
        let is_visible = |it: &&Definition| it.is_top_level() || it.scope.touches(offset);
        let mut visible: Vec<_> = self.definitions.iter().filter(is_visible).collect();
        visible.sort_by_key(|definition| std::cmp::Reverse(definition.scope.start));
        visible
    }
}
