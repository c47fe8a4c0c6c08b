//! The keys worth showing at each moment, the most needed first.

use super::{Editor, Mode};

pub struct Hint {
    pub key: String,
    pub label: String,
}

pub(super) fn hints<const N: usize>(pairs: [(&str, &str); N]) -> Vec<Hint> {
    pairs.map(|(key, label)| Hint { key: key.into(), label: label.into() }).into()
}

impl Editor {
    /// The last of them leads out or to help, and is shown however little room there is.
    pub fn hints(&self) -> Vec<Hint> {
        match self.modes.last() {
            Some(Mode::Entry(entry)) => entry.hints(),
            Some(Mode::Picker(_)) => hints([
                ("Enter", "choose"),
                ("Up Down", "move"),
                ("type", "to filter"),
                ("Esc", "close"),
            ]),
            Some(Mode::Question(question)) => question.hints(),
            Some(Mode::Table(table)) => table.hints(&self.document),
            Some(Mode::Viewer(viewer)) => viewer.hints(),
            None => self.command_hints(),
        }
    }

    fn command_hints(&self) -> Vec<Hint> {
        let (document, view, can_edit) = (&self.document, &self.view, !self.is_read_only());
        let here = |holds: &dyn Fn(_) -> bool| view.cursor.is_some_and(holds);
        let has_marks = !view.marks.is_empty();
        let is_conflict = can_edit && here(&|node| document.conflict_near(node).is_some());
        let has_link = here(&|node| {
            Some(document.content(node))
                .is_some_and(|content| content.link.is_some() || !content.connectors.is_empty())
        });
        let offers = [
            (is_conflict, "keep_ours", ""),
            (is_conflict, "keep_theirs", ""),
            (here(&|node| document.is_locked(node)), "toggle_fold", "unlock"),
            (has_marks, "toggle_mark", "mark"),
            (has_marks && can_edit, "cut", "cut"),
            (has_marks, "copy", "copy"),
            (has_marks, "clear", "unmark"),
            (self.search.is_some(), "next_match", "next"),
            (!has_marks && view.filter.is_some(), "clear", "show all"),
            (document.ancestors(view.top).next().is_some(), "zoom_out", "zoom out"),
            (
                can_edit && self.clip.as_ref().is_some_and(|clip| clip.is_move),
                "paste_below",
                "paste",
            ),
            (
                can_edit && self.clip.as_ref().is_some_and(|clip| clip.is_move),
                "paste_as_child",
                "as child",
            ),
            (can_edit && view.cursor.is_none(), "add_below", "add"),
            (can_edit, "edit_text", "edit"),
            (can_edit, "edit_note", "note"),
            (here(&|node| !document.is_locked(node)), "toggle_fold", "fold"),
            (true, "search", "search"),
            (has_link, "follow_link", "follow"),
            (can_edit && view.cursor.is_some(), "add_below", "add"),
            (can_edit && document.has_unsaved_edits(), "save", "save"),
            (true, "toggle_map", if view.is_map { "outline" } else { "map" }),
            (true, "palette", "commands"),
            (true, "quit", "quit"),
            (true, "help", "help"),
        ];
        offers
            .into_iter()
            .filter(|offer| offer.0)
            .map(|(_, name, label)| Hint { key: self.keymap.how(name), label: label.into() })
            .collect()
    }
}
