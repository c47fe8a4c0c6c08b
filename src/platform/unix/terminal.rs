//! The terminal: its modes, its size, what it can show, and the signals that it sends.

pub use crossterm::terminal::{disable_raw_mode, enable_raw_mode};
pub use std::io::{Stdout as TerminalOutput, stdout as terminal_output};

use crate::platform::Signal;
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
use std::io;

/// Terminals mark a paste when they are asked to.
pub const MAY_PASTE_AS_KEYS: bool = false;

/// Columns and rows. Where they are not known, crossterm's `size` would run `tput` each time.
pub fn terminal_size() -> io::Result<(u16, u16)> {
    crossterm::terminal::window_size().map(|size| (size.columns, size.rows))
}

pub fn has_escape_sequences() -> bool {
    true
}

/// Only `TERM` and `COLORTERM` can tell.
pub fn implies_true_colour() -> bool {
    false
}

/// Whether the locale is one of UTF-8.
pub fn shows_unicode() -> bool {
    let mut locales =
        ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    let locale = locales.find(|locale| !locale.is_empty()).unwrap_or_default();
    locale.to_ascii_lowercase().replace('-', "").contains("utf8")
}

/// Whether another program reads standard output. Some shells join programs by sockets.
pub fn is_output_piped() -> bool {
    use rustix::fs::{FileType, fstat};
    let kind = fstat(io::stdout()).map(|found| FileType::from_raw_mode(found.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}

/// Reports signals, and the loss of the terminal, from threads of their own.
pub fn watch_signals(report: impl Fn(Signal) + Clone + Send + 'static) -> io::Result<()> {
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGTERM, SIGINT, SIGQUIT, SIGCONT, SIGWINCH])?;
    let report_hangup = report.clone();
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            report(match signal {
                SIGCONT => Signal::Resumed,
                SIGINT => Signal::Interrupt,
                SIGWINCH => Signal::Resized,
                _ => Signal::Stop,
            });
        }
    })?;
    // Only a session's foreground is sent SIGHUP, so the terminal itself is watched too.
    std::thread::Builder::new().spawn(move || {
        let terminal = io::stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            report_hangup(Signal::Stop);
        }
    })?;
    Ok(())
}

/// Stops the job until the shell continues it.
pub fn suspend() -> io::Result<()> {
    Ok(rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?)
}
