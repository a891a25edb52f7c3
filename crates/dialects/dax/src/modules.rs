//! The expander's part in `import` and `export`: macros pass between Dax files at compile time.

use std::path::{Component, Path, PathBuf};

use polylisp_dialect::{Context, ImportForm, parse_import};
use polylisp_ir::Imported;
use polylisp_syntax::{Diagnostic, Name, Source, Span};
use rustc_hash::FxHashMap;

use crate::environment::Entry;
use crate::expand::{Expanded, Expander};
use crate::node::{self, List, Node};
use crate::stage::UnitId;
use crate::words::Word;

/// What an imported Dax file offers at compile time.
#[derive(Clone)]
pub struct Library {
    pub unit: UnitId,
    syntax: FxHashMap<Name, Entry>,
}

pub fn import_form(arguments: &[Node], span: Span) -> Result<ImportForm, Diagnostic> {
    parse_import(&arguments.iter().map(Node::to_form).collect::<Result<Vec<_>, _>>()?, span)
}

pub fn imported_names(arguments: &[Node]) -> Vec<Name> {
    let bindings = import_form(arguments, Span::NONE).map(|import| import.bindings);
    bindings.unwrap_or_default().into_iter().map(|(_, name, _)| name).collect()
}

/// Removes `.` and `..`, so that one file has one name.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

pub fn is_dax(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "dax" || extension == "l")
}

/// Whether one of the names could be a macro of this file. If not, it need not be expanded.
fn may_offer_syntax(source: &Source, import: &ImportForm) -> bool {
    let signs = ["define-macro", "define-special", "define-symbol", "setenv", "import"];
    if !signs.iter().any(|sign| source.text().contains(sign)) {
        return false;
    }
    let forms = node::read(source).unwrap_or_default();
    let mut is_variable = FxHashMap::default();
    for form in &forms {
        let defined = form.as_list().and_then(|list| list.arguments().first()?.as_str());
        if let (Some(head), Some(name)) = (form.head(), defined)
            && head.starts_with("define")
        {
            *is_variable.entry(name).or_insert(true) &= matches!(head, "define" | "define-global");
        }
    }
    import.bindings.iter().any(|(imported, ..)| match imported {
        Imported::Name(name) => is_variable.get(name.as_str()) != Some(&true),
        Imported::Namespace => false,
    })
}

/// The file that an import names, unless it names a package.
pub fn import_path(import: &ImportForm, context: &dyn Context) -> Option<PathBuf> {
    let specifier = import.specifier.as_str();
    let importer = context.sources().find(import.specifier_span.start);
    let folder = importer.as_ref().and_then(|source| source.path().parent());
    let is_file = ["./", "../", "/"].iter().any(|start| specifier.starts_with(start));
    is_file.then(|| normalize(&folder.unwrap_or(Path::new("")).join(specifier)))
}

impl Expander<'_> {
    /// Binds the imported names, and takes those that are only macros out of the form.
    pub fn import(&mut self, list: &mut List, span: Span) -> Expanded {
        let import = import_form(list.arguments(), span)?;
        let mut syntax = FxHashMap::default();
        if let Some(path) = import_path(&import, self.context).filter(|path| is_dax(path))
            && let Ok(source) = self.context.load(&path, import.specifier_span)
            && may_offer_syntax(&source, &import)
            && let Some(library) = self.library(&path, import.specifier_span)?
        {
            syntax = library.syntax;
        }
        let mut stays = Vec::new();
        for (imported, name, _) in &import.bindings {
            let offered = match imported {
                Imported::Name(theirs) => syntax.get(theirs.as_str()),
                Imported::Namespace => None,
            };
            let is_variable = offered.is_none_or(|offered| offered.is_variable);
            stays.push(is_variable);
            self.stage.environment.amend(name, false, |entry| {
                entry.is_variable = is_variable;
                entry.is_imported = true;
                entry.transformer = offered.and_then(|offered| offered.transformer);
                entry.symbol = offered.and_then(|offered| offered.symbol.clone());
            });
        }
        if let Some(names) = list.items[1].as_list_mut() {
            let mut stays = stays.into_iter();
            names.items.retain(|_| stays.next().unwrap_or(true));
        }
        Ok(())
    }

    /// Expands a file in an environment of its own. Gives nothing within a cycle of imports.
    pub fn library(&mut self, path: &Path, wanted_at: Span) -> Expanded<Option<Library>> {
        if let Some(known) = self.stage.libraries.get(path) {
            return Ok(known.clone());
        }
        let source = self.context.load(path, wanted_at)?;
        let forms = node::read(&source).map_err(polylisp_dialect::Failure::Errors)?;
        self.stage.libraries.insert(path.to_owned(), None);
        let importer = std::mem::take(&mut self.stage.environment);
        let library = self.expand_unit(forms).map(|unit| {
            let mut forms = std::mem::take(&mut self.stage.units.entry(unit).or_default().forms);
            let syntax = self.take_exported_syntax(&mut forms);
            self.stage.units.entry(unit).or_default().forms = forms;
            Library { unit, syntax }
        });
        self.stage.environment = importer;
        match &library {
            Ok(library) => self.stage.libraries.insert(path.to_owned(), Some(library.clone())),
            Err(_) => self.stage.libraries.remove(path),
        };
        library.map(Some)
    }

    /// Gives the macros that the forms export, and leaves only the variables in the `export`s.
    pub fn take_exported_syntax(&self, forms: &mut [Node]) -> FxHashMap<Name, Entry> {
        let mut syntax = FxHashMap::default();
        let is_export = |form: &&mut Node| matches!(form.as_form(), Some((Word::CoreExport, _)));
        for list in forms.iter_mut().filter(is_export).filter_map(Node::as_list_mut) {
            let names = list.items.split_off(1);
            list.items.extend(names.into_iter().filter(|name| {
                let Some(name) = name.as_name() else { return true };
                let entry = self.stage.environment.get(name).filter(|entry| entry.is_syntax());
                syntax.extend(entry.map(|entry| (name.clone(), entry.clone())));
                entry.is_none_or(|entry| entry.is_variable)
            }));
        }
        syntax
    }
}
