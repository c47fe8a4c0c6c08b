//! What each key does in an entry, besides editing its text.

use super::{Entry, EntryPlace, Purpose};
use crate::editor::dialogs::text_input::{self, TextAction};
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{Hint, KeyTable, row};
use crate::editor::search::LiveKind;
use crate::editor::{Editor, Outcome};
use crate::outline::Direction;

#[derive(Clone, Copy, PartialEq)]
pub enum FieldAction {
    Keep,
    Enter,
    Save,
    Discard,
    BreakLine,
    Tab,
}

pub const FIELD_KEYS: KeyTable<FieldAction> = {
    use FieldAction::*;
    KeyTable {
        title: "While typing into a node",
        rows: &[
            row(Keep, &["Esc"], "Keep what was typed, as one undo step"),
            row(Enter, &["Enter"], "Keep it; in a note or details, break the line"),
            row(Save, &["Ctrl-S"], "Keep it and save"),
            row(Discard, &["Ctrl-C"], "Discard it; undo brings it back"),
            row(BreakLine, &["Ctrl-J", "Alt-Enter", "Ctrl-Enter", "Shift-Enter"], "Break the line"),
            row(Tab, &["Tab"], "Type a tab"),
        ],
    }
};

#[derive(Clone, Copy, PartialEq)]
pub enum PromptAction {
    Accept,
    Cancel,
    Complete,
    Recall(Direction),
    ToggleRegex,
}

pub const PROMPT_KEYS: KeyTable<PromptAction> = {
    use {Direction::*, PromptAction::*};
    KeyTable {
        title: "At a prompt",
        rows: &[
            row(Accept, &["Enter"], "Go on"),
            row(Cancel, &["Esc", "Ctrl-C"], "Cancel"),
            row(Complete, &["Tab"], "Complete a name, value, tag or path"),
            row(Recall(Backward), &["Up"], "Bring back an earlier answer"),
            row(Recall(Forward), &["Down"], "Bring back a later one"),
            row(ToggleRegex, &["Ctrl-R"], "In a search, switch regular expressions on or off"),
        ],
    }
};

const FILTER_EXAMPLES: &str = "icon:idea tag:work owner=me has:note is:todo modified:7d -word";

impl Entry {
    pub(in crate::editor::dialogs) fn hints(&self) -> Vec<Hint> {
        let field = |action, label| FIELD_KEYS.hint(&[action], label);
        let prompt = |action, label| PROMPT_KEYS.hint(&[action], label);
        let mut hints = Vec::new();
        if !self.completions().is_empty() {
            hints.push(prompt(PromptAction::Complete, "complete"));
        }
        match (&self.purpose, self.place) {
            (Purpose::Field(_), EntryPlace::Pane) => hints.extend([
                field(FieldAction::Save, "save"),
                field(FieldAction::Discard, "discard"),
                text_input::KEYS.hint(&[TextAction::Undo], "undo"),
                field(FieldAction::Keep, "keep"),
            ]),
            (Purpose::Field(_), place) => {
                if place != EntryPlace::Line {
                    hints.push(field(FieldAction::BreakLine, "new line"));
                }
                hints.push(field(FieldAction::Discard, "discard"));
                hints.push(field(FieldAction::Enter, "keep"));
            }
            (Purpose::Prompt(_), _) => hints.extend([
                prompt(PromptAction::Accept, "go on"),
                prompt(PromptAction::Cancel, "cancel"),
            ]),
            (Purpose::Live(live), _) => hints.extend(match live.kind {
                LiveKind::Search | LiveKind::RegexSearch => [
                    prompt(PromptAction::Accept, "stay here"),
                    prompt(PromptAction::ToggleRegex, "regex"),
                    prompt(PromptAction::Cancel, "go back"),
                ],
                LiveKind::Filter => [
                    prompt(PromptAction::Accept, "keep"),
                    Hint::new("", FILTER_EXAMPLES),
                    prompt(PromptAction::Cancel, "cancel"),
                ],
            }),
        }
        hints
    }

    pub(in crate::editor::dialogs) fn field_has_use_for(&self, key: Key) -> bool {
        self.field_action(key).is_some()
    }

    fn field_action(&self, key: Key) -> Option<FieldAction> {
        if !matches!(self.purpose, Purpose::Field(_)) {
            return None;
        }
        // On the bottom line, Tab completes.
        FIELD_KEYS
            .action(key)
            .filter(|&action| action != FieldAction::Tab || self.place != EntryPlace::Line)
    }

    pub(in crate::editor::dialogs) fn handle_key(
        mut self,
        editor: &mut Editor,
        key: Key,
    ) -> Outcome {
        if self.input.is_masked() {
            editor.recorder.stop();
        }
        match self.field_action(key) {
            Some(FieldAction::Keep) => return self.keep(editor, |_| Ok(())),
            Some(FieldAction::Save) => return self.keep(editor, |editor| editor.run("save")),
            Some(FieldAction::Discard) => return self.discard(editor),
            Some(FieldAction::Enter) if self.place != EntryPlace::Pane => {
                return self.accept(editor);
            }
            Some(FieldAction::Enter | FieldAction::BreakLine) => self.input.paste("\n"),
            Some(FieldAction::Tab) => self.input.paste("\t"),
            None if self.place == EntryPlace::Line => return self.handle_line_key(editor, key),
            None => self.input.handle(key),
        }
        editor.open_dialog(self)
    }

    fn handle_line_key(mut self, editor: &mut Editor, key: Key) -> Outcome {
        let action = PROMPT_KEYS.action(key);
        if action != Some(PromptAction::Complete) {
            self.cycle = None;
        }
        let before = self.input.text();
        match (action, &mut self.purpose) {
            (Some(PromptAction::Accept), _) => return self.accept(editor),
            (Some(PromptAction::Cancel), _) => return self.cancel(editor),
            (Some(PromptAction::Complete), _) => self.complete(),
            (Some(PromptAction::Recall(direction)), _) => self.recall(editor, direction),
            (Some(PromptAction::ToggleRegex), Purpose::Live(live))
                if live.kind != LiveKind::Filter =>
            {
                live.toggle_regex();
                self.refresh(editor);
            }
            _ => self.input.handle(key),
        }
        if self.input.text() != before {
            self.refresh(editor);
        }
        editor.open_dialog(self)
    }
}
