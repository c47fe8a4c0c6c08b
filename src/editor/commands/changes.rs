//! What has changed since the last save, and the conflicts of a merge.

use super::command::{Command, Counting::Repeats, command};
use crate::editor::dialogs::Viewer;
use crate::editor::{Editor, Outcome};
use crate::outline::merge::Winner;
use crate::outline::{Direction, NodeId, diff};
use crate::progress::Stage;
use crate::storage::Image;
use crate::text;
use anyhow::{Context, ensure};

pub const COMMANDS: &[Command] = &[
    command("next_change", &["c"], "Go to the next node changed since the last save", |editor| {
        step_changes(editor, Direction::Forward)
    })
    .counting(Repeats),
    command("previous_change", &["C"], "Go to the previous one", |editor| {
        step_changes(editor, Direction::Backward)
    })
    .counting(Repeats),
    command("show_changes", &[], "Show the diff since the last save", show_changes).also(&["diff"]),
    command("revert_change", &[], "Make this node as it was at the last save", |editor| {
        let node = editor.cursor()?;
        editor.change_and_go(|change| change.revert(node))
    }),
    command("next_conflict", &["!"], "Go to the next conflict of a merge", next_conflict),
    command("keep_ours", &[], "Settle this conflict for our side", |editor| {
        settle(editor, Winner::Ours)
    }),
    command("keep_theirs", &[], "Settle this conflict for their side", |editor| {
        settle(editor, Winner::Theirs)
    }),
];

/// Goes to the nearest of `nodes`, round the end if need be, and says which it is.
fn step(editor: &mut Editor, nodes: &[NodeId], direction: Direction, noun: &str) -> Outcome {
    let document = &editor.document;
    let here = document.ordinal(editor.cursor()?);
    let index = match direction {
        Direction::Forward => {
            nodes.partition_point(|&node| document.ordinal(node) <= here) % nodes.len()
        }
        Direction::Backward => {
            let earlier = nodes.partition_point(|&node| document.ordinal(node) < here);
            earlier.checked_sub(1).unwrap_or(nodes.len() - 1)
        }
    };
    editor.jump_to(nodes[index])?;
    editor.say(format!("{noun} {}/{}", index + 1, nodes.len()))
}

fn step_changes(editor: &mut Editor, direction: Direction) -> Outcome {
    let nodes = editor.document.changed_nodes();
    ensure!(!nodes.is_empty(), "no node has been added, edited or moved since the last save");
    step(editor, &nodes, direction, "change")
}

fn show_changes(editor: &mut Editor) -> Outcome {
    let progress = editor.setting.progress.clone();
    let _stage = progress.begin(Stage::Comparing);
    let format = editor.file.kind().format();
    let saved = editor.file.saved.as_ref().context("there is no saved version to compare with")?;
    let old = saved.parse(format)?;
    let new = Image::of(&editor.document, None)?.parse(format)?;
    let differences = diff::diff(&old, &new, diff::Options::default());
    ensure!(!differences.is_empty(), "nothing has changed since the last save");
    let lines = diff::lines(&differences).collect();
    editor.open_dialog(Viewer::new("Changes since the last save", lines))
}

fn next_conflict(editor: &mut Editor) -> Outcome {
    let nodes = editor.document.conflicts();
    ensure!(!nodes.is_empty(), "there are no conflicts");
    step(editor, &nodes, Direction::Forward, "conflict")?;
    editor.say(format!("{} or {} settles it", editor.how("keep_ours"), editor.how("keep_theirs")))
}

fn settle(editor: &mut Editor, winner: Winner) -> Outcome {
    let next = editor.how("next_conflict");
    let marker = editor.document.conflict_of(editor.cursor()?);
    let marker = marker.with_context(|| format!("no conflict here; {next} goes to the next"))?;
    editor.change_and_go(|change| change.resolve(marker, winner))?;
    match editor.document.conflicts().len() {
        0 => editor.say("no conflicts are left"),
        left => {
            editor.say(format!("{} left; {next} goes to the next", text::count(left, "conflict")))
        }
    }
}
