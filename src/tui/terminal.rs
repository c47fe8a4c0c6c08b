//! The terminal's modes, which are put back however the program ends.

use crossterm::terminal;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// The alternate screen, bracketed paste, and no wrapping at the right edge.
const ENTER: &str = "\x1b[?1049h\x1b[?2004h\x1b[?7l";
const LEAVE: &str = "\x1b[m\x1b[r\x1b[2J\x1b[H\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l";
/// Clicks and the wheel only: reports of every movement would flood a slow link.
const MOUSE: [&str; 2] = ["\x1b[?1006l\x1b[?1000l", "\x1b[?1000h\x1b[?1006h"];

static HAS_SCREEN: AtomicBool = AtomicBool::new(false);

/// While it lives, keys are read raw.
pub struct Terminal(());

impl Terminal {
    pub fn open() -> io::Result<Self> {
        terminal::enable_raw_mode().map(|()| Self(()))
    }

    pub fn take_screen(&self, has_mouse: bool) -> io::Result<()> {
        // After a stop, the shell may have changed the modes behind crossterm's back.
        terminal::disable_raw_mode().and_then(|()| terminal::enable_raw_mode())?;
        HAS_SCREEN.store(true, SeqCst);
        send([ENTER, if has_mouse { MOUSE[1] } else { "" }].concat().as_bytes())
    }

    pub fn set_mouse(&self, is_on: bool) -> io::Result<()> {
        send(MOUSE[usize::from(is_on)].as_bytes())
    }

    /// Leaves the terminal as it was found. If it is gone, there is nothing to do about that.
    pub fn release(&self) {
        if HAS_SCREEN.swap(false, SeqCst) {
            let _ = send([MOUSE[0], LEAVE].concat().as_bytes());
        }
        let _ = terminal::disable_raw_mode();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.release();
    }
}

pub fn has_screen() -> bool {
    HAS_SCREEN.load(SeqCst)
}

/// Columns and rows.
pub fn size() -> (u16, u16) {
    terminal::window_size()
        .ok()
        .map(|size| (size.columns, size.rows))
        .filter(|&(columns, rows)| columns > 0 && rows > 0)
        .unwrap_or((80, 24))
}

pub fn send(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush())
}
