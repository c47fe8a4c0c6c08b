//! Taking changes back, and making them again.

use super::command::{Command, Counting::Repeats, command};
use crate::editor::streak::StreakState;
use crate::editor::{Editor, Outcome};
use anyhow::Context;

pub const COMMANDS: &[Command] = &[
    command("undo", &["u"], "Undo; straight after folding many nodes, restore the folds", undo)
        .also(&["u"])
        .counting(Repeats),
    command("redo", &["U", "Ctrl-R"], "Redo", redo).counting(Repeats),
    command("repeat", &["."], "Repeat the last change here", Editor::repeat_last_change),
];

fn undo(editor: &mut Editor) -> Outcome {
    editor.recorder.stop();
    if let StreakState::Folds(mut refoldings) = editor.streak.take()
        && let Some(last) = refoldings.pop()
    {
        editor.streak.leave(StreakState::Folds(refoldings));
        return editor.restore_folds(last);
    }
    editor.check_writable()?;
    if let Some(discarded) = editor.discarded.take()
        && discarded.is_current(editor)
    {
        return discarded.restore(editor);
    }
    let restored = editor.document.undo_step().context("nothing to undo")?;
    editor.view.cursor = restored.cursor.or(editor.view.cursor);
    Ok(())
}

fn redo(editor: &mut Editor) -> Outcome {
    editor.check_writable()?;
    let restored = editor.document.redo_step().context("nothing to redo")?;
    editor.view.cursor = restored.cursor.or(editor.view.cursor);
    Ok(())
}
