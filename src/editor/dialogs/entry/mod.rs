//! Typing: into a field of the document, in answer to a prompt, or to search.

mod clipboard;
mod external;
mod field;
mod formatting;
mod hints;
mod keys;
mod open;
mod prose;
mod resume;
mod writing;

pub use clipboard::CLIPBOARD_KEYS;
pub use field::{Discarded, FieldEdit, MakeNode};
pub use keys::{FIELD_KEYS, PROMPT_KEYS, WRITE_KEYS};
pub use prose::TypingMode;
pub use resume::Resumption;

use super::completion::Completer;
use super::history::{PromptKind, Recall};
use super::text_input::TextInput;
use crate::editor::search::{Live, LiveKind};
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, NodeId};

/// Takes the text of a prompt.
type Reply = Box<dyn FnOnce(&mut Editor, String) -> Outcome>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryPlace {
    /// In the node's own row.
    Node(NodeId),
    /// In a text area, where Enter breaks the line.
    Pane,
    /// At the bottom of the screen.
    Line,
}

pub struct Entry {
    pub input: TextInput,
    pub label: String,
    pub place: EntryPlace,
    completer: Completer,
    cycle: Option<CompletionCycle>,
    recall: Option<Recall>,
    purpose: Purpose,
}

/// Each Tab offers the next ending for what had been typed before the first.
struct CompletionCycle {
    typed: String,
    presses: usize,
}

enum Purpose {
    Field(FieldEdit),
    Prompt(Reply),
    Live(Live),
}

impl Entry {
    fn new(label: impl Into<String>, place: EntryPlace, initial: &str, purpose: Purpose) -> Self {
        Self {
            input: TextInput::new(initial),
            label: label.into(),
            place,
            completer: Completer::None,
            cycle: None,
            recall: None,
            purpose,
        }
    }

    pub fn field(
        label: impl Into<String>,
        place: EntryPlace,
        initial: &str,
        edit: FieldEdit,
    ) -> Self {
        Self::new(label, place, initial, Purpose::Field(edit))
    }

    pub fn prompt(
        label: impl Into<String>,
        kind: PromptKind,
        reply: impl FnOnce(&mut Editor, String) -> Outcome + 'static,
    ) -> Self {
        Self::new(label, EntryPlace::Line, "", Purpose::Prompt(Box::new(reply))).recalling(kind)
    }

    pub fn path(
        label: impl Into<String>,
        reply: impl FnOnce(&mut Editor, String) -> Outcome + 'static,
    ) -> Self {
        Self::prompt(label, PromptKind::Path, reply).completing(Completer::Paths)
    }

    pub fn password(
        label: &str,
        reply: impl FnOnce(&mut Editor, String) -> Outcome + 'static,
    ) -> Self {
        let mut entry = Self::new(label, EntryPlace::Line, "", Purpose::Prompt(Box::new(reply)));
        entry.input.mask();
        entry
    }

    pub fn live(live: Live) -> Self {
        let history = match live.kind {
            LiveKind::Search | LiveKind::RegexSearch => PromptKind::Search,
            LiveKind::Filter => PromptKind::Filter,
        };
        let initial = live.earlier_text.clone();
        Self::new(live.label(), EntryPlace::Line, &initial, Purpose::Live(live)).recalling(history)
    }

    pub fn completing(self, completer: Completer) -> Self {
        Self { completer, ..self }
    }

    pub fn recalling(self, kind: PromptKind) -> Self {
        Self { recall: Some(Recall::new(kind)), ..self }
    }

    pub fn completions(&self) -> Vec<String> {
        match (&self.completer, &self.cycle) {
            (Completer::None, _) => Vec::new(),
            (completer, Some(cycle)) => completer.complete(&cycle.typed).endings,
            (completer, None) => completer.complete(&self.input.text()).endings,
        }
    }

    /// Shows what a search or filter finds for the text as it now is.
    fn refresh(&mut self, editor: &mut Editor) {
        if let Purpose::Live(live) = &mut self.purpose {
            self.label = live.label().into();
            live.show(editor, &self.input.text());
        }
    }

    fn complete(&mut self) {
        let first_press = || CompletionCycle { typed: self.input.text(), presses: 0 };
        let mut cycle = self.cycle.take().unwrap_or_else(first_press);
        let completion = self.completer.complete(&cycle.typed);
        let count = completion.endings.len();
        if count == 0 {
            return;
        }
        let ending = &completion.endings[cycle.presses % count];
        self.input.set_text(&format!("{}{ending}", completion.kept));
        if count > 1 {
            cycle.presses += 1;
            self.cycle = Some(cycle);
        }
    }

    fn recall(&mut self, editor: &Editor, direction: Direction) {
        match &mut self.recall {
            Some(recall) if recall.is_in_history() || !self.input.has_several_lines() => {
                recall.step(&editor.prompt_history, direction, &mut self.input);
            }
            _ => _ = self.input.move_by_row(direction),
        }
    }

    fn remember(&self, editor: &mut Editor) {
        let is_secret = editor.view.cursor.is_some_and(|node| editor.document.is_secret(node));
        if let Some(recall) = &self.recall
            && !is_secret
        {
            editor.prompt_history.add(recall.kind(), &self.input.text());
        }
    }

    fn accept(mut self, editor: &mut Editor) -> Outcome {
        self.remember(editor);
        let text = self.input.text();
        if let Purpose::Field(edit) = &mut self.purpose
            && let Some(next) = edit.take_next()
        {
            return next(editor, text);
        }
        match self.purpose {
            Purpose::Field(_) => self.keep(editor, |_| Ok(())),
            Purpose::Prompt(reply) => reply(editor, text),
            Purpose::Live(live) => live.accept(editor, &text),
        }
    }

    /// Leaves a prompt or a search.
    fn cancel(mut self, editor: &mut Editor) -> Outcome {
        if let Purpose::Live(live) = &mut self.purpose {
            live.cancel(editor)?;
        }
        editor.on_false_escape(move |editor| {
            self.refresh(editor);
            editor.open_dialog(self)
        });
        Ok(())
    }
}
