//! Running a query over a whole document, a slice at a time so that keys are still obeyed.

use crate::outline::{Document, NodeId, Query};
use crate::progress::{Cancelled, Progress};
use crate::xml::Codec;
use regex::bytes::{Regex, RegexBuilder};
use std::ops::Range;

pub struct Scan {
    query: Query,
    top: NodeId,
    next: Option<NodeId>,
    sieve: Option<Sieve>,
    /// The ordinal of the next node.
    pub reached: usize,
    /// In document order, each with its ordinal.
    pub hits: Vec<(NodeId, usize)>,
}

impl Scan {
    /// Looks at `top` and everything under it.
    pub fn new(document: &Document, top: NodeId, query: Query) -> Self {
        let next = if top == NodeId::DOCUMENT { document.first_child(top) } else { Some(top) };
        let sieve = Sieve::new(&query).filter(|_| document.codec() == Codec::UTF_8);
        Self { query, top, next, sieve, reached: document.ordinal(top).max(1), hits: Vec::new() }
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    pub fn is_done(&self) -> bool {
        self.next.is_none()
    }

    /// Works for a few milliseconds at most.
    pub fn step(&mut self, document: &Document) {
        let mut effort = 0;
        while let Some(node) = self.next.filter(|_| effort < 100_000) {
            let may_match = self.sieve.as_mut().is_none_or(|sieve| sieve.passes(document, node));
            if may_match && self.query.matches(document, node) && !document.is_hidden(node) {
                self.hits.push((node, self.reached));
            }
            effort += if may_match { 50 } else { 1 };
            self.reached += 1;
            self.next =
                document.first_child(node).or_else(|| document.after_branch(node, self.top));
        }
    }

    pub fn finish(
        mut self,
        document: &Document,
        progress: &Progress,
    ) -> Result<Vec<NodeId>, Cancelled> {
        let _stage = progress.begin("searching");
        while !self.is_done() {
            progress.advance(self.reached, document.node_count())?;
            self.step(document);
        }
        Ok(self.hits.into_iter().map(|(node, _)| node).collect())
    }
}

/// Rules nodes out from their bytes alone. A word that a node shows is in its markup as it is,
/// or is split by a tag, or the markup has a reference or a stray byte.
struct Sieve {
    regex: Regex,
    /// A stretch of the source where the regex does not match, and whether it matches just after.
    clean: (Range<usize>, bool),
}

impl Sieve {
    const LOOK_AHEAD: usize = 1 << 18;

    fn new(query: &Query) -> Option<Self> {
        let literals = query.patterns().filter_map(|pattern| pattern.literal.as_deref());
        let word = literals
            .flat_map(|text| text.split(|c: char| !c.is_alphabetic()))
            .max_by_key(|word| word.len())?;
        let word: Vec<_> = word.chars().take(12).collect();
        let split_at =
            |at: usize| format!("|{}(?:<[^>]*>)+[{}&]", String::from_iter(&word[..at]), word[at]);
        let splits: String = (1..word.len()).map(split_at).collect();
        let source = format!(r"{}|&|<!\[|(?-u:\xF4){splits}", String::from_iter(&word));
        let regex = RegexBuilder::new(&source)
            .case_insensitive(true)
            .unicode(!source.is_ascii())
            .build()
            .ok()?;
        Some(Self { regex, clean: (0..0, false) })
    }

    fn passes(&mut self, document: &Document, node: NodeId) -> bool {
        let is_plain = document.clones.of(node).is_none() && !document.is_map_root(node);
        let Some(head) = document.source_head(node).filter(|_| is_plain) else { return true };
        let (clean, ends_in_match) = &self.clean;
        if head.start < clean.start
            || head.start > clean.end
            || (head.end > clean.end && !ends_in_match)
        {
            let source = document.source().as_bytes();
            let ahead = &source[head.start..source.len().min(head.end + Self::LOOK_AHEAD)];
            let found = self.regex.find(ahead).map(|found| found.start());
            self.clean = (head.start..head.start + found.unwrap_or(ahead.len()), found.is_some());
        }
        head.end > self.clean.0.end
    }
}
