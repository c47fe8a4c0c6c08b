//! Places boxes as a two-sided mind map, in cells or pixels.
//!
//! Every branch gets a horizontal band to itself, so no two boxes can overlap. A first pass, from
//! the leaves up, stacks the bands of each box's children with gaps between them, and finds how far
//! the box and its stacks reach above and below its middle. A second pass, from the roots down, sets
//! each stack beside its box.
//!
//! With boxes one row high and gaps of one row, `a` needs a band of 3 rows and `root` one of 5:
//!
//! ```text
//! row 0               a1
//! row 1          a
//! row 2  root         a2
//! row 3
//! row 4          b
//! ```

use crate::outline::model::content::Side;
use crate::xml::NodeId;

#[derive(Clone)]
pub struct MapBox<Label> {
    pub node: NodeId,
    /// The index of an earlier box.
    pub parent: Option<usize>,
    pub side: Side,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
    /// The least gap between this box's band and a sibling's, whatever their parent's gaps.
    pub margin: i32,
    /// A parent lies level with the child that has this set, or midway between two that have.
    /// With none, it is centred on them all.
    pub is_level_with_parent: bool,
    pub label: Label,
}

impl<Label> MapBox<Label> {
    pub fn new(
        node: NodeId,
        parent: Option<usize>,
        side: Side,
        (width, height): (i32, i32),
        label: Label,
    ) -> Self {
        Self {
            node,
            parent,
            side,
            x: 0,
            y: 0,
            width,
            height,
            margin: 0,
            is_level_with_parent: false,
            label,
        }
    }

    /// Where edges meet the box.
    pub fn middle(&self) -> i32 {
        self.y + above_middle(self.height)
    }
}

fn above_middle(height: i32) -> i32 {
    (height - 1) / 2
}

/// The space around a box's children.
#[derive(Clone, Copy)]
pub struct Gaps {
    /// From the box to its children.
    pub horizontal: i32,
    /// From one child's band to the next.
    pub vertical: i32,
}

/// The bands of the children on one side of a box. It is built from the bottom up, so a place in
/// it is a *rise*: a distance from its bottom.
#[derive(Clone, Copy, Default)]
struct Stack {
    height: i32,
    /// The margin of the topmost band so far.
    top_margin: i32,
    /// The rises of the lowest and the highest child that is level with the parent.
    level: Option<(i32, i32)>,
}

impl Stack {
    /// Puts a box's band on top, and returns the rise of the box's middle.
    fn push<Label>(&mut self, map_box: &MapBox<Label>, band: &Band, gap: i32) -> i32 {
        if self.height > 0 {
            self.height += gap.max(self.top_margin).max(map_box.margin);
        }
        let rise = self.height + band.below;
        self.height = rise + band.above;
        self.top_margin = map_box.margin;
        if map_box.is_level_with_parent {
            let lowest = self.level.map_or(rise, |(lowest, _)| lowest);
            self.level = Some((lowest, rise));
        }
        rise
    }

    fn rise_of_parent(&self) -> i32 {
        match self.level {
            Some((lowest, highest)) => (lowest + highest + 1) / 2,
            None => self.height - above_middle(self.height),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Band {
    /// How far it reaches above its box's middle.
    above: i32,
    /// The rest of its height.
    below: i32,
    /// Where its box's middle is in the parent's stack.
    rise: i32,
    left: Stack,
    right: Stack,
}

impl Band {
    fn stack(&mut self, side: Side) -> &mut Stack {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}

/// Sets every box's position. Several roots go one below the other.
pub fn arrange<Label>(boxes: &mut [MapBox<Label>], gaps_of: impl Fn(&MapBox<Label>) -> Gaps) {
    let gaps: Vec<Gaps> = boxes.iter().map(gaps_of).collect();
    let mut bands = measure(boxes, &gaps);
    let mut next_root_top = 0;
    for index in 0..boxes.len() {
        let MapBox { parent, side, width, height, .. } = boxes[index];
        let band = bands[index];
        let middle;
        if let Some(parent) = parent {
            middle =
                boxes[parent].middle() + bands[parent].stack(side).rise_of_parent() - band.rise;
            boxes[index].x = match side {
                Side::Left => boxes[parent].x - gaps[parent].horizontal - width,
                Side::Right => boxes[parent].x + boxes[parent].width + gaps[parent].horizontal,
            };
        } else {
            middle = next_root_top + band.above;
            next_root_top = middle + band.below + 2 * gaps[index].vertical.max(1);
            boxes[index].x = 0;
        }
        boxes[index].y = middle - above_middle(height);
    }
}

fn measure<Label>(boxes: &[MapBox<Label>], gaps: &[Gaps]) -> Vec<Band> {
    let mut bands = vec![Band::default(); boxes.len()];
    // Children come after their parent, so going backwards finishes them first.
    for (index, map_box) in boxes.iter().enumerate().rev() {
        let mut band = bands[index];
        band.above = above_middle(map_box.height);
        band.below = map_box.height - band.above;
        for stack in [band.left, band.right] {
            band.above = band.above.max(stack.height - stack.rise_of_parent());
            band.below = band.below.max(stack.rise_of_parent());
        }
        if let Some(parent) = map_box.parent {
            let stack = bands[parent].stack(map_box.side);
            band.rise = stack.push(map_box, &band, gaps[parent].vertical);
        }
        bands[index] = band;
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example() -> [MapBox<&'static str>; 6] {
        let new = |label, parent, side| MapBox::new(NodeId::DOCUMENT, parent, side, (4, 1), label);
        [
            new("root", None, Side::Right),
            new("a", Some(0), Side::Right),
            new("a1", Some(1), Side::Right),
            new("a2", Some(1), Side::Right),
            new("b", Some(0), Side::Right),
            new("left", Some(0), Side::Left),
        ]
    }

    #[test]
    fn lays_out_the_example_and_a_box_on_the_left() {
        let mut boxes = example();
        arrange(&mut boxes, |_| Gaps { horizontal: 2, vertical: 1 });
        assert_eq!(
            boxes.map(|map_box| (map_box.label, map_box.x, map_box.y)),
            [
                ("root", 0, 2),
                ("a", 6, 1),
                ("a1", 12, 0),
                ("a2", 12, 2),
                ("b", 6, 4),
                ("left", -6, 2)
            ]
        );
    }

    #[test]
    fn a_box_may_ask_for_a_margin_or_to_be_level_with_its_parent() {
        let mut boxes = example();
        boxes[1].margin = 2;
        boxes[4].is_level_with_parent = true;
        arrange(&mut boxes, |_| Gaps { horizontal: 2, vertical: 0 });
        assert_eq!(
            boxes.map(|map_box| (map_box.label, map_box.y)),
            [("root", 4), ("a", 0), ("a1", 0), ("a2", 1), ("b", 4), ("left", 4)]
        );
    }
}
