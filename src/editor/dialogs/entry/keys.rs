//! What each key does in an entry, besides editing its text.

use super::prose::{ProseField, TypingMode};
use super::{Entry, EntryPlace, Purpose};
use crate::editor::config::EnterKey;
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{KeyTable, row};
use crate::editor::search::LiveKind;
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, Prose};

#[derive(Clone, Copy, PartialEq)]
pub enum FieldAction {
    Keep,
    Enter,
    Save,
    Discard,
    BreakLine,
    Tab,
    Outdent,
    SwitchFormatting,
    Help,
}

pub const FIELD_KEYS: KeyTable<FieldAction> = {
    use FieldAction::*;
    KeyTable {
        title: "While typing into a node",
        rows: &[
            row(Keep, &["Esc"], "Keep what was typed, as one undo step"),
            row(Enter, &["Enter"], "Keep it; in a note or details, break the line"),
            row(
                Save,
                &["Ctrl-S"],
                "Keep it and save; in a note, details or write mode, go on typing",
            ),
            row(Discard, &["Ctrl-C"], "Discard it; undo brings it back"),
            row(BreakLine, &["Ctrl-J", "Alt-Enter", "Ctrl-Enter", "Shift-Enter"], "Break the line"),
            row(
                Tab,
                &["Tab"],
                "Start a child; at the start of the text, indent; in a note, nest a list item or type a tab",
            ),
            row(Outdent, &["Shift-Tab"], "Outdent the node, or a list item"),
            row(SwitchFormatting, &["Ctrl-T"], "Switch between plain and formatted"),
            row(Help, &["F1"], "Show the keys for typing"),
        ],
    }
};

#[derive(Clone, Copy, PartialEq)]
pub enum WriteAction {
    NextNode,
    Row(Direction),
    Join,
}

pub const WRITE_KEYS: KeyTable<WriteAction> = {
    use {Direction::*, WriteAction::*};
    KeyTable {
        title: "In write mode",
        rows: &[
            row(NextNode, &["Enter"], "Start the next node; in the middle of the text, split it"),
            row(Row(Backward), &["Up"], "Go up, and on to the node above"),
            row(Row(Forward), &["Down"], "Go down, and on to the node below"),
            row(Join, &["Backspace"], "At the start of the text, join it to the row above"),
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

impl Entry {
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

    /// The field, if it is a node's own text.
    pub(super) fn node_text(&self) -> Option<ProseField> {
        self.prose().filter(|field| field.prose == Prose::Text)
    }

    fn is_long_prose(&self) -> bool {
        self.prose().is_some() && self.place == EntryPlace::Pane
    }

    fn write_action(&self, key: Key) -> Option<WriteAction> {
        if !self.is_in_write_mode() || key.modifiers().shift {
            return None;
        }
        let can_join = self.input.is_at_edge(Direction::Backward) && !self.input.has_selection();
        WRITE_KEYS.action(key).filter(|&action| action != WriteAction::Join || can_join)
    }

    pub(in crate::editor::dialogs) fn handle_key(
        mut self,
        editor: &mut Editor,
        key: Key,
    ) -> Outcome {
        if self.input.is_masked() {
            editor.recorder.stop();
        }
        let is_enter = self.field_action(key) == Some(FieldAction::Enter);
        if is_enter && self.node_text().is_some() && editor.setting.config.enter == EnterKey::Write
        {
            self = self.in_mode(TypingMode::Write);
        }
        if let Some(action) = self.clipboard_action(key) {
            return self.use_clipboard(editor, action);
        }
        if let Some(action) = self.write_action(key)
            && let Some(field) = self.node_text()
        {
            return match action {
                WriteAction::NextNode => self.start_next_node(editor, field),
                WriteAction::Row(direction) => self.go_to_row(editor, field.node, direction),
                WriteAction::Join => self.join_with_row_above(editor, field.node),
            };
        }
        if let Some(action) = self.field_action(key) {
            return self.act_on_field(editor, action);
        }
        if self.place == EntryPlace::Line {
            return self.handle_line_key(editor, key);
        }
        self.input.handle(key);
        if key == Key::char(' ') {
            self.drop_doubled_bullet();
        }
        editor.open_dialog(self)
    }

    fn act_on_field(mut self, editor: &mut Editor, action: FieldAction) -> Outcome {
        use FieldAction::*;
        match (action, self.node_text()) {
            (Keep, _) => return self.keep(editor, |_| Ok(())),
            (Save, _) if self.is_in_write_mode() || self.is_long_prose() => {
                return self.save_and_go_on(editor);
            }
            (Save, _) => return self.keep(editor, |editor| editor.run("save")),
            (Discard, _) if self.is_in_write_mode() => {
                editor.tell(format!("nothing is selected; {} ends writing", FIELD_KEYS.how(Keep)));
            }
            (Discard, _) => return self.discard(editor),
            (Enter, _) if self.place != EntryPlace::Pane => return self.accept(editor),
            (Enter, _) | (BreakLine, Some(_)) => self.break_line_in_list(),
            (BreakLine, None) => self.input.paste("\n"),
            (Tab, Some(field)) => return self.indent_or_start_child(editor, field),
            (Tab, None) => {
                if !self.shift_list_item(Direction::Forward) {
                    self.input.paste("\t");
                }
            }
            (Outdent, Some(field)) => return self.outdent(editor, field),
            (Outdent, None) => _ = self.shift_list_item(Direction::Backward),
            (SwitchFormatting, _) => {
                if let Some(field) = self.prose() {
                    return self.switch_formatting(editor, field);
                }
            }
            (Help, _) => {
                editor.open_dialog(self)?;
                return editor.open_typing_help();
            }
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
