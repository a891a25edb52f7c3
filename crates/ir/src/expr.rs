use polylisp_syntax::{Name, Span, Text};

use crate::{BinaryOp, LogicalOp, UnaryOp, UpdateOp, Var};

#[derive(Clone, Debug, Default)]
pub struct Expr {
    pub kind: Kind,
    /// Where a run-time error in this very operation is reported.
    pub span: Span,
}

/// A *place* is a `Local`, a `Global`, a `Member` or `Raw` text.
#[derive(Clone, Debug)]
pub enum Kind {
    Constant(Constant),
    Local(Var),
    /// A JavaScript global, looked up when it runs. No variable is ever given a name that hides it.
    Global(Name),
    /// A top-level declaration of the dialect's runtime, which is linked because of this use.
    Helper(Name),
    This,
    Arguments,
    /// `super`, as the callee of a `Call` or the object of a `Member`.
    Super,
    Array(Vec<Expr>),
    /// Keys and values. Every key makes an own property, `__proto__` too.
    Object(Vec<(Expr, Expr)>),
    /// `...items`, as an item of an `Array` or an argument of a `Call` or `New`.
    Spread(Box<Expr>),
    Member(Box<Expr>, Box<Expr>),
    /// A callee that is a `Member` gets its object as `this`.
    Call(Box<Expr>, Vec<Expr>),
    /// Not a `Vec`: while `Call` alone is that large, the tag fits inside it.
    New(Box<Expr>, Box<[Expr]>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Logical(LogicalOp, Box<Expr>, Box<Expr>),
    /// `place = value` or `place += value`. The parts of the place run once.
    Assign(Option<BinaryOp>, Box<Expr>, Box<Expr>),
    /// `place++`, which gives the old value.
    Update(UpdateOp, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Gives the value of the last item, or `undefined`.
    Sequence(Vec<Expr>),
    /// Binds a variable afresh, for the rest of the `Sequence` that holds this, and gives
    /// `undefined`. A `Function` that is the value may refer to the variable.
    Let(Var, Box<Expr>),
    Function(Box<Function>),
    Class(Box<Class>),
    Loop(Box<Loop>),
    ForEach(Box<ForEach>),
    Switch(Box<Switch>),
    /// Gives its body's value, or `undefined` if a `Break` leaves it.
    Block(Label, Box<Expr>),
    Break(Label),
    Continue(Label),
    Return(Box<Expr>),
    Throw(Box<Expr>),
    Try(Box<Try>),
    /// Makes the enclosing function, or the module, asynchronous.
    Await(Box<Expr>),
    /// An expression in JavaScript text that the user wrote.
    Raw(Vec<RawPart>),
    /// Statements in JavaScript text that the user wrote. Gives `undefined`.
    RawStatement(Vec<RawPart>),
}

impl Default for Kind {
    fn default() -> Kind {
        Kind::Constant(Constant::Undefined)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    Text(Text),
}

/// Names a loop, switch or block for `Break` and `Continue`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub(crate) u32);

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// What a stack trace calls it: the name in the user's spelling. A function that is assigned
    /// to a variable and has no title takes the variable's.
    pub title: Option<Name>,
    /// A variable that holds the function itself, visible only inside it.
    pub itself: Option<Var>,
    pub parameters: Vec<Var>,
    pub rest: Option<Var>,
    /// Variables that exist, as `undefined`, from the start of the call. Where the first `Assign`
    /// can safely be a `const` or a function declaration, the emitter makes it one.
    pub hoisted: Vec<Var>,
    /// Its value is returned.
    pub body: Expr,
    /// `This` and `Arguments` are those of the enclosing function.
    pub is_arrow: bool,
    /// Asynchronous even if the body has no `Await`.
    pub is_async: bool,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub parent: Option<Expr>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub kind: MethodKind,
    pub is_static: bool,
    pub key: Text,
    /// A [`Kind::Function`].
    pub function: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    /// A method, or the constructor if its key is `constructor`.
    Plain,
    Getter,
    Setter,
}

/// `for (start; test; step) body`. Gives `undefined`.
#[derive(Clone, Debug)]
pub struct Loop {
    pub label: Label,
    /// Runs once. If it is a `Let`, each round has its own copy of the variable.
    pub start: Expr,
    pub test: Expr,
    pub body: Expr,
    pub step: Expr,
}

/// `for (const variable in subject) body`, or `of`. Gives `undefined`.
#[derive(Clone, Debug)]
pub struct ForEach {
    pub label: Label,
    pub iteration: Iteration,
    pub variable: Var,
    pub subject: Expr,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iteration {
    Keys,
    Values,
}

/// JavaScript's `switch`: a case runs on into the next unless it jumps. Gives `undefined`.
#[derive(Clone, Debug)]
pub struct Switch {
    pub label: Label,
    pub subject: Expr,
    /// `None` is the default case.
    pub cases: Vec<(Option<Constant>, Expr)>,
}

/// Gives the value of the body or, if that throws, of the handler.
#[derive(Clone, Debug)]
pub struct Try {
    pub body: Expr,
    pub catch: Option<Catch>,
    pub finally: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Catch {
    pub thrown: Var,
    pub handler: Expr,
}

#[derive(Clone, Debug)]
pub enum RawPart {
    Text(String),
    /// Printed as one operand. A `Local` here counts as assigned, since the text may assign it.
    Value(Expr),
    /// Printed as statements.
    Statement(Expr),
}

// The passes over a large module wait on memory, so each word here costs time.
const _: () = assert!(size_of::<Expr>() <= 40);
