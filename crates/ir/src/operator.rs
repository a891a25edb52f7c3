//! JavaScript's operators.

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $symbol:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant),*
        }

        impl $name {
            pub fn symbol(self) -> &'static str {
                match self {
                    $(Self::$variant => $symbol),*
                }
            }

            pub fn from_symbol(symbol: &str) -> Option<Self> {
                match symbol {
                    $($symbol => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

operators!(UnaryOp {
    Not = "!",
    Negate = "-",
    Plus = "+",
    BitNot = "~",
    TypeOf = "typeof",
    Void = "void",
    Delete = "delete",
});

operators!(BinaryOp {
    Add = "+",
    Subtract = "-",
    Multiply = "*",
    Divide = "/",
    Remainder = "%",
    Power = "**",
    Less = "<",
    LessOrEqual = "<=",
    Greater = ">",
    GreaterOrEqual = ">=",
    Equal = "===",
    NotEqual = "!==",
    LooseEqual = "==",
    LooseNotEqual = "!=",
    BitAnd = "&",
    BitOr = "|",
    BitXor = "^",
    ShiftLeft = "<<",
    ShiftRight = ">>",
    ShiftRightUnsigned = ">>>",
    In = "in",
    InstanceOf = "instanceof",
});

operators!(
    /// The right operand runs only if the left one does not decide.
    LogicalOp { And = "&&", Or = "||", Nullish = "??" }
);

operators!(UpdateOp { Increment = "++", Decrement = "--" });
