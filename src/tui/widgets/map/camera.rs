//! Chooses the part of the map's layout that the screen shows.

use super::boxes::{Extent, NodeBox};
use crate::editor::Rows;
use crate::outline::{NodeId, Side};
use ratatui::layout::{Offset, Size};
use std::collections::HashMap;
use std::iter::successors;
use std::ops::Range;

/// Kept between the cursor and the edge of the screen, where nothing else needs the space.
const MARGIN: Offset = Offset::new(8, 3);

/// The place in the layout that goes to the screen's top left corner. The cursor's node, or else
/// its parent, stays where the last frame had it, unless that hides something that should be seen.
/// `reach` is that of the overview, if this is one.
pub fn corner_near(
    boxes: &[NodeBox],
    cursor: usize,
    reach: Option<usize>,
    screen: Size,
    last_positions: &HashMap<NodeId, Offset>,
) -> Offset {
    let selected = &boxes[cursor];
    let corner_that_keeps_still = |item: &NodeBox| {
        let last = last_positions.get(&item.node)?;
        Some(Offset::new(item.x - last.x, item.y - last.y))
    };
    let still = corner_that_keeps_still(selected)
        .or_else(|| corner_that_keeps_still(&boxes[selected.parent?]));

    let own = Extent::of([selected]);
    let with_parent = Extent::of(lineage(boxes, cursor).take(2).map(|index| &boxes[index]));
    let children = boxes.iter().filter(|item| item.parent == Some(cursor));
    let with_children = Extent::of(children.chain([selected]));
    let fitted = reach.map_or(own.clone(), |reach| branch_above(boxes, cursor, reach));
    let map = Extent::of(boxes);

    let columns = [
        widened(&own.columns, MARGIN.x),
        with_parent.columns,
        fitted.columns.clone(),
        with_children.columns,
        widened(&own.columns, 1),
    ];
    let rows = [widened(&own.rows, MARGIN.y), fitted.rows.clone(), with_children.rows, own.rows];
    let horizontal = Axis { map: map.columns, screen_length: screen.width.into() };
    let vertical = Axis { map: map.rows, screen_length: screen.height.into() };
    let left = still.map_or(horizontal.centred_on(&fitted.columns), |corner| corner.x);
    let top = still.map_or(vertical.centred_on(&fitted.rows), |corner| corner.y);
    Offset::new(horizontal.showing(left, &columns), vertical.showing(top, &rows))
}

/// The corner that puts a box at a place on the screen, as far as the map still reaches the middle.
pub fn corner_that_puts(boxes: &[NodeBox], index: usize, at: Offset, screen: Size) -> Offset {
    let map = Extent::of(boxes);
    let within = |start: i32, map: Range<i32>, screen_length: u16| {
        let half = i32::from(screen_length) / 2;
        start.clamp(map.start - half, map.end - half)
    };
    let left = within(boxes[index].x - at.x, map.columns, screen.width);
    let top = within(boxes[index].y - at.y, map.rows, screen.height);
    Offset::new(left, top)
}

/// The leaf nearest to the screen's middle row, on `side` for as long as that has one in view.
pub fn landmark(boxes: &[NodeBox], rows: Rows, side: Side, screen: Size) -> Option<NodeId> {
    let half = screen.height / 2;
    let leaves = boxes.iter().filter(|item| rows.is_leaf(item.node));
    let nearest = leaves.min_by_key(|item| {
        let distance = item.y.abs_diff(half.into());
        (distance > half.into() || item.side != side, distance)
    });
    nearest.map(|item| item.node)
}

/// The index of a box, and then those of the boxes that it is under.
fn lineage(boxes: &[NodeBox], index: usize) -> impl Iterator<Item = usize> {
    successors(Some(index), |&index| boxes[index].parent)
}

/// The branch that starts so many levels above a box, or else the whole layout.
pub fn branch_above(boxes: &[NodeBox], index: usize, levels: usize) -> Extent {
    let Some(top) = lineage(boxes, index).nth(levels) else { return Extent::of(boxes) };
    let mut is_inside = vec![false; boxes.len()];
    for (index, item) in boxes.iter().enumerate() {
        is_inside[index] = index == top || item.parent.is_some_and(|parent| is_inside[parent]);
    }
    Extent::of(
        boxes.iter().zip(is_inside).filter_map(|(item, is_inside)| is_inside.then_some(item)),
    )
}

fn widened(range: &Range<i32>, margin: i32) -> Range<i32> {
    range.start - margin..range.end + margin
}

/// The layout as seen along its columns, or along its rows.
struct Axis {
    map: Range<i32>,
    screen_length: i32,
}

impl Axis {
    /// Where the screen starts with a range in its middle. A map that fits is centred instead.
    fn centred_on(&self, range: &Range<i32>) -> i32 {
        let map_fits = self.map.end - self.map.start <= self.screen_length;
        let range = if map_fits { &self.map } else { range };
        range.start - (self.screen_length - (range.end - range.start)) / 2
    }

    /// Moves the screen's start as little as shows all of each range, or fills the screen with one
    /// that is too long. Later ranges matter more, and last of all comes the map itself.
    fn showing(&self, mut start: i32, ranges: &[Range<i32>]) -> i32 {
        for range in ranges.iter().chain([&self.map]) {
            let ending_with_range = range.end - self.screen_length;
            start =
                start.clamp(range.start.min(ending_with_range), range.start.max(ending_with_range));
        }
        start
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
