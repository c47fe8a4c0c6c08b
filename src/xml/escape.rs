//! Character references: reading all that real files use, and writing as a given file does.

use super::{Kind, Token, is_reserved, strip_reserved};
use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

const LONGEST_ENTITY: usize = 34;

/// Decodes references. One that is unknown, as all of a DTD's are, stays as it is written.
pub fn unescape(raw: &str) -> Cow<'_, str> {
    let raw = strip_reserved(raw);
    if !raw.contains('&') {
        return raw;
    }
    let (mut out, mut rest) = (String::with_capacity(raw.len()), &*raw);
    while let Some(at) = rest.find('&') {
        out.push_str(&rest[..at]);
        let (decoded, length) = entity_at(&rest[at..]).unwrap_or(('&', 1));
        out.push(decoded);
        rest = &rest[at + length..];
    }
    (out + rest).into()
}

/// Each character of `raw` with the span that spells it.
pub fn spelled_chars(raw: &str) -> impl Iterator<Item = (char, Range<usize>)> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (start, first) = (at, raw[at..].chars().next()?);
        let reference = (first == '&').then(|| entity_at(&raw[at..])).flatten();
        let (c, length) = reference.unwrap_or((first, first.len_utf8()));
        at = raw.len() - raw[at + length..].trim_start_matches(is_reserved).len();
        Some((c, start..at))
    })
}

/// What a text or CDATA token says, with XML's line ends.
pub fn unescape_text(source: &str, token: &Token) -> Option<String> {
    let raw = || source[token.span.clone()].replace("\r\n", "\n").replace('\r', "\n");
    match token.kind {
        Kind::Text => Some(unescape(&raw()).into_owned()),
        Kind::CData => {
            Some(strip_reserved(raw().strip_prefix("<![CDATA[")?.strip_suffix("]]>")?).into_owned())
        }
        _ => None,
    }
}

/// The character that `text` starts with a reference to, and the length of that reference.
pub fn entity_at(text: &str) -> Option<(char, usize)> {
    let Some((code, length)) = numeric_at(text) else {
        let length = text.bytes().take(LONGEST_ENTITY).position(|b| b == b';')? + 1;
        let &(code, _) = web_atoms::NAMED_ENTITIES.get(text.get(1..length)?)?;
        return Some((char::from_u32(code).filter(|_| code > 0)?, length));
    };
    let (code, length) = match (code, numeric_at(&text[length..])) {
        (0xD800..=0xDBFF, Some((low @ 0xDC00..=0xDFFF, more))) => {
            (0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00), length + more)
        }
        _ => (code, length),
    };
    let decoded = char::from_u32(code).filter(|&c| !is_reserved(c));
    Some((decoded.unwrap_or(char::REPLACEMENT_CHARACTER), length))
}

fn numeric_at(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("&#")?;
    let digits = &rest[..rest.bytes().take(LONGEST_ENTITY).position(|b| b == b';')?];
    let code = match digits.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    Some((code.ok()?, digits.len() + 3))
}

/// Whether XML 1.0 has no way at all to write this character.
pub fn is_illegal(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// Which characters beyond ASCII a file holds as themselves rather than as references.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Raw {
    /// Only those above U+FFFF, which Freeplane cuts to 16 bits when they come as one reference.
    Astral,
    None,
    /// All that its encoding has.
    Encodable(&'static encoding_rs::Encoding),
    Latin1,
    All,
}

/// The habits of one file, which new markup follows.
#[derive(Clone, Debug)]
pub struct Spelling {
    /// Empty in a file that is all on one line.
    pub newline: &'static str,
    /// One level of indentation.
    pub indent: String,
    pub raw: Raw,
    /// Whether a reference above U+FFFF is written as a pair of surrogates.
    pub surrogates: bool,
}

impl Default for Spelling {
    fn default() -> Self {
        Self { newline: "\n", indent: String::new(), raw: Raw::All, surrogates: false }
    }
}

impl Spelling {
    pub fn holds_raw(&self, c: char) -> bool {
        match self.raw {
            _ if c.is_ascii() => true,
            _ if is_reserved(c) => false,
            Raw::All => true,
            Raw::None => false,
            Raw::Astral => c > '\u{FFFF}',
            Raw::Latin1 => ('\u{A0}'..='\u{FF}').contains(&c),
            Raw::Encodable(encoding) => {
                let mut buffer = [0; 4];
                let text = &*c.encode_utf8(&mut buffer);
                encoding.decode_without_bom_handling(&encoding.encode(text).0).0 == text
            }
        }
    }

    pub fn push_char(&self, out: &mut String, c: char) {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            _ if c.is_control() || !self.holds_raw(c) => self.push_reference(out, c),
            _ => out.push(c),
        }
    }

    fn push_reference(&self, out: &mut String, c: char) {
        if self.surrogates {
            for unit in c.encode_utf16(&mut [0; 2]) {
                let _ = write!(out, "&#x{unit:x};");
            }
        } else {
            let _ = write!(out, "&#x{:x};", u32::from(c));
        }
    }

    /// A value to stand between double quotes.
    pub fn attribute(&self, value: &str) -> String {
        let mut out = String::with_capacity(value.len());
        for c in value.chars() {
            match c {
                '"' => out.push_str("&quot;"),
                _ => self.push_char(&mut out, c),
            }
        }
        out
    }

    /// As [`Self::attribute`], but the start and end that `old_raw` shares keep their spelling.
    pub fn rewrite(&self, old_raw: &str, value: &str) -> String {
        let old: Vec<_> = spelled_chars(old_raw).collect();
        let new: Vec<_> = value.chars().collect();
        // A bare ampersand or raw line break does not read back as itself, so it is respelled.
        let is_kept = |((c, span), new): &(&(char, Range<usize>), &char)| {
            c == *new && !matches!(&old_raw[span.clone()], "&" | "&nbsp;" | "\t" | "\r" | "\n")
        };
        let head = old.iter().zip(&new).take_while(is_kept).count();
        let tail =
            old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(is_kept).count();
        let offset = |index: usize| old.get(index).map_or(old_raw.len(), |(_, span)| span.start);
        let middle: String = new[head..new.len() - tail].iter().collect();
        [&old_raw[..offset(head)], &self.attribute(&middle), &old_raw[offset(old.len() - tail)..]]
            .concat()
    }

    /// Element content, in which line breaks and tabs stand as themselves.
    pub fn text(&self, value: &str) -> String {
        let mut out = String::with_capacity(value.len());
        for c in value.chars() {
            match c {
                '\n' => out.push_str(self.line_break()),
                '\t' => out.push(c),
                _ => self.push_char(&mut out, c),
            }
        }
        out
    }

    /// A line break that is content, which even a one-line file must spell somehow.
    pub fn line_break(&self) -> &'static str {
        if self.newline.is_empty() { "\n" } else { self.newline }
    }

    /// Markup from elsewhere, with references for the characters that this file does not hold.
    pub fn respell(&self, markup: &str) -> String {
        if self.raw == Raw::All || markup.is_ascii() {
            return markup.to_owned();
        }
        let mut out = String::with_capacity(markup.len());
        let mut chars = markup.chars().peekable();
        while let Some(c) = chars.next() {
            let has_own_bytes = chars.peek().is_some_and(|&next| super::encoding::is_byte(next));
            if self.holds_raw(c) || is_reserved(c) || has_own_bytes {
                out.push(c);
            } else {
                self.push_reference(&mut out, c);
            }
        }
        out
    }

    /// An element with no content.
    pub fn empty_element(&self, name: &str, attributes: &[(&str, &str)]) -> String {
        let mut out = format!("<{name}");
        for (name, value) in attributes {
            let _ = write!(out, " {name}=\"{}\"", self.attribute(value));
        }
        out + "/>"
    }
}
