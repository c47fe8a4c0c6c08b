//! What happens by the clock: checkpoints, watching the file on disk, and autosave.

use super::outside::Occasion;
use crate::editor::{Dialog, Editor};
use crate::storage::{self, DiskChange, recovery};
use crate::text;
use std::time::{Duration, Instant};

const POLL_INTERVAL: Duration = Duration::from_millis(400);
/// A key that comes sooner than this after a question appears was not meant for it.
const READING_TIME: Duration = Duration::from_millis(600);

pub struct Watch {
    poll_due: Instant,
    /// Of the last key, until autosave has had its turn.
    last_activity: Option<Instant>,
    /// How many had the file open when last counted.
    pub(super) other_editors: usize,
    /// Who had it open in Freeplane at the last look.
    pub(super) freeplane_user: Option<String>,
    outside_change: OutsideChange,
}

#[derive(Clone, Copy, PartialEq)]
enum OutsideChange {
    None,
    /// A question about it appeared at this time, and no key has come since.
    Asked(Instant),
    /// The user typed on, so it waits for their next pause.
    Postponed,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            poll_due: Instant::now() + POLL_INTERVAL,
            last_activity: None,
            other_editors: 0,
            freeplane_user: None,
            outside_change: OutsideChange::None,
        }
    }
}

impl Watch {
    pub(super) fn note_file_read(&mut self) {
        self.outside_change = OutsideChange::None;
    }
}

impl Editor {
    pub(in crate::editor) fn note_activity(&mut self) {
        let now = Instant::now();
        self.watch.last_activity = Some(now);
        self.recovery.schedule_checkpoint(now);
    }

    /// When [`Self::tick`] next has something to do.
    pub fn deadline(&self) -> Instant {
        let others = [self.recovery.checkpoint_due(), self.sequence_deadline()];
        others.into_iter().flatten().fold(self.watch.poll_due, Instant::min)
    }

    /// Does what is due. Returns whether the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        if self.recovery.checkpoint_due().is_some_and(|due| due <= now) {
            self.checkpoint();
        }
        if self.end_sequence_if_due(now) {
            return true;
        }
        if now < self.watch.poll_due {
            return false;
        }
        self.watch.poll_due = now + POLL_INTERVAL;
        if self.report_recovery_failure(now) {
            return true;
        }
        // A dialog holds on to nodes, and keys on their way are meant for what is on the screen.
        let is_at_rest = self.dialogs.is_empty() && self.keyboard.has_paused(now);
        is_at_rest
            && (self.watch_file(now)
                || self.watch_for_others()
                || self.watch_for_freeplane()
                || self.autosave(now))
    }

    fn watch_file(&mut self, now: Instant) -> bool {
        let change = self.file.poll();
        if change.is_none() && self.watch.outside_change != OutsideChange::Postponed {
            return false;
        }
        self.message = None;
        match change {
            Some(DiskChange::Gone) => self.note_file_gone(),
            Some(DiskChange::Back) => self.tell("the file is back, as it was"),
            Some(DiskChange::Changed) | None => self.note_file_changed(now),
        }
        true
    }

    fn note_file_changed(&mut self, now: Instant) {
        self.attend(|editor| editor.take_in_outside_change(Occasion::Watching));
        if !self.dialogs.is_empty() {
            // Reading and merging a large file takes time.
            self.watch.outside_change = OutsideChange::Asked(now.max(Instant::now()));
        }
    }

    /// Takes away a question that has only just appeared, so that a key goes where it was meant to.
    pub(in crate::editor) fn postpone_unread_question(&mut self, key_time: Instant) {
        let OutsideChange::Asked(asked) = self.watch.outside_change else { return };
        self.watch.outside_change = OutsideChange::None;
        if key_time < asked + READING_TIME {
            self.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Question(_)));
            self.watch.outside_change = OutsideChange::Postponed;
        }
    }

    fn watch_for_others(&mut self) -> bool {
        let (Some(state), Some(path)) = (&self.setting.state, &self.file.path) else {
            return false;
        };
        if !self.recovery.is_on() {
            return false;
        }
        let others = recovery::editors(state, path).saturating_sub(1);
        let has_company = others > self.watch.other_editors;
        self.watch.other_editors = others;
        if has_company {
            self.warn(
                "another foldmap has just opened this file; \
                 what it saves will be merged with your changes",
            );
        }
        has_company
    }

    /// Warns once of Freeplane's lock, and says whether it did.
    pub(super) fn watch_for_freeplane(&mut self) -> bool {
        let user = self.file.path.as_deref().and_then(storage::freeplane_user);
        let earlier = std::mem::replace(&mut self.watch.freeplane_user, user.clone());
        let (Some(user), None) = (user, earlier) else { return false };
        self.warn(format!(
            "Freeplane has this map open and locked, for {}",
            text::shorten(&user, 40)
        ));
        true
    }

    fn autosave(&mut self, now: Instant) -> bool {
        let delay = Duration::from_secs(self.setting.config.autosave.into());
        if delay.is_zero() || self.watch.last_activity.is_none_or(|last| now < last + delay) {
            return false;
        }
        self.watch.last_activity = None;
        // Whether a file that was renamed should be in both places is for the user to say.
        self.look_for_file();
        if !self.can_save_in_place() || !self.document.has_unsaved_edits() || self.file.is_gone() {
            return self.file.is_gone();
        }
        self.message = None;
        self.attend(Self::save);
        true
    }
}
