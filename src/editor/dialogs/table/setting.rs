//! One row of a table of settings, which knows how it is asked for and how it is written.

use crate::editor::dialogs::completion::Completer;
use crate::editor::dialogs::entry::{Entry, EntryPlace, FieldEdit};
use crate::editor::dialogs::picker::{Choice, Picker};
use crate::editor::{Editor, Outcome};
use crate::outline::{Attribute, Refusal, Transaction};
use anyhow::bail;
use std::rc::Rc;

pub const FLAGS: [(&str, bool); 2] = [("yes", true), ("no", false)];

/// Takes the text of the new value. An empty one resets the setting.
type WriteSetting = Rc<dyn Fn(&mut Transaction, &str) -> Result<(), Refusal>>;
type Remove = Box<dyn FnOnce(&mut Transaction) -> Result<(), Refusal>>;

pub struct SettingRow {
    name: String,
    value: String,
    /// What applies while it has no value.
    inherited: Option<String>,
    input: SettingInput,
    write: WriteSetting,
    /// For a row that stands for something that can be deleted.
    remove: Option<Remove>,
}

enum SettingInput {
    /// The label of each choice, and the text that it is written as.
    Choice(Vec<(&'static str, &'static str)>),
    /// With words to complete.
    Text(Vec<String>),
    Never,
}

impl SettingRow {
    pub fn text(
        name: impl Into<String>,
        value: Option<impl ToString>,
        write: impl Fn(&mut Transaction, &str) -> Result<(), Refusal> + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            value: value.map(|value| value.to_string()).unwrap_or_default(),
            inherited: None,
            input: SettingInput::Text(Vec::new()),
            write: Rc::new(write),
            remove: None,
        }
    }

    /// One of a few values, each under a label. `write` is given `None` to reset it.
    pub fn choice<T: Copy + PartialEq + 'static>(
        name: &str,
        value: Option<T>,
        choices: &[(&'static str, T)],
        write: impl Fn(&mut Transaction, Option<T>) -> Result<(), Refusal> + 'static,
    ) -> Self {
        let label = choices.iter().find(|(_, choice)| Some(*choice) == value);
        let labels: Vec<_> = choices.iter().map(|&(label, _)| label).collect();
        let by_label = choices.to_vec();
        let setting = Self::text(name, label.map(|(label, _)| label), move |change, chosen| {
            let found = by_label.iter().find(|(label, _)| *label == chosen);
            write(change, found.map(|&(_, value)| value))
        });
        setting.one_of(&labels)
    }

    /// A row that only says what the next ones are about.
    pub fn heading(name: &str, value: String) -> Self {
        Self { input: SettingInput::Never, ..Self::text(name, Some(value), |_, _| Ok(())) }
    }

    pub fn one_of(self, words: &[&'static str]) -> Self {
        let choices = words.iter().map(|&word| (word, word)).chain([("default", "")]);
        Self { input: SettingInput::Choice(choices.collect()), ..self }
    }

    pub fn completing(self, words: impl IntoIterator<Item = impl ToString>) -> Self {
        let words = words.into_iter().map(|word| word.to_string());
        Self { input: SettingInput::Text(words.collect()), ..self }
    }

    pub fn inheriting(self, inherited: Option<impl ToString>) -> Self {
        Self { inherited: inherited.map(|value| value.to_string()), ..self }
    }

    pub fn removable(
        self,
        remove: impl FnOnce(&mut Transaction) -> Result<(), Refusal> + 'static,
    ) -> Self {
        Self { remove: Some(Box::new(remove)), ..self }
    }

    /// For a row that belongs to the one above.
    pub fn indented(self) -> Self {
        Self { name: format!("  {}", self.name), ..self }
    }

    pub fn row(self) -> Attribute {
        match self.inherited {
            Some(value) if self.value.is_empty() => Attribute::new(self.name, format!("({value})")),
            _ => Attribute::new(self.name, self.value),
        }
    }

    pub fn ask(self, editor: &mut Editor) -> Outcome {
        let Self { name, value, input, write, .. } = self;
        match input {
            SettingInput::Never => bail!("this row is a heading; the rows under it can be edited"),
            SettingInput::Choice(choices) => {
                let choices =
                    choices.into_iter().map(|(label, text)| (Choice::new(label, ""), text));
                editor.open_dialog(Picker::new(name.trim(), choices, move |editor, text| {
                    editor.change(|change| write(change, text))
                }))
            }
            SettingInput::Text(words) => {
                let edit = FieldEdit::new(move |change, text| write(change, text));
                let entry = Entry::field(name.trim(), EntryPlace::Line, &value, edit);
                editor.open_dialog(entry.completing(Completer::Words(words)))
            }
        }
    }

    /// Deletes what the row stands for, or else resets its value.
    pub fn clear(self, editor: &mut Editor) -> Outcome {
        editor.change(|change| match self.remove {
            Some(remove) => remove(change),
            None => (self.write)(change, ""),
        })
    }
}
