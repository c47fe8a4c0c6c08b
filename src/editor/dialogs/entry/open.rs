//! Opening a node's text, note or details for typing.

use super::field::{FieldEdit, MakeNode, NodeOrigin, Prelude};
use super::prose::{ProseField, TypingMode};
use super::{Entry, EntryPlace};
use crate::editor::dialogs::question::Question;
use crate::editor::dialogs::text_input::Caret;
use crate::editor::{Editor, Outcome};
use crate::outline::{Feature, Prose, Refusal, prose};

impl Entry {
    pub fn in_mode(mut self, mode: TypingMode) -> Self {
        if let Some(mut field) = self.prose() {
            field.mode = mode;
            self.set_prose(field);
        }
        self
    }

    pub fn with_cursor_at(mut self, caret: Caret) -> Self {
        self.input.place_cursor(caret);
        self
    }
}

impl Editor {
    /// An entry for a field of the cursor's node, with the cursor at its end.
    pub(in crate::editor) fn prose_entry(&self, prose: Prose) -> anyhow::Result<Entry> {
        let node = self.subject()?;
        match prose {
            Prose::Details => self.document.can_hold(Feature::Details)?,
            Prose::Note if self.document.is_note_locked(node) => return Err(Refusal::Locked.into()),
            Prose::Note | Prose::Text => {}
        }
        let editable = prose::editable(&self.document, node, prose);
        let field = ProseField::new(&self.document, node, prose, &editable);
        let place = if prose == Prose::Text { EntryPlace::Node(node) } else { EntryPlace::Pane };
        let mut entry =
            Entry::field(field.label(), place, &editable.text, FieldEdit::of_prose(field));
        entry.input.shows_markup = field.has_markup();
        Ok(entry)
    }

    /// Makes a node and opens its text. Both are one undo step, or none if it is left empty.
    pub(in crate::editor) fn make_and_edit(&mut self, make: MakeNode, mode: TypingMode) -> Outcome {
        let entry = self.entry_after(make, NodeOrigin::Blank)?;
        self.open_dialog(entry.in_mode(mode))
    }

    /// Runs `make`, and returns an entry for the text of the node that it yields.
    pub(super) fn entry_after(
        &mut self,
        make: MakeNode,
        origin: NodeOrigin,
    ) -> anyhow::Result<Entry> {
        let steps_before = self.document.steps();
        self.change_and_go(|change| make(change).map(Some))?;
        let mut entry = self.prose_entry(Prose::Text)?;
        entry.set_prelude(Some(Prelude { steps_before, make, origin }));
        Ok(entry)
    }

    /// Opens an entry here, unless typing in it would be too slow.
    pub(in crate::editor) fn open_long_field(&mut self, entry: Entry) -> Outcome {
        if !entry.input.is_too_large() {
            return self.open_dialog(entry);
        }
        let question = Question::branching(
            "This is too large to edit here. Open it in $EDITOR? y/n",
            &[('y', "yes"), ('n', "no"), ('h', "edit it here, slowly")],
            |editor, answer| match answer {
                'y' => editor.open_externally(entry),
                'h' => editor.open_dialog(entry),
                _ => Ok(()),
            },
        );
        self.open_dialog(question.unexpected())
    }
}
