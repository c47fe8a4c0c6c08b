//! What a conversion could not carry over as it was, counted for the user.

use crate::text;
use std::collections::BTreeMap;

/// How many there were of each thing, by its singular noun.
type Counts = BTreeMap<&'static str, usize>;

#[derive(Debug, Default)]
pub struct Report {
    /// By the words that say what became of the things.
    by_outcome: BTreeMap<&'static str, Counts>,
}

impl Report {
    pub const INTO_NOTES: &'static str = "moved into notes";
    pub const LEFT_OUT: &'static str = "left out";
    pub const MADE_PLAIN: &'static str = "made plain";

    pub fn add(&mut self, outcome: &'static str, noun: &'static str, count: usize) {
        if count > 0 {
            *self.by_outcome.entry(outcome).or_default().entry(noun).or_default() += count;
        }
    }

    /// One line for each outcome, as in "12 attributes and 3 links were moved into notes".
    pub fn lines(&self) -> Vec<String> {
        self.by_outcome.iter().rev().map(|(outcome, counts)| sentence(outcome, counts)).collect()
    }
}

fn sentence(outcome: &str, counts: &Counts) -> String {
    let mut things: Vec<_> = counts.iter().map(|(noun, &count)| text::count(count, noun)).collect();
    let last = things.pop().unwrap_or_default();
    let list = if things.is_empty() { last } else { format!("{} and {last}", things.join(", ")) };
    let verb = if counts.values().sum::<usize>() == 1 { "was" } else { "were" };
    format!("{list} {verb} {outcome}")
}
