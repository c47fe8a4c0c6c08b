//! The console's events, as the bytes that a terminal would send for them.

use std::io;
use std::time::Duration;
use terminput::{Encoding, KittyFlags};

/// A wait cannot be cut short here, so it is never longer than this.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

pub struct TerminalInput(());

impl TerminalInput {
    pub fn open() -> io::Result<Self> {
        Ok(Self(()))
    }

    pub fn read(&self, bytes: &mut Vec<u8>, timeout: Option<Duration>) -> io::Result<()> {
        let mut timeout = timeout.unwrap_or(LONGEST_WAIT).min(LONGEST_WAIT);
        let mut buffer = [0; 64];
        while crossterm::event::poll(timeout)? {
            let event = crossterm::event::read()?;
            if !event.is_key_release()
                && let Ok(event) = terminput_crossterm::to_terminput(event)
                && let Ok(length) = event
                    .encode(&mut buffer, Encoding::Kitty(KittyFlags::DISAMBIGUATE_ESCAPE_CODES))
            {
                bytes.extend(&buffer[..length]);
            }
            timeout = Duration::ZERO;
        }
        Ok(())
    }

    pub fn wake(&self) {}
}
