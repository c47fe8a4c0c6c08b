//! Leaving a document: what is still unsaved, and asking what to do about it.

use super::Then;
use crate::editor::config::FoldPolicy;
use crate::editor::dialogs::Question;
use crate::editor::{Editor, Effect, Outcome};
use std::rc::Rc;

impl Editor {
    /// Whether there are folds that only a save will keep, and that the user wants kept.
    fn has_unsaved_folds(&self) -> bool {
        let can_save =
            !self.is_read_only() && self.file.path.is_some() && self.file.import.is_none();
        can_save
            && matches!(self.setting.config.folds, FoldPolicy::Ask | FoldPolicy::Save)
            && self.document.has_unsaved_folds()
    }

    /// What the screen says about saving.
    pub fn standing(&self) -> &'static str {
        if self.is_read_only() {
            "read-only"
        } else if self.file.is_gone() {
            "file gone"
        } else if self.document.has_unsaved_edits() {
            "unsaved"
        } else if self.has_unsaved_folds() {
            "folds unsaved"
        } else if self.file.path.is_some() && !self.file.exists() {
            "new"
        } else {
            ""
        }
    }

    /// Runs `then` once unsaved work has been saved or given up.
    pub(super) fn leave(&mut self, then: Then) -> Outcome {
        let without_saving = || {
            let then = then.clone();
            move |editor: &mut Self| then(editor)
        };
        self.look_for_file();
        let question = if self.document.has_unsaved_edits() {
            Question::new("Save your unsaved changes? y/n")
        } else if self.file.is_gone() && self.can_save_in_place() {
            Question::new("The file was renamed or deleted. Save it here again? y/n")
        } else if !self.has_unsaved_folds() {
            return then(self);
        } else if self.setting.config.folds == FoldPolicy::Save {
            return self.save_then(Some(then));
        } else {
            let question = Question::new("Only folds changed. Save them? y/n");
            question.answer('q', "leave without saving", without_saving())
        };
        let discard = without_saving();
        let save = |editor: &mut Self| editor.save_then(Some(then));
        self.open_dialog(question.answer('y', "save", save).answer('n', "discard", discard))
    }

    pub(in crate::editor) fn quit(&mut self) -> Outcome {
        self.leave(Rc::new(Self::quit_now))
    }

    pub(in crate::editor) fn save_and_quit(&mut self) -> Outcome {
        self.look_for_file();
        let is_new = self.file.path.is_some() && (!self.file.exists() || self.file.is_gone());
        if self.document.has_unsaved_edits() || self.has_unsaved_folds() || is_new {
            self.save_then(Some(Rc::new(Self::quit_now)))
        } else {
            self.quit_now()
        }
    }

    pub(in crate::editor) fn quit_now(&mut self) -> Outcome {
        self.close();
        self.request(Effect::Quit)
    }

    pub(super) fn close(&mut self) {
        self.remember_cursor();
        self.recovery.end();
    }
}
