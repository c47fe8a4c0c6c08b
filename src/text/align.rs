//! Lines up two versions of a text: which character or line of the new one was which of the old.

use similar::{Algorithm, DiffTag};
use std::borrow::Borrow;
use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};
use std::hash::Hash;
use std::ops::Range;
use std::time::{Duration, Instant};

const DIFF_TIME_LIMIT: Duration = Duration::from_secs(2);
/// How many lines ahead a changed line looks for the one that it most resembles.
const LOOKAHEAD_LINES: usize = 100;

/// A run of items that two versions have alike, or in which they differ.
pub struct Hunk {
    pub is_equal: bool,
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// Past a time limit the answer is coarser, never wrong.
pub fn diff_hunks<T: Eq + Hash + Ord>(old: &[T], new: &[T]) -> Vec<Hunk> {
    let deadline = Instant::now().checked_add(DIFF_TIME_LIMIT);
    similar::capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline)
        .iter()
        .map(|op| Hunk {
            is_equal: op.tag() == DiffTag::Equal,
            old: op.old_range(),
            new: op.new_range(),
        })
        .collect()
}

/// Old items that wait for a new one with the same key. Each is taken once, the earliest first.
pub struct Unpaired<K, V>(HashMap<K, VecDeque<V>>);

impl<K: Eq + Hash, V> Unpaired<K, V> {
    pub fn take<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.0.get_mut(key)?.pop_front()
    }

    pub fn count(&self, key: &K) -> usize {
        self.0.get(key).map_or(0, VecDeque::len)
    }
}

impl<K: Eq + Hash, V> FromIterator<(K, V)> for Unpaired<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(items: I) -> Self {
        let mut queues: HashMap<K, VecDeque<V>> = HashMap::new();
        for (key, item) in items {
            queues.entry(key).or_insert_with(|| VecDeque::with_capacity(1)).push_back(item);
        }
        Self(queues)
    }
}

pub fn common_prefix<T: PartialEq>(old: &[T], new: &[T]) -> usize {
    old.iter().zip(new).take_while(|(a, b)| a == b).count()
}

pub fn common_suffix<T: PartialEq>(old: &[T], new: &[T]) -> usize {
    old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count()
}

/// How many items two lists share at their start, and of the rest, at their end.
struct CommonEnds {
    head: usize,
    tail: usize,
}

impl CommonEnds {
    fn of<T: PartialEq>(old: &[T], new: &[T]) -> Self {
        let head = common_prefix(old, new);
        Self { head, tail: common_suffix(&old[head..], &new[head..]) }
    }
}

/// For each new character, the old one that it is. Words are matched first, so that a letter
/// which two different words happen to share is not taken to have moved.
pub fn align_chars(old: &[char], new: &[char]) -> Vec<Option<usize>> {
    let mut origins = vec![None; new.len()];
    let mut keep = |old_start: usize, new_start: usize, length: usize| {
        for step in 0..length {
            origins[new_start + step] = Some(old_start + step);
        }
    };
    let CommonEnds { head, tail } = CommonEnds::of(old, new);
    keep(0, 0, head);
    keep(old.len() - tail, new.len() - tail, tail);

    let is_one_word = |a: &char, b: &char| a.is_alphanumeric() && b.is_alphanumeric();
    let old_words: Vec<_> = old[head..old.len() - tail].chunk_by(is_one_word).collect();
    let new_words: Vec<_> = new[head..new.len() - tail].chunk_by(is_one_word).collect();
    let mut old_at = head;
    let mut new_at = head;
    for hunk in diff_hunks(&old_words, &new_words) {
        let old_chars = old_words[hunk.old].concat();
        let new_chars = new_words[hunk.new].concat();
        let CommonEnds { head, tail } = CommonEnds::of(&old_chars, &new_chars);
        keep(old_at, new_at, head);
        old_at += old_chars.len();
        new_at += new_chars.len();
        keep(old_at - tail, new_at - tail, tail);
    }
    origins
}

/// For each new line, the old one that it is or most resembles. The pairs keep their order.
pub fn align_lines(old: &[String], new: &[&str]) -> Vec<Option<usize>> {
    let old: Vec<_> = old.iter().map(String::as_str).collect();
    let likeness = |old_line: usize, new_line: usize| {
        let ends = CommonEnds::of(old[old_line].as_bytes(), new[new_line].as_bytes());
        ends.head + ends.tail
    };
    let mut origins = vec![None; new.len()];
    for Hunk { old: mut old_left, new: mut new_left, .. } in diff_hunks(&old, new) {
        // Each line of the shorter side takes the best partner that leaves enough for the rest.
        while !old_left.is_empty() && !new_left.is_empty() {
            let spare = old_left.len().abs_diff(new_left.len());
            let mut old_line = old_left.start;
            let mut new_line = new_left.start;
            if old_left.len() > new_left.len() {
                old_line += best_skip(spare, |skip| likeness(old_line + skip, new_line));
            } else {
                new_line += best_skip(spare, |skip| likeness(old_line, new_line + skip));
            }
            origins[new_line] = Some(old_line);
            old_left.start = old_line + 1;
            new_left.start = new_line + 1;
        }
    }
    origins
}

/// How many lines to pass over to reach the first of those that are most alike.
fn best_skip(spare: usize, likeness: impl Fn(usize) -> usize) -> usize {
    (0..=spare.min(LOOKAHEAD_LINES)).min_by_key(|&skip| Reverse(likeness(skip))).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_line_pairs_with_the_one_it_resembles() {
        let old = ["title", "gone", "buy milk", "end"].map(String::from);
        let origins = align_lines(&old, &["title", "buy more milk", "end", "new"]);
        assert_eq!(origins, [Some(0), Some(2), Some(3), None]);
    }
}
