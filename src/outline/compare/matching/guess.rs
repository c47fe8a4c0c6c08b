//! Pairs the nodes that IDs did not, using the surest evidence first:
//!
//! 1. children of paired parents that say the same;
//! 2. nodes anywhere that are like each other and like nothing else, and so were moved;
//! 3. parents of paired children, which were renamed;
//! 4. the first again, and then children between the same neighbours, which were edited.

use crate::outline::compare::matching::keys::UniqueKeys;
use crate::outline::compare::matching::pairs::Pairs;
use crate::outline::model::document::Document;
use crate::text;
use crate::xml::{NodeId, NodeSet};
use std::collections::{HashMap, VecDeque};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// The nodes of one document that IDs did not pair.
pub struct Leftovers<'a> {
    pub document: &'a Document,
    /// In document order.
    pub nodes: Vec<NodeId>,
    /// The nodes with an ID that can be trusted. Two of these are never paired by a guess.
    pub identified: NodeSet,
}

pub fn pair_leftovers(old: &Leftovers, new: &Leftovers, pairs: &mut Pairs) {
    let is_nothing_to_guess = old.nodes.is_empty()
        || new.nodes.is_empty()
        || (old.are_all_identified() && new.are_all_identified());
    if is_nothing_to_guess {
        return;
    }
    let old_fingerprints = old.fingerprints();
    let new_fingerprints = new.fingerprints();
    let mut guesser = Guesser { old, new, old_fingerprints, new_fingerprints, pairs };
    guesser.under_paired_parents(Guesser::pair_alike_children);
    guesser.pair_unique(Likeness::Branch);
    guesser.pair_unique(Likeness::Text);
    guesser.pair_parents();
    guesser.under_paired_parents(|guesser, old_parent, new_parent| {
        guesser.pair_alike_children(old_parent, new_parent);
        guesser.pair_children_in_place(old_parent, new_parent);
    });
}

/// How much two nodes have in common.
#[derive(Clone, Copy)]
enum Likeness {
    /// Their content, and that of the leftovers under them.
    Branch,
    /// Their text, note, details and link.
    Content,
    Text,
}

/// A node's hash for each [`Likeness`].
#[derive(Clone, Copy, Default)]
struct Fingerprint {
    branch: u64,
    content: u64,
    text: u64,
}

impl Fingerprint {
    fn hash(self, likeness: Likeness) -> u64 {
        match likeness {
            Likeness::Branch => self.branch,
            Likeness::Content => self.content,
            Likeness::Text => self.text,
        }
    }
}

impl Leftovers<'_> {
    fn are_all_identified(&self) -> bool {
        self.nodes.iter().all(|&node| self.identified.contains(node))
    }

    /// By the index of a node.
    fn fingerprints(&self) -> Vec<Fingerprint> {
        let mut fingerprints = vec![Fingerprint::default(); self.document.capacity()];
        // Backwards, so that children come before their parent.
        for &node in self.nodes.iter().rev() {
            let fields = self.document.content(node);
            let text = xxh3_64(fields.text.plain().as_bytes());
            let mut content = text;
            let prose = fields.note.iter().chain(&fields.details).map(|body| body.plain());
            for words in prose.chain(fields.link) {
                content = xxh3_64_with_seed(words.as_bytes(), content);
            }
            let mut branch = content;
            for child in self.document.stored_children(node) {
                branch =
                    xxh3_64_with_seed(&fingerprints[child.index()].branch.to_le_bytes(), branch);
            }
            fingerprints[node.index()] = Fingerprint { branch, content, text };
        }
        fingerprints
    }

    fn texts(&self, nodes: &[NodeId]) -> Vec<String> {
        nodes.iter().map(|&node| self.document.content(node).text.plain()).collect()
    }
}

/// The unpaired children that follow one paired child, up to the next.
#[derive(Default)]
struct Gap {
    old: Vec<NodeId>,
    new: Vec<NodeId>,
}

struct Guesser<'a> {
    old: &'a Leftovers<'a>,
    new: &'a Leftovers<'a>,
    old_fingerprints: Vec<Fingerprint>,
    new_fingerprints: Vec<Fingerprint>,
    pairs: &'a mut Pairs,
}

impl Guesser<'_> {
    /// Two nodes with trusted IDs that differ are different nodes, whatever they say.
    fn pair(&mut self, old: NodeId, new: NodeId) {
        if !(self.old.identified.contains(old) && self.new.identified.contains(new)) {
            self.pairs.pair(old, new);
        }
    }

    /// Calls `step` with each pair that has unpaired children. It goes from the top down, so the
    /// pairs that one step makes get their turn.
    fn under_paired_parents(&mut self, step: impl Fn(&mut Self, NodeId, NodeId)) {
        let document = self.new.document;
        for new_parent in document.stored_parents() {
            let Some(old_parent) = self.pairs.old_of(new_parent) else { continue };
            if document.stored_children(new_parent).any(|child| self.pairs.old_of(child).is_none())
            {
                step(self, old_parent, new_parent);
            }
        }
    }

    /// Where several children are alike, they are paired in order.
    fn pair_alike_children(&mut self, old_parent: NodeId, new_parent: NodeId) {
        for likeness in [Likeness::Branch, Likeness::Content, Likeness::Text] {
            let mut waiting: HashMap<u64, VecDeque<NodeId>> = HashMap::new();
            for child in self.old.document.stored_children(old_parent) {
                if self.pairs.new_of(child).is_none() {
                    let hash = self.old_fingerprints[child.index()].hash(likeness);
                    waiting.entry(hash).or_default().push_back(child);
                }
            }
            for child in self.new.document.stored_children(new_parent) {
                let hash = self.new_fingerprints[child.index()].hash(likeness);
                if self.pairs.old_of(child).is_none()
                    && let Some(alike) = waiting.get_mut(&hash).and_then(VecDeque::pop_front)
                {
                    self.pair(alike, child);
                }
            }
        }
    }

    fn pair_unique(&mut self, likeness: Likeness) {
        let old = self.old.nodes.iter().copied().filter(|&node| self.pairs.new_of(node).is_none());
        let old =
            UniqueKeys::among(old, |node| Some(self.old_fingerprints[node.index()].hash(likeness)));
        let new = self.new.nodes.iter().copied().filter(|&node| self.pairs.old_of(node).is_none());
        let new =
            UniqueKeys::among(new, |node| Some(self.new_fingerprints[node.index()].hash(likeness)));
        for (old_node, new_node) in old.shared_with(&new) {
            self.pair(old_node, new_node);
        }
    }

    /// Goes from the bottom up, so that a renamed node can in turn identify its own parent.
    fn pair_parents(&mut self) {
        for &node in self.new.nodes.iter().rev() {
            let old_child =
                self.new.document.stored_children(node).find_map(|child| self.pairs.old_of(child));
            if let Some(old_parent) = old_child.and_then(|child| self.old.document.parent(child)) {
                self.pair(old_parent, node);
            }
        }
    }

    fn pair_children_in_place(&mut self, old_parent: NodeId, new_parent: NodeId) {
        for gap in self.gaps(old_parent, new_parent) {
            if gap.old.is_empty() || gap.new.is_empty() {
                continue;
            }
            let old_texts = self.old.texts(&gap.old);
            let new_texts = self.new.texts(&gap.new);
            let new_texts: Vec<_> = new_texts.iter().map(String::as_str).collect();
            for (origin, node) in text::align_lines(&old_texts, &new_texts).into_iter().zip(gap.new)
            {
                if let Some(origin) = origin {
                    self.pair(gap.old[origin], node);
                }
            }
        }
    }

    fn gaps(&self, old_parent: NodeId, new_parent: NodeId) -> Vec<Gap> {
        let old = self.old.document;
        let new = self.new.document;
        // By the child that they follow, as the new document has it; `None` is the start.
        let mut gaps: HashMap<Option<NodeId>, Gap> = HashMap::new();
        let mut follows = None;
        for child in old.stored_children(old_parent) {
            match self.pairs.new_of(child) {
                Some(partner) if new.parent(partner) == Some(new_parent) => follows = Some(partner),
                Some(_moved_away) => {}
                None => gaps.entry(follows).or_default().old.push(child),
            }
        }
        let mut follows = None;
        for child in new.stored_children(new_parent) {
            match self.pairs.old_of(child) {
                Some(partner) if old.parent(partner) == Some(old_parent) => follows = Some(child),
                Some(_moved_here) => {}
                None => gaps.entry(follows).or_default().new.push(child),
            }
        }
        gaps.into_values().collect()
    }
}
