//! Expands all the macros in a form, in place. This is also `macroexpand`.
//!
//! Afterwards every special form starts with a [`Word`] and has a proper number of arguments, and
//! any other list is a call.

use polylisp_dialect::{Context, Failure};
use polylisp_syntax::{Diagnostic, MAX_NESTING, Name, Span};

use crate::environment::{Head, Product, Transformer};
use crate::macros::{expect_list, rewrite};
use crate::node::{List, Node, Shape};
use crate::pattern::each_name;
use crate::quotation::quote;
use crate::stage::{Allowance, Stage};
use crate::words::Word;

/// Leaves room for the forms that built-in macros wrap around the deepest text that can be read.
const MAX_DEPTH: usize = 5 * MAX_NESTING;

pub type Expanded<T = ()> = Result<T, Failure>;

pub struct Expander<'a> {
    pub stage: &'a mut Stage,
    pub context: &'a dyn Context,
}

/// What one step found at a form.
enum Step {
    /// The form was a macro's, and has been replaced.
    Replaced,
    /// The form has been replaced by one that is fully expanded.
    Finished,
    Special(Word),
    Other,
}

impl Expander<'_> {
    pub fn expand(&mut self, node: &mut Node) -> Expanded {
        let is_final = match &node.shape {
            Shape::Atom(name) => self.stage.environment.symbol(name).is_none(),
            shape => !matches!(shape, Shape::List(_)),
        };
        if is_final {
            return Ok(());
        }
        if self.stage.depth == MAX_DEPTH {
            let error = Diagnostic::error(node.span, "macros have nested forms too deeply here");
            return Err(error.into());
        }
        let expansions = self.stage.expansions;
        self.stage.depth += 1;
        let outcome = self.expand_chain(node);
        self.stage.depth -= 1;
        self.stage.expansions = expansions;
        outcome
    }

    /// Goes down the else branches of `%if` without recursion, as there may be thousands.
    fn expand_chain(&mut self, mut node: &mut Node) -> Expanded {
        let expansions = self.stage.expansions;
        loop {
            let word = match self.step(node)? {
                Step::Replaced => continue,
                Step::Finished => return Ok(()),
                Step::Special(word) => Some(word),
                Step::Other => None,
            };
            if word == Some(Word::CoreLocal) || word == Some(Word::CoreLocalFunction) {
                return self.expand_definition(node);
            }
            let Shape::List(list) = &mut node.shape else { return Ok(()) };
            match word {
                Some(Word::CoreIf) if list.items.len() == 4 => {
                    self.expand_all(&mut list.items[1..3])?;
                    node = &mut list.items[3];
                    if self.stage.expansions != expansions {
                        return self.expand(node);
                    }
                }
                Some(word) => return self.expand_special(word, list, node.span),
                None => return self.expand_call(list),
            }
        }
    }

    /// Expands a form until it is no longer a macro's. Gives whether that left nothing to expand.
    pub fn expand_head(&mut self, node: &mut Node) -> Expanded<bool> {
        loop {
            match self.step(node)? {
                Step::Replaced => {}
                step => return Ok(matches!(step, Step::Finished)),
            }
        }
    }

    pub fn expand_once(&mut self, node: &mut Node) -> Expanded {
        let expansions = self.stage.expansions;
        let outcome = self.step(node);
        self.stage.expansions = expansions;
        outcome.map(drop)
    }

    fn step(&mut self, node: &mut Node) -> Expanded<Step> {
        let span = node.span;
        let Shape::List(list) = &mut node.shape else { return self.replace_symbol(node) };
        let Some(head) = list.items.first_mut() else { return Ok(Step::Other) };
        let word = match &head.shape {
            Shape::Word(word) => *word,
            Shape::Atom(name) => match self.stage.environment.head(name) {
                Head::Builtin(word) => word,
                Head::Function => return Ok(Step::Other),
                Head::Symbol => return self.replace_symbol(head),
                Head::User(transformer) => {
                    let name = name.clone();
                    *node = self.apply(&name, transformer, node.take())?;
                    return Ok(Step::Replaced);
                }
            },
            _ => return Ok(Step::Other),
        };
        if !word.is_macro() && !word.is_special() {
            return Ok(Step::Other);
        }
        head.shape = Shape::Word(word);
        while !word.arity().accepts(list.items.len() - 1) {
            // A macro's template may end in an argument that its user left out.
            if list.items.pop_if(|last| last.is_absent()).is_none() {
                let usage = |error: Diagnostic| error.help(format!("write `{}`", word.usage()));
                word.arity().check(word.name(), list.items.len() - 1, span).map_err(usage)?;
            }
        }
        if word.is_special() {
            return Ok(Step::Special(word));
        }
        let list = std::mem::take(list);
        let step;
        (*node, step) = match word {
            Word::DefineMacro | Word::DefineSpecial => {
                (self.define_transformer(word, list, span)?, Step::Finished)
            }
            Word::DefineSymbol => (self.define_symbol(&list.items[1..], span)?, Step::Finished),
            Word::LetMacro | Word::LetSymbol => {
                (self.let_syntax(word, list, span)?, Step::Finished)
            }
            Word::WhenCompiling => {
                let body = self.expand_body(list, span)?;
                (self.evaluate(&body, "`when-compiling`", true)?, Step::Replaced)
            }
            Word::DuringCompilation => {
                let body = self.expand_body(list, span)?;
                self.evaluate(&body, "`during-compilation`", false)?;
                (Node::form(Word::CoreEvaluated, [body], span), Step::Finished)
            }
            _ => (rewrite(word, list, span)?, Step::Replaced),
        };
        Ok(step)
    }

    fn replace_symbol(&mut self, node: &mut Node) -> Expanded<Step> {
        let Shape::Atom(name) = &node.shape else { return Ok(Step::Other) };
        let Some(mut expansion) = self.stage.environment.symbol(name).cloned() else {
            return Ok(Step::Other);
        };
        self.count_expansion("symbol", name, node)?;
        self.pay_for(&expansion, "symbol", name, node.span)?;
        expansion.span = node.span;
        *node = expansion;
        Ok(Step::Replaced)
    }

    fn count_expansion(&mut self, kind: &str, name: &str, form: &Node) -> Expanded {
        let size = form.size();
        if self.stage.expansions.count() == 0 {
            self.stage.allowance = Allowance::for_use(size);
        }
        if self.stage.expansions.add(size) {
            return Ok(());
        }
        let message = format!("the {kind} `{name}` never stops expanding");
        let note = format!("it was stopped {} expansions deep", self.stage.expansions.count());
        Err(Diagnostic::error(form.span, message).note(note).into())
    }

    fn pay_for(&mut self, expansion: &Node, kind: &str, name: &str, span: Span) -> Expanded {
        if self.stage.allowance.spend(expansion.size()) {
            return Ok(());
        }
        Err(Diagnostic::error(span, format!("the {kind} `{name}` expands to too much code")).into())
    }

    fn apply(&mut self, name: &Name, transformer: Transformer, mut form: Node) -> Expanded<Node> {
        self.count_expansion("macro", name, &form)?;
        self.stage.uses.push((form.span, name.clone()));
        if let Some(list) = form.as_list_mut() {
            list.items.remove(0);
            if transformer.gives != Product::Form {
                self.expand_call(list)?;
            }
        }
        let expansion = self.transform(name, transformer, &form)?;
        self.pay_for(&expansion, "macro", name, form.span)?;
        Ok(expansion)
    }

    fn expand_all(&mut self, nodes: &mut [Node]) -> Expanded {
        nodes.iter_mut().try_for_each(|node| self.expand(node))
    }

    /// Whatever expands to nothing, such as a `target` for Lua, is left out.
    fn expand_call(&mut self, list: &mut List) -> Expanded {
        self.expand_all(&mut list.items)?;
        list.items.retain(|item| !item.is_absent());
        list.keys.iter_mut().try_for_each(|(_, value)| self.expand(value))?;
        list.keys.retain(|(_, value)| !value.is_absent());
        Ok(())
    }

    fn expand_body(&mut self, mut list: List, span: Span) -> Expanded<Node> {
        list.items[0].shape = Shape::Word(Word::Do);
        self.expand_call(&mut list)?;
        Ok(list.at(span))
    }

    /// Expands the items from `start` on, as a body.
    fn expand_from(&mut self, list: &mut List, start: usize) -> Expanded {
        self.expand_all(&mut list.items[start..])?;
        let mut index = 0..;
        list.items.retain(|item| index.next() < Some(start) || !item.is_absent());
        Ok(())
    }

    pub fn in_frame<T>(&mut self, work: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<T> {
        self.stage.environment.enter();
        let outcome = work(self);
        self.stage.environment.leave();
        outcome
    }

    fn bind(&mut self, pattern: &Node, is_let: bool) -> Expanded {
        Ok(each_name(pattern, &mut |name| self.stage.environment.bind(name.clone(), is_let))?)
    }

    fn declare(&mut self, name: &Node, is_global: bool) -> Expanded {
        if name.as_raw().is_some() {
            return Ok(());
        }
        let span = name.span;
        let name = name.expect_name()?;
        let environment = &mut self.stage.environment;
        environment.amend(name, is_global, |entry| entry.is_variable = true);
        if let Head::Builtin(word) = environment.head(name)
            && !word.has_value()
        {
            let message = format!("`({name} ...)` is still the built-in form, not a call of this");
            self.context.warn(Diagnostic::warning(span, message).help("choose another name"));
        }
        Ok(())
    }

    /// Expands a function whose parameters are at `start`.
    fn expand_function(&mut self, list: &mut List, start: usize) -> Expanded {
        self.stage.environment.functions += 1;
        let outcome = self.in_frame(|this| {
            this.bind(&list.items[start], false)?;
            this.expand_from(list, start + 1)
        });
        self.stage.environment.functions -= 1;
        outcome
    }

    /// A `define` of a name that an enclosing `let` has bound assigns that variable.
    fn expand_definition(&mut self, node: &mut Node) -> Expanded {
        let span = node.span;
        let is_function = matches!(node.as_form(), Some((Word::CoreLocalFunction, _)));
        let Some(list) = node.as_list_mut() else { return Ok(()) };
        let name = &list.items[1];
        if name.as_name().is_some_and(|name| self.stage.environment.is_let_here(name)) {
            let mut value = list.items.split_off(2);
            if is_function {
                value = vec![Node::form(Word::CoreFunction, value, span)];
            }
            let assign = Node::form(Word::CoreSet, list.items.drain(1..).chain(value), span);
            *node = Node::form(Word::Do, [assign, Node::word(Word::Nil, span)], span);
            return self.expand(node);
        }
        self.declare(name, false)?;
        if is_function { self.expand_function(list, 2) } else { self.expand_from(list, 2) }
    }

    fn expand_special(&mut self, word: Word, list: &mut List, span: Span) -> Expanded {
        match word {
            Word::CoreFunction => self.expand_function(list, 1),
            Word::CoreGlobalFunction => {
                self.declare(&list.items[1], true)?;
                self.expand_function(list, 2)
            }
            Word::CoreGlobal => {
                self.declare(&list.items[1], true)?;
                self.expand_from(list, 2)
            }
            Word::CoreLet => self.in_frame(|this| {
                let bindings = expect_list(&list.items[1], "a list of names and values")?;
                if let Some((key, value)) = bindings.keys.first() {
                    return Err(Diagnostic::error(
                        value.span,
                        format!("the key `{key}` is not in a pattern"),
                    )
                    .help(format!("write `(let ((:{key}) value) ...)`"))
                    .into());
                }
                let bindings = list.items[1].as_list_mut().into_iter();
                for binding in bindings.flat_map(|bindings| bindings.items.chunks_mut(2)) {
                    this.expand_all(&mut binding[1..])?;
                    this.bind(&binding[0], true)?;
                }
                this.expand_from(list, 2)
            }),
            Word::CoreCount => self.in_frame(|this| {
                list.items[1].expect_name()?;
                this.bind(&list.items[1], true)?;
                this.expand(&mut list.items[2])?;
                this.expand_from(list, 3)
            }),
            Word::CoreStep | Word::CoreEach => self.in_frame(|this| {
                this.expand(&mut list.items[2])?;
                this.bind(&list.items[1], true)?;
                this.expand_from(list, 3)
            }),
            Word::CoreUpdate => {
                self.expand(&mut list.items[2])?;
                self.expand_from(list, 3)
            }
            Word::CoreText => self.expand_all(&mut list.items[2..]),
            Word::Try => self.expand_try(list),
            Word::Class => self.expand_class(list),
            Word::Async => {
                if list.items.len() > 2 {
                    let function = Node::list(list.items.split_off(1), span);
                    list.items.push(function);
                }
                self.expand(&mut list.items[1])
            }
            Word::Import => self.import(list, span),
            Word::CoreExport => Ok(()),
            // These have positions that must stay where they are.
            _ if word.arity().least > 0 || word == Word::CoreObject => {
                self.expand_all(&mut list.items[1..])?;
                list.keys.iter_mut().try_for_each(|(_, value)| self.expand(value))
            }
            _ => self.expand_call(list),
        }
    }

    fn expand_try(&mut self, list: &mut List) -> Expanded {
        for item in &mut list.items[1..] {
            let span = item.span;
            let (is_catch, is_finally) =
                (item.head() == Some("catch"), item.head() == Some("finally"));
            match item.as_list_mut() {
                Some(clause) if is_catch => {
                    if clause.items.len() < 3 {
                        return Err(Diagnostic::error(span, "`catch` needs a class and a name")
                            .help("write `(catch Error e body...)`, or `(catch true e body...)`")
                            .into());
                    }
                    self.expand(&mut clause.items[1])?;
                    self.in_frame(|this| {
                        this.bind(&clause.items[2], true)?;
                        this.expand_from(clause, 3)
                    })?;
                }
                Some(clause) if is_finally => self.expand_from(clause, 1)?,
                _ => self.expand(item)?,
            }
        }
        Ok(())
    }

    fn expand_class(&mut self, list: &mut List) -> Expanded {
        let title = &mut list.items[1];
        if title.as_list().is_none() {
            *title = Node::list([title.clone()], title.span);
        }
        let Some([name, parent @ ..]) = title.as_list_mut().map(|title| &mut title.items[..])
        else {
            return Err(title.expected("`Name` or `(Name Parent)`").into());
        };
        name.expect_name()?;
        self.declare(name, false)?;
        self.expand_all(parent)?;
        for member in &mut list.items[2..] {
            let is_method =
                matches!(member.head(), Some("define" | "get" | "set" | "static" | "async"));
            match member.as_list_mut() {
                Some(method) if is_method && method.items.len() > 2 => {
                    self.expand_function(method, 2)?;
                }
                _ => {
                    return Err(Diagnostic::error(member.span, "this is not a member of a class")
                        .help("write `(define name parameters body...)`")
                        .note("`get`, `set`, `static` or `async` may stand for `define`")
                        .into());
                }
            }
        }
        Ok(())
    }

    /// Defines the macro or special form `(_ name parameters body...)` in the innermost frame.
    fn define_transformer(&mut self, word: Word, mut list: List, span: Span) -> Expanded<Node> {
        let name_node = list.items.remove(1);
        let name = name_node.expect_name()?;
        let mut keys = std::mem::take(&mut list.keys);
        let is_on = |value: &Node| !matches!(value.shape, Shape::Bool(false));
        let (key, gives) = match word {
            Word::DefineMacro => ("macro", Product::Form),
            _ if keys.iter().any(|(key, value)| key == "stmt" && is_on(value)) => {
                ("special", Product::StatementText)
            }
            _ => ("special", Product::ExpressionText),
        };
        list.items[0].shape = Shape::Word(Word::CoreFunction);
        self.expand_function(&mut list, 1)?;
        let function = list.at(span);
        let what = format!("the definition of `{name}`");
        if let Shape::Held(function) = self.evaluate(&function, &what, true)?.shape {
            let transformer = Some(Transformer { function, gives });
            self.stage.environment.amend(name, false, |entry| entry.transformer = transformer);
        }
        keys.insert(0, (key.into(), function));
        Ok(setenv(name_node, keys, span))
    }

    fn define_symbol(&mut self, definition: &[Node], span: Span) -> Expanded<Node> {
        let name = definition[0].expect_name()?;
        let expansion = definition.get(1).cloned().unwrap_or_else(|| Node::atom("nil", span));
        self.stage.environment.amend(name, false, |entry| entry.symbol = Some(expansion.clone()));
        Ok(setenv(definition[0].clone(), vec![("symbol".into(), quote(expansion))], span))
    }

    fn let_syntax(&mut self, word: Word, mut list: List, span: Span) -> Expanded<Node> {
        let definitions = list.items.remove(1);
        let definitions = &expect_list(&definitions, "a list of definitions")?.items;
        self.in_frame(|this| {
            if word == Word::LetSymbol {
                definitions
                    .chunks(2)
                    .try_for_each(|pair| this.define_symbol(pair, span).map(drop))?;
            } else {
                for definition in definitions {
                    let parts = expect_list(definition, "`(name parameters body...)`")?;
                    let parts = parts.items.iter().cloned();
                    this.expand(&mut Node::form(Word::DefineMacro, parts, definition.span))?;
                }
            }
            this.expand_body(list, span)
        })
    }
}

fn setenv(name: Node, keys: Vec<(Name, Node)>, span: Span) -> Node {
    List { items: vec![Node::word(Word::CoreSetenv, span), quote(name)], keys }.at(span)
}
