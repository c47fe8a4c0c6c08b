//! Dialogs. Each takes itself by value with a key, and goes back on the stack if it stays open.

mod completion;
mod entry;
mod history;
mod picker;
mod question;
mod separator;
mod table;
mod text_input;
mod viewer;

pub use completion::{Completer, expand_path};
pub use entry::{Discarded, Entry, EntryPlace, FieldEdit, MakeNode, Resumption, TypingMode};
pub use history::{PromptHistory, PromptKind};
pub use picker::{Choice, Choices, Picked, Picker};
pub use question::Question;
pub use separator::Separator;
pub use table::Table;
pub use text_input::{Caret, TextInput};
pub use viewer::Viewer;

use super::keys::key::Key;
use super::keys::table::{Hint, KeySection};
use super::reading::PAGE_KEYS;
use super::{Editor, Outcome};
use crate::outline::{Direction, Document};

pub enum Dialog {
    Entry(Box<Entry>),
    Picker(Box<Picker>),
    Question(Question),
    Table(Table),
    Viewer(Box<Viewer>),
}

pub fn typing_key_sections() -> Vec<KeySection> {
    vec![
        entry::FIELD_KEYS.section(),
        entry::WRITE_KEYS.section(),
        entry::CLIPBOARD_KEYS.section(),
        text_input::KEYS.section(),
    ]
}

/// The keys of every dialog and of the page, for the help and the manual.
pub fn key_sections() -> Vec<KeySection> {
    let mut sections = typing_key_sections();
    sections.extend([
        entry::PROMPT_KEYS.section(),
        picker::KEYS.section(),
        table::KEYS.section(),
        viewer::KEYS.section(),
        PAGE_KEYS.section(),
    ]);
    sections
}

impl Dialog {
    pub(super) fn handle_key(self, editor: &mut Editor, key: Key) -> Outcome {
        match self {
            Self::Entry(entry) => entry.handle_key(editor, key),
            Self::Picker(picker) => picker.handle_key(editor, key),
            Self::Question(question) => question.handle_key(editor, key),
            Self::Table(table) => table.handle_key(editor, key),
            Self::Viewer(viewer) => viewer.handle_key(editor, key),
        }
    }

    pub(super) fn handle_paste(mut self, editor: &mut Editor, text: &str) -> Outcome {
        match self {
            Self::Entry(entry) => return entry.handle_paste(editor, text),
            Self::Picker(ref mut picker) => picker.paste(text),
            Self::Viewer(ref mut viewer) => viewer.paste(text),
            Self::Question(_) | Self::Table(_) => {}
        }
        editor.open_dialog(self)
    }

    /// Moves by one row, for the mouse's wheel.
    pub fn scroll(&mut self, document: &Document, direction: Direction) {
        match self {
            Self::Entry(entry) => _ = entry.input.move_by_row(direction),
            Self::Picker(picker) => picker.select(document, direction, 1),
            Self::Table(table) => table.select(document, direction),
            Self::Viewer(viewer) => viewer.scroll_by(direction, 1),
            Self::Question(_) => {}
        }
    }

    /// Whether letters are text here.
    pub fn takes_text(&self) -> bool {
        match self {
            Self::Entry(_) | Self::Picker(_) => true,
            Self::Viewer(viewer) => viewer.is_typing,
            Self::Question(_) | Self::Table(_) => false,
        }
    }

    /// For a key with Alt. Only typing has a use for those.
    pub(super) fn has_use_for(&self, key: Key) -> bool {
        let is_for_field = matches!(self, Self::Entry(entry) if entry.field_has_use_for(key));
        is_for_field || (self.takes_text() && text_input::KEYS.action(key).is_some())
    }

    pub(super) fn hints(&self, document: &Document) -> Vec<Hint> {
        match self {
            Self::Entry(entry) => entry.hints(),
            Self::Picker(picker) => picker.hints(),
            Self::Question(question) => question.hints(),
            Self::Table(table) => table.hints(document),
            Self::Viewer(viewer) => viewer.hints(),
        }
    }
}

impl Editor {
    /// The text that keys now go to, if it is that of an entry.
    pub fn entry_input(&mut self) -> Option<&mut TextInput> {
        match self.dialogs.last_mut()? {
            Dialog::Entry(entry) => Some(&mut entry.input),
            _ => None,
        }
    }

    /// Closes a dialog that can be opened again just as it was.
    fn close_dialog(&mut self, dialog: impl Into<Dialog>) -> Outcome {
        let dialog = dialog.into();
        self.on_false_escape(|editor| editor.open_dialog(dialog));
        Ok(())
    }
}

impl From<Entry> for Dialog {
    fn from(entry: Entry) -> Self {
        Self::Entry(Box::new(entry))
    }
}

impl From<Picker> for Dialog {
    fn from(picker: Picker) -> Self {
        Self::Picker(Box::new(picker))
    }
}

impl From<Question> for Dialog {
    fn from(question: Question) -> Self {
        Self::Question(question)
    }
}

impl From<Table> for Dialog {
    fn from(table: Table) -> Self {
        Self::Table(table)
    }
}

impl From<Viewer> for Dialog {
    fn from(viewer: Viewer) -> Self {
        Self::Viewer(Box::new(viewer))
    }
}
