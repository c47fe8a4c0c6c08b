//! Moving the cursor. In the map view, the arrows go where the eye expects.

use super::{Command, command};
use crate::editor::{Editor, Outcome, Rows};
use crate::outline::{NodeId, Side};

pub const COMMANDS: &[Command] = &[
    command("move_down", &["j", "Down"], "Go down", |editor| editor.step(true, 1)),
    command("move_up", &["k", "Up"], "Go up", |editor| editor.step(false, 1)),
    command("move_left", &["h", "Left"], "Fold, or else go to the parent", |editor| {
        sideways(editor, Side::Left)
    }),
    command("move_right", &["l", "Right"], "Unfold, or else go to the first child", |editor| {
        sideways(editor, Side::Right)
    }),
    command("next_sibling", &["}"], "Go to the next sibling", |editor| {
        go(editor, |rows, node| rows.sibling(node, true))
    }),
    command("previous_sibling", &["{"], "Go to the previous sibling", |editor| {
        go(editor, |rows, node| rows.sibling(node, false))
    }),
    command("go_to_parent", &["Backspace"], "Go to the parent", |editor| {
        go(editor, |rows, node| rows.parent(node))
    }),
    command("go_to_first", &["g", "Home"], "Go to the first row", |editor| {
        editor.rows().first().map_or(Ok(()), |node| editor.jump_to(node))
    }),
    command("go_to_last", &["G", "End"], "Go to the last row", |editor| {
        editor.rows().last().map_or(Ok(()), |node| editor.jump_to(node))
    }),
    command("page_down", &["PgDn"], "Go down a page", |editor| {
        editor.scroll(true, editor.view.page - 1)
    }),
    command("page_up", &["PgUp"], "Go up a page", |editor| {
        editor.scroll(false, editor.view.page - 1)
    }),
    command("half_page_down", &["Ctrl-D"], "Go down half a page", |editor| {
        editor.scroll(true, editor.view.page / 2)
    }),
    command("half_page_up", &["Ctrl-U"], "Go up half a page", |editor| {
        editor.scroll(false, editor.view.page / 2)
    }),
];

fn go(editor: &mut Editor, to: impl FnOnce(Rows, NodeId) -> Option<NodeId>) -> Outcome {
    editor.view.cursor = editor.view.cursor.map(|node| to(editor.rows(), node).unwrap_or(node));
    Ok(())
}

impl Editor {
    fn step(&mut self, down: bool, times: usize) -> Outcome {
        let is_map = self.view.is_map;
        go(self, |rows, node| {
            let next = |&node: &NodeId| {
                if is_map { map_neighbour(rows, node, down) } else { rows.next(node, down) }
            };
            std::iter::successors(Some(node), next).take(times + 1).last()
        })
    }

    /// Moves the screen and the cursor together.
    pub fn scroll(&mut self, down: bool, lines: usize) -> Outcome {
        let lines = lines.max(1);
        let has_more = !down
            || self.view.anchor.is_some_and(|anchor| {
                self.rows().from(anchor, true).nth(self.view.page / 2 + lines).is_some()
            });
        if let Some(anchor) =
            self.view.anchor.filter(|&anchor| has_more && self.document.is_attached(anchor))
        {
            self.view.anchor = self.rows().from(anchor, down).take(lines + 1).last();
        }
        self.step(down, lines)
    }
}

/// The node above or below on the same side: a sibling, or else the nearest cousin.
fn map_neighbour(rows: Rows, node: NodeId, down: bool) -> Option<NodeId> {
    let rows = rows.on(rows.side(node));
    let beyond = |(climbed, node)| Some((climbed, rows.sibling(node, down)?));
    match rows.lineage(node).enumerate().find_map(beyond) {
        Some((climbed, other)) => {
            std::iter::successors(Some(other), |&above| rows.child(above, down))
                .take(climbed + 1)
                .last()
        }
        // A lone root has nothing above or below it but its branches.
        None => rows.child(node, down).filter(|_| rows.parent(node).is_none()),
    }
}

fn sideways(editor: &mut Editor, towards: Side) -> Outcome {
    let (node, rows, is_map) = (editor.cursor()?, editor.rows(), editor.view.is_map);
    let is_centre = is_map && rows.parent(node).is_none();
    let outwards = if is_centre {
        towards
    } else if is_map {
        rows.side(node)
    } else {
        Side::Right
    };
    if towards != outwards {
        let folds = !is_map
            && rows.child(node, true).is_some()
            && !editor.document.is_map_root(node)
            && editor.document.can_fold(node);
        return if folds {
            editor.fold(node, true)
        } else {
            go(editor, |rows, node| rows.parent(node))
        };
    }
    if rows.is_folded(node) || editor.document.is_locked(node) {
        return editor.fold(node, false);
    }
    go(editor, |rows, node| match is_centre {
        true => rows.on(towards).child(node, true).filter(|&child| rows.side(child) == towards),
        false => rows.child(node, true),
    })
}
