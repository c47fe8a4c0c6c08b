//! What the map view adds to the view: how much it draws, panning, and the way back to the leaves.

use super::rows::Rows;
use crate::outline::{NodeId, Side};
use std::collections::HashMap;

pub struct MapState {
    /// Whether branches that the screen has no room for are drawn as folded.
    pub is_overview: bool,
    /// `None` while the screen follows the cursor, which it does again after any key.
    pub pan: Option<Pan>,
    /// As the last frame had them.
    pub(super) nearest_children: [Option<NodeId>; 2],
    /// For each parent, the child that the cursor was last on or under. A root has one a side.
    visited_left: HashMap<NodeId, NodeId>,
    visited_right: HashMap<NodeId, NodeId>,
}

/// How many cells the mouse has moved the map by, in all.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Pan {
    pub right: i32,
    pub down: i32,
}

impl Default for MapState {
    fn default() -> Self {
        Self {
            is_overview: true,
            pan: None,
            nearest_children: [None; 2],
            visited_left: HashMap::new(),
            visited_right: HashMap::new(),
        }
    }
}

impl MapState {
    pub(super) fn for_new_document(&self) -> Self {
        Self { is_overview: self.is_overview, ..Self::default() }
    }

    /// Moves the map on the screen, and leaves the cursor on its node.
    pub fn pan_by(&mut self, step: Pan) {
        let pan = self.pan.get_or_insert_default();
        pan.right += step.right;
        pan.down += step.down;
    }

    pub(super) fn note_visit(&mut self, rows: Rows, cursor: NodeId) {
        let visited = match rows.side(cursor) {
            Side::Left => &mut self.visited_left,
            Side::Right => &mut self.visited_right,
        };
        visited.extend(rows.lineage(cursor).skip(1).zip(rows.lineage(cursor)));
    }

    /// Where going towards the leaves leads: to the child last visited, or else the nearest.
    pub fn child_to_enter(&self, rows: Rows, node: NodeId, side: Side) -> Option<NodeId> {
        let visited = match side {
            Side::Left => &self.visited_left,
            Side::Right => &self.visited_right,
        };
        let rows = rows.on(side);
        let last_visited = visited.get(&node).copied();
        // For a key that comes before the next frame. Only at a root can the two differ.
        let middle = rows.middle_children(node).first().copied();
        let [nearest_left, nearest_right] = self.nearest_children;
        let mut choices = [last_visited, nearest_left, nearest_right, middle].into_iter().flatten();
        choices.find(|&child| rows.has_child(node, child) && rows.side(child) == side)
    }
}
