//! How far a long job has come, shared with whoever shows it and may cancel it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

#[derive(Default)]
pub struct Progress {
    stage: Mutex<Option<&'static str>>,
    percent: AtomicUsize,
    cancelled: AtomicBool,
}

#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// Ends its stage when dropped.
pub struct Stage<'a>(&'a Progress);

impl Progress {
    pub fn begin(&self, stage: &'static str) -> Stage<'_> {
        self.percent.store(0, Relaxed);
        self.set_stage(Some(stage));
        Stage(self)
    }

    fn set_stage(&self, stage: Option<&'static str>) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
    }

    pub fn advance(&self, done: usize, total: usize) -> Result<(), Cancelled> {
        self.percent.store(done / total.div_ceil(100).max(1), Relaxed);
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// The running stage and its percentage.
    pub fn current(&self) -> Option<(&'static str, usize)> {
        let stage = *self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        Some((stage?, self.percent.load(Relaxed).min(100)))
    }

    pub fn set_cancelled(&self, cancelled: bool) {
        self.cancelled.store(cancelled, Relaxed);
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        self.0.set_stage(None);
    }
}
