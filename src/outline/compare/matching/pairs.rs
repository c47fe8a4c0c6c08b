//! A one-to-one relation between the nodes of two documents.

use crate::outline::model::document::Document;
use crate::xml::{NodeId, NodeSet};

pub struct NodePairs {
    /// By the index of an old node.
    to_new: Vec<Option<NodeId>>,
    /// By the index of a new node.
    to_old: Vec<Option<NodeId>>,
    /// The old nodes that have nothing in common with their partner but a place.
    pub doubtful: NodeSet,
}

impl NodePairs {
    pub fn new(old: &Document, new: &Document) -> Self {
        Self {
            to_new: vec![None; old.capacity()],
            to_old: vec![None; new.capacity()],
            doubtful: NodeSet::default(),
        }
    }

    pub fn new_of(&self, old: NodeId) -> Option<NodeId> {
        *self.to_new.get(old.index())?
    }

    pub fn old_of(&self, new: NodeId) -> Option<NodeId> {
        *self.to_old.get(new.index())?
    }

    pub fn unpair(&mut self, old: NodeId) {
        if let Some(new) = self.to_new[old.index()].take() {
            self.to_old[new.index()] = None;
        }
    }

    /// Does nothing if either node already has a partner.
    pub fn pair(&mut self, old: NodeId, new: NodeId) {
        if self.new_of(old).is_none() && self.old_of(new).is_none() {
            self.to_new[old.index()] = Some(new);
            self.to_old[new.index()] = Some(old);
        }
    }
}
