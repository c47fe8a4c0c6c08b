//! A question that one key answers.

use crate::editor::hints::{Hint, hints};
use crate::editor::{Editor, Key, Outcome};

type Action = Box<dyn FnOnce(&mut Editor, char) -> Outcome>;

pub struct Question {
    pub text: String,
    /// With no choices, it is a notice that any key dismisses.
    choices: Vec<(char, &'static str)>,
    action: Action,
}

impl Question {
    /// `action` is given the key that was pressed.
    pub fn branching(
        text: impl Into<String>,
        choices: &[(char, &'static str)],
        action: impl FnOnce(&mut Editor, char) -> Outcome + 'static,
    ) -> Self {
        Self { text: text.into(), choices: choices.to_vec(), action: Box::new(action) }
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

    pub fn choice(
        mut self,
        key: char,
        label: &'static str,
        action: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Self {
        self.choices.push((key, label));
        let others = self.action;
        Self {
            action: Box::new(
                move |editor, pressed| {
                    if pressed == key { action(editor) } else { others(editor, pressed) }
                },
            ),
            ..self
        }
    }

    pub fn confirm(
        text: impl Into<String>,
        action: impl FnOnce(&mut Editor) -> Outcome + 'static,
    ) -> Self {
        Self::new(text.into() + " y/n").choice('y', "yes", action).choice('n', "no", |_| Ok(()))
    }

    pub fn hints(&self) -> Vec<Hint> {
        let choices = self
            .choices
            .iter()
            .map(|(key, label)| Hint { key: key.to_string(), label: label.to_string() });
        choices
            .chain(hints([if self.choices.is_empty() {
                ("Enter", "go on")
            } else {
                ("Esc", "stay")
            }]))
            .collect()
    }

    pub(super) fn handle_key(self, editor: &mut Editor, key: Key) -> Outcome {
        match self
            .choices
            .iter()
            .find(|&&(c, _)| key == Key::char(c) || key == Key::char(c.to_ascii_uppercase()))
        {
            Some(&(chosen, _)) => (self.action)(editor, chosen),
            None if key.cancels() => Ok(()),
            None if self.choices.is_empty() => (self.action)(editor, ' '),
            None => editor.open_mode(self),
        }
    }
}
