//! Folds: a layer over the tree that is written at save, and under it one that never is.

use crate::outline::{Document, Edit, NodeId};
use std::collections::HashMap;

#[derive(Default)]
pub(in crate::outline) struct Folds {
    /// The user's folds, where they differ from the markup.
    chosen: HashMap<NodeId, bool>,
    saved: HashMap<NodeId, bool>,
    /// What a search or a link opened, and folds that the file cannot hold.
    shown: HashMap<NodeId, bool>,
    changes: u64,
}

impl Folds {
    pub fn mark_saved(&mut self) {
        self.saved = self.chosen.clone();
    }

    pub fn changes(&self) -> u64 {
        self.changes
    }
}

impl Document {
    fn is_folded_in_markup(&self, node: NodeId) -> bool {
        self.brief(node).folded.unwrap_or(self.abilities().folded_by_default)
    }

    /// The fold that a save would write.
    pub fn stored_fold(&self, node: NodeId) -> bool {
        self.folds.chosen.get(&node).copied().unwrap_or_else(|| self.is_folded_in_markup(node))
    }

    /// Whether the node hides children on the screen.
    pub fn is_folded(&self, node: NodeId) -> bool {
        node != NodeId::DOCUMENT
            && self.has_children(node)
            && match self.folds.shown.get(&node) {
                Some(&folded) => folded,
                None => self.stored_fold(node) && !self.is_map_root(node) && self.can_fold(node),
            }
    }

    pub fn can_fold(&self, node: NodeId) -> bool {
        let is_pinned = self.own_contains(self.holder(node), "AlwaysUnfolded")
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
        hiding.iter().for_each(|&node| self.show_as(node, false));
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
        shown.into_iter().for_each(|(node, folded)| self.show_as(node, folded));
    }

    pub fn has_unsaved_fold(&self, node: NodeId) -> bool {
        self.folds.chosen.get(&node) != self.folds.saved.get(&node)
    }

    /// The edit that says "unfolded" in the fewest bytes.
    pub(in crate::outline) fn unfolding(&self) -> Edit {
        Edit::Folded(self.abilities().folded_by_default.then_some(false))
    }

    /// The edit that stores a fold in a node's markup.
    pub fn fold_edit(&self, node: NodeId, folded: bool) -> Edit {
        match folded {
            true => Edit::Folded(Some(true)),
            false if self.brief(node).folded.is_none() => self.unfolding(),
            false if self.states_no_fold(|other| other == node) => Edit::Folded(Some(false)),
            false if self.brief(node).folded == Some(false) => Edit::Folded(Some(false)),
            false => self.unfolding(),
        }
    }

    /// Freeplane folds everything in a map that says nothing of folds.
    fn states_no_fold(&self, is_unfolding: impl Fn(NodeId) -> bool) -> bool {
        !self.abilities().folded_by_default
            && self.all().all(|node| is_unfolding(node) || self.brief(node).folded.is_none())
    }

    pub(in crate::outline) fn fold_edits(&self) -> Vec<(NodeId, Edit)> {
        let chosen = &self.folds.chosen;
        let due = chosen.iter().filter(|&(&node, &folded)| {
            self.is_attached(node) && folded != self.is_folded_in_markup(node)
        });
        let edit = |folded| if folded { Edit::Folded(Some(true)) } else { self.unfolding() };
        let mut edits: Vec<_> = due.map(|(&node, &folded)| (node, edit(folded))).collect();
        let only_unfolds = edits.iter().all(|(_, edit)| matches!(edit, Edit::Folded(None)));
        if let Some(last) = edits.iter_mut().filter(|_| only_unfolds).max_by_key(|(node, _)| *node)
            && self.states_no_fold(|node| chosen.get(&node) == Some(&false))
        {
            last.1 = Edit::Folded(Some(false));
        }
        edits
    }
}
