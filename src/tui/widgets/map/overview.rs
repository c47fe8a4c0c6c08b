//! Chooses the unfolded nodes whose children there is room to draw. No fold is changed.
//!
//! The cursor's node and those above it are always open. With only those open, the search climbs
//! from the cursor to the largest branch that fits the screen. It then opens that branch a level at
//! a time. A level that does not fit is left closed, unless it is the first or the screen would stay
//! rather empty: then as much of it is opened as fits, nearest the cursor first.
//!
//! With five rows and the cursor on `a`, there is room for the children of `b` but not of `c`:
//!
//! ```text
//!          ╭─▌a ─┬─ a1
//!          │     ╰─ a2
//!  Root ───┼─ b ─┬─ b1 ▸9
//!          │     ╰─ b2
//!          ╰─ c ▸40
//! ```
//!
//! No more than a screenful of children is read for any node that is tried.

use super::boxes::{self, BoxMaker, Children, Extent, NodeBox};
use super::density;
use super::memory::Overview;
use crate::outline::NodeId;
use std::collections::HashSet;

/// `earlier` is the last frame's overview, if it still serves. Its choices stand, so that folding or
/// editing one node, or stepping to a sibling that is in full view, opens and closes no other.
pub fn choose(maker: &mut BoxMaker, cursor: NodeId, earlier: Option<Overview>) -> Overview {
    let lineage: Vec<_> = maker.scene.rows.lineage(cursor).collect();
    let mut open: HashSet<_> = lineage.iter().copied().collect();
    let mut closed = HashSet::new();
    let reach = if let Some(earlier) = earlier {
        maker.set_density(earlier.density);
        open.extend(earlier.open);
        closed = earlier.closed;
        earlier.reach.min(lineage.len())
    } else {
        density::choose(maker, cursor);
        let fits = |&reach: &usize| Sketch::new(maker, &lineage, reach, &open).fits(maker);
        (1..=lineage.len()).take_while(fits).last().unwrap_or(0)
    };
    let mut sketch = Sketch::new(maker, &lineage, reach, &open);
    sketch.open_levels(maker, cursor, &closed);

    let rows = maker.scene.rows;
    let unfolded = sketch.boxes.iter().map(|item| item.node).filter(|&node| !rows.is_leaf(node));
    let closed = unfolded.filter(|node| !sketch.open.contains(node)).collect();
    sketch.open.extend(lineage);
    Overview { density: maker.density(), reach, open: sketch.open, closed }
}

/// A trial layout of one branch.
#[derive(Clone)]
struct Sketch {
    boxes: Vec<NodeBox>,
    open: HashSet<NodeId>,
    /// Whether some list of siblings was left out for being longer than the screen.
    is_overfull: bool,
}

impl Sketch {
    /// The branch that starts `reach` levels above the cursor, with the given nodes open. One level
    /// above a root lie all the roots.
    fn new(maker: &mut BoxMaker, lineage: &[NodeId], reach: usize, open: &HashSet<NodeId>) -> Self {
        let rows = maker.scene.rows;
        let tops = match lineage.get(reach) {
            Some(&top) => Some(vec![top]),
            None => screenful_from(maker, rows.first(), |node| rows.next_sibling(node)),
        };
        let is_overfull = tops.is_none();
        let mut sketch = Self { boxes: Vec::new(), open: HashSet::new(), is_overfull };
        for top in tops.unwrap_or_default() {
            sketch.boxes.push(maker.measure(top, None, rows.side(top), Children::NotShown));
        }
        let mut index = 0;
        while let Some(item) = sketch.boxes.get(index) {
            if open.contains(&item.node) && !rows.is_leaf(item.node) {
                sketch.open_box(maker, index);
            }
            index += 1;
        }
        maker.place(&mut sketch.boxes);
        sketch
    }

    fn fits(&self, maker: &BoxMaker) -> bool {
        let extent = Extent::of(&self.boxes);
        // One column is kept for the cursor's sign.
        !self.is_overfull
            && extent.columns.len() < maker.room.width.into()
            && extent.rows.len() <= maker.room.height.into()
    }

    fn open_box(&mut self, maker: &mut BoxMaker, index: usize) {
        let NodeBox { node, parent, side, is_level_with_parent, .. } = self.boxes[index];
        self.open.insert(node);
        let opened = maker.measure(node, parent, side, Children::Shown);
        self.boxes[index] = NodeBox { is_level_with_parent, ..opened };
        for side in boxes::sides(maker.scene.rows, &self.boxes[index]) {
            let rows = maker.scene.rows.on(side);
            let next = |child| rows.next_sibling(child);
            let Some(children) = screenful_from(maker, rows.first_child(node), next) else {
                self.is_overfull = true;
                return;
            };
            let level = maker.level_children(rows, node);
            for child in children {
                let mut item = maker.measure(child, Some(index), side, Children::NotShown);
                item.is_level_with_parent = level.contains(&child);
                self.boxes.push(item);
            }
        }
    }

    /// The sketch with one more box open, if that fits.
    fn with_open(&self, maker: &mut BoxMaker, index: usize) -> Option<Self> {
        let mut larger = self.clone();
        larger.open_box(maker, index);
        maker.place(&mut larger.boxes);
        larger.fits(maker).then_some(larger)
    }

    /// Opens what there is room for, except the nodes that are to stay `closed`.
    fn open_levels(&mut self, maker: &mut BoxMaker, cursor: NodeId, closed: &HashSet<NodeId>) {
        if !self.fits(maker) {
            return;
        }
        let rows = maker.scene.rows;
        let mut level = self.children_of(&[None]);
        let mut depth = 0;
        while !level.is_empty() {
            let mut candidates = level.clone();
            candidates.retain(|&index| {
                let node = self.boxes[index].node;
                !self.open.contains(&node) && !closed.contains(&node) && !rows.is_leaf(node)
            });
            let whole_level =
                candidates.iter().try_fold(self.clone(), |sketch, &at| sketch.with_open(maker, at));
            match whole_level {
                Some(larger) => *self = larger,
                None if depth <= 1 || self.is_rather_empty(maker) => {
                    self.open_nearest(maker, cursor, candidates);
                }
                None => {}
            }
            let parents: Vec<_> = level.into_iter().map(Some).collect();
            level = self.children_of(&parents);
            depth += 1;
        }
    }

    fn children_of(&self, parents: &[Option<usize>]) -> Vec<usize> {
        (0..self.boxes.len()).filter(|&index| parents.contains(&self.boxes[index].parent)).collect()
    }

    /// Whether less than a third of the rows are used.
    fn is_rather_empty(&self, maker: &BoxMaker) -> bool {
        3 * Extent::of(&self.boxes).rows.len() < usize::from(maker.room.height)
    }

    fn open_nearest(&mut self, maker: &mut BoxMaker, cursor: NodeId, mut candidates: Vec<usize>) {
        if let Some(selected) = self.boxes.iter().find(|item| item.node == cursor) {
            candidates.sort_by_key(|&index| {
                let item = &self.boxes[index];
                let is_across_root = !selected.label.is_root && item.side != selected.side;
                (is_across_root, item.middle().abs_diff(selected.middle()))
            });
        }
        for index in candidates {
            if let Some(larger) = self.with_open(maker, index) {
                *self = larger;
            }
        }
    }
}

/// A list of siblings, unless there are more of them than the screen has rows.
fn screenful_from(
    maker: &BoxMaker,
    first: Option<NodeId>,
    next: impl Fn(NodeId) -> Option<NodeId>,
) -> Option<Vec<NodeId>> {
    let most = usize::from(maker.room.height);
    let siblings: Vec<_> =
        std::iter::successors(first, |&node| next(node)).take(most + 1).collect();
    (siblings.len() <= most).then_some(siblings)
}
