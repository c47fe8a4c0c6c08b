//! How far a long job has come, shared with whoever shows it and may cancel it.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a job runs before it is shown.
pub const DELAY: Duration = Duration::from_millis(200);
/// The time between two showings.
pub const INTERVAL: Duration = Duration::from_millis(100);

/// What a long job is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Reading,
    Unpacking,
    Opening,
    Searching,
    Checking,
    Comparing,
    Merging,
    Converting,
    Exporting,
    Saving,
}

impl Stage {
    /// Whether the job stops when it is asked to, and leaves nothing half done.
    pub fn can_be_cancelled(self) -> bool {
        match self {
            Self::Reading | Self::Unpacking | Self::Opening | Self::Searching => true,
            Self::Checking
            | Self::Comparing
            | Self::Merging
            | Self::Converting
            | Self::Exporting
            | Self::Saving => false,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Unpacking => "unpacking",
            Self::Opening => "opening",
            Self::Searching => "searching",
            Self::Checking => "checking",
            Self::Comparing => "comparing",
            Self::Merging => "merging",
            Self::Converting => "converting",
            Self::Exporting => "exporting",
            Self::Saving => "saving",
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

#[derive(Default)]
pub struct Progress {
    stage: Mutex<Option<Stage>>,
    begun: Condvar,
    percent: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    /// The stage runs until the guard is dropped. Stages may nest.
    pub fn begin(&self, stage: Stage) -> StageGuard<'_> {
        self.percent.store(0, Relaxed);
        let outer = self.lock_stage().replace(stage);
        self.begun.notify_all();
        StageGuard { progress: self, outer }
    }

    /// Sleeps until a stage is running.
    pub fn wait_for_stage(&self) {
        drop(self.begun.wait_while(self.lock_stage(), |stage| stage.is_none()));
    }

    /// Notes how far the stage has come, and fails if the job should stop.
    pub fn advance(&self, done: usize, total: usize) -> Result<(), Cancelled> {
        let one_percent = total.div_ceil(100).max(1);
        self.percent.store(done / one_percent, Relaxed);
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// `None` while no job is running.
    pub fn current(&self) -> Option<Headway> {
        let stage = (*self.lock_stage())?;
        let percent = self.percent.load(Relaxed).min(100);
        Some(Headway { stage, percent })
    }

    pub fn set_cancelled(&self, cancelled: bool) {
        self.cancelled.store(cancelled, Relaxed);
    }

    fn lock_stage(&self) -> MutexGuard<'_, Option<Stage>> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Ends its stage when dropped.
pub struct StageGuard<'a> {
    progress: &'a Progress,
    outer: Option<Stage>,
}

impl Drop for StageGuard<'_> {
    fn drop(&mut self) {
        *self.progress.lock_stage() = self.outer;
    }
}

/// A job's progress at one moment. It displays as `reading 40%`.
pub struct Headway {
    stage: Stage,
    /// 0 for a stage that cannot tell.
    percent: usize,
}

impl Headway {
    pub fn stage(&self) -> Stage {
        self.stage
    }
}

impl fmt::Display for Headway {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let label = self.stage().label();
        match self.percent {
            0 => write!(out, "{label} ..."),
            percent => write!(out, "{label} {percent}%"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_stage_gives_way_to_the_outer_one_when_it_ends() {
        let progress = Progress::default();
        let outer = progress.begin(Stage::Saving);
        let inner = progress.begin(Stage::Reading);
        progress.advance(400, 1000).unwrap();
        assert_eq!(progress.current().unwrap().to_string(), "reading 40%");
        assert!(progress.current().unwrap().stage().can_be_cancelled());
        drop(inner);
        assert!(!progress.current().unwrap().stage().can_be_cancelled());
        drop(outer);
        assert!(progress.current().is_none());
    }
}
