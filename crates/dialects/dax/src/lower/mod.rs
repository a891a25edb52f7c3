//! Expanded forms to the core language. Nothing here runs the user's code.

mod calls;
mod classes;
mod control;
mod functions;
mod library;
mod operators;
mod raw;
mod tokens;
mod top_level;
mod variables;

use std::collections::BTreeSet;

use polylisp_dialect::Scopes;
use polylisp_ir::{Export, Expr, Label, UnaryOp, Var, Variables};
use polylisp_syntax::{Diagnostic, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::unescape;
use crate::node::{List, Node, Shape};
use crate::stage::UnitId;
use crate::words::{Role, Word};
pub use classes::class_name;
pub use tokens::quoted_marks;
pub use top_level::module;
use variables::Binding;

type Lowered<T = Expr> = Result<T, Diagnostic>;

/// What the code is for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Target {
    #[default]
    File,
    /// The result of `compile-file`: a script, which uses `require` and `exports` for modules.
    FileText,
    /// The result of `compile`.
    Text,
    /// A form typed at the REPL, which can wait for its imports. Otherwise as `Host`.
    Entry,
    /// Code that the host runs now. Its top-level definitions are globals.
    Host,
    /// A file's definition, which the host runs for a macro and keeps apart from its globals.
    Definition,
}

impl Target {
    pub fn is_on_host(self) -> bool {
        matches!(self, Target::Entry | Target::Host | Target::Definition)
    }

    fn is_whole_file(self) -> bool {
        matches!(self, Target::File | Target::FileText)
    }
}

/// The unit whose definitions code on the host can use.
#[derive(Clone, Copy)]
pub struct Staging<'a> {
    pub unit: UnitId,
    pub definitions: &'a FxHashMap<Name, usize>,
}

/// What must be known from the first form on, but may only show in the last. The few files in
/// which these change are lowered a second time.
#[derive(Clone, Default, PartialEq)]
struct Facts {
    /// The program compiles code as it runs. Then it keeps its macros, and the library is a set of
    /// globals, as in Lumen, which that code can see and replace.
    is_open: bool,
    /// Names of the library that must be globals even so, as they are assigned or in raw text.
    exposed: BTreeSet<Word>,
}

/// Whether anything uses a form's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Effect,
}

/// The state of the function, or the top level, that is being lowered.
#[derive(Default)]
struct Frame {
    /// How many functions are around the code.
    depth: u32,
    hoisted: Vec<Var>,
    /// The enclosing loops. `None` is the user's JavaScript text, which may be anything.
    loops: Vec<Option<Label>>,
    is_method: bool,
}

#[derive(Default)]
struct Lowering<'a> {
    target: Target,
    staging: Option<Staging<'a>>,
    facts: Facts,
    variables: Variables,
    scopes: Scopes<Binding>,
    frame: Frame,
    /// Variables whose `define` is still to come.
    awaited: FxHashSet<Var>,
    imported: FxHashSet<Var>,
    exports: Vec<Export>,
    exported: FxHashSet<Name>,
    is_module: bool,
    /// Top-level variables that hide a name of the library, which they hold until their `define`.
    seeded: Vec<(Var, Word)>,
    /// Names of the library that the file has used, and that it has replaced before any use.
    used: FxHashSet<Word>,
    replaced: FxHashSet<Word>,
    /// Globals that the file reads, with their first use, and those that it assigns.
    free: FxHashMap<Name, Span>,
    assigned: FxHashSet<Name>,
    global_definitions: Vec<Name>,
    /// Identifiers that can be assigned without `globalThis`.
    existing: FxHashSet<Name>,
    spellings: raw::Spellings,
    requires_packages: bool,
}

impl Lowering<'_> {
    fn value(&mut self, node: &Node) -> Lowered {
        self.lower(node, Use::Value)
    }

    fn optional(&mut self, node: Option<&Node>, usage: Use) -> Lowered {
        node.map_or(Ok(Expr::UNDEFINED), |node| self.lower(node, usage))
    }

    fn values(&mut self, nodes: &[Node]) -> Lowered<Vec<Expr>> {
        let mut values = Vec::with_capacity(nodes.len());
        for node in nodes {
            values.push(match node.as_raw().and_then(|raw| raw.strip_prefix("...")) {
                Some(spread) => self.raw(spread, &[], Use::Value, node.span)?.spread(),
                None => self.value(node)?,
            });
        }
        Ok(values)
    }

    fn lower(&mut self, node: &Node, usage: Use) -> Lowered {
        let span = node.span;
        let expr = match &node.shape {
            Shape::Absent => Expr::UNDEFINED,
            Shape::Bool(value) => (*value).into(),
            Shape::Number(number) => (*number).into(),
            Shape::Atom(text) if text.starts_with('"') => Expr::text(unescape(text, span)?),
            Shape::Atom(_) => match node.as_raw() {
                Some(raw) => self.raw(raw, &[], usage, span)?,
                None => self.reference(node.expect_name()?, span)?,
            },
            Shape::Word(word) => library::value(*word),
            Shape::Held(index) if self.target.is_on_host() => {
                Expr::helper("$held").member((*index as usize).into())
            }
            Shape::Held(_) => {
                return Err(Diagnostic::error(span, "this form holds a function or an object")
                    .help("to be written as JavaScript it must hold only lists and atoms"));
            }
            Shape::List(list) => match list.items.first().map(|head| &head.shape) {
                None => self.array(&[], list)?,
                Some(Shape::Word(word)) if word.is_special() => {
                    self.special(*word, list, usage, span)?
                }
                Some(_) => self.call(&list.items, list, usage, span)?,
            },
        };
        Ok(if expr.span.is_none() { expr.at(span) } else { expr })
    }

    fn special(&mut self, word: Word, list: &List, usage: Use, span: Span) -> Lowered {
        let arguments = list.arguments();
        match word {
            Word::Do | Word::CoreEvaluated => self.body(arguments, usage),
            Word::CoreIf => self.conditional(arguments, usage),
            Word::CoreLet => self.let_form(arguments, usage),
            Word::While => self.while_loop(arguments),
            Word::CoreCount => self.count_loop(arguments),
            Word::CoreStep => self.step_loop(arguments),
            Word::CoreEach => self.each_loop(arguments),
            Word::CoreFor => self.key_loop(arguments),
            Word::Break => self.break_form(span),
            Word::Return => self.return_form(arguments.first(), span),
            Word::Throw => Ok(self.value(&arguments[0])?.thrown()),
            Word::CoreTry => self.guard(arguments),
            Word::Try => self.try_form(arguments, usage),
            Word::CoreSet => {
                let value = |this: &mut Self| this.optional(arguments.get(1), Use::Value);
                self.assign(&arguments[0], value)
            }
            Word::CoreUpdate => self.update(arguments, span),
            Word::CoreDelete => self.delete(&arguments[0], usage),
            Word::CoreLocal | Word::CoreGlobal => self.define_value(word, arguments, usage),
            Word::CoreLocalFunction | Word::CoreGlobalFunction => {
                self.define_function(word, arguments, false, usage, span)
            }
            Word::CoreFunction => Ok(self.function(arguments)?.into()),
            Word::Async => self.async_form(&arguments[0], usage),
            Word::Await if arguments.len() == 1 => Ok(self.value(&arguments[0])?.awaited()),
            Word::Await => Ok(self.call(arguments, list, Use::Value, span)?.at(span).awaited()),
            Word::Class => self.class(arguments, span),
            Word::CoreCall => self.call(arguments, list, usage, span),
            Word::New => self.new_form(list, span),
            Word::Get => Ok(self.value(&arguments[0])?.member(self.value(&arguments[1])?)),
            Word::Typeof => self.type_of(&arguments[0]),
            Word::CoreArray => self.array(arguments, list),
            Word::CoreObject => self.object(arguments),
            Word::Literal => self.literal(arguments, usage, span),
            Word::CoreText => self.text_form(list, usage, span),
            Word::CoreSetenv if self.facts.is_open => {
                Ok(Expr::helper("$setenv").call(self.arguments(arguments, list)?))
            }
            Word::CoreForMacros if self.facts.is_open => self.body(arguments, usage),
            Word::CoreSetenv | Word::CoreForMacros => Ok(Expr::UNDEFINED),
            Word::CoreExport => self.export(arguments),
            Word::Import => Err(Diagnostic::error(span, "`import` must be at the top level")),
            Word::Not => Ok(operators::negate(self.value(&arguments[0])?)),
            _ => self.operator(word, arguments, span),
        }
    }

    fn body(&mut self, forms: &[Node], usage: Use) -> Lowered {
        if let [only] = forms {
            return self.lower(only, usage);
        }
        self.body_after(Vec::with_capacity(forms.len()), forms, usage)
    }

    fn body_after(&mut self, mut items: Vec<Expr>, forms: &[Node], usage: Use) -> Lowered {
        if let Some((last, leading)) = forms.split_last() {
            leading.iter().try_for_each(|form| self.discard(form, &mut items))?;
            items.push(self.lower(last, usage)?);
        }
        Ok(Expr::sequence(items))
    }

    /// Keeps only the parts of a form that can have effects. As in Lumen, a name that is only
    /// looked at is not evaluated.
    fn discard(&mut self, form: &Node, effects: &mut Vec<Expr>) -> Lowered<()> {
        let is_pure = |(word, arguments): (Word, &[Node])| match word.role() {
            Role::Operator(_) => arguments.len() <= 2,
            _ => matches!(word, Word::Not | Word::Get | Word::CoreArray | Word::CoreObject),
        };
        match form.as_list() {
            Some(list) if form.as_form().is_some_and(is_pure) => {
                let parts = list.arguments().iter().chain(list.keys.iter().map(|(_, value)| value));
                for part in parts {
                    self.discard(part, effects)?;
                }
            }
            None if form.as_raw().is_none() => {}
            _ => effects.push(self.lower(form, Use::Effect)?),
        }
        Ok(())
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        self.scopes.enter();
        let outcome = work(self);
        self.scopes.leave();
        outcome
    }

    /// A variable or a constant that holds `value`, after the bindings added to `before`.
    fn reusable(&mut self, value: Expr, hint: &str, before: &mut Vec<Expr>) -> Expr {
        if value.as_local().is_some() || value.as_constant().is_some() {
            return value;
        }
        self.hold(value, hint, before).into()
    }

    fn hold(&mut self, value: Expr, hint: &str, before: &mut Vec<Expr>) -> Var {
        let var = self.variables.temporary(hint);
        before.push(Expr::bind(var, value));
        var
    }

    fn type_of(&mut self, operand: &Node) -> Lowered {
        // Asking whether a name exists is no mistake.
        self.assigned.extend(operand.as_name().cloned());
        let mut value = self.value(operand)?;
        variables::tolerate_unbound(&mut value);
        Ok(value.unary(UnaryOp::TypeOf))
    }
}

/// Runs `effect`, and gives nil.
fn without_value(effect: Expr, usage: Use) -> Expr {
    match usage {
        Use::Effect => effect,
        Use::Value => Expr::sequence([effect, Expr::UNDEFINED]),
    }
}
