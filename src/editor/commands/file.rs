//! Saving, opening and leaving.

use super::command::{Command, command};
use crate::editor::{Editor, Effect};
use crate::outline::NodeId;

pub const COMMANDS: &[Command] = &[
    command("save", &["s", "Ctrl-S"], "Save", Editor::save)
        .also(&["w", "write", "w!", "wa", "update", "save map"])
        .or_with_path(Editor::save_as_typed),
    command("save_as", &["S"], "Save under another name, or in another format", Editor::save_as)
        .also(&["saveas", "save map as"])
        .or_with_path(Editor::save_as_typed),
    command("quit", &["q"], "Quit", Editor::quit).also(&["q", "qa", "exit", "close", "close map"]),
    command("save_and_quit", &[], "Save, and then quit", Editor::save_and_quit)
        .also(&["wq", "x", "wq!", "wqa", "xa"]),
    command("quit_without_saving", &[], "Quit, and discard what is unsaved", Editor::quit_now)
        .also(&["q!", "qa!", "quit!"]),
    command("suspend", &["Ctrl-Z"], "Go to the shell; fg comes back", |editor| {
        editor.request(Effect::Suspend)
    })
    .working_in_dialogs(),
    command(
        "export",
        &[],
        "Export as Markdown, HTML, SVG, OPML, CSV, JSON, .hmm or text",
        |editor| editor.export(NodeId::DOCUMENT),
    )
    .also(&["export map"]),
    command("export_branch", &[], "Export only this branch", |editor| {
        editor.export(editor.cursor()?)
    }),
    command("open", &["Ctrl-O"], "Open another file", Editor::offer_files)
        .also(&["e", "open map", "most recent maps"])
        .or_with_path(Editor::open_typed),
    command("new", &[], "Start a new document", Editor::new_document).also(&["enew", "new map"]),
    command("reload", &[], "Read the file again", Editor::reload).also(&["e!"]),
    command(
        "open_version",
        &[],
        "Open an earlier version, from a backup made on saving",
        Editor::open_version,
    )
    .also(&["restore from local history"]),
    command("open_set_aside", &[], "Open unsaved work that was set aside", Editor::open_set_aside)
        .also(&["recover"]),
    command("open_tour", &[], "Open the tour", Editor::open_tour).also(&["tutorial"]),
];
