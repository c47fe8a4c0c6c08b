//! What names a node of the tree, where its markup lies, and sets of nodes.

use std::num::NonZeroU32;
use std::ops::Range;

/// A node's index in the arena of its tree, which never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    /// The whole file, whose children are the top-level nodes.
    pub const DOCUMENT: Self = Self(NonZeroU32::MIN);

    pub(super) fn from_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Where a node's own markup lies: white space, head, then any gaps between runs, then tail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    pub(super) lead: u32,
    pub(super) start: u32,
    pub(super) head_end: u32,
    pub(super) tail_start: u32,
    pub(super) end: u32,
    /// One more than an index into the tree's lists of gaps.
    pub(super) gaps: Option<NonZeroU32>,
}

impl Markup {
    pub fn has_slot(&self) -> bool {
        self.tail_start != self.end
    }

    /// The markup before the first child, or all of it if there is no slot.
    pub(super) fn head(&self) -> Range<u32> {
        self.start..self.head_end
    }

    /// The markup after the last child.
    pub(super) fn tail(&self) -> Range<u32> {
        self.tail_start..self.end
    }
}

/// A set of nodes, at one bit each.
#[derive(Clone, Debug, Default)]
pub struct NodeSet(Vec<u64>);

impl NodeSet {
    /// Returns whether the node is new to the set.
    pub fn insert(&mut self, id: NodeId) -> bool {
        let is_new = !self.contains(id);
        let word = id.index() / 64;
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (id.index() % 64);
        is_new
    }

    pub fn contains(&self, id: NodeId) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }
}

impl Extend<NodeId> for NodeSet {
    fn extend<I: IntoIterator<Item = NodeId>>(&mut self, nodes: I) {
        for node in nodes {
            self.insert(node);
        }
    }
}

impl FromIterator<NodeId> for NodeSet {
    fn from_iter<I: IntoIterator<Item = NodeId>>(nodes: I) -> Self {
        let mut set = Self::default();
        set.extend(nodes);
        set
    }
}
