//! A filter, which leaves in view only the nodes that match it and those above them.

use crate::outline::{Document, NodeId, NodeSet, Scan};
use std::collections::HashSet;

pub struct Filter {
    pub text: String,
    pub scan: Scan,
    pub hits: NodeSet,
    /// The hits and their ancestors.
    pub shown: NodeSet,
    /// Folds made while filtering, which end with the filter.
    pub closed: HashSet<NodeId>,
}

impl Filter {
    pub fn admit(&mut self, document: &Document, node: NodeId) {
        for node in document.lineage(node) {
            if !self.shown.insert(node) {
                break;
            }
        }
    }

    /// Opening a node that the filter left childless shows all that it holds.
    pub(super) fn open(&mut self, document: &Document, node: NodeId) {
        self.closed.remove(&node);
        if !document.children(node).any(|child| self.shown.contains(child)) {
            self.shown.extend(document.children(node));
        }
    }

    pub(super) fn reveal(&mut self, document: &Document, node: NodeId) {
        self.shown.extend(document.lineage(node));
        self.closed.retain(|&closed| closed == node || !document.is_within(node, closed));
    }
}
