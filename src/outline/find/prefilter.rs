//! Rules nodes out of a search from the bytes of the file, which is far quicker than decoding them.
//!
//! If a node shows the word `venue`, then its markup has that word as it is, or split by tags
//! (`ve<b>nue`), or else has a character reference, a CDATA section or a byte that could not be
//! decoded. One regular expression looks for all of these, over many nodes at a time.

use crate::outline::find::accents;
use crate::outline::find::pattern::Pattern;
use crate::outline::find::query::Query;
use crate::outline::model::document::Document;
use crate::xml::{Codec, NodeId};
use regex::bytes::{Regex, RegexBuilder};
use std::ops::Range;

/// A longer word would make the expression large, and rule out little more.
const MOST_LETTERS: usize = 12;
/// How many bytes beyond a node to search in one go.
const LOOK_AHEAD: usize = 1 << 18;
/// What may stand for any letter. `\xF4` starts the reserved character for an undecodable byte.
const DISGUISES: &str = r"&|<!\[|(?-u:\xF4)";

pub struct Prefilter {
    regex: Regex,
    /// The last stretch of the source that was searched, in which no match starts.
    clear: Range<usize>,
    /// Whether that stretch ends at a match, and not just where the search stopped.
    ends_at_match: bool,
}

impl Prefilter {
    /// There is none for a query that requires no plain word, or for a file that is not UTF-8.
    pub fn new(document: &Document, query: &Query) -> Option<Self> {
        if document.codec() != Codec::UTF_8 {
            return None;
        }
        let words = query.required_patterns().flat_map(spelled_words);
        let mut letters = words.max_by_key(Vec::len).filter(|letters| !letters.is_empty())?;
        letters.truncate(MOST_LETTERS);
        let mut source = format!("{}|{DISGUISES}", letters.concat());
        for (index, next_letter) in letters.iter().enumerate().skip(1) {
            source += &format!("|{}(?:<[^>]*>)+(?:{next_letter}|&)", letters[..index].concat());
        }
        let regex = RegexBuilder::new(&source)
            .case_insensitive(true)
            .unicode(!source.is_ascii())
            .build()
            .ok()?;
        Some(Self { regex, clear: 0..0, ends_at_match: false })
    }

    /// If this is false, the node certainly does not match.
    pub fn may_match(&mut self, document: &Document, node: NodeId) -> bool {
        // These may show words that are elsewhere in the file.
        if document.clones.of(node).is_some() || document.is_map_root(node) {
            return true;
        }
        let Some(span) = document.source_head(node) else { return true };
        let starts_in_clear = self.clear.start <= span.start && span.start <= self.clear.end;
        let is_decided = starts_in_clear && (span.end <= self.clear.end || self.ends_at_match);
        if !is_decided {
            self.search_from(document.source().as_bytes(), &span);
        }
        span.end > self.clear.end
    }

    fn search_from(&mut self, source: &[u8], span: &Range<usize>) {
        let limit = source.len().min(span.end + LOOK_AHEAD);
        let found = self.regex.find(&source[span.start..limit]);
        self.clear = span.start..found.map_or(limit, |found| span.start + found.start());
        self.ends_at_match = found.is_some();
    }
}

/// Each word of a plain pattern, as a regular expression for each of its letters.
fn spelled_words(pattern: &Pattern) -> Vec<Vec<String>> {
    let Some(text) = &pattern.literal else { return Vec::new() };
    let text = if pattern.is_loose { accents::strip(text) } else { text.clone() };
    let spell =
        |letter| if pattern.is_loose { accents::any_form_of(letter) } else { letter.into() };
    text.split(|c: char| !c.is_alphabetic()).map(|word| word.chars().map(spell).collect()).collect()
}
