//! What a language says for itself to the formatter, to `check` and to the language server.
//!
//! All of it works on the forms as they are written, so that it serves a file that does not yet
//! compile. A language that says nothing gets Lisp's plain indentation, and the bindings of its IR.

mod indent;
mod outline;
mod outliner;

use polylisp_syntax::{Diagnostic, Form, Source};

pub use indent::{Indent, List};
pub use outline::{
    Call, Definition, Kind, Link, Mention, Origin, Outline, Role, Takes, Target, TooFew,
};
pub use outliner::Outliner;

pub trait Editing: Sync {
    /// Where each item of a list goes if it starts a line.
    fn indent(&self, list: &List) -> Vec<Indent> {
        list.as_call(1)
    }

    /// Tells what the names in a file define and use.
    fn outline(&self, forms: &[Form], outliner: &mut Outliner) {
        forms.iter().for_each(|form| outliner.guess(form));
    }

    /// What is wrong with the text of a file whose tokens and brackets are right.
    fn syntax_errors(&self, _source: &Source) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// What a built-in function takes, if the compiler lets a wrong call of it pass.
    fn takes(&self, _builtin: &str) -> Option<Takes> {
        None
    }

    /// Whether a file looks as if it is meant to pass the type checker.
    fn is_typed(&self, _forms: &[Form]) -> bool {
        false
    }

    /// A name as source text.
    fn spell(&self, name: &str) -> String {
        name.to_owned()
    }

    /// How a call of a built-in is written.
    fn usage(&self, name: &str, parameters: &str) -> String {
        format!("({})", format!("{name} {parameters}").trim_end())
    }
}

/// The editing of a language that has no rules of its own.
pub struct Plain;

impl Editing for Plain {}

/// The rules, or else [`Plain`] in a build that serves no editor.
#[inline(always)]
pub fn if_served(rules: &'static dyn Editing) -> &'static dyn Editing {
    if crate::builtin::SERVES_EDITORS { rules } else { &Plain }
}
