//! What has changed since the last save, and the conflicts of a merge.

use super::{Command, command};
use crate::editor::modes::Viewer;
use crate::editor::{Editor, Outcome};
use crate::outline::{NodeId, diff};
use crate::storage::Image;
use crate::text;
use anyhow::{Context, ensure};

pub const COMMANDS: &[Command] = &[
    command("next_change", &["c"], "Go to the next node changed since the last save", |editor| {
        step_changes(editor, true)
    }),
    command("previous_change", &["C"], "Go to the previous one", |editor| {
        step_changes(editor, false)
    }),
    command("show_changes", &[], "Show the diff since the last save", show_changes),
    command("revert_change", &[], "Make this node as it was at the last save", |editor| {
        let node = editor.cursor()?;
        editor.change(|change| change.revert(node))
    }),
    command("next_conflict", &["!"], "Go to the next conflict of a merge", next_conflict),
    command("keep_ours", &[], "Settle this conflict for our side", |editor| settle(editor, false)),
    command("keep_theirs", &[], "Settle this conflict for their side", |editor| {
        settle(editor, true)
    }),
];

/// Goes to the nearest of `nodes`, round the end if need be, and says which it is.
fn step(editor: &mut Editor, nodes: &[NodeId], forward: bool, noun: &str) -> Outcome {
    let (document, here) = (&editor.document, editor.document.ordinal(editor.cursor()?));
    let index = match forward {
        true => nodes.partition_point(|&node| document.ordinal(node) <= here),
        false => nodes.partition_point(|&node| document.ordinal(node) < here) + nodes.len() - 1,
    } % nodes.len();
    editor.jump_to(nodes[index])?;
    editor.say(format!("{noun} {}/{}", index + 1, nodes.len()))
}

fn step_changes(editor: &mut Editor, forward: bool) -> Outcome {
    let nodes = editor.document.changed_nodes();
    ensure!(!nodes.is_empty(), "no node has been added, edited or moved since the last save");
    step(editor, &nodes, forward, "change")
}

fn show_changes(editor: &mut Editor) -> Outcome {
    let (format, progress) = (editor.file.flavour().format(), editor.setting.progress.clone());
    let _stage = progress.begin("comparing");
    let saved = editor
        .file
        .saved
        .as_ref()
        .context("there is no saved version to compare with")?
        .parse(format)?;
    let differences = diff::diff(
        &saved,
        &Image::of(&editor.document, None)?.parse(format)?,
        diff::Options::default(),
    );
    ensure!(!differences.is_empty(), "nothing has changed since the last save");
    editor
        .open_mode(Viewer::new("Changes since the last save", diff::lines(&differences).collect()))
}

fn next_conflict(editor: &mut Editor) -> Outcome {
    let nodes = editor.document.conflicts();
    ensure!(!nodes.is_empty(), "there are no conflicts");
    step(editor, &nodes, true, "conflict")?;
    editor.say(format!("{} or {} settles it", editor.how("keep_ours"), editor.how("keep_theirs")))
}

fn settle(editor: &mut Editor, for_theirs: bool) -> Outcome {
    let how = editor.how("next_conflict");
    let marker = editor
        .document
        .conflict_near(editor.cursor()?)
        .with_context(|| format!("no conflict here; {how} goes to the next"))?;
    editor.change(|change| change.resolve(marker, for_theirs))?;
    match editor.document.conflicts().len() {
        0 => editor.say("no conflicts are left"),
        left => {
            editor.say(format!("{} left; {how} goes to the next", text::count(left, "conflict")))
        }
    }
}
