//! Places in a text, as an editor shows them.

use std::fmt;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn of(text: &str, offset: usize) -> Self {
        Self::START.after(&text[..offset])
    }

    /// The position reached by reading `text` from this one.
    pub fn after(mut self, text: &str) -> Self {
        let mut line_start = 0;
        for at in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()) {
            if !text[at..].starts_with("\r\n") {
                self = Self { line: self.line + 1, column: 1 };
                line_start = at + 1;
            }
        }
        self.column += text[line_start..].chars().count();
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
