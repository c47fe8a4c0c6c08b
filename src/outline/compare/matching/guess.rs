//! Pairs the nodes that IDs did not, using the surest evidence first:
//!
//! 1. children of paired parents that say the same;
//! 2. nodes anywhere that are like each other and like nothing else, and so were moved;
//! 3. parents of paired children, which were renamed;
//! 4. the first again, and then children between the same neighbours, which were edited.
//!
//! A pair of the last kind is *doubtful* if the two say nothing alike.

use crate::outline::compare::matching::keys::UniqueKeys;
use crate::outline::compare::matching::likeness::{Likeness, NodeFingerprints, are_related};
use crate::outline::compare::matching::pairs::NodePairs;
use crate::outline::model::document::Document;
use crate::text::{self, Unpaired};
use crate::xml::{NodeId, NodeSet};
use std::collections::{HashMap, HashSet};

/// The nodes of one document that IDs did not pair.
pub struct Leftovers<'a> {
    pub document: &'a Document,
    /// In document order.
    pub nodes: Vec<NodeId>,
    /// The nodes with an ID that can be trusted. Two of these are never paired by a guess.
    pub identified: NodeSet,
}

pub fn pair_leftovers(old: &Leftovers, new: &Leftovers, pairs: &mut NodePairs) {
    let is_nothing_to_guess = old.nodes.is_empty()
        || new.nodes.is_empty()
        || (old.are_all_identified() && new.are_all_identified());
    if is_nothing_to_guess {
        return;
    }
    let old_fingerprints = NodeFingerprints::of(old.document, &old.nodes);
    let new_fingerprints = NodeFingerprints::of(new.document, &new.nodes);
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

impl Leftovers<'_> {
    fn are_all_identified(&self) -> bool {
        self.nodes.iter().all(|&node| self.identified.contains(node))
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

/// What a child is compared by, to line it up with the children of the other version.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
enum SiblingKey {
    /// As the new document has it.
    Paired(NodeId),
    Unpaired(u64),
}

struct Guesser<'a> {
    old: &'a Leftovers<'a>,
    new: &'a Leftovers<'a>,
    old_fingerprints: NodeFingerprints,
    new_fingerprints: NodeFingerprints,
    pairs: &'a mut NodePairs,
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

    fn pair_alike_children(&mut self, old_parent: NodeId, new_parent: NodeId) {
        let old_children: Vec<_> = self.old.document.stored_children(old_parent).collect();
        let new_children: Vec<_> = self.new.document.stored_children(new_parent).collect();
        for likeness in Likeness::ALL {
            let mut old_left = self.old_by_hash(&old_children, likeness);
            let mut repeats = false;
            let mut seen = HashSet::new();
            for &child in new_children.iter().filter(|&&child| self.pairs.old_of(child).is_none()) {
                let hash = self.new_fingerprints.hash(child, likeness);
                let alike = old_left.count(&hash);
                repeats |= alike > 1 || (alike == 1 && !seen.insert(hash));
            }
            if repeats {
                self.pair_by_neighbours(&old_children, &new_children, likeness);
                old_left = self.old_by_hash(&old_children, likeness);
            }
            // Those that are alike and still unpaired go in order.
            for &child in &new_children {
                let hash = self.new_fingerprints.hash(child, likeness);
                if self.pairs.old_of(child).is_none()
                    && let Some(alike) = old_left.take(&hash)
                {
                    self.pair(alike, child);
                }
            }
        }
    }

    /// Those of the old nodes that are unpaired.
    fn old_by_hash(&self, nodes: &[NodeId], likeness: Likeness) -> Unpaired<u64, NodeId> {
        let unpaired = nodes.iter().filter(|&&node| self.pairs.new_of(node).is_none());
        unpaired.map(|&node| (self.old_fingerprints.hash(node, likeness), node)).collect()
    }

    /// Tells like siblings apart as a diff would: of `x a x`, what is left in `a x` is the second.
    fn pair_by_neighbours(&mut self, old: &[NodeId], new: &[NodeId], likeness: Likeness) {
        let old_key = |&node: &NodeId| match self.pairs.new_of(node) {
            Some(partner) => SiblingKey::Paired(partner),
            None => SiblingKey::Unpaired(self.old_fingerprints.hash(node, likeness)),
        };
        let new_key = |&node: &NodeId| match self.pairs.old_of(node) {
            Some(_) => SiblingKey::Paired(node),
            None => SiblingKey::Unpaired(self.new_fingerprints.hash(node, likeness)),
        };
        let old_keys: Vec<_> = old.iter().map(old_key).collect();
        let new_keys: Vec<_> = new.iter().map(new_key).collect();
        for hunk in text::diff_hunks(&old_keys, &new_keys).into_iter().filter(|hunk| hunk.is_equal)
        {
            for (old_index, new_index) in hunk.old.zip(hunk.new) {
                self.pair(old[old_index], new[new_index]);
            }
        }
    }

    fn pair_unique(&mut self, likeness: Likeness) {
        let old = self.old.nodes.iter().copied().filter(|&node| self.pairs.new_of(node).is_none());
        let old = UniqueKeys::among(old, |node| Some(self.old_fingerprints.hash(node, likeness)));
        let new = self.new.nodes.iter().copied().filter(|&node| self.pairs.old_of(node).is_none());
        let new = UniqueKeys::among(new, |node| Some(self.new_fingerprints.hash(node, likeness)));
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
                    self.pair_by_place(gap.old[origin], node);
                }
            }
        }
    }

    fn pair_by_place(&mut self, old: NodeId, new: NodeId) {
        self.pair(old, new);
        if self.pairs.new_of(old) == Some(new)
            && !are_related(&self.old.document.content(old), &self.new.document.content(new))
        {
            self.pairs.doubtful.insert(old);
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
