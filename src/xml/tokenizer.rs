//! Splits XML or HTML into tokens with quick-xml. It accepts anything, and the spans of its tokens
//! cover the input.
//!
//! Where quick-xml would stop or run past the end of a tag, [`lenient`] reads that one token, and
//! quick-xml starts again after it.

use super::lenient::{self, TokenOpening};
use super::skip::find_end_tag;
use super::syntax::is_plain_name;
use super::token::{Kind, Token};
use quick_xml::Reader;
use quick_xml::events::Event;
use std::ops::Range;

/// How many times over the text may be searched for end tags that turn out to be missing.
const FAILED_SEARCH_PASSES: usize = 16;

pub struct Tokens<'a> {
    text: &'a str,
    /// Where the next token starts.
    at: usize,
    reader: Reader<&'a [u8]>,
    /// Where in `text` the reader started.
    reader_start: usize,
    /// How far quick-xml ran when it last misread a tag. It is given no tag before here, so that
    /// a run of stray quotes takes linear time.
    misread_to: usize,
    /// Bytes left for searches that find no end tag, so that a run of unclosed tags stays linear.
    search_budget: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::starting_at(text, 0)
    }

    pub fn starting_at(text: &'a str, at: usize) -> Self {
        Self {
            text,
            at,
            reader: tolerant_reader(text.get(at..).unwrap_or_default()),
            reader_start: at,
            misread_to: 0,
            search_budget: text.len().saturating_mul(FAILED_SEARCH_PASSES),
        }
    }

    /// Skips the content of the element just started and returns the span of its end tag.
    /// Only tags of the same name are looked at, so the content may be unbalanced HTML.
    pub fn skip_element(&mut self, name: &str) -> Option<Range<usize>> {
        if self.search_budget == 0 {
            return None;
        }
        let Some(end_tag) = find_end_tag(self.text, name, self.at) else {
            self.search_budget = self.search_budget.saturating_sub(self.text.len() - self.at);
            return None;
        };
        self.restart_at(end_tag.end);
        Some(end_tag)
    }

    fn restart_at(&mut self, at: usize) {
        self.at = at;
        self.reader = tolerant_reader(&self.text[at..]);
        self.reader_start = at;
    }

    fn reader_position(&self) -> usize {
        self.reader_start + self.reader.buffer_position() as usize
    }

    /// quick-xml gives each reference as an event of its own; a token holds the whole run.
    fn read_text(&mut self) -> Token<'a> {
        while let Ok(Event::Text(_) | Event::GeneralRef(_)) = self.reader.read_event() {
            if self.text[self.reader_position()..].starts_with('<') {
                break;
            }
        }
        Token { kind: Kind::Text, name: "", span: self.at..self.reader_position() }
    }

    /// `None` if quick-xml refuses the markup, or takes more or less than belongs to it.
    fn read_markup(&mut self) -> Option<Token<'a>> {
        let event = self.reader.read_event().ok()?;
        let span = self.at..self.reader_position();
        let markup = &self.text[span.clone()];
        let (kind, name) = match event {
            Event::Start(tag) => (Kind::Start, &markup["<".len()..][..tag.name().0.len()]),
            Event::Empty(tag) => (Kind::Empty, &markup["<".len()..][..tag.name().0.len()]),
            Event::End(tag) => (Kind::End, &markup["</".len()..][..tag.name().0.len()]),
            Event::CData(_) => (Kind::CData, ""),
            Event::Comment(_) => (Kind::Aside, ""),
            Event::Decl(content) if !content.contains('>') => (Kind::Aside, ""),
            Event::PI(content) if !content.contains('>') => (Kind::Aside, ""),
            _ => return None,
        };
        let token = Token { kind, name, span };
        if !is_plain_name(name) || (token.opens() && lenient::may_have_wrong_end(markup)) {
            return None;
        }
        Some(token)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let opening = TokenOpening::of(self.text.get(self.at..)?)?;
        let read = match opening {
            TokenOpening::Text => Some(self.read_text()),
            TokenOpening::Comment | TokenOpening::CData => self.read_markup(),
            TokenOpening::StartTag | TokenOpening::EndTag | TokenOpening::Instruction
                if self.at >= self.misread_to =>
            {
                self.read_markup()
            }
            _ => None,
        };
        if let Some(token) = read {
            self.at = token.span.end;
            return Some(token);
        }
        self.misread_to = self.misread_to.max(self.reader_position());
        let token = lenient::read_token(self.text, self.at, opening);
        self.restart_at(token.span.end);
        Some(token)
    }
}

/// A reader that leaves the pairing of tags, and the meaning of `&`, to its caller.
fn tolerant_reader(text: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(text);
    let config = reader.config_mut();
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    reader
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::testing::any_markup;
    use Kind::{Aside, CData, Empty, End, Start, Text, Unfinished};
    use proptest::prelude::*;

    struct Case {
        about: &'static str,
        /// The input is these, joined.
        tokens: &'static [(Kind, &'static str)],
    }

    const CASES: &[Case] = &[
        Case {
            about: "well-formed XML",
            tokens: &[
                (Aside, "<?xml version='1.0'?>"),
                (Start, "<a b='>' c=\"'\">"),
                (Aside, "<!-- <b> -->"),
                (CData, "<![CDATA[<b>]]>"),
                (Empty, "<b/>"),
                (End, "</a >"),
            ],
        },
        Case {
            about: "references and a bare ampersand stay in their text",
            tokens: &[(Text, "a &amp; b & c &"), (Empty, "<br/>"), (Text, "&lt;")],
        },
        Case { about: "a byte-order mark is kept", tokens: &[(Text, "\u{FEFF}"), (Start, "<a>")] },
        Case {
            about: "a stray quote swallows nothing",
            tokens: &[(Start, "<a b=\"5\" wide\">"), (Empty, "<c it's/>"), (End, "</a'>")],
        },
        Case {
            about: "a stray quote does not end the tag inside a later value",
            tokens: &[(Start, "<a b=\"5\"\" c=\"x>y\">"), (Text, "z")],
        },
        Case {
            about: "a bare < is text",
            tokens: &[(Text, "1 "), (Text, "< 2 "), (Text, "<"), (Start, "<b>")],
        },
        Case {
            about: "Word's conditions and instructions",
            tokens: &[
                (Aside, "<![if !supportLists]>"),
                (Aside, "<?xml:namespace prefix=o />"),
                (Text, "?>"),
                (Aside, "<![endif]>"),
            ],
        },
        Case {
            about: "a DOCTYPE holds its internal subset",
            tokens: &[(Aside, "<!DOCTYPE a [<!ENTITY b ']>'><!-- ' -->]>"), (Empty, "<a/>")],
        },
        Case { about: "a tag cut short", tokens: &[(Start, "<a>"), (Unfinished, "<b c='d>")] },
        Case { about: "a comment cut short", tokens: &[(Unfinished, "<!-- <a>")] },
    ];

    #[test]
    fn splits_markup_as_people_write_it() {
        for case in CASES {
            let text: String = case.tokens.iter().map(|&(_, markup)| markup).collect();
            let found: Vec<_> =
                Tokens::new(&text).map(|token| (token.kind, &text[token.span])).collect();
            assert_eq!(found, case.tokens, "{}", case.about);
        }
    }

    #[test]
    fn a_name_holds_no_punctuation_from_around_it() {
        let names: Vec<_> = Tokens::new("<x:a\nb='c'><br/ ></p q>").map(|tag| tag.name).collect();
        assert_eq!(names, ["x:a", "br", "p"]);
    }

    #[test]
    fn reading_goes_on_after_a_skipped_element() {
        let mut tokens = Tokens::new("<a><b></A><c><d/>");
        tokens.next();
        assert_eq!(tokens.skip_element("a"), Some(6..10));
        assert_eq!(tokens.next().map(|token| token.name), Some("c"));
        assert_eq!(tokens.skip_element("c"), None);
        assert_eq!(tokens.next().map(|token| token.name), Some("d"));
    }

    proptest! {
        #![proptest_config(crate::testing::config(256))]

        #[test]
        fn tokens_cover_any_text(text in any_markup()) {
            let pieces: Vec<_> = Tokens::new(&text).map(|token| &text[token.span]).collect();
            prop_assert!(!pieces.contains(&""));
            prop_assert_eq!(pieces.concat(), text.as_str());
        }
    }
}
