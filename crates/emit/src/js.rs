//! The JavaScript tree. It has no parentheses: the printer adds those that are needed.

use polylisp_ir::{BinaryOp, Constant, LogicalOp, MethodKind, UnaryOp, UpdateOp};
use polylisp_syntax::{Name, Span};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Constant(Constant),
    /// Also `this`, `super` and `new.target`.
    Identifier(Name),
    Array(Vec<Expr>),
    /// A key that is not a constant is computed.
    Object(Vec<(Expr, Expr)>),
    Spread(Box<Expr>),
    /// A key that is a constant name is printed after a dot.
    Member(Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    New(Box<Expr>, Vec<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Logical(LogicalOp, Box<Expr>, Box<Expr>),
    /// The text is the operator before the `=`, if any.
    Assign(&'static str, Box<Expr>, Box<Expr>),
    /// The postfix form.
    Update(UpdateOp, Box<Expr>),
    Conditional(Box<Expr>, Box<Expr>, Box<Expr>),
    Comma(Vec<Expr>),
    Function(Box<Function>),
    Class(Box<Class>),
    Await(Box<Expr>),
    Yield {
        delegates: bool,
        value: Box<Expr>,
    },
    Raw(Vec<RawPart>),
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: Option<Name>,
    /// What a stack trace calls it.
    pub title: Option<Name>,
    /// Identifiers or patterns; the last may be a [`Kind::Spread`].
    pub parameters: Vec<Expr>,
    pub body: Vec<Stmt>,
    pub is_arrow: bool,
    pub is_async: bool,
    pub is_generator: bool,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Option<Name>,
    pub parent: Option<Expr>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub kind: MethodKind,
    pub is_static: bool,
    pub key: Expr,
    pub function: Function,
}

#[derive(Clone, Debug)]
pub enum RawPart {
    Text(String),
    Value(Expr),
    Statements(Vec<Stmt>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Const,
    Let,
    Var,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Expr(Expr),
    /// An identifier or pattern, and its value.
    Declare(Keyword, Box<(Expr, Option<Expr>)>),
    /// A function declaration.
    Function(Box<Function>, Span),
    If(Box<If>),
    For(Box<For>),
    ForEach(Box<ForEach>),
    DoWhile(Vec<Stmt>, Box<Expr>),
    /// A case without a test is the default.
    Switch(Box<Expr>, Vec<(Option<Expr>, Vec<Stmt>)>),
    Block(Vec<Stmt>),
    Labelled(Name, Box<Stmt>),
    Break(Option<Name>),
    Continue(Option<Name>),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    Debugger,
    Empty,
    Raw(Vec<RawPart>),
}

#[derive(Clone, Debug)]
pub struct If {
    pub test: Expr,
    pub then: Vec<Stmt>,
    pub otherwise: Vec<Stmt>,
}

/// Printed as `while` if it has only a test.
#[derive(Clone, Debug)]
pub struct For {
    /// A [`Stmt::Expr`] or a [`Stmt::Declare`].
    pub start: Option<Stmt>,
    pub test: Expr,
    pub step: Option<Expr>,
    pub body: Vec<Stmt>,
    /// Its test is always true and no `break` leaves it.
    pub is_endless: bool,
}

#[derive(Clone, Debug)]
pub struct ForEach {
    /// A [`Stmt::Expr`] or a [`Stmt::Declare`] without a value.
    pub variable: Stmt,
    /// `in` or `of`.
    pub word: &'static str,
    pub awaits: bool,
    pub subject: Expr,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug)]
pub struct Try {
    pub body: Vec<Stmt>,
    pub catch: Option<(Option<Expr>, Vec<Stmt>)>,
    pub finally: Option<Vec<Stmt>>,
}

impl From<Kind> for Expr {
    fn from(kind: Kind) -> Expr {
        Expr { kind, span: Span::NONE }
    }
}

impl Expr {
    pub fn identifier(name: impl Into<Name>) -> Expr {
        Kind::Identifier(name.into()).into()
    }

    pub(crate) fn undefined() -> Expr {
        Kind::Constant(Constant::Undefined).into()
    }

    pub(crate) fn is_undefined(&self) -> bool {
        matches!(self.kind, Kind::Constant(Constant::Undefined))
    }

    pub(crate) fn is_short_constant(&self) -> bool {
        const LONGEST: usize = 8;
        match &self.kind {
            Kind::Constant(Constant::Text(text)) => text.as_str().len() <= LONGEST,
            kind => matches!(kind, Kind::Constant(_)),
        }
    }

    pub(crate) fn property(self, key: &str) -> Expr {
        Kind::Member(Box::new(self), Box::new(Kind::Constant(Constant::Text(key.into())).into()))
            .into()
    }

    /// The opposite test. The result is only good for its truth.
    pub(crate) fn negated(self) -> Expr {
        let opposite = |op| match op {
            BinaryOp::Equal => Some(BinaryOp::NotEqual),
            BinaryOp::NotEqual => Some(BinaryOp::Equal),
            BinaryOp::LooseEqual => Some(BinaryOp::LooseNotEqual),
            BinaryOp::LooseNotEqual => Some(BinaryOp::LooseEqual),
            _ => None,
        };
        let kind = match self.kind {
            Kind::Unary(UnaryOp::Not, operand) => return *operand,
            Kind::Binary(op, left, right) if opposite(op).is_some() => {
                Kind::Binary(opposite(op).unwrap_or(op), left, right)
            }
            kind => return Kind::Unary(UnaryOp::Not, Box::new(Expr { kind, ..self })).into(),
        };
        Expr { kind, span: self.span }
    }
}

impl Stmt {
    pub(crate) fn declare(keyword: Keyword, name: Name, value: Option<Expr>) -> Stmt {
        Stmt::Declare(keyword, Box::new((Expr::identifier(name), value)))
    }

    pub(crate) fn branch(test: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) -> Stmt {
        Stmt::If(Box::new(If { test, then, otherwise }))
    }
}

/// Whether control never runs off the end of these statements.
pub(crate) fn always_jumps(statements: &[Stmt]) -> bool {
    match statements.last() {
        Some(Stmt::Return(_) | Stmt::Throw(_) | Stmt::Break(_) | Stmt::Continue(_)) => true,
        Some(Stmt::If(branch)) => always_jumps(&branch.then) && always_jumps(&branch.otherwise),
        Some(Stmt::For(looped)) => looped.is_endless,
        Some(Stmt::Labelled(_, inner)) => {
            matches!(&**inner, Stmt::For(looped) if looped.is_endless)
        }
        Some(Stmt::Try(attempt)) => {
            always_jumps(&attempt.body)
                && attempt.catch.as_ref().is_none_or(|(_, handler)| always_jumps(handler))
        }
        _ => false,
    }
}
