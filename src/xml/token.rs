//! Splits XML or HTML into tokens. It accepts anything, and the spans of its tokens cover the input.

use memchr::{memchr, memmem};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Start,
    /// A start tag that closes itself.
    Empty,
    End,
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

pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    /// Bytes left for searches that find no end tag, so that a run of unclosed tags stays linear.
    patience: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::starting_at(text, 0)
    }

    pub fn starting_at(text: &'a str, at: usize) -> Self {
        Self { text, at, patience: text.len().saturating_mul(16) }
    }

    /// Skips the content of the element just started and returns the span of its end tag.
    /// Only tags of the same name are looked at, so the content may be unbalanced HTML.
    pub fn skip_element(&mut self, name: &str) -> Option<Range<usize>> {
        if self.patience == 0 {
            return None;
        }
        let found = end_tag(self.text.as_bytes(), name.as_bytes(), self.at);
        match &found {
            Some(end) => self.at = end.end,
            None => self.patience = self.patience.saturating_sub(self.text.len() - self.at),
        }
        found
    }

    fn markup(&self) -> Option<(Kind, &'a str, Option<usize>)> {
        let (bytes, at) = (self.text.as_bytes(), self.at);
        let rest = bytes[at..].strip_prefix(b"<")?;
        Some(match rest.first() {
            None => (Kind::Unfinished, "", None),
            Some(b'/') if rest.get(1).is_none_or(|&b| starts_name(b)) => {
                (Kind::End, self.name_at(at + 2), past(bytes, at, b">"))
            }
            Some(b'?') => (Kind::Aside, "", past(bytes, at, b">")),
            Some(b'!') if rest.starts_with(b"!--") => {
                (Kind::Aside, "", past(bytes, at + 4, b"-->"))
            }
            Some(b'!') if rest.starts_with(b"![CDATA[") => {
                (Kind::CData, "", past(bytes, at, b"]]>"))
            }
            Some(b'!') => (Kind::Aside, "", declaration_end(bytes, at)),
            Some(&first) if starts_name(first) => {
                let name = self.name_at(at + 1);
                let end = tag_end(bytes, at + 1 + name.len());
                let is_empty = end.is_some_and(|end| bytes[end - 2] == b'/');
                (if is_empty { Kind::Empty } else { Kind::Start }, name, end)
            }
            Some(_) => return None,
        })
    }

    fn name_at(&self, start: usize) -> &'a str {
        let rest = &self.text[start..];
        &rest[..rest.bytes().position(ends_name).unwrap_or(rest.len())]
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        if start >= bytes.len() {
            return None;
        }
        let (kind, name, end) = match self.markup() {
            Some((kind, name, Some(end))) => (kind, name, end),
            Some((_, name, None)) => (Kind::Unfinished, name, bytes.len()),
            None if bytes.get(start + 1) == Some(&b'<') => (Kind::Text, "", start + 1),
            None => {
                let next = memchr(b'<', &bytes[start + 1..]);
                (Kind::Text, "", next.map_or(bytes.len(), |offset| start + 1 + offset))
            }
        };
        self.at = end;
        Some(Token { kind, name, span: start..end })
    }
}

fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || byte >= 0x80
}

fn ends_name(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'/' | b'>')
}

fn past(bytes: &[u8], from: usize, needle: &[u8]) -> Option<usize> {
    let rest = bytes.get(from..)?;
    let offset = match needle {
        [byte] => rest.iter().position(|b| b == byte),
        _ => memmem::find(rest, needle),
    };
    Some(from + offset? + needle.len())
}

/// A quote opens a value only after `=`, so an apostrophe astray in a tag swallows nothing.
fn tag_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += bytes[at..].iter().position(|&b| b == b'>' || b == b'=')?;
        if bytes[at] == b'>' {
            return Some(at + 1);
        }
        at += 1;
        while bytes.get(at)?.is_ascii_whitespace() {
            at += 1;
        }
        if let quote @ (b'"' | b'\'') = bytes[at] {
            at += memchr(quote, &bytes[at + 1..])? + 2;
        }
    }
}

/// A DOCTYPE ends after its internal subset, whose entities are never looked at.
fn declaration_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (mut quote, mut brackets) = (None, 0usize);
    let mut at = start;
    while let Some(&byte) = bytes.get(at) {
        match (quote, byte) {
            (Some(open), _) if open == byte => quote = None,
            (Some(_), _) => {}
            (None, b'<') if bytes[at..].starts_with(b"<!--") => at = past(bytes, at, b"-->")? - 1,
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'[') => brackets += 1,
            (None, b']') => brackets = brackets.saturating_sub(1),
            (None, b'>') if brackets == 0 => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

fn end_tag(bytes: &[u8], name: &[u8], mut at: usize) -> Option<Range<usize>> {
    let is_named = |from: usize| {
        bytes.get(from + name.len()).is_some_and(|&next| ends_name(next))
            && bytes[from..from + name.len()].eq_ignore_ascii_case(name)
    };
    let mut depth = 0usize;
    loop {
        let start = at + memchr(b'<', &bytes[at..])?;
        at = start + 1;
        match bytes.get(at)? {
            b'/' if is_named(at + 1) => {
                at = past(bytes, at, b">")?;
                match depth.checked_sub(1) {
                    Some(outer) => depth = outer,
                    None => return Some(start..at),
                }
            }
            b'!' if bytes[at..].starts_with(b"!--") => at = past(bytes, at + 3, b"-->")?,
            b'!' if bytes[at..].starts_with(b"![CDATA[") => at = past(bytes, at, b"]]>")?,
            _ if is_named(at) => {
                at = tag_end(bytes, at)?;
                depth += usize::from(bytes[at - 2] != b'/');
            }
            _ => {}
        }
    }
}
