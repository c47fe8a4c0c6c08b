//! Moving nodes with Ctrl or Alt and an arrow, as Freeplane and org-mode do.

use super::command::Counting::RepeatsAsOneStep;
use super::command::{Command, command};
use crate::editor::{Editor, Outcome};
use crate::outline::Direction::{self, Backward, Forward};
use crate::outline::{NodeId, Side, Spot};
use anyhow::{Context, bail, ensure};

pub const COMMANDS: &[Command] = &[
    command(
        "carry_down",
        &["Ctrl-Down", "Alt-Down"],
        "Move the node down, and on into the next parent",
        |editor| carry(editor, Forward),
    )
    .counting(RepeatsAsOneStep),
    command(
        "carry_up",
        &["Ctrl-Up", "Alt-Up"],
        "Move the node up, and on into the parent before",
        |editor| carry(editor, Backward),
    )
    .counting(RepeatsAsOneStep),
    command(
        "carry_left",
        &["Ctrl-Left", "Alt-Left"],
        "Outdent; on the left side of a map, indent",
        |editor| carry_sideways(editor, Side::Left),
    ),
    command(
        "carry_right",
        &["Ctrl-Right", "Alt-Right"],
        "Indent; on the left side of a map, outdent",
        |editor| carry_sideways(editor, Side::Right),
    ),
];

fn carry(editor: &mut Editor, direction: Direction) -> Outcome {
    let nodes = editor.selected_branches()?;
    let (foremost, shift) = match direction {
        Forward => (nodes.last(), "move_node_down"),
        Backward => (nodes.first(), "move_node_up"),
    };
    let foremost = *foremost.context("nothing is selected")?;
    ensure!(foremost != editor.view.top, "the top of a zoom has no siblings in view");
    let can_shift = editor.document.can_shift(foremost, direction);
    // Under a filter, the next sibling in the file may be out of sight.
    if can_shift && editor.view.filter.is_none() {
        return editor.run(shift);
    }
    match next_spot(editor, foremost, direction) {
        Some(spot) => editor.change(|change| change.move_to(&nodes, spot)),
        None if can_shift => bail!("the filter shows no row to move it past"),
        // The shift is refused, and says why.
        None => editor.run(shift),
    }
}

/// Past the next sibling that a filter shows, or else in the next parent.
fn next_spot(editor: &Editor, node: NodeId, direction: Direction) -> Option<Spot> {
    let document = &editor.document;
    if editor.view.filter.is_some()
        && let Some(sibling) = editor.rows().sibling_towards(node, direction)
    {
        return Some(match direction {
            Forward => document.spot_below(sibling),
            Backward => document.spot_above(sibling),
        });
    }
    let parent = next_parent(editor, node, direction)?;
    Some(match direction {
        Forward => Spot { parent, after: None },
        Backward => document.spot_under(parent),
    })
}

/// The nearest row that way which is as deep as the node's parent, and can take children.
fn next_parent(editor: &Editor, node: NodeId, direction: Direction) -> Option<NodeId> {
    let rows = editor.rows();
    let parent = rows.parent(node)?;
    let depth = |row| rows.lineage(row).count();
    let level = depth(parent);
    let mut beyond = rows.rows_towards(node, direction).filter(|&row| row != parent);
    beyond.find(|&row| depth(row) == level && !editor.document.is_locked(row))
}

fn carry_sideways(editor: &mut Editor, towards: Side) -> Outcome {
    let node = editor.cursor()?;
    let is_map = editor.view.is_map;
    let leaves_side = if is_map { editor.rows().side(node) } else { Side::Right };
    let parent = editor.document.parent(node);
    if towards == leaves_side {
        editor.run("indent")
    } else if is_map && parent.is_some_and(|parent| editor.document.is_map_root(parent)) {
        editor.run("switch_side")
    } else {
        editor.run("outdent")
    }
}
