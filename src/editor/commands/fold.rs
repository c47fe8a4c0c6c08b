//! Folding.

use super::command::{Command, command};
use crate::editor::streak::{EarlierFold, Refolding, StreakState};
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, NodeId};
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("toggle_fold", &["Space"], "Fold or unfold; unlock an encrypted node", |editor| {
        editor.toggle_fold(editor.cursor()?)
    })
    .also(&["toggle folded"]),
    command("fold", &[], "Fold the node, or else the branch that it is in", fold)
        .also(&["collapse"]),
    command("unfold", &[], "Unfold the node", |editor| editor.fold(editor.cursor()?, Fold::Open))
        .also(&["expand"]),
    command("fold_branch", &["-"], "Fold the whole branch", |editor| {
        set_branch(editor, editor.cursor()?, Fold::Closed)
    })
    .also(&["collapse branch"]),
    command("unfold_branch", &["+", "="], "Unfold the whole branch", |editor| {
        set_branch(editor, editor.cursor()?, Fold::Open)
    })
    .also(&["expand branch"]),
    command("fold_all", &[], "Fold everything", |editor| {
        set_branch(editor, editor.view.top, Fold::Closed)
    })
    .also(&["collapse all"]),
    command("show_all", &["0"], "Unfold everything", |editor| {
        set_branch(editor, editor.view.top, Fold::Open)
    })
    .also(&["unfold all", "expand all"]),
    command("show_level_1", &["1"], "Show one level below the top", show_levels::<1>),
    command("show_level_2", &["2"], "Show two levels", show_levels::<2>),
    command("show_level_3", &["3"], "Show three levels", show_levels::<3>),
    command("show_level_4", &["4"], "Show four levels", show_levels::<4>),
    command("show_level_5", &["5"], "Show five levels", show_levels::<5>),
    command("show_level_6", &["6"], "Show six levels", show_levels::<6>),
    command("show_level_7", &["7"], "Show seven levels", show_levels::<7>),
    command("show_level_8", &["8"], "Show eight levels", show_levels::<8>),
    command("show_level_9", &["9"], "Show nine levels", show_levels::<9>),
    command(
        "toggle_overview",
        &["F"],
        "In the map, switch between the overview and every unfolded node",
        toggle_overview,
    )
    .also(&["full map", "fit to screen"]),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Open,
    Closed,
}

impl Editor {
    pub fn toggle_fold(&mut self, node: NodeId) -> Outcome {
        self.view.cursor = Some(node);
        self.fold(node, if self.rows().is_folded(node) { Fold::Open } else { Fold::Closed })
    }

    pub(super) fn fold(&mut self, node: NodeId, fold: Fold) -> Outcome {
        if self.document.is_locked(node) {
            return self.run("unlock");
        }
        ensure!(fold == Fold::Open || self.document.can_fold(node), "this node is always unfolded");
        self.view.set_folded(&mut self.document, node, fold == Fold::Closed);
        Ok(())
    }

    /// Whether folding the node would hide anything.
    pub(super) fn can_close(&self, node: NodeId) -> bool {
        self.rows().first_child(node).is_some()
            && !self.document.is_map_root(node)
            && self.document.can_fold(node)
    }

    pub(super) fn restore_folds(&mut self, refolding: Refolding) -> Outcome {
        for fold in refolding.folds.iter().rev() {
            if self.view.filter.is_some() {
                self.view.set_folded(&mut self.document, fold.node, fold.was_shown_folded);
            } else {
                self.document.set_folded(fold.node, fold.was_stored_folded);
                self.document.show_as(fold.node, fold.was_shown_folded);
            }
        }
        self.view.cursor = refolding.cursor;
        self.say("the folds are back as they were")
    }
}

fn fold(editor: &mut Editor) -> Outcome {
    let open = editor.rows().lineage(editor.cursor()?).find(|&node| editor.can_close(node));
    let Some(node) = open else { return Ok(()) };
    editor.view.cursor = Some(node);
    editor.fold(node, Fold::Closed)
}

/// From the outline, it opens the map with every unfolded node.
fn toggle_overview(editor: &mut Editor) -> Outcome {
    let view = &mut editor.view;
    view.map.is_overview = view.is_map && !view.map.is_overview;
    view.is_map = true;
    if view.map.is_overview {
        editor.say("an overview: far branches are drawn as folded")
    } else {
        editor.say("every unfolded node is drawn")
    }
}

/// Sets one fold of many, and notes how it was.
fn refold(editor: &mut Editor, refolding: &mut Refolding, node: NodeId, fold: Fold) {
    refolding.folds.push(EarlierFold {
        node,
        was_stored_folded: editor.document.stored_fold(node),
        was_shown_folded: editor.rows().is_folded(node),
    });
    editor.view.set_folded(&mut editor.document, node, fold == Fold::Closed);
}

/// Lets an undo that comes next take the change back.
fn offer_to_restore(editor: &mut Editor, refolding: Refolding) {
    let mut refoldings = match editor.streak.take() {
        StreakState::Folds(earlier) => earlier,
        StreakState::Cuts { .. } | StreakState::None => Vec::new(),
    };
    refoldings.push(refolding);
    editor.streak.leave(StreakState::Folds(refoldings));
}

fn set_branch(editor: &mut Editor, top: NodeId, fold: Fold) -> Outcome {
    let document = &editor.document;
    let stays_open =
        |node| node == NodeId::DOCUMENT || (fold == Fold::Closed && document.is_map_root(node));
    let has_fold = |&node: &NodeId| document.has_children(node) && !stays_open(node);
    let parents: Vec<_> = document.branch(top).filter(has_fold).collect();
    let way_down = way_to_cursor(editor);
    let mut refolding = Refolding { folds: Vec::new(), cursor: editor.view.cursor };
    for node in parents {
        refold(editor, &mut refolding, node, fold);
    }
    let hiding = way_down.into_iter().find(|&node| editor.rows().is_folded(node));
    editor.view.cursor = hiding.or(editor.view.cursor);
    offer_to_restore(editor, refolding);
    Ok(())
}

/// The rows that the cursor is under, the outermost first, and then its own.
fn way_to_cursor(editor: &Editor) -> Vec<NodeId> {
    let cursor = editor.view.cursor;
    let mut way: Vec<_> = cursor.iter().flat_map(|&node| editor.rows().lineage(node)).collect();
    way.reverse();
    way
}

/// Folds deeper than the last level shown are left as they are.
fn show_levels<const LEVELS: usize>(editor: &mut Editor) -> Outcome {
    let way_down = way_to_cursor(editor);
    let mut refolding = Refolding { folds: Vec::new(), cursor: editor.view.cursor };
    let mut firsts: Vec<_> = editor.rows().first().into_iter().collect();
    for depth in 0..=LEVELS {
        let rows = editor.rows();
        let level =
            firsts.iter().flat_map(|&first| rows.siblings_towards(first, Direction::Forward));
        let parents: Vec<_> = level.filter(|&node| editor.document.has_children(node)).collect();
        let fold = if depth == LEVELS { Fold::Closed } else { Fold::Open };
        for &node in &parents {
            refold(editor, &mut refolding, node, fold);
        }
        firsts = parents.iter().filter_map(|&node| editor.rows().first_child(node)).collect();
    }
    editor.view.cursor = way_down.get(LEVELS).or(way_down.last()).copied();
    offer_to_restore(editor, refolding);
    Ok(())
}
