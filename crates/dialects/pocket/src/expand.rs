//! The core forms, to IR in which no name is bound yet and every call is a plain one.

use polylisp_dialect::{Arity, Builtin, Scopes, hosted};
use polylisp_ir::{Expr, Function, Variables};
use polylisp_syntax::{Bracket, Diagnostic, Form, FormKind, Name, Span};

use crate::lexicon::SHORTCUT;
use crate::library;

type Expanded = Result<Expr, Diagnostic>;

/// A form that decides for itself what to evaluate.
pub struct CoreForm {
    pub builtin: Builtin,
    arity: Arity,
    expand: fn(&mut Expander, &[Form], Span) -> Expanded,
}

macro_rules! core_forms {
    ($($name:literal $parameters:literal $arity:expr => $expand:ident, $summary:literal;)*) => {
        pub const CORE_FORMS: &[CoreForm] = &[$(CoreForm {
            builtin: Builtin { names: &[$name], parameters: Some($parameters), summary: $summary },
            arity: $arity,
            expand: Expander::$expand,
        }),*];
    };
}

core_forms! {
    "def" "name value" Arity::exactly(2) => def,
        "Defines a name in the enclosing function, or at the top level, and gives the value.";
    "fn" "[parameters...] body" Arity::exactly(2) => lambda,
        "A function. With too few arguments it waits for the rest; surplus ones go to its result.";
    "defn" "name [parameters...] body" Arity::exactly(3) => defn, "`def` of an `fn`.";
    "if" "test then else" Arity::exactly(3) => conditional,
        "Evaluates one of two branches. The test must give a Bool.";
    "do" "forms..." Arity::at_least(1) => sequence,
        "Evaluates the forms in order, and gives the last value.";
    "case" "subject (test result)..." Arity::at_least(2) => case,
        "Gives the result of the first test that accepts the subject. `:else` accepts any.";
    "side-effect" "f arguments..." Arity::at_least(1) => side_effect,
        "A function that evaluates the arguments and calls `f` anew each time that it is called.";
}

pub fn core_form(name: &str) -> Option<&'static CoreForm> {
    CORE_FORMS.iter().find(|form| form.builtin.names[0] == name)
}

#[derive(Default)]
pub struct Expander {
    pub variables: Variables,
    pub errors: Vec<Diagnostic>,
    /// The core forms whose names the program has taken for its own.
    hidden: Scopes<()>,
    in_shortcut: bool,
    /// The host decides which names are locked, and a malformed form fails only if it is reached.
    is_embedded: bool,
}

impl Expander {
    /// For a host that has given these core forms' names other values.
    pub fn embedded<'a>(hidden: impl Iterator<Item = &'a str>) -> Expander {
        let mut expander = Expander { is_embedded: true, ..Expander::default() };
        hidden.for_each(|name| expander.hide(&name.into()));
        expander
    }

    /// Records an error in the form and goes on, so that one run reports them all.
    pub fn expand(&mut self, form: &Form) -> Expr {
        let span = form.span;
        let expanded = match &form.kind {
            FormKind::Symbol(name) => Ok(hosted::reference(name.clone(), span)),
            FormKind::Literal(text) => Ok(library::literal(text)),
            FormKind::Text(text) => Ok(Expr::text(text.clone())),
            FormKind::Number(number) => Ok((*number).into()),
            FormKind::List(Bracket::Square, items) => Ok(self.collection("Vector", items, span)),
            FormKind::List(Bracket::Curly, items) => Ok(self.collection("HashMap", items, span)),
            FormKind::List(Bracket::Round, items) => self.list(items, span),
        };
        expanded.unwrap_or_else(|error| {
            if self.is_embedded {
                let message = Expr::text(error.message.as_str());
                return Expr::helper("$malformed").call([message]).at(error.span);
            }
            self.errors.push(error);
            Expr::UNDEFINED
        })
    }

    fn all(&mut self, forms: &[Form]) -> Vec<Expr> {
        forms.iter().map(|form| self.expand(form)).collect()
    }

    fn collection(&mut self, constructor: &str, items: &[Form], span: Span) -> Expr {
        hosted::reference(constructor, Span::NONE).call(self.all(items)).at(span)
    }

    fn list(&mut self, items: &[Form], span: Span) -> Expanded {
        let Some((head, operands)) = items.split_first() else {
            let error = Diagnostic::error(span, "an empty list has no function to call");
            return Err(error.help("an empty Vector is `[]`"));
        };
        match (head.as_symbol().map(Name::as_str), operands) {
            (Some(SHORTCUT), [body]) => return self.shortcut(body, span),
            (Some(name), _) if self.hidden.get(name).is_none() => {
                if let Some(form) = core_form(name) {
                    form.arity.check(name, operands.len(), span)?;
                    return (form.expand)(self, operands, span);
                }
            }
            _ => {}
        }
        Ok(self.expand(head).call(self.all(operands)).at(span))
    }

    fn hide(&mut self, name: &Name) {
        if core_form(name).is_some() {
            self.hidden.bind(name.clone(), ());
        }
    }

    fn def(&mut self, operands: &[Form], span: Span) -> Expanded {
        let value = self.expand(&operands[1]);
        self.define(&operands[0], value, span)
    }

    fn defn(&mut self, operands: &[Form], span: Span) -> Expanded {
        self.hide(name_of(&operands[0])?);
        let value = self.lambda(&operands[1..], span)?;
        self.define(&operands[0], value, span)
    }

    fn define(&mut self, target: &Form, value: Expr, span: Span) -> Expanded {
        let name = name_of(target)?;
        if !self.is_embedded && self.hidden.depth() == 0 && library::is_locked(name) {
            let refusal = Expr::helper("$locked").call([Expr::text(name.as_str())]).at(target.span);
            return Ok(Expr::sequence([value, refusal]));
        }
        self.hide(name);
        Ok(hosted::define(name.clone(), target.span, value).at(span))
    }

    fn lambda(&mut self, operands: &[Form], span: Span) -> Expanded {
        let FormKind::List(Bracket::Square, parameters) = &operands[0].kind else {
            let message = "the parameters of a function stand in square brackets";
            return Err(Diagnostic::error(operands[0].span, message));
        };
        let named = parameters.iter().map(|form| Ok((name_of(form)?.clone(), form.span)));
        Ok(self.function(named.collect::<Result<_, Diagnostic>>()?, &operands[1], span))
    }

    fn function(&mut self, named: Vec<(Name, Span)>, body: &Form, span: Span) -> Expr {
        self.hidden.enter();
        let mut parameters = Vec::new();
        for (name, span) in named {
            self.hide(&name);
            parameters.push(hosted::declare(&mut self.variables, &name, span));
        }
        let body = self.expand(body);
        self.hidden.leave();
        Expr::from(Function { parameters, body, ..Function::default() }).at(span)
    }

    fn shortcut(&mut self, body: &Form, span: Span) -> Expanded {
        let count = shortcut_parameters(body, span, self.in_shortcut)?;
        let named = (1..=count).map(|n| (format!("%{n}").into(), Span::NONE));
        self.in_shortcut = true;
        let function = self.function(named.collect(), body, span);
        self.in_shortcut = false;
        Ok(function)
    }

    fn conditional(&mut self, operands: &[Form], span: Span) -> Expanded {
        let test = Expr::helper("$test").call([self.expand(&operands[0])]).at(span);
        Ok(Expr::conditional(test, self.expand(&operands[1]), self.expand(&operands[2])).at(span))
    }

    fn sequence(&mut self, operands: &[Form], _: Span) -> Expanded {
        Ok(hosted::flat_sequence(self.all(operands)))
    }

    fn case(&mut self, operands: &[Form], span: Span) -> Expanded {
        let subject = self.variables.temporary("subject");
        let binding = Expr::bind(subject, self.expand(&operands[0]));
        let mut clauses = Vec::new();
        for clause in &operands[1..] {
            let Some([test, result]) = clause.as_list() else {
                let error = Diagnostic::error(clause.span, "a clause is a test and a result");
                return Err(error.help("write it as `((== 0) \"none\")` or `(:else \"some\")`"));
            };
            let is_else = test.as_text().is_some_and(|text| text.as_str() == "else");
            let test = Expr::helper("$matches").call([self.expand(test), subject.into()]);
            clauses.push((is_else, test.at(clause.span), self.expand(result)));
        }
        let unmatched = Expr::helper("$unmatched").call([subject.into()]).at(span);
        let chain = clauses.into_iter().rfold(unmatched, |otherwise, (is_else, test, result)| {
            if is_else { result } else { Expr::conditional(test, result, otherwise) }
        });
        Ok(Expr::sequence([binding, chain]))
    }

    fn side_effect(&mut self, operands: &[Form], span: Span) -> Expanded {
        let effect = self.expand(&operands[0]);
        let arguments = Expr::arrow([], Expr::array(self.all(&operands[1..])));
        Ok(Expr::helper("$sideEffect").call([effect, arguments]).at(span))
    }
}

fn name_of(form: &Form) -> Result<&Name, Diagnostic> {
    let message = || format!("expected a name, found {}", form.describe());
    form.as_symbol().ok_or_else(|| Diagnostic::error(form.span, message()))
}

/// How many parameters the `#(...)` at `span` has.
pub fn shortcut_parameters(body: &Form, span: Span, is_nested: bool) -> Result<u8, Diagnostic> {
    if body.as_list().is_none() {
        return Err(Diagnostic::error(span, "a list in round brackets must follow this `#`"));
    }
    if is_nested {
        let error = Diagnostic::error(span, "one `#(...)` cannot stand inside another");
        return Err(error.help("write one of them with `fn`"));
    }
    highest_placeholder(body)
}

/// The highest `N` of a `%N` in the form.
fn highest_placeholder(form: &Form) -> Result<u8, Diagnostic> {
    match &form.kind {
        FormKind::List(_, items) => {
            items.iter().try_fold(0, |highest, item| Ok(highest_placeholder(item)?.max(highest)))
        }
        FormKind::Symbol(name) => match name.strip_prefix('%') {
            Some(digits) if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) => {
                let message = format!("`#(...)` can have at most {} parameters", u8::MAX);
                digits.parse().map_err(|_| Diagnostic::error(form.span, message))
            }
            _ => Ok(0),
        },
        _ => Ok(0),
    }
}
