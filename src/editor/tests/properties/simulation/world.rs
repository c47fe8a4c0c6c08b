//! One run: whose turn it is, what happens to the file, and the checks after each step.

use super::disk::{self, FIRST_NODES, FileCopy, Start};
use super::ledger::{Home, Run, Secrecy};
use super::outsiders::{self, Branch};
use super::reading::{Reading, Words, clear_words_in};
use super::shared::{Shared, Writer};
use super::terminal::Terminal;
use super::user::User;
use crate::editor::{Config, Setting};
use crate::outline::Document;
use crate::storage::State;
use crate::storage::recovery::{self, Scope};
use crate::storage::testing::FullDisk;
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use std::time::SystemTime;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Act,
    Pause,
    Kill,
    HangUp,
    Script,
    ScriptBranch,
    SyncEdit,
    SyncStaleCopy,
    SyncDelete,
}

/// Each with its weight.
const STEPS: &[(Step, u32)] = &[
    (Step::Act, 136),
    (Step::Pause, 24),
    (Step::Kill, 5),
    (Step::HangUp, 7),
    (Step::Script, 8),
    (Step::ScriptBranch, 8),
    (Step::SyncEdit, 6),
    (Step::SyncStaleCopy, 5),
    (Step::SyncDelete, 1),
];
const FULL_DISK_PERCENT: u32 = 8;

pub struct World {
    shared: Shared,
    terminals: [Option<Terminal>; 2],
    runs: usize,
    branch: Option<Branch>,
    setting: Setting,
    state: State,
    path: PathBuf,
    /// All that the file has held, the present last.
    history: Vec<FileCopy>,
    present: Reading,
    encryption_time: Option<SystemTime>,
    /// It holds `home`, with the file and the state folder, and the script's branch.
    folder: tempfile::TempDir,
}

impl World {
    pub fn new(seed: u64, start: &Start) -> Self {
        let folder = disk::temporary_folder();
        // New nodes get their IDs from this.
        fastrand::seed(seed);
        let mut shared = Shared::new(!seed);
        let names = (0..FIRST_NODES).map(|_| shared.ledger.new_word(Home::Name, Secrecy::Clear));
        let names = names.collect();
        shared.ledger.note_foreign(&names);
        let path = folder.path().join("home").join(&start.name);
        start.content.put_at(&path);
        let state = State::at(&folder.path().join("home/state"));
        let config = if shared.chance(15) { "autosave = 1" } else { "" };
        let config = Config::parse(config, "config.toml".as_ref()).unwrap();
        Self {
            present: shared.reader.read(&disk::load_sound(&path).unwrap()),
            setting: Setting { config, state: Some(state.clone()), ..Setting::default() },
            terminals: [None, None],
            runs: 0,
            branch: None,
            history: vec![start.content.clone()],
            encryption_time: None,
            shared,
            state,
            path,
            folder,
        }
    }

    pub fn log(&self) -> &str {
        &self.shared.log
    }

    pub fn step(&mut self) -> Result<()> {
        let step = self.shared.weighted(STEPS);
        let seat = self.shared.random.usize(..self.terminals.len());
        self.shared.log += "\n ";
        match step {
            Step::Act | Step::Pause | Step::Kill | Step::HangUp => self.use_editor(seat, step)?,
            Step::SyncStaleCopy => {
                let number = self.shared.random.usize(..self.history.len());
                self.shared.log(format!("sync: puts back content {number}"));
                self.displace_by(&self.history[number].clone())?;
            }
            Step::SyncDelete => {
                self.shared.log("sync: deletes the file");
                self.displace_by(&FileCopy::default())?;
            }
            _ if !self.path.exists() => self.shared.log("there is no file"),
            Step::SyncEdit => {
                self.shared.log("sync");
                let added = outsiders::add_word(&mut self.shared, &self.path, None);
                self.shared.ledger.note_foreign(&added.into_iter().collect());
                self.look_at_file(Writer::SyncTool)?;
            }
            Step::Script | Step::ScriptBranch => self.run_script(step)?,
        }
        self.check_secrets()
    }

    fn perhaps_fill_disk(&mut self) -> Option<FullDisk> {
        if !self.shared.chance(FULL_DISK_PERCENT) {
            return None;
        }
        let writes = self.shared.random.usize(..4);
        self.shared.log(format!("the disk is full after {writes} writes"));
        Some(FullDisk::after(writes, &self.folder.path().join("home")))
    }

    fn use_editor(&mut self, seat: usize, step: Step) -> Result<()> {
        self.shared.log(format!("editor {seat}"));
        if self.terminals[seat].is_none() {
            self.shared.log("opens");
            self.runs += 1;
            let terminal = Terminal::open(&self.path, self.setting.clone(), Run(self.runs))?;
            self.terminals[seat] = Some(terminal);
        }
        let full_disk = self.perhaps_fill_disk();
        self.drive(seat, step, full_disk)
    }

    fn drive(&mut self, seat: usize, step: Step, full_disk: Option<FullDisk>) -> Result<()> {
        let Some(mut terminal) = self.terminals[seat].take() else { return Ok(()) };
        let mut writer = Writer::Editor;
        if step == Step::Act {
            writer = User { terminal: &mut terminal, shared: &mut self.shared }.act()?;
        } else {
            self.shared.log(format!("{step:?}"));
            terminal.editor.message = None;
        }
        match step {
            Step::Pause => terminal.pause(),
            Step::HangUp => _ = terminal.editor.rescue(),
            _ => {}
        }
        terminal.editor.recovery.wait_for_disk();
        self.shared.log += &format!("    {}", terminal.said());
        self.shared.note_new_markers(&terminal.editor.document);
        let has_written = self.look_at_file(writer)?;
        let has_saved =
            has_written && !terminal.editor.document.has_unsaved_edits() && !terminal.is_typing();
        let is_recorded = matches!(step, Step::Pause | Step::HangUp) && full_disk.is_none();
        if has_saved || is_recorded {
            terminal.unrecorded.clear();
        }
        if matches!(step, Step::Kill | Step::HangUp) {
            self.shared.ledger.excuse(&terminal.unrecorded);
        } else if !terminal.has_quit() {
            self.terminals[seat] = Some(terminal);
        }
        Ok(())
    }

    fn run_script(&mut self, step: Step) -> Result<()> {
        self.shared.log("script");
        let full_disk = self.perhaps_fill_disk();
        let outcome = if step == Step::Script {
            outsiders::add_word(&mut self.shared, &self.path, Some(&self.state)).map(drop)
        } else if let Some(branch) = self.branch.take() {
            self.shared.log("merges its branch");
            branch.merge(&mut self.shared, &self.path, &self.state)
        } else {
            self.shared.log("on a branch");
            self.branch = Some(Branch::begin(&mut self.shared, &self.path, self.folder.path()));
            Ok(())
        };
        if full_disk.is_none() {
            outcome.context("the script failed")?;
        }
        self.look_at_file(Writer::Script).map(drop)
    }

    /// The sync tool replaces the file, and the editors that are at rest may notice at once.
    fn displace_by(&mut self, content: &FileCopy) -> Result<()> {
        let before = self.present.words();
        content.put_at(&self.path);
        self.look_at_file(Writer::SyncTool)?;
        let displaced = &before - &self.present.words();
        self.shared.ledger.note_displaced(&displaced);
        let mut unseen = &displaced & &self.shared.ledger.foreign();
        for seat in 0..self.terminals.len() {
            let Some(terminal) = &self.terminals[seat] else { continue };
            if !terminal.editor.dialogs.is_empty() || self.shared.chance(30) {
                continue;
            }
            // No version is kept of what the file now has encrypted.
            let base = terminal.read_base(&mut self.shared.reader);
            let is_secret = self.present.encrypts_more_than(&base)
                || terminal.editor.file.predates_encryption(&self.state);
            if !is_secret {
                unseen = &unseen - &base.words();
            }
            self.shared.log(format!("editor {seat}"));
            self.drive(seat, Step::Pause, None)?;
        }
        self.shared.ledger.excuse(&unseen);
        Ok(())
    }

    /// Checks the file if it has changed, and says whether it has.
    fn look_at_file(&mut self, writer: Writer) -> Result<bool> {
        let content = FileCopy::of(&self.path);
        let has_changed = self.history.last() != Some(&content);
        if has_changed {
            self.shared.log(format!(" -> content {}", self.history.len()));
            let reading = if content.is_empty() { Reading::default() } else { self.read_file()? };
            self.history.push(content);
            let before = std::mem::replace(&mut self.present, reading);
            self.account_for_write(writer, &before);
        }
        let encryption_time = self.state.encryption_time(&self.path);
        if std::mem::replace(&mut self.encryption_time, encryption_time) != encryption_time {
            self.shared.log("the versions are removed");
            let ledger = &mut self.shared.ledger;
            ledger.excuse(&(&ledger.displaced() - &self.present.words()));
            let in_conflict = &ledger.with_secrecy(Secrecy::Unsaved) & &self.present.clear_words();
            ledger.set_secrecy(&in_conflict, Secrecy::Clear);
        }
        Ok(has_changed)
    }

    fn read_file(&mut self) -> Result<Reading> {
        let document = disk::load_sound(&self.path)?;
        self.shared.note_new_markers(&document);
        let reading = self.shared.reader.read(&document);
        self.shared.ledger.check_homes(&reading).with_context(|| document.source().to_string())?;
        Ok(reading)
    }

    fn account_for_write(&mut self, writer: Writer, before: &Reading) {
        let ledger = &mut self.shared.ledger;
        let words = self.present.words();
        if writer != Writer::SyncTool {
            ledger.note_saved(&words);
        }
        if writer == Writer::OverwritingEditor {
            ledger.note_displaced(&(&before.words() - &words));
        }
        if writer == Writer::Editor {
            let newly_secret = &self.present.secret_words() - &before.encrypted_words();
            let encrypted = &ledger.with_secrecy(Secrecy::Unsaved) & &newly_secret;
            ledger.set_secrecy(&encrypted, Secrecy::Saved);
        }
        let in_clear_again = &ledger.with_secrecy(Secrecy::Saved) & &self.present.clear_words();
        ledger.set_secrecy(&in_clear_again, Secrecy::Clear);
    }

    fn check_secrets(&self) -> Result<()> {
        let always = self.shared.ledger.with_secrecy(Secrecy::Always);
        let saved = self.shared.ledger.with_secrecy(Secrecy::Saved);
        if always.is_empty() && saved.is_empty() {
            return Ok(());
        }
        for (name, bytes) in FileCopy::of(&self.folder.path().join("home")).0 {
            // Work that was begun before the encryption, in another editor, stays as it is.
            let is_recovery = name.starts_with("state/recovery");
            for word in clear_words_in(&bytes) {
                let is_secret = always.contains(&word) || (saved.contains(&word) && !is_recovery);
                ensure!(!is_secret, "{word} is in clear in {}", name.display());
            }
        }
        Ok(())
    }

    /// Hangs up on the editors, and looks for every word in what the next one would offer.
    pub fn finish(&mut self) -> Result<()> {
        self.shared.log += "\n  at the end:";
        for seat in 0..self.terminals.len() {
            self.drive(seat, Step::HangUp, None)?;
        }
        if let Some(branch) = self.branch.take() {
            branch.abandon(&mut self.shared);
        }
        self.check_secrets()?;
        let Shared { ledger, reader, .. } = &mut self.shared;
        let mut words_of = |document: Document| {
            let reading = reader.read(&document);
            ledger.check_homes(&reading).map(|()| reading.words())
        };
        let mut at_hand = self.present.words();
        let survey = recovery::survey(&self.state, Scope::Everything);
        ensure!(survey.unreadable.is_empty(), "unreadable: {:?}", survey.unreadable);
        for leftover in survey.leftovers {
            let document = leftover.document()?;
            disk::check_sound(&document).context("in recovery")?;
            at_hand.extend(words_of(document).context("in recovery")?);
        }
        let mut in_versions = Words::new();
        for version in self.state.versions(&self.path) {
            let words = disk::load_sound(&version.path).and_then(&mut words_of);
            in_versions.extend(words.context("in a version")?);
        }
        ledger.check_nothing_lost(&at_hand, &in_versions)
    }
}
