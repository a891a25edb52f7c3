//! Answers the requests of `runtime/forms.js`. None of them calls back into the program.

use std::cell::RefCell;
use std::rc::Rc;

use polylisp_dialect::{Context, Failure, Fault, Json};
use polylisp_klambda::{Library, Supply, Term};
use polylisp_syntax::{Diagnostic, Name, Source, Span};
use rustc_hash::FxHashSet;

use crate::library::{self, System};
use crate::lower::Lowering;
use crate::places::Places;
use crate::terms::{self, Fresh};
use crate::{macros, names, package, portable, reader};

#[derive(Default)]
pub(crate) struct Service {
    fresh: RefCell<Fresh>,
    places: RefCell<Places>,
    /// The functions of the library that some chunk has defined.
    sent: RefCell<FxHashSet<Name>>,
    /// The errors in forms of loaded files, which are raised when those forms' turn comes.
    deferred: RefCell<Vec<Diagnostic>>,
}

/// The library, less what the program has already.
struct Unsent<'a> {
    sent: &'a RefCell<FxHashSet<Name>>,
    /// The program lacks this, perhaps because the chunk that had it never ran.
    wanted: Option<&'a str>,
}

impl Library for Unsent<'_> {
    fn function(&self, name: &str) -> Option<Supply> {
        let is_sent = library::has_function(name)
            && library::native(name).is_none()
            && !self.sent.borrow_mut().insert(name.into());
        if is_sent && self.wanted != Some(name) { None } else { System.function(name) }
    }

    fn global(&self, name: &str) -> Option<Term> {
        System.global(name)
    }
}

impl Service {
    pub fn serve(&self, message: &Json, context: &dyn Context) -> Result<Json, Failure> {
        let library = Unsent { sent: &self.sent, wanted: message.get("supply").as_str() };
        if let Some(answer) = polylisp_klambda::serve(message, &library, context) {
            return answer;
        }
        let echo = message.get("echo").as_str().unwrap_or_default();
        match message.get("step").as_str().unwrap_or_default() {
            "read" => Ok(self.wire(self.input(message, context)?, message, context)),
            "prepare" => Ok(self.wire(self.prepare(message, context)?, message, context)),
            "program" => {
                let forms = place_stated_atoms(self.prepare(message, context)?);
                Ok(self.wire(forms, message, context))
            }
            "expand" => {
                let fresh = &mut self.fresh.borrow_mut();
                let forms = self.input(message, context)?;
                let expanded = forms.iter().map(|form| macros::expand(form, fresh));
                Ok(self.wire(expanded.collect::<Result<_, _>>()?, message, context))
            }
            "load" => match self.prepare(message, context)? {
                forms if package::needs_evaluation(&forms) => {
                    Ok(Json::object([("forms", self.wire(forms, message, context))]))
                }
                forms => Ok(Json::object([("chunk", self.compile(&forms, echo, context)?)])),
            },
            "compile" => self.compile(&self.prepare(message, context)?, echo, context),
            "translate" => {
                let forms = self.input(message, context)?;
                let mut lowering = Lowering::new(&forms, false);
                let code = forms.iter().map(|form| lowering.statement(form));
                Ok(portable::text(&code.collect::<Result<Vec<_>, _>>()?.concat()).into())
            }
            "names" => Ok(Json::Array(names::system_names().into_iter().map(Json::from).collect())),
            "raise" => Err(self.places.borrow().diagnostic(message).into()),
            "deferred" => {
                let index = message.get("index").as_number().unwrap_or_default() as usize;
                Err(self.deferred.borrow().get(index).cloned().map_or_else(broken, Failure::from))
            }
            _ => Err(broken()),
        }
    }

    /// The forms of a request, or of the source that it names.
    fn input(&self, message: &Json, context: &dyn Context) -> Result<Vec<Term>, Failure> {
        match message.get("source") {
            Json::Null => self.forms(message.get("forms")),
            source => reader::read(&*find_source(source, context)?),
        }
    }

    pub fn forms(&self, wire: &Json) -> Result<Vec<Term>, Failure> {
        let list = self.places.borrow().restore(&Term::from_wire(wire, Span::NONE)?);
        Ok(list.as_list().ok_or_else(broken)?.to_vec())
    }

    fn wire(&self, forms: Vec<Term>, request: &Json, context: &dyn Context) -> Json {
        let source = request.get("source");
        if source.get("text").as_str().is_some() && source.get("path").as_str().is_none() {
            // An error in what was a string is best shown where the program evaluates it. So the
            // text is not kept, and a program can evaluate strings without end.
            context.sources().forget_last();
            let unplaced = |part: &Term| Some(part.clone().at(Span::NONE));
            return terms::rewrite(&Term::list(forms), unplaced).to_wire();
        }
        self.places.borrow_mut().remember(&forms);
        Term::list(forms).to_wire()
    }

    fn prepare(&self, message: &Json, context: &dyn Context) -> Result<Vec<Term>, Failure> {
        let reserved = message.get("reserved").items().iter().filter_map(Json::as_str);
        let reserved = reserved.map(Name::from).collect();
        package::prepare(self.input(message, context)?, &reserved, &mut self.fresh.borrow_mut())
            .map_err(Failure::Errors)
    }

    /// One chunk that runs the forms in order, and prints `each` value, the `last` or `none`.
    fn compile(&self, forms: &[Term], echo: &str, context: &dyn Context) -> Result<Json, Failure> {
        let mut lowering = Lowering::new(forms, true);
        let mut steps = vec![Term::nil()];
        for (index, form) in forms.iter().enumerate() {
            let is_shown = (echo == "each" || (echo == "last" && index + 1 == forms.len()))
                && !matches!(form.as_call(), Some((package::RECORD, _)));
            match lowering.statement(form) {
                Ok(code) => steps.extend(code),
                Err(error) if echo == "each" => {
                    let mut deferred = self.deferred.borrow_mut();
                    let index = Term::number(deferred.len() as f64);
                    steps.push(Term::call("shen.raise-deferred", [index]));
                    deferred.push(error);
                    break;
                }
                Err(error) => return Err(error.into()),
            }
            if let Some(value) = steps.last_mut().filter(|_| is_shown) {
                *value = Term::call("shen.echo", [value.clone()]).at(form.span);
            }
        }
        let library = Unsent { sent: &self.sent, wanted: None };
        context.chunk(polylisp_klambda::chunk(&Term::call("do", steps), &library)?)
    }
}

/// Only a list keeps its place in a running program, so the atom of `Atom : Type` is put in one.
fn place_stated_atoms(mut forms: Vec<Term>) -> Vec<Term> {
    let mut index = 0;
    while let Some([form, colon, _]) = forms.get_mut(index..index + 3) {
        let is_stated = colon.is_symbol(":");
        if is_stated && form.as_list().is_none_or(<[Term]>::is_empty) {
            *form = Term::call("protect", [form.clone()]).at(form.span);
        }
        index += if is_stated { 3 } else { 1 };
    }
    forms
}

fn broken() -> Failure {
    Fault::Broken("the program sent the Shen compiler a request that it cannot read".into()).into()
}

fn find_source(source: &Json, context: &dyn Context) -> Result<Rc<Source>, Failure> {
    let sources = context.sources();
    let path = source.get("path").as_str().unwrap_or("<string>");
    if let Some(offset) = source.get("offset").as_number() {
        return sources.find(offset as u32).ok_or_else(broken);
    }
    if let Some(text) = source.get("text").as_str() {
        return Ok(sources.add(path, text)?);
    }
    if *source.get("bytes") == Json::Null {
        return Ok(context.load(path.as_ref(), Span::NONE)?);
    }
    let bytes = source.get("bytes").items().iter().filter_map(Json::as_number);
    Ok(sources.add_bytes(path, bytes.map(|byte| byte as u8).collect())?)
}
