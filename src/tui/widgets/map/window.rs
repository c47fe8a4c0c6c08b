//! Chooses the nodes that are near enough to the cursor to be laid out.

use crate::editor::Rows;
use crate::outline::{Direction, NodeId, Side};

/// Bounds the walk along a deep chain of nodes, which has few leaves.
const MOST_NODES_A_LEAF: usize = 8;

/// Each node comes after its parent and its earlier siblings. Every leaf takes at least a row, so
/// `height` leaves above the cursor and as many below it fill the screen wherever the cursor is.
pub fn nodes_near(rows: Rows, cursor: NodeId, height: usize) -> Vec<NodeId> {
    let side = rows.side(cursor);
    let near = rows.on(side);
    let mut run = run_from(near, cursor, Direction::Backward, height + 1);
    run.reverse();
    let leaves_below = 2 * height + 1 - run.len().min(height);
    run.extend(run_from(near, cursor, Direction::Forward, leaves_below).into_iter().skip(1));
    let mut nodes = with_surroundings(near, run);

    let document = rows.document;
    let far = rows.on(if side == Side::Left { Side::Right } else { Side::Left });
    let roots: Vec<_> = nodes.iter().copied().filter(|&node| document.is_map_root(node)).collect();
    for root in roots {
        let mut run = run_from(far, root, Direction::Forward, 2 * height);
        run.retain(|&node| document.is_within(node, root));
        let far_side = with_surroundings(far, run);
        nodes.extend(far_side.into_iter().filter(|&node| !document.is_map_root(node)));
    }
    nodes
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
