//! Windows has few signals, so a thread watches the console for what they would tell.

use super::modes::has_lost_raw_mode;
use crate::platform::Signal;
use crossterm::terminal::size;
use signal_hook::consts::{SIGBREAK, SIGINT};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(100);

pub fn watch_signals(report: impl Fn(Signal) + Clone + Send + 'static) -> io::Result<()> {
    let is_interrupted = Arc::new(AtomicBool::default());
    let is_stopped = Arc::new(AtomicBool::default());
    signal_hook::flag::register(SIGINT, is_interrupted.clone())?;
    signal_hook::flag::register(SIGBREAK, is_stopped.clone())?;
    let mut known_size = size().ok();
    std::thread::Builder::new().spawn(move || {
        loop {
            std::thread::sleep(INTERVAL);
            if is_interrupted.swap(false, SeqCst) {
                report(Signal::Interrupt);
            }
            if is_stopped.swap(false, SeqCst) {
                report(Signal::Stop);
            }
            if has_lost_raw_mode() {
                report(Signal::Resumed);
            }
            let size = size().ok();
            if size != known_size {
                known_size = size;
                report(Signal::Resized);
            }
        }
    })?;
    Ok(())
}
