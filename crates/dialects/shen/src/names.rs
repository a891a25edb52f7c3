//! The names that belong to Shen itself.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::library;

/// Reserved words that are neither functions nor forms.
const WORDS: &str = "! { } ; : := , _ && --> <-- <- -> ==> >> <> $ bar! where true false null in \
    out run loaded mode verified boolean number string symbol list lazy unit stream exception file \
    inline save warn unspecialise shen.ctxt shen.unix";

/// The forms and primitives of KLambda, and the globals of its streams.
const KERNEL: &str = "defun lambda let if and or cond freeze trap-error type do not thaw intern \
    pos tlstr cn str string? n->string string->n set value simple-error error-to-string cons hd tl \
    cons? = eval-kl absvector address-> <-address absvector? write-byte read-byte open close \
    get-time + - * / > < >= <= number? *stinput* *stoutput* *sterror* *home-directory* \
    *language* *implementation* *release* *os* *port* *porters*";

/// The words of Prolog and of the type checker.
const LOGIC: &str = "defprolog prolog? datatype synonyms declare destroy datatypes preclude \
    preclude-all-but include include-all-but specialise spy maxinferences inferences \
    enable-type-theory occurs-check prolog-memory fresh receive asserta assertz retract call fork \
    return var? when bind is is! findall";

/// Documented names that a program may take for itself.
const UNRESERVED: [&str; 9] = [
    "hush",
    "hush?",
    "userdefs",
    "tracked",
    "occurs?",
    "factorise?",
    "optimise?",
    "system-S?",
    "*argv*",
];

static SYSTEM: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    let documented = library::documented().map(|entry| entry.name);
    let listed = [WORDS, KERNEL, LOGIC].into_iter().flat_map(str::split_whitespace);
    listed.chain(documented.filter(|name| !is_unreserved(name))).collect()
});

pub(crate) fn is_unreserved(name: &str) -> bool {
    UNRESERVED.contains(&name)
}

/// Whether `define` refuses the name and packages leave it alone.
pub(crate) fn is_system(name: &str) -> bool {
    SYSTEM.contains(name) || polylisp_klambda::interop::is_name(name)
}

pub(crate) fn system_names() -> Vec<&'static str> {
    let mut names: Vec<_> = SYSTEM.iter().copied().collect();
    names.sort_unstable();
    names
}
