//! Joins the nodes of two documents on a key, such as the hash of an ID.

use crate::xml::NodeId;

#[derive(Clone, Copy)]
struct Keyed {
    key: u64,
    node: NodeId,
}

/// The nodes whose key no other node has, sorted by it. At a million nodes, sorting is quicker
/// than a hash table.
pub struct UniqueKeys(Vec<Keyed>);

impl UniqueKeys {
    pub fn among(
        nodes: impl Iterator<Item = NodeId>,
        key_of: impl Fn(NodeId) -> Option<u64>,
    ) -> Self {
        let mut all: Vec<_> =
            nodes.filter_map(|node| Some(Keyed { key: key_of(node)?, node })).collect();
        all.sort_unstable_by_key(|keyed| keyed.key);
        let runs = all.chunk_by(|one, other| one.key == other.key);
        Self(runs.filter(|run| run.len() == 1).map(|run| run[0]).collect())
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.iter().map(|keyed| keyed.node)
    }

    /// For each key that both have, the node that has it here and the node that has it there.
    pub fn shared_with(&self, other: &Self) -> impl Iterator<Item = (NodeId, NodeId)> {
        let mut others = other.0.iter().peekable();
        self.0.iter().filter_map(move |here| {
            while others.next_if(|there| there.key < here.key).is_some() {}
            let there = others.next_if(|there| there.key == here.key)?;
            Some((here.node, there.node))
        })
    }
}
