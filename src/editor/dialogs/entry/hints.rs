//! The keys worth showing while an entry is open.

use super::clipboard::{CLIPBOARD_KEYS, ClipboardAction};
use super::keys::{FIELD_KEYS, FieldAction, PROMPT_KEYS, PromptAction, WRITE_KEYS, WriteAction};
use super::{Entry, EntryPlace, Purpose};
use crate::editor::keys::table::Hint;
use crate::editor::search::LiveKind;
use crate::outline::Direction;
use crate::text::rich::Markers;

const FILTER_EXAMPLES: &str = "icon:idea tag:work owner=me has:note is:todo modified:7d -word";

impl Entry {
    pub(in crate::editor::dialogs) fn hints(&self) -> Vec<Hint> {
        let prompt = |action, label| PROMPT_KEYS.hint(&[action], label);
        let mut hints = Vec::new();
        if !self.completions().is_empty() {
            hints.push(prompt(PromptAction::Complete, "complete"));
        }
        match &self.purpose {
            Purpose::Field(_) => hints.extend(self.field_hints()),
            Purpose::Prompt(_) => hints.extend([
                prompt(PromptAction::Accept, "go on"),
                prompt(PromptAction::Cancel, "cancel"),
            ]),
            Purpose::Live(live) => hints.extend(match live.kind {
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

    fn field_hints(&self) -> Vec<Hint> {
        use FieldAction::*;
        let field = |action, label| FIELD_KEYS.hint(&[action], label);
        let tab = if self.input.is_at_edge(Direction::Backward) { "indent" } else { "child" };
        let mut hints = Vec::from_iter(self.formatting_hint());
        if self.input.has_selection() {
            hints.push(CLIPBOARD_KEYS.hint(&[ClipboardAction::Cut], "cut"));
            hints.push(CLIPBOARD_KEYS.hint(&[ClipboardAction::Copy], "copy"));
        } else if self.is_in_write_mode() {
            hints.push(WRITE_KEYS.hint(&[WriteAction::NextNode], "next"));
            hints.extend([field(Tab, tab), field(Outdent, "outdent")]);
        } else {
            match self.place {
                EntryPlace::Pane => hints.push(field(Save, "save")),
                EntryPlace::Node(_) => {
                    hints.extend([field(Tab, tab), field(BreakLine, "new line")])
                }
                EntryPlace::Line => {}
            }
            hints.push(field(Discard, "discard"));
        }
        if self.place != EntryPlace::Line {
            hints.push(field(Help, "keys"));
        }
        hints.push(match self.place {
            _ if self.is_in_write_mode() => field(Keep, "stop writing"),
            EntryPlace::Pane => field(Keep, "keep"),
            EntryPlace::Node(_) | EntryPlace::Line => field(Enter, "keep"),
        });
        hints
    }

    /// Says what the field is now, and not what the key makes it.
    fn formatting_hint(&self) -> Option<Hint> {
        let field = self.prose().filter(|field| field.can_switch)?;
        let state = if field.markers == Markers::On { "formatted" } else { "plain" };
        Some(Hint::new(state, format!("({})", FIELD_KEYS.how(FieldAction::SwitchFormatting))))
    }
}
