//! Cutting, copying and pasting the text of an entry.

use super::{Entry, EntryPlace};
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{KeyTable, row};
use crate::editor::{Editor, Effect, Outcome};
use crate::outline::Direction;
use crate::text;
use anyhow::bail;

#[derive(Clone, Copy, PartialEq)]
pub enum ClipboardAction {
    Cut,
    Copy,
    Paste,
}

pub const CLIPBOARD_KEYS: KeyTable<ClipboardAction> = KeyTable {
    title: "With selected text",
    rows: &[
        row(ClipboardAction::Cut, &["Ctrl-X"], "Cut it, also to the system's clipboard"),
        row(ClipboardAction::Copy, &["Ctrl-C"], "Copy it, also to the system's clipboard"),
        row(ClipboardAction::Paste, &["Ctrl-V"], "Paste the text last cut or copied in foldmap"),
    ],
};

impl Entry {
    pub(super) fn clipboard_action(&self, key: Key) -> Option<ClipboardAction> {
        let action = CLIPBOARD_KEYS.action(key)?;
        let can_take_text = self.input.has_selection() && !self.input.is_masked();
        (action == ClipboardAction::Paste || can_take_text).then_some(action)
    }

    pub(super) fn use_clipboard(mut self, editor: &mut Editor, action: ClipboardAction) -> Outcome {
        if action == ClipboardAction::Paste {
            let Some(copied) = editor.copied_text.clone() else {
                editor.open_dialog(self)?;
                bail!("no text was copied here; your terminal's paste key reads the clipboard");
            };
            return self.insert(editor, &copied);
        }
        let selected = self.input.selected_text().unwrap_or_default();
        if action == ClipboardAction::Cut {
            self.input.delete_selection();
            self.refresh(editor);
        }
        let count = text::count(selected.chars().count(), "character");
        let verb = if action == ClipboardAction::Cut { "cut" } else { "copied" };
        if selected.len() <= Effect::MOST_COPIED_BYTES {
            editor.request(Effect::Copy(selected.clone()))?;
            editor.tell(format!("{verb} {count}"));
        } else {
            editor.tell(format!("{verb} {count}, too many for the system's clipboard"));
        }
        editor.copied_text = Some(selected);
        editor.open_dialog(self)
    }

    /// Takes what the terminal pasted.
    pub(in crate::editor::dialogs) fn handle_paste(
        self,
        editor: &mut Editor,
        pasted: &str,
    ) -> Outcome {
        let lines = text::unix_lines(pasted);
        let is_at_end = self.input.is_at_edge(Direction::Forward) && !self.input.has_selection();
        if self.is_in_write_mode() && is_at_end && lines.trim().contains('\n') {
            return self.paste_as_nodes(editor, pasted.to_owned());
        }
        self.insert(editor, pasted)
    }

    fn insert(mut self, editor: &mut Editor, pasted: &str) -> Outcome {
        if self.input.is_masked() {
            editor.recorder.stop();
        }
        if self.place == EntryPlace::Line {
            let lines = text::unix_lines(pasted);
            self.input.paste(&lines.trim_end_matches('\n').replace('\n', " "));
        } else {
            self.input.paste(pasted);
        }
        self.cycle = None;
        self.refresh(editor);
        editor.open_dialog(self)
    }
}
