//! Which nodes are clones of which.

use crate::xml::NodeId;
use std::collections::HashMap;

/// What a clone shares with its other copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::outline) struct Kin {
    /// Nodes of one group share content.
    pub group: usize,
    /// Those that also have one `tree` share children too.
    pub tree: usize,
}

/// A node never leaves its group, so undo need not know of this: a detached member does not count.
#[derive(Default)]
pub(in crate::outline) struct Clones {
    kin: HashMap<NodeId, Kin>,
    groups: Vec<Vec<NodeId>>,
    tree_count: usize,
}

impl Clones {
    pub fn of(&self, node: NodeId) -> Option<Kin> {
        // Most maps have no clones, and this spares them the hashing.
        if self.kin.is_empty() { None } else { self.kin.get(&node).copied() }
    }

    /// The members of a group, attached or not.
    pub fn group(&self, group: usize) -> &[NodeId] {
        &self.groups[group]
    }

    pub fn new_tree(&mut self) -> usize {
        self.tree_count += 1;
        self.tree_count
    }

    pub fn new_group(&mut self) -> usize {
        self.groups.push(Vec::new());
        self.groups.len() - 1
    }

    pub fn join(&mut self, node: NodeId, kin: Kin) {
        let old = self.kin.insert(node, kin);
        if old.is_none_or(|old| old.group != kin.group) {
            self.groups[kin.group].push(node);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kin.is_empty()
    }

    /// The node's kin, which it is given now if it has none.
    pub fn ensure(&mut self, node: NodeId) -> Kin {
        if let Some(kin) = self.of(node) {
            return kin;
        }
        let kin = Kin { group: self.new_group(), tree: self.new_tree() };
        self.join(node, kin);
        kin
    }
}
