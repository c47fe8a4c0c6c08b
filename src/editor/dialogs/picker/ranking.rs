//! Ranking labels by fuzzy match, a slice at a time.

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Matcher, Utf32Str};
use std::cmp::Reverse;
use std::collections::HashSet;

/// How many labels are ranked between two looks at the keyboard.
pub const SLICE: usize = 2000;
/// Matches past this many are counted, but not listed.
pub const MOST_RANKED: usize = 500;
/// Labels that differ in length by less than this keep their order.
const LENGTH_STEP: usize = 6;
/// Labels longer than this are all just long.
const LONG: usize = 90;

/// The best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MatchKind {
    WholeLabel,
    StartOfLabel,
    InLabel,
    WithDetail,
}

/// The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    kind: MatchKind,
    score: Reverse<u32>,
    length: usize,
    index: usize,
}

#[derive(Default)]
pub struct Ranking {
    typed: String,
    pattern: Pattern,
    matcher: Matcher,
    buffer: Vec<char>,
    best: Vec<Rank>,
    /// The labels that were ranked ahead of their turn.
    early: HashSet<usize>,
    /// How many labels have been looked at.
    pub seen: usize,
    pub matches: usize,
}

impl Ranking {
    pub fn restart(&mut self, typed: &str) {
        self.typed = typed.trim().replace('_', " ");
        self.pattern =
            Pattern::new(&self.typed, CaseMatching::Smart, Normalization::Smart, AtomKind::Fuzzy);
        self.best.clear();
        self.early.clear();
        self.seen = 0;
        self.matches = 0;
    }

    /// The index of the label at a rank.
    pub fn index(&self, rank: usize) -> Option<usize> {
        self.best.get(rank).map(|rank| rank.index)
    }

    /// Ranks the next slice of `count` labels. An index with no label is passed over.
    pub fn work<'a>(
        &mut self,
        count: usize,
        label: impl Fn(usize) -> Option<&'a str>,
        detail: impl Fn(usize) -> String,
    ) {
        let end = count.min(self.seen + SLICE);
        for index in self.seen..end {
            if !self.early.contains(&index)
                && let Some(label) = label(index)
                && let Some(rank) = self.rank(index, label, || detail(index))
            {
                self.best.push(rank);
                self.matches += 1;
            }
        }
        self.seen = end;
        self.keep_best();
    }

    /// Ranks a label whose turn has not come yet.
    pub fn rank_early(&mut self, index: usize, label: &str) {
        let Some(rank) = self.rank(index, label, String::new) else { return };
        self.best.push(rank);
        self.early.insert(index);
        self.matches += 1;
        self.keep_best();
    }

    fn keep_best(&mut self) {
        self.best.sort_unstable();
        self.best.truncate(MOST_RANKED);
    }

    fn rank(&mut self, index: usize, label: &str, detail: impl FnOnce() -> String) -> Option<Rank> {
        if self.typed.is_empty() {
            return Some(Rank { kind: MatchKind::InLabel, score: Reverse(0), length: 0, index });
        }
        let label = label.replace('_', " ");
        let Some(score) = self.score(&label) else {
            let score = self.score(&format!("{} {label}", detail()))?;
            return Some(Rank { kind: MatchKind::WithDetail, score, length: 0, index });
        };
        let kind = match label.split_at_checked(self.typed.len()) {
            Some((start, "")) if start.eq_ignore_ascii_case(&self.typed) => MatchKind::WholeLabel,
            Some((start, _)) if start.eq_ignore_ascii_case(&self.typed) => MatchKind::StartOfLabel,
            _ => MatchKind::InLabel,
        };
        Some(Rank { kind, score, length: label.len().min(LONG) / LENGTH_STEP, index })
    }

    fn score(&mut self, text: &str) -> Option<Reverse<u32>> {
        self.pattern.score(Utf32Str::new(text, &mut self.buffer), &mut self.matcher).map(Reverse)
    }
}
