//! Walking the tree as it is shown.

use super::filter::Filter;
use crate::outline::{Direction, Document, NodeId, Side};
use std::collections::HashSet;
use std::iter::successors;

/// How many branches of the other side are passed in looking for the next of one side.
const MOST_PASSED: usize = 500;
/// A longer list of children has its middle where a list of this length has.
const MOST_BALANCED: usize = 21;

/// The tree without what is folded, filtered out or outside the zoom. A hidden node, such as the
/// holder of a summary, has no row: its children take its place.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub document: &'a Document,
    top: NodeId,
    filter: Option<&'a Filter>,
    only_side: Option<Side>,
    only_open: Option<&'a HashSet<NodeId>>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(document: &'a Document, top: NodeId, filter: Option<&'a Filter>) -> Self {
        Self { document, top, filter, only_side: None, only_open: None }
    }

    /// Without the branches on the other side of a map's root.
    pub fn on(self, side: Side) -> Self {
        Self { only_side: Some(side), ..self }
    }

    /// As if all nodes but these were folded.
    pub fn opening_only(self, open: &'a HashSet<NodeId>) -> Self {
        Self { only_open: Some(open), ..self }
    }

    /// The side that the map view puts a node on. Only a map's own root has two.
    pub fn side(self, node: NodeId) -> Side {
        let is_whole_map = self.top == NodeId::DOCUMENT || self.document.is_map_root(self.top);
        if is_whole_map { self.document.side(node) } else { Side::Right }
    }

    pub fn is_folded(self, node: NodeId) -> bool {
        if self.only_open.is_some_and(|open| !open.contains(&node)) {
            return self.document.has_children(node);
        }
        let Some(filter) = self.filter else { return self.document.is_folded(node) };
        let both_sides = Self { only_side: None, ..self };
        filter.closed.contains(&node)
            || (self.document.has_children(node)
                && both_sides.child_ignoring_fold(node, Direction::Forward).is_none())
    }

    /// Whether no rows are under it.
    pub fn is_leaf(self, node: NodeId) -> bool {
        !self.document.has_children(node) || self.is_folded(node)
    }

    pub fn parent(self, node: NodeId) -> Option<NodeId> {
        if node == self.top {
            return None;
        }
        self.document.ancestors(node).find(|&above| !self.document.is_hidden(above))
    }

    /// The node, and then the rows that it is under.
    pub fn lineage(self, node: NodeId) -> impl Iterator<Item = NodeId> + 'a {
        successors(Some(node), move |&node| self.parent(node))
    }

    pub fn first_child(self, node: NodeId) -> Option<NodeId> {
        self.child_towards(node, Direction::Forward)
    }

    pub fn last_child(self, node: NodeId) -> Option<NodeId> {
        self.child_towards(node, Direction::Backward)
    }

    /// The child met first when going that way: the first going forward, the last going back.
    /// A folded node has none.
    pub fn child_towards(self, node: NodeId, direction: Direction) -> Option<NodeId> {
        if self.is_folded(node) { None } else { self.child_ignoring_fold(node, direction) }
    }

    /// The child that the map draws level with the node, or the two that it lies between.
    pub fn middle_children(self, node: NodeId) -> Vec<NodeId> {
        let children = successors(self.first_child(node), |&child| self.next_sibling(child));
        let children: Vec<_> = children.take(MOST_BALANCED).collect();
        match children.len() {
            0 => children,
            count => children[(count - 1) / 2..=count / 2].to_vec(),
        }
    }

    /// Whether `child` has a row directly under `node`.
    pub(super) fn has_child(self, node: NodeId, child: NodeId) -> bool {
        self.document.is_attached(child)
            && self.parent(child) == Some(node)
            && self.seek(child, Direction::Forward) == Some(child)
    }

    /// Whether the node is in view, so far as folds, the filter and the zoom go.
    pub fn has_row(self, node: NodeId) -> bool {
        self.document.is_attached(node)
            && self.document.is_within(node, self.top)
            && self.filter.is_none_or(|filter| filter.shown.contains(node))
            && !self.lineage(node).skip(1).any(|above| self.is_folded(above))
    }

    pub fn next_sibling(self, node: NodeId) -> Option<NodeId> {
        self.sibling_towards(node, Direction::Forward)
    }

    pub fn previous_sibling(self, node: NodeId) -> Option<NodeId> {
        self.sibling_towards(node, Direction::Backward)
    }

    pub fn sibling_towards(self, node: NodeId, direction: Direction) -> Option<NodeId> {
        if node == self.top {
            return None;
        }
        let beside = self.stored_sibling(node, direction);
        if let Some(sibling) = beside.and_then(|start| self.seek(start, direction)) {
            return Some(sibling);
        }
        let parent = self.document.ancestors(node).next()?;
        if self.document.is_hidden(parent) { self.sibling_towards(parent, direction) } else { None }
    }

    /// The node itself and the siblings beyond it.
    pub fn siblings_towards(
        self,
        node: NodeId,
        direction: Direction,
    ) -> impl Iterator<Item = NodeId> + 'a {
        successors(Some(node), move |&node| self.sibling_towards(node, direction))
    }

    pub fn first(self) -> Option<NodeId> {
        self.root_towards(Direction::Forward)
    }

    pub fn last(self) -> Option<NodeId> {
        self.root_towards(Direction::Backward).map(|root| self.last_within(root))
    }

    pub fn last_within(self, node: NodeId) -> NodeId {
        successors(Some(node), |&node| self.last_child(node)).last().unwrap_or(node)
    }

    /// The row below or above, at whatever depth.
    pub fn row_towards(self, node: NodeId, direction: Direction) -> Option<NodeId> {
        match direction {
            Direction::Forward => self
                .first_child(node)
                .or_else(|| self.lineage(node).find_map(|node| self.next_sibling(node))),
            Direction::Backward => match self.previous_sibling(node) {
                Some(sibling) => Some(self.last_within(sibling)),
                None => self.parent(node),
            },
        }
    }

    /// The row itself and those beyond it.
    pub fn rows_towards(
        self,
        node: NodeId,
        direction: Direction,
    ) -> impl Iterator<Item = NodeId> + 'a {
        successors(Some(node), move |&node| self.row_towards(node, direction))
    }

    /// The row that stands in for a hidden node.
    pub(super) fn nearest(self, node: NodeId) -> Option<NodeId> {
        self.seek(node, Direction::Forward)
            .or_else(|| self.seek(node, Direction::Backward))
            .or_else(|| self.parent(node))
    }

    /// The first row at or beyond `start` among its siblings.
    fn seek(self, start: NodeId, direction: Direction) -> Option<NodeId> {
        let document = self.document;
        let is_under_root =
            || document.parent(start).is_some_and(|above| document.is_map_root(above));
        let side = if self.only_side.is_some() && is_under_root() { self.only_side } else { None };
        successors(Some(start), |&node| self.stored_sibling(node, direction))
            .filter(|&node| self.filter.is_none_or(|filter| filter.shown.contains(node)))
            .take(if side.is_some() { MOST_PASSED } else { usize::MAX })
            .filter(|&node| side.is_none_or(|side| document.side(node) == side))
            .find_map(|node| {
                if document.is_hidden(node) {
                    self.child_ignoring_fold(node, direction)
                } else {
                    Some(node)
                }
            })
    }

    /// The sibling in the document, whether or not it has a row.
    fn stored_sibling(self, node: NodeId, direction: Direction) -> Option<NodeId> {
        match direction {
            Direction::Forward => self.document.next_sibling(node),
            Direction::Backward => self.document.previous_sibling(node),
        }
    }

    fn child_ignoring_fold(self, node: NodeId, direction: Direction) -> Option<NodeId> {
        let start = match direction {
            Direction::Forward => self.document.first_child(node),
            Direction::Backward => self.document.last_child(node),
        };
        self.seek(start?, direction)
    }

    fn root_towards(self, direction: Direction) -> Option<NodeId> {
        if self.top == NodeId::DOCUMENT {
            self.child_ignoring_fold(NodeId::DOCUMENT, direction)
        } else {
            Some(self.top)
        }
    }
}
