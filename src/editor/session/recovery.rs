//! Keeping unsaved work in the recovery file.

use super::draft::Work;
use crate::editor::{Editor, Outcome};
use crate::outline::ChangeCount;
use crate::storage::Journal;
use crate::storage::recovery::{self, Checkpoint, NewSecrets, Scope};
use std::time::{Duration, Instant};

/// From a change to its record in the recovery file.
const CHECKPOINT_DELAY: Duration = Duration::from_millis(700);
/// From a record that failed to the next try.
const RETRY_DELAY: Duration = Duration::from_secs(5);
/// How long a dying process waits for the disk.
const RESCUE_TIMEOUT: Duration = Duration::from_millis(800);
/// How long any other does.
pub(super) const WRITE_TIMEOUT: Duration = Duration::from_secs(10);

/// Tells one state of the unsaved work from another.
#[derive(PartialEq)]
struct Stamp {
    changes: ChangeCount,
    typed: Option<String>,
}

/// What the recovery file holds.
#[derive(Default, PartialEq)]
enum Recorded {
    #[default]
    Nothing,
    Work(Stamp),
    /// Work that cannot be compared with the present, such as that on another document.
    Stale,
}

#[derive(Default)]
pub struct Recovery {
    journal: Option<Journal>,
    recorded: Recorded,
    checkpoint_due: Option<Instant>,
}

impl Recovery {
    pub(super) fn is_on(&self) -> bool {
        self.journal.is_some()
    }

    pub(super) fn checkpoint_due(&self) -> Option<Instant> {
        self.checkpoint_due
    }

    pub(super) fn schedule_checkpoint(&mut self, now: Instant) {
        let due = now + CHECKPOINT_DELAY;
        self.checkpoint_due = Some(self.checkpoint_due.map_or(due, |earlier| earlier.min(due)));
    }

    pub(super) fn mark_stale(&mut self) {
        if self.recorded != Recorded::Nothing {
            self.recorded = Recorded::Stale;
        }
    }

    /// Lets go of the recovery file as a process that dies does.
    #[cfg(test)]
    pub fn abandon(&mut self) {
        self.journal = None;
    }

    /// Waits for the writing thread, and asks nothing more of it.
    #[cfg(test)]
    pub fn wait_for_disk(&self) {
        assert!(
            self.journal.as_ref().is_none_or(|journal| journal.flush(Duration::from_secs(600)))
        );
    }

    pub(super) fn end(&mut self) {
        self.recorded = Recorded::Nothing;
        if let Some(journal) = self.journal.take() {
            journal.remove();
        }
    }
}

impl Editor {
    /// Starts the recovery file, and asks about any that an earlier editor left.
    pub(super) fn begin_recovery(&mut self) -> Outcome {
        if self.setting.is_read_only {
            return Ok(());
        }
        let Some(state) = self.setting.state.clone() else {
            self.warn("recovery is off: there is no home folder");
            return Ok(());
        };
        let survey = recovery::survey(&state, Scope::Pending(self.file.path.as_deref()));
        match Journal::start(&state, self.file.path.as_deref()) {
            Ok(journal) => self.recovery.journal = Some(journal),
            Err(error) => self.warn(format!(
                "recovery is off: the state folder cannot be written ({})",
                error.kind()
            )),
        }
        if survey.other_editors > 0 && self.file.path.is_some() {
            self.warn(
                "another foldmap has this file open; \
                 what it saves will be merged with your changes",
            );
        }
        self.watch.other_editors = survey.other_editors;
        for error in &survey.unreadable {
            self.warn(error.to_string());
        }
        self.name_abandoned_folders();
        self.ask_to_recover(survey.leftovers)
    }

    /// Brings the recovery file up to date, without waiting for the disk.
    pub fn checkpoint(&mut self) {
        self.recovery.checkpoint_due = None;
        let typed = self.drafting_entry().map(|entry| entry.input.text());
        let present = Recorded::Work(Stamp { changes: self.document.change_count(), typed });
        if !self.recovery.is_on() || present == self.recovery.recorded {
            return;
        }
        let has_draft = self.drafting_entry().is_some();
        let has_edits = self.document.has_unsaved_edits();
        let mut work = self.drafted_work();
        if work.is_none() && has_edits {
            work = Work::of(&self.document, self.view.cursor).ok();
        }
        let Some(journal) = &self.recovery.journal else { return };
        if let Some(Work { image, cursor }) = work {
            let new_secrets = NewSecrets::of(&self.document);
            journal.record(Checkpoint { file: self.file.clone(), image, cursor, new_secrets });
            self.recovery.recorded = present;
        } else if has_draft || has_edits {
            // The work as it was a moment ago is better than none.
            self.recovery.mark_stale();
        } else if self.recovery.recorded != Recorded::Nothing {
            journal.clear();
            self.recovery.recorded = Recorded::Nothing;
        }
    }

    /// Warns if the recovery file could not be written, and says whether it did.
    pub(super) fn report_recovery_failure(&mut self, now: Instant) -> bool {
        let Some(error) = self.recovery.journal.as_ref().and_then(Journal::take_failure) else {
            return false;
        };
        self.recovery.mark_stale();
        self.recovery.checkpoint_due.get_or_insert(now + RETRY_DELAY);
        self.warn(format!("recovery is off: its file cannot be written ({})", error.kind()));
        true
    }

    /// Says whether there is unsaved work, and it has reached the disk.
    pub(super) fn record_within(&mut self, timeout: Duration) -> bool {
        self.checkpoint();
        let Some(journal) = &self.recovery.journal else { return false };
        journal.mend();
        if !journal.flush(timeout) || self.report_recovery_failure(Instant::now()) {
            return false;
        }
        matches!(self.recovery.recorded, Recorded::Work(_))
    }

    /// For a process that is about to end without being asked. Says whether work was kept.
    pub fn rescue(&mut self) -> bool {
        let is_kept = self.record_within(RESCUE_TIMEOUT);
        self.remember_cursor();
        if self.recovery.recorded == Recorded::Nothing {
            self.recovery.end();
        }
        is_kept
    }

    /// Waits until the recovery file is up to date, and says whether it holds the text being typed.
    pub fn secure(&mut self) -> bool {
        self.record_within(RESCUE_TIMEOUT) || self.drafting_entry().is_none()
    }

    /// Says whether the work was kept.
    pub(super) fn set_work_aside(&mut self) -> bool {
        if !self.record_within(WRITE_TIMEOUT) {
            return false;
        }
        let Some(journal) = &self.recovery.journal else { return false };
        journal.set_aside();
        self.recovery.recorded = Recorded::Stale;
        journal.flush(WRITE_TIMEOUT) && !self.report_recovery_failure(Instant::now())
    }
}
