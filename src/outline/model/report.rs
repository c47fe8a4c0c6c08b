//! What a conversion could not carry over as it was, counted for the user.

use crate::text;
use std::collections::BTreeMap;

/// How many there were of each thing, by its singular noun.
type Counts = BTreeMap<&'static str, usize>;

/// By the words that say what became of the things.
type Outcomes = BTreeMap<String, Counts>;

#[derive(Clone, Debug, Default)]
pub struct Report {
    losses: Outcomes,
    other_changes: Outcomes,
}

impl Report {
    pub const INTO_NOTES: &'static str = "moved into notes";
    pub const LEFT_OUT: &'static str = "left out";
    pub const MADE_PLAIN: &'static str = "made plain";
    pub const UNDER_NEW_ROOT: &'static str = "put under one new root";

    /// Counts a loss: things that the result lacks, or has in a poorer form.
    pub fn add(&mut self, outcome: &str, noun: &'static str, count: usize) {
        tally(&mut self.losses, outcome, noun, count);
    }

    /// Counts a change that the user should know of, but that loses nothing.
    pub fn mention(&mut self, outcome: &str, noun: &'static str, count: usize) {
        tally(&mut self.other_changes, outcome, noun, count);
    }

    /// One line for each outcome, as in "12 attributes and 3 links were moved into notes".
    pub fn lines(&self) -> Vec<String> {
        [sentences(&self.other_changes), self.losses()].concat()
    }

    /// Those of the lines that tell of a loss.
    pub fn losses(&self) -> Vec<String> {
        sentences(&self.losses)
    }
}

fn tally(outcomes: &mut Outcomes, outcome: &str, noun: &'static str, count: usize) {
    if count > 0 {
        *outcomes.entry(outcome.to_owned()).or_default().entry(noun).or_default() += count;
    }
}

fn sentences(outcomes: &Outcomes) -> Vec<String> {
    outcomes.iter().rev().map(|(outcome, counts)| sentence(outcome, counts)).collect()
}

fn sentence(outcome: &str, counts: &Counts) -> String {
    let mut things: Vec<_> = counts.iter().map(|(noun, &count)| text::count(count, noun)).collect();
    let last = things.pop().unwrap_or_default();
    let list = if things.is_empty() { last } else { format!("{} and {last}", things.join(", ")) };
    let verb = if counts.values().sum::<usize>() == 1 { "was" } else { "were" };
    format!("{list} {verb} {outcome}")
}
