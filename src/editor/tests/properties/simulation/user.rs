//! What a user does at an editor, and what each thing means for the words that are owed.

use super::fields::Field;
use super::ledger::Secrecy;
use super::reading::{PASSWORD, Reading, Words};
use super::shared::{Shared, Writer};
use super::terminal::Terminal;
use crate::outline::{Document, Feature, NodeId};
use anyhow::{Result, ensure};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Type,
    Move,
    Cut,
    CutAndPaste,
    Paste,
    Undo,
    Redo,
    Encrypt,
    Unlock,
    Lock,
    RemovePassword,
    Settle,
    Save,
    Reload,
    Quit,
}

/// Each with its weight.
const ACTIONS: &[(Action, u32)] = &[
    (Action::Type, 32),
    (Action::Move, 7),
    (Action::Cut, 3),
    (Action::CutAndPaste, 4),
    (Action::Paste, 1),
    (Action::Undo, 5),
    (Action::Redo, 2),
    (Action::Encrypt, 4),
    (Action::Unlock, 8),
    (Action::Lock, 1),
    (Action::RemovePassword, 1),
    (Action::Settle, 25),
    (Action::Save, 24),
    (Action::Reload, 2),
    (Action::Quit, 2),
];

/// The keys to try on a question that has these words. Any other gets Enter or `n`.
const ANSWERS: &[(&str, &[&str])] = &[
    ("recover?", &["y", "y", "y", "y", "n", "Esc"]),
    ("conflict with yours", &["m", "m", "m", "m", "m", "r", "o", "Esc"]),
    ("changed on disk", &["r", "o", "Esc"]),
    (OVERWRITE, &["y", "y", "n"]),
    ("aside and read", &["y", "y", "n"]),
    (DISCARD, &["y", "n"]),
    (SAVE_OR_DISCARD, &["y", "y", "n", "Esc"]),
    ("renamed or deleted", &["y", "n"]),
    ("This loses", &["y"]),
];
const OVERWRITE: &str = "Overwrite the file";
const DISCARD: &str = "Discard";
const SAVE_OR_DISCARD: &str = "Save your unsaved";

pub struct User<'a> {
    pub terminal: &'a mut Terminal,
    pub shared: &'a mut Shared,
}

impl User<'_> {
    /// Returns as what kind of writer they changed the file, if they did.
    pub fn act(&mut self) -> Result<Writer> {
        if let Some(question) = self.terminal.question().map(str::to_owned) {
            return Ok(self.answer(&question));
        }
        if !self.terminal.editor.dialogs.is_empty() {
            self.shared.log("ends the entry");
            self.end_entry();
            return Ok(Writer::Editor);
        }
        let (action, node) = self.choose();
        let name = self.shared.describe(&self.terminal.editor.document, node);
        self.shared.log(format!("{action:?} on {name}"));
        self.terminal.go_to(node);
        match action {
            Action::Type => self.type_word(),
            Action::Settle => self.settle(node)?,
            Action::Unlock => {
                self.terminal.command("unlock");
                self.give_password();
            }
            Action::Lock => self.terminal.command("lock"),
            Action::Save => self.terminal.command("save"),
            Action::Reload => self.terminal.command("reload"),
            Action::Quit => self.terminal.command("quit"),
            _ => self.rearrange(action),
        }
        Ok(Writer::Editor)
    }

    fn choose(&mut self) -> (Action, NodeId) {
        let document = &self.terminal.editor.document;
        loop {
            let action = self.shared.weighted(ACTIONS);
            if let Some(node) = self.shared.random.choice(subjects(document, action)) {
                return (action, node);
            }
        }
    }

    fn read(&mut self) -> Reading {
        self.shared.reader.read(&self.terminal.editor.document)
    }

    fn type_word(&mut self) {
        let field = self.shared.pick(Field::CHOICES);
        let words = field.type_into(self.terminal, self.shared);
        self.shared.log(format!("{field:?} {words:?}"));
        self.terminal.unrecorded.extend(words);
        let is_left_open = field == Field::UnclosedHtml || self.shared.chance(20);
        if !is_left_open {
            self.end_entry();
        }
    }

    /// Keeps the text, or discards it if it is refused.
    fn end_entry(&mut self) {
        if self.terminal.is_typing() {
            self.terminal.press("Esc");
        }
        if self.terminal.question().is_some() {
            return;
        }
        if self.terminal.is_typing() {
            let discarded = &self.terminal.drafted_words() - &self.read().words();
            self.shared.ledger.note_removed(&discarded, self.terminal.run);
            self.terminal.press("Ctrl-C");
        }
        if !self.terminal.editor.dialogs.is_empty() {
            self.terminal.press("Esc");
        }
    }

    fn give_password(&mut self) {
        while self.terminal.is_typing() {
            self.terminal.write(PASSWORD);
            self.terminal.press("Enter");
        }
    }

    /// For the actions that may remove words, or take them into or out of an encrypted branch.
    fn rearrange(&mut self, action: Action) {
        let before = self.read();
        match action {
            Action::Move => {
                let command =
                    self.shared.pick(&["move_node_up", "move_node_down", "indent", "outdent"]);
                self.shared.log(command);
                self.terminal.command(command);
            }
            Action::Cut => self.terminal.command("cut"),
            Action::CutAndPaste => self.cut_and_paste(),
            Action::Paste => self.terminal.command("paste_below"),
            Action::Undo => self.terminal.command("undo"),
            Action::Redo => self.terminal.command("redo"),
            Action::RemovePassword => self.terminal.command("remove_password"),
            _ => self.encrypt(),
        }
        let after = self.read();
        let Shared { ledger, .. } = self.shared;
        let appeared = &after.words() - &before.words();
        ledger.note_brought_back(&appeared, self.terminal.run);
        self.terminal.unrecorded.extend(appeared);
        if matches!(action, Action::Cut | Action::CutAndPaste | Action::Undo | Action::Redo) {
            ledger.note_removed(&(&before.words() - &after.words()), self.terminal.run);
        }
        ledger.set_secrecy(&(&after.clear_words() - &before.clear_words()), Secrecy::Clear);
        // Undo may also take back a merge, which is no new encryption.
        if !matches!(action, Action::Undo | Action::Redo) {
            let hidden = &(&before.words() - &before.encrypted_words()) & &after.secret_words();
            ledger.set_secrecy(&hidden, Secrecy::Unsaved);
        }
        self.shared.note_copied_markers(&self.terminal.editor.document);
    }

    fn cut_and_paste(&mut self) {
        self.terminal.command("cut");
        let document = &self.terminal.editor.document;
        if let Some(target) = self.shared.random.choice(subjects(document, Action::Paste)) {
            let name = self.shared.describe(document, target);
            let command = self.shared.pick(&["paste_below", "paste_as_child"]);
            self.shared.log(format!("{command} {name}"));
            self.terminal.go_to(target);
            self.terminal.command(command);
        }
    }

    /// With DES, since deriving a key for AES is slow on purpose.
    fn encrypt(&mut self) {
        self.terminal.command("encrypt_branch");
        if self.terminal.is_picking() {
            self.terminal.press("Down");
            self.terminal.press("Enter");
        }
        self.give_password();
    }

    /// This may remove what is in the marker or in its subject, and nothing else.
    fn settle(&mut self, marker: NodeId) -> Result<()> {
        let id = self.terminal.editor.document.brief(marker).id.unwrap_or_default();
        let subject = self.shared.subject_of(&id);
        let before = self.read();
        let command = self.shared.pick(&["keep_ours", "keep_theirs"]);
        self.shared.log(command);
        self.terminal.command(command);
        let after = self.read();
        let removed = &before.words() - &after.words();
        let concerned = before.sightings.iter().filter(|sighting| {
            sighting.markers.contains(&id)
                || subject.is_none_or(|name| sighting.within.contains(&name))
        });
        let concerned: Words = concerned.map(|sighting| sighting.word).collect();
        ensure!(removed.is_subset(&concerned), "settling removed {:?}", &removed - &concerned);
        self.shared.ledger.note_removed(&removed, self.terminal.run);
        // Their place for a node may be outside the encrypted branch that it is in.
        let shown = &after.clear_words() - &before.clear_words();
        self.shared.ledger.set_secrecy(&shown, Secrecy::Clear);
        Ok(())
    }

    fn answer(&mut self, question: &str) -> Writer {
        let known = ANSWERS.iter().find(|(words, _)| question.contains(words));
        let key = self.shared.pick(known.map_or(&["Enter", "n"], |(_, keys)| keys));
        self.shared.log(format!("answers {key}"));
        let discards = (question.contains(DISCARD) && key == "y")
            || (question.contains(SAVE_OR_DISCARD) && key == "n");
        if discards {
            let mut unwanted = self.read().words();
            if self.terminal.editor.document.has_unsaved_edits() {
                unwanted = &unwanted - &self.terminal.read_base(&mut self.shared.reader).words();
            }
            self.shared.ledger.excuse(&unwanted);
        }
        self.terminal.press(key);
        if question.contains(OVERWRITE) { Writer::OverwritingEditor } else { Writer::Editor }
    }
}

/// The nodes that it makes sense to do something on.
fn subjects(document: &Document, action: Action) -> Vec<NodeId> {
    let markers = document.conflicts();
    let suits = |&node: &NodeId| match action {
        Action::Settle => markers.contains(&node),
        Action::Unlock => document.is_locked(node),
        Action::Lock | Action::RemovePassword => document.is_unlocked(node),
        Action::Encrypt => document.holds(Feature::Encryption) && document.has_children(node),
        // The last node stays, so that there is always one to act on.
        Action::Cut | Action::CutAndPaste => document.roots().next() != Some(node),
        _ => true,
    };
    document.all().filter(suits).collect()
}
