//! Shows how far a long job has come, from a thread of its own while the main one does the job.

use super::terminal;
use crate::progress::{DELAY, INTERVAL, Progress};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

#[derive(Default)]
pub struct Meter {
    has_drawn: AtomicBool,
}

impl Meter {
    pub fn start(progress: Arc<Progress>) -> io::Result<Arc<Self>> {
        let meter = Arc::new(Self::default());
        let shared = meter.clone();
        std::thread::Builder::new().spawn(move || {
            loop {
                progress.wait_for_stage();
                std::thread::sleep(DELAY);
                while shared.draw(&progress).is_some() {
                    std::thread::sleep(INTERVAL);
                }
            }
        })?;
        Ok(meter)
    }

    fn draw(&self, progress: &Progress) -> Option<()> {
        // With the output held, a job that is still running cannot have drawn its result.
        let _held = io::stdout().lock();
        let headway = progress.current()?;
        self.has_drawn.store(true, SeqCst);
        let place = if terminal::has_screen() { "\x1b[999H" } else { "\r" };
        let way_out = if headway.stage().can_be_cancelled() { "  Esc cancels" } else { "" };
        terminal::send(format!("{place}\x1b[m {headway}{way_out}\x1b[K").as_bytes()).ok()
    }

    pub fn offers_to_cancel(&self, progress: &Progress) -> bool {
        self.has_drawn.load(SeqCst)
            && progress.current().is_some_and(|headway| headway.stage().can_be_cancelled())
    }

    /// For when no job is running. Wipes the meter, and says whether there was one.
    pub fn wipe(&self) -> bool {
        let _held = io::stdout().lock();
        let had_drawn = self.has_drawn.swap(false, SeqCst);
        if had_drawn {
            let _ = terminal::send(b"\r\x1b[K");
        }
        had_drawn
    }
}
