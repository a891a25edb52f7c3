//! The conversation with the host: running the user's macros, and answering `eval` and its kin.
//! `runtime/host.js` and `runtime/compiler.js` are the other end.

use std::path::Path;

use polylisp_dialect::{Failure, Fault, Json};
use polylisp_ir::{Expr, Imported, Kind, Module, Statement, Variables};
use polylisp_syntax::{Diagnostic, Name, Source, Span};

use crate::environment::{Head, Product, Transformer};
use crate::expand::{Expanded, Expander};
use crate::lower::{Target, quoted_marks};
use crate::modules::{import_form, import_path, is_dax};
use crate::names::escape;
use crate::node::{self, Node};
use crate::quotation::quasiquote;
use crate::stage::{UnitId, without_effects};
use crate::wire::{self, Decoder};
use crate::words::Word;

impl Expander<'_> {
    /// Calls a helper on the host. What it throws is blamed on `what`, at `span`.
    fn call(&mut self, helper: &str, request: Json, what: &str, span: Span) -> Expanded<Json> {
        let stale = self.stale_definitions();
        let message = Json::object([("request", request), ("stale", stale)]);
        let context = self.context;
        let mut refusal = None;
        let mut serve = |request: Json| {
            self.serve(&request).inspect_err(|failure| refusal = Some(failure.clone()))
        };
        let fault = match context.call(helper, message, Some(&mut serve)) {
            Ok(Json::Array(mut reply)) => {
                self.take_changes(reply.first().unwrap_or(&Json::Null));
                return Ok(reply.pop().unwrap_or_default());
            }
            Ok(_) => Fault::Broken(format!("{what} gave the compiler no answer")),
            Err(fault) => fault,
        };
        // A compile error inside the macro's own `macroexpand` or `eval` knows its place best.
        let is_placed = |failure: &Failure| match failure {
            Failure::Errors(errors) => errors.iter().all(|error| !error.span.is_none()),
            Failure::Fault(_) => true,
        };
        match (&fault, refusal.filter(is_placed)) {
            (Fault::Threw { report: Some(_), .. }, Some(refusal)) => Err(refusal),
            _ => Err(fault.blame(what, span)),
        }
    }

    fn stale_definitions(&mut self) -> Json {
        let mut stale = Vec::new();
        for (&id, unit) in &mut self.stage.units {
            stale.extend(unit.index().iter().map(|name| vec![id.into(), wire::text(name)].into()));
        }
        stale.into()
    }

    /// Runs an expanded form on the host. Gives its value as a form, if that is wanted.
    pub fn evaluate(&mut self, form: &Node, what: &str, is_wanted: bool) -> Expanded<Node> {
        let module = self.lower_staged(form, Target::Host, self.stage.current)?;
        let request = vec![self.context.chunk(module)?, is_wanted.into()];
        let value = self.call("$hostEvaluate", request.into(), what, form.span)?;
        Ok(Decoder::answering(form).decode(&value))
    }

    fn lower_staged(&self, form: &Node, target: Target, unit: Option<UnitId>) -> Expanded<Module> {
        self.lower(std::slice::from_ref(form), target, unit)
    }

    /// Calls a macro or special form with a list of arguments.
    pub fn transform(
        &mut self,
        name: &Name,
        with: Transformer,
        arguments: &Node,
    ) -> Expanded<Node> {
        let span = arguments.span;
        let request = vec![with.function.into(), wire::encode(arguments)].into();
        let decoder = Decoder::answering(arguments);
        if with.gives == Product::Form {
            let what = format!("the macro `{name}`");
            return Ok(decoder.decode(&self.call("$hostMacro", request, &what, span)?));
        }
        let what = format!("the special form `{name}`");
        let mut form = decoder.decode(&self.call("$hostSpecial", request, &what, span)?);
        if let Some(list) = form.as_list_mut() {
            self.fill_quoted_marks(&mut list.items)?;
            list.items.insert(0, Node::word(Word::CoreText, span));
            if with.gives == Product::StatementText {
                list.keys.push(("stmt".into(), Node::flag(span)));
            }
        }
        Ok(form)
    }

    /// Learns what the program has done with `setenv` and the read table.
    pub fn catch_up(&mut self) -> Expanded {
        self.call("$hostChanges", Json::Null, "the program", Span::NONE).map(drop)
    }

    /// Reads a source, with the program's read table if it has changed that.
    pub fn read(&mut self, source: &Source) -> Expanded<Vec<Node>> {
        if self.stage.has_custom_reader {
            return self.read_on_host(source, 0);
        }
        node::read(source).map_err(Failure::Errors)
    }

    pub fn read_on_host(&mut self, source: &Source, from: usize) -> Expanded<Vec<Node>> {
        let span = source.span_of(from, source.text().len());
        let request = vec![source.text()[from..].into(), span.start.into()];
        let reply = self.call("$hostRead", request.into(), "the reader", span)?;
        if let Some(message) = reply.get("error").as_str() {
            let start = reply.get("at").as_number().map_or(span.start, |start| start as u32);
            return Err(Diagnostic::error(Span { start, end: start }, message).into());
        }
        let mut forms = Decoder::new(span).decode(reply.get("forms"));
        Ok(forms.as_list_mut().map(std::mem::take).unwrap_or_default().items)
    }

    fn take_changes(&mut self, changes: &Json) {
        self.stage.has_custom_reader = *changes.get("reader") == Json::Bool(true);
        changes.get("bindings").items().iter().for_each(|binding| self.take_binding(binding));
    }

    fn take_binding(&mut self, binding: &Json) {
        let is_set = |key: &str| *binding.get(key) == Json::Bool(true);
        let name = Name::from(binding.get("name").as_str().unwrap_or_default());
        let function = |key: &str, gives: Product| {
            Some(Transformer { function: binding.get(key).as_number()? as u32, gives })
        };
        let text = if is_set("stmt") { Product::StatementText } else { Product::ExpressionText };
        let transformer = function("macro", Product::Form).or(function("special", text));
        let symbol = Some(Decoder::new(Span::NONE).decode(binding.get("symbol")));
        self.stage.environment.amend(&name, is_set("toplevel"), |entry| {
            entry.is_variable |= is_set("variable");
            if is_set("transforms") {
                entry.transformer = transformer;
            }
            if is_set("substitutes") {
                entry.symbol = symbol.filter(|symbol| !symbol.is_absent());
            }
        });
    }

    /// Answers a request, inside the frames that the program has added with `with-frame`.
    pub fn serve(&mut self, request: &Json) -> Expanded<Json> {
        if request.get("ask").as_str() == Some("library") {
            let open = Expr::helper("$open").call([]);
            return self.context.chunk(Module::of(Variables::default(), open));
        }
        self.take_changes(request.get("changes"));
        let frames = request.get("frames").items();
        for frame in frames {
            self.stage.environment.enter();
            frame.items().iter().for_each(|binding| self.take_binding(binding));
        }
        let answer = self.answer(request);
        frames.iter().for_each(|_| self.stage.environment.leave());
        answer
    }

    fn answer(&mut self, request: &Json) -> Expanded<Json> {
        let mut form = Decoder::new(Span::NONE).decode(request.get("form"));
        let text = request.get("text").as_str().unwrap_or_default();
        let number = request.get("number").as_number().unwrap_or_default();
        let context = self.context;
        match request.get("ask").as_str().unwrap_or_default() {
            "eval" => return context.chunk(self.compile(vec![form], Target::Host)?),
            "compile" => return Ok(self.compile_text(form, number != 0.0)?.into()),
            "load" => return context.chunk(self.compile_file(text, Target::Host)?),
            "compile-file" => {
                return Ok(context.print(self.compile_file(text, Target::FileText)?)?.into());
            }
            "show-file" => return Ok(self.show_file(text, number != 0.0)?.into()),
            "definition" => return self.definition(number as UnitId, &text.into()),
            "bound?" => {
                let environment = &self.stage.environment;
                let entry = environment.get(text);
                let is_known = entry.is_some_and(|entry| entry.is_variable || entry.is_syntax());
                return Ok((is_known || matches!(environment.head(text), Head::Builtin(_))).into());
            }
            "macroexpand" => self.expand(&mut form)?,
            "expand1" => self.expand_once(&mut form)?,
            "quasiexpand" if number >= 1.0 => form = quasiquote(form, number as usize),
            "quasiexpand" => expand_quasiquotes(&mut form),
            other => return Err(Fault::Broken(format!("unknown request `{other}`")).into()),
        }
        Ok(wire::encode(&form))
    }

    fn compile_text(&mut self, form: Node, is_statement: bool) -> Expanded<String> {
        // The emitter prints only statements, so an expression is cut out of a call.
        const WRAPPER: &str = "$expression";
        let mut module = self.compile(vec![form], Target::Text)?;
        let is_expression = |last: &&mut Statement| {
            !is_statement
                && !matches!(
                    last.expr.kind,
                    Kind::Assign(..)
                        | Kind::Loop(_)
                        | Kind::Return(_)
                        | Kind::Throw(_)
                        | Kind::RawStatement(_)
                )
        };
        let Some(last) = module.body.last_mut().filter(is_expression) else {
            let text = self.context.print(module)?;
            return Ok(if is_statement { text } else { text.trim_end_matches([';', '\n']).into() });
        };
        last.expr = Expr::global(WRAPPER).call([last.expr.take()]);
        let text = self.context.print(module)?;
        let inside = text.strip_prefix(WRAPPER).and_then(|call| call[1..].strip_suffix(");\n"));
        Ok(inside.map_or_else(|| text.replace(WRAPPER, ""), str::to_owned))
    }

    /// A special form may put a list's code in a string. No variable matters there, so it is text.
    fn fill_quoted_marks(&mut self, text_and_parts: &mut [Node]) -> Expanded {
        let Some((text, parts)) = text_and_parts.split_first_mut() else { return Ok(()) };
        let mut filled = text.as_str().unwrap_or_default().to_owned();
        for (range, index) in quoted_marks(&filled).into_iter().rev() {
            let code = self.compile_text(parts.get(index).cloned().unwrap_or_default(), false)?;
            let literal = escape(code.trim_end());
            filled.replace_range(range, &literal[1..literal.len() - 1].replace('\'', "\\'"));
        }
        *text = Node::atom(filled, text.span);
        Ok(())
    }

    fn compile_file(&mut self, path: &str, target: Target) -> Expanded<Module> {
        let source = self.context.load(Path::new(path), Span::NONE)?;
        let forms = self.read(&source)?;
        self.compile(forms, target)
    }

    /// A file's forms as source text, one to a line.
    fn show_file(&mut self, path: &str, is_expanded: bool) -> Expanded<String> {
        let source = self.context.load(Path::new(path), Span::NONE)?;
        let mut forms = self.read(&source)?;
        if is_expanded {
            let unit = self.expand_unit(forms).map_err(|failure| self.stage.explain(failure))?;
            forms = self.stage.units.remove(&unit).unwrap_or_default().forms;
        }
        Ok(forms.iter().map(|form| format!("{form}\n")).collect())
    }

    /// Tells the host how to get a top-level name of a unit, or `null` if it is not one.
    fn definition(&mut self, id: UnitId, name: &Name) -> Expanded<Json> {
        let Some(unit) = self.stage.units.get_mut(&id) else { return Ok(Json::Null) };
        unit.asked.insert(name.clone());
        let Some(&index) = unit.definitions.get(name) else { return Ok(Json::Null) };
        let form = without_effects(&unit.forms[index]);
        if let Some((Word::Import, arguments)) = form.as_form() {
            return self.imported_definition(arguments, name, form.span);
        }
        if !unit.given.insert(index) {
            return Ok(Json::Null);
        }
        let module = self.lower_staged(&form, Target::Definition, Some(id))?;
        Ok(Json::object([("chunk", self.context.chunk(module)?)]))
    }

    fn imported_definition(&mut self, arguments: &[Node], name: &Name, at: Span) -> Expanded<Json> {
        let import = import_form(arguments, at)?;
        let theirs = match import.bindings.iter().find(|(_, ours, _)| ours == name) {
            Some((Imported::Name(theirs), ..)) => theirs.clone().into(),
            _ => Json::Null,
        };
        let Some(path) = import_path(&import, self.context) else {
            return Ok(Json::object([("package", import.specifier.into()), ("name", theirs)]));
        };
        if is_dax(&path)
            && theirs != Json::Null
            && let Some(library) = self.library(&path, import.specifier_span)?
        {
            self.stage.units.entry(library.unit).or_default().index();
            return Ok(Json::object([("unit", library.unit.into()), ("name", theirs)]));
        }
        Err(Diagnostic::error(at, format!("a macro uses `{name}`, which exists only at run time"))
            .note("of a file's imports, macros can use the names that come from Dax files")
            .into())
    }
}

fn expand_quasiquotes(form: &mut Node) {
    let (is_quote, is_template) = (form.head() == Some("quote"), form.head() == Some("quasiquote"));
    let Some(list) = form.as_list_mut().filter(|_| !is_quote) else { return };
    if is_template && list.items.len() > 1 {
        *form = quasiquote(list.items[1].take(), 1);
    } else {
        list.items.iter_mut().for_each(expand_quasiquotes);
        list.keys.iter_mut().for_each(|(_, value)| expand_quasiquotes(value));
    }
}
