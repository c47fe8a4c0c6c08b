//! What the actors share: the dice, the ledger and the log.

use super::ledger::{Home, Ledger};
use super::reading::{Reader, Word};
use crate::outline::{Document, NodeId, address};
use std::collections::HashMap;

/// Who has changed the file.
#[derive(Clone, Copy, PartialEq)]
pub enum Writer {
    Editor,
    OverwritingEditor,
    Script,
    SyncTool,
}

pub struct Shared {
    pub random: fastrand::Rng,
    pub ledger: Ledger,
    pub reader: Reader,
    /// By a marker's ID, the name of the node that it was made for, if that is known.
    subjects: HashMap<String, Option<Word>>,
    pub log: String,
}

impl Shared {
    pub fn new(seed: u64) -> Self {
        Self {
            random: fastrand::Rng::with_seed(seed),
            ledger: Ledger::default(),
            reader: Reader::default(),
            subjects: HashMap::new(),
            log: String::new(),
        }
    }

    pub fn log(&mut self, text: impl AsRef<str>) {
        self.log += &format!(" {};", text.as_ref());
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn weighted<T: Copy>(&mut self, choices: &[(T, u32)]) -> T {
        let mut ticket = self.random.u32(..choices.iter().map(|(_, weight)| weight).sum::<u32>());
        for &(choice, weight) in choices {
            match ticket.checked_sub(weight) {
                Some(rest) => ticket = rest,
                None => return choice,
            }
        }
        unreachable!("the ticket is less than the sum of the weights")
    }

    fn name_of(&mut self, document: &Document, node: NodeId) -> Option<Word> {
        self.ledger.name_among(&self.reader.text_words(document, node))
    }

    pub fn home_on(&mut self, document: &Document, node: NodeId) -> Home {
        // A file that is made anew has a new root, which a merge takes for the old one renamed.
        if document.is_map_root(node) {
            return Home::Anywhere;
        }
        self.name_of(document, node).map_or(Home::Anywhere, Home::OnNodeNamed)
    }

    pub fn describe(&mut self, document: &Document, node: NodeId) -> String {
        let name = self.name_of(document, node).map(|name| name.to_string()).unwrap_or_default();
        format!("{} {name}", address::position(document, node))
    }

    /// A merge puts a marker after its subject, or else first under it.
    pub fn note_new_markers(&mut self, document: &Document) {
        let markers = document.conflicts();
        for &marker in &markers {
            let mut earlier =
                std::iter::successors(Some(marker), |&node| document.previous_sibling(node));
            let sibling = earlier.find(|node| !markers.contains(node));
            let subject = sibling.or(document.ancestors(marker).next());
            let name = subject.and_then(|subject| self.name_of(document, subject));
            self.subjects.entry(document.brief(marker).id.unwrap_or_default()).or_insert(name);
        }
    }

    /// Where a marker was pasted says nothing about its subject.
    pub fn note_copied_markers(&mut self, document: &Document) {
        for marker in document.conflicts() {
            self.subjects.entry(document.brief(marker).id.unwrap_or_default()).or_insert(None);
        }
    }

    pub fn subject_of(&self, marker: &str) -> Option<Word> {
        self.subjects.get(marker).copied().flatten()
    }
}
