//! Writing text as a given file does: its line ends, its indentation and its references.

use super::escape::spelled_chars;
use super::reserved::{is_byte_char, is_reserved};
use super::token::Kind;
use super::tokenizer::Tokens;
use std::fmt::Write;
use std::ops::Range;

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
        let kept_start = &old_raw[..offset(head)];
        let kept_end = &old_raw[offset(old.len() - tail)..];
        let middle: String = new[head..new.len() - tail].iter().collect();
        [kept_start, &self.attribute(&middle), kept_end].concat()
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
        for token in Tokens::new(markup) {
            self.push_respelled(&mut out, &markup[token.span], token.kind);
        }
        out
    }

    fn push_respelled(&self, out: &mut String, markup: &str, kind: Kind) {
        let mut was_raw = true;
        let mut chars = markup.chars().peekable();
        while let Some(c) = chars.next() {
            let has_own_bytes = chars.peek().is_some_and(|&next| is_byte_char(next));
            let is_raw = self.holds_raw(c) || is_reserved(c) || has_own_bytes;
            // CDATA has no references, so it ends before a run of them and starts again after.
            if kind == Kind::CData && is_raw != was_raw {
                out.push_str(if is_raw { "<![CDATA[" } else { "]]>" });
            }
            if is_raw {
                out.push(c);
            } else {
                self.push_reference(out, c);
            }
            was_raw = is_raw;
        }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::element::Element;

    #[test]
    fn respelled_cdata_reads_as_it_did() {
        let spelling = Spelling { raw: Raw::Latin1, ..Spelling::default() };
        let markup = spelling.respell("<n>€<![CDATA[日本 <é&amp;> ]語]]></n>");
        assert!(markup.chars().all(|c| spelling.holds_raw(c)), "{markup}");
        assert_eq!(Element::root(&markup).text(), "€日本 <é&amp;> ]語");
    }
}
