//! What a dialect is given to work with: the driver's [`Context`].

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use polylisp_dialect::{Context, Dialect, Failure, Fault, Json, Serve, Session, Settings};
use polylisp_emit::{Emitter, Layout, Printer};
use polylisp_ir::{Expr, Interface, Module, Statement, passes};
use polylisp_syntax::{Diagnostic, Source, Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assemble::{braced, reach, sorted_helpers};
use crate::link::Runtime;
use crate::{Compiler, Host, Script, dialect_named, read_reply};

/// What the compiler remembers about one host.
#[derive(Default)]
pub(crate) struct Realm {
    sessions: RefCell<FxHashMap<&'static str, Rc<dyn Session>>>,
    /// A fault that ends the program arose in a request, where it could only be thrown.
    fatal: RefCell<Option<Fault>>,
}

impl Realm {
    pub fn session(&self, dialect: &'static dyn Dialect) -> Rc<dyn Session> {
        self.sessions
            .borrow_mut()
            .entry(dialect.language().name)
            .or_insert_with(|| dialect.open())
            .clone()
    }
}

/// One dialect at work with one host.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    compiler: &'a Compiler,
    dialect: &'static dyn Dialect,
    /// `None` while a file is compiled, when the host is the compiler's own.
    program: Option<&'a dyn Host>,
}

/// Answers a `send` of the bridge. `asking` has the first say for its own dialect.
pub(crate) fn answer(
    compiler: &Compiler,
    program: Option<&dyn Host>,
    request: &str,
    asking: Option<(&str, Serve)>,
) -> String {
    let Some(Json::Array(mut parts)) = Json::parse(request) else {
        return Json::object([("error", "the form is nested too deeply".into())]).to_string();
    };
    let Some(dialect) = parts.get(1).and_then(Json::as_str).and_then(dialect_named) else {
        return Json::object([("error", "the request names no language".into())]).to_string();
    };
    let place = Place { compiler, dialect, program };
    let result = match (&parts[..], asking) {
        ([verb, _, missing, linked], _) if verb.as_str() == Some("link") => {
            place.link(missing, linked)
        }
        (_, Some((language, serve))) if language == dialect.language().name => {
            serve(parts.pop().unwrap_or_default())
        }
        _ => place.realm().session(dialect).serve(parts.pop().unwrap_or_default(), &place),
    };
    match result {
        Ok(value) => Json::object([("value", value)]).to_string(),
        Err(failure) => place.refusal(failure).to_string(),
    }
}

impl<'a> Place<'a> {
    pub fn compiling(compiler: &'a Compiler, dialect: &'static dyn Dialect) -> Place<'a> {
        Place { compiler, dialect, program: None }
    }

    pub fn running(
        compiler: &'a Compiler,
        dialect: &'static dyn Dialect,
        host: &'a dyn Host,
    ) -> Place<'a> {
        Place { compiler, dialect, program: Some(host) }
    }

    fn realm(&self) -> &'a Realm {
        if self.program.is_some() { &self.compiler.program_realm } else { &self.compiler.own_realm }
    }

    fn host(&self) -> Result<&'a dyn Host, Fault> {
        let own = &self.compiler.own_host;
        match (self.program, own.get()) {
            (Some(host), _) => Ok(host),
            (None, Some(host)) => Ok(&**host),
            (None, None) => (self.compiler.start_host)().map(|host| &**own.get_or_init(|| host)),
        }
    }

    fn exchange(&self, message: Json, mut serve: Option<Serve>) -> Result<Json, Fault> {
        let language = self.dialect.language().name;
        let reply = self.host()?.exchange(&message.to_string(), &mut |request| {
            let asking = serve.as_mut().map(|serve| (language, &mut **serve as Serve));
            answer(self.compiler, self.program, request, asking)
        });
        self.realm().fatal.take().map_or(Ok(()), Err)?;
        read_reply(&reply?)
    }

    /// The reply that makes the bridge throw.
    fn refusal(&self, failure: Failure) -> Json {
        let (message, report) = match failure {
            Failure::Errors(errors) => {
                let placed = errors.iter().filter(|error| !error.span.is_none());
                let report: String =
                    placed.map(|error| self.compiler.render(error, false)).collect();
                (errors[0].message.clone(), (!report.is_empty()).then_some(report))
            }
            Failure::Fault(fault) => match *fault {
                Fault::Threw { message, report, .. } => (message, report),
                fault @ (Fault::TooSlow | Fault::Broken(_)) => (fault.to_string(), None),
                fault => (self.realm().fatal.borrow_mut().insert(fault).to_string(), None),
            },
        };
        Json::object([("error", message.into()), ("report", report.map_or(Json::Null, Json::from))])
    }

    /// A function from the helpers that the host has to those that it lacks.
    fn link(&self, missing: &Json, linked: &Json) -> Result<Json, Failure> {
        let language = self.dialect.language();
        let linked: FxHashSet<&str> = linked.items().iter().filter_map(Json::as_str).collect();
        let missing = missing.items().iter().filter_map(Json::as_str);
        let added = Runtime::of(language)
            .reach(missing, &|name| linked.contains(name))
            .map_err(Fault::Broken)?;
        let mut used: Vec<&str> =
            added.0.iter().flat_map(|it| it.helpers()).filter(|it| linked.contains(it)).collect();
        used.sort_unstable();
        used.dedup();
        let (used, text, names) =
            (braced(&used), added.text(), braced(&added.names().collect::<Vec<_>>()));
        let code = format!(
            "(function ($linked) {{\n\"use strict\";\nconst {used} = $linked;\n{text}return {names};\n}})"
        );
        Ok(Json::object([
            ("name", format!("polylisp:runtime/{}", language.name).into()),
            ("code", code.into()),
        ]))
    }

    /// The chunk of a module, and whether it awaits.
    fn make_chunk(&self, mut module: Module) -> (Json, bool) {
        passes::loop_self_calls(&mut module);
        if let Some(last) = module.body.last_mut() {
            last.expr = last.expr.take().returned();
        }
        let parameters = module.parameters.iter().enumerate().map(|(index, &var)| Statement {
            expr: Expr::bind(var, Expr::global("$parameters").member(index.into())),
            form: Span::NONE,
        });
        module.body.splice(..0, parameters);
        let strictness = if module.interface == Interface::Module { "\"use strict\";" } else { "" };

        let emitter = Emitter::new(module);
        let helpers = sorted_helpers(emitter.needs());
        let awaits = emitter.needs().top_level_await.is_some();
        let mut printer = Printer::default();
        let start = if awaits { "async " } else { "" };
        printer.lines(&format!("({start}function ($linked, $parameters) {{{strictness}"));
        let preamble = if helpers.is_empty() {
            String::new()
        } else {
            format!("const {} = $linked;", braced(&helpers))
        };
        let reserved = vec!["$linked".into(), "$parameters".into()];
        emitter.print(Layout { preamble: &preamble, reserved, ..Layout::default() }, &mut printer);
        printer.lines("})");
        let printed = printer.finish();

        let number = self.compiler.chunks.replace(self.compiler.chunks.get() + 1);
        let name = format!("polylisp:chunk/{number}");
        let chunk = Json::object([
            ("name", name.as_str().into()),
            ("language", self.dialect.language().name.into()),
            ("helpers", Json::Array(helpers.iter().map(|helper| helper.as_str().into()).collect())),
            ("code", printed.code.as_str().into()),
        ]);
        if self.program.is_some() && !printed.marks.is_empty() {
            self.compiler.scripts.borrow_mut().insert(name, Rc::new(Script::new(printed)));
        }
        (chunk, awaits)
    }
}

impl Context for Place<'_> {
    fn settings(&self) -> &Settings {
        &self.compiler.settings
    }

    fn sources(&self) -> &Sources {
        &self.compiler.sources
    }

    fn load(&self, path: &Path, wanted_at: Span) -> Result<Rc<Source>, Diagnostic> {
        self.compiler.load(path, wanted_at)
    }

    fn warn(&self, warning: Diagnostic) {
        if self.program.is_none() {
            self.compiler.warnings.borrow_mut().push(warning);
        }
    }

    fn run(&self, module: Module, serve: Option<Serve>) -> Result<(), Fault> {
        let (chunk, awaits) = self.make_chunk(module);
        self.exchange(Json::object([("chunk", chunk), ("awaits", awaits.into())]), serve).map(drop)
    }

    fn call(&self, helper: &str, argument: Json, serve: Option<Serve>) -> Result<Json, Fault> {
        let language = self.dialect.language().name.into();
        self.exchange(
            Json::object([
                ("language", language),
                ("helper", helper.into()),
                ("argument", argument),
            ]),
            serve,
        )
    }

    fn chunk(&self, module: Module) -> Result<Json, Failure> {
        Ok(self.make_chunk(module).0)
    }

    fn print_estree(&self, node: &Json) -> Result<String, Diagnostic> {
        crate::estree::render(node).map_err(|message| Diagnostic::error(Span::NONE, message))
    }

    fn print(&self, mut module: Module) -> Result<String, Failure> {
        passes::loop_self_calls(&mut module);
        let emitter = Emitter::new(module);
        let linked = reach(self.dialect.language(), &sorted_helpers(emitter.needs()))?;
        let (preamble, reserved) = (&linked.text(), linked.reserved());
        let mut printer = Printer::default();
        emitter.print(
            Layout { preamble, reserved, declares_globals: true, ..Layout::default() },
            &mut printer,
        );
        Ok(printer.finish().code)
    }
}
