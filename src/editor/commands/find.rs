//! Finding nodes, and narrowing the view. None of it changes the file or its folds.

use super::command::{Command, Counting::Repeats, command};
use crate::editor::dialogs::{Choice, Entry, Picker};
use crate::editor::search::{Live, LiveKind};
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, NodeId};
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("search", &["/", "Ctrl-F"], "Search as you type", |editor| {
        begin(editor, LiveKind::Search)
    })
    .also(&["find"]),
    command("search_regex", &[], "Search by regular expression", |editor| {
        begin(editor, LiveKind::RegexSearch)
    }),
    command("next_match", &["n"], "Go to the next match", |editor| {
        editor.step_match(Direction::Forward)
    })
    .also(&["find next"])
    .counting(Repeats),
    command("previous_match", &["N"], "Go to the previous match", |editor| {
        editor.step_match(Direction::Backward)
    })
    .also(&["find previous"])
    .counting(Repeats),
    command("filter", &["f"], "Show only what matches a query", |editor| {
        begin(editor, LiveKind::Filter)
    })
    .also(&["quick filter"]),
    command("search_folder", &[], "Search every map in the folder", Editor::ask_to_search_folder)
        .also(&["grep", "find in files", "search all maps"]),
    command("jump", &["Ctrl-P"], "Jump to a node by its text and path", |editor| {
        editor.open_dialog(Picker::nodes("Jump to", &editor.document, Editor::jump_to))
    })
    .also(&["goto", "go to node"]),
    command("jump_to_bookmark", &[], "Jump to one of the map's bookmarks", jump_to_bookmark),
    command("zoom_in", &["z"], "Show only this branch", |editor| editor.zoom_to(editor.cursor()?))
        .also(&["jump in", "hoist", "focus"]),
    command("zoom_out", &["Z"], "Show the branch around this one", zoom_out)
        .also(&["jump out"])
        .counting(Repeats),
    command("clear", &["Esc", "Ctrl-C"], "Drop the marks, or else the search and filter", clear)
        .also(&["noh", "no filtering"]),
];

impl Editor {
    pub(super) fn zoom_to(&mut self, node: NodeId) -> Outcome {
        let is_everything = self.document.roots().eq([node]);
        self.view.top = if is_everything { NodeId::DOCUMENT } else { node };
        self.view.anchor = None;
        self.document.show_as(node, false);
        Ok(())
    }
}

fn begin(editor: &mut Editor, kind: LiveKind) -> Outcome {
    let live = Live::begin(editor, kind);
    editor.open_dialog(Entry::live(live))
}

fn zoom_out(editor: &mut Editor) -> Outcome {
    ensure!(editor.view.top != NodeId::DOCUMENT, "the whole document is shown already");
    let document = &editor.document;
    let outer = document.ancestors(editor.view.top).find(|&node| !document.is_hidden(node));
    editor.zoom_to(outer.unwrap_or(NodeId::DOCUMENT))
}

fn jump_to_bookmark(editor: &mut Editor) -> Outcome {
    let document = &editor.document;
    let mut choices = Vec::new();
    for (name, id) in &document.info().bookmarks {
        if let Some(node) = document.find_id(id) {
            choices.push((Choice::new(name, document.title(node)), node));
        }
    }
    ensure!(!choices.is_empty(), "this map has no bookmarks");
    editor.open_dialog(Picker::new("Bookmark", choices, Editor::jump_to))
}

fn clear(editor: &mut Editor) -> Outcome {
    if editor.view.marks.is_empty() {
        let search = editor.search.take();
        let filter = editor.view.filter.take();
        editor.on_false_escape(|editor| {
            editor.search = search;
            editor.view.filter = filter;
            Ok(())
        });
    } else {
        let marks = std::mem::take(&mut editor.view.marks);
        editor.on_false_escape(|editor| {
            editor.view.marks = marks;
            Ok(())
        });
    }
    Ok(())
}
