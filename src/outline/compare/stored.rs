//! The nodes that versions are compared by: those that the file holds as nodes.
//!
//! What is inside an unlocked branch is left out, because on disk it is ciphertext.

use crate::outline::model::document::Document;
use crate::xml::NodeId;

impl Document {
    /// In document order.
    pub fn stored_nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.first_child(NodeId::DOCUMENT), |&node| {
            self.stored_children(node).next().or_else(|| self.after_branch(node, NodeId::DOCUMENT))
        })
    }

    /// Whatever can have stored children: the document itself, and then its stored nodes.
    pub(super) fn stored_parents(&self) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::once(NodeId::DOCUMENT).chain(self.stored_nodes())
    }

    pub(super) fn stored_children(&self, parent: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.children(parent).take_while(move |_| !self.is_unlocked(parent))
    }
}
