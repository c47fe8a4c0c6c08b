//! Places boxes as a two-sided mind map, in cells or pixels.

use crate::outline::{NodeId, Side};

pub struct Item<Label> {
    pub node: NodeId,
    /// An earlier item.
    pub parent: Option<usize>,
    pub side: Side,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
    pub label: Label,
}

impl<Label> Item<Label> {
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

/// Sets every position. Children stack beside their parent, which is centred on them; roots
/// stack too. `gaps` gives the space after an item, and between its children.
pub fn arrange<Label>(items: &mut [Item<Label>], gaps: impl Fn(&Item<Label>) -> (i32, i32)) {
    // The height of each item's children on the left and right, each with a gap after it.
    let mut stacks = vec![[0, 0]; items.len()];
    let extent = |item: &Item<Label>, stack: [i32; 2]| {
        item.height.max(stack[0].max(stack[1]) - gaps(item).1)
    };
    for (index, item) in items.iter().enumerate().rev() {
        if let Some(parent) = item.parent {
            stacks[parent][item.side as usize] +=
                extent(item, stacks[index]) + gaps(&items[parent]).1;
        }
    }
    // Where each item's next child goes on either side.
    let (mut next, mut next_root) = (vec![[0, 0]; items.len()], 0);
    for index in 0..items.len() {
        let item = &items[index];
        let (height, gap) = (extent(item, stacks[index]), gaps(item).1);
        let (x, top) =
            match item.parent.map(|parent| (&items[parent], &mut next[parent][item.side as usize]))
            {
                None => {
                    let top = next_root;
                    next_root += height + 2 * gap.max(1);
                    (0, top)
                }
                Some((parent, next)) => {
                    let ((across, between), top) = (gaps(parent), *next);
                    *next += height + between;
                    (
                        if item.side == Side::Left {
                            parent.x - across - item.width
                        } else {
                            parent.x + parent.width + across
                        },
                        top,
                    )
                }
            };
        next[index] = stacks[index].map(|stack| top + (height - (stack - gap)) / 2);
        (items[index].x, items[index].y) = (x, top + (height - items[index].height) / 2);
    }
}
