//! Sources, spans, forms, the reader that each dialect configures, and diagnostics.

mod cursor;
mod decode;
mod diagnostic;
mod form;
mod reader;
mod source;
mod span;
mod text;

pub use cursor::Cursor;
pub use decode::{Encoding, LineEnd};
pub use diagnostic::{Diagnostic, Label, Report, Severity, count, nearest};
pub use form::{Bracket, Form, FormKind};
pub use reader::{Lexicon, MAX_NESTING, Reading, Token, read, tokens};
pub use source::{MAX_SOURCE_BYTES, Position, Source, Sources};
pub use span::Span;
pub use text::{Text, write_number};

/// An identifier. Short ones live inline, and a clone never copies text.
pub type Name = ecow::EcoString;
