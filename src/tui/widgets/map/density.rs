//! Chooses how tightly the overview is set, so that the cursor's siblings and children fit.
//!
//! The empty rows go first. If that is not enough, labels are cut to one row, which is as long as
//! the screen's width allows:
//!
//! ```text
//!  ╭─ Icons           ╭─ Icons           ╭─ Icons
//!  │                  ├─ Filters and     ├─ Filters and searches
//!  ├─ Filters and     │  searches        ╰─ Notes
//!  │  searches        ╰─ Notes
//!  │
//!  ╰─ Notes
//! ```

use super::boxes::{BoxMaker, Extent, NodeBox};
use super::memory::Density;
use super::{camera, window};
use crate::outline::NodeId;
use std::collections::HashSet;

/// The lengths to try for a label of one row, in tenths of the screen's width.
const ROW_LENGTHS: [usize; 4] = [6, 4, 3, 2];

/// Leaves `maker` set to the loosest density that fits, or else to the tightest.
pub fn choose(maker: &mut BoxMaker, cursor: NodeId) {
    let open: HashSet<_> = maker.scene.rows.lineage(cursor).collect();
    let rows = maker.scene.rows.opening_only(&open);
    let room = maker.room;
    let nodes = window::nodes_near(rows, cursor, room.height.into());
    let Some(index) = nodes.iter().position(|&node| node == cursor) else { return };

    for density in [Density::Spaced, Density::Close] {
        maker.set_density(density);
        let boxes = maker.arrange(rows, &nodes);
        let levels_above = boxes[index].parent.map_or(0, |_| 1);
        if camera::branch_above(&boxes, index, levels_above).rows.len() <= room.height.into() {
            return;
        }
    }
    for tenths in ROW_LENGTHS {
        maker.set_density(Density::OneRow { tenths });
        let boxes = maker.arrange(rows, &nodes);
        // One column is kept for the cursor's sign.
        let fits = |parent| with_children(&boxes, parent).columns.len() < room.width.into();
        if fits(index) && boxes[index].parent.is_none_or(fits) {
            return;
        }
    }
}

fn with_children(boxes: &[NodeBox], parent: usize) -> Extent {
    let children = boxes.iter().filter(|item| item.parent == Some(parent));
    Extent::of(children.chain([&boxes[parent]]))
}
