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
}

#[derive(Clone, Copy)]
pub(in crate::outline) enum IdLookup {
    Found(NodeId),
    /// This holds only until the history's generation moves on.
    Missing {
        generation: u64,
    },
}
