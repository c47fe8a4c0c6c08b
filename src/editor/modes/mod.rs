//! Dialogs. Each takes itself by value with a key, and goes back on the stack if it stays open.

mod completion;
mod entry;
mod picker;
mod question;
mod table;
mod viewer;

pub use completion::{Completer, expand_path};
pub use entry::{Entry, Field, Live, Place};
pub use picker::{Item, Picker};
pub use question::Question;
pub use table::Table;
pub use viewer::Viewer;

use super::search::Origin;
use super::{Editor, Key, Outcome};

pub enum Mode {
    Entry(Box<Entry>),
    Picker(Box<Picker>),
    Question(Question),
    Table(Table),
    Viewer(Box<Viewer>),
}

impl Mode {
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
        match &mut self {
            Self::Entry(entry) => entry.paste(editor, text),
            Self::Picker(picker) => picker.paste(text),
            Self::Question(_) | Self::Table(_) | Self::Viewer(_) => {}
        }
        editor.open_mode(self)
    }

    pub(super) fn origin(&mut self) -> Option<&mut Origin> {
        if let Self::Entry(entry) = self { entry.origin() } else { None }
    }
}

impl From<Entry> for Mode {
    fn from(entry: Entry) -> Self {
        Self::Entry(Box::new(entry))
    }
}

impl From<Picker> for Mode {
    fn from(picker: Picker) -> Self {
        Self::Picker(Box::new(picker))
    }
}

impl From<Question> for Mode {
    fn from(question: Question) -> Self {
        Self::Question(question)
    }
}

impl From<Table> for Mode {
    fn from(table: Table) -> Self {
        Self::Table(table)
    }
}

impl From<Viewer> for Mode {
    fn from(viewer: Viewer) -> Self {
        Self::Viewer(Box::new(viewer))
    }
}
