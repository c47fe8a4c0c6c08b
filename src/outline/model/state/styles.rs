//! The styles of the nodes for which they took long to work out.

use crate::xml::NodeId;
use std::collections::HashMap;

#[derive(Default)]
pub(in crate::outline) struct CostlyStyles {
    /// The history's generation for which these hold.
    pub generation: u64,
    /// Indexes into the map's styles.
    pub by_node: HashMap<NodeId, Vec<usize>>,
}
