//! Ending an entry whose text goes into the document: keeping it, discarding it, and undoing either.

use super::prose::ProseField;
use super::{Entry, EntryPlace, Purpose, Reply};
use crate::editor::dialogs::Dialog;
use crate::editor::dialogs::question::Question;
use crate::editor::{Editor, Outcome};
use crate::outline::{NodeId, Refusal, Transaction};
use std::rc::Rc;

/// The formatting that an edit loses, in words for the user.
type Losses = Vec<String>;
type Write = Rc<dyn Fn(&mut Transaction, &str) -> Result<(), Refusal>>;
/// A change that yields the node to type in.
pub type MakeNode = Rc<dyn Fn(&mut Transaction) -> Result<NodeId, Refusal>>;

/// What becomes of the text typed for a field.
pub struct FieldEdit {
    target: FieldTarget,
    prelude: Option<Prelude>,
    /// Whether it is written even if nothing was typed.
    is_due: bool,
    /// What Enter leads on to, in place of writing.
    next: Option<Reply>,
}

#[derive(Clone)]
enum FieldTarget {
    Prose(ProseField),
    Other(Write),
}

/// What was done to the outline for the sake of this entry, such as adding its node or indenting
/// it. That and the text are one undo step.
#[derive(Clone)]
pub struct Prelude {
    pub steps_before: usize,
    pub make: MakeNode,
    pub origin: NodeOrigin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeOrigin {
    /// Made with no text. If it is left so, the prelude is taken back.
    Blank,
    /// It stays whatever is typed.
    Lasting,
}

/// An entry that Ctrl-C closed, whose text the document refuses, and so cannot keep in its history.
pub struct Discarded {
    entry: Entry,
    cursor: Option<NodeId>,
    /// The document's count of edits then.
    edits: u64,
}

impl FieldEdit {
    pub fn new(write: impl Fn(&mut Transaction, &str) -> Result<(), Refusal> + 'static) -> Self {
        Self::to(FieldTarget::Other(Rc::new(write)))
    }

    pub(super) fn of_prose(field: ProseField) -> Self {
        Self::to(FieldTarget::Prose(field))
    }

    fn to(target: FieldTarget) -> Self {
        Self { target, prelude: None, is_due: false, next: None }
    }

    pub fn even_if_unchanged(self) -> Self {
        Self { is_due: true, ..self }
    }

    pub fn leading_to(self, next: impl FnOnce(&mut Editor, String) -> Outcome + 'static) -> Self {
        Self { next: Some(Box::new(next)), ..self }
    }

    pub(super) fn take_next(&mut self) -> Option<Reply> {
        self.next.take()
    }
}

impl Entry {
    fn edit(&self) -> Option<&FieldEdit> {
        match &self.purpose {
            Purpose::Field(edit) => Some(edit),
            Purpose::Prompt(_) | Purpose::Live(_) => None,
        }
    }

    pub(super) fn prose(&self) -> Option<ProseField> {
        match self.edit()?.target {
            FieldTarget::Prose(field) => Some(field),
            FieldTarget::Other(_) => None,
        }
    }

    pub(super) fn set_prose(&mut self, field: ProseField) {
        if let Purpose::Field(edit) = &mut self.purpose {
            edit.target = FieldTarget::Prose(field);
        }
    }

    pub(super) fn prelude(&self) -> Option<&Prelude> {
        self.edit()?.prelude.as_ref()
    }

    pub(super) fn set_prelude(&mut self, prelude: Option<Prelude>) {
        if let Purpose::Field(edit) = &mut self.purpose {
            edit.prelude = prelude;
        }
    }

    fn has_blank_origin(&self) -> bool {
        self.prelude().is_some_and(|prelude| prelude.origin == NodeOrigin::Blank)
    }

    /// Whether its node is new, and has nothing typed in it.
    pub(super) fn is_blank(&self) -> bool {
        self.has_blank_origin() && self.input.is_empty()
    }

    /// The change that keeping the text would make now, if any.
    pub fn draft(
        &self,
    ) -> Option<impl FnOnce(&mut Transaction) -> Result<Losses, Refusal> + use<>> {
        let edit = self.edit()?;
        let is_due = edit.is_due || self.prose().is_some_and(ProseField::is_switched);
        if self.is_blank() || !(is_due || self.input.is_changed()) {
            return None;
        }
        let target = edit.target.clone();
        let text = self.input.text();
        Some(move |change: &mut Transaction| match target {
            FieldTarget::Prose(field) => field.write(change, &text),
            FieldTarget::Other(write) => write(change, &text).map(|()| Losses::new()),
        })
    }

    /// What keeping the text would lose, or why it cannot be kept.
    fn try_out(&self, editor: &mut Editor) -> Result<Losses, Refusal> {
        let mut losses = Losses::new();
        if let Some(draft) = self.draft() {
            let change = |change: &mut Transaction| {
                losses = draft(change)?;
                Ok(None)
            };
            editor.document.preview(change, |_| ())?;
        }
        Ok(losses)
    }

    /// Writes the text, after asking if that loses formatting. If it is refused, the entry stays.
    pub fn keep(
        self,
        editor: &mut Editor,
        then: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Outcome {
        let losses = match self.try_out(editor) {
            Ok(losses) => losses,
            Err(refusal) => {
                editor.open_dialog(self)?;
                return Err(refusal.into());
            }
        };
        if losses.is_empty() {
            self.write(editor)?;
            return then(editor);
        }
        let write_anyway = move |editor: &mut Editor| {
            if let Some(Dialog::Entry(entry)) = editor.dialogs.pop() {
                entry.write(editor)?;
            }
            then(editor)
        };
        let text = format!("This loses {}. Keep your edit? y/n", losses.join(", and "));
        let question = Question::new(text).answer('y', "keep it", write_anyway).answer(
            'n',
            "go on editing",
            |_| Ok(()),
        );
        editor.open_dialog(self)?;
        editor.open_dialog(question.unexpected())?;
        editor.on_false_escape(|editor| {
            editor.dialogs.pop();
            Ok(())
        });
        Ok(())
    }

    fn write(self, editor: &mut Editor) -> Outcome {
        let cursor = editor.view.cursor;
        let steps_before = self.steps_before(editor);
        if let Some(draft) = self.draft() {
            editor.change(|change| draft(change).map(drop))?;
            editor.document.join_steps_since(steps_before);
        } else if self.has_blank_origin() {
            editor.view.cursor = editor.document.retract();
        }
        editor.on_false_escape(move |editor| {
            if editor.document.steps() > steps_before {
                editor.view.cursor = editor.document.retract();
            }
            self.reopen(editor, cursor)
        });
        Ok(())
    }

    /// How many undo steps there were before the entry and its prelude.
    pub(super) fn steps_before(&self, editor: &Editor) -> usize {
        self.prelude().map_or(editor.document.steps(), |prelude| prelude.steps_before)
    }

    /// Opens the entry again as it was, in a document that is as it was before the prelude.
    fn reopen(mut self, editor: &mut Editor, cursor: Option<NodeId>) -> Outcome {
        let (Some(prelude), Some(mut field)) = (self.prelude().cloned(), self.prose()) else {
            editor.view.cursor = cursor;
            return editor.open_dialog(self);
        };
        let steps_before = editor.document.steps();
        editor.change_and_go(|change| (prelude.make)(change).map(Some))?;
        field.node = editor.cursor()?;
        self.place = EntryPlace::Node(field.node);
        self.set_prose(field);
        self.set_prelude(Some(Prelude { steps_before, ..prelude }));
        editor.open_dialog(self)
    }

    /// The text is written and then reversed as a step of its own, so that undo brings it back
    /// even after other changes.
    pub(super) fn discard(mut self, editor: &mut Editor) -> Outcome {
        if !self.has_blank_origin() {
            self.set_prelude(None);
        }
        let cursor = editor.view.cursor;
        let steps_before = self.steps_before(editor);
        let steps_with_prelude = editor.document.steps();
        let is_changed = self.input.is_changed();
        if is_changed && let Some(draft) = self.draft() {
            // A refusal makes no step, which is dealt with below.
            let _ = editor.change(|change| draft(change).map(drop));
        }
        editor.recorder.stop();
        if editor.document.steps() > steps_with_prelude {
            editor.document.join_steps_since(steps_before);
            editor.view.cursor = editor.document.reverse_last_step();
        } else {
            if self.has_blank_origin() {
                editor.view.cursor = editor.document.retract();
            }
            if !is_changed {
                return Ok(());
            }
            editor.discarded = Some(Discarded { entry: self, cursor, edits: editor.edit_count() });
        }
        editor.say(format!("discarded what you typed; {} brings it back", editor.how("undo")))
    }
}

impl Discarded {
    /// Whether the document is still as the entry left it.
    pub fn is_current(&self, editor: &Editor) -> bool {
        self.edits == editor.edit_count()
    }

    /// Opens the entry again, for the user to mend the text.
    pub fn restore(self, editor: &mut Editor) -> Outcome {
        self.entry.reopen(editor, self.cursor)
    }
}
