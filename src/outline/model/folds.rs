//! Folding. A fold is not an edit: it is kept beside the tree, written at save, and never undone.
//! What a search or a link opens is kept apart, and is never written.

use crate::outline::model::content::Edit;
use crate::outline::model::document::Document;
use crate::xml::{NodeId, Tokens};
use std::collections::BTreeMap;

impl Document {
    pub(in crate::outline) fn is_folded_in_markup(&self, node: NodeId) -> bool {
        self.brief(node).folded.unwrap_or(self.abilities().folded_by_default)
    }

    /// The fold that a save would write.
    pub fn stored_fold(&self, node: NodeId) -> bool {
        self.folds.chosen.get(&node).copied().unwrap_or_else(|| self.is_folded_in_markup(node))
    }

    /// Whether the node hides children on the screen.
    pub fn is_folded(&self, node: NodeId) -> bool {
        if node == NodeId::DOCUMENT || !self.has_children(node) {
            return false;
        }
        match self.folds.shown.get(&node) {
            Some(&folded) => folded,
            None => self.stored_fold(node) && !self.is_map_root(node) && self.can_fold(node),
        }
    }

    pub fn can_fold(&self, node: NodeId) -> bool {
        let is_pinned = self.may_have(node, self.abilities().clues.always_unfolded)
            && self.content(node).is_always_unfolded;
        !is_pinned && !self.is_hidden(node)
    }

    pub fn set_folded(&mut self, node: NodeId, folded: bool) {
        if !self.has_children(node) || (folded && !self.can_fold(node)) {
            return;
        }
        if self.is_map_root(node) || self.is_unlocked(node) {
            return self.show_as(node, folded);
        }
        self.folds.shown.remove(&node);
        self.folds.changes += 1;
        if folded == self.is_folded_in_markup(node) {
            self.folds.chosen.remove(&node);
        } else {
            self.folds.chosen.insert(node, folded);
        }
    }

    /// Changes a fold on the screen alone.
    pub fn show_as(&mut self, node: NodeId, folded: bool) {
        if self.is_folded(node) != folded {
            self.folds.shown.insert(node, folded);
        }
    }

    /// Opens whatever hides a node, which is no change to the file.
    pub fn reveal(&mut self, node: NodeId) -> Vec<NodeId> {
        let hiding: Vec<_> = self.ancestors(node).filter(|&node| self.is_folded(node)).collect();
        for &ancestor in &hiding {
            self.show_as(ancestor, false);
        }
        hiding
    }

    pub fn has_unsaved_folds(&self) -> bool {
        self.folds.chosen != self.folds.saved
    }

    /// Keeps unsaved folds on the screen but out of the file.
    pub fn drop_unsaved_folds(&mut self) {
        let touched = self.folds.chosen.keys().chain(self.folds.saved.keys());
        let shown: Vec<_> = touched.map(|&node| (node, self.is_folded(node))).collect();
        self.folds.chosen = self.folds.saved.clone();
        for (node, folded) in shown {
            self.show_as(node, folded);
        }
    }

    pub fn has_unsaved_fold(&self, node: NodeId) -> bool {
        self.folds.chosen.get(&node) != self.folds.saved.get(&node)
    }

    /// The edit that says "unfolded" in the fewest bytes.
    pub(in crate::outline) fn unfolding(&self) -> Edit {
        Edit::Folded(self.abilities().folded_by_default.then_some(false))
    }

    pub(in crate::outline) fn shortest_fold_edit(&self, folded: bool) -> Edit {
        if folded { Edit::Folded(Some(true)) } else { self.unfolding() }
    }

    /// The edit that stores a fold in a node's markup.
    pub fn fold_edit(&self, node: NodeId, folded: bool) -> Edit {
        if folded {
            return Edit::Folded(Some(true));
        }
        match self.brief(node).folded {
            Some(false) => Edit::Folded(Some(false)),
            Some(true) if self.would_lack_a_stated_fold(|other| other == node) => {
                Edit::Folded(Some(false))
            }
            Some(true) | None => self.unfolding(),
        }
    }

    /// Whether the format needs some node to state its fold, and only those being unfolded do.
    fn would_lack_a_stated_fold(&self, is_unfolding: impl Fn(NodeId) -> bool) -> bool {
        self.abilities().must_state_a_fold
            && self.all().all(|node| {
                is_unfolding(node) || self.brief(node).folded.is_none() || self.is_secret(node)
            })
    }

    /// Whether the nodes that stated a fold have all been removed, or encrypted.
    fn has_lost_its_stated_folds(&self) -> bool {
        let source = self.source();
        let was_stated = || {
            let mut node_tags =
                Tokens::new(source).filter(|tag| tag.opens() && self.dialect.is_node(tag.name));
            node_tags.any(|tag| self.dialect.brief(&source[tag.span]).folded.is_some())
        };
        self.abilities().must_state_a_fold
            && self.history.changes() > 0
            && *self.folds.was_stated.get_or_init(was_stated)
            && self.would_lack_a_stated_fold(|_| false)
    }

    /// The edits that bring the markup up to date with the user's folds.
    pub(super) fn fold_edits(&self) -> BTreeMap<NodeId, Edit> {
        let chosen = &self.folds.chosen;
        let mut edits = BTreeMap::new();
        for (&node, &folded) in chosen {
            if self.is_attached(node) && folded != self.is_folded_in_markup(node) {
                edits.insert(node, self.shortest_fold_edit(folded));
            }
        }
        self.keep_a_stated_fold(&mut edits);
        edits
    }

    /// Makes one node say "unfolded" if the format needs a stated fold, and `edits` leave none.
    fn keep_a_stated_fold(&self, edits: &mut BTreeMap<NodeId, Edit>) {
        let in_clear: Vec<_> =
            edits.keys().copied().filter(|&node| !self.is_secret(node)).collect();
        if in_clear.iter().any(|node| !matches!(edits[node], Edit::Folded(None))) {
            return;
        }
        let is_unfolding = |node| self.folds.chosen.get(&node) == Some(&false);
        let chosen = match in_clear.last() {
            Some(&last) if self.would_lack_a_stated_fold(is_unfolding) => Some(last),
            None if self.has_lost_its_stated_folds() => self.roots().next(),
            Some(_) | None => None,
        };
        if let Some(node) = chosen {
            edits.insert(node, Edit::Folded(Some(false)));
        }
    }
}
