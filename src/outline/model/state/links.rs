//! Indexes that make it quick to follow a link or a connector.

use crate::xml::NodeId;
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub(in crate::outline) struct Links {
    /// Every node that has ever had a connector or a link to an ID.
    pub pointers: BTreeSet<NodeId>,
    /// By the ID of the node that they start at, what has ever held remote connectors.
    pub remote_holders: BTreeMap<String, BTreeSet<NodeId>>,
    /// The last answer for each ID that was looked up.
    pub lookups: RefCell<HashMap<String, IdLookup>>,
    /// The IDs that several nodes had when that was first asked.
    pub repeated_ids: OnceCell<HashSet<String>>,
    pub connector_starts: RefCell<ConnectorStarts>,
}

/// The pane asks at every key what ends at a node, so a pointer is read once for each edit of it.
#[derive(Default)]
pub(in crate::outline) struct ConnectorStarts {
    /// By an ID, the nodes that have had a connector to it.
    pub by_target: HashMap<String, BTreeSet<NodeId>>,
    /// The pointers that are yet to be entered there.
    pub unread: Vec<NodeId>,
}

impl Links {
    pub fn new(pointers: Vec<NodeId>) -> Self {
        let mut links = Self::default();
        for node in pointers {
            links.add_pointer(node);
        }
        links
    }

    pub fn add_pointer(&mut self, node: NodeId) {
        self.pointers.insert(node);
        self.connector_starts.get_mut().unread.push(node);
    }
}

#[derive(Clone, Copy)]
pub(in crate::outline) enum IdLookup {
    Found(NodeId),
    /// This holds only until the history's generation moves on.
    Missing {
        generation: u64,
    },
}
