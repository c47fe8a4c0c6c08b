//! Ending an entry whose text goes into the document: keeping it, discarding it, and undoing either.

use super::{Entry, Purpose, Reply};
use crate::editor::dialogs::Dialog;
use crate::editor::dialogs::question::Question;
use crate::editor::{Editor, Outcome};
use crate::outline::{NodeId, Refusal, Transaction};
use std::rc::Rc;

/// The formatting that an edit loses, in words for the user.
type Losses = Vec<String>;
type Write = Rc<dyn Fn(&mut Transaction, &str) -> Result<Losses, Refusal>>;
pub type MakeNode = Rc<dyn Fn(&mut Transaction) -> Result<NodeId, Refusal>>;

/// What becomes of the text typed for a field.
pub struct FieldEdit {
    write: Write,
    new_node: Option<NewNode>,
    /// Whether it is written even if nothing was typed.
    is_due: bool,
    /// What Enter leads on to, in place of writing.
    next: Option<Reply>,
}

/// A node made for this entry. It and its text are one undo step, or none if it is left empty.
struct NewNode {
    steps_before: usize,
    make: MakeNode,
}

/// An entry that Ctrl-C closed.
pub struct Discarded {
    entry: Entry,
    cursor: Option<NodeId>,
    /// The document's count of edits then.
    edits: u64,
}

impl FieldEdit {
    pub fn new(write: impl Fn(&mut Transaction, &str) -> Result<(), Refusal> + 'static) -> Self {
        Self::lossy(move |change, text| write(change, text).map(|()| Losses::new()))
    }

    pub fn lossy(
        write: impl Fn(&mut Transaction, &str) -> Result<Losses, Refusal> + 'static,
    ) -> Self {
        Self { write: Rc::new(write), new_node: None, is_due: false, next: None }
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
    /// Ties the entry to the node that `make` has just made for it.
    pub fn for_new_node(mut self, steps_before: usize, make: MakeNode) -> Self {
        if let Purpose::Field(edit) = &mut self.purpose {
            edit.new_node = Some(NewNode { steps_before, make });
        }
        self
    }

    fn new_node(&self) -> Option<&NewNode> {
        match &self.purpose {
            Purpose::Field(edit) => edit.new_node.as_ref(),
            Purpose::Prompt(_) | Purpose::Live(_) => None,
        }
    }

    /// The change that keeping the text would make now, if any.
    pub fn draft(
        &self,
    ) -> Option<impl FnOnce(&mut Transaction) -> Result<Losses, Refusal> + use<>> {
        let Purpose::Field(edit) = &self.purpose else { return None };
        if !edit.is_due && !self.input.is_changed() {
            return None;
        }
        let write = edit.write.clone();
        let text = self.input.text();
        Some(move |change: &mut Transaction| write(change, &text))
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
    pub fn keep(self, editor: &mut Editor, then: fn(&mut Editor) -> Outcome) -> Outcome {
        let losses = match self.try_out(editor) {
            Ok(losses) => losses,
            Err(refusal) => return editor.open_dialog(self).and(Err(refusal.into())),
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
        let steps_before = self.new_node().map_or(editor.document.steps(), |new| new.steps_before);
        match self.draft() {
            Some(draft) => {
                editor.change(|change| draft(change).map(drop))?;
                editor.document.join_steps_since(steps_before);
            }
            None => self.remove_new_node(editor),
        }
        editor.on_false_escape(move |editor| {
            if editor.document.steps() > steps_before {
                editor.view.cursor = editor.document.retract();
            }
            self.reopen(editor, cursor)
        });
        Ok(())
    }

    fn remove_new_node(&self, editor: &mut Editor) {
        if self.new_node().is_some() {
            editor.view.cursor = editor.document.retract();
        }
    }

    /// Opens the entry again as it was, in a document that is as it was before the entry opened.
    fn reopen(self, editor: &mut Editor, cursor: Option<NodeId>) -> Outcome {
        let Some(NewNode { make, .. }) = self.new_node() else {
            editor.view.cursor = cursor;
            return editor.open_dialog(self);
        };
        editor.make_and_edit(make.clone())?;
        if let Some(Dialog::Entry(fresh)) = editor.dialogs.last_mut() {
            fresh.input = self.input;
        }
        Ok(())
    }

    pub(super) fn discard(self, editor: &mut Editor) -> Outcome {
        let cursor = editor.view.cursor;
        self.remove_new_node(editor);
        if !self.input.is_changed() {
            return Ok(());
        }
        editor.discarded = Some(Discarded { entry: self, cursor, edits: editor.edit_count() });
        editor.say(format!("discarded what you typed; {} brings it back", editor.how("undo")))
    }
}

impl Discarded {
    /// Whether the document is still as the entry left it.
    pub fn is_current(&self, editor: &Editor) -> bool {
        self.edits == editor.edit_count()
    }

    pub fn restore(self, editor: &mut Editor) -> Outcome {
        self.entry.reopen(editor, self.cursor)?;
        match editor.dialogs.pop() {
            Some(Dialog::Entry(entry)) => entry.keep(editor, |_| Ok(())),
            _ => Ok(()),
        }
    }
}
