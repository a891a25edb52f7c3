//! Finds the operation that failed, from the position that an engine gives for it.
//!
//! V8 gives a call's position as that of its callee's name. QuickJS records a position only at a
//! variable, after a call's `(` and after a binary operator, and gives the last that it passed: in
//! `f(g(x).key)` that is `x` for the call of `g`, for the access and for the call of `f`. The
//! message and the frame above say which of them it was.

/// What is known to have gone wrong.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause<'a> {
    /// A variable is not defined, which both engines place exactly.
    Variable,
    /// Using this property, if it is known, of `null` or `undefined`.
    Access(Option<&'a str>),
    /// A call, perhaps of a function with this name.
    Call(&'a str),
}

impl<'a> Cause<'a> {
    pub fn of_error(name: &'a str, message: &'a str) -> Cause<'a> {
        let is_access = ["cannot read propert", "cannot set propert"].iter().any(|start| {
            message.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start))
        });
        match name {
            "ReferenceError" if !message.contains('`') => Cause::Variable,
            "TypeError" if is_access => Cause::Access(message.split('\'').nth(1)),
            _ => Cause::Call(name),
        }
    }
}

#[derive(Clone, Copy)]
struct Token<'a> {
    at: usize,
    text: &'a str,
}

/// The tokens of a script, as far as its brackets and names are concerned.
pub(super) struct Tokens<'a> {
    all: Vec<Token<'a>>,
    /// For each closing bracket, the index of its opening one.
    openers: Vec<usize>,
}

const KEYWORDS: [&str; 16] = [
    "await",
    "catch",
    "delete",
    "else",
    "for",
    "function",
    "if",
    "in",
    "instanceof",
    "new",
    "return",
    "switch",
    "throw",
    "typeof",
    "void",
    "while",
];
const CONSTANTS: [&str; 4] = ["true", "false", "null", "this"];

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| is_word(first) && !first.is_ascii_digit())
}

fn ends_a_value(text: &str) -> bool {
    text.ends_with(|last| is_word(last) || ")]\"'`".contains(last)) && !KEYWORDS.contains(&text)
}

/// The length of a string or a regular expression, which ends at the same mark as it starts.
fn quoted_length(rest: &str, mark: char) -> usize {
    let mut letters = rest.char_indices().skip(1);
    let mut in_class = false;
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => drop(letters.next()),
            '\n' if mark != '`' => return at,
            '[' | ']' if mark == '/' => in_class = letter == '[',
            _ if letter == mark && !in_class => return at + 1,
            _ => {}
        }
    }
    rest.len()
}

impl<'a> Tokens<'a> {
    pub fn new(code: &'a str) -> Tokens<'a> {
        let (mut all, mut openers, mut open) = (Vec::<Token>::new(), Vec::new(), Vec::new());
        let mut rest = code.trim_start();
        while let Some(first) = rest.chars().next() {
            let until = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
            let is_comment = rest.starts_with("//") || rest.starts_with("/*");
            let length = match first {
                '/' if is_comment => until(if rest.starts_with("//") { "\n" } else { "*/" }),
                '/' if all.last().is_some_and(|last| ends_a_value(last.text)) => 1,
                '"' | '\'' | '`' | '/' => quoted_length(rest, first),
                '.' if rest.starts_with("...") => 3,
                _ if is_word(first) => rest.find(|it| !is_word(it)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            if !is_comment {
                let opener = if ")]}".contains(first) { open.pop() } else { None };
                if "([{".contains(first) {
                    open.push(all.len());
                }
                openers.push(opener.unwrap_or(all.len()));
                all.push(Token { at: code.len() - rest.len(), text: &rest[..length] });
            }
            rest = rest[length..].trim_start();
        }
        Tokens { all, openers }
    }

    fn text(&self, index: usize) -> &'a str {
        self.all.get(index).map_or("", |token| token.text)
    }

    fn before(&self, index: usize) -> &'a str {
        self.text(index.wrapping_sub(1))
    }

    fn index_of(&self, offset: usize) -> usize {
        self.all.partition_point(|token| token.at + token.text.len() <= offset)
    }

    /// Whether a bracket follows a value, which makes it a call or an access.
    fn is_postfix(&self, opener: usize) -> bool {
        ends_a_value(self.before(opener)) || self.before(opener.wrapping_sub(1)) == "."
    }

    pub fn refine_v8(&self, offset: usize, cause: Cause) -> usize {
        let index = self.index_of(offset);
        match cause {
            Cause::Call(_) if is_name(self.text(index)) && self.text(index + 1) == "(" => {
                self.all[index + 1].at
            }
            _ => offset,
        }
    }

    pub fn refine_quickjs(&self, offset: usize, cause: Cause) -> usize {
        let operations = self.operations_after(self.index_of(offset));
        let of_kind = |kinds: &'static [&str]| {
            operations.iter().copied().filter(move |&index| kinds.contains(&self.text(index)))
        };
        let found = match cause {
            Cause::Variable => None,
            Cause::Access(key) => of_kind(&["."])
                .find(|&dot| Some(self.text(dot + 1)) == key)
                .map(|dot| dot + 1)
                .or_else(|| of_kind(&["["]).next()),
            Cause::Call(name) => {
                let mut calls = of_kind(&["("]);
                calls.clone().find(|&open| self.before(open) == name).or_else(|| calls.next())
            }
        };
        found.and_then(|index| self.all.get(index)).map_or(offset, |token| token.at)
    }

    /// The accesses and calls that run after the token at `start` and before QuickJS records
    /// another position, each as the index of its `.`, `[` or `(`.
    fn operations_after(&self, start: usize) -> Vec<usize> {
        let mut found = Vec::new();
        let mut index = start;
        while let Some(Token { text, .. }) = self.all.get(index) {
            let opener = self.openers[index];
            match *text {
                "." if is_name(self.text(index + 1)) => {
                    found.push(index);
                    index += 1;
                }
                ")" | "]" if self.is_postfix(opener) => found.push(opener),
                ";" => break,
                "(" if index > start && self.is_postfix(index) && !self.is_function(index) => break,
                // The body of a function has positions of its own.
                "{" if matches!(self.before(index), ")" | ">") => index = self.closer(index),
                "(" if self.is_function(index) => index = self.closer(index),
                ">" if self.before(index) == "=" && self.text(index + 1) != "{" => {
                    index = self.end_of_expression(index) - 1;
                }
                _ if index > start && self.is_variable(index) => break,
                _ => {}
            }
            index += 1;
        }
        found
    }

    fn is_variable(&self, index: usize) -> bool {
        let text = self.text(index);
        let is_key = self.text(index + 1) == ":" && matches!(self.before(index), "{" | ",");
        let is_declared = self.before(index) == "function" || self.is_arrow(index + 1);
        let is_reserved = KEYWORDS.contains(&text) || CONSTANTS.contains(&text) || text == "async";
        is_name(text) && !is_key && !is_declared && !is_reserved
    }

    fn is_arrow(&self, index: usize) -> bool {
        (self.text(index), self.text(index + 1)) == ("=", ">")
    }

    /// Whether a `(` opens a list of parameters.
    fn is_function(&self, opener: usize) -> bool {
        [self.before(opener), self.before(opener.wrapping_sub(1))].contains(&"function")
            || self.is_arrow(self.closer(opener) + 1)
    }

    fn closer(&self, opener: usize) -> usize {
        let mut later = opener + 1..self.all.len();
        later.find(|&index| self.openers[index] == opener).unwrap_or(self.all.len())
    }

    fn end_of_expression(&self, mut index: usize) -> usize {
        while !matches!(self.text(index), "" | "," | ";" | ")" | "]" | "}") {
            let is_opener = matches!(self.text(index), "(" | "[" | "{");
            index = if is_opener { self.closer(index) } else { index } + 1;
        }
        index
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `@` is where QuickJS points. Gives the code from the refined position on.
    fn refined(marked: &str, cause: Cause) -> String {
        let code = marked.replace('@', "");
        code[Tokens::new(&code).refine_quickjs(marked.find('@').unwrap(), cause)..].to_owned()
    }

    #[test]
    fn the_frame_above_says_which_call() {
        assert_eq!(refined("f(g(@x).key);", Cause::Call("g")), "(x).key);");
        assert_eq!(refined("f(g(@x).key);", Cause::Call("f")), "(g(x).key);");
        assert_eq!(refined("f(@\")(\", { a: 1 });", Cause::Call("")), "(\")(\", { a: 1 });");
    }

    #[test]
    fn functions_among_the_arguments_are_passed_over() {
        let code = "xs.map(@(x) => h(x, y), function (z) { return k(z); });";
        assert!(refined(code, Cause::Call("map")).starts_with("((x) => h"));
    }

    #[test]
    fn the_message_says_which_access() {
        assert_eq!(refined("f(@a.b.c);", Cause::Access(Some("c"))), "c);");
        assert_eq!(refined("f(a[@i]);", Cause::Access(None)), "[i]);");
    }
}
