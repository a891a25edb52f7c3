//! What a [`Lexicon`](crate::Lexicon) reads its tokens with.

use crate::{Diagnostic, Source, Span, Text};

/// A place in a source, and the start of the token that is being read.
pub struct Cursor<'a> {
    source: &'a Source,
    text: &'a str,
    token_start: usize,
    index: usize,
    /// The text ended inside a token, so more input could mend the error.
    pub(crate) ran_out: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source) -> Cursor<'a> {
        Cursor { source, text: source.text(), token_start: 0, index: 0, ran_out: false }
    }

    #[inline]
    pub fn start_token(&mut self) {
        self.token_start = self.index;
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.index..]
    }

    /// The rest of the text, with the last few bytes that were read.
    pub fn with_last(&self, bytes: usize) -> &'a str {
        &self.text[self.index - bytes..]
    }

    /// All the text before the current token.
    pub fn before(&self) -> &'a str {
        &self.text[..self.token_start]
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    #[inline]
    pub fn bump(&mut self) -> Option<char> {
        let next = self.peek()?;
        self.index += next.len_utf8();
        Some(next)
    }

    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.index += bytes;
    }

    #[inline]
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.index += prefix.len();
        }
        found
    }

    #[inline]
    pub fn eat_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.index += length;
        &rest[..length]
    }

    /// Moves to the end of the line.
    pub fn skip_line(&mut self) {
        self.index += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    /// The text of the current token so far.
    #[inline]
    pub fn token(&self) -> &'a str {
        &self.text[self.token_start..self.index]
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.source.span_of(self.token_start, self.index)
    }

    /// The span of the last few bytes that were read.
    pub fn span_of_last(&self, bytes: usize) -> Span {
        self.source.span_of(self.index - bytes, self.index)
    }

    /// The error for a token, such as a "string", that the end of the text cut short.
    pub fn unterminated(&mut self, what: &str, closer: &str) -> Diagnostic {
        self.index = self.text.len();
        self.ran_out = true;
        let opening = self.text.ceil_char_boundary(self.token_start + 1);
        Diagnostic::error(
            self.source.span_of(self.token_start, opening),
            format!("this {what} is never closed"),
        )
        .help(format!("end it with `{closer}`"))
    }

    /// The error for the character just read, which no token may hold.
    pub fn unexpected(&self, character: char) -> Diagnostic {
        let span = self.span_of_last(character.len_utf8());
        let code = character as u32;
        match character {
            '‘' | '’' | '“' | '”' | '„' => {
                Diagnostic::error(span, format!("`{character}` is a curly quote"))
                    .help("write a straight quote; a word processor may have replaced it")
            }
            '\u{A0}' | '\u{2007}' | '\u{202F}' => {
                Diagnostic::error(span, format!("this is a no-break space (U+{code:04X})"))
                    .help("write an ordinary space")
            }
            _ if character.escape_debug().len() > 2 || character.is_whitespace() => {
                Diagnostic::error(span, format!("unexpected invisible character U+{code:04X}"))
            }
            _ => Diagnostic::error(span, format!("unexpected character `{character}`")),
        }
    }

    /// Reads a string with JavaScript's escapes, from after its opening quote.
    pub fn javascript_string(&mut self, quote: char) -> Result<Text, Diagnostic> {
        let mut text = Text::default();
        let mut bad_escape = None;
        loop {
            text.push_str(self.eat_while(|character| character != quote && character != '\\'));
            let escape_start = self.index;
            match self.bump() {
                None => return Err(self.unterminated("string", &quote.to_string())),
                Some('\\') => {
                    if self.javascript_escape(&mut text).is_none() {
                        bad_escape.get_or_insert(self.source.span_of(escape_start, self.index));
                    }
                }
                Some(_) => break,
            }
        }
        match bad_escape {
            None => Ok(text),
            Some(span) => Err(Diagnostic::error(span, "this escape is not complete")
                .help(r"write `\x41`, `\u0041` or `\u{41}`, or `\\` for a backslash")),
        }
    }

    fn javascript_escape(&mut self, text: &mut Text) -> Option<()> {
        let code = match self.bump()? {
            '\n' | '\u{2028}' | '\u{2029}' => return Some(()),
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0A,
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => 0x0D,
            'x' => self.hexadecimal(2)?,
            'u' if self.eat("{") => {
                let digits = self.eat_while(|digit| digit.is_ascii_hexdigit());
                u32::from_str_radix(digits, 16)
                    .ok()
                    .filter(|&code| code <= 0x10_FFFF && self.eat("}"))?
            }
            'u' => self.hexadecimal(4)?,
            first @ '0'..='7' => {
                let mut code = first as u32 - '0' as u32;
                for _ in 0..if first <= '3' { 2 } else { 1 } {
                    let Some(digit) = self.peek().and_then(|next| next.to_digit(8)) else { break };
                    code = code * 8 + digit;
                    self.index += 1;
                }
                code
            }
            itself => itself as u32,
        };
        text.push_code(code);
        Some(())
    }

    /// Reads exactly `digits` hexadecimal digits.
    pub fn hexadecimal(&mut self, digits: usize) -> Option<u32> {
        let text = self.rest().get(..digits)?;
        let code = text.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
        self.index += digits;
        Some(code)
    }
}
