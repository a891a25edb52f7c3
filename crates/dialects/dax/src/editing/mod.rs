//! Dax's indentation, and what its library takes.

mod names;

use polylisp_dialect::editing::{Editing, Indent, List, Outliner, Takes};
use polylisp_syntax::{Diagnostic, Form, Source};

use crate::node;
use crate::words::{Role, Word};

pub struct Rules;

impl Editing for Rules {
    fn indent(&self, list: &List) -> Vec<Indent> {
        let is_data = matches!(
            list.parent,
            Some(("quote" | "fn" | "let" | "let-symbol" | "let-unique" | "each" | "import", 1))
                | Some(("define-macro" | "define-special", 2))
        );
        let Some(head) = list.head().filter(|_| !is_data) else { return list.as_data() };
        let has_one_name = list.items.get(1).is_some_and(|first| first.as_list().is_none());
        match head {
            "if" => conditional(list),
            "let" if has_one_name => list.as_body(2),
            "with" | "let-when" | "each" | "for" | "step" | "catch" | "%for" => list.as_body(2),
            "fn" | "when" | "unless" | "while" | "case" | "class" | "let" => list.as_body(1),
            "target" => list.as_body(0),
            _ if matches!(list.parent, Some(("class", 2..) | ("let-macro", _))) => list.as_body(0),
            _ if ["define", "with-", "let-"].iter().any(|start| head.starts_with(start)) => {
                list.as_body(0)
            }
            _ => list.as_call(2),
        }
    }

    fn outline(&self, forms: &[Form], outliner: &mut Outliner) {
        names::outline(forms, outliner);
    }

    fn syntax_errors(&self, source: &Source) -> Vec<Diagnostic> {
        node::read(source).err().unwrap_or_default()
    }

    fn takes(&self, builtin: &str) -> Option<Takes> {
        let word = Word::named(builtin)?;
        matches!(word.role(), Role::Library(_) | Role::Maths).then(|| Takes::strictly(word.arity()))
    }
}

/// Tests and their branches stand under the first test, and the odd one at the end further left.
fn conditional(list: &List) -> Vec<Indent> {
    let mut plan = list.as_call(4);
    if let (Some(last), 4.., 0) = (plan.last_mut(), list.items.len(), list.items.len() % 2) {
        *last = Indent::Bracket(2);
    }
    plan
}
