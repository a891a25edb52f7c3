//! The built-in values: what a literal is, and what each free name means.

use std::sync::LazyLock;

use polylisp_dialect::Builtin;
use polylisp_ir::Expr;
use rustc_hash::FxHashMap;

use crate::expand::{CORE_FORMS, core_form};

/// A built-in name, and the declaration of the runtime that is its value.
pub struct Entry {
    builtin: Builtin,
    helper: &'static str,
}

impl Entry {
    /// How many arguments it waits for, if it is a function that takes a fixed number.
    pub fn arity(&self) -> Option<usize> {
        let parameters = self.builtin.parameters.filter(|text| !text.ends_with("..."))?;
        Some(parameters.split_whitespace().count())
    }

    pub fn is_function(&self) -> bool {
        self.builtin.parameters.is_some()
    }
}

macro_rules! entries {
    (@parameters) => { None };
    (@parameters $parameters:literal) => { Some($parameters) };
    ($($name:literal $(($parameters:literal))? = $helper:literal, $summary:literal;)*) => {
        &[$(Entry {
            builtin: Builtin {
                names: &[$name],
                parameters: entries!(@parameters $($parameters)?),
                summary: $summary,
            },
            helper: $helper,
        }),*]
    };
}

/// What the language has even without its library. A program may define these anew.
const CORE: &[Entry] = entries! {
    "print"("values...") = "$print", "Writes the values on one line, with spaces between them.";
    "Bool"("value") = "$Bool", "Gives the value, which must be a Bool.";
    "Int"("value") = "$Int", "Gives the value, which must be a whole Number.";
    "Float"("value") = "$Float", "Gives the value, which must be a Number.";
    "String"("value") = "$String", "Gives the value, which must be a String.";
    "FractionNumber"("numerator denominator") = "$FractionNumber", "A Fraction in lowest terms.";
    "Vector"("items...") = "$Vector", "A Vector of items of one type. `[...]` calls it.";
    "HashMap"("keys-and-values...") = "$HashMap", "A HashMap with String keys. `{...}` calls it.";
};

/// The standard library, whose names are locked against a top-level definition.
const STANDARD: &[Entry] = entries! {
    "+"("a b") = "$add", "Adds two Numbers or Fractions, or joins two Strings or Vectors.";
    "-"("a b") = "$subtract", "Subtracts `b` from `a`: two Numbers or two Fractions.";
    "*"("a b") = "$multiply", "Multiplies two Numbers or two Fractions.";
    "/"("a b") = "$divide", "Divides `a` by `b`: two Numbers or two Fractions. `b` cannot be zero.";
    "negate"("x") = "$negate", "A Number or Fraction with the other sign.";
    "not"("a") = "$not", "The opposite of a Bool.";
    "and"("a b") = "$and", "Whether both Bools are true. Both are evaluated.";
    "or"("a b") = "$or", "Whether either Bool is true. Both are evaluated.";
    "=="("a b") = "$equal", "Whether two Numbers, Fractions, Strings or Bools are equal.";
    "!="("a b") = "$unequal", "Whether two Numbers, Fractions, Strings or Bools differ.";
    "<"("a b") = "$less", "Whether `a` is less than `b`. Strings are in dictionary order.";
    "<="("a b") = "$atMost", "Whether `a` is less than or equal to `b`.";
    ">"("a b") = "$greater", "Whether `a` is more than `b`.";
    ">="("a b") = "$atLeast", "Whether `a` is more than or equal to `b`.";

    "E" = "$E", "The base of natural logarithms.";
    "LN2" = "$LN2", "The natural logarithm of 2.";
    "LN10" = "$LN10", "The natural logarithm of 10.";
    "LOG2E" = "$LOG2E", "The logarithm of `E` to base 2.";
    "LOG10E" = "$LOG10E", "The logarithm of `E` to base 10.";
    "PI" = "$PI", "Half a turn, in radians.";
    "SQRT1_2" = "$SQRT1_2", "The square root of one half.";
    "SQRT2" = "$SQRT2", "The square root of 2.";

    "abs"("x") = "$abs", "A Number without its sign.";
    "sign"("x") = "$sign", "-1, 0 or 1, as a Number is negative, zero or positive.";
    "min"("a b") = "$min", "The lesser of two Numbers.";
    "max"("a b") = "$max", "The greater of two Numbers.";
    "floor"("x") = "$floor", "Rounds down to a whole Number.";
    "ceil"("x") = "$ceil", "Rounds up to a whole Number.";
    "round"("x") = "$round", "Rounds to the nearest whole Number, and a half away from zero.";
    "trunc"("x") = "$trunc", "Rounds towards zero to a whole Number.";
    "modulo"("a b") = "$modulo", "The remainder of dividing `a` by `b`, with the sign of `a`.";
    "sqrt"("x") = "$sqrt", "The square root, or `NaN` for a negative Number.";
    "cbrt"("x") = "$cbrt", "The cube root.";
    "pow"("base power") = "$pow", "`base` raised to `power`.";
    "exp"("x") = "$exp", "e raised to `x`.";
    "log"("x") = "$log", "The logarithm to base 10, as `log10`.";
    "log2"("x") = "$log2", "The logarithm to base 2.";
    "log10"("x") = "$log10", "The logarithm to base 10.";
    "deg2rad"("degrees") = "$deg2rad", "Turns degrees into radians.";
    "rad2deg"("radians") = "$rad2deg", "Turns radians into degrees.";
    "sin"("angle") = "$sin", "The sine, which is exact for a multiple of `PI`.";
    "cos"("angle") = "$cos", "The cosine, which is exact for a multiple of `PI`.";
    "tan"("angle") = "$tan", "The tangent.";
    "asin"("x") = "$asin", "The angle whose sine is `x`.";
    "acos"("x") = "$acos", "The angle whose cosine is `x`.";
    "atan"("x") = "$atan", "The angle whose tangent is `x`.";
    "atan2"("y x") = "$atan2", "The angle from the x axis to the point (x, y).";
    "asinh"("x") = "$asinh", "The inverse hyperbolic sine.";
    "acosh"("x") = "$acosh", "The inverse hyperbolic cosine.";
    "atanh"("x") = "$atanh", "The inverse hyperbolic tangent.";
    "random"("") = "$random", "A random Number from 0 up to, but not including, 1.";
    "randomInt"("low high") = "$randomInt", "A random whole Number. Both bounds can come up.";

    "number-2-fraction"("places x") = "$numberToFraction",
        "The Fraction for a Number, rounded to at least one decimal place.";
    "fraction-2-number"("fraction") = "$fractionToNumber", "The Number for a Fraction.";
    "reciprocal"("fraction") = "$reciprocal", "A Fraction upside down.";

    "count"("collection") = "$count", "The size of a Vector, Set or String.";
    "contains"("item collection") = "$contains",
        "Whether a Vector or Set has the item, or a String has it as a part.";
    "get"("collection key") = "$get",
        "An item of a Vector or HashMap, which must have it, or a character of a String.";
    "map"("f collection") = "$map", "The result of `f` for each item of a Vector or Set.";
    "filter"("f collection") = "$filter", "The items of a Vector or Set that `f` accepts.";
    "reduce"("start f collection") = "$reduce",
        "Folds a Vector or Set from the left. `f` gets the result so far and an item.";
    "keys"("map") = "$keys", "The keys of a HashMap, as a Vector.";
    "values"("map") = "$values", "The values of a HashMap, as a Vector.";
    "head"("vector") = "$head", "The first item of a Vector, which must have one.";
    "tail"("vector") = "$tail", "A Vector without its first item.";
    "slice"("vector from to") = "$slice",
        "The items from one index up to another. A negative index counts from the end.";
    "reverse"("vector") = "$reverse", "The items in the opposite order.";
    "shuffle"("vector") = "$shuffle", "The items in a random order.";
    "sum"("vector") = "$sum", "The sum of a Vector of Numbers.";
    "prod"("vector") = "$prod", "The product of a Vector of Numbers.";
    "intersperse"("separator vector") = "$intersperse", "The items, with the separator between.";
    "join"("vector") = "$join", "Joins a Vector of Strings.";
    "join-with"("separator vector") = "$joinWith", "Joins Strings, with the separator between.";
    "num-list"("separator vector") = "$numList", "As `join-with`, for the texts of any items.";

    "Set"("vector") = "$Set", "The different items of a Vector, in order of first appearance.";
    "set-2-list"("set") = "$setToList", "The items of a Set, as a Vector.";
    "set-union"("a b") = "$union", "The items that are in either Set.";
    "set-diff"("a b") = "$difference", "The items of Set `a` that are not in `b`.";
    "set-intersection"("a b") = "$intersection", "The items that are in both Sets.";
    "set-symmetric-difference"("a b") = "$symmetricDifference", "The items in just one of two Sets.";

    "str"("value") = "$str", "The text that `print` writes for a value.";
    "to-json"("value") = "$toJson", "A value as JSON text.";
    "typeof"("value") = "$typeof", "The name of a value's type, such as `Number` or `Vector`.";
    "const"("value") = "$const", "A function that gives the value, whatever its arguments.";
    "maybe"("value") = "$maybe", "`Nothing` for no value, and otherwise `Just` the value.";
    "copy"("value") = "$copy", "A copy of a Number, Fraction, String, Bool, Vector or Set.";
    "deep-copy"("value") = "$deepCopy", "As `copy`, and of the items too.";
};

type Index = LazyLock<FxHashMap<&'static str, &'static Entry>>;

fn entries() -> impl Iterator<Item = &'static Entry> {
    CORE.iter().chain(STANDARD)
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    CORE_FORMS.iter().map(|form| &form.builtin).chain(entries().map(|entry| &entry.builtin))
}

/// The built-in value of a name.
pub fn value(name: &str) -> Option<Expr> {
    static BY_NAME: Index =
        LazyLock::new(|| entries().map(|entry| (entry.builtin.names[0], entry)).collect());
    match BY_NAME.get(name) {
        Some(entry) => Some(Expr::helper(entry.helper)),
        None => core_form(name).map(|_| Expr::helper("$coreForm").call([Expr::text(name)])),
    }
}

pub fn by_helper(helper: &str) -> Option<&'static Entry> {
    static BY_HELPER: Index =
        LazyLock::new(|| entries().map(|entry| (entry.helper, entry)).collect());
    BY_HELPER.get(helper).copied()
}

pub fn is_locked(name: &str) -> bool {
    STANDARD.iter().any(|entry| entry.builtin.names[0] == name)
}

/// The value of a Bool, Number or Fraction as it was written.
pub fn literal(text: &str) -> Expr {
    const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_safe = whole.parse::<i64>().is_ok_and(|whole| whole.unsigned_abs() <= MAX_SAFE_INTEGER);
    match (text.parse::<bool>(), whole.parse::<f64>()) {
        (Ok(truth), _) => truth.into(),
        (_, Ok(number)) if is_safe && fraction.bytes().all(|digit| digit == b'0') => number.into(),
        _ if text.contains('/') => Expr::helper("$fraction").call([Expr::text(text)]),
        _ => Expr::helper("$number").call([Expr::text(text)]),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_standard_library_has_87_names() {
        assert_eq!(super::STANDARD.len(), 87);
    }
}
