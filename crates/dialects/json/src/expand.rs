//! Forms to IR in which no name is bound yet and every call is a plain one.

use std::rc::Rc;

use polylisp_dialect::{Context, Failure, Scopes, hosted};
use polylisp_ir::{Expr, Function, Kind, Variables};
use polylisp_syntax::{Bracket, Diagnostic, Form, FormKind, MAX_NESTING, Name, Span, Text};

use crate::macros::{Expansions, Macro};
use crate::natives::{self, Special};
use crate::top_level::TopLevel;
use crate::wire::Reference;

pub type Expanded = Result<Expr, Failure>;

/// What the expander has to know of a name.
#[derive(Clone)]
pub enum Meaning {
    Value,
    Special(Special),
    Macro(Rc<Macro>),
}

pub struct Expander<'a> {
    pub context: &'a dyn Context,
    pub variables: Variables,
    /// The names of the functions around the current form.
    pub locals: Scopes<Meaning>,
    pub top: TopLevel,
    pub expansions: Expansions,
    depth: usize,
}

pub fn as_array(form: &Form) -> Option<&[Form]> {
    match &form.kind {
        FormKind::List(Bracket::Square, items) => Some(items),
        _ => None,
    }
}

pub fn name_of(form: Option<&Form>, whole: Span) -> Result<Name, Diagnostic> {
    let span = form.map_or(whole, |form| form.span);
    let name = form.and_then(Form::as_text).map(|text| text.as_str().into());
    name.ok_or_else(|| Diagnostic::error(span, "expected a name, which is a string"))
}

impl<'a> Expander<'a> {
    pub fn new(context: &'a dyn Context, top: TopLevel) -> Expander<'a> {
        let (variables, locals, expansions) = Default::default();
        Expander { context, variables, locals, top, expansions, depth: 0 }
    }

    pub fn expand(&mut self, form: &Form) -> Expanded {
        let Some(items) = as_array(form) else {
            let Some(name) = form.as_text() else { return Ok(self.data(form)) };
            if self.locals.get(name.as_str()).is_none() {
                self.top.mention(name.as_str());
            }
            return Ok(hosted::reference(name.as_str(), form.span));
        };
        if self.depth > MAX_NESTING {
            let message = format!("macros nest forms more than {MAX_NESTING} deep here");
            let note =
                "a macro is expanded before the program runs, so no `if` can end its recursion";
            return Err(Diagnostic::error(form.span, message).note(note).into());
        }
        self.depth += 1;
        let expanded = self.call(items, form.span);
        self.depth -= 1;
        expanded
    }

    fn all(&mut self, forms: &[Form]) -> Result<Vec<Expr>, Failure> {
        forms.iter().map(|form| self.expand(form)).collect()
    }

    fn optional(&mut self, form: Option<&Form>) -> Expanded {
        form.map_or(Ok(Expr::UNDEFINED), |form| self.expand(form))
    }

    /// A form as the value that it is written as.
    pub fn data(&mut self, form: &Form) -> Expr {
        match Reference::of(form) {
            Some(Reference::Native(name)) => {
                return natives::find(name).map_or(Expr::UNDEFINED, natives::Native::value);
            }
            Some(Reference::Defined(name)) => return hosted::outermost(name, form.span),
            None => {}
        }
        match &form.kind {
            FormKind::Number(number) => (*number).into(),
            FormKind::Text(text) => Expr::text(text.clone()),
            FormKind::Symbol(word) | FormKind::Literal(word) => match word.as_str() {
                "true" => true.into(),
                "false" => false.into(),
                "null" => Expr::NULL,
                _ => Expr::UNDEFINED,
            },
            FormKind::List(Bracket::Curly, parts) => {
                let entry = |[key, value]: &[Form; 2]| (self.data(key), self.data(value));
                Kind::Object(parts.as_chunks().0.iter().map(entry).collect()).into()
            }
            FormKind::List(_, items) => self.list_of(items),
        }
    }

    fn list_of(&mut self, items: &[Form]) -> Expr {
        Expr::array(items.iter().map(|item| self.data(item)).collect::<Vec<_>>())
    }

    /// What a form means as the head of a call.
    pub fn meaning(&self, form: &Form) -> Meaning {
        let native = |name| natives::find(name)?.special.map(Meaning::Special);
        let outer = |name| self.top.meaning(name).or_else(|| native(name));
        let meaning = match (Reference::of(form), form.as_text().map(Text::as_str)) {
            (Some(Reference::Native(name)), _) => native(name),
            (Some(Reference::Defined(name)), _) => outer(name),
            (None, Some(name)) => self.locals.get(name).cloned().or_else(|| outer(name)),
            (None, None) => None,
        };
        meaning.unwrap_or(Meaning::Value)
    }

    fn call(&mut self, items: &[Form], span: Span) -> Expanded {
        let Some((head, operands)) = items.split_first() else {
            let warning = Diagnostic::warning(span, "an empty array has no function to call");
            self.context.warn(warning.help(r#"an empty list is `["list"]`"#));
            return Ok(Expr::UNDEFINED.call([]).at(span));
        };
        match self.meaning(head) {
            Meaning::Value => Ok(self.expand(head)?.call(self.all(operands)?).at(span)),
            Meaning::Special(special) => self.special(special, operands, span),
            Meaning::Macro(definition) => self.macro_call(&definition, operands, span),
        }
    }

    fn special(&mut self, special: Special, operands: &[Form], span: Span) -> Expanded {
        let [first, second, third] = [0, 1, 2].map(|index| operands.get(index));
        self.warn_of_surplus(special, operands);
        match special {
            Special::Do if operands.is_empty() => Ok(Expr::NULL),
            Special::Do => Ok(hosted::flat_sequence(self.all(operands)?)),
            Special::If => {
                let (test, then) = (self.optional(first)?, self.optional(second)?);
                Ok(Expr::conditional(test, then, self.optional(third)?).at(span))
            }
            Special::Quote => Ok(first.map_or(Expr::UNDEFINED, |form| self.data(form))),
            Special::Fn => self.function(operands, span),
            Special::Def | Special::Defn | Special::Defmacro => {
                let name = name_of(first, span)?;
                let (meaning, value) = self.definition(special, &name, &operands[1..], span)?;
                self.bind(name.clone(), meaning);
                Ok(hosted::define(name, operands[0].span, value).at(span))
            }
            Special::Expand => {
                let Some((head, forms)) = first.and_then(as_array).and_then(<[_]>::split_first)
                else {
                    return Err(Diagnostic::error(span, "`expand` takes a call of a macro").into());
                };
                Ok(Expr::helper("$expand").call([self.expand(head)?, self.list_of(forms)]).at(span))
            }
            Special::ThreadFirst | Special::ThreadLast => {
                self.expand(&thread(operands, special == Special::ThreadFirst, span)?)
            }
        }
    }

    pub fn warn_of_surplus(&self, special: Special, operands: &[Form]) {
        let used = match special {
            Special::Quote | Special::Expand => 1,
            Special::Def | Special::Fn => 2,
            Special::Defn | Special::Defmacro | Special::If => 3,
            Special::Do | Special::ThreadFirst | Special::ThreadLast => return,
        };
        if let Some(surplus) = operands.get(used) {
            let warning = Diagnostic::warning(surplus.span, "this surplus operand is ignored");
            self.context.warn(warning.help(r#"to evaluate several forms, write `["do", ...]`"#));
        }
    }

    /// What a definition makes its name mean, and its value. `rest` follows the name.
    pub fn definition(
        &mut self,
        special: Special,
        name: &Name,
        rest: &[Form],
        span: Span,
    ) -> Result<(Meaning, Expr), Failure> {
        if special == Special::Def {
            let meaning = rest.first().map_or(Meaning::Value, |value| self.meaning(value));
            return Ok((meaning, self.optional(rest.first())?));
        }
        if special == Special::Defn {
            self.bind(name.clone(), Meaning::Value);
            return Ok((Meaning::Value, self.function(rest, span)?));
        }
        let expander = self.function(rest, span)?;
        let meaning = Meaning::Macro(self.macro_of(name, expander.clone()));
        Ok((
            meaning,
            Expr::helper("$macro").call([Expr::text(Text::from_stored(name.clone())), expander]),
        ))
    }

    fn bind(&mut self, name: Name, meaning: Meaning) {
        match self.locals.depth() {
            0 => self.top.define(name, meaning),
            _ => self.locals.bind(name, meaning),
        }
    }

    pub fn function(&mut self, operands: &[Form], span: Span) -> Expanded {
        let Some(names) = operands.first().and_then(as_array) else {
            let span = operands.first().map_or(span, |form| form.span);
            return Err(Diagnostic::error(span, "expected an array of parameter names").into());
        };
        self.locals.enter();
        let mut parameters = Vec::new();
        for form in names {
            let name = name_of(Some(form), span)?;
            parameters.push(hosted::declare(&mut self.variables, &name, form.span));
            self.locals.bind(name, Meaning::Value);
        }
        let body = self.optional(operands.get(1))?;
        self.locals.leave();
        Ok(Expr::from(Function { parameters, body, ..Function::default() }).at(span))
    }
}

fn thread(operands: &[Form], as_first: bool, span: Span) -> Result<Form, Diagnostic> {
    let Some((start, steps)) = operands.split_first() else {
        return Err(Diagnostic::error(span, "there is no value to thread"));
    };
    if steps.len() > MAX_NESTING {
        let message = format!("threading nests more than {MAX_NESTING} calls here");
        return Err(Diagnostic::error(span, message));
    }
    Ok(steps.iter().fold(start.clone(), |threaded, step| {
        let mut call = as_array(step).unwrap_or(std::slice::from_ref(step)).to_vec();
        call.insert(if as_first { call.len().min(1) } else { call.len() }, threaded);
        Form { kind: FormKind::List(Bracket::Square, call), span: step.span }
    }))
}
