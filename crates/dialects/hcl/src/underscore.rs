//! The `-u` flag.

use polylisp_ir::Expr;
use polylisp_syntax::Span;

/// Makes the package's functions global.
pub fn use_underscore(span: Span) -> Expr {
    let load = Expr::arrow([], Expr::global("require").call([Expr::text("underscore")]));
    Expr::helper("$useUnderscore").call([load]).at(span)
}

/// Those functions. Nothing in a file says that it is meant for `-u`, so no use of them is a slip.
#[rustfmt::skip]
pub const UNDERSCORE: &[&str] = &[
    "after", "all", "allKeys", "any", "assign", "before", "bind", "bindAll", "chain", "chunk",
    "clone", "collect", "compact", "compose", "constant", "contains", "countBy", "create",
    "debounce", "default", "defaults", "defer", "delay", "detect", "difference", "drop", "each",
    "escape", "every", "extend", "extendOwn", "filter", "find", "findIndex", "findKey",
    "findLastIndex", "findWhere", "first", "flatten", "foldl", "foldr", "forEach", "functions",
    "get", "groupBy", "has", "head", "identity", "include", "includes", "indexBy", "indexOf",
    "initial", "inject", "intersection", "invert", "invoke", "isArguments", "isArray",
    "isArrayBuffer", "isBoolean", "isDataView", "isDate", "isElement", "isEmpty", "isEqual",
    "isError", "isFinite", "isFunction", "isMap", "isMatch", "isNaN", "isNull", "isNumber",
    "isObject", "isRegExp", "isSet", "isString", "isSymbol", "isTypedArray", "isUndefined",
    "isWeakMap", "isWeakSet", "iteratee", "keys", "last", "lastIndexOf", "map", "mapObject",
    "matcher", "matches", "max", "memoize", "methods", "min", "mixin", "negate", "noop", "now",
    "object", "omit", "once", "pairs", "partial", "partition", "pick", "pluck", "property",
    "propertyOf", "random", "range", "reduce", "reduceRight", "reject", "rest", "restArguments",
    "result", "sample", "select", "shuffle", "size", "some", "sortBy", "sortedIndex", "tail",
    "take", "tap", "template", "templateSettings", "throttle", "times", "toArray", "toPath",
    "transpose", "unescape", "union", "uniq", "unique", "uniqueId", "unzip", "values", "where",
    "without", "wrap", "zip",
];
