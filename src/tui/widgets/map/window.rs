//! Chooses the nodes that are near enough to the cursor to be laid out.

use crate::editor::Rows;
use crate::outline::{Direction, NodeId, Side};
use std::iter::successors;

/// Bounds the walk along a deep chain of nodes, which has few leaves.
const MOST_NODES_A_LEAF: usize = 8;
/// Bounds the way down from a node to the leaf that is level with it.
const MOST_LEVELS: usize = 200;

/// Each node comes after its parent and its earlier siblings. Every leaf takes at least a row, so
/// `height` leaves above `centre` and as many below it fill the screen wherever that node is.
pub fn nodes_near(rows: Rows, centre: NodeId, height: usize) -> Vec<NodeId> {
    let side = rows.side(centre);
    let near = rows.on(side);
    let mut nodes = with_surroundings(near, run_around(near, centre, height));

    let document = rows.document;
    let far = rows.on(if side == Side::Left { Side::Right } else { Side::Left });
    let roots: Vec<_> = nodes.iter().copied().filter(|&node| document.is_map_root(node)).collect();
    for root in roots {
        // The far side lies level with the middle of the near one, which may be screens away.
        if near.middle_children(root).first().is_some_and(|middle| !nodes.contains(middle)) {
            continue;
        }
        let mut run = run_around(far, root, height);
        run.retain(|&node| document.is_within(node, root));
        let far_side = with_surroundings(far, run);
        nodes.extend(far_side.into_iter().filter(|&node| !document.is_map_root(node)));
    }
    nodes
}

/// The rows on either side of the leaf that is level with a node.
fn run_around(rows: Rows, node: NodeId, height: usize) -> Vec<NodeId> {
    let way_down = successors(Some(node), |&node| rows.middle_children(node).first().copied());
    let leaf = way_down.take(MOST_LEVELS).last().unwrap_or(node);
    let mut run = run_from(rows, leaf, Direction::Backward, height + 1);
    run.reverse();
    run.extend(run_from(rows, leaf, Direction::Forward, height + 1).into_iter().skip(1));
    run
}

/// Rows from `start` on, with at most so many leaves among them.
fn run_from(rows: Rows, start: NodeId, direction: Direction, most_leaves: usize) -> Vec<NodeId> {
    let mut run = Vec::new();
    let mut leaves = 0;
    for node in rows.rows_towards(start, direction).take(most_leaves * MOST_NODES_A_LEAF) {
        if rows.is_leaf(node) {
            leaves += 1;
        }
        if leaves > most_leaves {
            break;
        }
        run.push(node);
    }
    run
}

/// Adds the ancestors of a run of rows, and one more sibling at each level beyond either end,
/// so that edges lead off the screen where there is more.
fn with_surroundings(rows: Rows, run: Vec<NodeId>) -> Vec<NodeId> {
    let (Some(&first), Some(&last)) = (run.first(), run.last()) else { return run };
    let mut nodes = Vec::from_iter(rows.previous_sibling(first));
    for ancestor in rows.lineage(first).skip(1) {
        nodes.push(ancestor);
        nodes.extend(rows.previous_sibling(ancestor));
    }
    nodes.reverse();
    nodes.extend(run);
    nodes.extend(rows.first_child(last));
    nodes.extend(rows.lineage(last).filter_map(|node| rows.next_sibling(node)));
    nodes
}
