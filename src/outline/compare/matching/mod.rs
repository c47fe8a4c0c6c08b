//! Which node of an old version is which node of a new one.
//!
//! Nodes are paired first by ID, where the ID is unique in both versions. Many files have no IDs,
//! or repeat them, so the nodes that are left are paired by what they say and then by where they
//! are (see [`guess`]). A node that stays unpaired was removed or added. No step compares every
//! node with every other, so the time grows in step with the size.
//!
//! ```text
//! old                 new                  paired because
//! Atlas               Atlas 2027           each is the only root
//!   Launch #7           Go live #7         they have the same ID
//!     Venue               Price list       it is where Prices was, just before Press
//!     Prices              Press            they say the same, under paired parents
//!     Press             Venue              nothing else says "Venue"
//! ```

mod guess;
mod keys;
mod likeness;
mod order;
mod pairs;

use crate::outline::compare::matching::guess::Leftovers;
use crate::outline::compare::matching::keys::UniqueKeys;
use crate::outline::compare::matching::pairs::NodePairs;
use crate::outline::model::abilities::Roots;
use crate::outline::model::document::Document;
use crate::xml::{NodeId, NodeSet};
use xxhash_rust::xxh3::xxh3_64;

pub struct Matching {
    pairs: NodePairs,
}

impl Matching {
    pub fn of(old: &Document, new: &Document) -> Self {
        let mut pairs = NodePairs::new(old, new);
        pairs.pair(NodeId::DOCUMENT, NodeId::DOCUMENT);

        let old_ids = unique_ids(old);
        let new_ids = unique_ids(new);
        let mut shares_an_id = false;
        for (old_node, new_node) in old_ids.shared_with(&new_ids) {
            pairs.pair(old_node, new_node);
            shares_an_id = true;
        }
        if let Some(old_root) = only_root(old)
            && let Some(new_root) = only_root(new)
        {
            pairs.pair(old_root, new_root);
        }

        // Two versions with no ID in common, as after a conversion, say nothing by their IDs.
        let identified = |ids: &UniqueKeys| {
            if shares_an_id { ids.nodes().collect() } else { NodeSet::default() }
        };
        let old_leftovers = Leftovers {
            document: old,
            nodes: old.stored_nodes().filter(|&node| pairs.new_of(node).is_none()).collect(),
            identified: identified(&old_ids),
        };
        let new_leftovers = Leftovers {
            document: new,
            nodes: new.stored_nodes().filter(|&node| pairs.old_of(node).is_none()).collect(),
            identified: identified(&new_ids),
        };
        guess::pair_leftovers(&old_leftovers, &new_leftovers, &mut pairs);
        Self { pairs }
    }

    pub fn new_of(&self, old: NodeId) -> Option<NodeId> {
        self.pairs.new_of(old)
    }

    pub fn old_of(&self, new: NodeId) -> Option<NodeId> {
        self.pairs.old_of(new)
    }

    /// Whether an old node's partner only stands in its place, and says something unrelated.
    pub fn is_doubtful(&self, old: NodeId) -> bool {
        self.pairs.doubtful.contains(old)
    }

    /// Makes an old node count as removed, and its partner as added.
    pub fn unpair(&mut self, old: NodeId) {
        self.pairs.unpair(old);
    }

    /// Whether a node of the new document has another parent than it had.
    pub fn is_reparented(&self, old: &Document, new: &Document, node: NodeId) -> bool {
        let Some(old_node) = self.old_of(node) else { return false };
        old.parent(old_node) != new.parent(node).and_then(|parent| self.old_of(parent))
    }

    /// The fewest nodes of the new document whose moves among siblings explain its order.
    pub fn reordered(&self, old: &Document, new: &Document) -> NodeSet {
        let mut old_ranks = vec![0; old.capacity()];
        for (rank, node) in old.stored_nodes().enumerate() {
            old_ranks[node.index()] = rank;
        }
        let mut reordered = NodeSet::default();
        for parent in new.stored_parents() {
            // The children that had this parent before too, and the order they were in.
            let mut children = Vec::new();
            let mut ranks = Vec::new();
            for child in new.stored_children(parent) {
                if let Some(old_child) = self.old_of(child)
                    && !self.is_reparented(old, new, child)
                {
                    children.push(child);
                    ranks.push(old_ranks[old_child.index()]);
                }
            }
            reordered.extend(order::out_of_order(&ranks).into_iter().map(|index| children[index]));
        }
        reordered
    }
}

fn unique_ids(document: &Document) -> UniqueKeys {
    UniqueKeys::among(document.stored_nodes(), |node| {
        Some(xxh3_64(document.brief(node).id?.as_bytes()))
    })
}

/// The centre of the map, if the document is one map.
fn only_root(document: &Document) -> Option<NodeId> {
    if document.abilities().roots == Roots::Any || document.roots().nth(1).is_some() {
        return None;
    }
    document.roots().next()
}
