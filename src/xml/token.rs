//! One piece of XML or HTML: a tag, a run of text, a comment.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Start,
    /// A start tag that closes itself.
    Empty,
    End,
    /// Text up to the next `<`, with its references not yet decoded.
    Text,
    CData,
    /// A comment, processing instruction or DOCTYPE.
    Aside,
    /// Markup that the input ends in the middle of.
    Unfinished,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// Empty for anything but a tag.
    pub name: &'a str,
    pub span: Range<usize>,
}

impl Token<'_> {
    pub fn opens(&self) -> bool {
        matches!(self.kind, Kind::Start | Kind::Empty)
    }
}
