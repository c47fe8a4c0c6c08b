//! Marking nodes, to act on several at once.

use super::command::Counting::Repeats;
use super::command::{Command, command};
use crate::editor::range::RangeKind;
use crate::editor::{Editor, Outcome};

pub const COMMANDS: &[Command] = &[
    command("toggle_mark", &["v"], "Mark or unmark, to act on several nodes", toggle_mark)
        .also(&["select"]),
    command(
        "mark_range",
        &["V"],
        "Mark the rows that the cursor passes; again to stop",
        |editor| {
            if editor.end_open_range() { Ok(()) } else { editor.start_range(RangeKind::Open) }
        },
    )
    .also(&["select range", "visual"]),
    command("mark_down", &["Shift-Down"], "Mark this row and the next", |editor| {
        mark_along(editor, "move_down")
    })
    .counting(Repeats),
    command("mark_up", &["Shift-Up"], "Mark this row and the one above", |editor| {
        mark_along(editor, "move_up")
    })
    .counting(Repeats),
];

fn toggle_mark(editor: &mut Editor) -> Outcome {
    let node = editor.cursor()?;
    if !editor.view.marks.remove(&node) {
        editor.view.marks.insert(node);
    }
    Ok(())
}

fn mark_along(editor: &mut Editor, motion: &str) -> Outcome {
    if editor.range.is_none() {
        editor.start_range(RangeKind::Held)?;
    }
    editor.run(motion)?;
    editor.stretch_range();
    Ok(())
}
