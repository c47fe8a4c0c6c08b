//! Saving, opening, undoing and leaving.

use super::{Command, command};
use crate::editor::{Editor, Effect, Outcome};
use crate::outline::{Document, NodeId};
use anyhow::Context;

pub const COMMANDS: &[Command] = &[
    command("save", &["s", "Ctrl-S"], "Save", Editor::save),
    command("save_as", &["S"], "Save under another name, or in another format", Editor::save_as),
    command("undo", &["u"], "Undo", |editor| travel(editor, Document::undo, "undo")),
    command("redo", &["U", "Ctrl-R"], "Redo", |editor| travel(editor, Document::redo, "redo")),
    command("quit", &["q"], "Quit", Editor::quit),
    command("suspend", &["Ctrl-Z"], "Go to the shell; fg comes back", |editor| {
        editor.request(Effect::Suspend)
    }),
    command("export", &[], "Export as Markdown, HTML, SVG, OPML, text or JSON", |editor| {
        editor.export(NodeId::DOCUMENT)
    }),
    command("export_branch", &[], "Export only this branch", |editor| {
        editor.export(editor.cursor()?)
    }),
    command("open", &["Ctrl-O"], "Open another file", Editor::offer_files),
    command("new", &[], "Start a new document", Editor::new_document),
    command("reload", &[], "Read the file again", Editor::reload),
    command(
        "open_version",
        &[],
        "Open an earlier version, from a backup made on saving",
        Editor::open_version,
    ),
    command("open_set_aside", &[], "Open unsaved work that was set aside", Editor::open_set_aside),
    command("open_tour", &[], "Open the tour", Editor::open_tour),
];

fn travel(
    editor: &mut Editor,
    step: fn(&mut Document) -> Option<Option<NodeId>>,
    verb: &str,
) -> Outcome {
    editor.check_writable()?;
    let changed = step(&mut editor.document).with_context(|| format!("nothing to {verb}"))?;
    editor.view.cursor = changed.or(editor.view.cursor);
    Ok(())
}
