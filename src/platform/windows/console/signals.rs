//! Windows has few signals, so a thread watches the console for what they would tell.

use super::modes::has_lost_raw_mode;
use crate::platform::Signal;
use crossterm::terminal::size;
use std::io;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(100);

pub fn watch_signals(report: impl Fn(Signal) + Clone + Send + 'static) -> io::Result<()> {
    let report_interrupt = report.clone();
    // This also catches Ctrl-Break. In raw mode, Ctrl-C comes as a key instead.
    ctrlc::set_handler(move || report_interrupt(Signal::Interrupt)).map_err(io::Error::other)?;
    let mut known_size = size().ok();
    std::thread::Builder::new().spawn(move || {
        loop {
            std::thread::sleep(INTERVAL);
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
