//! What happens by the clock: the recovery file, watching the file on disk, and autosave.

use super::outside::Occasion;
use crate::editor::modes::{Item, Picker, Question};
use crate::editor::{Editor, Mode, Outcome, Setting};
use crate::outline::{Document, format_time};
use crate::storage::recovery::{self, Leftover, Scope};
use crate::storage::{Image, Journal};
use anyhow::{Context, ensure};
use std::path::Path;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// From a change to its record in the recovery file.
const CHECKPOINT_DELAY: Duration = Duration::from_millis(700);
const POLL_INTERVAL: Duration = Duration::from_millis(400);
/// How long a dying process waits for the disk.
const RESCUE_PATIENCE: Duration = Duration::from_millis(800);
const PATIENCE: Duration = Duration::from_secs(10);

/// Stands for unsaved work: the document's version, and the text being typed.
type Stamp = ((u64, u64), Option<String>);

pub struct Keeper {
    journal: Option<Journal>,
    /// What the recovery file holds.
    recorded: Option<Stamp>,
    checkpoint_due: Option<Instant>,
    poll_due: Instant,
    /// Of the last key, until autosave has had its turn.
    active: Option<Instant>,
    /// How many other editors had the file open when last counted.
    others: usize,
}

impl Keeper {
    pub fn new() -> Self {
        Self {
            journal: None,
            recorded: None,
            checkpoint_due: None,
            poll_due: Instant::now() + POLL_INTERVAL,
            active: None,
            others: 0,
        }
    }

    pub fn note_activity(&mut self) {
        let now = *self.active.insert(Instant::now());
        self.checkpoint_due.get_or_insert(now + CHECKPOINT_DELAY);
    }

    /// Versions of two documents cannot be compared.
    pub(super) fn note_new_document(&mut self) {
        self.recorded = self.recorded.take().map(|_| ((u64::MAX, 0), None));
    }

    /// Lets go of the recovery file as a process that dies does.
    #[cfg(test)]
    pub fn abandon(&mut self) {
        self.journal = None;
    }

    pub(super) fn end(&mut self) {
        self.recorded = None;
        self.journal.take().into_iter().for_each(Journal::remove);
    }
}

pub(super) fn has_leftovers(setting: &Setting, path: &Path) -> bool {
    let state = setting.state.as_ref().filter(|_| !setting.is_read_only);
    state.is_some_and(|state| {
        !recovery::survey(state, Scope::Pending(Some(path))).leftovers.is_empty()
    })
}

impl Editor {
    /// Starts the recovery file, and asks about any that an earlier editor left.
    pub(super) fn begin_keeping(&mut self) -> Outcome {
        if self.setting.is_read_only {
            return Ok(());
        }
        let Some(state) = self.setting.state.clone() else {
            self.warn("recovery is off: there is no home folder");
            return Ok(());
        };
        let survey = recovery::survey(&state, Scope::Pending(self.file.path.as_deref()));
        match Journal::start(&state, self.file.path.as_deref()) {
            Ok(journal) => self.keeper.journal = Some(journal),
            Err(error) => self.warn(format!(
                "recovery is off: the state folder cannot be written ({})",
                error.kind()
            )),
        }
        if survey.other_editors > 0 && self.file.path.is_some() {
            self.warn("another foldmap has this file open; what it saves will be merged with your changes");
        }
        self.keeper.others = survey.other_editors;
        survey.unreadable.iter().for_each(|error| self.warn(error.to_string()));
        self.ask_to_recover(survey.leftovers)
    }

    fn ask_to_recover(&mut self, mut leftovers: Vec<Leftover>) -> Outcome {
        if leftovers.is_empty() {
            return Ok(());
        }
        let leftover = Rc::new(leftovers.remove(0));
        let has_changed = leftover.file.differs_on_disk().unwrap_or(true);
        let since = if has_changed { ", and the file has changed since" } else { "" };
        let question = Question::new(format!(
            "Unsaved work from {} was found{since}: recover? y/n",
            format_time(leftover.time)
        ));
        let declined = leftover.clone();
        let question =
            question.choice('y', "recover", move |editor| editor.recover(&leftover, has_changed));
        self.open_mode(question.choice('n', "set it aside", move |editor| {
            declined.set_aside()?;
            editor.say("the work was set aside; :open set aside has it")?;
            editor.ask_to_recover(leftovers)
        }))
    }

    fn recover(&mut self, leftover: &Leftover, has_changed: bool) -> Outcome {
        self.replace_document(leftover.document()?, leftover.cursor.as_deref());
        if self.file.import.is_none()
            && (has_changed || self.file.path.is_none() || self.file.damage.is_some())
        {
            let path = self.file.path.take();
            self.file = leftover.file.clone();
            self.file.path = path;
        }
        if self.rescue_within(PATIENCE) {
            leftover.discard()
        } else {
            leftover.set_aside()?
        }
        self.say(format!("recovered as unsaved changes; {} saves", self.how("save")))?;
        if has_changed && self.file.import.is_none() {
            self.take_in_outside_change(Occasion::Watching)
        } else {
            Ok(())
        }
    }

    pub(in crate::editor) fn open_set_aside(&mut self) -> Outcome {
        let state = self.setting.state.as_ref().context("there is no state folder")?;
        let leftovers = recovery::survey(state, Scope::Everything).leftovers;
        ensure!(!leftovers.is_empty(), "no work has been set aside");
        let item = |leftover: Leftover| {
            let path = leftover
                .file
                .path
                .as_deref()
                .map_or("never saved".into(), |path| path.display().to_string());
            (
                Item::new(
                    format!("{}  {}", format_time(leftover.time), leftover.file.title()),
                    path,
                ),
                Rc::new(leftover),
            )
        };
        self.open_mode(Picker::new(
            "Open work that was set aside",
            leftovers.into_iter().map(item),
            |editor, leftover| {
                editor.leave(Rc::new(move |editor| {
                    editor.open_copy(leftover.document()?, leftover.file.clone())
                }))
            },
        ))
    }

    /// The document as it would be if the text being typed were kept, unless nothing is unsaved.
    fn unsaved_image(&mut self) -> Option<Image> {
        let draft = self
            .modes
            .iter()
            .rev()
            .find_map(|mode| if let Mode::Entry(entry) = mode { entry.draft() } else { None });
        let image = |document: &Document| Image::of(document, None).ok();
        let drafted = draft.and_then(|draft| {
            self.document.preview(|change| draft(change).map(|_| None), image).ok()?
        });
        drafted.or_else(|| self.document.has_unsaved_edits().then(|| image(&self.document))?)
    }

    /// Brings the recovery file up to date, without waiting for the disk.
    pub fn checkpoint(&mut self) {
        self.keeper.checkpoint_due = None;
        let typed = self.modes.iter().rev().find_map(|mode| match mode {
            Mode::Entry(entry) => entry.draft().map(|_| entry.input.text()),
            _ => None,
        });
        let stamp = Some((self.document.version(), typed));
        if self.keeper.journal.is_none() || stamp == self.keeper.recorded {
            return;
        }
        let work = self
            .unsaved_image()
            .map(|image| (image, self.cursor_position().map(|(_, position)| position)));
        let (keeper, hides_source) = (&mut self.keeper, self.document.has_new_secrets());
        let was_recorded =
            std::mem::replace(&mut keeper.recorded, stamp.filter(|_| work.is_some())).is_some();
        match (&keeper.journal, work) {
            (Some(journal), Some((image, cursor))) => {
                journal.record(&self.file, image, cursor, hides_source)
            }
            (Some(journal), None) if was_recorded => journal.clear(),
            _ => {}
        }
    }

    fn rescue_within(&mut self, patience: Duration) -> bool {
        self.checkpoint();
        let journal = self.keeper.journal.as_ref().filter(|_| self.keeper.recorded.is_some());
        journal.is_some_and(|journal| journal.flush(patience) && journal.take_failure().is_none())
    }

    /// For a process that is about to end without being asked. Says whether work was kept.
    pub fn rescue(&mut self) -> bool {
        let is_kept = self.rescue_within(RESCUE_PATIENCE);
        self.remember_cursor();
        if self.keeper.recorded.is_none() {
            self.keeper.end();
        }
        is_kept
    }

    /// Waits until the recovery file is up to date, before the process is stopped.
    pub fn secure(&mut self) {
        self.rescue_within(RESCUE_PATIENCE);
    }

    pub(super) fn set_work_aside(&mut self) -> bool {
        let is_kept = self.rescue_within(PATIENCE);
        if let Some(journal) = self.keeper.journal.as_ref().filter(|_| is_kept) {
            journal.set_aside();
            journal.flush(PATIENCE);
            self.keeper.recorded = None;
        }
        is_kept
    }

    /// When [`Self::tick`] next has something to do.
    pub fn deadline(&self) -> Instant {
        self.keeper.checkpoint_due.map_or(self.keeper.poll_due, |due| due.min(self.keeper.poll_due))
    }

    /// Does what is due. Returns whether the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        if self.keeper.checkpoint_due.is_some_and(|due| due <= now) {
            self.checkpoint();
        }
        if now < self.keeper.poll_due {
            return false;
        }
        self.keeper.poll_due = now + POLL_INTERVAL;
        if let Some(error) = self.keeper.journal.as_ref().and_then(Journal::take_failure) {
            self.keeper.note_new_document();
            self.warn(format!("recovery is off: its file cannot be written ({})", error.kind()));
            return true;
        }
        // A dialog holds on to nodes, so the document is left alone while one is open.
        self.modes.is_empty()
            && (self.watch_file() || self.watch_for_others() || self.autosave(now))
    }

    fn watch_file(&mut self) -> bool {
        let has_changed = self.file.poll();
        if has_changed {
            self.message = None;
            self.attend(|editor| editor.take_in_outside_change(Occasion::Watching));
        }
        has_changed
    }

    fn watch_for_others(&mut self) -> bool {
        let state = self.setting.state.as_ref().filter(|_| self.keeper.journal.is_some());
        let Some((state, path)) = state.zip(self.file.path.as_deref()) else { return false };
        let others = recovery::editors(state, path).saturating_sub(1);
        let has_company = others > std::mem::replace(&mut self.keeper.others, others);
        if has_company {
            self.warn(
                "another foldmap has just opened this file; \
                 what it saves will be merged with your changes",
            );
        }
        has_company
    }

    fn autosave(&mut self, now: Instant) -> bool {
        let delay = Duration::from_secs(self.setting.config.autosave.into());
        let is_due = !delay.is_zero()
            && self.keeper.active.take_if(|active| *active + delay <= now).is_some();
        let saves = is_due && self.can_save_in_place() && self.document.has_unsaved_edits();
        if saves {
            self.message = None;
            self.attend(Self::save);
        }
        saves
    }
}
