//! Shorthand for making expressions: `list.property("at").call([Expr::from(-1)]).at(span)`.

use polylisp_syntax::{Name, Span, Text};

use crate::{BinaryOp, Constant, Expr, Function, Kind, LogicalOp, RawPart, UnaryOp, Var};

impl Expr {
    pub const UNDEFINED: Expr =
        Expr { kind: Kind::Constant(Constant::Undefined), span: Span::NONE };
    pub const NULL: Expr = Expr { kind: Kind::Constant(Constant::Null), span: Span::NONE };

    pub fn at(mut self, span: Span) -> Expr {
        self.span = span;
        self
    }

    pub fn text(text: impl Into<Text>) -> Expr {
        Constant::Text(text.into()).into()
    }

    pub fn global(name: impl Into<Name>) -> Expr {
        Kind::Global(name.into()).into()
    }

    pub fn helper(name: impl Into<Name>) -> Expr {
        Kind::Helper(name.into()).into()
    }

    /// `import(specifier)`, which is syntax: it means the module that it is written in.
    pub fn import(specifier: Expr) -> Expr {
        Expr::from(Kind::Raw(vec![RawPart::Text("import".into())])).call([specifier])
    }

    pub fn array(items: impl Into<Vec<Expr>>) -> Expr {
        Kind::Array(items.into()).into()
    }

    pub fn sequence(items: impl Into<Vec<Expr>>) -> Expr {
        match <[Expr; 1]>::try_from(items.into()) {
            Ok([only]) if !matches!(only.kind, Kind::Let(..)) => only,
            Ok(only) => Kind::Sequence(only.into()).into(),
            Err(mut items) => {
                items.shrink_to_fit();
                Kind::Sequence(items).into()
            }
        }
    }

    pub fn bind(var: Var, value: Expr) -> Expr {
        Kind::Let(var, Box::new(value)).into()
    }

    pub fn conditional(test: Expr, then: Expr, otherwise: Expr) -> Expr {
        Kind::If(Box::new(test), Box::new(then), Box::new(otherwise)).into()
    }

    pub fn arrow(parameters: impl Into<Vec<Var>>, body: Expr) -> Expr {
        Function { parameters: parameters.into(), body, is_arrow: true, ..Function::default() }
            .into()
    }

    pub fn member(self, key: Expr) -> Expr {
        Kind::Member(Box::new(self), Box::new(key)).into()
    }

    pub fn property(self, key: impl Into<Text>) -> Expr {
        self.member(Expr::text(key))
    }

    pub fn call(self, arguments: impl Into<Vec<Expr>>) -> Expr {
        Kind::Call(Box::new(self), arguments.into()).into()
    }

    pub fn construct(self, arguments: impl Into<Vec<Expr>>) -> Expr {
        Kind::New(Box::new(self), arguments.into().into()).into()
    }

    pub fn unary(self, op: UnaryOp) -> Expr {
        Kind::Unary(op, Box::new(self)).into()
    }

    pub fn binary(self, op: BinaryOp, right: Expr) -> Expr {
        Kind::Binary(op, Box::new(self), Box::new(right)).into()
    }

    /// `this === right`.
    pub fn equals(self, right: Expr) -> Expr {
        self.binary(BinaryOp::Equal, right)
    }

    /// `typeof this === name`.
    pub fn has_type(self, name: &str) -> Expr {
        self.unary(UnaryOp::TypeOf).equals(Expr::text(name))
    }

    pub fn logical(self, op: LogicalOp, right: Expr) -> Expr {
        Kind::Logical(op, Box::new(self), Box::new(right)).into()
    }

    pub fn and(self, right: Expr) -> Expr {
        self.logical(LogicalOp::And, right)
    }

    pub fn or(self, right: Expr) -> Expr {
        self.logical(LogicalOp::Or, right)
    }

    pub fn assign(self, value: Expr) -> Expr {
        Kind::Assign(None, Box::new(self), Box::new(value)).into()
    }

    pub fn returned(self) -> Expr {
        Kind::Return(Box::new(self)).into()
    }

    pub fn thrown(self) -> Expr {
        Kind::Throw(Box::new(self)).into()
    }

    pub fn awaited(self) -> Expr {
        Kind::Await(Box::new(self)).into()
    }

    pub fn spread(self) -> Expr {
        Kind::Spread(Box::new(self)).into()
    }

    /// Moves the expression out and leaves `undefined`.
    pub fn take(&mut self) -> Expr {
        std::mem::take(self)
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        match &self.kind {
            Kind::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    /// The name of a global, whether it is written `name` or `globalThis.name`.
    pub fn as_global(&self) -> Option<&str> {
        match &self.kind {
            Kind::Global(name) => Some(name),
            Kind::Member(object, key) => match (&object.kind, key.as_constant()?) {
                (Kind::Global(object), Constant::Text(key)) if object == "globalThis" => {
                    Some(key.as_str())
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub fn as_helper(&self) -> Option<&str> {
        match &self.kind {
            Kind::Helper(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_local(&self) -> Option<Var> {
        match self.kind {
            Kind::Local(var) => Some(var),
            _ => None,
        }
    }
}

impl Constant {
    pub fn is_truthy(&self) -> bool {
        match self {
            Constant::Undefined | Constant::Null => false,
            Constant::Bool(value) => *value,
            Constant::Number(number) => *number != 0.0 && !number.is_nan(),
            Constant::Text(text) => !text.as_str().is_empty(),
        }
    }
}

impl From<Kind> for Expr {
    fn from(kind: Kind) -> Expr {
        Expr { kind, span: Span::NONE }
    }
}

macro_rules! expressions_from {
    ($($from:ty => |$value:ident| $kind:expr),* $(,)?) => {$(
        impl From<$from> for Expr {
            fn from($value: $from) -> Expr {
                $kind.into()
            }
        }
    )*};
}

expressions_from! {
    Constant => |constant| Kind::Constant(constant),
    Var => |var| Kind::Local(var),
    Function => |function| Kind::Function(Box::new(function)),
    bool => |value| Constant::Bool(value),
    f64 => |number| Constant::Number(number),
    i32 => |number| Constant::Number(number.into()),
    usize => |number| Constant::Number(number as f64),
}
