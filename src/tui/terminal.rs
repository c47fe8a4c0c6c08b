//! The terminal's modes, which are put back however the program ends.

use crate::platform;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// The alternate screen, bracketed paste, no wrapping at the right edge, and arrows as `Esc [ A`.
const ENTER: &str = "\x1b[?1049h\x1b[?2004h\x1b[?7l\x1b[?1l";
const LEAVE: &str = "\x1b[m\x1b[r\x1b[2J\x1b[H\x1b[?7h\x1b[?2004l\x1b[?25h\x1b[?1049l";
/// The kitty keyboard protocol, in which Esc and Alt have sequences of their own. A terminal that
/// lacks it ignores this, so there is no need to ask first.
const PUSH_KITTY_KEYS: &str = "\x1b[>5u";
const POP_KITTY_KEYS: &str = "\x1b[<u";

static HAS_SCREEN: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub enum MouseReports {
    On,
    Off,
}

impl MouseReports {
    fn sequence(self) -> &'static str {
        match self {
            // Movement only while a button is down: reports of all of it would flood a slow link.
            Self::On => "\x1b[?1000h\x1b[?1002h\x1b[?1006h",
            Self::Off => "\x1b[?1006l\x1b[?1002l\x1b[?1000l",
        }
    }
}

/// While it lives, keys are read raw.
pub struct RawMode(());

impl RawMode {
    pub fn enter() -> io::Result<Self> {
        platform::enable_raw_mode()?;
        Ok(Self(()))
    }

    pub fn take_screen(&self, mouse: MouseReports) -> io::Result<()> {
        let had_screen = HAS_SCREEN.swap(true, SeqCst);
        if had_screen {
            // After a stop, the shell may have changed the modes behind crossterm's back.
            platform::disable_raw_mode()?;
        }
        platform::enable_raw_mode()?;
        // The terminal stacks keyboard modes, and only one of ours may be on that stack.
        let pop = if had_screen { POP_KITTY_KEYS } else { "" };
        send([ENTER, pop, PUSH_KITTY_KEYS, mouse.sequence()].concat().as_bytes())
    }

    pub fn set_mouse(&self, mouse: MouseReports) -> io::Result<()> {
        send(mouse.sequence().as_bytes())
    }

    /// Leaves the terminal as it was found. If it is gone, there is nothing to do about that.
    pub fn release(&self) {
        if HAS_SCREEN.swap(false, SeqCst) {
            let _ = send([MouseReports::Off.sequence(), POP_KITTY_KEYS, LEAVE].concat().as_bytes());
        }
        let _ = platform::disable_raw_mode();
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        self.release();
    }
}

pub fn has_screen() -> bool {
    HAS_SCREEN.load(SeqCst)
}

/// Columns and rows.
pub fn size() -> (u16, u16) {
    platform::terminal_size()
        .ok()
        .filter(|&(columns, rows)| columns > 0 && rows > 0)
        .unwrap_or((80, 24))
}

pub fn send(bytes: &[u8]) -> io::Result<()> {
    let _unbroken = io::stdout().lock();
    let mut out = platform::terminal_output();
    out.write_all(bytes).and_then(|()| out.flush())
}
