//! One run of an editor, with a keyboard and a clock of its own.

use super::ledger::Run;
use super::reading::{Reader, Reading, Words, words_in};
use crate::editor::{Dialog, Editor, Effect, Input, Key, Opening, Setting};
use crate::outline::NodeId;
use std::path::Path;
use std::time::{Duration, Instant};

/// Longer than anything that the editor waits for.
const LONG_WHILE: Duration = Duration::from_secs(10);

pub struct Terminal {
    pub editor: Editor,
    pub run: Run,
    /// What the user has brought into the document since recovery last had its turn.
    pub unrecorded: Words,
    /// It is far ahead of the real clock, so that how long a step takes decides nothing.
    now: Instant,
}

impl Terminal {
    pub fn open(path: &Path, setting: Setting, run: Run) -> anyhow::Result<Self> {
        let editor = Editor::start(Opening::File { path: path.to_owned(), node: None }, setting)?;
        let now = Instant::now() + Duration::from_secs(24 * 3600);
        Ok(Self { editor, run, unrecorded: Words::new(), now })
    }

    fn input(&mut self, input: Input) {
        self.now += Duration::from_secs(1);
        self.editor.handle_input(input, self.now);
        while self.editor.is_busy() {
            self.editor.work();
        }
    }

    pub fn press(&mut self, key: &str) {
        self.input(Input::Key(Key::parse(key).unwrap()));
    }

    /// Puts text in as a paste, which is far quicker than key by key.
    pub fn write(&mut self, text: &str) {
        self.input(Input::Paste(text.into()));
    }

    pub fn command(&mut self, name: &str) {
        self.editor.respond(|editor| editor.run(name));
    }

    pub fn go_to(&mut self, node: NodeId) {
        self.editor.respond(|editor| editor.jump_to(node));
    }

    /// Long enough to notice a change on disk, and then to record the merge.
    pub fn pause(&mut self) {
        for _ in 0..4 {
            self.now += LONG_WHILE;
            self.editor.tick(self.now);
            self.editor.recovery.wait_for_disk();
        }
    }

    pub fn has_quit(&self) -> bool {
        self.editor.effects.contains(&Effect::Quit)
    }

    pub fn is_typing(&self) -> bool {
        matches!(self.editor.dialogs.last(), Some(Dialog::Entry(_)))
    }

    pub fn is_picking(&self) -> bool {
        matches!(self.editor.dialogs.last(), Some(Dialog::Picker(_)))
    }

    pub fn question(&self) -> Option<&str> {
        match self.editor.dialogs.last() {
            Some(Dialog::Question(question)) => Some(&question.text),
            _ => None,
        }
    }

    /// The words of the entries that are open. A label is the name of a new attribute.
    pub fn drafted_words(&self) -> Words {
        let mut words = Words::new();
        for dialog in &self.editor.dialogs {
            if let Dialog::Entry(entry) = dialog {
                words.extend(words_in(format!("{} {}", entry.label, entry.input.text())));
            }
        }
        words
    }

    /// The file as the editor last read or wrote it.
    pub fn read_base(&self, reader: &mut Reader) -> Reading {
        let file = &self.editor.file;
        let base = file.saved.as_ref().map(|saved| saved.parse(file.kind().format()).unwrap());
        base.map(|base| reader.read(&base)).unwrap_or_default()
    }

    /// What the screen says, for the log.
    pub fn said(&self) -> String {
        let message = self.editor.message.as_ref().map(|message| message.text.as_str());
        message.into_iter().chain(self.question()).collect::<Vec<_>>().join(" | ")
    }
}
