//! Going back into a field after something that closed it, so that the next letters are still text.

use super::Entry;
use super::prose::TypingMode;
use crate::editor::dialogs::Dialog;
use crate::editor::dialogs::text_input::TextInput;
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, Prose};
use crate::text::rich::Markers;

/// Where to go on typing once no dialog is open. It names no node, since a save may read the file
/// again; it is at the cursor.
pub enum Resumption {
    Field(Box<ClosedField>),
    NewNode,
}

/// A field as it was when its text was kept.
pub struct ClosedField {
    prose: Prose,
    mode: TypingMode,
    markers: Markers,
    input: TextInput,
}

impl Entry {
    /// Keeps the text and does `next`. Unless that opens another field, typing goes on where it was:
    /// at once, or when its questions have been answered.
    pub(super) fn keep_and_go_on(
        self,
        editor: &mut Editor,
        next: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Outcome {
        let resumption = self.prose().map(|field| {
            Resumption::Field(Box::new(ClosedField {
                prose: field.prose,
                mode: field.mode,
                markers: field.markers,
                input: self.input.clone(),
            }))
        });
        self.keep(editor, move |editor| {
            editor.resumption = resumption;
            let outcome = next(editor);
            editor.resume_typing()?;
            outcome
        })
    }

    pub(super) fn save_and_go_on(self, editor: &mut Editor) -> Outcome {
        if !self.is_blank() {
            return self.keep_and_go_on(editor, |editor| editor.run("save"));
        }
        // The blank node stays out of the file, and comes back afterwards.
        editor.view.cursor = editor.document.undo_step().and_then(|restored| restored.cursor);
        let saved = editor.run("save");
        if editor.dialogs.is_empty()
            && let Some(restored) = editor.document.redo_step()
        {
            editor.view.cursor = restored.cursor;
            editor.open_dialog(self)?;
        } else {
            // The save asks something, or took in a change that ended what could be redone.
            editor.resumption = Some(Resumption::NewNode);
            editor.resume_typing()?;
        }
        saved
    }

    /// If the document gave back just what was typed, the field also gets back its undo history,
    /// and stays formatted although it has no markup yet.
    fn going_on_from(mut self, closed: ClosedField) -> Self {
        let caret = closed.input.cursor();
        if let Some(field) = self.prose()
            && closed.input.text() == self.input.initial()
        {
            self.input = closed.input;
            self.input.mark_unchanged();
            self.input.shows_markup = field.has_markup();
            if field.can_switch && field.markers == Markers::Off && closed.markers == Markers::On {
                self.switch_to(field, Markers::On);
            }
        }
        self.in_mode(closed.mode).with_cursor_at(caret)
    }
}

impl Editor {
    fn is_typing_prose(&self) -> bool {
        matches!(self.dialogs.last(), Some(Dialog::Entry(entry)) if entry.prose().is_some())
    }

    /// For when the cursor's node is gone: the next letters must not go into another node's field.
    pub(in crate::editor) fn give_up_closed_field(&mut self) {
        if self.resumption.take_if(|at| matches!(at, Resumption::Field(_))).is_some() {
            self.mute_typing();
            self.warn("the node that you were typing in is gone");
        }
    }

    pub(in crate::editor) fn resume_typing(&mut self) -> Outcome {
        if self.is_typing_prose() {
            self.resumption = None;
        }
        if !self.dialogs.is_empty() {
            return Ok(());
        }
        let Some(resumption) = self.resumption.take() else { return Ok(()) };
        self.view.settle(&mut self.document);
        match resumption {
            Resumption::Field(closed) => {
                let entry = self.prose_entry(closed.prose)?;
                // It was being edited here, however large it is.
                self.open_dialog(entry.going_on_from(*closed))
            }
            Resumption::NewNode => {
                self.make_and_edit(self.new_node(Document::spot_below), TypingMode::Write)
            }
        }
    }
}
