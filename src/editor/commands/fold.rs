//! Folding.

use super::{Command, command};
use crate::editor::{Editor, Outcome};
use crate::outline::NodeId;
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("toggle_fold", &["Space"], "Fold or unfold; unlock an encrypted node", |editor| {
        editor.toggle_fold(editor.cursor()?)
    }),
    command("fold_branch", &["-"], "Fold the whole branch", |editor| {
        set_branch(editor, editor.cursor()?, true)
    }),
    command("unfold_branch", &["+", "="], "Unfold the whole branch", |editor| {
        set_branch(editor, editor.cursor()?, false)
    }),
    command("show_all", &["0"], "Unfold everything", |editor| {
        set_branch(editor, editor.view.top, false)
    }),
    command("show_level_1", &["1"], "Show one level below the top", |editor| {
        show_levels(editor, 1)
    }),
    command("show_level_2", &["2"], "Show two levels", |editor| show_levels(editor, 2)),
    command("show_level_3", &["3"], "Show three levels", |editor| show_levels(editor, 3)),
    command("show_level_4", &["4"], "Show four levels", |editor| show_levels(editor, 4)),
    command("show_level_5", &["5"], "Show five levels", |editor| show_levels(editor, 5)),
    command("show_level_6", &["6"], "Show six levels", |editor| show_levels(editor, 6)),
    command("show_level_7", &["7"], "Show seven levels", |editor| show_levels(editor, 7)),
    command("show_level_8", &["8"], "Show eight levels", |editor| show_levels(editor, 8)),
    command("show_level_9", &["9"], "Show nine levels", |editor| show_levels(editor, 9)),
];

impl Editor {
    pub fn toggle_fold(&mut self, node: NodeId) -> Outcome {
        self.view.cursor = Some(node);
        self.fold(node, !self.rows().is_folded(node) && !self.document.is_locked(node))
    }

    pub(super) fn fold(&mut self, node: NodeId, folded: bool) -> Outcome {
        if self.document.is_locked(node) {
            return self.run("unlock");
        }
        ensure!(!folded || self.document.can_fold(node), "this node is always unfolded");
        self.view.set_folded(&mut self.document, node, folded);
        Ok(())
    }
}

fn set_branch(editor: &mut Editor, top: NodeId, folded: bool) -> Outcome {
    let document = &editor.document;
    let stays_open = |node| node == NodeId::DOCUMENT || (folded && document.is_map_root(node));
    let parents: Vec<_> = document
        .branch(top)
        .filter(|&node| document.has_children(node) && !stays_open(node))
        .collect();
    parents.into_iter().for_each(|node| editor.view.set_folded(&mut editor.document, node, folded));
    Ok(())
}

/// Folds deeper than the last level shown are left as they are.
fn show_levels(editor: &mut Editor, levels: usize) -> Outcome {
    let mut level: Vec<_> = editor
        .rows()
        .first()
        .into_iter()
        .flat_map(|first| editor.rows().siblings(first, true))
        .collect();
    let way: Vec<_> =
        editor.view.cursor.into_iter().flat_map(|cursor| editor.rows().lineage(cursor)).collect();
    for depth in 0..=levels {
        level.retain(|&node| editor.document.has_children(node));
        level
            .iter()
            .for_each(|&node| editor.view.set_folded(&mut editor.document, node, depth == levels));
        let rows = editor.rows();
        level = level
            .into_iter()
            .filter_map(|node| rows.child(node, true))
            .flat_map(|first| rows.siblings(first, true))
            .collect();
    }
    editor.view.cursor = way.iter().rev().nth(levels).or(way.first()).copied();
    Ok(())
}
