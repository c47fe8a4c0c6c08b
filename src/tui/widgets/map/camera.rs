//! Chooses the part of the map's layout that the screen shows.

use super::boxes::{GAP, NodeBox};
use crate::outline::NodeId;
use ratatui::layout::{Offset, Size};
use std::collections::HashMap;
use std::ops::Range;

/// Rows kept between the cursor and the edge of the screen.
const VERTICAL_MARGIN: i32 = 3;

/// Makes the boxes' positions count from the screen's top left corner. The cursor's node, or else
/// its parent, stays where the last frame had it, unless that is too near an edge.
pub fn move_onto_screen(
    boxes: &mut [NodeBox],
    cursor: NodeId,
    screen: Size,
    last_positions: &HashMap<NodeId, Offset>,
) {
    let Some(selected) = boxes.iter().find(|item| item.node == cursor) else { return };
    let corner_that_keeps_still = |item: &NodeBox| {
        let last = last_positions.get(&item.node)?;
        Some(Offset::new(item.x - last.x, item.y - last.y))
    };
    let still = corner_that_keeps_still(selected)
        .or_else(|| corner_that_keeps_still(&boxes[selected.parent?]));
    let columns = |item: &NodeBox| item.x..item.x + item.width;
    let rows = |item: &NodeBox| item.y..item.y + item.height;
    let horizontal = Axis {
        map: extent(boxes.iter().map(columns)),
        cursor: columns(selected),
        screen_length: screen.width.into(),
        margin: i32::from(screen.width) / 4 + GAP + 1,
    };
    let vertical = Axis {
        map: extent(boxes.iter().map(rows)),
        cursor: rows(selected),
        screen_length: screen.height.into(),
        margin: VERTICAL_MARGIN,
    };
    let left = horizontal.screen_start(still.map(|corner| corner.x));
    let top = vertical.screen_start(still.map(|corner| corner.y));
    for item in boxes {
        item.x -= left;
        item.y -= top;
    }
}

/// The range that covers all the others, and one more cell at either end.
fn extent(ranges: impl Iterator<Item = Range<i32>>) -> Range<i32> {
    let whole = ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default();
    whole.start - 1..whole.end + 1
}

/// The layout as seen along its columns, or along its rows.
struct Axis {
    map: Range<i32>,
    cursor: Range<i32>,
    screen_length: i32,
    /// Wanted between the cursor and either edge of the screen.
    margin: i32,
}

impl Axis {
    /// A map that fits is centred. So is the cursor, when no start is preferred.
    fn screen_start(&self, preferred: Option<i32>) -> i32 {
        let spare_around_map = self.screen_length - (self.map.end - self.map.start);
        if spare_around_map >= 0 {
            return self.map.start - spare_around_map / 2;
        }
        let spare_around_cursor = self.screen_length - (self.cursor.end - self.cursor.start);
        let margin = self.margin.min(spare_around_cursor / 2).max(0);
        preferred
            .unwrap_or(self.cursor.start - spare_around_cursor / 2)
            .max(self.cursor.end + margin - self.screen_length)
            .min(self.cursor.start - margin)
            .clamp(self.map.start, self.map.end - self.screen_length)
    }
}

/// A parent that is above or below the screen slides along its children, as far as they go.
pub fn keep_parents_in_view(
    boxes: &mut [NodeBox],
    children: &[Vec<usize>],
    cursor: NodeId,
    screen_height: i32,
) {
    for index in (0..boxes.len()).rev() {
        let middles = || children[index].iter().map(|&child| boxes[child].middle());
        let (Some(highest), Some(lowest)) = (middles().min(), middles().max()) else { continue };
        let parent = &mut boxes[index];
        if parent.node == cursor {
            continue;
        }
        let onto_screen = parent.y.min(screen_height - parent.height).max(0) - parent.y;
        let furthest_up = (highest - parent.middle()).min(0);
        let furthest_down = (lowest - parent.middle()).max(0);
        parent.y += onto_screen.clamp(furthest_up, furthest_down);
    }
}
