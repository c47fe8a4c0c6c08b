//! Which nodes were added, edited or moved since the last save, and taking one such change back.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Brief, Content};
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::history::Op;
use crate::outline::model::state::saved::{SavedNode, SavedPlace};
use crate::xml::{Markup, NodeId, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Added,
    Edited,
    Moved,
}

impl Document {
    /// To be called before a node's markup changes.
    pub(super) fn remember(&mut self, node: NodeId) -> &mut SavedNode {
        let unchanged = SavedNode { markup: self.tree.markup(node), place: SavedPlace::Unmoved };
        self.saved_nodes.entry(node).or_insert(unchanged)
    }

    /// To be called before a node moves.
    pub(super) fn remember_move(&mut self, node: NodeId) {
        let place = self.place(node).map_or(SavedPlace::Nowhere, SavedPlace::At);
        let saved = self.remember(node);
        if saved.place == SavedPlace::Unmoved {
            saved.place = place;
        }
    }

    /// `None` if the node has not been touched since the last save.
    pub(super) fn saved_markup(&self, node: NodeId) -> Option<Markup> {
        self.saved_nodes.get(&node).map(|saved| saved.markup)
    }

    fn saved_place(&self, node: NodeId) -> SavedPlace {
        self.saved_nodes.get(&node).map_or(SavedPlace::Unmoved, |saved| saved.place)
    }

    pub fn change(&self, node: NodeId) -> Option<Change> {
        if !self.has_unsaved_edits() {
            None
        } else if self.was_added(node) {
            Some(Change::Added)
        } else if self.was_edited(node) {
            Some(Change::Edited)
        } else if self.was_moved(node) {
            Some(Change::Moved)
        } else {
            None
        }
    }

    /// Everything under a new node is new too, except what was moved there.
    fn was_added(&self, node: NodeId) -> bool {
        let mut places = self.lineage(node).map(|node| self.saved_place(node));
        places.find(|&place| place != SavedPlace::Unmoved) == Some(SavedPlace::Nowhere)
    }

    fn was_edited(&self, node: NodeId) -> bool {
        let Some(saved) = self.saved_markup(node) else { return false };
        let fields = |markup| {
            let content = self.dialect.read(&self.spell(markup));
            Content { brief: Brief::default(), modified: None, ..content }
        };
        saved != self.markup(node) && fields(saved) != fields(self.markup(node))
    }

    fn was_moved(&self, node: NodeId) -> bool {
        let SavedPlace::At(saved) = self.saved_place(node) else { return false };
        self.place(node).is_none_or(|now| now.parent != saved.parent || now.after != saved.after)
    }

    /// The changed nodes in document order; of a new branch, its top.
    pub fn changed_nodes(&self) -> Vec<NodeId> {
        let is_changed = |&node: &NodeId| {
            node != NodeId::DOCUMENT && self.is_attached(node) && self.change(node).is_some()
        };
        let mut nodes: Vec<_> = self.saved_nodes.keys().copied().filter(is_changed).collect();
        self.sort_in_document_order(&mut nodes);
        nodes
    }
}

impl Transaction<'_> {
    /// Makes one node as it was at the last save. Returns where the cursor belongs.
    pub fn revert(&mut self, node: NodeId) -> Result<Option<NodeId>, Refusal> {
        // An edit to a clone was made to the copy that holds its content.
        let node = if self.change(node).is_none() { self.holder(node) } else { node };
        match self.change(node) {
            None => Err(Refusal::because("this node has not changed since the last save")),
            Some(Change::Added) => {
                if self.branch(node).any(|inner| self.change(inner) != Some(Change::Added)) {
                    return Err(Refusal::because(
                        "older nodes were moved under this one; move them out first",
                    ));
                }
                self.remove(&[node])
            }
            Some(Change::Edited | Change::Moved) => {
                self.revert_markup(node)?;
                self.revert_place(node)?;
                // The move may have taken the node's edge colour, or its freedom.
                self.revert_markup(node)?;
                Ok(Some(node))
            }
        }
    }

    fn revert_markup(&mut self, node: NodeId) -> Result<(), Refusal> {
        let Some(markup) = self.saved_markup(node) else { return Ok(()) };
        let own = self.spell(markup).into_owned();
        // A stub's markup must not replace a holder's, nor the other way round.
        if self.dialect.brief(&own).clone_of != self.brief(node).clone_of {
            return Ok(());
        }
        if self.has_children(node) && !markup.has_slot() {
            return self.rewrite(node, &own);
        }
        self.run(Op::Markup(node, markup));
        Ok(())
    }

    fn revert_place(&mut self, node: NodeId) -> Result<(), Refusal> {
        let SavedPlace::At(Place { parent, after, .. }) = self.saved_place(node) else {
            return Ok(());
        };
        if !self.is_attached(parent) {
            return Ok(());
        }
        let is_neighbour_there = after.is_none_or(|after| self.parent(after) == Some(parent));
        let spot =
            if is_neighbour_there { Spot { parent, after } } else { self.spot_under(parent) };
        self.move_to(&[node], spot)
    }
}
