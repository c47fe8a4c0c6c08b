//! Handing an entry's text to the user's own editor, and taking it back.

use super::Entry;
use super::prose::ProseField;
use crate::editor::dialogs::Dialog;
use crate::editor::dialogs::question::Question;
use crate::editor::{Editor, Effect, Outcome};
use crate::text;

impl Entry {
    /// For the file that an outside editor is given. Any other long field is HTML source.
    fn extension(&self) -> &'static str {
        self.prose().map_or("html", ProseField::extension)
    }
}

impl Editor {
    /// Opens an entry and hands it to the outside editor, which needs a file.
    pub(in crate::editor) fn open_externally(&mut self, entry: Entry) -> Outcome {
        let extension = entry.extension();
        let go = move |editor: &mut Self| {
            editor.open_dialog(entry)?;
            editor.request(Effect::External(extension))
        };
        if !self.document.is_secret(self.subject()?) {
            return go(self);
        }
        let text =
            "This text is encrypted. Your editor needs it in clear in a temporary file. Go on?";
        self.open_dialog(Question::confirm(text, go))
    }

    /// The text of the entry that an outside editor is to work on.
    pub fn external_text(&self) -> String {
        match self.dialogs.last() {
            Some(Dialog::Entry(entry)) => entry.input.text(),
            _ => String::new(),
        }
    }

    /// Takes what the outside editor has written so far, so that recovery has it.
    pub fn set_external_text(&mut self, text: &str) {
        if let Some(input) = self.entry_input()
            && text::unix_lines(&input.text()) != text::unix_lines(text)
        {
            input.set_text(text);
        }
    }

    /// If the outside editor failed, what it did write stays open here.
    pub fn finish_external(&mut self, ended: Outcome) {
        self.respond(|editor| {
            let Some(Dialog::Entry(entry)) = editor.dialogs.pop() else { return ended };
            if ended.is_ok() {
                return entry.keep(editor, |_| Ok(()));
            }
            if entry.input.is_changed() {
                editor.open_dialog(*entry)?;
            }
            ended
        });
    }
}
