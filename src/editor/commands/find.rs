//! Finding nodes, and narrowing the view. None of it changes the file or its folds.

use super::{Command, command};
use crate::editor::modes::{Item, Picker};
use crate::editor::{Editor, Outcome};
use crate::outline::NodeId;
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("search", &["/"], "Search as you type", |editor| editor.begin_search(false)),
    command("search_regex", &[], "Search by regular expression", |editor| {
        editor.begin_search(true)
    }),
    command("next_match", &["n"], "Go to the next match", |editor| editor.step_search(true)),
    command("previous_match", &["N"], "Go to the previous match", |editor| {
        editor.step_search(false)
    }),
    command("filter", &["f"], "Show only what matches a query", Editor::begin_filter),
    command("jump", &["Ctrl-P"], "Jump to a node by its text and path", |editor| {
        editor.open_mode(Picker::nodes("Jump to", &editor.document, Editor::jump_to))
    }),
    command("jump_to_bookmark", &[], "Jump to one of the map's bookmarks", jump_to_bookmark),
    command("zoom_in", &["z"], "Show only this branch", |editor| editor.zoom_to(editor.cursor()?)),
    command("zoom_out", &["Z"], "Show the branch around this one", zoom_out),
    command("clear", &["Esc", "Ctrl-C"], "Drop the marks, or else the search and filter", clear),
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

fn zoom_out(editor: &mut Editor) -> Outcome {
    ensure!(editor.view.top != NodeId::DOCUMENT, "the whole document is shown already");
    let outer =
        editor.document.ancestors(editor.view.top).find(|&node| !editor.document.is_hidden(node));
    editor.zoom_to(outer.unwrap_or(NodeId::DOCUMENT))
}

fn jump_to_bookmark(editor: &mut Editor) -> Outcome {
    let document = &editor.document;
    let item = |(name, id): &(String, String)| {
        document.find_id(id).map(|node| (Item::new(name, document.title(node)), node))
    };
    let items: Vec<_> = document.info().bookmarks.iter().filter_map(item).collect();
    ensure!(!items.is_empty(), "this map has no bookmarks");
    editor.open_mode(Picker::new("Bookmark", items, Editor::jump_to))
}

fn clear(editor: &mut Editor) -> Outcome {
    if editor.view.marks.is_empty() {
        (editor.search, editor.view.filter) = (None, None);
    }
    editor.view.marks.clear();
    Ok(())
}
