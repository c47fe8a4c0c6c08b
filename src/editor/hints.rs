//! The keys worth showing at each moment, the most needed first.

use super::Editor;
use super::keymap::Continuation;
use super::keys::table::Hint;
use super::reading::is_worth_a_page;

impl Editor {
    /// The last of them leads out or to help, and is shown however little room there is.
    pub fn hints(&self) -> Vec<Hint> {
        if let Some(dialog) = self.dialogs.last() {
            dialog.hints(&self.document)
        } else if self.reading.is_page {
            self.page_hints()
        } else if let Some(typed) = self.keyboard.unfinished() {
            self.sequence_hints(typed)
        } else {
            self.command_hints()
        }
    }

    /// Whether a count or the start of a sequence has been typed.
    pub fn is_in_sequence(&self) -> bool {
        self.keyboard.unfinished().is_some()
    }

    /// What may follow the keys pressed so far.
    fn sequence_hints(&self, typed: String) -> Vec<Hint> {
        let mut hints = vec![Hint::new(typed, "then")];
        if !self.keyboard.pressed().is_empty() {
            let hint = |next: Continuation| Hint::new(next.keys.to_string(), next.command.title());
            hints.extend(self.keymap.continuations(self.keyboard.pressed()).into_iter().map(hint));
        }
        hints.push(Hint::new("Esc", "cancel"));
        hints
    }

    fn command_hints(&self) -> Vec<Hint> {
        let document = &self.document;
        let view = &self.view;
        let can_edit = !self.is_read_only();
        let here = |holds: &dyn Fn(_) -> bool| view.cursor.is_some_and(holds);
        let mut hints = Vec::new();
        let mut offer = |command, label| {
            let is_passing = matches!(command, "read" | "follow_link");
            hints.push(Hint { is_passing, ..Hint::new(self.how(command), label) });
        };

        if can_edit && here(&|node| document.conflict_near(node).is_some()) {
            offer("keep_ours", "");
            offer("keep_theirs", "");
        }
        if here(&|node| document.is_locked(node)) {
            offer("toggle_fold", "unlock");
        }
        if !view.marks.is_empty() {
            offer("toggle_mark", "mark");
            if can_edit {
                offer("cut", "cut");
            }
            offer("copy", "copy");
            offer("clear", "unmark");
        }
        if self.search.is_some() {
            offer("next_match", "next");
        }
        if view.marks.is_empty() && view.filter.is_some() {
            offer("clear", "show all");
        }
        if document.ancestors(view.top).next().is_some() {
            offer("zoom_out", "zoom out");
        }
        if can_edit && self.clip.as_ref().is_some_and(|clip| clip.is_move) {
            offer("paste_below", "paste");
            offer("paste_as_child", "as child");
        }
        if view.is_map {
            offer("toggle_overview", if view.map.is_overview { "all nodes" } else { "overview" });
            offer("toggle_map", "outline");
        }
        if can_edit && view.cursor.is_none() {
            offer("add_below", "add");
        }
        if can_edit {
            offer("write_mode", "write");
        }
        if here(&|node| !document.is_locked(node)) {
            offer("toggle_fold", "fold");
        }
        let content = view.cursor.map(|node| document.content(node));
        if content.as_ref().is_some_and(is_worth_a_page) {
            offer("read", "read");
        }
        offer("search", "search");
        if can_edit {
            offer("edit_text", "edit");
            offer("edit_note", "note");
        }
        if content.is_some_and(|content| content.link.is_some() || !content.connectors.is_empty()) {
            offer("follow_link", "follow");
        }
        if can_edit && document.has_unsaved_edits() {
            offer("save", "save");
        }
        if !view.is_map {
            offer("toggle_map", "map");
        }
        if can_edit && view.cursor.is_some() {
            offer("add_below", "add");
        }
        offer("palette", "commands");
        offer("quit", "quit");
        offer("help", "help");
        hints
    }
}
