//! The replacements that a revision makes in the HTML, and what they cost the user.

use super::page::{Atom, AtomKind, HtmlPage, image_name};
use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

/// A shorter word that is removed in one place and typed in another may well be chance.
const SHORTEST_MOVED_WORD: usize = 3;

struct Splice {
    span: Range<usize>,
    html: String,
}

struct RemovedAtom {
    kind: AtomKind,
    style: u32,
}

/// Every span is of the HTML as it was, so replacements may be added in any order.
#[derive(Default)]
pub struct Splices {
    /// Insertions that go before those in `list` at the same place.
    leading: Vec<Splice>,
    list: Vec<Splice>,
    removed: Vec<RemovedAtom>,
    /// All the words that the user added.
    pub typed: String,
}

impl Splices {
    pub fn replace(&mut self, span: Range<usize>, html: impl Into<String>) {
        self.list.push(Splice { span, html: html.into() });
    }

    pub fn insert(&mut self, at: usize, html: impl Into<String>) {
        self.replace(at..at, html);
    }

    /// Inserts before whatever [`Self::insert`] puts at the same place.
    pub fn insert_leading(&mut self, at: usize, html: String) {
        self.leading.push(Splice { span: at..at, html });
    }

    pub fn remove(&mut self, atom: &Atom) {
        self.replace(atom.span.clone(), "");
        self.removed.push(RemovedAtom { kind: atom.kind, style: atom.style });
    }

    /// Keeps the last word of a removed line apart from the first word of the next.
    pub fn end_removed_line(&mut self) {
        self.removed.push(RemovedAtom { kind: AtomKind::Space, style: 0 });
    }

    pub fn apply(self, source: &str) -> String {
        let mut splices = self.leading;
        splices.extend(self.list);
        // Insertions first, and a removal before those that lie inside it.
        splices
            .sort_by_key(|Splice { span, .. }| (span.start, !span.is_empty(), Reverse(span.end)));
        let mut out = String::with_capacity(source.len());
        let mut copied_to = 0;
        for Splice { span, html } in splices {
            out.push_str(&source[copied_to..span.start.max(copied_to)]);
            out.push_str(&html);
            copied_to = copied_to.max(span.end);
        }
        out + &source[copied_to..]
    }

    /// What is lost, each worded to follow "This loses" or "the note lost".
    pub fn losses(&self, page: &HtmlPage) -> Vec<String> {
        let mut losses = Vec::new();
        let mut styled_words = String::new();
        for atom in &self.removed {
            match atom.kind {
                AtomKind::Image(image) => {
                    losses.push(format!("the image {}", image_name(&page.images[image as usize])));
                }
                AtomKind::Cell => {
                    losses.push("part of your edit (table cells cannot be joined)".into());
                }
                AtomKind::Char(c) if page.styles[atom.style as usize].unmarked => {
                    styled_words.push(c);
                }
                _ => styled_words.push(' '),
            }
        }
        let typed: HashSet<_> = self.typed.split_whitespace().collect();
        let is_moved =
            |word: &&str| word.chars().count() >= SHORTEST_MOVED_WORD && typed.contains(word);
        if let Some(word) = styled_words.split_whitespace().find(is_moved) {
            losses.push(format!("the colour or font of moved text (\"{word}\")"));
        }
        losses.dedup();
        losses
    }
}
