//! The text of a whole branch, put together from the translated markup of each of its nodes.

use crate::xml::{NodeId, SLOT, Tree};

/// A node whose children are being written.
struct OpenParent {
    /// What follows each of its slots that is still to come, the last first.
    segments: Vec<String>,
    run: u32,
}

/// Writes a branch, with `own_markup` giving each node's markup. Each child goes in its slot.
pub fn write_branch(
    tree: &Tree,
    top: NodeId,
    mut own_markup: impl FnMut(NodeId) -> String,
) -> String {
    let rest = |node: OpenParent| node.segments.into_iter().rev();
    let mut out = String::new();
    let mut open: Vec<OpenParent> = Vec::new();
    for (node, depth) in tree.walk(top) {
        out.extend(open.drain(depth..).rev().flat_map(rest));
        if let Some(parent) = open.last_mut() {
            let run = tree.place(node).map_or(0, |place| place.run);
            while parent.run < run && parent.segments.len() > 1 {
                out.extend(parent.segments.pop());
                parent.run += 1;
            }
            out.push('\n');
        }
        let mut segments: Vec<_> = own_markup(node).rsplit(SLOT).map(str::to_owned).collect();
        out.extend(segments.pop());
        open.push(OpenParent { segments, run: 0 });
    }
    out.extend(open.into_iter().rev().flat_map(rest));
    out
}
