//! Moving the cursor. In the map view, the arrows go where the eye expects.

use super::command::Counting::{Repeats, Row};
use super::command::{Command, command};
use super::fold::Fold;
use crate::editor::{Editor, Outcome, Rows};
use crate::outline::Direction::{self, Backward, Forward};
use crate::outline::{NodeId, Side};
use std::iter::successors;

pub const COMMANDS: &[Command] = &[
    command("move_down", &["j", "Down"], "Go down", |editor| editor.step(Forward, 1))
        .counting(Repeats),
    command("move_up", &["k", "Up"], "Go up", |editor| editor.step(Backward, 1)).counting(Repeats),
    command("move_left", &["h", "Left"], "Fold, or else go to the parent", |editor| {
        go_sideways(editor, Side::Left)
    })
    .counting(Repeats),
    command("move_right", &["l", "Right"], "Unfold, or else go to the first child", |editor| {
        go_sideways(editor, Side::Right)
    })
    .counting(Repeats),
    command("next_sibling", &["}"], "Go to the next sibling", |editor| {
        go(editor, |rows, node| rows.next_sibling(node))
    })
    .counting(Repeats),
    command("previous_sibling", &["{"], "Go to the previous sibling", |editor| {
        go(editor, |rows, node| rows.previous_sibling(node))
    })
    .counting(Repeats),
    command("go_to_parent", &["Backspace"], "Go to the parent", |editor| {
        go(editor, |rows, node| rows.parent(node))
    })
    .counting(Repeats),
    command("go_to_first", &["g", "Home"], "Go to the first row", |editor| {
        editor.rows().first().map_or(Ok(()), |node| editor.jump_to(node))
    })
    .also(&["top", "goto root"])
    .counting(Row),
    command("go_to_last", &["G", "End"], "Go to the last row", |editor| {
        editor.rows().last().map_or(Ok(()), |node| editor.jump_to(node))
    })
    .also(&["bottom", "$"])
    .counting(Row),
    command("page_down", &["PgDn"], "Go down a page", |editor| {
        editor.scroll(Forward, editor.view.page - 1)
    })
    .counting(Repeats),
    command("page_up", &["PgUp"], "Go up a page", |editor| {
        editor.scroll(Backward, editor.view.page - 1)
    })
    .counting(Repeats),
    command("half_page_down", &["Ctrl-D"], "Go down half a page", |editor| {
        editor.scroll(Forward, editor.view.page / 2)
    })
    .counting(Repeats),
    command("half_page_up", &["Ctrl-U"], "Go up half a page", |editor| {
        editor.scroll(Backward, editor.view.page / 2)
    })
    .counting(Repeats),
];

/// The cursor stays where it is if `to` finds nothing.
fn go(editor: &mut Editor, to: impl FnOnce(Rows, NodeId) -> Option<NodeId>) -> Outcome {
    editor.view.cursor = editor.view.cursor.map(|node| to(editor.rows(), node).unwrap_or(node));
    Ok(())
}

impl Editor {
    fn step(&mut self, direction: Direction, times: usize) -> Outcome {
        let is_map = self.view.is_map;
        go(self, |rows, node| {
            let next = |&node: &NodeId| {
                if is_map {
                    map_neighbour(rows, node, direction)
                } else {
                    rows.row_towards(node, direction)
                }
            };
            successors(Some(node), next).take(times + 1).last()
        })
    }

    /// Moves the screen and the cursor together.
    pub fn scroll(&mut self, direction: Direction, lines: usize) -> Outcome {
        let lines = lines.max(1);
        if let Some(anchor) = self.view.anchor
            && self.document.is_attached(anchor)
        {
            let beyond = || self.rows().rows_towards(anchor, direction);
            // At the end, the screen stays at least half full.
            if direction == Backward || beyond().nth(self.view.page / 2 + lines).is_some() {
                self.view.anchor = beyond().take(lines + 1).last();
            }
        }
        self.step(direction, lines)
    }
}

/// The node above or below on the same side: a sibling, or else the nearest cousin.
fn map_neighbour(rows: Rows, node: NodeId, direction: Direction) -> Option<NodeId> {
    let rows = rows.on(rows.side(node));
    for (levels_up, above) in rows.lineage(node).enumerate() {
        if let Some(other) = rows.sibling_towards(above, direction) {
            let way_down = successors(Some(other), |&node| rows.child_towards(node, direction));
            return way_down.take(levels_up + 1).last();
        }
    }
    // A lone root has nothing above or below it but its branches.
    if rows.parent(node).is_none() { rows.child_towards(node, direction) } else { None }
}

fn go_sideways(editor: &mut Editor, towards: Side) -> Outcome {
    let node = editor.cursor()?;
    let rows = editor.rows();
    let is_centre = editor.view.is_map && rows.parent(node).is_none();
    let leaves_side = if editor.view.is_map { rows.side(node) } else { Side::Right };
    if !is_centre && towards != leaves_side {
        go_inwards(editor, node)
    } else if rows.is_folded(node) || editor.document.is_locked(node) {
        editor.fold(node, Fold::Open)
    } else if editor.view.is_map {
        let child = editor.view.map.child_to_enter(rows, node, towards);
        go(editor, |_, _| child)
    } else {
        go(editor, |rows, node| rows.first_child(node))
    }
}

fn go_inwards(editor: &mut Editor, node: NodeId) -> Outcome {
    if !editor.view.is_map && editor.can_close(node) {
        editor.fold(node, Fold::Closed)
    } else {
        go(editor, |rows, node| rows.parent(node))
    }
}
