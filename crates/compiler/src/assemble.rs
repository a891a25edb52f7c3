//! Prints a compiled file in an output format, with its runtime.

use polylisp_dialect::{Dialect, Failure, Fault, Language};
use polylisp_emit::{Emitter, Layout, MOST_ARGUMENTS, Needs, Printed, Printer};
use polylisp_ir::{Expr, Statement};
use polylisp_syntax::{Diagnostic, Name, Span, Text};

use crate::link::{Linked, Runtime};
use crate::paths::as_url;
use crate::unit::{Unit, camel_case};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Esm,
    Cjs,
    /// One function that is called at once, for a `<script>` element.
    Iife,
    /// As `Cjs`, but a browser that loads it sees the top-level variables as globals.
    Script,
}

/// Where a module's helpers come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Its own copy. A module that needs the compiler uses the bridge all the same, and gets that
    /// from the npm package if it is not there.
    Inline,
    /// As `Inline`, for a program that has the bridge if it needs it.
    Connected,
    /// The running program's one copy.
    Bridge,
    /// The file at this specifier, which [`Output::shared_runtime`] gives.
    File(String),
    /// The object that a variable of the surrounding code holds.
    Table(Name),
}

#[derive(Clone, Debug)]
pub struct Target {
    pub format: Format,
    pub linkage: Linkage,
    /// Show the source in comments, if the language does that.
    pub annotate: bool,
}

pub struct Output {
    pub printed: Printed,
    /// The helpers that the module itself names, sorted.
    pub helpers: Vec<Name>,
    /// It calls the compiler as it runs.
    pub needs_compiler: bool,
    /// It must run where the bridge is connected.
    pub uses_bridge: bool,
}

/// The variables that Node gives a CommonJS module.
const COMMON_JS_NAMES: [&str; 5] = ["exports", "require", "module", "__filename", "__dirname"];

/// What the code that is printed before a module needs of it.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// Names that the module's own variables must not hide.
    pub globals: Vec<Name>,
    pub awaits: Option<Span>,
    pub needs_compiler: bool,
}

/// How a module gets its helpers.
pub(crate) struct Link {
    pub text: String,
    pub reserved: Vec<Name>,
    pub helpers: Vec<Name>,
    pub needs_compiler: bool,
    pub uses_bridge: bool,
}

pub(crate) fn sorted_helpers(needs: &Needs) -> Vec<Name> {
    let mut helpers: Vec<Name> = needs.helpers.iter().cloned().collect();
    helpers.sort();
    helpers
}

pub(crate) fn reach(language: &'static Language, helpers: &[Name]) -> Result<Linked, Fault> {
    Runtime::of(language).reach(helpers.iter().map(Name::as_str), &|_| false).map_err(Fault::Broken)
}

pub(crate) fn quoted(text: &str) -> String {
    let mut literal = String::new();
    Text::from(text).write_quoted(&mut literal);
    literal
}

/// `{ $a, $b }`, over several lines if it is long.
pub(crate) fn braced<T: AsRef<str>>(names: &[T]) -> String {
    const ON_ONE_LINE: usize = 6;
    let line = |names: &[T]| names.iter().map(T::as_ref).collect::<Vec<_>>().join(", ");
    if names.len() <= ON_ONE_LINE {
        return format!("{{ {} }}", line(names));
    }
    let lines: String =
        names.chunks(ON_ONE_LINE).map(|names| format!("  {},\n", line(names))).collect();
    format!("{{\n{lines}}}")
}

impl Link {
    pub fn new(
        language: &'static Language,
        helpers: Vec<Name>,
        linkage: &Linkage,
        format: Format,
    ) -> Result<Link, Fault> {
        let linked = reach(language, &helpers)?;
        let needs_compiler = linked.needs_compiler();
        let is_own = matches!(linkage, Linkage::Inline | Linkage::Connected);
        let linkage = if needs_compiler && is_own { &Linkage::Bridge } else { linkage };
        let names = braced(&helpers);
        let (text, reserved) = match linkage {
            _ if helpers.is_empty() => (String::new(), Vec::new()),
            Linkage::Inline | Linkage::Connected => (linked.text(), linked.reserved()),
            Linkage::Bridge => {
                let gate = reach(language, &["$link".into()])?;
                let list = helpers.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
                let call = format!("$link({}, [{list}])", quoted(language.name));
                (format!("{}const {names} = {call};\n", gate.text()), gate.reserved())
            }
            Linkage::File(specifier) if format == Format::Esm => {
                (format!("import {names} from {};\n", quoted(specifier)), Vec::new())
            }
            Linkage::File(specifier) => {
                (format!("const {names} = require({});\n", quoted(specifier)), Vec::new())
            }
            Linkage::Table(table) => (format!("const {names} = {table};\n"), vec![table.clone()]),
        };
        let uses_bridge = *linkage == Linkage::Bridge && !helpers.is_empty();
        Ok(Link { text, reserved, helpers, needs_compiler, uses_bridge })
    }
}

/// Gets the compiler from the npm package, unless `polylisp run` has brought its own.
fn connection(format: Format) -> String {
    let package = match format {
        Format::Esm => "(await import(\"polylisp\"))",
        Format::Cjs => "require(\"polylisp\")",
        Format::Iife | Format::Script => return String::new(),
    };
    format!("if (!globalThis[Symbol.for(\"polylisp\")]) {package}.connect();\n")
}

/// Declares those of CommonJS's variables that an ES module uses.
pub(crate) fn common_js_shims(uses: impl Fn(&str) -> bool, reserved: &mut Vec<Name>) -> String {
    let shims = [
        (
            "require",
            "import { createRequire } from \"node:module\";\nconst require = createRequire(import.meta.url);\n",
        ),
        ("__filename", "const __filename = import.meta.filename;\n"),
        ("__dirname", "const __dirname = import.meta.dirname;\n"),
        ("module", "const module = { exports: {} };\n"),
        ("exports", "let exports = module.exports;\n"),
    ];
    let is_needed = |name: &str| uses(name) || (name == "module" && uses("exports"));
    let needed = shims.into_iter().filter(|(name, _)| is_needed(name));
    reserved.extend(needed.clone().map(|(name, _)| Name::from(name)));
    if uses("require") {
        reserved.push("createRequire".into());
    }
    needed.map(|(_, text)| text).collect()
}

impl Unit {
    pub fn print(mut self, target: &Target) -> Result<Output, Failure> {
        self.fit_imports(target.format);
        self.print_after(target, Surroundings::default(), |_| {})
    }

    /// Turns imports into calls of `require`, for a format that has no `import`.
    pub(crate) fn fit_imports(&mut self, format: Format) {
        if format == Format::Esm {
            for import in self.module.imports.iter_mut().filter(|_| self.is_for_an_engine) {
                import.specifier = Text::from_stored(as_url(import.specifier.as_str()));
            }
            return;
        }
        let mut position = 0;
        self.lower_imports(|module, specifier, span| {
            let stem =
                specifier.as_str().rsplit('/').next().and_then(|file| file.split('.').next());
            let namespace = module.variables.temporary(&camel_case(stem.unwrap_or("module")));
            let loaded = Expr::global("require").call([Expr::text(specifier.clone())]).at(span);
            module.body.insert(
                position,
                Statement { expr: Expr::bind(namespace, loaded), form: Span::NONE },
            );
            position += 1;
            namespace.into()
        });
    }

    /// Prints the module after what `before` prints.
    pub(crate) fn print_after(
        mut self,
        target: &Target,
        around: Surroundings,
        before: impl FnOnce(&mut Printer),
    ) -> Result<Output, Failure> {
        let (format, is_script) = (target.format, self.is_script());
        let has_exports = !self.module.exports.is_empty();
        match format {
            Format::Esm if is_script => self.export_common_js(),
            Format::Esm => {}
            Format::Cjs | Format::Script => self.lower_exports(&Expr::global("exports")),
            Format::Iife if has_exports => self.export_as_global(),
            Format::Iife => {}
        }
        let start = self.source.span_of(0, 0);
        let annotations = (target.annotate && self.module.annotated).then_some(self.source);
        let emitter = Emitter::new(self.module);
        let needs = emitter.needs();
        if let Some(span) = needs.too_wide_call {
            let message = format!("a call may have at most {MOST_ARGUMENTS} arguments");
            return Err(Diagnostic::error(span.or(start), message).help("pass one list").into());
        }
        let mut link =
            Link::new(self.dialect.language(), sorted_helpers(needs), &target.linkage, format)?;
        link.reserved.extend(around.globals);

        let mut printer = Printer::default();
        let mut shims = String::new();
        let awaits = needs.top_level_await.or(around.awaits);
        if format == Format::Esm {
            let in_runtime = |name: &str| link.reserved.iter().any(|it| it == name);
            let mut declared = Vec::new();
            shims = common_js_shims(
                |name| needs.globals.contains(name) || in_runtime(name),
                &mut declared,
            );
            link.reserved.extend(declared);
        } else if let (Some(span), true) = (awaits, has_exports && format != Format::Iife) {
            let error = Diagnostic::error(
                span.or(start),
                "a CommonJS module cannot export after `await` at top level",
            );
            return Err(error
                .help("use `import` rather than `require`, and build with `--format esm`")
                .into());
        } else if format == Format::Cjs {
            link.reserved.extend(COMMON_JS_NAMES.map(Name::from));
        }
        let is_wrapped = format == Format::Iife || (format != Format::Esm && awaits.is_some());
        if is_wrapped {
            printer.lines(match (awaits, format) {
                // `polylisp run` waits for what a main module returns.
                (Some(_), Format::Cjs) => "return (async () => {",
                (Some(_), _) => "(async () => {",
                (None, _) => "(() => {",
            });
            printer.indent();
        }
        if format != Format::Esm && !is_script {
            printer.lines("\"use strict\";");
        }
        printer.lines(&shims);
        if around.needs_compiler || (link.needs_compiler && target.linkage == Linkage::Inline) {
            printer.lines(&connection(format));
        }
        before(&mut printer);
        let layout = Layout {
            preamble: &link.text,
            reserved: link.reserved,
            declares_globals: format == Format::Script && !is_wrapped,
            in_block: false,
            annotations,
        };
        emitter.print(layout, &mut printer);
        if is_wrapped {
            printer.dedent();
            printer.lines("})();");
        }
        let Link { helpers, needs_compiler, uses_bridge, .. } = link;
        Ok(Output { printed: printer.finish(), helpers, needs_compiler, uses_bridge })
    }

    /// Puts the exports in a global object that is named after the file.
    fn export_as_global(&mut self) {
        let stem = self.source.path().file_stem().unwrap_or_default().to_string_lossy();
        let object = self.module.variables.temporary("exported");
        let global = Expr::global("globalThis").property(camel_case(&stem));
        let made = Expr::bind(object, global.assign(polylisp_ir::Kind::Object(Vec::new()).into()));
        self.module.body.insert(0, Statement { expr: made, form: Span::NONE });
        self.lower_exports(&object.into());
    }
}

impl Output {
    /// An ES module with every helper of a language, for a bundler to drop what is not reached.
    pub fn whole_runtime(dialect: &dyn Dialect) -> String {
        let export = |text: &str| match text.strip_suffix(';').and_then(|it| it.split_once(" =")) {
            Some((head, value)) if head.starts_with("const ") => {
                format!("export {head} = /* @__PURE__ */ (() => ({value}))();\n")
            }
            _ => format!("export {text}\n"),
        };
        Runtime::of(dialect.language()).texts().map(export).collect()
    }

    /// The file behind [`Linkage::File`], for modules that together name `helpers`.
    pub fn shared_runtime(
        dialect: &dyn Dialect,
        helpers: Vec<Name>,
        format: Format,
    ) -> Result<Output, Fault> {
        let link = Link::new(dialect.language(), helpers, &Linkage::Inline, format)?;
        let Link { text, mut reserved, helpers, needs_compiler, uses_bridge } = link;
        let text = if needs_compiler { connection(format) + &text } else { text };
        let names = braced(&helpers);
        let code = if format == Format::Esm {
            let uses_require = reserved.iter().any(|name| name == "require");
            let shims = common_js_shims(|name| uses_require && name == "require", &mut reserved);
            format!("{shims}{text}export {names};\n")
        } else {
            format!("\"use strict\";\n\n{text}module.exports = {names};\n")
        };
        Ok(Output {
            printed: Printed { code, ..Printed::default() },
            helpers,
            needs_compiler,
            uses_bridge,
        })
    }
}
