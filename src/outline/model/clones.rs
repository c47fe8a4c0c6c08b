//! Clones: copies of a node that share content, or content and children.
//!
//! In the file the first copy, the *holder*, has the content. Each later one is a *stub* that
//! points back to it. Copies that share their children as well are *twins*.

use crate::outline::model::document::Document;
use crate::outline::model::state::clones::Kin;
use crate::xml::NodeId;
use std::collections::HashMap;

impl Document {
    /// Learns the clones that the markup under `top` states.
    pub(in crate::outline) fn find_clones(&mut self, top: NodeId) {
        let mut earlier = HashMap::new();
        for node in self.tree.branch(top).skip(1) {
            let brief = self.dialect.brief(self.tree.head(node));
            if let Some(reference) = brief.clone_of
                && self.clones.of(node).is_none()
                && let Some(&target) = earlier.get(&reference.id)
            {
                let kin = self.clones.ensure(target);
                let tree =
                    if reference.shares_children { kin.tree } else { self.clones.new_tree() };
                self.clones.join(node, Kin { tree, ..kin });
            }
            if let Some(id) = brief.id {
                earlier.entry(id).or_insert(node);
            }
        }
    }

    pub(in crate::outline) fn members(&self, group: usize) -> impl Iterator<Item = NodeId> + '_ {
        self.clones.group(group).iter().copied().filter(|&node| self.is_attached(node))
    }

    /// The other copies of a node.
    pub fn copies(&self, node: NodeId) -> Vec<NodeId> {
        let Some(kin) = self.clones.of(node) else { return Vec::new() };
        self.members(kin.group).filter(|&other| other != node).collect()
    }

    pub(in crate::outline) fn holder_of(&self, group: usize) -> Option<NodeId> {
        self.members(group).find(|&node| self.brief(node).clone_of.is_none())
    }

    /// The copy whose markup holds this node's content.
    pub fn holder(&self, node: NodeId) -> NodeId {
        match self.clones.of(node) {
            Some(kin) if self.brief(node).clone_of.is_some() => {
                self.holder_of(kin.group).unwrap_or(node)
            }
            _ => node,
        }
    }

    pub(in crate::outline) fn tree_of(&self, node: NodeId) -> Option<usize> {
        self.clones.of(node).map(|kin| kin.tree)
    }

    /// The other copies that share this node's children.
    pub(in crate::outline) fn twins(&self, node: NodeId) -> Vec<NodeId> {
        let mut copies = self.copies(node);
        copies.retain(|&other| self.tree_of(other) == self.tree_of(node));
        copies
    }
}
