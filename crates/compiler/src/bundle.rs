//! Joins a file and all the Lisp files that it uses into one output. Each of the others becomes a
//! block that fills a namespace object or, if it is `require`d, a function that runs it once.

use std::path::{Path, PathBuf};

use polylisp_dialect::{Failure, Language};
use polylisp_emit::{Emitter, Layout, Printer, is_identifier};
use polylisp_ir::{Expr, Kind};
use polylisp_syntax::{Diagnostic, Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assemble::{Link, Surroundings, braced, common_js_shims, quoted, sorted_helpers};
use crate::paths::{as_url, is_relative, resolve};
use crate::unit::camel_case;
use crate::{Compiler, Format, Linkage, Output, Target, Unit, dialect_for};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Import,
    Require,
}

/// The variable that stands for a file, and the names that the file exports.
type Known = (Name, Option<Vec<String>>);

struct Bundler<'a> {
    compiler: &'a Compiler,
    format: Format,
    redirect: &'a dyn Fn(&Path) -> String,
    files: FxHashMap<(PathBuf, Use), Known>,
    /// Each after those that it uses.
    members: Vec<(Name, Use, Unit)>,
    /// JavaScript modules, which stay outside.
    foreign: Vec<(Name, String)>,
    names: FxHashSet<Name>,
}

impl Compiler {
    /// Prints `entry` with the Lisp files that it uses. `redirect` gives the specifier by which the
    /// output reaches a JavaScript file.
    pub fn bundle(
        &self,
        mut entry: Unit,
        format: Format,
        redirect: &dyn Fn(&Path) -> String,
    ) -> Result<Output, Failure> {
        let mut bundler = Bundler {
            compiler: self,
            format,
            redirect,
            files: FxHashMap::default(),
            members: Vec::new(),
            foreign: Vec::new(),
            names: FxHashSet::default(),
        };
        let path = resolve(Path::new(""), &entry.source.path().to_string_lossy());
        let own = bundler.fresh_name(&path);
        bundler.files.insert((path, Use::Import), (own.clone(), entry.export_names()));
        let has_members =
            entry.imports().iter().any(|import| import.lisp_file(&entry.source).is_some());
        if has_members || format == Format::Iife {
            bundler.link_imports(&mut entry)?;
        } else {
            entry.redirect_imports("", redirect);
            entry.fit_imports(format);
        }
        bundler.link_requires(&mut entry)?;
        bundler.print(entry, own)
    }
}

impl Bundler<'_> {
    fn fresh_name(&mut self, path: &Path) -> Name {
        let stem = camel_case(&path.file_stem().unwrap_or_default().to_string_lossy());
        let stem = if is_identifier(&stem) { &stem } else { "module" };
        let mut candidates =
            [String::new()].into_iter().chain((2..).map(|number| number.to_string()));
        let is_new = |suffix| {
            Some(Name::from(format!("{stem}Module{suffix}$")))
                .filter(|name| self.names.insert(name.clone()))
        };
        candidates.find_map(is_new).unwrap_or_default()
    }

    fn outside(&self, importer: &Path, specifier: &str) -> String {
        if is_relative(specifier) {
            (self.redirect)(&resolve(importer, specifier))
        } else {
            specifier.to_owned()
        }
    }

    fn member(
        &mut self,
        path: PathBuf,
        how: Use,
        wanted_at: Span,
    ) -> Result<(Name, Option<Vec<String>>), Failure> {
        if let Some(known) = self.files.get(&(path.clone(), how)) {
            return Ok(known.clone());
        }
        let dialect = dialect_for(&path).unwrap_or(crate::dialects()[0]);
        let mut unit = self.compiler.compile(dialect, &self.compiler.load(&path, wanted_at)?)?;
        let known = (self.fresh_name(&path), unit.export_names());
        self.files.insert((path, how), known.clone());
        self.link_imports(&mut unit)?;
        self.link_requires(&mut unit)?;
        self.members.push((known.0.clone(), how, unit));
        Ok(known)
    }

    fn link_imports(&mut self, unit: &mut Unit) -> Result<(), Failure> {
        let mut namespaces = Vec::new();
        for import in unit.imports() {
            namespaces.push(match import.lisp_file(&unit.source) {
                Some(path) => {
                    let (name, exports) = self.member(path, Use::Import, import.span)?;
                    Failure::check(import.missing_from(exports.as_deref()))?;
                    name
                }
                None if self.format == Format::Iife => {
                    let error =
                        Diagnostic::error(import.span, "an IIFE cannot import JavaScript modules");
                    return Err(error
                        .help("build with `--format esm`, and bundle that with esbuild or Vite")
                        .into());
                }
                None => {
                    let name = self.fresh_name(Path::new(&import.specifier));
                    self.foreign
                        .push((name.clone(), self.outside(unit.source.path(), &import.specifier)));
                    name
                }
            });
        }
        let mut namespaces = namespaces.into_iter();
        unit.lower_imports(|_, _, _| Expr::global(namespaces.next().unwrap_or_default()));
        Ok(())
    }

    /// Follows each `require` of a literal, relative path.
    fn link_requires(&mut self, unit: &mut Unit) -> Result<(), Failure> {
        let mut outcome = Ok(());
        unit.each_required_file(&mut |path, is_companion, call| {
            if !is_companion {
                return call.kind =
                    Expr::global("require").call([Expr::text((self.redirect)(path))]).kind;
            }
            match self.member(path.to_owned(), Use::Require, call.span) {
                Ok((loader, _)) => call.kind = Expr::global(loader).call([]).kind,
                Err(failure) => outcome = Err(failure),
            }
        });
        outcome
    }

    /// The dialects that must share one runtime, with all the helpers that their modules name.
    fn shared_runtimes(&mut self, entry: &mut Unit) -> Vec<(&'static Language, Vec<Name>)> {
        let mut units: Vec<&mut Unit> =
            self.members.iter_mut().map(|member| &mut member.2).chain([entry]).collect();
        let mut shared = Vec::new();
        for language in
            crate::dialects().iter().map(|it| it.language()).filter(|it| it.shares_state)
        {
            let own = |unit: &&mut &mut Unit| unit.dialect.language().name == language.name;
            if units.iter_mut().filter(own).count() < 2 {
                continue;
            }
            let mut helpers = Vec::new();
            for unit in units.iter_mut().filter(own) {
                unit.rewrite(&mut |expr| {
                    if let Kind::Helper(name) = &expr.kind {
                        helpers.push(name.clone());
                    }
                });
            }
            helpers.sort();
            helpers.dedup();
            shared.push((language, helpers));
        }
        shared
    }

    fn print(mut self, mut entry: Unit, own: Name) -> Result<Output, Failure> {
        let format = self.format;
        let shared = self.shared_runtimes(&mut entry);
        let table = |language: &Language| Name::from(format!("{}Runtime$", language.name));
        let linkage = |unit: &Unit| match shared
            .iter()
            .find(|(it, _)| it.name == unit.dialect.language().name)
        {
            Some((language, _)) => Linkage::Table(table(language)),
            None => Linkage::Inline,
        };

        let mut around = Surroundings::default();
        let mut head = String::new();
        for (name, specifier) in &self.foreign {
            head += &match format {
                Format::Esm => format!("import * as {name} from {};\n", quoted(&as_url(specifier))),
                _ => format!("const {name} = require({});\n", quoted(specifier)),
            };
        }
        let mut blocks = Vec::new();
        for (language, helpers) in &shared {
            let link = Link::new(language, helpers.clone(), &Linkage::Inline, format)?;
            let name = table(language);
            head += &format!("const {name} = {{}};\n");
            let close = format!("Object.assign({name}, {});", braced(&link.helpers));
            around.globals.push(name);
            blocks.push(Block { open: "{".into(), link, code: None, close });
        }
        for (name, how, unit) in self.members {
            let linkage = linkage(&unit);
            let block = Block::of(unit, &name, how, &linkage, format, &mut around)?;
            head += &match how {
                Use::Import => format!("const {name} = {{}};\n"),
                Use::Require => format!("let {name}state;\n"),
            };
            blocks.push(block);
        }
        if around.globals.contains(&own) {
            head += &format!("const {own} = {{}};\n");
            let exports = entry.module.exports.clone();
            entry.lower_exports(&Expr::global(own));
            entry.module.exports = exports;
        }
        around.globals.extend(self.names);
        around.globals.extend(blocks.iter().flat_map(|block| {
            block.link.reserved.iter().filter(|name| !name.starts_with('$')).cloned()
        }));

        let needs_compiler = blocks.iter().any(|block| block.link.needs_compiler);
        around.needs_compiler = needs_compiler;
        let target = Target { format, linkage: linkage(&entry), annotate: true };
        let output = entry.print_after(&target, around, |printer| {
            printer.lines(&head);
            blocks.into_iter().for_each(|block| block.print(printer));
        })?;
        Ok(Output { needs_compiler: needs_compiler || output.needs_compiler, ..output })
    }
}

/// A member, or a shared runtime, between braces.
struct Block {
    open: String,
    link: Link,
    code: Option<(Emitter, Layout<'static>)>,
    close: String,
}

impl Block {
    fn of(
        mut unit: Unit,
        name: &Name,
        how: Use,
        linkage: &Linkage,
        format: Format,
        around: &mut Surroundings,
    ) -> Result<Block, Failure> {
        if how == Use::Import && unit.is_script() {
            unit.export_common_js();
        }
        unit.lower_exports(&Expr::global(if how == Use::Import {
            name.as_str()
        } else {
            "exports"
        }));
        let annotations = unit.module.annotated.then_some(unit.source);
        let emitter = Emitter::new(unit.module);
        let needs = emitter.needs();
        let mut link = Link::new(unit.dialect.language(), sorted_helpers(needs), linkage, format)?;
        let is_private = |name: &str| name == "module" || name == "exports";
        around.globals.extend(needs.globals.iter().filter(|name| !is_private(name)).cloned());
        let mut reserved = link.reserved.clone();
        let (open, close) = match (how, needs.top_level_await) {
            (Use::Import, awaits) => {
                around.awaits = around.awaits.or(awaits);
                let uses = |name: &str| is_private(name) && needs.globals.contains(name);
                link.text.insert_str(0, &common_js_shims(uses, &mut reserved));
                ("{".into(), String::new())
            }
            (Use::Require, None) => {
                reserved.extend(["module".into(), "exports".into()]);
                let state = format!("{name}state");
                link.text.insert_str(0, &format!(
                    "if ({state}) return {state}.exports;\nconst module = {state} = {{ exports: {{}} }};\nlet exports = module.exports;\n"
                ));
                (format!("function {name}() {{"), "return module.exports;".into())
            }
            (Use::Require, Some(span)) => {
                let error = Diagnostic::error(
                    span,
                    "a file that is bundled through `require` cannot `await` at top level",
                );
                return Err(error.help("use `import` rather than `require`").into());
            }
        };
        let layout =
            Layout { reserved, in_block: how == Use::Import, annotations, ..Layout::default() };
        Ok(Block { open, link, code: Some((emitter, layout)), close })
    }

    fn print(self, printer: &mut Printer) {
        printer.blank_line();
        printer.lines(&self.open);
        printer.indent();
        match self.code {
            Some((emitter, layout)) => {
                emitter.print(Layout { preamble: &self.link.text, ..layout }, printer)
            }
            None => printer.lines(&self.link.text),
        }
        printer.lines(&self.close);
        printer.dedent();
        printer.lines("}");
    }
}
