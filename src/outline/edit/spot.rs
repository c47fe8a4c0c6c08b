//! Where among the nodes a new or moved one goes.

use crate::outline::model::document::Document;
use crate::xml::NodeId;

/// A position among the children of `parent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub parent: NodeId,
    pub after: Option<NodeId>,
}

impl Document {
    pub fn spot_under(&self, parent: NodeId) -> Spot {
        Spot { parent, after: self.last_child(parent) }
    }

    /// Just below a node. A map's root has no siblings, so for it that is its last child.
    pub fn spot_below(&self, node: NodeId) -> Spot {
        match self.parent(node) {
            Some(parent) if !self.is_map_root(node) => Spot { parent, after: Some(node) },
            _ => self.spot_under(node),
        }
    }

    pub fn spot_above(&self, node: NodeId) -> Spot {
        match self.parent(node) {
            Some(parent) if !self.is_map_root(node) => {
                Spot { parent, after: self.previous_sibling(node) }
            }
            _ => Spot { parent: node, after: None },
        }
    }
}
