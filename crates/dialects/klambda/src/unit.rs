//! What the forms of one module share: constants, links, definitions and library functions.

use polylisp_ir::passes::{self, Protocol, Type, Typing};
use polylisp_ir::{Expr, Import, Imported, Kind, Module, Statement, Var, Variables};
use polylisp_syntax::{Name, Span, Text};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::loops::{Defun, finish_defuns};
use crate::operation::{CHECKS, Operation, Primitive};
use crate::survey::Survey;
use crate::unfold::unfold_helpers;
use crate::{Library, Returns, Supply, Term, primitives};

pub struct Unit<'a> {
    pub variables: Variables,
    pub survey: Survey,
    /// The parameter that holds a chunk's [`TermKind::Value`](crate::TermKind::Value)s.
    pub values: Option<Var>,
    /// Each name that a top-level form defines, with its arity, in order.
    pub defined: Vec<(Name, usize)>,
    /// What the library has for the names that have been met, and is not yet compiled.
    pub wanted: Vec<Wanted>,
    /// What the module imports, or none if it is not a file and so cannot.
    pub imports: Option<Vec<Import>>,
    library: &'a dyn Library,
    supplies: FxHashMap<Name, Option<Supply>>,
    requested: FxHashSet<(Name, Role)>,
    named: FxHashMap<(Name, Role), Var>,
    constants: Vec<Statement>,
    constant_variables: FxHashSet<Var>,
    functions: Vec<Statement>,
    defuns: FxHashMap<Var, Defun>,
    results: FxHashMap<Name, Type>,
}

pub enum Wanted {
    /// A `defun` form.
    Function(Term),
    Global(Name, Term),
}

/// The ways in which a module can use a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Symbol,
    Cell,
    Function,
    /// With this many arguments.
    Call(usize),
}

/// A JavaScript identifier that recalls a name: `shen.do-it?` gives `shenDoItP`.
pub fn identifier(name: &str) -> Name {
    const LONGEST: usize = 48;
    let (mut spelt, mut starts_word) = (Name::new(), false);
    for character in name.chars().take(LONGEST) {
        match character {
            _ if character.is_ascii_alphanumeric() || character == '_' => {
                if spelt.is_empty() && character.is_ascii_digit() {
                    spelt.push('_');
                }
                let is_capital = std::mem::take(&mut starts_word);
                spelt.push(if is_capital { character.to_ascii_uppercase() } else { character });
            }
            '?' if !spelt.is_empty() => spelt.push('P'),
            _ => starts_word = !spelt.is_empty(),
        }
    }
    if spelt.is_empty() { "_".into() } else { spelt }
}

impl<'a> Unit<'a> {
    pub fn new(library: &'a dyn Library) -> Unit<'a> {
        let results = [("$boolean", Type::Symbol), ("$divisor", Type::Number)];
        Unit {
            variables: Variables::default(),
            survey: Survey::default(),
            values: None,
            defined: Vec::new(),
            wanted: Vec::new(),
            imports: None,
            library,
            supplies: FxHashMap::default(),
            requested: FxHashSet::default(),
            named: FxHashMap::default(),
            constants: Vec::new(),
            constant_variables: FxHashSet::default(),
            functions: Vec::new(),
            defuns: FxHashMap::default(),
            results: results.into_iter().map(|(helper, known)| (helper.into(), known)).collect(),
        }
    }

    /// A value that is computed once, when the module starts.
    pub fn constant(&mut self, identifier: &str, value: Expr) -> Expr {
        let var = self.variables.temporary(identifier);
        self.constants.push(Statement { expr: Expr::bind(var, value), form: Span::NONE });
        self.constant_variables.insert(var);
        var.into()
    }

    pub fn is_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Constant(_) | Kind::Helper(_) => true,
            Kind::Local(var) => self.constant_variables.contains(var),
            _ => false,
        }
    }

    fn named(&mut self, name: &Name, role: Role) -> Expr {
        let key = (name.clone(), role);
        if let Some(&var) = self.named.get(&key) {
            return var.into();
        }
        let text = Expr::text(Text::from_stored(name.clone()));
        let (suffix, value) = match role {
            Role::Symbol => ("$s", Expr::global("Symbol").property("for").call([text])),
            Role::Call(count) => ("$", Expr::helper("$linkTo").call([text, count.into()])),
            Role::Cell | Role::Function => ("$c", Expr::helper("$cell").call([text])),
        };
        let constant = self.constant(&format!("{}{suffix}", identifier(name)), value);
        self.named.extend(constant.as_local().map(|var| (key, var)));
        constant
    }

    pub fn symbol(&mut self, name: &Name) -> Expr {
        match name.as_str() {
            "true" => Expr::helper("$true"),
            "false" => Expr::helper("$false"),
            _ => self.named(name, Role::Symbol),
        }
    }

    pub fn cell(&mut self, name: &Name) -> Expr {
        self.named(name, Role::Cell)
    }

    pub fn link(&mut self, name: &Name, count: usize) -> Expr {
        self.named(name, Role::Call(count))
    }

    pub fn embedded(&self, index: u32) -> Expr {
        self.values
            .map_or_else(|| Expr::helper("$values"), Expr::from)
            .member((index as usize).into())
    }

    /// The namespace of a file that is named by a literal path, which `build` can then follow.
    pub fn import(&mut self, specifier: &Term) -> Option<Expr> {
        let is_path =
            |text: &&Text| ["./", "../"].iter().any(|start| text.as_str().starts_with(start));
        let (path, imports) = (specifier.as_text().filter(is_path)?, self.imports.as_mut()?);
        let stem = path.as_str().rsplit('/').next().and_then(|file| file.split('.').next());
        let var = self.variables.temporary(&identifier(stem.unwrap_or_default()));
        let bindings = vec![(Imported::Namespace, var)];
        imports.push(Import { specifier: path.clone(), span: specifier.span, bindings });
        Some(var.into())
    }

    /// Puts the function of a `defun` at the top of the module.
    pub fn define(&mut self, name: &Name, span: Span, arity: usize, function: Expr) -> Expr {
        let var = self.variables.declare(name.clone(), identifier(name), span);
        let link = self.named.get(&(name.clone(), Role::Call(arity))).copied();
        self.defuns.insert(var, Defun { arity, link });
        self.functions.push(Statement::definition(var, function));
        var.into()
    }

    pub fn note_definition(&mut self, name: &Name, arity: usize) {
        self.defined.push((name.clone(), arity));
    }

    /// Remembers the type of what the helper that `call` calls returns.
    pub fn note_result(&mut self, call: &Expr, returns: Returns) {
        let known = match returns {
            Returns::Number => Type::Number,
            Returns::Text => Type::Text,
            _ => return,
        };
        if let Kind::Call(callee, _) = &call.kind
            && let Kind::Helper(helper) = &callee.kind
        {
            self.results.insert(helper.clone(), known);
        }
    }

    fn supply(&mut self, name: &Name) -> Option<&Supply> {
        if self.survey.defined.contains(name) {
            return None;
        }
        self.supplies.entry(name.clone()).or_insert_with(|| self.library.function(name)).as_ref()
    }

    pub fn operation(&mut self, name: &Name) -> Option<Operation> {
        match Primitive::named(name) {
            Some(primitive) => Some(primitive.into()),
            None => match self.supply(name)? {
                Supply::Native(native) => Some((*native).into()),
                Supply::Defun(_) => None,
            },
        }
    }

    /// Makes sure that a built-in function will be in its cell.
    pub fn want_function(&mut self, name: &Name) {
        if !self.requested.insert((name.clone(), Role::Function)) {
            return;
        }
        let defun = match (self.operation(name), self.supply(name)) {
            (Some(operation), _) => {
                let parameters =
                    (1..=operation.arity).map(|index| Term::symbol(format!("X{index}")));
                let body = Term::call(name.clone(), parameters.clone());
                Term::call("defun", [Term::symbol(name.clone()), Term::list(parameters), body])
            }
            (None, Some(Supply::Defun(defun))) => defun.clone(),
            _ => return,
        };
        self.wanted.push(Wanted::Function(defun));
    }

    /// Makes sure that a built-in global will have its value.
    pub fn want_global(&mut self, name: &Name) {
        if self.requested.insert((name.clone(), Role::Cell)) {
            let first = self.library.global(name).or_else(|| primitives::global(name));
            self.wanted.extend(first.map(|first| Wanted::Global(name.clone(), first)));
        }
    }

    /// The module that has the constants, the functions, and then these statements.
    pub fn into_module(mut self, statements: Vec<Statement>) -> Module {
        let hoisted =
            self.functions.iter_mut().filter_map(|it| Some(it.as_definition()?.0)).collect();
        let mut module = Module {
            variables: self.variables,
            parameters: self.values.into_iter().collect(),
            hoisted,
            imports: self.imports.unwrap_or_default(),
            body: self.constants.into_iter().chain(self.functions).chain(statements).collect(),
            ..Module::default()
        };
        let protocol =
            Protocol { pending: "Promise", save: "$save", trap: "$trap", checks: CHECKS };
        passes::make_resumable(&mut module, &protocol);
        finish_defuns(&mut module, &self.defuns);
        passes::drop_unused_definitions(&mut module);
        let typing = Typing {
            checks: CHECKS,
            result: &|helper| self.results.get(helper).copied(),
            fixed_properties: &["head", "tail"],
            equality: "$equal",
            booleans: ("$boolean", "$test"),
        };
        passes::drop_checks(&mut module, &typing, |expr| unfold_helpers(expr, false));
        module
    }
}
