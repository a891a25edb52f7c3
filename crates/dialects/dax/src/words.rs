//! Every built-in name: what it means, what it takes, and its documentation.

use std::sync::LazyLock;

use polylisp_dialect::{Arity, Builtin};
use rustc_hash::FxHashMap;

/// What a word does at the head of a list, and as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Expands to other forms. A local variable of the same name hides it.
    Macro,
    /// A macro, with a helper as its value.
    MacroAnd(&'static str),
    /// Compiled directly. Only a `let` of the same name hides it.
    Special,
    /// A special form, with a helper as its value.
    Operator(&'static str),
    /// A special form that Lumen does not have, so any variable hides it.
    Extension,
    /// A helper of the runtime.
    Library(&'static str),
    /// A helper of the runtime that works with the compiler.
    Reflection(&'static str),
    /// The function of the same name in `Math`.
    Maths,
    Constant,
}

macro_rules! words {
    ($($word:ident $name:literal ($($parameters:literal)?) $role:ident $(($helper:literal))?
        $summary:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Word {
            $($word),*
        }

        const WORDS: &[(Word, Role, Builtin)] = &[$((
            Word::$word,
            Role::$role $(($helper))?,
            Builtin {
                names: &[$name],
                parameters: [$(Some($parameters),)? None][0],
                summary: $summary,
            },
        )),*];
    };
}

// In parameters, `[x]` is optional, `x...` is any number, and `:x` is a flag.
words! {
    Quote "quote" ("form") Macro "The form itself, with names as strings. Written `'form`."
    Quasiquote "quasiquote" ("form") Macro "Quotes a form, except for its `,x` and `,@xs`. Written with a backquote."
    Unquote "unquote" ("form") Macro "Inside `quasiquote`, the value of the form. Written `,form`."
    UnquoteSplicing "unquote-splicing" ("form") Macro "Inside `quasiquote`, the items and keys of a list. Written `,@form`."
    Set "set" ("[place] [value] more...") Macro "Assigns each place in turn, and gives the last value."
    At "at" ("list index") Macro "The item at a position, counted from 0."
    Wipe "wipe" ("place") Macro "Removes a key."
    List "list" ("items...") Macro "A new list of the items, keys and flags."
    Obj "obj" ("keys...") Macro "A new plain object with the keys and flags."
    SetOf "set-of" ("names...") Macro "An object in which each name or string is true."
    If "if" ("[test] [then] more...") Macro "The branch after the first true test, or else the odd one at the end."
    Case "case" ("value [keys] [then] more...") Macro "The branch after the first name, number or list of them that is the value, or else the odd one at the end."
    When "when" ("test body...") Macro "Runs the body if the test is true."
    Unless "unless" ("test body...") Macro "Runs the body if the test is false."
    Let "let" ("bindings body...") Macro "Binds names or patterns in order for the body. One name needs no brackets."
    With "with" ("name value body...") Macro "Binds a name, runs the body, and gives the name's value."
    LetWhen "let-when" ("pattern value body...") Macro "Binds the value and runs the body, unless the value is nil or false."
    Fn "fn" ("parameters body...") Macro "A function. Parameters may be patterns, keys and `rest:`; a lone name takes all arguments."
    Define "define" ("name [value] body...") Macro "A variable of the enclosing function or file. With a body, a function."
    DefineGlobal "define-global" ("name [value] body...") Macro "A JavaScript global. With a body, a function."
    Apply "apply" ("function arguments...") MacroAnd("$apply") "Calls a function with the items and keys of the last argument."
    Guard "guard" ("form") Macro "`(true value)`, or `(false thrown)` if the form throws."
    Each "each" ("binding list body...") Macro "Runs the body for each position and key. The binding is `value` or `(key value)`."
    For "for" ("name limit body...") Macro "Runs the body with the name counting from 0 to below the limit."
    Step "step" ("pattern list body...") Macro "Runs the body for each item in order."
    Inc "inc" ("place [amount]") Macro "Adds 1, or the amount, to a place."
    Dec "dec" ("place [amount]") Macro "Takes 1, or the amount, from a place."
    CatInto "cat!" ("place strings...") Macro "Appends strings to the one in a place."
    JoinInto "join!" ("place lists...") Macro "Sets a place to its list joined with others."
    DefineMacro "define-macro" ("name parameters body...") Macro "A function from forms to a form, which runs while its uses are compiled."
    DefineSpecial "define-special" ("name parameters :stmt :tr body...") Macro "A function from forms to JavaScript text. With `:stmt` the text is a statement, which with `:tr` ends itself."
    DefineSymbol "define-symbol" ("name form") Macro "Makes a name stand for a form."
    DefineReader "define-reader" ("trigger body...") Macro "With `(character stream)`, reads the forms that start with a character. Needs `read-table` in scope."
    LetMacro "let-macro" ("definitions body...") Macro "Defines macros, each `(name parameters body...)`, for the body."
    LetSymbol "let-symbol" ("expansions body...") Macro "Makes names stand for forms in the body."
    LetUnique "let-unique" ("names body...") Macro "Binds each name to a new unique name."
    WithFrame "with-frame" ("body...") Macro "Runs the body with a new frame on `environment`."
    WithBindings "with-bindings" ("names body...") Macro "Runs the body with the names in a list, written `(names)`, bound as variables."
    WithIndent "with-indent" ("form") Macro "Evaluates a form with `indent-level` one higher."
    WhenCompiling "when-compiling" ("body...") Macro "Runs the body while compiling, and compiles its value."
    DuringCompilation "during-compilation" ("body...") Macro "Runs the body while compiling, and again in the program."
    Target "target" ("clauses...") MacroAnd("$target") "The form under the key `js:`. As a value, \"js\"."
    Language "language" ("") Macro "\"js\"."
    Export "export" ("names...") Macro "Offers variables and macros to other files."

    Do "do" ("body...") Special "Runs the forms in order, and gives the last value."
    While "while" ("test body...") Special "Runs the body for as long as the test is true."
    Break "break" ("") Special "Leaves the nearest loop."
    Return "return" ("[value]") Special "Leaves the nearest function."
    Get "get" ("object key") Special "The value of a key. Called, it is a method."
    New "new" ("call arguments...") Special "Constructs an object: `(new (Map))` or `(new Map)`."
    Typeof "typeof" ("value") Special "JavaScript's `typeof`."
    Throw "throw" ("value") Special "Throws any value."
    Literal "%literal" ("pieces...") Special "The JavaScript of the pieces, joined as text."
    Import "import" ("names path") Extension "Takes names and macros, `(a b)`, or a whole namespace, `m`, from a module."
    Try "try" ("body...") Extension "Runs the body, with `(catch Class name body...)` and `(finally body...)` clauses. The class `true` catches all."
    Class "class" ("name members...") Extension "Defines a class, or with `(Name Parent)` a subclass. A member is `(define name parameters body...)`, or has `get`, `set`, `static` or `async` for `define`."
    Async "async" ("function more...") Extension "Makes a `fn` or `define` asynchronous."
    Await "await" ("promise more...") Extension "Waits for a promise, and makes the enclosing function asynchronous."

    CoreIf "%if" ("test [then] [else]") Special "What `if` expands to."
    CoreLet "%let" ("bindings body...") Special "What `let` expands to."
    CoreSet "%set" ("place [value]") Special "What `set` expands to."
    CoreUpdate "%update" ("operator place operands...") Special "What `inc` of a list's item expands to."
    CoreLocal "%local" ("name [value]") Special "What `define` of a value expands to."
    CoreGlobal "%global" ("name [value]") Special "What `define-global` of a value expands to."
    CoreDelete "%delete" ("place") Special "What `wipe` expands to."
    CoreCall "%call" ("function arguments...") Special "Calls a function that has the name of a macro."
    CoreFunction "%function" ("parameters body...") Special "What `fn` expands to."
    CoreLocalFunction "%local-function" ("name parameters body...") Special "What `define` of a function expands to."
    CoreGlobalFunction "%global-function" ("name parameters body...") Special "What `define-global` of a function expands to."
    CoreArray "%array" ("items...") Special "What `list` expands to."
    CoreObject "%object" ("keys-and-values...") Special "What `obj` expands to."
    CoreFor "%for" ("object name body...") Special "JavaScript's `for (name in object)`."
    CoreCount "%count" ("name limit body...") Special "What `for` expands to."
    CoreStep "%step" ("pattern list body...") Special "What `step` expands to."
    CoreEach "%each" ("binding list body...") Special "What `each` expands to."
    CoreTry "%try" ("body...") Special "What `guard` expands to."
    CoreText "%text" ("text parts...") Special "What a use of a `define-special` expands to."
    CoreSetenv "%setenv" ("name") Special "What `define-macro` leaves behind, for `eval` to find."
    CoreEvaluated "%evaluated" ("form") Special "What `during-compilation` leaves behind."
    CoreForMacros "%for-macros" ("form") Special "A definition that only macros use. It is kept only for `eval` to find."
    CoreExport "%export" ("names...") Special "What `export` expands to."

    Not "not" ("value") Special "Whether the value is false, nil, 0, \"\" or nan."
    And "and" ("values...") Special "The first false value, or else the last."
    Or "or" ("values...") Special "The first true value, or else the last."
    Cat "cat" ("strings...") Operator("$cat") "Joins strings, with JavaScript's `+`."
    Plus "+" ("numbers...") Operator("$sum") "The sum."
    Minus "-" ("numbers...") Operator("$difference") "The first number less the others, or the negative of one."
    Times "*" ("numbers...") Operator("$product") "The product."
    Divide "/" ("numbers...") Operator("$quotient") "The first number divided by the others."
    Remainder "%" ("numbers...") Operator("$remainder") "The remainder, with the sign of the first number."
    Equal "=" ("values...") Operator("$equal") "Whether all are the same, by `===`."
    Less "<" ("values...") Operator("$less") "Whether each is less than the next."
    Greater ">" ("values...") Operator("$greater") "Whether each is greater than the next."
    AtMost "<=" ("values...") Operator("$atMost") "Whether none is greater than the next."
    AtLeast ">=" ("values...") Operator("$atLeast") "Whether none is less than the next."

    Nil "nil" () Constant "Nothing: JavaScript's `undefined`."
    Nan "nan" () Constant "Not a number."
    Inf "inf" () Constant "Infinity."
    MinusInf "-inf" () Constant "Negative infinity."

    IsNil "nil?" ("value") Library("$isNil") "Whether the value is nil or `null`."
    Is "is?" ("value") Library("$is") "Whether the value is neither nil nor `null`."
    No "no" ("value") Library("$no") "Whether the value is nil or false."
    Yes "yes" ("value") Library("$yes") "Whether the value is neither nil nor false."
    Either "either" ("value fallback") Library("$either") "The value, or the fallback if it is nil."
    Has "has?" ("object key") Library("$has") "Whether the object itself has the key."
    IsNone "none?" ("list") Library("$isNone") "Whether the length is 0."
    IsSome "some?" ("list") Library("$isSome") "Whether the length is above 0."
    IsOne "one?" ("list") Library("$isOne") "Whether the length is 1."
    IsTwo "two?" ("list") Library("$isTwo") "Whether the length is 2."
    IsEmpty "empty?" ("list") Library("$isEmpty") "Whether there are neither items nor keys."
    HasKeys "keys?" ("list") Library("$hasKeys") "Whether there are keys."
    HasHead "hd?" ("list value") Library("$hasHead") "Whether this is a list that starts with the value."
    In "in?" ("value list") Library("$isIn") "True if an item or a key has the value, else nil."
    IsString "string?" ("value") Library("$isString") "Whether the value is a string."
    IsNumber "number?" ("value") Library("$isNumber") "Whether the value is a number."
    IsBoolean "boolean?" ("value") Library("$isBoolean") "Whether the value is true or false."
    IsFunction "function?" ("value") Library("$isFunction") "Whether the value is a function."
    IsObj "obj?" ("value") Library("$isObject") "Whether the value is a list or another object."
    IsAtom "atom?" ("value") Library("$isAtom") "Whether the value is nil, a string, a number or a boolean."
    IsNan "nan?" ("value") Library("$isNan") "Whether the value is nan."
    IsInf "inf?" ("value") Library("$isInfinite") "Whether the value is inf or -inf."
    IsNumeric "numeric?" ("string") Library("$isNumeric") "Whether the string is all digits."
    IsNumberCode "number-code?" ("code") Library("$isDigitCode") "Whether the character code is a digit's."
    IsStringLiteral "string-literal?" ("form") Library("$isStringLiteral") "Whether the form is a string literal."
    IsIdLiteral "id-literal?" ("form") Library("$isRawLiteral") "Whether the form is `|raw|` JavaScript."
    Type "type" ("value") Library("$type") "The name of the value's JavaScript type."

    Length "#" ("list") Library("$length") "The number of items or characters."
    Hd "hd" ("list") Library("$hd") "The first item."
    Tl "tl" ("list") Library("$tl") "A new list without the first item."
    Last "last" ("list") Library("$last") "The last item."
    Almost "almost" ("list") Library("$almost") "A new list without the last item."
    Edge "edge" ("list") Library("$edge") "The position of the last item."
    Cut "cut" ("list [from] [upto]") Library("$cut") "A new list of a range of the items, and all the keys."
    Keys "keys" ("list") Library("$keys") "A new list of only the keys."
    Add "add" ("list item") Library("$add") "Puts an item at the end, and gives nil."
    Drop "drop" ("list") Library("$drop") "Removes the last item, and gives it."
    Join "join" ("lists...") Library("$join") "A new list of all their items and keys."
    Reverse "reverse" ("list") Library("$reverse") "A new list with the items in the opposite order."
    Pair "pair" ("list") Library("$pair") "The items, two by two."
    Sort "sort" ("list [before?]") Library("$sort") "Sorts the list in place: by the function, or else as strings."
    Map "map" ("function list") Library("$map") "The results for each item and key, without those that are nil."
    Keep "keep" ("function list") Library("$keep") "The items and keys for which the function gives neither nil nor false."
    Reduce "reduce" ("function list") Library("$reduce") "Combines the items from the right."
    Find "find" ("function list") Library("$find") "The first true result for an item or a key."
    First "first" ("function list") Library("$first") "The first true result for an item."
    Call "call" ("function arguments...") Library("$call") "Calls the function."
    Stash "stash" ("list") Library("$stash") "The list as JavaScript arguments: its keys become one last item."
    Unstash "unstash" ("arguments") Library("$unstash") "The opposite of `stash`."
    Destash "destash!" ("value list") Library("$destash") "The value; or, if it carries key arguments, nil after copying them to the list."

    Char "char" ("string index") Library("$char") "The character at a position, or \"\"."
    Code "code" ("string [index]") Library("$code") "The UTF-16 code at a position."
    Clip "clip" ("string from [upto]") Library("$clip") "A part of the string."
    Inner "inner" ("string") Library("$inner") "The string without its first and last characters."
    Search "search" ("string part [from]") Library("$search") "The position of the part, or nil."
    Split "split" ("string separator") Library("$split") "The parts between the separators."
    Number "number" ("string") Library("$number") "The number that the string starts with, or nil."
    Escape "escape" ("string") Library("$escape") "The string as a literal, in quotes."
    Str "str" ("value") Library("$str") "The value as the REPL shows it."
    Print "print" ("value") Library("$print") "Writes the value on a line, with `console.log`."
    Error "error" ("message") Library("$error") "Throws an `Error`."

    Abs "abs" ("number") Maths "The absolute value."
    Acos "acos" ("number") Maths "The arc cosine."
    Asin "asin" ("number") Maths "The arc sine."
    Atan "atan" ("number") Maths "The arc tangent."
    Atan2 "atan2" ("y x") Maths "The angle of a point."
    Ceil "ceil" ("number") Maths "Rounds up."
    Cos "cos" ("angle") Maths "The cosine."
    Floor "floor" ("number") Maths "Rounds down."
    Log "log" ("number") Maths "The natural logarithm."
    Log10 "log10" ("number") Maths "The logarithm to base 10."
    Max "max" ("numbers...") Maths "The greatest."
    Min "min" ("numbers...") Maths "The least."
    Pow "pow" ("base power") Maths "The base raised to the power."
    Random "random" ("") Maths "A number from 0 to below 1."
    Sin "sin" ("angle") Maths "The sine."
    Sinh "sinh" ("number") Maths "The hyperbolic sine."
    Sqrt "sqrt" ("number") Maths "The square root."
    Tan "tan" ("angle") Maths "The tangent."
    Tanh "tanh" ("number") Maths "The hyperbolic tangent."
    Trunc "trunc" ("number") Maths "Rounds toward zero."

    ReadString "read-string" ("string [unfinished]") Library("$readString") "The first form in a string. If it is cut short: `unfinished`, or an error."
    Unique "unique" ("name") Library("$unique") "A name that no earlier call gave."
    Quoted "quoted" ("value") Library("$quoted") "A form that evaluates to the value."
    IsValidId "valid-id?" ("name") Library("$isValidId") "Whether the name is spelt the same in JavaScript."
    IsReserved "reserved?" ("name") Library("$isReserved") "Whether the name is a keyword or an operator."
    Key "key" ("literal") Library("$key") "A string literal as the key of an object literal."
    Mapo "mapo" ("function list") Library("$mapo") "Each key as a literal, followed by the result for its value."
    Bind "bind" ("pattern form") Library("$bind") "Names and the forms that take their values out of the form's."
    BindAll "bind*" ("parameters body") Library("$bindAll") "The arguments of a `%function`."
    ExpandIf "expand-if" ("branches") Library("$expandIf") "A list of the `%if` for the branches."
    Lower "lower" ("form") Library("$lower") "The form: `compile` takes any form as it is."
    IsInfix "infix-operator?" ("form") Library("$isInfix") "Whether the form is a use of an operator."
    IsImmediateCall "immediate-call?" ("form") Library("$isImmediateCall") "Whether the form calls a `%function` on the spot."
    Eval "eval" ("form") Reflection("$eval") "Compiles and runs a form, in the global scope."
    Load "load" ("path") Reflection("$load") "Compiles and runs a file, in the global scope."
    CompileFile "compile-file" ("path") Reflection("$compileFile") "The JavaScript for a file."
    Compile "compile" ("form :stmt") Reflection("$compile") "The JavaScript for a form."
    CompileFunction "compile-function" ("parameters body :name") Reflection("$compileFunction") "The JavaScript for a function."
    Macroexpand "macroexpand" ("form") Reflection("$macroexpand") "The form with all its macros expanded."
    Expand "expand" ("form") Reflection("$macroexpand") "The same as `macroexpand`."
    Expand1 "expand1" ("form") Reflection("$expandOnce") "The form with only its outermost macro expanded."
    Quasiexpand "quasiexpand" ("form [depth]") Reflection("$quasiexpand") "The expansion of a form inside `depth` quasiquotes."
    IsBound "bound?" ("name") Reflection("$isBound") "Whether the compiler knows the name as a variable, macro, symbol or special form."
    Setenv "setenv" ("name keys...") Reflection("$setenv") "Tells the compiler of a name: `macro:`, `special:`, `symbol:` or `:variable`, and `:toplevel` for the outermost frame."
    Environment "environment" () Reflection("$environment") "The frames that `setenv` fills, outermost first."
    Indentation "indentation" ("") Reflection("$indentation") "Two spaces for each `indent-level`."
    IndentLevel "indent-level" () Reflection("$indentLevel") "How deep `with-indent` is."
}

static BY_NAME: LazyLock<FxHashMap<&str, Word>> =
    LazyLock::new(|| Word::all().map(|word| (word.name(), word)).collect());

static ARITIES: LazyLock<Vec<Arity>> = LazyLock::new(|| {
    let arity = |parameters: &str| {
        let positional = || parameters.split_whitespace().filter(|name| !name.starts_with(':'));
        let least = positional().filter(|name| !name.ends_with([']', '.'])).count();
        Arity { least, most: (!parameters.ends_with("...")).then(|| positional().count()) }
    };
    builtins().map(|builtin| arity(builtin.parameters.unwrap_or_default())).collect()
});

pub fn builtins() -> impl Iterator<Item = Builtin> {
    WORDS.iter().map(|entry| entry.2)
}

impl Word {
    pub fn all() -> impl Iterator<Item = Word> {
        WORDS.iter().map(|entry| entry.0)
    }

    pub fn named(name: &str) -> Option<Word> {
        BY_NAME.get(name).copied()
    }

    pub fn name(self) -> &'static str {
        WORDS[self as usize].2.names[0]
    }

    pub fn role(self) -> Role {
        WORDS[self as usize].1
    }

    pub fn arity(self) -> Arity {
        ARITIES[self as usize]
    }

    /// How a use is written.
    pub fn usage(self) -> String {
        let parameters = WORDS[self as usize].2.parameters.unwrap_or_default();
        format!("({})", format!("{} {parameters}", self.name()).trim_end())
    }

    pub fn is_macro(self) -> bool {
        matches!(self.role(), Role::Macro | Role::MacroAnd(_))
    }

    pub fn is_special(self) -> bool {
        matches!(self.role(), Role::Special | Role::Operator(_) | Role::Extension)
    }

    /// Whether the name also means something where it is not the head of a list.
    pub fn has_value(self) -> bool {
        !matches!(self.role(), Role::Macro | Role::Special | Role::Extension)
    }
}
