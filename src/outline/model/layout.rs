//! Places boxes as a two-sided mind map, in cells or pixels.
//!
//! Every branch gets a horizontal band to itself, so no two boxes can overlap. A first pass, from
//! the leaves up, finds each band's height: that of the box, or of its children's bands stacked
//! with gaps between them, whichever is more. A second pass, from the roots down, centres each
//! box and each stack of children in its band.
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

pub struct MapBox<Label> {
    pub node: NodeId,
    /// The index of an earlier box.
    pub parent: Option<usize>,
    pub side: Side,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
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
        Self { node, parent, side, x: 0, y: 0, width, height, label }
    }

    /// Where edges meet the box.
    pub fn middle(&self) -> i32 {
        self.y + (self.height - 1) / 2
    }
}

/// The space around a box's children.
#[derive(Clone, Copy)]
pub struct Gaps {
    /// From the box to its children.
    pub horizontal: i32,
    /// From one child's band to the next.
    pub vertical: i32,
}

#[derive(Clone, Copy, Default)]
struct BySide {
    left: i32,
    right: i32,
}

impl BySide {
    fn on(&mut self, side: Side) -> &mut i32 {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Band {
    height: i32,
    /// The height of the children's bands, each with a gap after it.
    stacks: BySide,
}

/// Sets every box's position. Several roots go one below the other.
pub fn arrange<Label>(boxes: &mut [MapBox<Label>], gaps_of: impl Fn(&MapBox<Label>) -> Gaps) {
    let gaps: Vec<Gaps> = boxes.iter().map(gaps_of).collect();
    let bands = measure(boxes, &gaps);
    let mut next_child_top = vec![BySide::default(); boxes.len()];
    let mut next_root_top = 0;
    for (index, band) in bands.iter().enumerate() {
        let MapBox { parent, side, width, height, .. } = boxes[index];
        let gap = gaps[index].vertical;
        let top;
        if let Some(parent) = parent {
            let next_top = next_child_top[parent].on(side);
            top = *next_top;
            *next_top += band.height + gaps[parent].vertical;
            boxes[index].x = match side {
                Side::Left => boxes[parent].x - gaps[parent].horizontal - width,
                Side::Right => boxes[parent].x + boxes[parent].width + gaps[parent].horizontal,
            };
        } else {
            top = next_root_top;
            next_root_top += band.height + 2 * gap.max(1);
            boxes[index].x = 0;
        }
        let centred = |height| top + (band.height - height) / 2;
        boxes[index].y = centred(height);
        next_child_top[index] = BySide {
            left: centred(band.stacks.left - gap),
            right: centred(band.stacks.right - gap),
        };
    }
}

fn measure<Label>(boxes: &[MapBox<Label>], gaps: &[Gaps]) -> Vec<Band> {
    let mut bands = vec![Band::default(); boxes.len()];
    // Children come after their parent, so going backwards finishes them first.
    for (index, map_box) in boxes.iter().enumerate().rev() {
        let stacks = bands[index].stacks;
        let children_height = stacks.left.max(stacks.right) - gaps[index].vertical;
        let height = map_box.height.max(children_height);
        bands[index].height = height;
        if let Some(parent) = map_box.parent {
            *bands[parent].stacks.on(map_box.side) += height + gaps[parent].vertical;
        }
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lays_out_the_example_and_a_box_on_the_left() {
        let new = |label, parent, side| MapBox::new(NodeId::DOCUMENT, parent, side, (4, 1), label);
        let mut boxes = [
            new("root", None, Side::Right),
            new("a", Some(0), Side::Right),
            new("a1", Some(1), Side::Right),
            new("a2", Some(1), Side::Right),
            new("b", Some(0), Side::Right),
            new("left", Some(0), Side::Left),
        ];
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
}
