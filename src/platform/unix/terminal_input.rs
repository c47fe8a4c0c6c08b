//! The bytes that the terminal sends. crossterm's own reader stalls after 1,024 of them, cannot
//! wait after an Esc, and spins once the terminal is gone.

use crate::platform::LONGEST_BURST;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use std::fs::File;
use std::io::{self, IsTerminal, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsFd;
use std::time::Duration;

pub struct TerminalInput {
    terminal: File,
    alarm: PipeReader,
    ring_alarm: PipeWriter,
}

impl TerminalInput {
    pub fn open() -> io::Result<Self> {
        let terminal = if io::stdin().is_terminal() {
            File::from(io::stdin().as_fd().try_clone_to_owned()?)
        } else {
            // macOS cannot poll /dev/tty, so the terminal's own name is tried first.
            let name = rustix::termios::ttyname(io::stdout(), Vec::new());
            let name = name.ok().and_then(|name| name.into_string().ok());
            File::open(name.as_deref().unwrap_or("/dev/tty"))?
        };
        let (alarm, ring_alarm) = io::pipe()?;
        Ok(Self { terminal, alarm, ring_alarm })
    }

    /// Waits for bytes, and adds all that there are. With none added, the time ran out or
    /// [`Self::wake`] was called. Fails when the terminal is gone, perhaps after adding some.
    pub fn read(&self, bytes: &mut Vec<u8>, mut timeout: Option<Duration>) -> io::Result<()> {
        let mut buffer = [0; 4096];
        while bytes.len() < LONGEST_BURST && self.is_readable(timeout)? {
            match (&self.terminal).read(&mut buffer) {
                Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(length) => bytes.extend(&buffer[..length]),
                Err(error) if is_passing(&error) => {}
                Err(error) => return Err(error),
            }
            timeout = Some(Duration::ZERO);
        }
        Ok(())
    }

    /// Cuts short the wait in [`Self::read`].
    pub fn wake(&self) {
        let _ = (&self.ring_alarm).write(&[0]);
    }

    fn is_readable(&self, timeout: Option<Duration>) -> io::Result<bool> {
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        let mut watched =
            [PollFd::new(&self.terminal, PollFlags::IN), PollFd::new(&self.alarm, PollFlags::IN)];
        match poll(&mut watched, timeout.as_ref()) {
            Err(Errno::INTR) => return Ok(false),
            outcome => outcome?,
        };
        let [terminal, alarm] = watched.map(|watched| !watched.revents().is_empty());
        if alarm {
            (&self.alarm).read_exact(&mut [0])?;
        }
        Ok(terminal)
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock)
}
