//! A question that one key answers.

use crate::editor::keys::key::Key;
use crate::editor::keys::table::Hint;
use crate::editor::{Editor, Outcome};

type OnAnswer = Box<dyn FnOnce(&mut Editor, char) -> Outcome>;

pub struct Question {
    pub text: String,
    /// With no answers, it is a notice that any key dismisses.
    answers: Vec<Answer>,
    action: OnAnswer,
    is_unexpected: bool,
}

struct Answer {
    key: char,
    label: &'static str,
}

impl Question {
    /// `action` is given the key that was pressed. Each answer is a key and its label.
    pub fn branching(
        text: impl Into<String>,
        answers: &[(char, &'static str)],
        action: impl FnOnce(&mut Editor, char) -> Outcome + 'static,
    ) -> Self {
        Self {
            text: text.into(),
            answers: answers.iter().map(|&(key, label)| Answer { key, label }).collect(),
            action: Box::new(action),
            is_unexpected: false,
        }
    }

    pub fn new(text: impl Into<String>) -> Self {
        Self::notice(text, |_| Ok(()))
    }

    pub fn notice(
        text: impl Into<String>,
        then: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Self {
        Self::branching(text, &[], |editor, _| then(editor))
    }

    pub fn confirm(
        text: impl Into<String>,
        action: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Self {
        Self::new(text.into() + " y/n").answer('y', "yes", action).answer('n', "no", |_| Ok(()))
    }

    pub fn answer(
        mut self,
        key: char,
        label: &'static str,
        action: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Self {
        self.answers.push(Answer { key, label });
        let others = self.action;
        self.action =
            Box::new(
                move |editor, pressed| {
                    if pressed == key { action(editor) } else { others(editor, pressed) }
                },
            );
        self
    }

    /// For a question that the user may type on past. It takes no key until typing has paused.
    pub fn unexpected(self) -> Self {
        Self { is_unexpected: true, ..self }
    }

    pub(super) fn hints(&self) -> Vec<Hint> {
        if self.answers.is_empty() {
            return vec![Hint::new("Enter", "go on")];
        }
        let answers = self.answers.iter().map(|answer| Hint::new(answer.key, answer.label));
        answers.chain([Hint::new("Esc", "stay")]).collect()
    }

    pub(super) fn handle_key(self, editor: &mut Editor, key: Key) -> Outcome {
        if self.is_unexpected && !editor.keyboard.follows_pause() {
            editor.warn("keys are ignored until you stop typing for a moment");
            return editor.open_dialog(self);
        }
        let pressed = key.typed().map(|c| c.to_ascii_lowercase());
        match self.answers.iter().find(|answer| Some(answer.key) == pressed) {
            Some(&Answer { key, .. }) => (self.action)(editor, key),
            None if key.cancels() => editor.close_dialog(self),
            None if self.answers.is_empty() => (self.action)(editor, ' '),
            None => editor.open_dialog(self),
        }
    }
}
