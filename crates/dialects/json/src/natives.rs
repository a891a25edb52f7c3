//! The names that every program starts with.

use std::sync::LazyLock;

use polylisp_dialect::Builtin;
use polylisp_ir::Expr;
use rustc_hash::FxHashMap;

/// A native that takes its operands unevaluated.
#[derive(Clone, Copy, PartialEq)]
pub enum Special {
    Def,
    Fn,
    Defn,
    Defmacro,
    Do,
    If,
    Quote,
    Expand,
    ThreadFirst,
    ThreadLast,
}

pub struct Native {
    pub builtin: Builtin,
    pub special: Option<Special>,
    /// The declaration of the runtime that is its value.
    helper: Option<&'static str>,
}

macro_rules! natives {
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
    ($($name:literal($parameters:literal) $($special:ident)? $(= $helper:literal)?, $summary:literal;)*) => {
        pub const NATIVES: &[Native] = &[$(Native {
            builtin: Builtin { names: &[$name], parameters: Some($parameters), summary: $summary },
            special: natives!(@optional $(Special::$special)?),
            helper: natives!(@optional $($helper)?),
        }),*];
    };
}

natives! {
    "def"("name value") Def,
        "Defines a name in the enclosing function, or at the top level, and gives the value.";
    "fn"("parameters body") Fn,
        "A function. A missing argument is `undefined`, and a surplus one is ignored.";
    "defn"("name parameters body") Defn, "`def` of an `fn`.";
    "defmacro"("name parameters body") Defmacro,
        "Defines a macro. Its first parameter gets the list of a call's operands, unevaluated.";
    "do"("forms...") Do, "Evaluates the forms in order, and gives the last value, or `null`.";
    "if"("test then else") If, "Evaluates one of two branches, by JavaScript's idea of truth.";
    "quote"("form") Quote, "Gives the form as data.";
    "expand"("call") Expand, "Gives what a macro makes of a call, as data.";
    "->a"("value calls...") ThreadFirst = "$threadFirst",
        "Passes the value through the calls, as the first argument of each.";
    "->>"("value calls...") ThreadLast = "$threadLast",
        "Passes the value through the calls, as the last argument of each.";

    "print"("values...") = "$print", "Writes the values as `console.log` does.";
    "."("object key") = "$property", "Reads an own property of an object, a list or a string.";

    "+"("operands...") = "$add", "Adds numbers or joins strings, from the left. With none, 0.";
    "-"("operands...") = "$subtract", "Subtracts the others from the first. One is left as it is.";
    "*"("operands...") = "$multiply", "Multiplies the operands. With none, 1.";
    "/"("operands...") = "$divide", "Divides the first by the others. One is left as it is.";
    "="("operands...") = "$equal", "Whether all the operands are the same, by `===`.";
    "<"("a b") = "$less", "Whether `a` is less than `b`.";
    "<="("a b") = "$atMost", "Whether `a` is less than or equal to `b`.";
    ">"("a b") = "$greater", "Whether `a` is more than `b`.";
    ">="("a b") = "$atLeast", "Whether `a` is more than or equal to `b`.";
    "and"("operands...") = "$and", "Evaluates them all, and gives the first false one, or the last.";
    "or"("operands...") = "$or", "Evaluates them all, and gives the first true one, or the last.";
    "not"("value") = "$not", "Whether the value counts as false.";

    "list"("items...") = "$list", "A new list of the items.";
    "head"("list") = "$head", "The first item.";
    "tail"("list") = "$tail", "All but the first item.";
    "init"("list") = "$init", "All but the last item.";
    "last"("list") = "$last", "The last item.";
    "nth"("list index") = "$nth", "The item at an index, counted from 0.";
    "reverse"("list") = "$reverse", "The items in the opposite order.";
    "conj"("list item") = "$conj", "A new list with the item at its end.";
    "concat"("list more") = "$concat", "A new list with the items of `more`, or else `more`, added.";
    "map"("f list") = "$map", "The result of `f` for each item.";
    "filter"("f list") = "$filter", "The items that `f` accepts.";
    "reduce"("f start list") = "$reduce",
        "Folds a list from the left. `f` gets the result so far and an item.";
    "any"("list f") = "$any", "Whether `f` accepts an item. It is called for each.";
    "every"("list f") = "$every", "Whether `f` accepts every item. It is called for each.";

    "apply"("f list") = "$apply", "Calls `f` with the items as its arguments.";
    "partial"("f arguments...") = "$partial", "A function that calls `f` with these arguments first.";
    "curry"("f") = "$curry", "A function that waits until it has an argument for each parameter of `f`.";
    "memoize"("f") = "$memoize", "A function that calls `f` just once for each list of arguments.";
    "maybe"("value fallback") = "$maybe", "The value, or the fallback for `null` or `undefined`.";
    "maybef"("f fallback") = "$maybef", "A function that gives `maybe` of what `f` gives.";
}

pub fn find(name: &str) -> Option<&'static Native> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Native>> =
        LazyLock::new(|| NATIVES.iter().map(|native| (native.name(), native)).collect());
    BY_NAME.get(name).copied()
}

impl Native {
    pub fn name(&self) -> &'static str {
        self.builtin.names[0]
    }

    pub fn value(&self) -> Expr {
        match self.helper {
            Some(helper) => Expr::helper(helper),
            None => Expr::helper("$specialForm").call([Expr::text(self.name())]),
        }
    }
}

/// Whether a helper is a native that is a plain function.
pub fn is_function(helper: &str) -> bool {
    NATIVES.iter().any(|native| native.helper == Some(helper) && native.special.is_none())
}

#[cfg(test)]
mod tests {
    #[test]
    fn there_are_44_natives() {
        assert_eq!(super::NATIVES.len(), 44);
    }
}
