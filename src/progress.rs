//! How far a long job has come, shared with whoever shows it and may cancel it.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

/// How long a job runs before it is shown, and then between two showings.
pub const DELAY: Duration = Duration::from_millis(200);
pub const INTERVAL: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Progress {
    stage: Mutex<Option<&'static str>>,
    begun: Condvar,
    percent: AtomicUsize,
    cancelled: AtomicBool,
}

#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

pub struct Headway {
    pub stage: &'static str,
    /// 0 for a stage that cannot tell.
    percent: usize,
}

/// Ends its stage when dropped.
pub struct Stage<'a> {
    progress: &'a Progress,
    outer: Option<&'static str>,
}

impl Progress {
    pub fn begin(&self, stage: &'static str) -> Stage<'_> {
        self.percent.store(0, Relaxed);
        let outer = self.set_stage(Some(stage));
        self.begun.notify_all();
        Stage { progress: self, outer }
    }

    fn set_stage(&self, stage: Option<&'static str>) -> Option<&'static str> {
        std::mem::replace(&mut self.stage.lock().unwrap_or_else(PoisonError::into_inner), stage)
    }

    /// Sleeps until a stage is running.
    pub fn wait_for_stage(&self) {
        let stage = self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        drop(self.begun.wait_while(stage, |stage| stage.is_none()));
    }

    pub fn advance(&self, done: usize, total: usize) -> Result<(), Cancelled> {
        self.percent.store(done / total.div_ceil(100).max(1), Relaxed);
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    pub fn current(&self) -> Option<Headway> {
        let stage = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        Some(Headway { stage: stage?, percent: self.percent.load(Relaxed).min(100) })
    }

    pub fn set_cancelled(&self, cancelled: bool) {
        self.cancelled.store(cancelled, Relaxed);
    }
}

impl fmt::Display for Headway {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.percent {
            0 => write!(out, "{} ...", self.stage),
            percent => write!(out, "{} {percent}%", self.stage),
        }
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        self.progress.set_stage(self.outer);
    }
}
